//! The adjoint algebra of forms of which every combination is singular, in O(d) unknowns where the corank is small.
//!
//! It is made of the x that have a y with xM = My for each form M. Take a combination N of the greatest rank ρ, and
//! bases in which it is the identity on the first ρ coordinates and zero elsewhere. Then xN = Ny says that x and y
//! share their upper left corner, that x is zero below it, and y beside it. Let the corner of a second combination M
//! be in rational form, so that it takes nearly every basis vector to the next. Then each row of xM = My gives the
//! next row of the shared corner. This follows the chains of Kronecker's blocks without having to find them.

use std::ops::Range;

use ff_core::{Context, Element, Matrix};
use meataxe::support::is_modest;

use super::pairings::flatten_all;
use crate::{Algebra, Error};

/// The random combinations from which N and M are chosen.
const COMBINATIONS: usize = 8;
/// The unknowns must be fewer than the d² entries of x by this factor, as each holds a whole matrix.
const SAVING: usize = 4;
/// The equations of a form are formed for at most this many rows at a time.
const ROWS_AT_ONCE: usize = 32;

/// Bases in which N and M have those shapes. A form F becomes `left`·F·`right`.
struct Pencil {
    left: Matrix,
    right: Matrix,
    rank: usize,
    /// M, in these bases.
    second: Matrix,
    /// The first rows of the companion matrices in its corner.
    starts: Vec<usize>,
}

impl Pencil {
    fn new(n: &Matrix, m: &Matrix, context: &mut Context) -> Result<Self, Error> {
        let (field, d, kernel) = (n.field(), n.rows(), n.nullspace());
        let (rank, outside) = (kernel.codimension(), n.row_space().complement_basis());
        let right_for = |top: &Matrix| Matrix::stack(field, d, [&(top * n), &outside])?.inverse();
        let top = kernel.complement_basis();
        let corner = (&(&top * m) * &right_for(&top)?).submatrix(0..rank, 0..rank).rational_form(context)?;
        let top = corner.basis() * &top;
        let (left, right) = (Matrix::stack(field, d, [&top, &kernel.basis()])?, right_for(&top)?);
        let degrees = corner.invariant_factors().iter().filter_map(|f| f.degree());
        let starts = degrees.scan(0, |end, degree| Some(std::mem::replace(end, *end + degree))).collect();
        Ok(Self { second: &(&left * m) * &right, left, right, rank, starts })
    }

    /// The number k of entries that are free: the rows of the corner that start a chain, the last columns of x, and
    /// the last rows of y.
    fn unknowns(&self) -> usize {
        self.starts.len() * self.rank + 2 * self.left.rows() * (self.left.rows() - self.rank)
    }

    /// The rows of xM = My that no row of the corner is made from: those that end a chain, and those below the corner.
    fn spare_rows(&self) -> Vec<usize> {
        (0..self.left.rows()).filter(|&i| i + 1 >= self.rank || self.starts.contains(&(i + 1))).collect()
    }

    /// x and y for each of the k rows of `values`, which give the free entries.
    fn follow(&self, values: &Matrix, context: &Context) -> Result<Solutions, Error> {
        let (field, d, rank, k) = (self.left.field(), self.left.rows(), self.rank, values.rows());
        Matrix::check_size(field, d * k, d)?;
        let mut used = 0;
        let mut fresh = |count: usize| {
            used += count;
            values.submatrix(0..k, used - count..used)
        };
        let (mut x, mut y) = (Matrix::zero(field, d * k, d), Matrix::zero(field, d, k * d));
        for i in 0..d {
            x.set_submatrix(i * k, rank, &fresh(d - rank));
            if i >= rank {
                y.set_submatrix(i, 0, &fresh(d).flatten());
            }
        }
        // In the corner, M is a shift but for the spare rows.
        let spare = self.spare_rows();
        let mut correction = self.second.select_rows(&spare).submatrix(0..spare.len(), 0..rank);
        for (place, &i) in spare.iter().enumerate().filter(|&(_, i)| i + 1 < rank) {
            correction.set(place, i + 1, field.sub(correction.get(place, i + 1), Element::ONE));
        }
        let (last_rows, last_columns) = (y.submatrix(rank..d, 0..k * d), self.second.submatrix(0..d, rank..d));
        let mut defects = Vec::new();
        let mut next = Matrix::zero(field, k, rank);
        for i in 0..rank {
            context.check()?;
            let mut row = Matrix::zero(field, k, d);
            row.set_submatrix(0, 0, &if self.starts.contains(&i) { fresh(rank) } else { next });
            y.set_submatrix(i, 0, &row.flatten());
            row.set_submatrix(0, rank, &x.submatrix(i * k..(i + 1) * k, rank..d));
            x.set_submatrix(i * k, 0, &row);

            // What the last rows of y leave of row i of xM is the next row of y, which is zero beside the corner.
            let beside = (&last_columns.row(i) * &last_rows).reshape(k, d)?;
            defects.push(&(&row * &last_columns) - &beside.submatrix(0..k, rank..d));
            next = Matrix::zero(field, k, rank);
            next.set_submatrix(0, 1, &row.submatrix(0..k, 0..rank - 1));
            next.add_product(&row.select_cols(&spare), &correction);
            next -= &beside.submatrix(0..k, 0..rank);
        }
        Ok(Solutions { x, y, beside: Matrix::augment(field, k, &defects)? })
    }

