//! Which vector instructions may be used.

use std::sync::OnceLock;

/// The environment variable that caps the instruction set.
const CAP_VARIABLE: &str = "HASHLAB_KERNEL";

/// An instruction set that kernels are written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    /// Only what every CPU of the target has.
    Portable,
    Neon,
    /// AVX2 with BMI1 and BMI2.
    Avx2,
    /// AVX-512 F, BW, CD, DQ, VL, VBMI and IFMA: Ice Lake, Zen 4 and later.
    Avx512,
}

impl Level {
    const ALL: [Level; 4] = [Level::Portable, Level::Neon, Level::Avx2, Level::Avx512];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Level::Portable => "portable",
            Level::Neon => "neon",
            Level::Avx2 => "avx2",
            Level::Avx512 => "avx512",
        }
    }

    fn is_supported(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        use std::arch::is_x86_feature_detected as has;
        match self {
            Level::Portable => true,
            Level::Neon => cfg!(all(target_arch = "aarch64", target_feature = "neon")),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => has!("avx2") && has!("bmi1") && has!("bmi2"),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => {
                Level::Avx2.is_supported()
                    && has!("avx512f")
                    && has!("avx512bw")
                    && has!("avx512cd")
                    && has!("avx512dq")
                    && has!("avx512vl")
                    && has!("avx512vbmi")
                    && has!("avx512ifma")
            }
            #[cfg(not(target_arch = "x86_64"))]
            Level::Avx2 | Level::Avx512 => false,
        }
    }

    pub(crate) fn is_within(self, cap: Level) -> bool {
        self == cap || self == Level::Portable || (self, cap) == (Level::Avx2, Level::Avx512)
    }

    /// The cap that the environment asks for, or a message if it names no level.
    pub(crate) fn cap() -> Result<Option<Level>, String> {
        let value = std::env::var_os(CAP_VARIABLE).unwrap_or_default();
        if value.is_empty() {
            return Ok(None);
        }
        let named = |level: &Level| value.eq_ignore_ascii_case(level.name());
        Level::ALL.into_iter().find(named).map(Some).ok_or_else(|| {
            format!("{CAP_VARIABLE} is {value:?}; it must be portable, avx2, avx512 or neon")
        })
    }
}

/// A level that this CPU supports. Holding one is the proof that its instructions may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kernel(Level);

impl Kernel {
    pub(crate) const PORTABLE: Kernel = Kernel(Level::Portable);

    /// Every kernel that the CPU and the cap allow, slowest first.
    pub(crate) fn available() -> impl Iterator<Item = Kernel> {
        // A library has nowhere to report a misspelt cap, so it takes the cautious reading.
        let cap = Level::cap().unwrap_or(Some(Level::Portable));
        Level::ALL
            .into_iter()
            .filter(move |level| level.is_supported() && cap.is_none_or(|cap| level.is_within(cap)))
            .map(Kernel)
    }

    /// The fastest available kernel.
    #[inline]
    pub(crate) fn best() -> Kernel {
        static BEST: OnceLock<Kernel> = OnceLock::new();
        *BEST.get_or_init(|| Kernel::available().last().unwrap_or(Kernel::PORTABLE))
    }

    #[inline]
    pub(crate) fn level(self) -> Level {
        self.0
    }
}
