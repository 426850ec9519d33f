//! The group H, which is cyclic modulo scalars, in a basis of eigenvectors.
//!
//! An element is known by its *value*, the ratio of two fixed entries of its diagonal. All other ratios are powers of it.

use std::hash::{Hash, Hasher};

use ff_core::{BigUint, Context, Element, Field, Matrix};
use itertools::iproduct;
use meataxe::group::{Group, GroupElement, StabiliserChain, discrete_logarithms};
use rustc_hash::FxHasher;

use super::Word;
use crate::Error;
use crate::element::Member;

#[derive(Clone)]
pub(super) struct Torus {
    pub(super) generator: Word,
    pub(super) order: u64,
    /// The places of the numerator and the denominator of the value.
    places: [usize; 2],
    /// Each entry of the diagonal, over the denominator, is this power of the value.
    exponents: Vec<u64>,
    /// The values as matrices of size 1. A chain keeps its tables of logarithms.
    values: StabiliserChain<Word>,
}

impl Torus {
    /// The group of a diagonal matrix that has this order modulo scalars, if the ratio at two of the places has it too.
    pub(super) fn new(
        h: Word,
        order: u64,
        places: &[usize],
        memory: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let (field, d) = (h.image.field(), h.image.rows());
        let is_faithful = |&(&a, &b): &(&usize, &usize)| field.element_order(ratio(&h.image, a, b)) == Some(order);
        let Some((&a, &b)) = iproduct!(places, places).find(is_faithful) else { return Ok(None) };
        let value = h.with_image(Matrix::scalar(field, 1, ratio(&h.image, a, b)));
        let group = Group::new(vec![value])?.with_memory(memory).with_order_at_most(order.into());
        let values = group.stabiliser_chain(context)?;
        let ratios = Vec::from_iter((0..d).map(|j| ratio(&h.image, j, b)));
        let exponents = exponents(field, &ratios, a, order, context)?;
        Ok(Some(Self { generator: h, order, places: [a, b], exponents, values }))
    }

    /// The same in the basis that has these old vectors in turn.
    pub(super) fn reordered(&self, order: &[usize]) -> Self {
        let place = |old| order.iter().position(|&j| j == old).expect("every vector is kept");
        Self {
            generator: self.generator.with_image(self.generator.image.select_rows(order).select_cols(order)),
            order: self.order,
            places: self.places.map(place),
            exponents: order.iter().map(|&j| self.exponents[j]).collect(),
            values: self.values.clone(),
        }
    }

    pub(super) fn field(&self) -> &Field {
        self.generator.image.field()
    }

    /// The ratio of two coordinates of a vector, which an element multiplies by its value.
    fn ratio_in(&self, entry: impl Fn(usize) -> Element) -> Option<Element> {
        self.field().div(entry(self.places[0]), entry(self.places[1])).filter(|c| !c.is_zero())
    }

    /// Multiplies g by the element with this value, if there is one. No logarithm is taken unless g has a lift.
    fn multiply(&self, g: &Word, value: Element) -> Option<Word> {
        let (field, d) = (self.field(), self.exponents.len());
        if field.pow(value, self.order) != Element::ONE {
            return None;
        }
        let lift = match g.lift {
            Member::Unwanted => Member::Unwanted,
            _ => self.values.strip(g.with_image(Matrix::scalar(field, 1, field.inverse(value)?)))?.lift,
        };
        let entry = |i: usize, j| if i == j { field.pow(value, self.exponents[i]) } else { Element::ZERO };
        Some(Word { image: &g.image * &Matrix::from_fn(field, d, d, entry), lift })
    }

    /// The lift of g times a power of the generator, if that can make the image a scalar.
    pub(super) fn strip(&self, g: &Word) -> Option<Member> {
        let value = self.field().inverse(self.ratio_in(|j| g.image.get(j, j))?)?;
        self.multiply(g, value).filter(|g| g.image.as_scalar().is_some()).map(|g| g.lift)
    }

    /// A hash of the orbit of the line of a row, unless the row has a zero in one of the two places.
    pub(super) fn orbit_hash(&self, rows: &Matrix, i: usize) -> Option<u64> {
        let (field, [above, below]) = (self.field(), self.places.map(|j| rows.get(i, j)));
        let both = field.inverse(field.mul(above, below))?;
        let scale = field.mul(above, both);
        let inverse = field.mul(field.mul(below, below), both);
        let mut hasher = FxHasher::default();
        field.pow(inverse, self.order % (field.order() - 1)).hash(&mut hasher);
        for (entry, &exponent) in rows.row_entries(i).zip(&self.exponents).filter(|(entry, _)| !entry.is_zero()) {
            field.mul(field.mul(entry, scale), field.pow(inverse, exponent)).hash(&mut hasher);
        }
        Some(hasher.finish())
    }

    /// xhy⁻¹, where h takes the line of row i of x to that of y, provided that the two have one orbit.
    pub(super) fn bridge(&self, x: &Word, y: &Word, i: usize) -> Result<Option<Word>, Error> {
        let [from, to] = [x, y].map(|g| self.ratio_in(|j| g.image.get(i, j)));
        let value = from.zip(to).and_then(|(from, to)| self.field().div(to, from));
        let inverse = y.inverse()?;
        Ok(value.and_then(|value| self.multiply(x, value)).map(|g| g.product(&inverse)))
    }

    /// g times the element that multiplies coordinate j of the points by c, if the torus is faithful on that one.
    pub(super) fn scale(&self, g: &Word, j: usize, c: Element) -> Option<Word> {
        let exponent = BigUint::from(self.exponents[j]) + self.order - self.exponents[0];
        let root = u64::try_from(exponent.modinv(&self.order.into())?).ok()?;
        self.multiply(g, self.field().pow(c, root))
    }
}

/// The ratio of two entries of the diagonal of an invertible triangular matrix.
pub(super) fn ratio(h: &Matrix, i: usize, j: usize) -> Element {
    h.field().div(h.get(i, i), h.get(j, j)).expect("an eigenvalue is not zero")
}

/// The logarithms of some elements to the base of one of them, which has this order and generates the others.
fn exponents(
    field: &Field,
    elements: &[Element],
    base: usize,
    order: u64,
    context: &mut Context,
) -> Result<Vec<u64>, Error> {
    // The least modules need no table.
    let small = |&c: &Element| [0, 1, 2, order - 1].into_iter().find(|&n| field.pow(elements[base], n) == c);
    if let Some(exponents) = elements.iter().map(small).collect() {
        return Ok(exponents);
    }
    let index = (field.order() - 1) / order;
    let logarithms = discrete_logarithms(field, elements, context)?;
    let inverse = BigUint::from(logarithms[base] / index).modinv(&order.into()).expect("the base is a generator");
    let exponent = |logarithm| u64::try_from(&inverse * (logarithm / index) % order).expect("it is below the order");
    Ok(logarithms.into_iter().map(exponent).collect())
}
