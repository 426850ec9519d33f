//! Higman's enumeration, and its formulas.

use porc::{Action, Checkpoint, Enumeration, Family, Porc, PorcOverFields, Representation, Route};

use super::generation::Share;
use crate::call::operations;
use crate::failure::{Failure, Outcome};
use crate::object::natives;
use crate::value::{Argument, Value};

natives! {
    Porc as Porc |formula| { value: formula, }
    PorcOverFields as PorcOverFields {}
}

/// From a tree whose nodes are a name and two operands.
impl Argument<'_> for Representation {
    fn read(value: &Value) -> Outcome<Self> {
        let (name, first, second): (&str, &Value, &Value) = Argument::read(value)?;
        Ok(match name {
            "natural" => Self::natural(usize::read(first)?),
            "dual" => Self::read(first)?.dual(),
            "sum" => Self::read(first)?.direct_sum(&Self::read(second)?),
            "product" => Self::read(first)?.tensor_product(&Self::read(second)?),
            "exterior" => Self::read(first)?.exterior_power(usize::read(second)?),
            "symmetric" => Self::read(first)?.symmetric_power(usize::read(second)?),
            _ => return Err(Failure::BadInput(format!("no representation is built by `{name}`"))),
        })
    }
}

/// From the name of a constructor, its arguments, and a route.
impl Argument<'_> for Enumeration {
    fn read(value: &Value) -> Outcome<Self> {
        let (name, arguments, route): (&str, &Value, Option<&str>) = Argument::read(value)?;
        let enumeration = match name {
            "order" => Self::groups_of_order(usize::read(arguments)?)?,
            "orbits" => {
                let (dimensions, representation, up_to): (Vec<usize>, _, Option<usize>) = Argument::read(arguments)?;
                Self::orbits(match up_to {
                    None => Action::on_vectors(&dimensions, representation)?,
                    Some(up_to) => Action::on_subspaces(&dimensions, representation, up_to)?,
                })
            }
            _ => {
                let (family, r, s): (&str, usize, Option<usize>) = Argument::read(arguments)?;
                let family: Family = family.parse()?;
                Self::of(
                    family,
                    r,
                    s.map_or_else(|| family.representation().dimension(&[r]).map(|d| 1..=d), |s| Ok(s..=s))?,
                )?
            }
        };
        Ok(match route {
            None => enumeration,
            Some("subspaces") => enumeration.with_route(Route::Subspaces),
            Some("maps") => enumeration.with_route(Route::Maps),
            Some(_) => return Err(Failure::bad_input("the routes are `subspaces` and `maps`")),
        })
    }
}

fn shared(enumeration: Enumeration, share: Share) -> Outcome<Enumeration> {
    let Some((folder, shard, shards)) = share else { return Ok(enumeration) };
    Ok(enumeration.with_checkpoint(Checkpoint::new(folder).with_shard(shard, shards)?))
}

/// The formulas are the user's, so one that fails is bad input.
fn checked(primes: Result<Vec<u64>, porc::Error>) -> Outcome<Vec<u64>> {
    match primes {
        Err(porc::Error::CheckFailed(_)) => Err(Failure::bad_input("a formula differs from the sum over the classes")),
        other => Ok(other?),
    }
}

operations! { call;
    Search enumeration_check(question: &Value) => Enumeration::read(question).map(|_| Value::None)?;
    Search enumeration_formulas(question: Enumeration, share: Share) => shared(question, share)?.formulas(call)?;
    Search enumeration_interpolate(question: Enumeration, share: Share) => shared(question, share)?.interpolate(call)?;
    Search enumeration_formulas_over_fields(question: Enumeration, share: Share) => {
        shared(question, share)?.formulas_over_fields(call)?
    };
    Search enumeration_values(question: Enumeration, share: Share, at: Vec<u64>) => {
        let enumeration = shared(question, share)?;
        if at.iter().all(|&q| ff_core::support::is_prime(q)) {
            enumeration.values(&at, call)?
        } else {
            enumeration.values_over_fields(&at, call)?
        }
    };
    Search enumeration_verify(question: Enumeration, formulas: Vec<Porc>) => checked(question.verify(&formulas, call))?;
    Search enumeration_verify_over_fields(question: Enumeration, formulas: Vec<PorcOverFields>) => {
        checked(question.verify_over_fields(&formulas, call))?
    };

    Instant porc_at(formula: &Porc, p: u64) => formula.at(p)?;
    Instant porc_valid_from(formula: &Porc) => formula.valid_from();
    Instant porc_exceptions(formula: &Porc) => formula.exceptions();
    Instant porc_degree(formula: &Porc) => formula.degree();
    Instant porc_modulus(formula: &Porc) => formula.modulus();
    Instant porc_on_class(formula: &Porc, residue: i128, modulus: i128) => formula.on_class(residue, modulus)?;
    Instant porc_to_notation(formula: &Porc, notation: &str) => formula.to_notation(notation.parse()?);
    Instant porc_add(a: &Porc, b: &Porc) => a + b;
    Instant porc_sub(a: &Porc, b: &Porc) => a - b;
    Instant porc_mul(a: &Porc, b: &Porc) => a * b;
    Instant porc_to_parts(formula: &Porc) => formula.to_parts();
    Search porc_from_parts(parts: &Value) => Porc::from_parts(Argument::read(parts)?)?;

    Instant fields_at(formula: &PorcOverFields, q: u64) => formula.at(q)?;
    Instant fields_valid_from(formula: &PorcOverFields) => formula.valid_from();
    Instant fields_exceptions(formula: &PorcOverFields, notation: &str) => formula.exceptions(notation.parse()?);
    Instant fields_to_notation(formula: &PorcOverFields, notation: &str) => formula.to_notation(notation.parse()?);
    Instant fields_to_parts(formula: &PorcOverFields) => formula.to_parts();
    Instant fields_from_parts(usual: Porc, special: Vec<(u64, Porc)>) => PorcOverFields::from_parts(usual, special)?;
}
