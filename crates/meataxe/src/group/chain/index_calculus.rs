//! Discrete logarithms in GF(p) modulo a large prime ℓ that divides p − 1 once, by index calculus.
//!
//! Let λ be the logarithm to the primitive element z, modulo ℓ. It is 0 on −1. Half of Euclid's algorithm writes any
//! element as ±a/b with a and b at most √p, and if both have only small primes then λ of the element is a known sum of
//! λ of those. Random powers of z give equations for the small primes, and then one such multiple of c gives λ(c).

use ff_core::support::is_prime;
use ff_core::{Context, Element, Field, Matrix, Subspace};

use crate::Error;

/// The bound on the small primes. For p near 2⁶⁴, one element in some hundreds has no others.
const SMALL: u32 = 1024;
/// The equations that are added at a time.
const BATCH: usize = 64;

pub(super) struct FactorBase {
    field: Field,
    /// GF(ℓ).
    exponents: Field,
    primes: Vec<u32>,
    /// λ of each of them.
    logarithms: Vec<Element>,
}

impl FactorBase {
    pub(super) fn new(field: &Field, prime: u64, context: &mut Context) -> Result<Self, Error> {
        let primes = Vec::from_iter((2..SMALL).filter(|&r| is_prime(r.into())));
        let (count, exponents) = (primes.len(), Field::new(prime)?);
        let mut base = Self { field: field.clone(), exponents: exponents.clone(), primes, logarithms: Vec::new() };
        let mut equations = Subspace::zero(&exponents, count + 1);
        while equations.dimension() < count {
            let rows = (0..BATCH).map(|_| base.equation(Element::ONE, context)).collect::<Result<Vec<_>, _>>()?;
            equations.extend(&Matrix::from_fn(&exponents, BATCH, count + 1, |i, j| rows[i][j]))?;
        }
        let solved = equations.basis().echelon_form();
        base.logarithms = Vec::from_iter((0..count).map(|i| solved.get(i, count)));
        Ok(base)
    }

    /// The logarithm of an element of order ℓ to the base z^((p − 1)/ℓ).
    pub(super) fn logarithm(&self, c: Element, context: &mut Context) -> Result<u64, Error> {
        let (field, row) = (&self.exponents, self.equation(c, context)?);
        let terms = row.iter().zip(&self.logarithms).map(|(&exponent, &logarithm)| field.mul(exponent, logarithm));
        let lambda = terms.fold(field.neg(row[self.primes.len()]), |sum, term| field.add(sum, term));
        let index = field.element((self.field.order() - 1) / field.order())?;
        Ok(field.div(lambda, index).expect("the index is less than ℓ").number())
    }

    /// The exponents of the small primes in some ±czᵏ, and then k.
    fn equation(&self, c: Element, context: &mut Context) -> Result<Vec<Element>, Error> {
        let (field, exponents) = (&self.field, &self.exponents);
        let leap = context.random_below(field.order());
        let factor = field.pow(field.primitive_element(), leap);
        let leap = exponents.element(leap % exponents.order())?;
        let (mut x, mut k) = (c, Element::ZERO);
        loop {
            context.check()?;
            (x, k) = (field.mul(x, factor), exponents.add(k, leap));
            let [a, b] = fraction(x.number(), field.order());
            if let Some(above) = self.factors(a)
                && let Some(below) = self.factors(b)
            {
                let differences = above.iter().zip(below).map(|(above, below)| exponents.integer(above - below));
                return Ok(differences.chain([k]).collect());
            }
        }
    }

    /// The exponents of the small primes in n ≥ 1, if it has no others.
    fn factors(&self, mut n: u32) -> Option<Vec<i64>> {
        let mut exponents = vec![0; self.primes.len()];
        for (&prime, exponent) in self.primes.iter().zip(&mut exponents) {
            while n.is_multiple_of(prime) {
                n /= prime;
                *exponent += 1;
            }
        }
        (n == 1).then_some(exponents)
    }
}

/// Positive a and b, at most √p, with x ≡ ±a/b for a unit x.
fn fraction(x: u64, p: u64) -> [u32; 2] {
    let root = p.isqrt();
    let ([mut earlier, mut a], [mut before, mut b]) = ([p, x], [0, 1]);
    // At each step, earlier·b + a·before = p.
    while a > root {
        (earlier, a, before, b) = (a, earlier % a, b, before + earlier / a * b);
    }
    [a as u32, b as u32]
}
