//! Horner's rule on several vectors at once, since each step waits for the last.

use super::{LOW_60, Polynomial};
use crate::cpu::lanes::{self, Lanes};
use crate::hash::mersenne::lanes::{Coefficient, fold, map_keys, multiply_add, reduce};

#[target_feature(enable = "avx512f,avx512bw,avx512ifma")]
pub(super) fn avx512<const K: usize>(
    function: &Polynomial<K>,
    keys: &[u64],
    out: &mut [u64],
) -> usize {
    use std::arch::x86_64::_mm512_permutex2var_epi64 as look_up;

    use crate::hash::mersenne::ifma;

    let lanes = lanes::Avx512::zero();
    let terms = [0, 8].map(|start| lanes.load(&function.top_terms[start..]).raw());
    map_keys::<_, 4>(lanes, keys, out, |mut points| {
        for x in &mut points {
            let term = look_up(terms[0], x.shift_right::<60>().raw(), terms[1]);
            *x = x.and(lanes.splat(LOW_60)).add(lanes::Avx512::new(term));
        }
        let step = |value, x, coefficient| ifma::multiply_add(value, x, coefficient);
        horner(&function.coefficients, points, step, |value| {
            ifma::canonical(fold(value))
        })
    })
}

#[target_feature(enable = "avx2")]
pub(super) fn avx2<const K: usize>(
    function: &Polynomial<K>,
    keys: &[u64],
    out: &mut [u64],
) -> usize {
    with_narrow_multiply(lanes::Avx2::zero(), function, keys, out)
}

#[inline(always)]
fn with_narrow_multiply<L: Lanes, const K: usize>(
    lanes: L,
    function: &Polynomial<K>,
    keys: &[u64],
    out: &mut [u64],
) -> usize {
    let r = Coefficient::new(lanes, function.top_terms[1]);
    map_keys::<L, 4>(
        lanes,
        keys,
        out,
        #[inline(always)]
        |mut points| {
            for x in &mut points {
                let term = r.times(x.shift_right::<60>()).join();
                *x = fold(x.and(lanes.splat(LOW_60)).add(term));
            }
            // Closures, because a function passed by name is called outside the target features.
            horner(
                &function.coefficients,
                points,
                #[inline(always)]
                |value, x, c| multiply_add(value, x, c),
                #[inline(always)]
                |value| reduce(value),
            )
        },
    )
}

#[inline(always)]
fn horner<L: Lanes, const K: usize, const UNROLL: usize>(
    coefficients: &[u64; K],
    points: [L; UNROLL],
    multiply_add: impl Fn(L, L, L) -> L,
    reduce: impl Fn(L) -> L,
) -> [L; UNROLL] {
    let mut values = [points[0].splat(coefficients[0]); UNROLL];
    for &coefficient in &coefficients[1..] {
        for (value, &x) in values.iter_mut().zip(&points) {
            *value = multiply_add(fold(*value), x, x.splat(coefficient));
        }
    }
    for value in &mut values {
        *value = reduce(*value);
    }
    values
}
