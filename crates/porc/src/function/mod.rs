//! Functions of a prime that are polynomial on residue classes.

mod basis;
mod fields;
mod notation;
mod polynomial;
mod record;
mod stored;

use std::collections::{BTreeMap, BTreeSet};
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use ff_core::Factored;
use ff_core::support::{check_limit, check_prime, is_prime};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

use crate::error::{Error, require};
use basis::Gcd;
pub(crate) use basis::PRIME_POWER_LIMIT;
pub use fields::PorcOverFields;
pub(crate) use fields::PrimePower;
pub use notation::Notation;
pub(crate) use polynomial::Polynomial;

/// A function of a prime p that is polynomial on residue classes, apart from finitely many values.
///
/// It is held as a sum of terms f(p)·gcd(p − a, m) in a normal form, with the exact values at the primes where that
/// sum is wrong. So `==` is equality at every prime, and no table of all the residue classes is ever made.
/// Sums, differences and products are exact.
///
/// # Examples
/// ```
/// # use porc::Porc;
/// // One of p − 1 and p + 1 is a multiple of 3, unless p = 3.
/// let sum = &Porc::gcd(1, 3)? + &Porc::gcd(-1, 3)?;
/// assert_eq!((sum.to_string(), sum.valid_from()), ("4".into(), 5));
/// assert_eq!(sum.at(3)?.to_string(), "2");
///
/// let f = &(&Porc::p() * &Porc::gcd(1, 4)?) + &Porc::from(7);
/// assert_eq!(f.to_string(), "7 + p*gcd(p-1,4)");
/// assert_eq!((f.degree(), f.modulus()), (Some(1), 4u32.into()));
/// assert_eq!(f.on_class(3, 4)?.to_string(), "2*p + 7");
/// # Ok::<(), porc::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Porc {
    /// No polynomial is zero.
    terms: BTreeMap<Gcd, Polynomial>,
    /// The true value less the sum of the terms, where that is not zero.
    corrections: BTreeMap<u64, BigRational>,
}

/// The primes, ascending.
pub(crate) fn primes() -> impl Iterator<Item = u64> {
    (2..).filter(|&p| is_prime(p))
}

/// The least prime above a small number.
pub(crate) fn next_prime(after: u64) -> u64 {
    primes().find(|&p| p > after).expect("the number is small")
}

/// The primes that divide n, ascending, with their exponents. There are none for 0.
pub(crate) fn factorise(n: u64) -> Vec<(u64, u32)> {
    let Ok(factors) = Factored::from_u64(n) else { return Vec::new() };
    let word = |prime| u64::try_from(prime).expect("it divides a word");
    factors.primes().map(|(prime, exponent)| (word(prime), exponent as u32)).collect()
}

/// The primes that divide `modulus`, each with its full power.
pub(crate) fn prime_powers(modulus: u64) -> Result<Vec<(u64, u64)>, Error> {
    require(modulus > 0, "a modulus must be positive")?;
    let powers = Vec::from_iter(factorise(modulus).into_iter().map(|(l, k)| (l, l.pow(k))));
    let largest = powers.iter().map(|&(_, power)| power).max().unwrap_or(1);
    check_limit("a prime power in the modulus", largest.into(), PRIME_POWER_LIMIT.into())?;
    Ok(powers)
}

impl Porc {
    /// The function p.
    pub fn p() -> Self {
        Self::polynomial(Polynomial::new(vec![BigInt::zero(), BigInt::one()], BigInt::one()))
    }

    /// The function gcd(p − `a`, `modulus`).
    ///
    /// # Errors
    /// If the modulus is 0, or a prime power above 4096 divides it.
    pub fn gcd(a: i64, modulus: u64) -> Result<Self, Error> {
        let table = |m: u64| Vec::from_iter((0..m).map(|x| a.abs_diff(x as i64).gcd(&m)));
        Ok(prime_powers(modulus)?.into_iter().map(|(prime, power)| Self::periodic(prime, &table(power))).product())
    }

