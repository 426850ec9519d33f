//! Matrices and subspaces.

use ff_core::{BigUint, Effort, ElementOrder, Embedding, Field, Matrix, Permutation, Subspace};
use porc::BigInt;

use super::fields::{check_same, entry, operand, scalar};
use crate::call::{Call, operations};
use crate::failure::{Failure, Outcome};
use crate::object::{natives, words};
use crate::stream::stream;
use crate::value::{Argument, IntoValue, Value, record};

natives! {
    Matrix as Matrix |a| { field: a.field(), words: words(a.field(), a.rows(), a.cols()), value: a, }
    Subspace as Subspace |u| { field: u.field(), words: words(u.field(), u.dimension(), u.ambient_dimension()), value: u, }
}

/// A power is short work up to this product of the words of the matrix and the bits of the exponent.
const POWER_WORK: usize = 1 << 15;

/// The most entries that are drawn at random on the caller's thread.
const RANDOM_ENTRIES: usize = 1 << 14;

/// A place among so many. A negative one counts from the end.
fn place(index: i64, length: usize) -> Outcome<usize> {
    let place = if index < 0 { length.checked_sub(index.unsigned_abs() as usize) } else { Some(index as usize) };
    place.filter(|&i| i < length).ok_or_else(|| Failure::Index(format!("there is no index {index} among {length}")))
}

fn check_alike(a: &Matrix, b: &Matrix) -> Outcome<()> {
    check_same(a.field(), b.field())?;
    if a.shape() == b.shape() { Ok(()) } else { Err(ff_core::Error::ShapeMismatch(a.shape(), b.shape()).into()) }
}

fn power(a: &Matrix, n: &Value, call: &Call) -> Outcome<Matrix> {
    let words = words(a.field(), a.rows(), a.cols());
    if let Ok(n) = i64::read(n) {
        call.defer_if(words * (n.unsigned_abs() | 1).ilog2() as usize > POWER_WORK)?;
        return Ok(a.pow(n)?);
    }
    let n = BigInt::read(n)?;
    call.defer_if(words.saturating_mul(n.bits() as usize) > POWER_WORK)?;
    Ok(if n < BigInt::ZERO { a.inverse()?.pow_big(n.magnitude())? } else { a.pow_big(n.magnitude())? })
}

/// A multiple is found before any long search, which the timeout may cut short.
fn order(a: &Matrix, is_projective: bool, call: &mut Call) -> Outcome<BigUint> {
    let mut find = |effort| {
        let (linear, projective) = a.order_and_projective_order_with(effort, call)?;
        Outcome::Ok(if is_projective { projective } else { linear })
    };
    let multiple = match find(Effort::Quick)? {
        ElementOrder::Exact(order) => return Ok(order.value()),
        ElementOrder::Divides(multiple) => multiple.value(),
    };
    match find(Effort::Thorough).map_err(|failure| failure.knowing("multiple", multiple))? {
        ElementOrder::Exact(order) => Ok(order.value()),
        ElementOrder::Divides(multiple) => {
            let reason = "a number resisted factorisation, so only a multiple of the order is known";
            Err(Failure::undecided(reason).knowing("multiple", multiple.value()))
        }
    }
}

/// A matrix over a field that holds its own, or lies in it.
fn over(a: &Matrix, target: &Field, call: &Call) -> Outcome<Matrix> {
    if target.order() >= a.field().order() {
        call.expect(target, a.rows(), a.cols())?;
        return Ok(Embedding::new(a.field(), target)?.matrix_image(a)?);
    }
    let preimage = Embedding::new(target, a.field())?.matrix_preimage(a)?;
    preimage.ok_or_else(|| Failure::BadInput(format!("an entry does not lie in {target}")))
}

fn join(how: &str, parts: &[&Matrix], call: &Call) -> Outcome<Matrix> {
    let first = parts.first().ok_or_else(|| Failure::bad_input("the list of matrices is empty"))?;
    let (field, rows, cols) =
        (first.field(), parts.iter().map(|a| a.rows()).sum(), parts.iter().map(|a| a.cols()).sum());
    let parts = parts.iter().copied();
    Ok(match how {
        "stack" => call.expect(field, rows, first.cols()).map(|()| Matrix::stack(field, first.cols(), parts))??,
        "augment" => call.expect(field, first.rows(), cols).map(|()| Matrix::augment(field, first.rows(), parts))??,
        _ => call.expect(field, rows, cols).map(|()| Matrix::direct_sum(field, parts))??,
    })
}

