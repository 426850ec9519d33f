//! Spinning: closing vectors under the generators, a whole level of the search at a time.

use ff_core::{Context, Matrix, Subspace};

pub(super) use super::action::Action;
use crate::{Error, Module};

/// Images under several generators are reduced together until there are this many.
const BATCH_ROWS: usize = 64;
/// In a large module a batch is this part of the dimension, as each costs some passes over the whole span.
const BATCHES: usize = 12;
/// Below this dimension a whole spin takes milliseconds, and is not worth a look at the clock.
const SLOW_DIMENSION: usize = 256;

/// How a basis grew from its seeds. Each level lists, for each generator, the vectors of the level before
/// whose images were new, by their places in that level.
#[derive(Clone, Debug)]
pub(crate) struct Script(pub(crate) Vec<Vec<Vec<usize>>>);

impl Module {
    /// The least submodule that holds the rows of `seeds`.
    ///
    /// # Errors
    /// [`Error::Core`] if they are not vectors of this module.
    pub fn spin(&self, seeds: &Matrix) -> Result<Subspace, Error> {
        self.spin_within(seeds, &Context::default())
    }

    /// The same, unless the context stops the work.
    pub(crate) fn spin_within(&self, seeds: &Matrix, context: &Context) -> Result<Subspace, Error> {
        let mut span = Subspace::zero(self.field(), self.dimension());
        self.spin_into(&mut span, seeds, context)?;
        Ok(span)
    }

    /// Enlarges the submodule `span` until it holds the seeds. Returns the new basis vectors by levels, of
    /// which the first has the seeds that were new, and how they arose.
    pub(crate) fn spin_into(
        &self,
        span: &mut Subspace,
        seeds: &Matrix,
        context: &Context,
    ) -> Result<(Vec<Matrix>, Script), Error> {
        spin_by(&self.actions(), span, seeds, context)
    }

    pub(super) fn actions(&self) -> Vec<Action<'_>> {
        self.generators().iter().map(Action::of).collect()
    }
}

/// [`Module::spin_into`], for the module with these generators.
pub(super) fn spin_by(
    actions: &[Action],
    span: &mut Subspace,
    seeds: &Matrix,
    context: &Context,
) -> Result<(Vec<Matrix>, Script), Error> {
    let (field, n) = (seeds.field(), span.ambient_dimension());
    let mut levels = vec![seeds.select_rows(&span.extend(seeds)?)];
    let mut script = Vec::new();
    while let Some(level) = levels.last().filter(|level| level.rows() > 0 && !span.is_full()) {
        let count = level.rows();
        let together = BATCH_ROWS.max(n / BATCHES).div_ceil(count);
        let mut found = Vec::new();
        let mut parents = vec![Vec::new(); actions.len()];
        for (generators, parents) in actions.chunks(together).zip(parents.chunks_mut(together)) {
            if !span.is_full() {
                if n >= SLOW_DIMENSION {
                    context.check()?;
                }
                let images = Matrix::stack(field, n, &Vec::from_iter(generators.iter().map(|g| g.on_rows(level))))?;
                let new = span.extend(&images)?;
                new.iter().for_each(|row| parents[row / count].push(row % count));
                found.push(images.select_rows(&new));
            }
        }
        script.push(parents);
        levels.push(Matrix::stack(field, n, &found)?);
    }
    Ok((levels, Script(script)))
}

impl Script {
    /// Follows the script of a single seed in another module, from each of k `seeds` at once.
    /// Row jk + i of the result is vector number j that grows from seed number i.
    pub(crate) fn replay(&self, module: &Module, seeds: &Matrix, context: &Context) -> Result<Matrix, Error> {
        let (field, n, k) = (module.field(), module.dimension(), seeds.rows());
        let (actions, mut levels) = (module.actions(), vec![seeds.clone()]);
        for (depth, parents) in self.0.iter().enumerate() {
            context.check()?;
            let images = parents.iter().zip(&actions).filter(|(parents, _)| !parents.is_empty()).map(|(parents, g)| {
                let rows = Vec::from_iter(parents.iter().flat_map(|j| j * k..(j + 1) * k));
                g.on_rows(&levels[depth].select_rows(&rows))
            });
            levels.push(Matrix::stack(field, n, &Vec::from_iter(images))?);
        }
        Ok(Matrix::stack(field, n, &levels)?)
    }

    /// The script for groups of e vectors, from one in which each such group was new as a whole or not at all.
    pub(crate) fn in_groups_of(mut self, e: usize) -> Self {
        for parents in self.0.iter_mut().flatten() {
            *parents = parents.iter().step_by(e).map(|j| j / e).collect();
        }
        self
    }

    /// The pairs of a generator and the number of a basis vector, whose product is a later basis vector.
    pub(crate) fn edges(&self) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        let mut start = 0;
        for parents in &self.0 {
            // The seed and one vector for each edge come before the level that is now made.
            let next = 1 + edges.len();
            edges.extend(
                parents.iter().enumerate().flat_map(|(g, parents)| parents.iter().map(move |j| (g, start + j))),
            );
            start = next;
        }
        edges
    }
}
