//! The first step of the search: a long root element x, and the unipotent radical Q of the normaliser of its root group.
//!
//! About one element in q has a long root element as a power, and no other unipotent element moves less of the module.
//! Most conjugates y of x are opposite to it. Then their root groups X and Y generate SL(2, q), and Q is regular on
//! these Y. Elements of the different ⟨X, Y⟩ that normalise X, and act alike on it, lie in one coset of Q:
//!
//! - for odd q take the central involution, which is a power of xy;
//! - for even q > 2 take an element that conjugates x to y and y to another element of X. It lies in dihedral groups.
//!
//! For q = 2 there is no torus. But Bray's method gives the centraliser of x, and powers of its elements lie in Q.

use ff_core::{BigUint, Context, Matrix};
use meataxe::Module;
use meataxe::group::GroupElement;
use num_integer::Integer;

use super::trials::Trials;
use super::unipotent::{Unipotent, commute};
use super::{Attempt, MOST_TRIALS, Stop, Word};
use crate::element::Samples;

/// The search for an element of order p gives up after this many times a bound for q.
const PATIENCE: u64 = 40;
/// The elements whose orders give that bound. In rank two or more, most have an order above q²/4.
const ORDERS: usize = 6;
/// The elements that are looked at in any case, since for small q most unipotent powers are not root elements.
const GLANCE: u64 = 30;
/// The conjugates that are tried for something that happens at least once in five times.
const CONJUGATES: usize = 80;
/// The generators of a centraliser, and its elements whose powers are taken.
const CENTRALISING: usize = 8;
const POWERS: usize = 24;
/// A radical is too small once in 2 to this power times.
const CERTAINTY: u32 = 12;

fn order(g: &Matrix, context: &mut Context) -> Attempt<BigUint> {
    Ok(g.order(context)?.multiple().value())
}

/// The rank of x − 1.
pub(super) fn support(x: &Matrix) -> usize {
    (x - Matrix::identity(x.field(), x.rows())).rank()
}

/// The exponent that takes g to an element of the prime order r, with that element.
fn power_of_order(g: &Matrix, r: u64, context: &mut Context) -> Attempt<Option<(BigUint, Matrix)>> {
    let (exponent, remainder) = order(g, context)?.div_rem(&r.into());
    if remainder != BigUint::ZERO {
        return Ok(None);
    }
    let power = g.pow_big(&exponent)?;
    Ok((!power.is_identity()).then_some((exponent, power)))
}

/// The search for the element of order p that moves least.
pub(super) struct RootSearch {
    trials: Trials,
    patience: u64,
    /// The element, after its support.
    best: Option<(usize, Word)>,
}

impl RootSearch {
    pub(super) fn new(samples: &Samples<Matrix>, context: &mut Context) -> Attempt<Self> {
        let mut trials = Trials::new(samples, context)?;
        let mut largest = BigUint::ZERO;
        for _ in 0..ORDERS {
            largest = largest.max(order(&trials.draw(context).image, context)?);
        }
        let q = u64::try_from(largest.sqrt() * 2u8 + 10u8).unwrap_or(u64::MAX);
        if q < samples.field().characteristic() {
            return Err(Stop::Unfit);
        }
        Ok(Self { trials, patience: q.saturating_mul(PATIENCE).min(MOST_TRIALS), best: None })
    }

    /// Looks at one more element of order p, and tells whether one was found.
    fn improve(&mut self, budget: &mut u64, context: &mut Context) -> Attempt<bool> {
        let mut has_repeated_factor = |g: &Matrix, context: &mut Context| {
            let krylov = g.krylov(&Matrix::random(g.field(), 1, g.rows(), context))?;
            Ok(!krylov.polynomial().gcd(&krylov.polynomial().derivative())?.is_constant())
        };
        let Some(g) = self.trials.find(budget, context, &mut has_repeated_factor)? else { return Ok(false) };
        let p = g.image.field().characteristic();
        if let Some((exponent, x)) = power_of_order(&g.image, p, context)? {
            let rank = support(&x);
            if self.best.as_ref().is_none_or(|(least, _)| rank < *least) {
                // A lift of p-power order is usually trivial in the factors that are independent of this one.
                let x = g.power(&exponent, context)?;
                self.best = Some((rank, x.power(&x.lift.exponent_prime_to(p, context)?, context)?));
            }
        }
        Ok(true)
    }

    /// The best element after at least so many more have been looked at.
    pub(super) fn next(&mut self, count: usize, context: &mut Context) -> Attempt<Word> {
        for _ in 0..count {
            if !self.improve(&mut self.patience.clone(), context)? {
                return Err(Stop::Unfit);
            }
        }
        let mut budget = GLANCE;
        while self.improve(&mut budget, context)? {}
        Ok(self.best.clone().ok_or(Stop::Unfit)?.1)
    }
}

