//! A classical group in its natural representation.

use std::sync::Arc;

use ff_core::{Context, Matrix};
use isometry::Classical;

use super::plan::{Outcome, Part, Place, Plan, Settled};
use crate::Error;
use crate::answer::{Method, Simple, Witness};
use crate::leaf::{Constructive, Cosets, Known, Last, Omega};
use crate::view::Sight;

/// A classical group on more vectors than this has a quick proof. For any other, the search would fail slowly.
const SMALL_SPACE: u64 = 1 << 24;

/// Makes "it is not classical" `None`.
fn unless_refuted<T>(result: Result<T, isometry::Error>) -> Result<Option<T>, Error> {
    match result {
        Err(isometry::Error::NotClassicalGroup(_)) => Ok(None),
        other => other.map(Some).map_err(Error::from_isometry),
    }
}

impl Place<'_, Matrix> {
    /// The plan if the group is quickly proved to be classical.
    pub(super) fn classical(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        if self.needs_no_words() {
            let found = unless_refuted(Classical::recognise_without_chain(&self.samples.group()?, context))?.flatten();
            let found =
                found.filter(|found| Simple::new(found.family(), found.dimension(), found.field()).is_semisimple());
            return Ok(found.map(|found| {
                let witness = found.form().cloned().map(Witness::Form);
                Plan {
                    witness,
                    ..Plan::leaf(Method::Classical, Arc::new(Last::new(Known::Classical(found.into()), &self.samples)))
                }
            }));
        }
        self.constructive(Classical::recognise_without_chain, context)
    }

    /// The same for a small group that nothing else would split. The search for its root groups is then the only proof.
    pub(super) fn unproved_classical(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let vectors = self.samples.field().order().saturating_pow(self.samples.dimension() as u32);
        if vectors > SMALL_SPACE {
            return Ok(None);
        }
        self.constructive(|group, context| Classical::assume(group, context).map(Some), context)
    }

    fn constructive(
        &self,
        recognise: fn(&meataxe::group::Group<Matrix>, &mut Context) -> Result<Option<Classical>, isometry::Error>,
        context: &mut Context,
    ) -> Result<Option<Plan>, Error> {
        if self.samples.dimension() < 3 {
            return Ok(None);
        }
        let commutators = Omega::commutators(&self.samples, context)?;
        let Some(found) = unless_refuted(recognise(&commutators.group()?, context))?.flatten() else { return Ok(None) };
        let Some(omega) = Omega::new(found, commutators)? else { return Ok(None) };
        let Some(leaf) = Constructive::new(&omega, self.options.memory, context)? else { return Ok(None) };
        let Some(cosets) = omega.cosets(&self.samples.images(), context)? else { return Ok(None) };

        let parts = self.almost_simple(cosets, Settled::Leaf(Method::Classical, Arc::new(leaf)));
        Ok(Some(Plan::split(Method::Classical, omega.form().cloned().map(Witness::Form), parts)))
    }

    /// The parts of a group that is almost simple modulo scalars, given the cosets of its simple section and the leaf.
    pub(super) fn almost_simple(&self, cosets: Cosets, leaf: Settled) -> Vec<Part> {
        let has_cosets = cosets.index() > 1;
        let outer =
            self.searching_part("outer automorphisms", Sight::Exact, move |g, context| cosets.image(g, context));
        let simple = self.part("simple section", Sight::Projective, |g| Some(g.clone())).settle(leaf);
        has_cosets.then_some(outer).into_iter().chain([simple]).chain(self.scalars()).collect()
    }

    /// The form of a classical group that was recognised in another way, if the tree is to show the structure.
    pub(super) fn form(&self, context: &mut Context) -> Result<Option<Witness>, Error> {
        if self.options.inner_chains {
            return Ok(None);
        }
        let least = unless_refuted(Classical::assume(&self.samples.group()?, context))?;
        Ok(least.and_then(|least| least.form().cloned()).map(Witness::Form))
    }

    /// Calls a chain classical if it has the order of the least classical group that contains it.
    pub(super) fn name_small_classical(&self, plan: Plan, context: &mut Context) -> Result<Plan, Error> {
        let Outcome::Leaf(Some(leaf)) = &plan.outcome else { return Ok(plan) };
        if self.options.inner_chains || self.view.is_projective() {
            return Ok(plan);
        }
        Ok(match unless_refuted(Classical::assume(&self.samples.group()?, context))? {
            Some(least) if least.order() == leaf.order() => {
                Plan { method: Method::Classical, witness: least.form().cloned().map(Witness::Form), ..plan }
            }
            _ => plan,
        })
    }
}
