//! Systems of bilinear forms with no common radical, to which every system is reduced.

use ff_core::{Field, Matrix, Subspace};

use crate::Error;
use crate::threads::try_map_sharing;

/// Bilinear forms with no common radical, and in characteristic 2 some quadratic forms whose polar forms are
/// combinations of them.
#[derive(Clone, Debug)]
pub(super) struct Pairings {
    pub(super) field: Field,
    pub(super) dimension: usize,
    pub(super) bilinear: Vec<Matrix>,
    pub(super) quadratic: Vec<Matrix>,
}

/// The matrices, flattened, as the rows of one.
pub(super) fn flatten_all<'a>(
    field: &Field,
    size: usize,
    matrices: impl IntoIterator<Item = &'a Matrix>,
) -> Result<Matrix, Error> {
    Ok(Matrix::stack(field, size, &Vec::from_iter(matrices.into_iter().map(Matrix::flatten)))?)
}

impl Pairings {
    /// The forms on the combinations of some rows.
    pub(super) fn restrict(&self, rows: &Matrix) -> Self {
        let columns = rows.transpose();
        let restrict = |forms: &[Matrix]| forms.iter().map(|m| &(rows * m) * &columns).collect();
        Self {
            field: self.field.clone(),
            dimension: rows.rows(),
            bilinear: restrict(&self.bilinear),
            quadratic: restrict(&self.quadratic),
        }
    }

    /// The orthogonal sum with the negative of `other`. The graph of an isometry is totally singular in it.
    pub(super) fn minus(&self, other: &Self) -> Result<Self, Error> {
        let sums = |left: &[Matrix], right: &[Matrix]| {
            left.iter().zip(right).map(|(m, n)| Matrix::direct_sum(&self.field, [m, &-n])).collect::<Result<_, _>>()
        };
        Ok(Self {
            field: self.field.clone(),
            dimension: self.dimension + other.dimension,
            bilinear: sums(&self.bilinear, &other.bilinear)?,
            quadratic: sums(&self.quadratic, &other.quadratic)?,
        })
    }

    /// Each bilinear form, and then each transpose.
    pub(super) fn both_sides(&self) -> Vec<Matrix> {
        self.bilinear.iter().cloned().chain(self.bilinear.iter().map(Matrix::transpose)).collect()
    }

    /// The places of a basis among the matrices of [`both_sides`](Self::both_sides).
    pub(super) fn independent_sides(&self) -> Result<Vec<usize>, Error> {
        let size = self.dimension * self.dimension;
        Ok(Subspace::zero(&self.field, size).extend(&flatten_all(&self.field, size, &self.both_sides())?)?)
    }

    /// The vectors that pair to zero with the rows, on both sides.
    pub(super) fn perpendicular(&self, rows: &Matrix) -> Result<Subspace, Error> {
        let columns = rows.transpose();
        Ok(Matrix::augment(
            &self.field,
            self.dimension,
            &Vec::from_iter(self.both_sides().iter().map(|m| m * &columns)),
        )?
        .nullspace())
    }

    /// The values of all the forms on some rows, as one row: the *norm* N(v) of the map v with those rows.
    pub(super) fn norm(&self, rows: &Matrix) -> Result<Matrix, Error> {
        let Self { bilinear, quadratic, .. } = self.restrict(rows);
        self.values(bilinear, quadratic)
    }

    /// The *trace* T(c), in the same layout, for each c that takes `rows` to one of the `images`. It is the cross term of
    /// the norm: N(u + v) = N(u) + N(v) + T(uv*).
    pub(super) fn traces(&self, rows: &Matrix, images: &[Matrix]) -> Result<Vec<Matrix>, Error> {
        let columns = rows.transpose();
        let halves = |forms: &[Matrix]| Vec::from_iter(forms.iter().map(|m| (m * &columns, rows * m)));
        let (bilinear, quadratic) = (halves(&self.bilinear), halves(&self.quadratic));
        try_map_sharing(images, self.dimension, |images| {
            let image_columns = images.transpose();
            let cross = |(right, left): &(Matrix, Matrix)| &(images * right) + &(left * &image_columns);
            self.values(bilinear.iter().map(cross).collect(), quadratic.iter().map(cross).collect())
        })
    }

    fn values(&self, bilinear: Vec<Matrix>, quadratic: Vec<Matrix>) -> Result<Matrix, Error> {
        let folded = quadratic.iter().map(Matrix::fold_upwards).collect::<Result<Vec<_>, _>>()?;
        Ok(Matrix::augment(&self.field, 1, &Vec::from_iter(bilinear.iter().chain(&folded).map(Matrix::flatten)))?)
    }
}
