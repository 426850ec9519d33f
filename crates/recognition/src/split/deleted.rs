//! An alternating or symmetric group on the deleted permutation module, of dimension n − 1 or n − 2.
//!
//! There an element with cycles of lengths l has the characteristic polynomial ∏ (xˡ − 1), less one or two factors x − 1,
//! which shows when a power is a 3-cycle. The 3-cycle (i, j, k) moves the plane ⟨eᵢ − eⱼ, eⱼ − eₖ⟩, so two that share two
//! points give a line ⟨eᵢ − eⱼ⟩. The group acts on the orbit of that line as on the pairs of letters.

use std::collections::{HashMap, HashSet};

use ff_core::{BigUint, Context, Element, Key, Matrix, Permutation, Polynomial, Subspace};
use meataxe::group::{Action, Group, OnLines, RandomElements};
use num_integer::Integer;

use super::plan::{Place, Plan};
use crate::Error;
use crate::answer::{Method, Witness};
use crate::error::within_budget;
use crate::view::Sight;

/// Below this dimension a chain is quick.
const LEAST_DIMENSION: usize = 7;
/// The random elements that are tried, for each dimension. About one in ten has a 3-cycle as a power, and nine in n
/// conjugates of that share a point with it.
const TRIALS: usize = 20;
/// The search ends after so many elements in a row that do not look like permutations.
const FAILURES: usize = 6;
/// It also ends after so many in a row with an order that has been met, as they do in a small permutation group.
const REPEATS: usize = 40;
/// In a smaller dimension the alternating group has few orders too, and the whole search is quick.
const DIMENSION_WITH_MANY_ORDERS: usize = 30;

/// A multiple of the order of g, if it has the characteristic polynomial of a permutation. In characteristic p, as
/// xᵖ − 1 is a power of x − 1, some permutations are missed.
fn exponent(g: &Matrix) -> Result<Option<BigUint>, Error> {
    let field = g.field();
    let cycle = |length| Polynomial::monomial(field, Element::ONE, length) - Polynomial::one(field);
    // One fixed point too many does no harm.
    let mut f = g.characteristic_polynomial()? * cycle(1).pow(2);
    let mut exponent = BigUint::from(field.characteristic()).pow((g.rows() as u64 + 2).ilog(field.characteristic()));
    // Its roots are closed under inversion, which rules out most other matrices at once.
    if Polynomial::from_coefficients(field, f.coefficients().rev()).monic() != f {
        return Ok(None);
    }
    for length in (1..=g.rows() + 2).rev() {
        while cycle(length).divides(&f) {
            f = &f / &cycle(length);
            exponent = exponent.lcm(&length.into());
        }
    }
    Ok(f.is_constant().then_some(exponent))
}

/// The subspace that g moves.
fn support(g: &Matrix) -> Subspace {
    (g - Matrix::identity(g.field(), g.rows())).row_space()
}

/// A matrix that looks like a 3-cycle. Commutators are free of scalars and signs.
fn three_cycle(random: &mut RandomElements<Matrix>, d: usize, context: &mut Context) -> Result<Option<Matrix>, Error> {
    let (mut failures, mut repeats) = (0, 0);
    let mut exponents = HashSet::new();
    for _ in 0..TRIALS * d {
        context.check()?;
        let [g, h] = [(); 2].map(|()| random.draw(context));
        let commutator = (&h * &g).inverse()? * g * h;
        let Some(mut exponent) = exponent(&commutator)? else {
            failures += 1;
            if failures == FAILURES {
                break;
            }
            continue;
        };
        failures = 0;
        repeats = if exponents.insert(exponent.clone()) { 0 } else { repeats + 1 };
        if repeats == REPEATS && d >= DIMENSION_WITH_MANY_ORDERS {
            break;
        }
        while exponent.is_multiple_of(&3u8.into()) {
            exponent /= 3u8;
        }
        let x = commutator.pow_big(&exponent)?;
        if support(&x).dimension() == 2 && x.pow(3)?.is_identity() {
            return Ok(Some(x));
        }
    }
    Ok(None)
}

/// A vector that looks like eᵢ − eⱼ.
fn difference(group: &Group<Matrix>, context: &mut Context) -> Result<Option<Matrix>, Error> {
    let d = group.identity().rows();
    let mut random = group.random_elements(context)?;
    let Some(x) = three_cycle(&mut random, d, context)? else { return Ok(None) };
    for _ in 0..TRIALS * d {
        context.check()?;
        let g = random.draw(context);
        let y = x.conjugate_by(&g)?;
        // If y shares one point with x, then the conjugate of x by y shares two.
        let line = support(&x).intersection(&support(&x).image(&y)?)?;
        if line.dimension() == 1 {
            return Ok(Some(line.basis()));
        }
    }
    Ok(None)
}

impl Place<'_, Matrix> {
    pub(super) fn deleted_module(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let (d, one) = (self.samples.dimension(), &self.samples.one.image);
        if d < LEAST_DIMENSION {
            return Ok(None);
        }
        let group = self.samples.group()?;
        let Some(vector) = difference(&group, context)? else { return Ok(None) };
        let pairs = (d + 2) * (d + 1) / 2;
        // This is ample for so many lines, and stops a wrong guess early.
        let memory = (pairs * (8 * d * one.field().degree() + 128)).min(self.options.memory);
        let orbit = within_budget(group.with_memory(memory).orbit(OnLines, &vector, context).map_err(Error::from))?;
        let Some(orbit) = orbit.filter(|orbit| orbit.length() <= pairs) else { return Ok(None) };

        let lines = orbit.points().map(|line| OnLines.encode(&line, one)).collect::<Result<Vec<Key>, _>>()?;
        let numbers = HashMap::<_, _>::from_iter(lines.iter().cloned().zip(0..));
        let role = format!("action on {} lines", lines.len());
        let action = move |g: &Matrix| {
            let images = OnLines.images(&lines, g).ok()?.into_iter().map(|line| numbers.get(&line).copied());
            Permutation::from_images(images.collect::<Option<Vec<usize>>>()?).ok()
        };
        let parts = [self.part(role, Sight::Exact, action), self.kernel()];
        Ok(Some(Plan::split(Method::DeletedModule, Some(Witness::Vector(vector)), parts)))
    }
}