    pub(crate) fn polynomial(f: Polynomial) -> Self {
        let mut function = Self::default();
        function.add_term(Gcd::default(), f);
        function
    }

    /// The function with these values modulo a power of `prime`.
    pub(crate) fn periodic(prime: u64, table: &[u64]) -> Self {
        let mut function = Self::default();
        basis::expand(prime, table).into_iter().for_each(|(gcd, c)| function.add_term(gcd, Polynomial::constant(c)));
        function.set(prime, BigInt::from(table[prime as usize % table.len()]).into());
        function
    }

    fn add_term(&mut self, gcd: Gcd, f: Polynomial) {
        let sum = self.terms.remove(&gcd).map(|g| g.plus(&f)).unwrap_or(f);
        if sum.degree().is_some() {
            self.terms.insert(gcd, sum);
        }
    }

    fn correct(&mut self, p: u64, by: BigRational) {
        let sum = self.corrections.remove(&p).unwrap_or_default() + by;
        if !sum.is_zero() {
            self.corrections.insert(p, sum);
        }
    }

    /// Changes the value at one prime.
    pub(crate) fn set(&mut self, p: u64, value: BigRational) {
        self.correct(p, value - self.value(p));
    }

    pub(crate) fn value(&self, p: u64) -> BigRational {
        let correction = Polynomial::constant(self.corrections.get(&p).cloned().unwrap_or_default());
        self.terms.iter().fold(correction, |sum, (gcd, f)| sum.plus(&f.constant_at(p, gcd.at(p)))).at(p)
    }

    /// The exact value at any prime.
    ///
    /// # Errors
    /// [`ff_core::Error::NotPrime`].
    pub fn at(&self, p: u64) -> Result<BigRational, Error> {
        check_prime(p)?;
        Ok(self.value(p))
    }

    /// The least prime from which the printed formula holds.
    pub fn valid_from(&self) -> u64 {
        next_prime(self.corrections.keys().next_back().copied().unwrap_or(0))
    }

    /// The primes at which the printed formula fails, ascending, with the true values.
    pub fn exceptions(&self) -> Vec<(u64, BigRational)> {
        self.corrections.keys().map(|&p| (p, self.value(p))).collect()
    }

    /// The largest degree on a residue class, or `None` if the formula is 0.
    pub fn degree(&self) -> Option<usize> {
        self.terms.values().filter_map(Polynomial::degree).max()
    }

    /// The least N such that the formula is a polynomial on each class of units modulo N.
    pub fn modulus(&self) -> BigUint {
        self.terms.keys().flat_map(|gcd| &gcd.0).fold(BigUint::one(), |n, local| n.lcm(&local.modulus.into()))
    }

    /// The polynomial that gives the function at the large primes p ≡ `residue` modulo `modulus`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless `modulus` is a positive multiple of [`Porc::modulus`] and coprime to `residue`.
    pub fn on_class(&self, residue: impl Into<BigInt>, modulus: impl Into<BigInt>) -> Result<Self, Error> {
        let (residue, modulus) = (residue.into(), modulus.into());
        let is_multiple = modulus > BigInt::zero() && modulus.magnitude().is_multiple_of(&self.modulus());
        require(is_multiple, "the modulus must be a positive multiple of that of the formula")?;
        require(residue.gcd(&modulus).is_one(), "the residue must be coprime to the modulus")?;
        Ok(self.polynomial_at(&residue))
    }

    /// The formula with each gcd replaced by its value at `residue`.
    fn polynomial_at(&self, residue: &BigInt) -> Self {
        let on_class = |(gcd, f): (&Gcd, &Polynomial)| {
            let (m, a) = gcd.modulus_and_residue();
            Self::polynomial(f.times(&Polynomial::constant((residue - a).gcd(&m).into())))
        };
        self.terms.iter().map(on_class).sum()
    }

    /// The gcds that occur in the formula.
    pub(crate) fn gcds(&self) -> impl Iterator<Item = Self> {
        let alone = |gcd: &Gcd| BTreeMap::from([(gcd.clone(), Polynomial::constant(BigRational::one()))]);
        self.terms.keys().map(move |gcd| Self { terms: alone(gcd), corrections: BTreeMap::new() })
    }

