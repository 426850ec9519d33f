//! Modules for algebras: spinning and splitting, composition series, homomorphisms, summands, submodules and forms.

mod action;
pub(crate) mod brauer;
mod cohomology;
mod commutant;
pub(crate) mod condensation;
mod factors;
mod flag;
pub(crate) mod forms;
pub(crate) mod hom;
mod induction;
pub(crate) mod lattice;
pub(crate) mod module;
pub(crate) mod names;
mod powers;
pub(crate) mod series;
pub(crate) mod simple;
mod simples;
pub(crate) mod size;
pub(crate) mod spin;
pub(crate) mod split;
mod suborbits;
pub(crate) mod summands;
mod symmetry;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod words;

use ff_core::{Context, Element, Field, Matrix, Subspace};

/// From this dimension on, modules with many factors or many endomorphisms have routes of their own. Below it the
/// plain ones are quick.
const LARGE: usize = 128;

/// Whether those routes are open in this dimension. They never are for results that must not change.
fn is_large(dimension: usize, context: &Context) -> bool {
    dimension >= LARGE && !context.is_pinned()
}

/// The places among the pivots of a subspace of those that a smaller one lacks. Their rows extend its basis.
fn new_places(old: &[usize], new: &[usize]) -> Vec<usize> {
    (0..new.len()).filter(|&k| old.binary_search(&new[k]).is_err()).collect()
}

/// The columns that are coordinates modulo a subspace.
fn non_pivots(subspace: &Subspace) -> Vec<usize> {
    (0..subspace.ambient_dimension()).filter(|j| subspace.pivots().binary_search(j).is_err()).collect()
}

/// Some rows of the n × n identity matrix.
fn unit_rows(field: &Field, places: &[usize], n: usize) -> Matrix {
    let mut rows = Matrix::zero(field, places.len(), n);
    places.iter().enumerate().for_each(|(i, &j)| rows.set(i, j, Element::ONE));
    rows
}
