//! The socle series of the condensed module, and its dual the radical series.
//!
//! The next socle above N holds the vectors that every arrow takes into N. For a short series that is a nullspace for
//! each term. A long one would cost O(n⁴) in that way, so it is found by [heights](super::heights) instead.

use ff_core::{Context, Field, Matrix, Subspace};

use super::basic::{Arrows, Parts};
use super::heights::adapted_bases;
use crate::Error;
use crate::modules::new_places;

/// The heights cost about as much as this many nullspaces.
const SHORT_SERIES: usize = 6;

/// A chain of submodules from 0 to V, held by one basis for each vertex.
#[derive(Clone, Debug)]
pub(super) struct Chain {
    bases: Vec<Matrix>,
    /// For each term, how many of the first rows of each basis span its part.
    pub(super) ranks: Vec<Vec<usize>>,
}

impl Chain {
    /// The socle series, where the vertices have the dimensions `sizes` and the arrows generate the radical.
    /// The bases follow a composition series, from the bottom or from the top.
    pub(super) fn socles(field: &Field, sizes: &[usize], arrows: &[Arrows], context: &Context) -> Result<Self, Error> {
        Self::by_both_methods(field, sizes, arrows, SHORT_SERIES, context)
    }

    /// The same, by nullspaces if there are at most `short` layers.
    fn by_both_methods(
        field: &Field,
        sizes: &[usize],
        arrows: &[Arrows],
        short: usize,
        context: &Context,
    ) -> Result<Self, Error> {
        let bases = sizes.iter().map(|&size| Matrix::zero(field, size, size)).collect();
        let mut chain = Self { bases, ranks: vec![vec![0; sizes.len()]] };
        let mut socle = Vec::from_iter(sizes.iter().map(|&size| Subspace::zero(field, size)));
        while chain.top() != sizes && chain.ranks.len() <= short {
            context.check()?;
            let above = socle_above(&socle, arrows)?;
            let layer =
                |(old, new): (&Subspace, &Subspace)| new.basis().select_rows(&new_places(old.pivots(), new.pivots()));
            chain.push(&Vec::from_iter(socle.iter().zip(&above).map(layer)));
            socle = above;
        }
        if chain.top() != sizes {
            let (bases, heights): (Vec<_>, Vec<_>) = adapted_bases(field, sizes, arrows, context)?.into_iter().unzip();
            let length = heights.iter().flatten().max().map_or(0, |greatest| greatest + 1);
            let ranks = |k| heights.iter().map(|own| own.partition_point(|&height| height < k)).collect();
            return Ok(Self { bases, ranks: (0..=length).map(ranks).collect() });
        }
        Ok(chain)
    }

    fn top(&self) -> &[usize] {
        &self.ranks[self.ranks.len() - 1]
    }

    /// Adds the term that has some more rows at each vertex.
    fn push(&mut self, layer: &[Matrix]) {
        let mut ranks = self.top().to_vec();
        for ((basis, rank), rows) in self.bases.iter_mut().zip(&mut ranks).zip(layer) {
            basis.set_submatrix(*rank, 0, rows);
            *rank += rows.rows();
        }
        self.ranks.push(ranks);
    }

    /// The chain of the annihilators of the terms.
    pub(super) fn annihilators(&self) -> Result<Self, Error> {
        let bases = self.bases.iter().map(|basis| Ok(basis.inverse()?.transpose().reverse_rows()));
        let coranks = |ranks: &Vec<usize>| self.top().iter().zip(ranks).map(|(size, rank)| size - rank).collect();
        Ok(Self { bases: bases.collect::<Result<_, Error>>()?, ranks: self.ranks.iter().rev().map(coranks).collect() })
    }

    /// Term number k, or V if there are not so many.
    pub(super) fn term(&self, k: usize) -> Parts {
        let ranks = &self.ranks[k.min(self.ranks.len() - 1)];
        self.bases
            .iter()
            .zip(ranks)
            .map(|(basis, &rank)| basis.submatrix(0..rank, 0..basis.cols()).row_space())
            .collect()
    }

    /// All the terms, each made from the one before.
    pub(super) fn terms(&self) -> Result<Vec<Parts>, Error> {
        let mut terms = vec![self.term(0)];
        for (k, ranks) in self.ranks.iter().skip(1).enumerate() {
            let mut term = terms[k].clone();
            for ((part, basis), &rank) in term.iter_mut().zip(&self.bases).zip(ranks) {
                part.extend(&basis.submatrix(part.dimension()..rank, 0..basis.cols()))?;
            }
            terms.push(term);
        }
        Ok(terms)
    }
}

/// The vectors v with vJ ≤ N: the preimage of the socle of V/N.
fn socle_above(parts: &Parts, arrows: &[Arrows]) -> Result<Parts, Error> {
    let mut socle = Vec::from_iter(parts.iter().map(|part| Subspace::full(part.field(), part.ambient_dimension())));
    for Arrows { from, to, count, blocks } in arrows {
        let cosets = parts[*to].project(&blocks.reshape(blocks.rows() * count, parts[*to].ambient_dimension())?)?;
        socle[*from] = socle[*from].kernel(&cosets.reshape(blocks.rows(), count * cosets.cols())?)?;
    }
    Ok(socle)
}

#[cfg(test)]
mod tests {
    use ff_core::strategies::{config, field};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(config(60))]

        #[test]
        fn heights_give_the_terms_that_nullspaces_do(
            field in field(&[2, 3, 4, 251]),
            sizes in prop::collection::vec(1..=7usize, 1..=3),
            short in 0..3usize,
            seed: u64,
        ) {
            let context = &mut Context::seeded(seed);
            let mut arrows = Vec::new();
            for _ in 0..context.random_index(5) {
                let [from, to, extra] = [sizes.len(), sizes.len(), 2].map(|bound| context.random_index(bound));
                // Each takes a basis vector to those with higher numbers, so they are nilpotent.
                let blocks = Vec::from_iter((0..=extra).map(|_| Matrix::random(&field, sizes[from], sizes[to], context).upper_triangle(1)));
                arrows.push(Arrows { from, to, count: blocks.len(), blocks: Matrix::augment(&field, sizes[from], &blocks)? });
            }
            let terms = |short| Chain::by_both_methods(&field, &sizes, &arrows, short, context)?.terms();
            prop_assert_eq!(terms(short)?, terms(usize::MAX)?);
        }
    }
}
