//! Fields, their elements, and integers.

use std::sync::Arc;

use ff_core::{BigUint, Element, Embedding, Factored, Field, Polynomial};
use meataxe::group::discrete_logarithm;
use porc::BigInt;

use crate::call::{Call, operations};
use crate::failure::{Failure, Outcome};
use crate::numbering::Numbering;
use crate::object::{Object, natives};
use crate::value::{Argument, BigOrSmall, Value};

/// An element with its field.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Scalar(pub(super) Field, pub(super) Element);

natives! {
    Field as Field |field| { field: field, value: field, }
    Scalar as Element |a| { field: &a.0, value: a, }
}

pub(super) fn scalar(field: &Field, element: Element) -> Scalar {
    Scalar(field.clone(), element)
}

pub(super) fn check_same(a: &Field, b: &Field) -> Outcome<()> {
    if a == b { Ok(()) } else { Err(ff_core::Error::FieldMismatch(a.order(), b.order()).into()) }
}

/// An entry or a coefficient: an element of the field, or the number of one.
pub(super) fn entry(field: &Field, value: &Value, call: &Call) -> Outcome<Element> {
    if let Value::Integer(_) = value {
        return call.element(field, u64::read(value).map_err(|_| not_a_number(field, value))?);
    }
    let Scalar(own, element) = <&Scalar>::read(value)?;
    check_same(field, own).map(|()| *element)
}

pub(super) fn not_a_number(field: &Field, value: &Value) -> Failure {
    let shown = i128::read(value).map_or("an integer".into(), |n| n.to_string());
    let (last, advice) = (field.order() - 1, "`from_integers` takes n as n times 1");
    Failure::BadInput(format!("{shown} is not the number of an element of {field}, from 0 to {last}: {advice}"))
}

/// n·1.
pub(super) fn multiple_of_one(field: &Field, value: &Value) -> Outcome<Element> {
    if let Value::Integer(BigOrSmall::Small(n)) = value {
        return Ok(field.integer(*n));
    }
    Ok(field.element(residue(&BigInt::read(value)?, field.characteristic()))?)
}

fn residue(n: &BigInt, modulus: u64) -> u64 {
    ((n % modulus + modulus) % modulus).try_into().expect("it is below the modulus")
}

/// An operand: an element of the field, or an integer n for n·1, unless that could be the number of another element.
pub(super) fn operand(field: &Field, value: &Value, call: &Call) -> Outcome<Element> {
    let Value::Integer(_) = value else { return entry(field, value, call) };
    if field.degree() > 1 && !i64::read(value).is_ok_and(|n| n.unsigned_abs() < field.characteristic()) {
        let advice = "write F(n) for the element with the number n, or F.integer(n) for n times 1";
        return Err(Failure::BadInput(format!("over {field} this integer has two readings: {advice}")));
    }
    multiple_of_one(field, value)
}

fn power(Scalar(field, a): &Scalar, n: &Value) -> Outcome<Scalar> {
    if let Value::Integer(BigOrSmall::Small(n @ 0..)) = n {
        return Ok(scalar(field, field.pow(*a, *n as u64)));
    }
    let n = BigInt::read(n)?;
    if a.is_zero() && n < BigInt::ZERO {
        return Err(Failure::DivisionByZero);
    }
    // Zero tells the exponent q − 1 from 0.
    let exponent = if n == BigInt::ZERO { 0 } else { residue(&(n - 1), field.order() - 1) + 1 };
    Ok(scalar(field, field.pow(*a, exponent)))
}

/// An element in a field that holds its own, or lies in it.
fn over(Scalar(field, a): &Scalar, target: &Field) -> Outcome<Scalar> {
    if target.order() >= field.order() {
        return Ok(scalar(target, Embedding::new(field, target)?.image(*a)));
    }
    let preimage = Embedding::new(target, field)?.preimage(*a);
    Ok(scalar(target, preimage.ok_or_else(|| Failure::BadInput(format!("the element does not lie in {target}")))?))
}

operations! { call;
    Cubic field_new(q: u64) => Field::new(q)?;
    Search field_with_modulus(q: u64, modulus: Vec<u64>) => {
        let field = Field::new(q)?;
        let numbering = Numbering::new(&field, &modulus, call)?.map(Arc::new);
        Value::Object(Object { numbering, ..Object::new(field) })
    };
    Instant field_order(field: &Field) => field.order();
    Instant field_characteristic(field: &Field) => field.characteristic();
    Instant field_degree(field: &Field) => field.degree();
    Instant field_is_conway(field: &Field) => call.numberings.get(field).is_none();
    Instant field_polynomial(field: &Field) => {
        call.numberings.get(field).map_or_else(|| field.defining_polynomial(), |own| Polynomial::clone(&own.modulus))
    };
    Instant field_primitive_element(field: &Field) => scalar(field, field.primitive_element());
    Instant field_element(field: &Field, number: &Value) => scalar(field, entry(field, number, call)?);
    Instant field_integer(field: &Field, n: &Value) => scalar(field, multiple_of_one(field, n)?);

    Instant element_number(a: &Scalar) => call.number(&a.0, a.1);
    Instant element_add(a: &Scalar, b: &Value) => scalar(&a.0, a.0.add(a.1, operand(&a.0, b, call)?));
    Instant element_sub(a: &Scalar, b: &Value) => scalar(&a.0, a.0.sub(a.1, operand(&a.0, b, call)?));
    Instant element_mul(a: &Scalar, b: &Value) => scalar(&a.0, a.0.mul(a.1, operand(&a.0, b, call)?));
    Instant element_div(a: &Scalar, b: &Value) => {
        scalar(&a.0, a.0.div(a.1, operand(&a.0, b, call)?).ok_or(Failure::DivisionByZero)?)
    };
    Instant element_neg(a: &Scalar) => scalar(&a.0, a.0.neg(a.1));
    Instant element_inverse(a: &Scalar) => scalar(&a.0, a.0.inverse(a.1).ok_or(Failure::DivisionByZero)?);
    Instant element_pow(a: &Scalar, n: &Value) => power(a, n)?;
    Instant element_frobenius(a: &Scalar, k: usize) => scalar(&a.0, a.0.frobenius(a.1, k));
    Instant element_trace(a: &Scalar) => scalar(a.0.prime_field(), a.0.trace(a.1));
    Instant element_norm(a: &Scalar) => scalar(a.0.prime_field(), a.0.norm(a.1));
    Instant element_trace_to(a: &Scalar, field: &Field) => scalar(field, Embedding::new(field, &a.0)?.trace(a.1));
    Instant element_norm_to(a: &Scalar, field: &Field) => scalar(field, Embedding::new(field, &a.0)?.norm(a.1));
    Instant element_order(a: &Scalar) => a.0.element_order(a.1).ok_or_else(|| Failure::bad_input("zero has no order"))?;
    Instant element_degree(a: &Scalar) => a.0.element_degree(a.1);
    Instant element_sqrt(a: &Scalar) => a.0.sqrt(a.1).map(|root| scalar(&a.0, root));
    Instant element_over(a: &Scalar, q: u64) => over(a, &Field::new(q)?)?;
    Cubic element_logarithm(a: &Scalar, base: &Value) => {
        discrete_logarithm(&a.0, a.1, entry(&a.0, base, call)?, call)?
    };

    Search factorise(n: BigUint, effort: &str) => Factored::of(&n, effort.parse()?, call)?;
}
