//! Flags of subspaces, which stand for parabolic subgroups.
//!
//! Let R be the unipotent radical of a parabolic subgroup P, and take the flag V > [V, R] > [V, R, R] > … of a faithful
//! module. Its stabiliser is a parabolic subgroup above P, whose radical contains R. So it is P itself.

use ff_core::support::for_each_pivot;
use ff_core::{Matrix, Subspace};
use itertools::Itertools;

use super::{Attempt, Stop, Word};

#[derive(Clone)]
pub(super) struct Flag {
    /// Each term is spanned by some last rows.
    pub(super) basis: Matrix,
    /// For each row, the number of the last term that holds it.
    pub(super) layers: Vec<usize>,
}

/// How a flag lies to a basis: for each column, the number of the last term that has a vector which leads there.
/// Unitriangular matrices keep it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Position(pub(super) Vec<usize>);

impl Position {
    /// The dimension of its Schubert cell.
    pub(super) fn length(&self) -> usize {
        self.0.iter().tuple_combinations().filter(|(a, b)| a > b).count()
    }
}

impl Flag {
    /// The flag of the group that the conjugates of the seeds under the normalisers generate, if that is unipotent.
    pub(super) fn of(one: &Matrix, seeds: &[Word], normalisers: &[Word]) -> Attempt<Self> {
        let (field, d) = (one.field(), one.rows());
        let (mut blocks, mut layers) = (Vec::new(), Vec::new());
        let mut term = one.clone();
        while term.rows() > 0 {
            let mut next = Subspace::zero(field, d);
            for g in seeds {
                next.extend(&(&term * &g.image - &term))?;
            }
            let mut new = next.basis();
            while new.rows() > 0 {
                let mut found = Vec::new();
                for g in normalisers {
                    let images = &new * &g.image;
                    found.push(images.select_rows(&next.extend(&images)?));
                }
                new = Matrix::stack(field, d, &found)?;
            }
            let below = next.basis();
            let block = term.select_rows(&next.extend(&term)?);
            if block.rows() == 0 {
                return Err(Stop::Unfit);
            }
            layers.resize(layers.len() + block.rows(), blocks.len());
            blocks.push(block);
            term = below;
        }
        Ok(Self { basis: Matrix::stack(field, d, &blocks)?, layers })
    }

    /// Its image under g.
    pub(super) fn moved(&self, g: &Matrix) -> Self {
        Self { basis: &self.basis * g, layers: self.layers.clone() }
    }

    /// Whether the elements keep it, and are trivial on its sections.
    pub(super) fn is_centralised_by(&self, elements: &[Word]) -> Attempt<bool> {
        let inverse = self.basis.inverse()?;
        Ok(elements.iter().all(|g| {
            let n = (&self.basis * &g.image - &self.basis) * &inverse;
            (0..n.rows()).all(|i| n.leading_column(i).is_none_or(|j| self.layers[j] > self.layers[i]))
        }))
    }

    /// The position of its image under g to the standard basis.
    pub(super) fn position(&self, g: &Matrix) -> Position {
        let d = g.rows();
        let mut position = vec![0; d];
        for_each_pivot(&(&self.basis * g).reverse_rows(), |row, column| position[column] = self.layers[d - 1 - row]);
        Position(position)
    }

    /// The same, with a unitriangular matrix whose rows span the terms of that image. Row i lies in the term that the
    /// position has in column i.
    pub(super) fn echelon_form(&self, g: &Matrix) -> Attempt<(Position, Matrix)> {
        let (rows, d) = (&self.basis * g, g.rows());
        let mut position = vec![None; d];
        let mut form = Matrix::zero(g.field(), d, d);
        let mut term = Subspace::zero(g.field(), d);
        let mut end = d;
        for block in self.layers.chunk_by(usize::eq).rev() {
            term.extend(&rows.submatrix(end - block.len()..end, 0..d))?;
            end -= block.len();
            let basis = term.basis();
            for (row, &column) in term.pivots().iter().enumerate() {
                if position[column].is_none() {
                    position[column] = Some(block[0]);
                    form.set_submatrix(column, 0, &basis.row(row));
                }
            }
        }
        Ok((Position(position.into_iter().flatten().collect()), form))
    }
}
