//! A group of Lie type of rank one, in a module of its own characteristic.

use std::sync::Arc;

use ff_core::{Context, Matrix};

use super::plan::{Place, Plan, Settled};
use crate::Error;
use crate::answer::Method;
use crate::error::within_budget;
use crate::leaf::{Cosets, RankOne};
use crate::view::Sight;

/// Ree(q) has 2q + 2 relators, which take an hour or more past this q.
const LARGEST_PRESENTED_REE: u64 = 3u64.pow(11);

impl Place<'_, Matrix> {
    /// The plan if the group lies between such a group and its normaliser.
    pub(super) fn rank_one(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let Some((leaf, inner)) = RankOne::find(&self.samples, self.options.memory, context)? else { return Ok(None) };
        // A tree that is to show the structure shows a tensor product as one.
        if !self.options.inner_chains
            && !leaf.is_natural()
            && let Some(plan) = within_budget(self.geometric(context))?.flatten()
        {
            return Ok(Some(plan));
        }
        let leaf = Arc::new(leaf);
        let simple = leaf.clone();
        let is_inner = Box::new(move |g: &Matrix, _: &mut Context| simple.contains(g));
        let Some(cosets) = Cosets::new(is_inner, &inner, &self.samples.images(), leaf.outer_bound(), context)? else {
            return Ok(None);
        };
        let settled = Settled::Leaf(Method::RankOne, leaf.clone());

        // The group is a direct product with its scalars. If those go first, the leaf is the last and needs no relators.
        if leaf.ree_field().is_some() && self.view.sight == Sight::Faithful && cosets.index() == 1 {
            let determinant = |g: &Matrix| Some(Matrix::scalar(g.field(), 1, g.determinant().ok()?));
            let simple = self.part("simple section", Sight::Faithful, |g| Some(g.clone())).settle(settled);
            let parts = [self.part("determinants", Sight::Exact, determinant), simple];
            return Ok(Some(Plan::split(Method::RankOne, None, parts)));
        }
        if leaf.ree_field().is_some_and(|q| q > LARGEST_PRESENTED_REE) {
            return Ok(None);
        }
        let (method, witness) =
            if leaf.is_natural() { (Method::Classical, self.form(context)?) } else { (Method::RankOne, None) };
        Ok(Some(Plan::split(method, witness, self.almost_simple(cosets, settled))))
    }
}
