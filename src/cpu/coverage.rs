//! The other tests pass on whichever kernels they find. This one says which they did not find.

use super::{Kernel, Level};
use crate::skip::skip;

#[test]
fn no_kernel_goes_untested_in_silence() {
    let best = Kernel::best().level();
    if let Some(named) = Level::cap().unwrap() {
        return assert_eq!(
            best, named,
            "this CPU cannot test what HASHLAB_KERNEL names"
        );
    }
    if cfg!(target_arch = "x86_64") && best != Level::Avx512 {
        skip(format_args!(
            "the kernels above {}, which this CPU lacks; scripts/test-avx512 emulates them",
            best.name()
        ));
    }
}
