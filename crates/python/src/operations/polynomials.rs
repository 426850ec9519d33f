//! Polynomials.

use ff_core::{BigUint, Field, Matrix, Polynomial, ResidueRing};

use super::fields::{check_same, entry, multiple_of_one, operand, scalar};
use crate::call::{Call, Pace, operations};
use crate::failure::Outcome;
use crate::object::natives;
use crate::value::{Argument, Value};

natives! {
    // A gcd takes quadratic time, so each coefficient counts.
    Polynomial as Polynomial |f| { field: f.field(), words: f.coefficients().len() * f.field().degree(), value: f, }
}

/// Combines f with a polynomial over its field, or with a constant.
fn combine<T>(f: &Polynomial, other: &Value, call: &Call, with: fn(&Polynomial, &Polynomial) -> T) -> Outcome<T> {
    if let Value::Object(object) = other
        && let Some(g) = object.get::<Polynomial>()
    {
        return check_same(f.field(), g.field()).map(|()| with(f, g));
    }
    Ok(with(f, &Polynomial::monomial(f.field(), operand(f.field(), other, call)?, 0)))
}

fn power(f: &Polynomial, n: &Value, call: &Call) -> Outcome<Polynomial> {
    let n = usize::read(n)?;
    let length = f.degree().unwrap_or(0).saturating_mul(n);
    call.expect(f.field(), 1, length)?;
    // The transforms of a product take some words for each coefficient.
    call.expect_words(length.saturating_mul(4 * f.field().degree()))?;
    call.defer_if(Some(length) > Pace::Cubic.short_words())?;
    Ok(f.pow(n))
}

operations! { call;
    Linear polynomial_new(field: &Field, coefficients: &[Value]) => {
        let coefficients = coefficients.iter().map(|c| entry(field, c, call));
        Polynomial::from_coefficients(field, coefficients.collect::<Outcome<Vec<_>>>()?)
    };
    Linear polynomial_from_integers(field: &Field, coefficients: &[Value]) => {
        let coefficients = coefficients.iter().map(|c| multiple_of_one(field, c));
        Polynomial::from_coefficients(field, coefficients.collect::<Outcome<Vec<_>>>()?)
    };
    Instant polynomial_length(f: &Polynomial) => f.coefficients().len();
    Instant polynomial_coefficient(f: &Polynomial, i: usize) => scalar(f.field(), f.coefficient(i));
    Linear polynomial_numbers(f: &Polynomial) => Value::list(f.coefficients().map(|c| call.number(f.field(), c)));
    Linear polynomial_add(f: &Polynomial, g: &Value) => combine(f, g, call, |f, g| f + g)?;
    Linear polynomial_sub(f: &Polynomial, g: &Value) => combine(f, g, call, |f, g| f - g)?;
    Linear polynomial_neg(f: &Polynomial) => -f;
    Linear polynomial_monic(f: &Polynomial) => f.monic();
    Linear polynomial_derivative(f: &Polynomial) => f.derivative();
    Linear polynomial_at(f: &Polynomial, a: &Value) => scalar(f.field(), f.evaluate(operand(f.field(), a, call)?));
    Cubic polynomial_at_matrix(f: &Polynomial, a: &Matrix) => f.evaluate_matrix_within(a, call)?;
    Cubic polynomial_mul(f: &Polynomial, g: &Value) => combine(f, g, call, |f, g| f * g)?;
    Cubic polynomial_div_rem(f: &Polynomial, g: &Value) => combine(f, g, call, Polynomial::div_rem)??;
    Cubic polynomial_pow(f: &Polynomial, n: &Value) => power(f, n, call)?;
    Cubic polynomial_pow_modulo(f: &Polynomial, n: BigUint, modulus: &Polynomial) => {
        let ring = ResidueRing::new(modulus)?;
        ring.pow_within(&ring.checked_reduce(f)?, &n, call)?
    };
    Cubic polynomial_inverse_modulo(f: &Polynomial, modulus: &Polynomial) => ResidueRing::new(modulus)?.checked_inverse(f)?;
    Cubic polynomial_gcd(f: &Polynomial, g: &Polynomial) => f.gcd(g)?;
    Cubic polynomial_lcm(f: &Polynomial, g: &Polynomial) => f.lcm(g)?;
    Cubic polynomial_extended_gcd(f: &Polynomial, g: &Polynomial) => f.extended_gcd(g)?;
    Cubic polynomial_factor(f: &Polynomial) => f.factor(call)?;
    Cubic polynomial_roots(f: &Polynomial) => Value::list(f.roots(call)?.into_iter().map(|a| scalar(f.field(), a)));
    Cubic polynomial_is_irreducible(f: &Polynomial) => f.is_irreducible(call)?;
    Linear polynomial_companion_matrix(f: &Polynomial) => {
        let n = f.degree().unwrap_or(0);
        call.expect(f.field(), n, n)?;
        f.companion_matrix()
    };
}
