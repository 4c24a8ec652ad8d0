//! Short programs of the kinds that people write, each written once for every general map.
//!
//! To add one, write its file, list it below, and give it a `Workload` and a line in the catalogue.
//! Nothing here uses the rest of the suite, so a small crate can include this folder to profile a map.

pub(crate) mod input;
pub(crate) mod libraries;
mod maps;
pub(crate) mod udb3;

use input::{Random, digest};
use maps::{Entry, Set};
pub(crate) use maps::{Map, Maps};

/// A program with its input.
pub(crate) trait Program {
    /// The usual size of the input.
    const INPUTS: usize;

    fn new(inputs: usize, random: &mut Random) -> Self;

    /// All of it is timed, and its answer does not depend on the order of any map. It is never
    /// inlined, so that each program is optimised by itself.
    fn run<M: Maps>(&self, maps: &M) -> u64;
}

macro_rules! programs {
    ($($module:ident::$program:ident,)*) => {
        $(pub(crate) use $module::$program;)*

        pub(crate) enum AnyProgram { $($program($program),)* }

        $(impl From<$program> for AnyProgram {
            fn from(program: $program) -> Self {
                AnyProgram::$program(program)
            }
        })*

        impl AnyProgram {
            pub(crate) fn run(&self, maps: &impl Maps) -> u64 {
                match self { $(AnyProgram::$program(program) => program.run(maps),)* }
            }
        }
    };
}

mod anagrams;
mod cache;
mod expressions;
mod flows;
mod folder_sizes;
mod friends;
mod group_sums;
mod interner;
mod k_mers;
mod knapsack;
mod life;
mod order_join;
mod puzzle;
mod search_index;
mod word_count;
mod word_pairs;

programs! {
    anagrams::Anagrams,
    cache::Cache,
    expressions::Expressions,
    flows::Flows,
    folder_sizes::FolderSizes,
    friends::Friends,
    group_sums::GroupSums,
    interner::Interner,
    k_mers::Kmers,
    knapsack::Knapsack,
    life::Life,
    order_join::OrderJoin,
    puzzle::Puzzle,
    search_index::SearchIndex,
    word_count::WordCount,
    word_pairs::WordPairs,
}
