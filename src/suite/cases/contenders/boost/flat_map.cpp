// The timed loops over boost::unordered_flat_map, with its default hash. `maps.rs` declares them.

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

using std::size_t;
using std::uint32_t;
using std::uint64_t;

// The Rust side's allocator, which gives every table the same pages.
struct Pages {
    void *(*allocate)(size_t bytes, size_t align);
    void (*release)(void *start, size_t bytes, size_t align);
};

struct Stretch {
    uint64_t start, end;
};

namespace {

struct Account {
    Pages pages;
    size_t bytes;
};

template <class T> struct Allocator {
    using value_type = T;
    Account *account;

    explicit Allocator(Account *account) : account(account) {}
    template <class U> Allocator(const Allocator<U> &other) : account(other.account) {}

    T *allocate(size_t count) {
        account->bytes += count * sizeof(T);
        return static_cast<T *>(account->pages.allocate(count * sizeof(T), alignof(T)));
    }

    void deallocate(T *start, size_t count) {
        account->bytes -= count * sizeof(T);
        account->pages.release(start, count * sizeof(T), alignof(T));
    }

    template <class U> bool operator==(const Allocator<U> &other) const { return account == other.account; }
    template <class U> bool operator!=(const Allocator<U> &other) const { return account != other.account; }
};

template <class T> struct Table {
    using Entries = Allocator<std::pair<const T, T>>;
    Account account;
    boost::unordered_flat_map<T, T, boost::hash<T>, std::equal_to<T>, Entries> map;

    explicit Table(Pages pages) : account{pages, 0}, map(Entries(&account)) {}
};

// Calls `work` with each input's index and key, as `Stretch::keys` makes them.
template <class Work> void for_each_udb3_key(Stretch stretch, Work work) {
    const uint64_t gamma = 0x9e3779b97f4a7c15;
    uint64_t state = 1 + gamma * stretch.start;
    for (uint64_t index = stretch.start; index < stretch.end; ++index) {
        uint64_t bits = state += gamma;
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        bits ^= bits >> 31;
        work(uint32_t(index), uint32_t(bits % (stretch.end >> 2)) * 0x45D9F3Bu);
    }
}

} // namespace

struct Map64 : Table<uint64_t> {
    using Table::Table;
};

struct Map32 : Table<uint32_t> {
    using Table::Table;
};

extern "C" {

Map64 *hashlab_boost_new(Pages pages, size_t capacity) noexcept {
    auto table = new Map64(pages);
    table->map.reserve(capacity);
    return table;
}

void hashlab_boost_delete(Map64 *table) noexcept { delete table; }

size_t hashlab_boost_bytes(const Map64 *table) noexcept { return table->account.bytes; }

void hashlab_boost_load(Map64 *table, const uint64_t *keys, size_t len, uint64_t value, uint64_t step) noexcept {
    for (size_t i = 0; i < len; ++i, value += step) table->map.try_emplace(keys[i], value);
}

uint64_t hashlab_boost_look_up(const Map64 *table, const uint64_t *keys, size_t len) noexcept {
    uint64_t sum = 0;
    for (size_t i = 0; i < len; ++i) {
        auto found = table->map.find(keys[i]);
        if (found != table->map.end()) sum += found->second;
    }
    return sum;
}

void hashlab_boost_count(Map64 *table, const uint64_t *keys, size_t len) noexcept {
    for (size_t i = 0; i < len; ++i) ++table->map[keys[i]];
}

uint64_t hashlab_boost_sum(const Map64 *table) noexcept {
    uint64_t sum = 0;
    for (const auto &entry : table->map) sum += entry.second;
    return sum;
}

// `entering` has a key and then its value, for each key that leaves.
uint64_t hashlab_boost_churn(Map64 *table, const uint64_t *leaving, const uint64_t *entering, size_t len) noexcept {
    uint64_t sum = 0;
    for (size_t i = 0; i < len; ++i) {
        auto found = table->map.find(leaving[i]);
        if (found != table->map.end()) {
            sum += found->second;
            table->map.erase(found);
        }
        table->map.try_emplace(entering[2 * i], entering[2 * i + 1]);
    }
    return sum;
}

Map32 *hashlab_boost_udb3_new(Pages pages) noexcept { return new Map32(pages); }

void hashlab_boost_udb3_delete(Map32 *table) noexcept { delete table; }

size_t hashlab_boost_udb3_len(const Map32 *table) noexcept { return table->map.size(); }

uint64_t hashlab_boost_udb3_count(Map32 *table, Stretch stretch) noexcept {
    uint64_t checksum = 0;
    for_each_udb3_key(stretch, [&](uint32_t, uint32_t key) { checksum += ++table->map[key]; });
    return checksum;
}

uint64_t hashlab_boost_udb3_toggle(Map32 *table, Stretch stretch) noexcept {
    uint64_t checksum = 0;
    for_each_udb3_key(stretch, [&](uint32_t index, uint32_t key) {
        auto placed = table->map.try_emplace(key, index);
        if (placed.second) {
            ++checksum;
        } else {
            table->map.erase(placed.first);
        }
    });
    return checksum;
}
}
