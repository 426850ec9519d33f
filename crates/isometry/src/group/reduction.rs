//! From any system of forms to [`Pairings`], and back.
//!
//! The radical R₀ is split off. In characteristic 2 the polar radical R may be larger. The square roots of the
//! quadratic forms are then coordinates on R/R₀, so an isometry fixes it pointwise, and its component there is
//! forced: it makes up for whatever the map on V/R does to those forms. Only the combinations of the quadratic
//! forms that vanish on R remain as conditions.
//!
//! If a form is sesquilinear, V/R is taken over the field that the bar fixes, where each form gives two bilinear
//! ones. As there is no radical, whatever preserves them all is linear over the large field again.

use ff_core::{Element, Embedding, Field, Matrix, Subspace};
use meataxe::FormKind;

use super::pairings::Pairings;
use crate::{Error, Form, FormSystem};

pub(super) struct Reduction<'a> {
    system: &'a FormSystem,
    /// The rows of a complement of R, then of R₀ in R, then of R₀.
    basis: Matrix,
    inverse: Matrix,
    /// The dimension of V/R.
    pub(super) rank: usize,
    /// The image of R under the square roots of the quadratic forms. Its echelon basis is that of the middle rows.
    pub(super) defect: Subspace,
    pub(super) subfield: Embedding,
    pub(super) pairings: Pairings,
}

impl<'a> Reduction<'a> {
    pub(super) fn new(system: &'a FormSystem) -> Result<Self, Error> {
        let (field, d, radical) = (system.field(), system.dimension(), system.polar_radical());
        let (complement, roots) = (radical.complement_basis(), system.square_roots(&radical.basis()));
        let defect = roots.row_space();
        let middle = roots.solve(&defect.basis())?.expect("a basis of the row space lies in it");
        let basis = Matrix::stack(
            field,
            d,
            [&complement, &radical.embed(&middle)?, &radical.embed(&roots.nullspace().basis())?],
        )?;

        let reduced = system.restrict(&complement)?;
        let quadratic =
            Vec::from_iter(reduced.forms().iter().filter(|form| form.kind() == FormKind::Quadratic).map(Form::matrix));
        // In odd characteristic there are no square roots, and so no combinations: the polar forms say it all.
        let combinations = defect.annihilator().basis().frobenius(1);
        let vanishing = (0..combinations.rows()).map(|i| {
            let mut sum = Matrix::zero(field, complement.rows(), complement.rows());
            quadratic.iter().enumerate().for_each(|(j, q)| sum.add_scaled(combinations.get(i, j), q));
            sum
        });

        let twist = system.forms().iter().map(Form::twist).max().filter(|&twist| twist > 0);
        let fixed_field =
            twist.map_or(Ok(field.clone()), |twist| Field::new(field.characteristic().pow(twist as u32)))?;
        let subfield = Embedding::new(&fixed_field, field)?;
        let mut pairings = Pairings {
            field: fixed_field,
            dimension: complement.rows() * subfield.degree(),
            bilinear: Vec::new(),
            quadratic: Vec::new(),
        };
        for form in reduced.forms() {
            pairings.bilinear.extend(components(&subfield, &form.gram(), form.twist())?);
        }
        for q in vanishing {
            pairings.quadratic.extend(components(&subfield, &q, 0)?);
        }
        Ok(Self { system, inverse: basis.inverse()?, basis, rank: complement.rows(), defect, subfield, pairings })
    }

    /// The dimension of R₀.
    pub(super) fn nullity(&self) -> usize {
        self.basis.rows() - self.rank - self.defect.dimension()
    }

    /// The isometry to `target` that induces the isometry g of their pairings, and matches the bases of R₀.
    pub(super) fn lift(&self, g: &Matrix, target: &Self) -> Result<Matrix, Error> {
        let field = self.system.field();
        let m = self.rank;
        let map = map_over_extension(&self.subfield, g)?;
        if m == self.basis.rows() && self.basis == target.basis && self.basis.is_identity() {
            return Ok(map);
        }
        let mut adapted = Matrix::identity(field, self.basis.rows());
        adapted.set_submatrix(0, 0, &map);
        if !self.defect.is_zero() {
            let complement = |side: &Self| side.basis.submatrix(0..m, 0..side.basis.cols());
            let lack = &self.system.square_roots(&complement(self))
                - &target.system.square_roots(&(&map * &complement(target)));
            adapted.set_submatrix(0, m, &lack.select_cols(self.defect.pivots()));
        }
        Ok(&(&self.inverse * &adapted) * &target.basis)
    }

    /// The matrix that is the identity in the basis, plus `block` with its corner at (row, col).
    pub(super) fn one_plus(&self, (row, col): (usize, usize), block: &Matrix) -> Matrix {
        let d = self.basis.rows();
        let mut sum = &self.inverse.submatrix(0..d, row..row + block.rows())
            * &(block * &self.basis.submatrix(col..col + block.cols(), 0..d));
        sum.add_scalar(Element::ONE);
        sum
    }

    /// The action of an isometry on V/R₀.
    pub(super) fn modulo_radical(&self, g: &Matrix) -> Matrix {
        let (d, kept) = (self.basis.rows(), self.basis.rows() - self.nullity());
        &(&self.basis.submatrix(0..kept, 0..d) * g) * &self.inverse.submatrix(0..d, 0..kept)
    }
}

/// The vectors over the large field that have these rows as coordinates over the subfield.
pub(super) fn rows_over_extension(subfield: &Embedding, rows: &Matrix) -> Result<Matrix, Error> {
    let field = subfield.extension();
    let k = subfield.degree();
    let mut vectors = Matrix::zero(field, rows.rows(), rows.cols() / k);
    for t in 0..k {
        let coefficients = rows.select_cols(&Vec::from_iter((t..rows.cols()).step_by(k)));
        vectors.add_scaled(field.pow(field.primitive_element(), t as u64), &subfield.matrix_image(&coefficients)?);
    }
    Ok(vectors)
}

/// The matrix over the large field that [blows up](Embedding::blow_up) to g.
pub(super) fn map_over_extension(subfield: &Embedding, g: &Matrix) -> Result<Matrix, Error> {
    rows_over_extension(subfield, &g.select_rows(&Vec::from_iter((0..g.rows()).step_by(subfield.degree()))))
}

/// The forms Tr(μ·uMv̄ᵀ) over the subfield, for μ in a basis of the field over it.
fn components(subfield: &Embedding, m: &Matrix, twist: usize) -> Result<Vec<Matrix>, Error> {
    let (small, field, k) = (subfield.subfield(), subfield.extension(), subfield.degree());
    if k == 1 {
        return Ok(vec![m.clone()]);
    }
    let (blown_up, power) = (subfield.blow_up(m)?, |s: usize| field.pow(field.primitive_element(), s as u64));
    let component = |mu| {
        let block = Matrix::from_fn(small, k, k, |s, t| {
            subfield.trace(field.mul(power(mu + s), field.frobenius(power(t), twist)))
        });
        Ok((&blown_up.reshape(blown_up.rows() * m.cols(), k)? * &block).reshape(blown_up.rows(), blown_up.cols())?)
    };
    (0..k).map(component).collect()
}
