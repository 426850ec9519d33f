//! The search for a long root group, as words in the samples.
//!
//! About one element in q has a long root element x as a power. Over a large field a pencil supplies such elements. If q is
//! not prime, x is only a part of its root group X.
//!
//! - For even q, Bray's method gives random elements of the centraliser of x, and most of them have a power in X.
//! - For odd q, two conjugates of x nearly always generate SL(2, q), whose root groups are long ones.
//! - Over GF(9) they never do, and over other small fields there is a quicker way. A few conjugates of x generate a group in
//!   which X has few conjugates, so a random walk soon meets one twice, which gives an element that normalises X.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use ff_core::{BigUint, Context, Matrix};
use meataxe::group::{GroupElement, RandomElements};

use super::geometry::Geometry;
use super::pencil::Pencil;
use super::root_group::{RootGroup, nilpotent_part};
use crate::Error;
use crate::element::{Kind, Lifted, Samples, semisimple_exponent};
use crate::leaf::root_group_of_sl2;

/// The search for x gives up after q + 30 times this many elements. Over GF(2) and GF(3) it can take fifty.
const PATIENCE: u64 = 60;
/// A pencil is used if q is at least this multiple of d + 8. It costs about so many random elements.
const PENCIL_COST: u64 = 8;
/// The subgroups in which X is sought. The first usually has it.
const SUBGROUPS: usize = 60;
/// The elements that are the steps of a walk. With fewer, most collisions would be of two equal words.
const MOVES: usize = 12;
/// The largest field for a walk.
const LARGEST_WALKED: u64 = 125;
/// An element has order prime to p about 1 − 1/q of the time, so there are this many rounds over q, and one more.
const ROUNDS: u64 = 14;
/// Beyond this q a second search for a root element costs more than it saves.
const LARGEST_SEPARATED: u64 = 256;

type Element = Lifted<Matrix>;

/// The exponent that makes g a long root element, if there is one.
fn root_exponent(geometry: &Geometry, g: &Matrix, context: &mut Context) -> Result<Option<BigUint>, Error> {
    let f = g.minimal_polynomial()?;
    if f.gcd(&f.derivative())?.is_constant() {
        return Ok(None);
    }
    let p = BigUint::from(geometry.simple.p);
    let mut exponent = semisimple_exponent(&f, context)?;
    let mut x = g.pow_big(&exponent)?;
    loop {
        let next = x.pow_big(&p)?;
        if next.is_identity() {
            return Ok(geometry.is_long_root(&nilpotent_part(&x))?.then_some(exponent));
        }
        x = next;
        exponent *= &p;
    }
}

/// A power of g that is a long root element and whose lift has p-power order, if there is one.
///
/// Such a lift is usually trivial in the factors that are independent of this one, and so are all words in its
/// conjugates. That makes the relators quick to sift.
fn root_power(geometry: &Geometry, g: &Element, context: &mut Context) -> Result<Option<Element>, Error> {
    let Some(exponent) = root_exponent(geometry, &g.image, context)? else { return Ok(None) };
    let x = g.power(&exponent, context)?;
    x.power(&x.lift.exponent_prime_to(geometry.simple.p, context)?, context).map(Some)
}

/// Such a power of a random element.
pub(super) fn root_element(
    geometry: &Geometry,
    random: &mut RandomElements<Element>,
    context: &mut Context,
) -> Result<Option<Element>, Error> {
    let (q, cost) = (geometry.simple.q(), PENCIL_COST * (geometry.simple.d as u64 + 8));
    let mut pencil = None;
    for _ in 0..PATIENCE * (q.min(cost) + 30) {
        context.check()?;
        let g = random.draw(context);
        let candidate = match &pencil {
            _ if q < cost => Some(g),
            Some(pencil) => Pencil::degenerate(pencil, geometry, &g, context)?,
            None => {
                pencil = Pencil::of(geometry, &g, context)?;
                None
            }
        };
        if let Some(g) = candidate
            && let Some(x) = root_power(geometry, &g, context)?
        {
            return Ok(Some(x));
        }
    }
    Ok(None)
}

/// Other samples, whose lifts are likely to be trivial in the factors that are independent of this one.
///
/// They are products of conjugates of a root element. In each round, each such factor is lost if a random element of it
/// has order prime to p. Then the tests of normality sift through one factor in place of all.
pub(super) fn separated(
    geometry: &Geometry,
    mut samples: Samples<Matrix>,
    context: &mut Context,
) -> Result<Samples<Matrix>, Error> {
    let has_room = samples.one.lift.image().bytes() > samples.one.image.clone().into_image().bytes();
    let q = geometry.simple.q();
    for _ in (0..=ROUNDS / q).take_while(|_| has_room && q <= LARGEST_SEPARATED) {
        let mut random = samples.random_elements(context)?;
        let Some(x) = root_element(geometry, &mut random, context)? else { break };
        for g in &mut samples.elements {
            *g = x.clone();
            for _ in 0..geometry.simple.d + 4 {
                context.check()?;
                *g = g.product(&x.conjugate(&random.draw(context))?);
            }
        }
        if x.lift.support() <= 2 {
            break;
        }
    }
    Ok(samples)
}

/// The group that x generates, with the first entry of x − 1 as the parameter.
fn generated(x: Element) -> RootGroup {
    let place = nilpotent_part(&x.image).flatten().leading_column(0).expect("a root element is not 1");
    let d = x.image.rows();
    RootGroup::new((place / d, place % d), [Arc::new(x)])
}

