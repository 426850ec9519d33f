//! The groups of Lie type, by the primes in their element orders and by how often each occurs.
//!
//! Let r be a prime that divides neither q nor the order of the Weyl group. Among the maximal tori, each term of degree d
//! in the order formula that r divides gives a cyclic factor of order rᵃ once in d times, and independently (Pianzola
//! and Weiss; Springer). So the share of elements whose order is prime to r is ∏ (1 − (1 − r⁻ᵃ)/d), over those terms.
//! That separates groups with the same primes, such as PSp(8, q) and PΩ⁻(8, q).

use ff_core::BigUint;
use num_integer::Integer;

use super::{Census, Guess, Reading};
use crate::Error;
use crate::answer::OrderFormula;

/// A group fits if no count lies more than four standard deviations from its mean. This is the square.
const FIT: f64 = 16.0;
/// The misfit of every group of another order must be greater by this much.
const MARGIN: f64 = 16.0;

/// The share of the elements whose order is a multiple of r.
fn share(group: &OrderFormula, r: &BigUint) -> f64 {
    let inverse = u32::try_from(r).map_or(0.0, |r| 1.0 / f64::from(r));
    let missed = |(degree, term): &(u32, BigUint)| {
        let (mut rest, mut trivial) = (term.clone(), 1.0);
        while rest.is_multiple_of(r) {
            rest /= r;
            trivial *= inverse;
        }
        1.0 - (1.0 - trivial) / f64::from(*degree)
    };
    1.0 - group.terms.iter().map(missed).product::<f64>()
}

/// The greatest square of the distance of a count from its mean, in standard deviations.
fn misfit(group: &OrderFormula, p: u64, census: &Census) -> f64 {
    let divides_a_degree = |r: &BigUint| group.terms.iter().any(|&(degree, _)| BigUint::from(degree).is_multiple_of(r));
    let square = |r: &BigUint| {
        let count = census.orders.iter().filter(|order| order.is_multiple_of(r)).count() as f64;
        let (draws, share) = (census.orders.len() as f64, share(group, r));
        (count - draws * share).powi(2) / (draws * share * (1.0 - share))
    };
    census.primes().filter(|&r| *r != p.into() && !divides_a_degree(r)).map(square).fold(0.0, f64::max)
}

/// The characteristic of the group is that of its matrices, or else small enough to be seen in an order.
pub(super) fn read(census: &Census, characteristic: u64) -> Result<Reading, Error> {
    let seen = census.primes().filter_map(|p| u64::try_from(p).ok()).filter(|&p| p != characteristic);
    let exponent = census.exponent.value();
    // Each group has elements of order at least (q − 1)/2.
    let largest_q = census.orders.iter().max().map_or(BigUint::ZERO, |order| order * 2u8 + 1u8);
    let mut candidates = Vec::new();
    for p in seen.chain([characteristic]) {
        let fields = (1..).map_while(|e| Some((e, p.checked_pow(e).filter(|&q| BigUint::from(q) <= largest_q)?)));
        for (e, _) in fields.filter(|&(_, q)| census.has_primes_of(&(q - 1).into())) {
            let groups = OrderFormula::all(p, e as usize, &|term| census.has_primes_of(term))?;
            let groups = groups.into_iter().filter(|group| group.order.is_multiple_of(&exponent));
            candidates.extend(groups.map(|group| (misfit(&group, p, census), group)));
        }
    }
    candidates.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let Some(((least, best), others)) = candidates.split_first() else { return Ok(Reading::Nothing) };
    let has_rival = others.iter().any(|(misfit, other)| other.order != best.order && *misfit < least + MARGIN);
    if *least > FIT || has_rival {
        return Ok(Reading::Open);
    }
    Ok(Reading::Clear(Guess { name: best.name.clone(), order: best.order.clone() }))
}
