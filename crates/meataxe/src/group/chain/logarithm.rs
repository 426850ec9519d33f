//! Discrete logarithms, by Pohlig and Hellman's reduction to groups of prime order.

use std::sync::Arc;

use ff_core::{Context, Element, Factored, Field};
use num_integer::Integer;

use super::prime_order::PrimeLogarithms;
use crate::Error;

/// Past this prime a logarithm without index calculus takes too long for a call that cannot be stopped.
const GREATEST_PRIME: u64 = 1 << 48;

/// Logarithms to the primitive element z, for the elements whose orders have only the primes met so far.
#[derive(Clone)]
pub(super) struct Logarithms {
    field: Field,
    primes: Vec<Arc<Sylow>>,
    greatest_prime: u64,
    unlimited: Arc<Context>,
}

/// The Sylow ℓ-subgroup of the multiplicative group.
struct Sylow {
    prime: u64,
    order: u64,
    /// The inverse of its generator, z to the power (q − 1)/order.
    inverse: Element,
    /// The number that is 1 modulo the order and 0 modulo the index.
    idempotent: u64,
    /// Logarithms in its subgroup of order ℓ.
    digits: PrimeLogarithms<Element>,
}

/// a + bc modulo n.
pub(super) fn add_product(a: u64, b: u64, c: u64, n: u64) -> u64 {
    ((u128::from(a) + u128::from(b) * u128::from(c)) % u128::from(n)) as u64
}

/// gcd(a, b), and x and y below n with xa + yb congruent to it modulo n.
pub(super) fn bezout(a: u64, b: u64, n: u64) -> (u64, u64, u64) {
    let found = i128::from(a).extended_gcd(&i128::from(b));
    (found.gcd as u64, found.x.rem_euclid(n.into()) as u64, found.y.rem_euclid(n.into()) as u64)
}

impl Logarithms {
    pub(super) fn new(field: &Field) -> Self {
        let greatest_prime = if field.degree() == 1 { u64::MAX } else { GREATEST_PRIME };
        Self { field: field.clone(), primes: Vec::new(), greatest_prime, unlimited: Arc::new(Context::seeded(0)) }
    }

    /// The logarithm of c. The primes in its order are met from now on.
    pub(super) fn admit(&mut self, c: Element, context: &Context) -> Result<u64, Error> {
        if let Some(logarithm) = self.within(c, context)? {
            return Ok(logarithm);
        }
        let (field, n, z) = (&self.field, self.field.order() - 1, self.field.primitive_element());
        let factors = Factored::from_u64(field.element_order(c).ok_or(ff_core::Error::Singular)?)?;
        for prime in factors.primes().flat_map(|(prime, _)| u64::try_from(prime)) {
            if self.primes.iter().any(|sylow| sylow.prime == prime) {
                continue;
            }
            if prime > self.greatest_prime {
                let what = "powers of a scalar of prime order";
                return Err(ff_core::Error::OutOfBudget { what, limit: self.greatest_prime }.into());
            }
            let order = n.gcd(&prime.pow(n.ilog(prime)));
            let idempotent = add_product(0, bezout(n / order, order, n).1, n / order, n);
            let (inverse, digits) = (field.pow(z, n - n / order), PrimeLogarithms::in_field(field, prime));
            self.primes.push(Arc::new(Sylow { prime, order, inverse, idempotent, digits }));
        }
        Ok(self.within(c, context)?.expect("its primes are admitted"))
    }

    /// The logarithm of c, unless it is zero or has a prime in its order that was never admitted.
    /// It cannot be stopped.
    pub(super) fn of(&self, c: Element) -> Option<u64> {
        if c.number() <= 1 {
            return (c == Element::ONE).then_some(0);
        }
        self.within(c, &self.unlimited).expect("the context has no limits")
    }

    fn within(&self, c: Element, context: &Context) -> Result<Option<u64>, Error> {
        let (field, n, mut logarithm) = (&self.field, self.field.order() - 1, 0);
        if field.pow(c, self.primes.iter().map(|sylow| sylow.order).product()) != Element::ONE {
            return Ok(None);
        }
        for sylow in &self.primes {
            let (mut rest, mut place) = (field.pow(c, n / sylow.order), 1);
            while rest != Element::ONE {
                let part = sylow.digits.of(&field.pow(rest, sylow.order / place / sylow.prime), context)? * place;
                rest = field.mul(rest, field.pow(sylow.inverse, part));
                logarithm = add_product(logarithm, part, sylow.idempotent, n);
                place *= sylow.prime;
            }
        }
        Ok(Some(logarithm))
    }
}

/// The logarithms of non-zero elements to the base of the primitive element.
///
/// For n elements it takes about 2√(nℓ) products and little memory, where ℓ is the largest prime in their orders.
/// In a prime field, index calculus keeps that to a fraction of a second.
///
/// # Errors
/// [`ff_core::Error::Singular`] for zero; [`ff_core::Error::NotInField`]; those of [`Context::check`].
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field};
/// let field = Field::new(7)?;
/// assert_eq!(meataxe::group::discrete_logarithms(&field, &[field.integer(-1)], &mut Context::default())?, [3]);
/// # Ok::<(), meataxe::Error>(())
/// ```
pub fn discrete_logarithms(field: &Field, elements: &[Element], context: &mut Context) -> Result<Vec<u64>, Error> {
    let mut logarithms = Logarithms { greatest_prime: u64::MAX, ..Logarithms::new(field) };
    elements.iter().map(|&c| logarithms.admit(field.element(c.number())?, context)).collect()
}

/// The least n ≥ 0 with `base`ⁿ = a, if there is one. The cost is that of [`discrete_logarithms`].
///
/// # Errors
/// Those of [`discrete_logarithms`], for a and for the base.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field};
/// # use meataxe::group::discrete_logarithm;
/// let (field, context) = (Field::new(7)?, &mut Context::default());
/// assert_eq!(discrete_logarithm(&field, field.integer(4), field.integer(2), context)?, Some(2));
/// assert_eq!(discrete_logarithm(&field, field.integer(3), field.integer(2), context)?, None);
/// # Ok::<(), meataxe::Error>(())
/// ```
pub fn discrete_logarithm(
    field: &Field,
    a: Element,
    base: Element,
    context: &mut Context,
) -> Result<Option<u64>, Error> {
    let units = field.order() - 1;
    let logarithms = discrete_logarithms(field, &[a, base], context)?;
    // Solve n·log(base) ≡ log(a) modulo q − 1.
    let (gcd, inverse, _) = bezout(logarithms[1], units, units);
    Ok(logarithms[0].is_multiple_of(gcd).then(|| add_product(0, logarithms[0] / gcd, inverse, units / gcd)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_are_the_least_exponents() {
        for field in [2, 3, 13, 16, 25].map(|q| Field::new(q).unwrap()) {
            for (a, base) in itertools::iproduct!(field.elements().skip(1), field.elements().skip(1)) {
                let least = (0..field.order()).find(|&n| field.pow(base, n) == a);
                assert_eq!(discrete_logarithm(&field, a, base, &mut Context::default()), Ok(least));
            }
            assert!(discrete_logarithm(&field, Element::ZERO, Element::ONE, &mut Context::default()).is_err());
        }
    }
}
