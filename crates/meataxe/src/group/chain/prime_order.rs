//! Discrete logarithms in a group of prime order ℓ, in little memory.
//!
//! A small group has a table of baby steps. In a large one, a *trail* multiplies an element by powers of the base,
//! each chosen by the hash of the product so far, until that hash has some zero bits. Two trails that meet have the
//! same end, so only ends are stored. A trail from a known power that meets one from a known multiple of c gives the
//! logarithm of c. That takes about 2√ℓ products, and as the ends are kept, n logarithms take about 2√(nℓ).

use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, OnceLock, PoisonError};

use ff_core::support::power;
use ff_core::{Context, Element, Field};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::index_calculus::FactorBase;
use super::logarithm::add_product;
use crate::Error;

/// The greatest order with baby steps, of which there are then about two thousand.
const SMALL_ORDER: u64 = 1 << 20;
/// Past this order, index calculus is quicker in a prime field. The order then divides p − 1 only once.
const INDEX_CALCULUS_ORDER: u64 = 1 << 40;
/// A trail has about √ℓ/2⁸ steps, so that one logarithm stores some hundreds of ends.
const END_BITS: u32 = 8;
/// The powers of the base that a trail chooses from. With so many it behaves like a random walk.
const STRIDES: usize = 32;
/// A trail that is this many times as long as usual has probably entered a cycle.
const OVERRUN: u64 = 16;

type Product<T> = Box<dyn Fn(&T, &T) -> T + Send + Sync>;
type Number<T> = fn(&T) -> u64;
/// An element, with the exponent of the base in it.
type Power<T> = (T, u64);

/// Logarithms to a base of prime order. The tables are made when they are first needed.
pub struct PrimeLogarithms<T> {
    prime: u64,
    base: T,
    product: Product<T>,
    /// The logarithms that are known.
    known: Mutex<FxHashMap<T, u64>>,
    giant_step: OnceLock<T>,
    /// The prime field, if index calculus is used, and the numbers of its elements.
    prime_field: Option<(Field, Number<T>)>,
    factor_base: OnceLock<FactorBase>,
}

impl PrimeLogarithms<Element> {
    /// For a prime ℓ that divides q − 1, with the primitive element to the power (q − 1)/ℓ as the base.
    pub fn in_field(field: &Field, prime: u64) -> Self {
        let (base, kept) = (field.pow(field.primitive_element(), (field.order() - 1) / prime), field.clone());
        let mut logarithms = Self::new(prime, base, move |&a, &b| kept.mul(a, b));
        if field.degree() == 1 && prime > INDEX_CALCULUS_ORDER {
            logarithms.prime_field = Some((field.clone(), |c| c.number()));
        }
        logarithms
    }
}

impl<T: Clone + Eq + Hash> PrimeLogarithms<T> {
    /// For a base that has this order under the product.
    pub fn new(prime: u64, base: T, product: impl Fn(&T, &T) -> T + Send + Sync + 'static) -> Self {
        let one = power(&base, prime, &product).into_owned();
        let known = Mutex::new(FxHashMap::from_iter([(one, 0), (base.clone(), 1)]));
        let (giant_step, factor_base) = (OnceLock::new(), OnceLock::new());
        Self { prime, base, product: Box::new(product), known, giant_step, prime_field: None, factor_base }
    }

