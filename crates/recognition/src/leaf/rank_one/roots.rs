//! The group U, in a basis in which it is upper unitriangular and H is diagonal.
//!
//! U is regular on the orbit of the first basis vector, so an element is known by its first row. If those rows are zero
//! from the second column up to some column, then the entry in that column is additive. A *layer* is such a column, with
//! *terms* t, tʰ, … whose entries there are a basis over GF(p).

use ff_core::{Element, Matrix};
use meataxe::group::GroupElement;
use meataxe::support::{Span, digits, multiply_by_power};

use super::{Word, like};
use crate::Error;

#[derive(Clone)]
pub(super) struct Layer {
    pub(super) column: usize,
    pub(super) terms: Vec<Word>,
    span: Span,
}

/// The first column after the first in which a row is not zero.
fn leading_column(g: &Matrix, row: usize) -> Option<usize> {
    (1..g.cols()).find(|&j| !g.get(row, j).is_zero())
}

impl Layer {
    /// The layer of so many conjugates of t, if they are independent.
    pub(super) fn new(t: Word, h: &Word, size: usize) -> Result<Option<Self>, Error> {
        let Some(column) = leading_column(&t.image, 0) else { return Ok(None) };
        let (inverse, mut terms, mut span) = (h.inverse()?, vec![t], Span::default());
        for i in 1..size {
            terms.push(inverse.product(&terms[i - 1]).product(h));
        }
        let is_basis = terms.iter().all(|t| span.insert(&digits(h.image.field(), &[t.image.get(0, column)])));
        Ok(is_basis.then_some(Self { column, terms, span }))
    }

    /// The coordinate in this column of the point that a row gives, when its first coordinate is 1.
    pub(super) fn coordinate(&self, g: &Matrix, row: usize) -> Option<Element> {
        g.field().div(g.get(row, self.column), g.get(row, 0))
    }

    /// g times the product of terms that adds c to that coordinate.
    pub(super) fn add(&self, mut g: Word, c: Element) -> Option<Word> {
        let field = g.image.field();
        let exponents = self.span.cancel(&digits(field, &[field.neg(c)]))?;
        for (t, exponent) in self.terms.iter().zip(exponents).filter(|&(_, exponent)| exponent > 0) {
            let t = like(t, &g);
            multiply_by_power(&mut g, &t, exponent);
        }
        Some(g)
    }

    /// g times the product of terms that makes that coordinate zero.
    pub(super) fn clear(&self, g: Word, row: usize) -> Option<Word> {
        let c = g.image.field().neg(self.coordinate(&g.image, row)?);
        self.add(g, c)
    }
}

/// Layers of these sizes, from an element of the first. Each later one starts with a commutator.
pub(super) fn layers(u: Word, h: &Word, sizes: &[usize]) -> Result<Option<Vec<Layer>>, Error> {
    let Some(first) = Layer::new(u.clone(), h, sizes[0])? else { return Ok(None) };
    let mut layers = vec![first];
    for &size in &sizes[1..] {
        let above = &layers[layers.len() - 1];
        let commute = |t: &&Word| &t.image * &u.image == &u.image * &t.image;
        let Some(t) = above.terms.iter().find(|t| !commute(t)) else { return Ok(None) };
        match Layer::new(t.commutator(&u)?, h, size)? {
            Some(layer) if layer.column > above.column => layers.push(layer),
            _ => return Ok(None),
        }
    }
    Ok(Some(layers))
}

/// g times the product of terms that takes the point in a row to the point 0, if it is in that orbit.
pub(super) fn straighten(layers: &[Layer], mut g: Word, row: usize) -> Option<Word> {
    for layer in layers {
        g = layer.clear(g, row)?;
    }
    leading_column(&g.image, row).is_none().then_some(g)
}

/// An order of the basis in which u is upper unitriangular, if there is one.
pub(super) fn triangular_order(u: &Matrix) -> Option<Vec<usize>> {
    let d = u.rows();
    if (0..d).any(|i| u.get(i, i) != Element::ONE) {
        return None;
    }
    // For each column, the rows that are still to be placed and have an entry there.
    let mut entries = Vec::from_iter((0..d).map(|j| (0..d).filter(|&i| !u.get(i, j).is_zero()).count()));
    let mut order = Vec::new();
    while order.len() < d {
        let i = entries.iter().position(|&count| count == 1)?;
        (0..d).filter(|&j| !u.get(i, j).is_zero()).for_each(|j| entries[j] -= 1);
        order.push(i);
    }
    Some(order)
}
