//! How a generator acts on rows: by a product, or by moving entries where most of its rows are basis vectors.
//!
//! A permutation matrix has only such rows. On a quotient it keeps them, but for the points that it takes to a pivot
//! of the submodule.

use std::borrow::Cow;

use ff_core::{Matrix, Subspace};

use super::non_pivots;
use crate::Error;

/// A smaller permutation matrix is multiplied like any other.
const PERMUTED_DIMENSION: usize = 256;
/// With fewer entries than this, a product costs less than the two transpositions that permute columns.
const PERMUTED_ENTRIES: usize = 1 << 13;

/// A generator of a module, or of a quotient of it.
pub(super) enum Action<'a> {
    Dense(Cow<'a, Matrix>),
    /// With the whole matrix, if that is at hand.
    Sparse(Sparse, Option<&'a Matrix>),
}

/// A matrix of which many rows are distinct basis vectors.
pub(super) struct Sparse {
    /// For each column, the row that is that basis vector, if there is one.
    sources: Vec<Option<usize>>,
    /// The numbers of the other rows, and their entries.
    others: Vec<usize>,
    entries: Matrix,
}

impl<'a> Action<'a> {
    pub(super) fn of(matrix: &'a Matrix) -> Self {
        let Some(g) = (matrix.rows() >= PERMUTED_DIMENSION).then(|| matrix.as_permutation()).flatten() else {
            return Self::Dense(Cow::Borrowed(matrix));
        };
        let sources = g.inverse().images().map(Some).collect();
        let entries = Matrix::zero(matrix.field(), 0, matrix.cols());
        Self::Sparse(Sparse { sources, others: Vec::new(), entries }, Some(matrix))
    }

    /// The rows times the generator.
    pub(super) fn on_rows(&self, rows: &Matrix) -> Matrix {
        match self {
            Self::Dense(matrix) => rows * &**matrix,
            Self::Sparse(_, Some(matrix)) if rows.rows() * rows.cols() < PERMUTED_ENTRIES => rows * *matrix,
            Self::Sparse(sparse, _) => sparse.on_rows(rows),
        }
    }
}

impl Sparse {
    fn on_rows(&self, rows: &Matrix) -> Matrix {
        // A last column of zeros stands in for the sources that are missing.
        let mut padded = Matrix::zero(rows.field(), rows.rows(), rows.cols() + 1);
        padded.set_submatrix(0, 0, rows);
        let columns = padded.transpose();
        let sources = Vec::from_iter(self.sources.iter().map(|source| source.unwrap_or(rows.cols())));
        let mut images = columns.select_rows(&sources).transpose();
        if !self.others.is_empty() {
            images.add_product(&columns.select_rows(&self.others).transpose(), &self.entries);
        }
        images
    }

    fn select_cols(&self, columns: &[usize]) -> Self {
        let sources = columns.iter().map(|&j| self.sources[j]).collect();
        Self { sources, others: self.others.clone(), entries: self.entries.select_cols(columns) }
    }
}

/// A submodule W of V, ready to give the actions on W and on V/W. Its invariance is not checked.
pub(super) struct Cut<'a> {
    submodule: &'a Subspace,
    basis: Matrix,
    /// The columns that are coordinates on V/W.
    pub(super) free: Vec<usize>,
    /// The cosets of the basis vectors at the pivots.
    pivot_cosets: Matrix,
}

impl<'a> Cut<'a> {
    pub(super) fn new(submodule: &'a Subspace) -> Self {
        let (basis, free) = (submodule.basis(), non_pivots(submodule));
        Self { submodule, pivot_cosets: -basis.select_cols(&free), basis, free }
    }

    /// The matrix of a generator on W.
    pub(super) fn below(&self, action: &Action) -> Result<Matrix, Error> {
        let pivots = self.submodule.pivots();
        Ok(match action {
            Action::Dense(matrix) => self.submodule.basis_images(&matrix.select_cols(pivots))?,
            Action::Sparse(sparse, _) => sparse.select_cols(pivots).on_rows(&self.basis),
        })
    }

    /// Its action on V/W.
    pub(super) fn above(&self, action: &Action) -> Result<Action<'static>, Error> {
        let sparse = match action {
            Action::Dense(matrix) => {
                return Ok(Action::Dense(Cow::Owned(self.submodule.project(&matrix.select_rows(&self.free))?)));
            }
            Action::Sparse(sparse, _) => sparse,
        };
        let renumbered = |row: usize| self.free.binary_search(&row).ok();
        let source = |column: usize| renumbered(sparse.sources[column]?);
        // The rows that were dense stay so, and those that go to a pivot join them.
        let kept = sparse.others.iter().enumerate().filter_map(|(k, &row)| Some((k, renumbered(row)?)));
        let (kept, mut others): (Vec<_>, Vec<_>) = kept.unzip();
        let joining = self.submodule.pivots().iter().enumerate().filter_map(|(k, &pivot)| Some((k, source(pivot)?)));
        let (joining, rows): (Vec<_>, Vec<_>) = joining.unzip();
        others.extend(rows);
        let parts =
            [self.submodule.project(&sparse.entries.select_rows(&kept))?, self.pivot_cosets.select_rows(&joining)];
        let entries = Matrix::stack(self.basis.field(), self.free.len(), &parts)?;
        let sources = self.free.iter().map(|&column| source(column)).collect();
        Ok(Action::Sparse(Sparse { sources, others, entries }, None))
    }
}
