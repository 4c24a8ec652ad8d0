//! `hashlab verify quality`, end to end.

use crate::command::{Sandbox, each};

#[test]
fn a_weak_hasher_is_a_finding_and_not_a_failure() {
    let sandbox = Sandbox::new();
    let printed = sandbox.succeeds("verify quality/sparse --hasher fnv --out out");
    let rows = printed.stdout.lines().map(str::split_whitespace);
    assert!(
        rows.into_iter().any(|row| row.eq(["fnv", "weak"])),
        "{}",
        printed.stdout
    );
    let experiments = &sandbox.results("out")["experiments"];
    assert_eq!(each(experiments, "id"), ["verify/quality/sparse"]);
    let checks = &experiments[0]["checks"];
    assert_eq!(
        each(checks, "subject"),
        [["fnv, integers"; 3], ["fnv, strings"; 3]].concat()
    );
    assert!(each(checks, "verdict").contains(&"weak"));
    assert!(sandbox.read("out/index.html").contains("sparse"));
}

#[test]
fn a_wrong_selection_lists_the_right_ones() {
    let sandbox = Sandbox::new();
    sandbox.refuses("verify quality --hasher md5", "rapidhash-quality");
    sandbox.refuses("verify F6 --hasher fnv", "verify/quality/avalanche");
    sandbox.refuses("verify quality/nothing", "verify/quality/avalanche");
    assert!(!sandbox.path("reports").exists());
}
