//! An irreducible group that no method has recognised: a chain as large as the node is allowed, or else a name.

use std::sync::Arc;

use ff_core::{BigUint, Context, Matrix};

use super::matrices::QUICK_MEMORY;
use super::plan::{Place, Plan, Reach, Settled};
use crate::answer::Method;
use crate::error::within_budget;
use crate::leaf::{Limits, Named};
use crate::view::Sight;
use crate::{Error, naming};

/// A search for orbits of this many bytes fails within some tenths of a second.
const MODERATE_MEMORY: usize = 1 << 25;
/// A named group of greater order seldom has an orbit that fits.
const HUGE_ORDER: u64 = 10u64.pow(16);
/// It gets one part in so many of the memory for its chain, so that the search fails sooner.
const NAMED_SHARE: usize = 4;
/// That search takes a time proportional to memory times dimension, so past this dimension the share shrinks.
const NAMED_DIMENSION: usize = 128;

impl Place<'_, Matrix> {
    pub(super) fn last_resort(&self, context: &mut Context) -> Result<Plan, Error> {
        let plan = match self.options.reach {
            Reach::Quick => self.chain_in(QUICK_MEMORY, context)?,
            Reach::Moderate => self.chain_in(MODERATE_MEMORY, context)?,
            _ if !self.options.names => self.chain(Method::Chain, context)?,
            _ => match within_budget(self.chain_in(MODERATE_MEMORY, context))? {
                Some(plan) => plan,
                None => match self.named(context)? {
                    Some(plan) => return Ok(plan),
                    None => self.chain(Method::Chain, context)?,
                },
            },
        };
        self.name_small_classical(plan, context)
    }

    /// The chain that may prove what has been named, with this order.
    pub(super) fn chain_after_name(&self, order: &BigUint, context: &mut Context) -> Result<Plan, Error> {
        if *order <= HUGE_ORDER.into() {
            return self.chain(Method::Chain, context);
        }
        let share = NAMED_SHARE * self.samples.dimension().max(NAMED_DIMENSION) / NAMED_DIMENSION;
        self.chain_in(self.options.memory / share, context)
    }

    fn chain_in(&self, memory: usize, context: &mut Context) -> Result<Plan, Error> {
        let limits = Limits { memory: memory.min(self.options.memory), ..self.limits(usize::MAX) };
        self.chain_within(Method::Chain, limits, context)
    }

    fn named(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let Some(guess) = within_budget(naming::guess(&self.samples.group()?, context))?.flatten() else {
            return Ok(None);
        };
        let section = self.part("modulo scalars", Sight::Projective, |g| Some(g.clone()));
        let section = section.settle(Settled::Leaf(Method::Named, Arc::new(Named::new(guess, &self.samples))));
        Ok(Some(Plan::split(Method::NearlySimple, None, [section].into_iter().chain(self.scalars()))))
    }
}