type Source<'a> = &'a mut dyn FnMut(&mut Context) -> Attempt<Word>;

/// The unipotent group whose random elements are the products of those from the source.
fn generated(one: &Word, source: Source, context: &mut Context) -> Attempt<Unipotent> {
    let batch = 2 + CERTAINTY / one.image.field().characteristic().ilog2();
    let mut product = one.clone();
    let mut terms = Vec::new();
    loop {
        let known = terms.len();
        for _ in 0..batch {
            product = product.product(&source(context)?);
            terms.push(product.clone());
        }
        let group = Unipotent::new(one, &terms, context)?;
        if group.terms.len() <= known {
            return if known == 0 { Err(Stop::Unfit) } else { Ok(group) };
        }
        terms = group.terms;
    }
}

/// What `make` gives for the first random element for which it gives anything.
fn first(
    trials: &mut Trials,
    context: &mut Context,
    make: &dyn Fn(Word, &mut Context) -> Attempt<Option<Word>>,
) -> Attempt<Word> {
    for _ in 0..CONJUGATES {
        if let Some(found) = make(trials.draw(context), context)? {
            return Ok(found);
        }
    }
    Err(Stop::Unfit)
}

/// An element of ⟨x, y⟩ that conjugates the involution x to y, if their product has odd order.
fn conjugator(x: &Word, y: &Word, context: &mut Context) -> Attempt<Option<Word>> {
    let product = x.product(y);
    let n = order(&product.image, context)?;
    Ok(n.is_odd().then(|| product.power(&((n + 1u8) / 2u8), context)).transpose()?)
}

/// Q, if x is a long root element.
pub(super) fn root_radical(x: &Word, samples: &Samples<Matrix>, context: &mut Context) -> Attempt<Unipotent> {
    let trials = &mut Trials::new(samples, context)?;
    if samples.field().characteristic() == 2 {
        return in_even_characteristic(x, samples, trials, context);
    }
    let involution = |g: Word, context: &mut Context| {
        let product = x.product(&x.conjugate(&g)?);
        let Some((exponent, z)) = power_of_order(&product.image, 2, context)? else { return Ok(None) };
        if &z * &x.image != &x.image * &z {
            return Err(Stop::Unfit);
        }
        Ok(Some(product.power(&exponent, context)?))
    };
    from_coset(&samples.one, trials, context, &involution)
}

/// Q, from random elements of one coset.
fn from_coset(
    one: &Word,
    trials: &mut Trials,
    context: &mut Context,
    make: &dyn Fn(Word, &mut Context) -> Attempt<Option<Word>>,
) -> Attempt<Unipotent> {
    let inverse = first(trials, context, make)?.inverse()?;
    generated(one, &mut |context| Ok(first(trials, context, make)?.product(&inverse)), context)
}

fn in_even_characteristic(
    x: &Word,
    samples: &Samples<Matrix>,
    trials: &mut Trials,
    context: &mut Context,
) -> Attempt<Unipotent> {
    let centralising =
        |g: Word, context: &mut Context| Ok(conjugator(&x.conjugate(&g)?, x, context)?.map(|back| g.product(&back)));
    let elements = (0..CENTRALISING).map(|_| first(trials, context, &centralising));
    let centraliser = samples.with_elements(elements.collect::<Attempt<_>>()?);
    let series = Module::new(centraliser.images())?.composition_series(context)?;
    let inverse = series.basis().inverse()?;
    let mut random = Trials::new(&centraliser, context)?;

    let mut seeds = vec![x.clone()];
    for _ in 0..POWERS {
        let g = random.draw(context);
        let adapted = series.basis() * &g.image * &inverse;
        let blocks = Vec::from_iter(series.blocks().map(|(_, rows)| adapted.submatrix(rows.clone(), rows)));
        let power = g.power(&order(&Matrix::direct_sum(samples.field(), &blocks)?, context)?, context)?;
        if power.image.is_identity() || power.image == x.image {
            continue;
        }
        if commute(std::slice::from_ref(&power), &centraliser.elements) {
            let shift = |g: Word, context: &mut Context| {
                let y = x.conjugate(&g)?;
                let Some(forth) = conjugator(x, &y, context)? else { return Ok(None) };
                Ok(conjugator(&y, &power, context)?.map(|back| forth.product(&back)))
            };
            return from_coset(&samples.one, trials, context, &shift);
        }
        seeds.push(power);
    }
    let mut source = |context: &mut Context| {
        let subproduct = seeds.iter().filter(|_| context.random_index(2) == 0);
        let subproduct = subproduct.fold(samples.one.clone(), |product, seed| product.product(seed));
        Ok(subproduct.conjugate(&random.draw(context))?)
    };
    generated(&samples.one, &mut source, context)
}
