//! The layers of the group of lower triangular matrices in some basis.
//!
//! First come the digits of the logarithms of the diagonal entries, prime by prime. Then Uₖ/Uₖ₊₁ is the k-th
//! subdiagonal, where Uₖ holds the unitriangular matrices that are zero on the earlier ones.
//!
//! Most large subgroups hold Uₖ for a small k, and that can be seen modulo U₂ₖ: if the subdiagonals k to 2k − 1 are
//! full then so are all later ones, as each matrix unit there is a commutator of two that lie k or more deep. So a
//! leaf that needs no words works on a narrow [band](super::band), which is widened until it shows such a k.

use std::sync::Arc;

use ff_core::{Context, Element, Factored, Field, Matrix};
use meataxe::support::PrimeLogarithms;

use super::band::{Band, Bands, Word};
use super::{Layers, Soluble, product_of_powers};
use crate::Error;
use crate::element::{Image, Kind, Samples};
use crate::leaf::Leaf;

#[derive(Clone)]
struct Triangular<W> {
    basis: Matrix,
    inverse: Matrix,
    bands: Bands<W>,
    digits: Vec<Digit>,
    /// The diagonals that are kept, with the main one.
    width: usize,
}

/// The j-th digit to a prime base ℓ of a logarithm whose earlier digits are zero.
#[derive(Clone)]
struct Digit {
    /// GF(ℓ).
    field: Field,
    /// (q − 1)/ℓʲ⁺¹, which takes such an element to one of order ℓ.
    exponent: u64,
    logarithms: Arc<PrimeLogarithms<Element>>,
}

/// The leaf for samples that are lower triangular in this basis.
pub(crate) fn triangular_leaf(
    samples: &Samples<Matrix>,
    basis: &Matrix,
    is_last: bool,
    memory: usize,
    context: &mut Context,
) -> Result<Arc<dyn Leaf>, Error> {
    let (field, d) = (samples.field(), samples.dimension());
    Ok(if let Some(bands) = Bands::<u16>::new(field, d) {
        Arc::new(Triangular::leaf(bands, samples, basis, is_last, memory, context)?)
    } else if let Some(bands) = Bands::<u32>::new(field, d) {
        Arc::new(Triangular::leaf(bands, samples, basis, is_last, memory, context)?)
    } else {
        let bands = Bands::<u64>::new(field, d).expect("every prime fits");
        Arc::new(Triangular::leaf(bands, samples, basis, is_last, memory, context)?)
    })
}

impl<W: Word> Triangular<W> {
    fn leaf(
        bands: Bands<W>,
        samples: &Samples<Matrix>,
        basis: &Matrix,
        is_last: bool,
        memory: usize,
        context: &mut Context,
    ) -> Result<Soluble<Self>, Error> {
        let (field, d) = (samples.field(), samples.dimension());
        let mut digits = Vec::new();
        for (prime, count) in Factored::from_u64(field.order() - 1)?.primes() {
            let prime = u64::try_from(prime).expect("it divides q − 1");
            let (digit_field, logarithms) = (Field::new(prime)?, Arc::new(PrimeLogarithms::in_field(field, prime)));
            for exponent in (1..=count as u32).map(|j| (field.order() - 1) / prime.pow(j)) {
                digits.push(Digit { field: digit_field.clone(), exponent, logarithms: logarithms.clone() });
            }
        }
        let width = if is_last { d.min(2) } else { d };
        let mut series = Self { basis: basis.clone(), inverse: basis.inverse()?, bands, digits, width };
        loop {
            let leaf = Soluble::new(series.clone(), samples, is_last, memory, context)?;
            let needed = d.min(2 * series.width_before(leaf.full_from));
            if needed <= series.width {
                return Ok(leaf);
            }
            series.width = needed;
        }
    }

    /// The number of diagonals that the layers before this one lie in.
    fn width_before(&self, end: usize) -> usize {
        1 + end.saturating_sub(self.digits.len())
    }
}

impl<W: Word> Layers for Triangular<W> {
    type Element = Band<W>;

    fn shapes(&self) -> Vec<(Field, usize)> {
        let Bands { field, dimension, .. } = &self.bands;
        let subdiagonals = (1..self.width).map(|k| (field.prime_field().clone(), field.degree() * (dimension - k)));
        self.digits.iter().map(|digit| (digit.field.clone(), *dimension)).chain(subdiagonals).collect()
    }

    fn element(&self, image: &Image) -> Option<Band<W>> {
        let g = &(&self.basis * Matrix::from_image(image)?) * &self.inverse;
        let is_triangular = g.upper_triangle(1).is_zero() && (0..g.rows()).all(|i| !g.get(i, i).is_zero());
        is_triangular.then(|| self.bands.band(&g, self.width))
    }

    fn vector(&self, g: &Band<W>, layer: usize, context: &Context) -> Result<Option<Matrix>, Error> {
        let Some(digit) = self.digits.get(layer) else {
            let entries = g.diagonal(self.width_before(layer));
            let field = self.bands.field.prime_field();
            let entry = |_, j: usize| field.element(entries[j].into()).expect("the coefficients are reduced");
            return Ok((!entries.is_empty()).then(|| Matrix::from_fn(field, 1, entries.len(), entry)));
        };
        if g.diagonal(0).is_empty() {
            return Ok(None);
        }
        let power = |j| self.bands.field.pow(self.bands.entry(g, 0, j), digit.exponent);
        let logarithms = (0..self.bands.dimension).map(|j| digit.logarithms.of(&power(j), context));
        let vector = Matrix::from_numbers(&digit.field, [logarithms.collect::<Result<Vec<_>, _>>()?])?;
        Ok((!vector.is_zero()).then_some(vector))
    }

    fn product(&self, g: &Band<W>, h: &Band<W>, end: usize) -> Band<W> {
        self.bands.product(g, h, self.width_before(end))
    }

    fn inverse(&self, g: &Band<W>) -> Band<W> {
        self.bands.band(&self.bands.matrix(g).inverse().expect("its diagonal has no zero"), self.width)
    }

    fn multiply(&self, g: &mut Band<W>, powers: &[(&Band<W>, u64)], end: usize) {
        if !self.bands.add_powers(g, powers, self.width_before(end)) {
            *g = product_of_powers(g, powers, &|a, b| self.product(a, b, end));
        }
    }

    fn abelian_before(&self) -> usize {
        self.digits.len()
    }

    fn below(&self, layer: usize) -> usize {
        layer + self.width_before(layer)
    }

    fn bytes(&self, g: &Band<W>) -> usize {
        g.bytes()
    }

    fn rest(&self) -> Result<Factored, Error> {
        let entries: usize = (1..=self.bands.dimension - self.width).sum();
        Ok(Factored::from_u64(self.bands.field.order())?.pow(entries as u64)?)
    }
}
