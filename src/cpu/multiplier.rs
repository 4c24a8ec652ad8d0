//! How fast the vector multiplier is, which decides how much work a kernel leaves to the scalar one.

use std::sync::OnceLock;

/// What a core can multiply in a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VectorMultiplier {
    /// 128 bits: Zen 1, which splits every AVX2 instruction in two, and has room for scalar
    /// multiplies beside them.
    Narrow,
    Wide,
}

impl VectorMultiplier {
    #[inline]
    pub(crate) fn of_this_cpu() -> Self {
        static FOUND: OnceLock<VectorMultiplier> = OnceLock::new();
        *FOUND.get_or_init(|| {
            identity().map_or(Self::Wide, |(vendor, signature)| {
                Self::of(&vendor, signature)
            })
        })
    }

    fn of(vendor: &[u8; 12], signature: u32) -> Self {
        // AMD's rule, under which both fields have an extension.
        let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
        let model = (signature >> 4 & 0xf) | (signature >> 12 & 0xf0);
        match (vendor, family, model) {
            (b"AuthenticAMD", 0x17, ..0x30) | (b"HygonGenuine", 0x18, _) => Self::Narrow,
            _ => Self::Wide,
        }
    }
}

/// The vendor's name and the CPU's signature.
fn identity() -> Option<([u8; 12], u32)> {
    if cfg!(any(miri, target_env = "sgx")) {
        return None;
    }
    #[allow(
        unused_unsafe,
        reason = "the intrinsic is safe only in newer compilers"
    )]
    // SAFETY: every x86_64 CPU has the instruction, and these two leaves.
    let [name, version] = [0, 1].map(|leaf| unsafe { std::arch::x86_64::__cpuid(leaf) });
    let vendor = [name.ebx, name.edx, name.ecx].map(u32::to_le_bytes);
    Some((vendor.as_flattened().try_into().ok()?, version.eax))
}

#[cfg(test)]
mod tests {
    use super::VectorMultiplier;

    #[test]
    fn signatures_name_their_cores() {
        let amd = |signature| VectorMultiplier::of(b"AuthenticAMD", signature);
        assert_eq!(amd(0x0080_0f12), VectorMultiplier::Narrow, "Naples");
        assert_eq!(amd(0x0081_0f81), VectorMultiplier::Narrow, "Picasso");
        assert_eq!(amd(0x0083_0f10), VectorMultiplier::Wide, "Rome");
        assert_eq!(amd(0x00a0_0f11), VectorMultiplier::Wide, "Milan");
        let skylake = VectorMultiplier::of(b"GenuineIntel", 0x0005_06e3);
        assert_eq!(skylake, VectorMultiplier::Wide);
    }
}