    /// The logarithm of c, which must be a power of the base.
    pub fn of(&self, c: &T, context: &Context) -> Result<u64, Error> {
        let known = &mut *self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&logarithm) = known.get(c) {
            return Ok(logarithm);
        }
        if self.prime <= SMALL_ORDER {
            return self.by_steps(c, known);
        }
        // The answer does not depend on these choices, so the caller's are left alone.
        let context = &mut context.reseeded(known.len() as u64);
        let logarithm = match &self.prime_field {
            Some((field, number)) => {
                if self.factor_base.get().is_none() {
                    _ = self.factor_base.set(FactorBase::new(field, self.prime, context)?);
                }
                self.factor_base.get().expect("it was set").logarithm(field.element(number(c))?, context)?
            }
            None => self.by_trails(c, known, context)?,
        };
        if self.times_power(c, self.prime - logarithm) != self.power(self.prime) {
            return Err(ff_core::Error::Internal("a discrete logarithm is wrong").into());
        }
        known.insert(c.clone(), logarithm);
        Ok(logarithm)
    }

    /// The n-th power of the base, for n ≥ 1.
    fn power(&self, n: u64) -> T {
        power(&self.base, n, &self.product).into_owned()
    }

    fn times_power(&self, c: &T, n: u64) -> T {
        (self.product)(c, &self.power(n))
    }

    fn by_steps(&self, c: &T, known: &mut FxHashMap<T, u64>) -> Result<u64, Error> {
        let steps = self.prime.min(2 * self.prime.isqrt() + 64);
        let giant_step = self.giant_step.get_or_init(|| {
            let powers = std::iter::successors(Some(self.base.clone()), |x| Some((self.product)(x, &self.base)));
            known.extend(powers.zip(1..steps));
            self.power(2 * self.prime - steps)
        });
        let giant_steps = std::iter::successors(Some(c.clone()), |x| Some((self.product)(x, giant_step)));
        let mut starts = (0..self.prime).step_by(steps as usize).zip(giant_steps);
        let found = starts.find_map(|(start, x)| Some(start + known.get(&x)?));
        Ok(found.ok_or(ff_core::Error::Internal("an element has no discrete logarithm"))?)
    }

    fn random_power(&self, context: &mut Context) -> Power<T> {
        let exponent = 1 + context.random_below(self.prime - 1);
        (self.power(exponent), exponent)
    }

    fn times(&self, (x, a): &Power<T>, (y, b): &Power<T>) -> Power<T> {
        ((self.product)(x, y), if *a < self.prime - b { a + b } else { a - (self.prime - b) })
    }

    /// The end of the trail from x, if it has one.
    fn end(&self, mut x: Power<T>, strides: &[Power<T>], context: &Context) -> Result<Option<Power<T>>, Error> {
        let length = 1 << (self.prime.ilog2() / 2 - END_BITS);
        for step in 0..OVERRUN * length {
            if step % 4096 == 0 {
                context.check()?;
            }
            // Only the high bits of a product depend on all of the hash.
            let hash = FxBuildHasher.hash_one(&x.0).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
            if hash & (length - 1) == 0 {
                return Ok(Some(x));
            }
            x = self.times(&x, &strides[(hash >> 24) as usize % STRIDES]);
        }
        Ok(None)
    }

    fn by_trails(&self, c: &T, known: &mut FxHashMap<T, u64>, context: &mut Context) -> Result<u64, Error> {
        // Every call must have the same strides, or its trails would not follow the old ones.
        let fixed = &mut context.reseeded(self.prime);
        let strides = Vec::from_iter((0..STRIDES).map(|_| self.random_power(fixed)));
        let [mut start, leap] = [(); 2].map(|()| self.random_power(context));
        // The ends that are c times a known power.
        let mut unknown = FxHashMap::default();
        let (exponent, offset) = loop {
            start = self.times(&start, &leap);
            if let Some((end, offset)) = self.end(((self.product)(c, &start.0), start.1), &strides, context)? {
                if let Some(&exponent) = known.get(&end) {
                    break (exponent, offset);
                }
                unknown.insert(end, offset);
            }
            if let Some((end, exponent)) = self.end(start.clone(), &strides, context)? {
                if let Some(&offset) = unknown.get(&end) {
                    break (exponent, offset);
                }
                known.insert(end, exponent);
            }
        };
        let logarithm = add_product(exponent, offset, self.prime - 1, self.prime);
        known.extend(unknown.into_iter().map(|(end, offset)| (end, add_product(logarithm, offset, 1, self.prime))));
        Ok(logarithm)
    }
}

impl<T> std::fmt::Debug for PrimeLogarithms<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PrimeLogarithms").field("prime", &self.prime).finish_non_exhaustive()
    }
}
