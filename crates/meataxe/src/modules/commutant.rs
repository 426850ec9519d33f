//! The degree of the endomorphism field of a simple module, where an element a of the algebra has a cyclic vector v.
//!
//! What commutes with a is a polynomial h(a), and is known by its coefficients. If it commutes with g too, then
//! u·h(a)·g = u·g·h(a) for each vector u. These equations are linear in h, and take two Krylov sequences, so a few of
//! them give an upper bound in O(n³). A solution that is checked to commute generates a field, whose degree is a
//! lower bound.

use ff_core::{Context, Krylov, Matrix, Subspace};

use crate::{Error, Module};

/// The rows u, ua, ua², …, as many as the dimension.
fn iterates(u: &Matrix, a: &Matrix, context: &Context) -> Result<Matrix, Error> {
    let mut rows = Matrix::zero(a.field(), a.rows(), a.rows());
    let mut last = u.clone();
    for i in 0..a.rows() {
        context.check()?;
        rows.set_submatrix(i, 0, &last);
        last = &last * a;
    }
    Ok(rows)
}

impl Module {
    /// That degree for this simple module, given a sequence under `a` that is a basis.
    pub(super) fn commutant_degree(&self, a: &Matrix, cyclic: &Krylov, context: &mut Context) -> Result<usize, Error> {
        let (field, n, basis) = (self.field(), self.dimension(), cyclic.basis());
        let (v, inverse) = (basis.row(0), basis.inverse()?);
        let mut solutions = Subspace::full(field, n);
        loop {
            let h = solutions.embed(&Matrix::random(field, 1, solutions.dimension(), context))?;
            let x = &inverse * &iterates(&(&h * basis), a, context)?;
            if let Some(g) = self.generators().iter().find(|&g| g * &x != &x * g) {
                let u = Matrix::random(field, 1, n, context);
                let defects = &(&iterates(&u, a, context)? * g) - &iterates(&(&u * g), a, context)?;
                solutions = solutions.kernel(&defects)?;
            } else if x.krylov_within(&v, context)?.basis().rows() == solutions.dimension() {
                return Ok(solutions.dimension());
            }
        }
    }
}
