//! Experiments whose outcome is certain, most of them by listing a whole small family.

pub(super) mod affine;
pub(super) mod constants;
pub(super) mod dot_product;
pub(super) mod linear;
pub(super) mod multiply_shift;
pub(super) mod polynomial;
pub(super) mod random_state;
pub(super) mod strings;
pub(super) mod tabulation;
pub(super) mod thue_morse;
