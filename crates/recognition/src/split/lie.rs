//! A group of Lie type of rank two or more, in a module of its own characteristic.

use std::sync::Arc;

use ff_core::{Context, Matrix};

use super::plan::{Place, Plan, Settled};
use crate::Error;
use crate::answer::Method;
use crate::leaf::Lie;
use crate::view::Sight;

impl Place<'_, Matrix> {
    /// The plan if the group lies between such a group and its normaliser.
    pub(super) fn lie_type(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let mut samples = self.samples.clone();
        // At the root each matrix is its own lift, and leaving those out halves the work.
        if self.number == 0 && self.needs_no_words() {
            samples.elements.iter_mut().chain([&mut samples.one]).for_each(|g| *g = g.without_lift());
        }
        let Some(leaf) = Lie::new(&samples, self.options.memory, context)? else { return Ok(None) };
        for g in self.samples.images() { if !leaf.contains(&g, context)? { return Ok(None) } }
        let simple = self.part("simple section", Sight::Projective, |g| Some(g.clone()));
        let simple = simple.settle(Settled::Leaf(Method::LieType, Arc::new(leaf)));
        Ok(Some(Plan::split(Method::LieType, None, [simple].into_iter().chain(self.scalars()))))
    }
}
