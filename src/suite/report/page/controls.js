"use strict";
// Text from the results reaches this script only through attributes, and leaves it only as text.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];

// Hiding and showing contenders: in one plot by its legend, or everywhere by the glossary.

const hiddenEverywhere = new Set();

function showSeries(container) {
  const buttons = all('[data-toggle][aria-pressed="false"]', container);
  const hidden = new Set([...hiddenEverywhere, ...buttons.map((button) => button.dataset.toggle)]);
  for (const series of all("[data-series]", container)) {
    series.classList.toggle("hidden", hidden.has(series.dataset.series));
  }
  for (const button of all("[data-toggle]", container)) {
    button.classList.toggle("hidden", hiddenEverywhere.has(button.dataset.toggle));
  }
}

for (const button of all("[data-toggle]")) {
  button.addEventListener("click", () => {
    button.setAttribute("aria-pressed", button.getAttribute("aria-pressed") === "false");
    showSeries(button.closest("figure"));
  });
}

for (const box of all("[data-everywhere]")) {
  box.addEventListener("change", () => {
    hiddenEverywhere[box.checked ? "delete" : "add"](box.dataset.everywhere);
    all("figure, #numbers").forEach(showSeries);
  });
}

// Reading a value or a name by pointing at it, or by touching it.

const REACH = 24;
const reading = Object.assign(document.createElement("div"), { id: "reading", hidden: true });
let pointed = null;

function nearestValue(plot, { clientX: x, clientY: y }) {
  let [nearest, least] = [null, REACH];
  for (const value of all("[data-reading]", plot)) {
    const box = value.getBoundingClientRect();
    const outside = Math.hypot(Math.max(box.left - x, 0, x - box.right), Math.max(box.top - y, 0, y - box.bottom));
    // Among overlapping markers, the one whose centre is closest.
    const distance = outside + Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y) / 1000;
    if (box.width > 0 && distance < least) [nearest, least] = [value, distance];
  }
  return nearest;
}

function showReading(text, event) {
  reading.hidden = !text;
  if (!text) return;
  reading.textContent = text;
  reading.style.left = 0;
  const { width, height } = reading.getBoundingClientRect();
  const { clientX: x, clientY: y } = event;
  reading.style.left = `${Math.max(4, Math.min(x + 14, document.documentElement.clientWidth - width - 4))}px`;
  reading.style.top = `${y > height + 20 ? y - height - 16 : y + 20}px`;
}

function point(event) {
  const plot = event.target.closest(".plot");
  pointed?.classList.remove("pointed");
  pointed = plot && nearestValue(plot, event);
  pointed?.classList.add("pointed");
  showReading(pointed?.dataset.reading, event);
}

document.addEventListener("pointermove", point);
document.addEventListener("pointerdown", point);
document.addEventListener("scroll", () => showReading(null));
document.addEventListener("click", (event) => {
  const name = event.target.closest("a.name");
  // From the keyboard, the link leads to the glossary.
  if (name && event.detail > 0) {
    event.preventDefault();
    showReading(`${name.textContent}\n${name.title}`, event);
  }
});

// A link into a closed section opens it.

function openTarget() {
  const target = document.getElementById(location.hash.slice(1));
  target?.closest("details.more")?.setAttribute("open", "");
  target?.scrollIntoView();
}

window.addEventListener("hashchange", openTarget);
openTarget();

// Filtering the numbers: a row stays if it or its comparison has every word.

function filterNumbers(query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const keepIf = (element, isKept) => !element.classList.toggle("filtered-out", !isKept);
  let total = 0;
  for (const workload of all(".workload")) {
    const before = total;
    for (const comparison of all(".comparison", workload)) {
      const heading = comparison.querySelector("h4").textContent;
      const kept = all("[data-series]", comparison).filter((row) => {
        const text = `${heading} ${row.dataset.series}`.toLowerCase();
        return keepIf(row, words.every((word) => text.includes(word)));
      });
      keepIf(comparison, kept.length > 0);
      total += kept.length;
    }
    workload.open = keepIf(workload, total > before) && words.length > 0;
  }
  document.getElementById("matches").value = words.length ? `${total} matching` : "";
}

document.getElementById("filter")?.addEventListener("input", (event) => filterNumbers(event.target.value));

all("figure").forEach(showSeries);
document.body.append(reading);
document.documentElement.classList.add("scripted");
