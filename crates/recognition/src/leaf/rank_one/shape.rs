//! The four series of rank one, with the numbers that tell them apart.

use ff_core::{BigUint, Context, Effort, Factored, Field, Matrix};
use itertools::{Itertools, iproduct};
use meataxe::group::Family;
use num_integer::{Integer, Roots};

use crate::Error;
use crate::answer::{CompositionFactor, Simple};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Series {
    Linear,
    Unitary,
    Suzuki,
    Ree,
}

/// PSL(2, q), PSU(3, q), Sz(q) or Ree(q), where q = pᵉ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub(super) series: Series,
    pub(super) p: u64,
    pub(super) e: usize,
}

impl Shape {
    /// The simple groups that may have an absolutely irreducible module of dimension d over this field, the least first.
    ///
    /// The module may be written over a subfield. If the least such has index k in the splitting field, then by Steinberg's
    /// theorem the module is a tensor product of k Galois conjugates. For SU(3, q) and even k it has k/2 factors, which are
    /// self-dual. Sz and Ree get only their least modules, over GF(q).
    pub(super) fn candidates(field: &Field, d: usize) -> Vec<Self> {
        let (p, f) = (field.characteristic(), field.degree());
        let is_power =
            |k: usize, least: usize| d.nth_root(k as u32) >= least && d.nth_root(k as u32).pow(k as u32) == d;
        let mut shapes = Vec::new();
        let least_fields = (1..=f).filter(|&least| f.is_multiple_of(least));
        for (f, k) in iproduct!(least_fields, 1..=d.ilog2() as usize) {
            if p.checked_pow((f * k) as u32).is_none() {
                continue;
            }
            if is_power(k, 2) {
                shapes.push(Self { series: Series::Linear, p, e: f * k });
            }
            if (f * k).is_even() && if k.is_odd() { is_power(k, 3) } else { is_power(k / 2, 7) } {
                shapes.push(Self { series: Series::Unitary, p, e: f * k / 2 });
            }
        }
        match (p, d) {
            (2, 4) if f.is_odd() => shapes.push(Self { series: Series::Suzuki, p, e: f }),
            (3, 7) if f.is_odd() => shapes.push(Self { series: Series::Ree, p, e: f }),
            _ => {}
        }
        shapes.retain(|shape| shape.is_simple() && shape.unipotent_order() >= d.into());
        shapes.sort_by_key(|shape| shape.e);
        shapes.into_iter().unique().collect()
    }

    pub(super) fn is_simple(self) -> bool {
        self.q() > if self.series == Series::Unitary { 2 } else { 3 }
    }

    pub(super) fn q(self) -> u64 {
        self.p.pow(self.e as u32)
    }

    /// The degree of the field in which the torus splits.
    pub(super) fn splitting_degree(self) -> usize {
        self.layers()[0]
    }

    /// The dimensions over GF(p) of the layers of U.
    pub(super) fn layers(self) -> Vec<usize> {
        match self.series {
            Series::Linear => vec![self.e],
            Series::Unitary => vec![2 * self.e, self.e],
            Series::Suzuki => vec![self.e; 2],
            Series::Ree => vec![self.e; 3],
        }
    }

    fn unipotent_order(self) -> BigUint {
        BigUint::from(self.p).pow(self.layers().iter().sum::<usize>() as u32)
    }

    /// The order of H.
    pub(super) fn torus_order(self) -> u64 {
        let q = self.q();
        match self.series {
            Series::Linear => (q - 1) / (q - 1).gcd(&2),
            Series::Unitary => (q * q - 1) / (q + 1).gcd(&3),
            Series::Suzuki | Series::Ree => q - 1,
        }
    }

    /// About how many orbits H has on the points, or for Ree(q) a group of order q(q − 1).
    pub(super) fn orbits(self) -> u64 {
        if self.series == Series::Linear { 2 } else { self.q() }
    }

    /// Whether the order of g modulo scalars is as in this group.
    pub(super) fn allows(self, g: &Matrix) -> Result<bool, Error> {
        let (p, q) = (BigUint::from(self.p), BigUint::from(self.q()));
        let square = &q * &q;
        let exponents = match self.series {
            Series::Linear => [&q - 1u8, &q + 1u8, p],
            Series::Unitary => [&square - 1u8, &square - &q + 1u8, (q + 1u8) * p.pow(2)],
            Series::Suzuki => [q - 1u8, square + 1u8, 4u8.into()],
            Series::Ree => [&square - 1u8, square - q + 1u8, 18u8.into()],
        };
        for exponent in exponents {
            if g.pow_big(&exponent)?.as_scalar().is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn factor(self) -> Result<CompositionFactor, Error> {
        let Self { series, p, e } = self;
        let order = self.unipotent_order() * (self.unipotent_order() + 1u8) * self.torus_order();
        match series {
            Series::Linear => Simple { family: Family::SL, d: 2, p, e }.factor(),
            Series::Unitary => Simple { family: Family::SU, d: 3, p, e }.factor(),
            Series::Suzuki => Ok(CompositionFactor::new(format!("Sz({})", self.q()), order)),
            Series::Ree => Ok(CompositionFactor::new(format!("Ree({})", self.q()), order)),
        }
    }

    pub(super) fn factored_order(self, context: &mut Context) -> Result<Factored, Error> {
        let unipotent = Factored::from_u64(self.p)?.pow(self.layers().iter().sum::<usize>() as u64)?;
        let points = Factored::of(&(self.unipotent_order() + 1u8), Effort::Thorough, context)?;
        Ok([unipotent, points, Factored::from_u64(self.torus_order())?].into_iter().product())
    }
}