    /// A basis of the algebra, by the values of the free entries.
    fn solve(&self, forms: &[Matrix], context: &Context) -> Result<Matrix, Error> {
        let (field, d) = (self.left.field(), self.left.rows());
        let general = self.follow(&Matrix::identity(field, self.unknowns()), context)?;
        let mut solutions = general.beside.nullspace();
        for i in self.spare_rows() {
            context.check()?;
            solutions = solutions.kernel(&general.defects(&self.second, i..i + 1)?)?;
        }
        drop(general);
        let mut values = solutions.basis();
        let mut known = None;
        for form in forms {
            let form = &(&self.left * form) * &self.right;
            let mut done = 0;
            while done < d {
                context.check()?;
                // The first rows usually settle the matter, and the others confirm it.
                let rows = done..d.min(done + (done + 1).min(ROWS_AT_ONCE));
                done = rows.end;
                let current = known.take().map_or_else(|| self.follow(&values, context), Ok)?;
                let defects = current.defects(&form, rows)?;
                if defects.is_zero() {
                    known = Some(current);
                } else {
                    values = defects.nullspace().basis_images(&values)?;
                }
            }
        }
        Ok(values)
    }
}

/// k pairs x and y that solve xN = Ny, and those equations of xM = My that make the rows of the corner.
struct Solutions {
    /// Row ik + j is row i of x number j.
    x: Matrix,
    /// The matrices y, side by side.
    y: Matrix,
    /// For each pair, the entries of xM − My beside the corner.
    beside: Matrix,
}

impl Solutions {
    /// For each pair, some rows of xF − Fy, side by side.
    fn defects(&self, form: &Matrix, rows: Range<usize>) -> Result<Matrix, Error> {
        let (d, k) = (form.rows(), self.beside.rows());
        let on_left = &self.x.submatrix(rows.start * k..rows.end * k, 0..d) * form;
        let differences = &on_left - &(&form.submatrix(rows.clone(), 0..d) * &self.y).reshape(rows.len() * k, d)?;
        let by_row = Vec::from_iter((0..rows.len()).map(|i| differences.submatrix(i * k..(i + 1) * k, 0..d)));
        Ok(Matrix::augment(form.field(), k, &by_row)?)
    }
}

/// A random combination of some forms.
pub(super) fn combination(forms: &[Matrix], (field, d): (&ff_core::Field, usize), context: &mut Context) -> Matrix {
    let mut sum = Matrix::zero(field, d, d);
    forms.iter().for_each(|m| sum.add_scaled(field.random_element(context), m));
    sum
}

/// The adjoint algebra of forms without a common radical, unless the unknowns would be too many.
pub(super) fn along_chains(forms: &[Matrix], context: &mut Context) -> Result<Option<Algebra>, Error> {
    let (field, d) = (forms[0].field(), forms[0].rows());
    let members = Vec::from_iter((0..COMBINATIONS).map(|_| combination(forms, (field, d), context)));
    let n = members.iter().max_by_key(|member| member.rank()).expect("there are some");
    let pencils = members.iter().map(|m| Pencil::new(n, m, context)).collect::<Result<Vec<_>, _>>()?;
    let (pencil, m) =
        pencils.into_iter().zip(&members).min_by_key(|(pencil, _)| pencil.unknowns()).expect("there are some");
    // The general solution has two matrices for each unknown.
    if SAVING * pencil.unknowns() > d * d || !is_modest(field, (2 * pencil.unknowns() * d * d) as u128, context) {
        return Ok(None);
    }
    // The equations of N hold already, and those of M are taken first.
    let others = flatten_all(field, d * d, [n, m])?.row_space().extend(&flatten_all(field, d * d, forms)?)?;
    let others = Vec::from_iter(others.into_iter().map(|i| forms[i].clone()));
    let (basis, inverse) = (pencil.solve(&others, context)?, pencil.left.inverse()?);
    let sample = |count, context: &mut Context| {
        let x = pencil.follow(&(&Matrix::random(field, count, basis.rows(), context) * &basis), context)?.x;
        let number = |j| x.select_rows(&Vec::from_iter((0..d).map(|i| i * count + j)));
        Ok((0..count).map(|j| &(&inverse * &number(j)) * &pencil.left).collect())
    };
    Algebra::sampled((field, d), basis.rows(), sample, context).map(Some)
}
