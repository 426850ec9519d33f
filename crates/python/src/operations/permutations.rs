//! Permutations.

use ff_core::Permutation;
use ff_core::support::check_limit;
use porc::BigInt;

use crate::call::{Call, operations};
use crate::failure::Outcome;
use crate::object::natives;
use crate::value::{Argument, Value};

natives! {
    Permutation as Permutation |g| { words: g.degree() / 2, value: g, }
}

/// A power is quick if the degree times the bits of the exponent is at most this.
const QUICK_POWER: usize = 1 << 20;

/// Prepares for a permutation on so many points.
pub(super) fn expect_degree(degree: usize, call: &Call) -> Outcome<()> {
    check_limit("the degree of a permutation", degree as u128, Permutation::MAX_DEGREE as u128)?;
    call.expect_words(degree)
}

fn power(g: &Permutation, n: &Value, call: &Call) -> Outcome<Permutation> {
    if let Ok(n) = i64::read(n) {
        return Ok(g.pow(n));
    }
    let n = BigInt::read(n)?;
    call.defer_if(g.degree().saturating_mul(n.bits() as usize) > QUICK_POWER)?;
    let mut power = Permutation::identity(g.degree());
    for digit in n.iter_u32_digits().rev() {
        call.check()?;
        power = &power.pow(1 << u32::BITS) * &g.pow(i64::from(digit));
    }
    Ok(if n < BigInt::ZERO { power.inverse() } else { power })
}

operations! { call;
    Linear permutation_new(images: Vec<usize>) => Permutation::from_images(images)?;
    Linear permutation_from_cycles(cycles: Vec<Vec<usize>>) => {
        expect_degree(cycles.iter().flatten().max().map_or(0, |point| point.saturating_add(1)), call)?;
        Permutation::from_cycles(cycles)?
    };
    Linear permutation_random(degree: usize) => {
        expect_degree(degree, call)?;
        Permutation::random(degree, call)
    };
    Linear permutation_with_degree(g: &Permutation, degree: usize) => {
        expect_degree(degree, call)?;
        g.with_degree(degree)?
    };
    Instant permutation_degree(g: &Permutation) => g.degree();
    Instant permutation_image(g: &Permutation, point: usize) => g.image(point);
    Linear permutation_images(g: &Permutation) => Value::list(g.images());
    Linear permutation_cycles(g: &Permutation) => g.cycles();
    Linear permutation_mul(g: &Permutation, h: &Permutation) => g * h;
    Linear permutation_pow(g: &Permutation, n: &Value) => power(g, n, call)?;
    Linear permutation_inverse(g: &Permutation) => g.inverse();
    Linear permutation_conjugate_by(g: &Permutation, h: &Permutation) => g.conjugate_by(h);
    Linear permutation_commutator(g: &Permutation, h: &Permutation) => g.commutator(h);
    Linear permutation_is_identity(g: &Permutation) => g.is_identity();
    Linear permutation_order(g: &Permutation) => g.order();
    Linear permutation_sign(g: &Permutation) => i64::from(g.sign());
}