/// A whole long root group, given a long root element.
pub(super) fn root_group(
    geometry: &Geometry,
    samples: &Samples<Matrix>,
    x: &Element,
    random: &mut RandomElements<Element>,
    context: &mut Context,
) -> Result<Option<RootGroup>, Error> {
    match geometry.simple {
        simple if simple.p == 2 => by_centraliser(geometry, x, random, context),
        simple if simple.e == 1 || simple.q() <= LARGEST_WALKED => by_walks(geometry, samples, x, random, context),
        _ => by_subgroup(geometry, samples, x, random, context),
    }
}

/// The root group of an involution x.
///
/// The product y of x and xᵍ lies in a group SL(2, q), or has order at most 4. If its order divides n = q² − 1, which is odd,
/// then g·y^((n − 1)/2) commutes with x.
fn by_centraliser(
    geometry: &Geometry,
    x: &Element,
    random: &mut RandomElements<Element>,
    context: &mut Context,
) -> Result<Option<RootGroup>, Error> {
    let half = BigUint::from(geometry.simple.q()).pow(2) / 2u8 - 1u8;
    let mut group = generated(x.clone());
    for _ in 0..SUBGROUPS * geometry.simple.e {
        let g = random.draw(context);
        let c = g.product(&x.product(&x.conjugate(&g)?).power(&half, context)?);
        let Some(y) = root_power(geometry, &c, context)? else { continue };
        if line(&nilpotent_part(&y.image)) == line(&nilpotent_part(&x.image)) {
            group.insert(Arc::new(y));
        }
        if group.elements.len() == geometry.simple.e {
            return Ok(Some(group));
        }
    }
    Ok(None)
}

/// A root group of the subgroup that x and a conjugate generate.
fn by_subgroup(
    geometry: &Geometry,
    samples: &Samples<Matrix>,
    x: &Element,
    random: &mut RandomElements<Element>,
    context: &mut Context,
) -> Result<Option<RootGroup>, Error> {
    for _ in 0..SUBGROUPS {
        let pair = samples.with_elements(vec![x.clone(), x.conjugate(&random.draw(context))?]);
        if let Some(upper) = root_group_of_sl2(&pair, geometry.simple.e, context)? {
            let mut group = generated(upper[0].clone());
            upper.into_iter().for_each(|y| _ = group.insert(Arc::new(y)));
            return Ok(Some(group));
        }
    }
    Ok(None)
}

/// The root group of x, from elements that normalise it.
fn by_walks(
    geometry: &Geometry,
    samples: &Samples<Matrix>,
    x: &Element,
    random: &mut RandomElements<Element>,
    context: &mut Context,
) -> Result<Option<RootGroup>, Error> {
    let mut group = generated(x.clone());
    for attempt in 0..SUBGROUPS {
        if group.elements.len() == geometry.simple.e {
            return Ok(Some(group));
        }
        // Over GF(9), two or three elements may generate too little. Three generate at most a form of SL(3, q).
        let conjugates = 1 + usize::from(attempt > 3) + usize::from(attempt > SUBGROUPS / 2);
        let others = (0..conjugates).map(|_| x.conjugate(&random.draw(context)));
        let subgroup = samples.with_elements(others.chain([Ok(x.clone())]).collect::<Result<_, _>>()?);
        let steps = 10 * geometry.simple.q().pow(3).isqrt() + 200;
        if let Some(h) = normalising_element(&subgroup, &x.image, steps, context)? {
            let mut y = x.conjugate(&h)?;
            while group.insert(Arc::new(y.clone())) {
                y = y.conjugate(&h)?;
            }
        }
    }
    Ok(None)
}

/// The same for all multiples of n.
fn line(n: &Matrix) -> Matrix {
    n.flatten().echelon_form()
}

/// An element of the subgroup that takes x − 1 to another multiple of it.
fn normalising_element(
    subgroup: &Samples<Matrix>,
    x: &Matrix,
    steps: u64,
    context: &mut Context,
) -> Result<Option<Element>, Error> {
    let mut random = subgroup.random_elements(context)?;
    let moves = Vec::from_iter((0..MOVES).map(|_| random.draw(context)));
    let inverses = moves.iter().map(|g| g.image.inverse()).collect::<Result<Vec<_>, _>>()?;
    let hash = |n: &Matrix| BuildHasherDefault::<DefaultHasher>::default().hash_one(n);

    let mut n = nilpotent_part(x);
    let mut path = Vec::new();
    let mut seen = HashMap::new();
    for _ in 0..steps {
        context.check()?;
        let &mut (earlier, exact) = seen.entry(hash(&line(&n))).or_insert((path.len(), hash(&n)));
        if exact != hash(&n) {
            let walk = |steps: &[usize]| steps.iter().fold(subgroup.one.clone(), |g, &k| g.product(&moves[k]));
            let before = walk(&path[..earlier]);
            let h = before.product(&walk(&path[earlier..])).product(&before.inverse()?);
            let start = nilpotent_part(x);
            return Ok((line(&(&start * &h.image)) == line(&(&h.image * &start))).then_some(h));
        }
        let k = context.random_index(MOVES);
        n = &(&inverses[k] * &n) * &moves[k].image;
        path.push(k);
    }
    Ok(None)
}
