//! The comparisons of hash functions.

use std::rc::Rc;

use crate::suite::cases::contenders::{self, Roster};
use crate::suite::cases::workloads::{Text, hash_integers, hash_strings, rolling};
use crate::suite::cases::{Comparison, Plan, Profile};
use crate::suite::keys::{Pattern, random_bytes};
use crate::suite::results::{KeyKind, Workload};

pub(super) fn comparisons(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    let mut all = integers(plan, roster);
    all.extend(strings(plan, roster));
    let widths: &[usize] = plan
        .profile
        .choose(&[64], &[64, 1024], &[16, 64, 1024, 16384]);
    all.extend(widths.iter().flat_map(|&width| rolling(plan, width)));
    all
}

fn integers(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    let random = |n| -> Rc<[u64]> { Pattern::Random.keys(n, plan.seed).present().into() };
    let in_l1 = (KeyKind::Random, &random(1024));
    let mut all = Vec::from(
        [
            Workload::HashBatch,
            Workload::HashSingle,
            Workload::HashDependent,
        ]
        .map(|workload| hash_integers(plan, workload, in_l1, &roster.integer_hashes)),
    );
    let small_ids: Rc<[u64]> = in_l1.1.iter().map(|key| key >> 40).collect();
    all.push(hash_integers(
        plan,
        Workload::HashBatch,
        (KeyKind::SmallIds, &small_ids),
        &roster.integer_hashes,
    ));
    all.push(hash_integers(
        plan,
        Workload::Independence,
        in_l1,
        &contenders::independence(),
    ));

    // Enough keys to reach all of the largest tables.
    let wide = random(plan.profile.choose(1 << 13, 1 << 17, 1 << 17));
    let narrow: Rc<[u64]> = wide.iter().map(|key| key >> 32).collect();
    for workload in [Workload::WidthQuiet, Workload::WidthCrowded] {
        all.push(hash_integers(
            plan,
            workload,
            (KeyKind::Random, &wide),
            &contenders::widths::<64>(),
        ));
        if plan.profile != Profile::Quick {
            all.push(hash_integers(
                plan,
                workload,
                (KeyKind::Random32, &narrow),
                &contenders::widths::<32>(),
            ));
        }
    }
    all
}

fn strings(plan: Plan, roster: &Roster) -> Vec<Comparison> {
    let text = |lengths: Vec<u32>| Text {
        bytes: random_bytes(lengths.iter().sum::<u32>() as usize, plan.seed),
        lengths,
    };
    // About 16 KiB, which stays in L1.
    let fixed = |len: u32| text(vec![len; (16384 / (len + 4)).max(1) as usize]);
    // Too many lengths for a branch predictor to learn.
    let mixed = |shortest: u32, longest: u32| {
        let draws = random_bytes(2 * plan.window, !plan.seed);
        let draws = draws
            .as_chunks()
            .0
            .iter()
            .map(|&pair| u32::from(u16::from_le_bytes(pair)));
        text(
            draws
                .map(|draw| shortest + draw % (longest - shortest + 1))
                .collect(),
        )
    };
    let lengths: &[u32] = plan.profile.choose(
        &[8, 32, 1024, 16384],
        &[4, 8, 16, 32, 64, 256, 1024, 16384],
        &[
            4, 8, 12, 16, 20, 24, 28, 32, 48, 64, 128, 256, 512, 1024, 4096, 16384,
        ],
    );
    let hashes = &roster.bytes_hashes;
    let mut all: Vec<_> = (lengths.iter())
        .map(|&len| {
            hash_strings(
                plan,
                KeyKind::Bytes,
                format!("len={len}"),
                fixed(len),
                hashes,
            )
        })
        .collect();
    all.extend([(8, 32), (1, 120)].map(|(shortest, longest)| {
        let parameters = format!("len={shortest}-{longest}");
        hash_strings(
            plan,
            KeyKind::MixedBytes,
            parameters,
            mixed(shortest, longest),
            hashes,
        )
    }));
    all.push(hash_strings(
        plan,
        KeyKind::Ids,
        "len=16".to_owned(),
        fixed(16),
        &roster.id_hashes,
    ));
    all
}