    /// The quotient by a monic integer polynomial with no prime root, if there is no remainder.
    pub(crate) fn divided_by(&self, monic: &Polynomial) -> Option<Self> {
        let terms = self.terms.iter().map(|(gcd, f)| {
            let (quotient, remainder) = f.div_rem(monic);
            remainder.degree().is_none().then(|| (gcd.clone(), quotient))
        });
        let corrections = self.corrections.iter().map(|(&p, c)| (p, c / monic.at(p))).collect();
        Some(Self { terms: terms.collect::<Option<_>>()?, corrections })
    }

    fn primes_of_modulus(&self) -> BTreeSet<u64> {
        self.terms.keys().flat_map(|gcd| &gcd.0).map(|local| local.prime).collect()
    }
}

/// The constant function.
impl From<BigRational> for Porc {
    fn from(value: BigRational) -> Self {
        Self::polynomial(Polynomial::constant(value))
    }
}

/// The constant function.
impl From<i64> for Porc {
    fn from(value: i64) -> Self {
        BigRational::from_integer(value.into()).into()
    }
}

impl AddAssign<&Porc> for Porc {
    fn add_assign(&mut self, other: &Porc) {
        other.terms.iter().for_each(|(gcd, f)| self.add_term(gcd.clone(), f.clone()));
        other.corrections.iter().for_each(|(&p, c)| self.correct(p, c.clone()));
    }
}

impl Add for &Porc {
    type Output = Porc;

    fn add(self, other: &Porc) -> Porc {
        let mut sum = self.clone();
        sum += other;
        sum
    }
}

impl Neg for &Porc {
    type Output = Porc;

    fn neg(self) -> Porc {
        self * &Porc::from(-1)
    }
}

impl Sub for &Porc {
    type Output = Porc;

    fn sub(self, other: &Porc) -> Porc {
        self + &-other
    }
}

impl Mul for &Porc {
    type Output = Porc;

    fn mul(self, other: &Porc) -> Porc {
        let mut product = Porc::default();
        for ((a, f), (b, g)) in itertools::iproduct!(&self.terms, &other.terms) {
            let fg = f.times(g);
            a.times(b).into_iter().for_each(|(gcd, c)| product.add_term(gcd, fg.times(&Polynomial::constant(c))));
        }
        let mut doubtful = self.primes_of_modulus();
        let others = other.primes_of_modulus();
        doubtful.retain(|prime| others.contains(prime));
        doubtful.extend(self.corrections.keys().chain(other.corrections.keys()));
        doubtful.into_iter().for_each(|p| product.set(p, self.value(p) * other.value(p)));
        product
    }
}

impl Neg for Porc {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

ff_core::by_value!(Porc: Add add, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);
ff_core::by_value!(@assign Porc, AddAssign add_assign);

impl Zero for Porc {
    fn zero() -> Self {
        Self::default()
    }

    /// Whether the value is 0 at every prime, the exceptional ones included.
    fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.corrections.is_empty()
    }
}

impl One for Porc {
    fn one() -> Self {
        Self::from(1)
    }
}

/// The pointwise power, with 0⁰ = 1.
///
/// # Examples
/// ```
/// # use porc::Porc;
/// use num_traits::{One, Pow};
/// assert_eq!((Porc::p() + Porc::one()).pow(2).to_string(), "p^2 + 2*p + 1");
/// ```
impl Pow<u32> for Porc {
    type Output = Self;

    fn pow(self, exponent: u32) -> Self {
        num_traits::pow(self, exponent as usize)
    }
}

impl Pow<u32> for &Porc {
    type Output = Porc;

    fn pow(self, exponent: u32) -> Porc {
        self.clone().pow(exponent)
    }
}

impl Sum for Porc {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        let mut sum = Self::default();
        summands.for_each(|summand| sum += &summand);
        sum
    }
}

impl Product for Porc {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::from(1), |product, factor| &product * &factor)
    }
}
