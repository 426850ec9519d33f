//! The order in which the methods are tried on a group of matrices.

use std::sync::Arc;

use ff_core::{Context, Factored, Matrix};
use meataxe::{Module, SimpleModule};

use super::plan::{Part, Place, Plan};
use crate::Error;
use crate::answer::Method;
use crate::error::within_budget;
use crate::leaf::{ChainLeaf, Known, Last, Limits};
use crate::view::Sight;

/// A chain counts as quick within these limits. The memory allows orbits of some ten thousand lines, which are found or
/// ruled out in a few milliseconds. A longer base is a sign of a large alternating section.
pub(super) const QUICK_MEMORY: usize = 1 << 20;
const QUICK_BASE: usize = 12;
/// A larger field that is not prime has no table of logarithms, and a line costs at least so many times more.
const LARGEST_TABLED: u64 = 1 << 16;
const UNTABLED_COST: usize = 32;

impl Place<'_, Matrix> {
    pub(super) fn plan_matrices(&self, context: &mut Context) -> Result<Plan, Error> {
        let module = Module::new(self.samples.images())?;
        if module.dimension() == 1 {
            return self.cyclic(None, context)?.map_or_else(|| self.chain(Method::Cyclic, context), Ok);
        }
        if module.generators().iter().all(|g| g.as_scalar().is_some()) {
            return Ok(Plan::split(Method::Cyclic, None, self.scalars()));
        }
        let series = module.composition_series(context)?;
        if let Some(plan) = self.soluble_sections(&series, context)? {
            return Ok(plan);
        }
        if series.steps().len() > 1 {
            return self.quick_chain(context)?.map_or_else(|| self.reducible(&series), Ok);
        }
        let simple = series.factors()[0].simple();
        let methods: &[Step] = match simple.is_absolutely_irreducible() {
            // A last leaf that is a chain needs no relators, and then little is quicker.
            true if self.needs_no_words() => &[
                Self::quick_chain,
                Self::deleted_module,
                Self::classical,
                Self::rank_one,
                Self::geometric,
                Self::unproved_classical,
                Self::lie_type,
            ],
            true => &[
                Self::deleted_module,
                Self::classical,
                Self::rank_one,
                Self::quick_chain,
                Self::geometric,
                Self::unproved_classical,
                Self::lie_type,
            ],
            false => &[Self::geometric, Self::quick_chain],
        };
        if simple.endomorphism_degree() == simple.dimension()
            && let Some(plan) = self.cyclic(Some(simple), context)?
        {
            return Ok(plan);
        }
        for method in methods.iter().chain(&[Self::three_cycles as Step]) {
            if let Some(plan) = within_budget(method(self, context))?.flatten() {
                return Ok(plan);
            }
        }
        self.last_resort(context)
    }

    /// The scalars, which are what a projective image leaves, unless they do not count here either.
    pub(super) fn scalars(&self) -> Option<Part> {
        let scalar = |g: &Matrix| Some(Matrix::scalar(g.field(), 1, g.as_scalar()?));
        (!self.view.is_projective()).then(|| self.part("scalars", self.view.sight, scalar))
    }

    /// A subgroup of the multiplicative group of a field. The last leaf needs no discrete logarithms.
    fn cyclic(&self, simple: Option<&SimpleModule>, context: &mut Context) -> Result<Option<Plan>, Error> {
        if !self.needs_no_words() {
            return self.large_cyclic(simple, context);
        }
        let mut order = Factored::one();
        for g in &self.samples.elements {
            let Some(exact) = g.image.order(context)?.exact().cloned() else { return Ok(None) };
            order = order.lcm(&exact);
        }
        let field = simple.map(|simple| simple.endomorphism_field(context)).transpose()?;
        let theta = field.map_or(self.samples.one.image.clone(), |field| field.generator().clone());
        Ok(Some(Plan::leaf(Method::Cyclic, Arc::new(Last::new(Known::Cyclic(theta, order), &self.samples)))))
    }

    pub(super) fn chain_within(&self, method: Method, limits: Limits, context: &mut Context) -> Result<Plan, Error> {
        let leaf = match self.view.sight {
            Sight::Projective => ChainLeaf::projective(&self.samples, limits, context)?,
            sight => ChainLeaf::new(&self.samples, sight == Sight::Faithful, limits, context)?,
        };
        Ok(Plan::leaf(method, Arc::new(leaf)))
    }

    pub(super) fn chain(&self, method: Method, context: &mut Context) -> Result<Plan, Error> {
        self.chain_within(method, self.limits(usize::MAX), context)
    }

    fn quick_chain(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        if !self.options.inner_chains {
            return Ok(None);
        }
        let field = self.samples.field();
        let slowness = if field.degree() > 1 && field.order() > LARGEST_TABLED { UNTABLED_COST } else { 1 };
        let limits = Limits { memory: (QUICK_MEMORY / slowness).min(self.options.memory), ..self.limits(QUICK_BASE) };
        within_budget(self.chain_within(Method::Chain, limits, context))
    }
}

/// A method that may not apply.
type Step<'a> = fn(&Place<'a, Matrix>, &mut Context) -> Result<Option<Plan>, Error>;
