//! In a debug build, recursion through a map takes no more than twice the stack that it takes through std's.

use std::cell::Cell;
use std::hint::black_box;

thread_local! {
    static DEEPEST: Cell<usize> = const { Cell::new(0) };
}

#[inline(never)]
fn note_depth() {
    let local = 0_u8;
    DEEPEST.set(
        DEEPEST
            .get()
            .min(std::ptr::from_ref(black_box(&local)).addr()),
    );
}

fn stack_used(action: impl FnOnce()) -> usize {
    DEEPEST.set(usize::MAX);
    note_depth();
    let start = DEEPEST.get();
    action();
    start - DEEPEST.get()
}

macro_rules! recursions {
    ($name:ident, $($map:ident)::+) => {
        fn $name() -> [usize; 2] {
            fn memoised(n: u64, memo: &mut $($map)::+<u64, u64>) -> u64 {
                if let Some(&known) = memo.get(&n) {
                    return known;
                }
                note_depth();
                let value = if n == 0 { 0 } else { memoised(n - 1, memo) + n };
                memo.insert(n, value);
                *memo.entry(n).or_default()
            }

            struct Node(#[allow(dead_code, reason = "it is there to be dropped")] $($map)::+<u8, Node>);

            impl Drop for Node {
                fn drop(&mut self) {
                    note_depth();
                }
            }

            let nested = (0..200).fold(Node([].into()), |inner, _| Node([(0, inner)].into()));
            [
                stack_used(|| assert_eq!(memoised(200, &mut [].into()), 20_100)),
                stack_used(|| drop(nested)),
            ]
        }
    };
}

recursions!(ours, hashlab::HashMap);
recursions!(stds, std::collections::HashMap);

#[test]
fn memoising_and_dropping_nested_maps() {
    if !crate::common::has_plain_frames() {
        return eprintln!("SKIPPED: the sizes of frames, which need a plain debug build");
    }
    let (ours, stds) = (ours(), stds());
    assert!(
        ours[0] <= 2 * stds[0] && ours[1] <= 2 * stds[1],
        "{ours:?} against {stds:?}"
    );
}