/// Prepares for a square of a matrix, of either kind.
fn expect_square(a: &Matrix, call: &Call) -> Outcome<()> {
    call.expect(a.field(), a.rows() * a.rows().saturating_sub(1) / 2, a.cols() * a.cols().saturating_sub(1) / 2)
}

operations! { call;
    Instant matrix_zero(field: &Field, rows: usize, cols: usize) => {
        call.expect(field, rows, cols)?;
        Matrix::zero(field, rows, cols)
    };
    Instant matrix_scalar(field: &Field, n: usize, c: &Value) => {
        call.expect(field, n, n)?;
        Matrix::scalar(field, n, entry(field, c, call)?)
    };
    Linear matrix_random(field: &Field, rows: usize, cols: usize) => {
        call.expect(field, rows, cols)?;
        call.defer_if(rows * cols > RANDOM_ENTRIES)?;
        Matrix::random(field, rows, cols, call)
    };
    Linear matrix_random_invertible(field: &Field, n: usize) => {
        call.expect(field, n, n)?;
        call.defer_if(n * n > RANDOM_ENTRIES)?;
        Matrix::random_invertible(field, n, call)
    };
    Linear matrix_from_permutation(field: &Field, g: &Permutation) => {
        call.expect(field, g.degree(), g.degree())?;
        Matrix::from_permutation(field, g)?
    };
    Linear matrix_join(how: &str, parts: Vec<&Matrix>) => join(how, &parts, call)?;
    Instant matrix_shape(a: &Matrix) => a.shape();
    Instant matrix_entry(a: &Matrix, i: i64, j: i64) => scalar(a.field(), a.get(place(i, a.rows())?, place(j, a.cols())?));
    Instant matrix_row(a: &Matrix, i: i64) => a.row(place(i, a.rows())?);
    Instant matrix_row_entries(a: &Matrix, i: i64) => {
        Value::Tuple(a.row_entries(place(i, a.rows())?).map(|x| scalar(a.field(), x).into_value()).collect())
    };
    Linear matrix_block(a: &Matrix, top: usize, bottom: usize, left: usize, right: usize) => {
        a.submatrix(top..bottom, left..right)
    };
    Linear matrix_select(a: &Matrix, rows: Vec<usize>, cols: Vec<usize>) => {
        call.expect(a.field(), rows.len(), cols.len().max(a.cols()))?;
        a.select_rows(&rows).select_cols(&cols)
    };
    Linear matrix_reshape(a: &Matrix, rows: usize, cols: usize) => {
        call.expect(a.field(), rows, cols)?;
        a.reshape(rows, cols)?
    };
    Linear matrix_transpose(a: &Matrix) => {
        call.expect(a.field(), a.cols(), a.rows())?;
        a.transpose()
    };
    Linear matrix_add(a: &Matrix, b: &Matrix) => check_alike(a, b).map(|()| a + b)?;
    Linear matrix_sub(a: &Matrix, b: &Matrix) => check_alike(a, b).map(|()| a - b)?;
    Linear matrix_neg(a: &Matrix) => -a;
    Linear matrix_scaled(a: &Matrix, c: &Value) => a.scaled(operand(a.field(), c, call)?);
    Linear matrix_is_zero(a: &Matrix) => a.is_zero();
    Linear matrix_is_identity(a: &Matrix) => a.is_identity();
    Linear matrix_as_scalar(a: &Matrix) => a.as_scalar().map(|c| scalar(a.field(), c));
    Linear matrix_trace(a: &Matrix) => scalar(a.field(), a.trace()?);
    Cubic matrix_mul(a: &Matrix, b: &Matrix) => {
        // Only then is the product larger than its factors.
        if a.cols() == b.rows() && a.cols() < a.rows().min(b.cols()) {
            call.expect(a.field(), a.rows(), b.cols())?;
        }
        a.checked_mul(b)?
    };
    Cubic matrix_pow(a: &Matrix, n: &Value) => power(a, n, call)?;
    Cubic matrix_inverse(a: &Matrix) => a.inverse()?;
    Cubic matrix_conjugate_by(a: &Matrix, g: &Matrix) => a.conjugate_by(g)?;
    Cubic matrix_frobenius(a: &Matrix, k: usize) => a.frobenius(k);
    Cubic matrix_rank(a: &Matrix) => a.rank();
    Cubic matrix_determinant(a: &Matrix) => scalar(a.field(), a.determinant()?);
    Cubic matrix_echelon_form(a: &Matrix) => a.echelon_form();
    Cubic matrix_row_space(a: &Matrix) => a.row_space();
    Cubic matrix_nullspace(a: &Matrix) => {
        let least_nullity = a.rows().saturating_sub(a.cols());
        call.expect(a.field(), least_nullity, a.rows())?;
        a.nullspace()
    };
    Cubic matrix_solve(a: &Matrix, b: &Matrix) => {
        call.expect(a.field(), b.rows(), a.rows())?;
        a.solve(b)?
    };
    Cubic matrix_kronecker(a: &Matrix, b: &Matrix) => {
        call.expect(a.field(), a.rows() * b.rows(), a.cols().saturating_mul(b.cols()))?;
        a.kronecker(b)?
    };
    Cubic matrix_exterior_square(a: &Matrix) => expect_square(a, call).map(|()| a.exterior_square())??;
    Cubic matrix_symmetric_square(a: &Matrix) => expect_square(a, call).map(|()| a.symmetric_square())??;
    Cubic matrix_over(a: &Matrix, q: u64) => over(a, &Field::new(q)?, call)?;
    Cubic matrix_blow_up(a: &Matrix, subfield: &Field) => {
        let embedding = Embedding::new(subfield, a.field())?;
        call.expect(subfield, a.rows() * embedding.degree(), a.cols() * embedding.degree())?;
        embedding.blow_up(a)?
    };
    Cubic matrix_characteristic_polynomial(a: &Matrix) => a.characteristic_polynomial_within(call)?;
    Cubic matrix_minimal_polynomial(a: &Matrix) => a.minimal_polynomial_within(call)?;
    Cubic matrix_order(a: &Matrix, is_projective: bool) => order(a, is_projective, call)?;
    Cubic matrix_rational_form(a: &Matrix) => {
        let form = a.rational_form(call)?;
        record!(RationalForm(form.matrix(), form.basis().clone(), form.invariant_factors().to_vec()))
    };
    Cubic matrix_similarity_to(a: &Matrix, b: &Matrix) => a.similarity_to(b, call)?;
    Cubic matrix_primary_decomposition(a: &Matrix) => a.primary_decomposition(call)?;

    Instant subspace_dimensions(u: &Subspace) => (u.dimension(), u.ambient_dimension());
    Linear subspace_pivots(u: &Subspace) => u.pivots().to_vec();
    Linear subspace_basis(u: &Subspace) => {
        call.expect(u.field(), u.dimension(), u.ambient_dimension())?;
        u.basis()
    };
    Linear subspace_complement_basis(u: &Subspace) => {
        call.expect(u.field(), u.codimension(), u.ambient_dimension())?;
        u.complement_basis()
    };
    Search subspace_vectors(u: &Subspace) => stream!(call, u.field(), [u], |_| for v in u.vectors() => v);
    Cubic subspace_contains(u: &Subspace, vectors: &Matrix) => u.contains(vectors)?;
    Cubic subspace_lies_in(u: &Subspace, w: &Subspace) => u.is_subspace_of(w)?;
    Cubic subspace_coordinates(u: &Subspace, vectors: &Matrix) => u.coordinates(vectors)?;
    Cubic subspace_project(u: &Subspace, vectors: &Matrix) => u.project(vectors)?;
    Cubic subspace_sum(u: &Subspace, w: &Subspace) => u.sum(w)?;
    Cubic subspace_intersection(u: &Subspace, w: &Subspace) => u.intersection(w)?;
    Cubic subspace_annihilator(u: &Subspace) => {
        call.expect(u.field(), u.codimension(), u.ambient_dimension())?;
        u.annihilator()
    };
    Cubic subspace_image(u: &Subspace, map: &Matrix) => u.image(map)?;
    Cubic subspace_is_invariant_under(u: &Subspace, g: &Matrix) => u.is_invariant_under(g)?;
}
