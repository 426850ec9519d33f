//! A reducible group: its actions on the sections of a flag, then the scalars on them, then a unipotent group.

use std::ops::Range;

use ff_core::{Element, Matrix};
use meataxe::CompositionSeries;

use super::plan::{Place, Plan, Settled};
use crate::Error;
use crate::answer::{Method, Witness};
use crate::view::Sight;

/// The diagonal matrix of the scalars by which g acts on the sections.
fn diagonal(g: &Matrix, blocks: &[Range<usize>]) -> Option<Matrix> {
    let scalars = blocks.iter().map(|block| g.submatrix(block.clone(), block.clone()).as_scalar());
    let scalars = scalars.collect::<Option<Vec<_>>>()?;
    Some(Matrix::from_fn(g.field(), blocks.len(), blocks.len(), |i, j| if i == j { scalars[i] } else { Element::ZERO }))
}

impl Place<'_, Matrix> {
    pub(super) fn reducible(&self, series: &CompositionSeries) -> Result<Plan, Error> {
        let blocks = Vec::from_iter(series.blocks().map(|(_, rows)| rows));
        let basis = series.basis().clone();
        let inverse = basis.inverse()?;
        let kept = blocks.clone();
        let adapt = move |g: &Matrix| {
            let g = &(&basis * g) * &inverse;
            kept.iter().all(|block| g.submatrix(block.clone(), block.end..g.cols()).is_zero()).then_some(g)
        };
        let adapted = self.part("", self.view.sight, adapt).view;

        // A small section is most often the easiest. A second copy of a module is no easier than the first.
        let steps = series.steps();
        let mut sections = Vec::from_iter(blocks.iter().enumerate().filter(|(_, block)| block.len() > 1));
        let is_repeated = |i: usize| steps[..i].contains(&steps[i]);
        sections.sort_by_cached_key(|&(i, block)| (is_repeated(i), block.len()));
        let mut parts = Vec::new();
        for (i, block) in sections {
            let (role, block) = (format!("section of dimension {}", block.len()), block.clone());
            let section = move |g: &Matrix, _: &mut _| Ok(Some(g.submatrix(block.clone(), block.clone())));
            let part = self.part_below(&adapted, role, Sight::Projective, section);
            parts.push(if is_repeated(i) { part } else { part.peer() });
        }
        let kept = blocks.clone();
        let scalars = move |g: &Matrix, _: &mut _| Ok(diagonal(g, &kept));
        parts.push(
            self.part_below(&adapted, "scalars on the sections", Sight::Exact, scalars).settle(Settled::Diagonal),
        );
        // A projective image is scaled so that its first entry is 1. So here it is 1 on the first section.
        let sight = if self.view.is_projective() { Sight::Exact } else { self.view.sight };
        let unipotent = self.part_below(&adapted, "kernel", sight, |g, _| Ok(Some(g.clone())));
        parts.push(unipotent.settle(Settled::Unipotent(blocks)));
        Ok(Plan::split(Method::Reducible, Some(Witness::Basis(series.basis().clone())), parts))
    }
}
