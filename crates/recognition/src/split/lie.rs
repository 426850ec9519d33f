//! A group of Lie type of rank two or more, in a module of its own characteristic.

use std::sync::Arc;

use ff_core::{Context, Matrix};

use super::plan::{Place, Plan, Settled};
use crate::Error;
use crate::answer::Method;
use crate::leaf::{Cosets, Lie};

impl Place<'_, Matrix> {
    /// The plan if the group lies between such a group and its normaliser.
    pub(super) fn lie_type(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let mut samples = self.samples.clone();
        // At the root each matrix is its own lift, and leaving those out halves the work.
        if self.number == 0 && self.needs_no_words() {
            samples.elements.iter_mut().chain([&mut samples.one]).for_each(|g| *g = g.without_lift());
        }
        let Some(leaf) = Lie::new(&samples, self.options.memory, context)? else { return Ok(None) };
        let leaf = Arc::new(leaf);
        let simple = leaf.clone();
        let is_inner = Box::new(move |g: &Matrix, context: &mut Context| simple.contains(g, context));
        let cosets = Cosets::new(is_inner, &leaf.matrices(), &self.samples.images(), leaf.outer_bound(), context)?;
        let parts = cosets.map(|cosets| self.almost_simple(cosets, Settled::Leaf(Method::LieType, leaf)));
        Ok(parts.map(|parts| Plan::split(Method::LieType, None, parts)))
    }
}
