//! Functions of a prime power q that are polynomial on residue classes.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::{Notation, Polynomial, Porc, factorise};
use crate::error::Error;

/// The most powers of a prime at whose residue classes a function is tried. The moduli of eight generators have
/// longer cycles than could be walked, and no formula depends on the outcome.
const POWER_LIMIT: usize = 1 << 6;

/// The order q of a finite field, with its characteristic p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PrimePower {
    pub(crate) q: u64,
    pub(crate) p: u64,
}

impl PrimePower {
    pub(crate) fn new(q: u64) -> Result<Self, Error> {
        let [(p, _)] = factorise(q)[..] else { return Err(ff_core::Error::NotPrimePower(q).into()) };
        Ok(Self { q, p })
    }

    pub(crate) fn prime(p: u64) -> Self {
        Self { q: p, p }
    }
}

impl Porc {
    /// The printed formula, at every prime.
    pub(crate) fn without_exceptions(&self) -> Self {
        Self { terms: self.terms.clone(), corrections: BTreeMap::new() }
    }

    /// The printed formula on the powers of p, where each gcd with a power of p is 1.
    pub(crate) fn in_characteristic(&self, p: u64) -> Self {
        let mut function = Self::default();
        for (gcd, f) in &self.terms {
            let mut gcd = gcd.clone();
            gcd.0.retain(|local| local.prime != p);
            function.add_term(gcd, f.clone());
        }
        function
    }

    /// Whether a formula whose modulus is prime to p is 0 at the powers of p, if few classes hold them all.
    fn vanishes_on_powers_of(&self, p: u64) -> Option<bool> {
        let modulus = BigInt::from(self.modulus());
        let one = BigInt::from(1) % &modulus;
        let mut power = one.clone();
        for _ in 0..POWER_LIMIT {
            if !self.polynomial_at(&power).is_zero() {
                return Some(false);
            }
            power = power * p % &modulus;
            if power == one {
                return Some(true);
            }
        }
        None
    }

    /// The quotient on the powers of p by a monic integer polynomial, unless a remainder is seen there.
    ///
    /// The terms may have remainders that add up to 0 on just those classes.
    pub(crate) fn divided_on_powers_of(&self, p: u64, monic: &Polynomial) -> Option<Self> {
        let mut quotient = Self::default();
        let mut remainder = Self::default();
        for (gcd, f) in &self.terms {
            let (whole, rest) = f.div_rem(monic);
            quotient.add_term(gcd.clone(), whole);
            remainder.add_term(gcd.clone(), rest);
        }
        (remainder.vanishes_on_powers_of(p) != Some(false)).then_some(quotient)
    }
}

/// A function of the order q of a finite field that is polynomial on residue classes.
///
/// One formula holds in all but finitely many characteristics, and each of those has a formula of its own.
///
/// # Examples
/// ```
/// # use ff_core::Context;
/// # use porc::{Enumeration, Family, Notation};
/// // The associative algebras of class two with two generators and dimension 3.
/// let algebras = Enumeration::of(Family::Associative, 2, 1..=1)?;
/// let formula = algebras.formulas_over_fields(&mut Context::default())?.remove(0);
/// assert_eq!(formula.to_string(), "q + 4");
/// assert_eq!(formula.exceptions(Notation::Text), [(2, "q + 3".to_string())]);
/// assert_eq!(formula.at(9)?.to_string(), "13");
/// assert_eq!(formula.at(8)?.to_string(), "11");
/// # Ok::<(), porc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PorcOverFields {
    /// No formula here has exceptions.
    usual: Porc,
    /// The formula for the powers of each of these primes. Its modulus is prime to them.
    special: BTreeMap<u64, Porc>,
}

impl PorcOverFields {
    /// The function `usual`, with a difference added in each of some characteristics.
    pub(crate) fn new(usual: Porc, mut differences: BTreeMap<u64, Porc>) -> Self {
        differences.retain(|&p, difference| difference.vanishes_on_powers_of(p) != Some(true));
        let special = differences.into_iter().map(|(p, difference)| (p, usual.in_characteristic(p) + difference));
        Self { special: special.collect(), usual }
    }

    pub(crate) fn value(&self, field: PrimePower) -> BigRational {
        self.special.get(&field.p).unwrap_or(&self.usual).value(field.q)
    }

    /// The exact value for the field of order q.
    ///
    /// # Errors
    /// [`ff_core::Error::NotPrimePower`].
    pub fn at(&self, q: u64) -> Result<BigRational, Error> {
        Ok(self.value(PrimePower::new(q)?))
    }

    /// A prime such that the printed formula holds in that characteristic and all larger ones.
    pub fn valid_from(&self) -> u64 {
        super::next_prime(self.special.keys().next_back().copied().unwrap_or(0))
    }

    /// The characteristics that have a formula of their own, ascending, each with it.
    pub fn exceptions(&self, notation: Notation) -> Vec<(u64, String)> {
        self.special.iter().map(|(&p, formula)| (p, formula.to_notation_in("q", notation, ""))).collect()
    }

    /// The formula in q that holds from [`PorcOverFields::valid_from`] on. A GAP function is right for every q, and
    /// in JSON each exception is the list of the terms for that characteristic.
    pub fn to_notation(&self, notation: Notation) -> String {
        if notation == Notation::Json {
            let exception = |(p, formula): (&u64, &Porc)| format!(r#""{p}":{}"#, formula.json_terms());
            return self.usual.to_json(self.valid_from(), self.special.iter().map(exception));
        }
        let case = |(p, formula): (&u64, &Porc)| {
            format!("if q mod {p} = 0 then return {}; fi; ", formula.expression("q", Notation::Gap))
        };
        self.usual.to_notation_in("q", notation, &self.special.iter().map(case).join(""))
    }

    /// The usual formula, and each characteristic that has its own, for Python to store.
    #[doc(hidden)]
    pub fn to_parts(&self) -> (Porc, Vec<(u64, Porc)>) {
        (self.usual.clone(), self.special.clone().into_iter().collect())
    }

    /// The function with those parts.
    #[doc(hidden)]
    pub fn from_parts(usual: Porc, special: Vec<(u64, Porc)>) -> Result<Self, Error> {
        special.iter().try_for_each(|&(p, _)| ff_core::support::check_prime(p))?;
        Ok(Self { usual, special: special.into_iter().collect() })
    }
}

impl fmt::Display for PorcOverFields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_notation(Notation::Text))
    }
}
