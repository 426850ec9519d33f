//! The leaf for a subgroup of the multiplicative group of a field F[θ] of matrices, with 2⁶⁴ elements or more.
//!
//! It has one nice generator c and one relator. Logarithms to the base c are taken among the polynomials in θ, one
//! prime at a time, after Pohlig and Hellman. Modulo scalars, a matrix stands for its (q − 1)-th power.

use ff_core::{BigUint, Context, Factored, Matrix, Polynomial, ResidueRing};
use meataxe::EndomorphismField;
use meataxe::group::GroupElement;
use meataxe::support::PrimeLogarithms;

use super::{Leaf, Visit};
use crate::Error;
use crate::answer::CompositionFactor;
use crate::element::{Image, Kind, Lifted, Member, Samples};

/// The greatest prime for which logarithms are tried. One then takes about 2²⁹ products.
const GREATEST_PRIME: u64 = 1 << 56;

pub(crate) struct Cyclic {
    theta: Matrix,
    ring: ResidueRing,
    /// The map from vp(θ) to the coefficients of p, where v is the first basis vector.
    coefficients: Matrix,
    is_projective: bool,
    /// c, with no image.
    generator: Lifted<Matrix>,
    /// c⁻¹ as a polynomial.
    inverse: Polynomial,
    order: Factored,
    /// For each prime in the order that is not too large, the logarithms in the subgroup of that order.
    logarithms: Vec<PrimeLogarithms<Polynomial>>,
}

impl Cyclic {
    /// The leaf for samples that lie in a field which is its own centraliser, unless an order resists factorisation.
    pub(crate) fn new(
        samples: &Samples<Matrix>,
        field: &EndomorphismField,
        is_projective: bool,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let (mut c, mut order) = (samples.one.clone(), Factored::one());
        for g in &samples.elements {
            let other = if is_projective { g.image.projective_order(context)? } else { g.image.order(context)? };
            let Some(other) = other.exact() else { return Ok(None) };
            // Each Sylow subgroup comes from the element in which it is larger.
            let (mut from_c, mut from_g) = (order.value(), BigUint::from(1u8));
            for (prime, exponent) in other.primes() {
                let old = order.primes().find(|&(old, _)| old == prime).map_or(0, |(_, exponent)| exponent);
                if exponent > old {
                    from_c /= prime.pow(old as u32);
                    from_g *= prime.pow(exponent as u32);
                }
            }
            if from_g != 1u8.into() {
                let kept = c.power(&(order.value() / from_c), context)?;
                c = kept.product(&g.power(&(other.value() / from_g), context)?);
                order = order.lcm(other);
            }
        }
        let (theta, ring) = (field.generator().clone(), field.ring().clone());
        let powers = std::iter::successors(Some(samples.one.image.row(0)), |v| Some(v * &theta));
        let powers = Vec::from_iter(powers.take(theta.rows()));
        let mut leaf = Self {
            coefficients: Matrix::stack(samples.field(), theta.rows(), &powers)?.inverse()?,
            inverse: Polynomial::one(samples.field()),
            generator: c.with_image(Matrix::identity(samples.field(), 0)),
            logarithms: Vec::new(),
            theta,
            ring,
            is_projective,
            order,
        };
        let (base, order) = (leaf.polynomial(&c.image), leaf.order.value());
        leaf.inverse = leaf.ring.pow(&base, &(&order - 1u8));
        for (prime, _) in leaf.order.primes().filter(|&(prime, _)| *prime <= GREATEST_PRIME.into()) {
            let (ring, base) = (leaf.ring.clone(), leaf.ring.pow_within(&base, &(&order / prime), context)?);
            let prime = prime.try_into().expect("it is below the limit");
            leaf.logarithms.push(PrimeLogarithms::new(prime, base, move |a, b| ring.mul(a, b)));
        }
        Ok(Some(leaf))
    }

    /// The polynomial that stands for an element of the field.
    fn polynomial(&self, g: &Matrix) -> Polynomial {
        let x = Polynomial::from_coefficients(g.field(), (&g.row(0) * &self.coefficients).row_entries(0));
        if self.is_projective { self.ring.pow(&x, &(g.field().order() - 1).into()) } else { x }
    }

    /// The n below the order with x = cⁿ, for an element x of the group.
    fn logarithm(&self, x: &Polynomial, context: &Context) -> Result<BigUint, Error> {
        // The logarithm is known modulo `place`, and `rest` is x divided by that power of c.
        let (mut logarithm, mut place) = (BigUint::ZERO, BigUint::from(1u8));
        let (order, mut rest) = (self.order.value(), x.clone());
        for (number, (prime, exponent)) in self.order.primes().enumerate() {
            for _ in 0..exponent {
                let power = self.ring.pow_within(&rest, &(&order / &place / prime), context)?;
                if !power.is_one() {
                    let what = "powers of a matrix of prime order";
                    let too_large = ff_core::Error::OutOfBudget { what, limit: GREATEST_PRIME };
                    let part = &place * self.logarithms.get(number).ok_or(too_large)?.of(&power, context)?;
                    rest = self.ring.mul(&rest, &self.ring.pow_within(&self.inverse, &part, context)?);
                    logarithm += part;
                }
                place *= prime;
            }
        }
        Ok(logarithm)
    }
}

impl Leaf for Cyclic {
    fn generators(&self) -> &[Member] {
        std::slice::from_ref(&self.generator.lift)
    }

    fn strip(&self, image: &Image, g: &Member, context: &mut Context) -> Result<Option<Member>, Error> {
        let Some(image) = Matrix::from_image(image).filter(|&x| x * &self.theta == &self.theta * x) else {
            return Ok(None);
        };
        let (x, order) = (self.polynomial(image), self.order.value());
        if !self.ring.pow_within(&x, &order, context)?.is_one() {
            return Ok(None);
        }
        Ok(Some(g.times(&self.generator.power(&(order - self.logarithm(&x, context)?), context)?.lift)))
    }

    fn relators(&self, visit: Visit, context: &mut Context) -> Result<(), Error> {
        visit(self.generator.power(&self.order.value(), context)?.lift)
    }

    fn factored_order(&self, _: &mut Context) -> Result<Factored, Error> {
        Ok(self.order.clone())
    }

    fn order(&self) -> BigUint {
        self.order.value()
    }

    fn composition_factors(&self, _: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        Ok(CompositionFactor::cyclic(&self.order))
    }
}
