//! What `size`, `member` and `recognise` share: a group of matrices or of permutations, and its tree.

use clap::Args;
use ff_core::formats::{Located, Reader};
use ff_core::{Matrix, Permutation};
use recognition::{CompositionTree, Generator, Order, PartialTree, Search};

use super::tree::{describe_tree, tell_partial};
use crate::failure::Failure;
pub(super) use crate::input::group;
use crate::job::Job;

/// The flags that limit the search for a tree.
#[derive(Args)]
pub(super) struct Limits {
    /// Do not test the relators of the leaves; if that leaves the answer unproved, the exit status is 3
    #[arg(long)]
    no_proof: bool,
}

/// All that was read, as one kind of element.
pub(super) enum Elements {
    Permutations(Vec<Located<Permutation>>),
    Matrices(Vec<Located<Matrix>>),
}

impl Elements {
    /// Among matrices, a permutation stands for its matrix. This tells the key `field`.
    pub(super) fn new(reader: Reader, job: &Job) -> Result<Self, Failure> {
        job.tell_field(&reader);
        Ok(if reader.holds_matrix() {
            Self::Matrices(reader.into_matrices()?)
        } else {
            Self::Permutations(reader.into_permutations()?)
        })
    }
}

impl Limits {
    /// Runs a search. If that gives no tree, or no time for its proof, the answer shows how far it came.
    pub(super) fn attempt<R: Generator>(
        &self,
        search: Search<R>,
        job: &mut Job,
    ) -> Result<CompositionTree<R>, PartialTree> {
        let search = search.with_proof(!self.no_proof);
        let (report, is_for_a_person) = (job.report.clone(), job.is_for_a_person());
        let tell = |partial: &PartialTree| tell_partial(Some(partial), is_for_a_person, &report);
        let is_timed = report.lock().is_timed;
        let outcome =
            if is_timed { search.attempt_watched(&tell, &mut job.context) } else { search.attempt(&mut job.context) };
        tell_partial(outcome.as_ref().err(), is_for_a_person, &report);
        if let Ok(tree) = &outcome
            && !tree.is_proved()
            && !self.no_proof
        {
            job.tell("tree", describe_tree(&tree.root(), is_for_a_person));
        }
        outcome
    }
}

/// Undecided, unless the tree is proved.
pub(super) fn require_proof<R: Generator>(tree: &CompositionTree<R>) -> Result<(), Failure> {
    let reason = "the composition tree is not proved, so the group may be larger than it shows";
    if tree.is_proved() { Ok(()) } else { Err(Failure::Undecided(reason.into())) }
}

/// Tells the key `order`, or else `probable_order`.
pub(super) fn tell_order<R: Generator>(tree: &CompositionTree<R>, job: &mut Job) -> Result<(), Failure> {
    match tree.order() {
        Order::Exact(order) => job.tell_order(order, |context| tree.factored_order(context)),
        Order::Probable(divisor) => {
            job.tell("probable_order", divisor);
            Ok(())
        }
    }
}
