//! Whether anything got slower. `docs/regressions.md` describes both methods.
//!
//! [`builds`] times two programs in turns, and [`runs`] reads two stored runs. Both work on
//! *shifts*: a shift is the natural logarithm of new time over old time.

pub(crate) mod builds;
mod conditions;
pub(crate) mod runs;

pub(crate) use conditions::mismatches;

use super::results::Role;

/// What a contender's slowdown means for a build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stake {
    /// The library's code or the user's, which is what a change usually changes.
    Own,
    Other,
    /// It measures the machine, so it never fails a build.
    Yardstick,
}

impl From<Role> for Stake {
    fn from(role: Role) -> Stake {
        match role {
            Role::Ours | Role::Custom => Stake::Own,
            Role::Study | Role::Rival => Stake::Other,
            Role::Yardstick => Stake::Yardstick,
        }
    }
}

/// The shift beyond which a slowdown is more than `percent`.
fn shift_of(percent: f64) -> f64 {
    (percent / 100.0).ln_1p()
}
