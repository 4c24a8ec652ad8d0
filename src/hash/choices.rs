//! What the hashes chose for this CPU, for people to read.

#[cfg(target_arch = "x86_64")]
use crate::cpu::VectorMultiplier;
use crate::cpu::{Kernel, Level};

/// Each thing that has a choice of code, and what it runs here.
pub(crate) fn choices() -> Vec<(&'static str, String)> {
    use Level::{Avx2, Avx512, Neon, Portable};
    let best = Kernel::best().level();
    let among = |levels: &[Level]| {
        let usable = levels.iter().find(|level| level.is_within(best));
        usable.unwrap_or(&Portable).name().to_owned()
    };
    let strings = match best {
        #[cfg(target_arch = "x86_64")]
        Avx2 if VectorMultiplier::of_this_cpu() == VectorMultiplier::Narrow => {
            "avx2, with half the work on the scalar multiplier".to_owned()
        }
        _ => among(&[Avx512, Avx2]),
    };
    vec![
        ("RandomState on long keys", among(&[Avx2, Neon])),
        ("StringPolynomial on long keys", strings),
        ("Tabulation batches", among(&[Avx512])),
        ("NibbleTabulation batches", among(&[Avx512, Avx2, Neon])),
        ("MultiplyModPrime batches", among(&[Avx512, Avx2, Neon])),
        ("MultiplyShift batches", among(&[Avx512])),
        ("Polynomial batches", among(&[Avx512, Avx2])),
    ]
}
