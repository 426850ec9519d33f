//! `frattini size`.

use clap::Args;
use ff_core::formats::{GivenGroup, Located};
use ff_core::{Effort, Factored};
use recognition::presented::PresentedOrder;
use recognition::{Generator, Search};

use super::generators::{Elements, Limits, group, require_proof, tell_order};
use crate::failure::Failure;
use crate::input::Files;
use crate::job::Job;

/// The order of a group of matrices or permutations, or of a presented group
#[derive(Args)]
#[command(after_help = "\
The order is proved by a composition tree. If time runs out during the proof, a divisor of the order is
given as `probable_order`, and the exit status is 3. The status is also 3 if some part of the group is
not recognised and is too large for a stabiliser chain. Then `tree` shows how far the search came. If
that part could be named from the orders of its elements, there is a `likely_order`, which is not proved.

A presented group is proved to be finite, with its order, or infinite, with the reason. If memory or time
runs out first, the status is 3, and the message says what was tried.

Examples:
  echo '[ [[1,1],[0,1]], [[0,1],[-1,0]] ]' | frattini size - --field 7
  echo '[(1,2,3,4,5), (1,2,3)]' | frattini size -
  echo '< a, b | a^2, b^3, (a*b)^7, [a,b]^4 >' | frattini size -")]
pub(crate) struct Size {
    #[command(flatten)]
    input: Files,

    #[command(flatten)]
    limits: Limits,
}

/// A person who is told an order is not also told that it is finite.
fn of_presentation(given: GivenGroup, job: &mut Job) -> Result<(), Failure> {
    if matches!(given, GivenGroup::Quotient(_)) {
        super::pc::tell_quotient_order(given, job)?;
    } else {
        match job.presented(given)?.order(&mut job.context)? {
            PresentedOrder::Finite(order) => {
                job.tell_order(order.clone(), |context| Factored::of(&order, Effort::Quick, context))?;
            }
            PresentedOrder::Infinite(reason) => {
                job.tell("finite", false);
                job.tell("reason", reason.to_string());
                return Ok(());
            }
        }
    }
    if !job.is_for_a_person() {
        job.tell("finite", true);
    }
    Ok(())
}

impl Size {
    pub(crate) fn run(self, job: &mut Job) -> Result<(), Failure> {
        let reader = job.read(&self.input.files)?;
        if reader.holds_presentation() {
            return of_presentation(reader.into_group()?, job);
        }
        match Elements::new(reader, job)? {
            Elements::Permutations(generators) => self.answer(generators, job),
            Elements::Matrices(generators) => self.answer(generators, job),
        }
    }

    fn answer<R: Generator>(&self, generators: Vec<Located<R>>, job: &mut Job) -> Result<(), Failure> {
        if generators.is_empty() {
            job.tell("order", Factored::one());
            return Ok(());
        }
        let group = group(generators)?;
        // The order of one element needs no logarithms, which a tree might.
        if let [_] = group.generators() {
            let order = group.factored_order(&mut job.context)?;
            job.tell("order", order);
            return Ok(());
        }
        let tree = self.limits.attempt(Search::new(&group), job)?;
        tell_order(&tree, job)?;
        require_proof(&tree)
    }
}
