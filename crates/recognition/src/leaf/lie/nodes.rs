//! The last step of the search: the root groups of the simple roots, which are the *nodes*, and of their negatives.
//!
//! In the opposite Sylow subgroup U⁻, the normal closure of the root groups for some nodes is the radical of the
//! parabolic subgroup for the other nodes. That meets U in the roots which involve only those others. So the groups of
//! the deeper levels cut out the nodes of a level from its radical.
//!
//! A level may have several nodes. In the group that they generate, about one Borel subgroup in q meets U in a
//! conjugate of a simple root group, which serves as well as the root group itself to cut out the others.

use std::collections::HashSet;

use ff_core::{Context, Matrix};

use super::descent::{Level, opposite_element};
use super::flag::Flag;
use super::trials::Trials;
use super::unipotent::{Unipotent, commute, conjugates};
use super::{Attempt, MOST_TRIALS, Stop, Word};
use crate::element::Samples;

/// If U has several nodes, one has a root group of order at most √|U|, and at most q if |U| ≤ q³. The search for it takes
/// this many times as long.
const PATIENCE: u64 = 12;
/// The search takes at least this many elements, since for small q the first to be found often mix several nodes.
const LEAST_TRIALS: u64 = 100;

/// A unipotent group and its opposite.
pub(super) type Pair = [Unipotent; 2];

/// The roots in one group of the pair that involve none of the nodes of the seeds, which lie on the other side.
fn without(pair: &Pair, side: usize, seeds: &[Word], context: &Context) -> Attempt<Unipotent> {
    let group = &pair[side];
    if seeds.is_empty() {
        return Ok(group.clone());
    }
    let flag = Flag::of(&group.one.image, seeds, &pair[1 - side].terms)?;
    Unipotent::new(&group.one, &group.orbit(flag, context)?.stabiliser, context)
}

/// On each side, a list of subgroups whose normal closures hold one node each.
fn single_nodes(pair: &Pair, q: u64, context: &mut Context) -> Attempt<[Vec<Vec<Word>>; 2]> {
    let [group, opposite] = pair;
    let samples = Samples { one: group.one.clone(), elements: [&group.terms[..], &opposite.terms].concat() };
    let mut trials = Trials::new(&samples, context)?;
    let orbit = group.orbit(opposite.flag.clone(), context)?;
    let across = opposite_element(group, &orbit, &mut trials, context)?;

    let mut seen = HashSet::from([orbit.position]);
    let mut is_new = |g: &Matrix, _: &mut Context| Ok(seen.insert(group.position(&group.flag, g)));
    // Those with the least normal closures, and the flags of these.
    let mut found = Vec::<(Vec<Word>, Flag)>::new();
    let least = group.order().isqrt().min(if group.order() <= q.saturating_pow(3) { q } else { u64::MAX });
    let total = (PATIENCE * least).clamp(LEAST_TRIALS, MOST_TRIALS);
    let (mut budget, mut rest) = (total, opposite.clone());
    'search: while let Some(g) = trials.find(&mut budget, context, &mut is_new)? {
        let meet = group.orbit(group.flag.moved(&g.image), context)?.stabiliser;
        let flag = Flag::of(&group.one.image, &meet, &group.terms)?;
        let mut kept = Vec::new();
        for (terms, known) in &found {
            if meet.is_empty() || flag.is_centralised_by(terms)? {
                continue 'search;
            }
            if !known.is_centralised_by(&meet)? {
                kept.push((terms.clone(), known.clone()));
            }
        }
        found = kept;
        found.push((meet, flag));
        rest = without(pair, 1, &Vec::from_iter(found.iter().flat_map(|(terms, _)| terms.clone())), context)?;
        if rest.terms.is_empty() && found.len() > 1 {
            budget = budget.min(LEAST_TRIALS.max(total - budget));
        }
    }

    let mut here = Vec::from_iter(found.into_iter().map(|(terms, _)| terms));
    let mut there = here.iter().map(|terms| conjugates(terms, &across)).collect::<Attempt<Vec<_>>>()?;
    // What is left is a node with a larger root group.
    if !rest.terms.is_empty() {
        here.push(without(pair, 0, &there.concat(), context)?.terms);
        there.push(rest.terms);
    }
    Ok([here, there])
}

/// The pairs for the nodes in a pair.
fn split(pair: Pair, q: u64, context: &mut Context) -> Attempt<Vec<Pair>> {
    match pair[0].terms.len() {
        0 => return Err(Stop::Unfit),
        1 => return Ok(vec![pair]),
        _ => {}
    }
    let singles = single_nodes(&pair, q, context)?;
    let mut groups = [Vec::new(), Vec::new()];
    for (side, k) in itertools::iproduct!(0..2, 0..singles[0].len()) {
        let mut others = singles[1 - side].clone();
        others.remove(k);
        groups[side].push(without(&pair, side, &others.concat(), context)?);
    }
    let [positive, mut negative] = groups;
    let with_opposite = |group: Unipotent| {
        let k = negative.iter().position(|other| !commute(&group.terms, &other.terms)).ok_or(Stop::Unfit)?;
        Ok([group, negative.swap_remove(k)])
    };
    positive.into_iter().map(with_opposite).collect()
}

/// The roots in one group of a level that involve none of the deeper nodes, over GF(2).
///
/// There the commutators at a double bond miss a root, and a node may be lost. So the seeds are all deeper roots; and
/// in a second try also the elements of this level that centralise those, which have the missing root among them.
fn without_over_two(pair: &Pair, side: usize, deeper: &[Pair], context: &Context) -> Attempt<Unipotent> {
    let (one, mut seeds) = (&pair[side].one, terms(deeper, 1 - side));
    let first = without(pair, side, &seeds, context)?;
    seeds.extend(pair[1 - side].orbit(Flag::of(&one.image, &seeds, &[])?, context)?.stabiliser);
    Unipotent::new(one, &[first.terms, without(pair, side, &seeds, context)?.terms].concat(), context)
}

/// The terms on one side of some pairs.
pub(super) fn terms<'a>(pairs: impl IntoIterator<Item = &'a Pair>, side: usize) -> Vec<Word> {
    pairs.into_iter().flat_map(|pair| pair[side].terms.clone()).collect()
}

/// The pairs for all nodes.
pub(super) fn simple_root_groups(levels: Vec<Level>, context: &mut Context) -> Attempt<Vec<Pair>> {
    let q = levels[0].root_order();
    let (mut nodes, mut deeper) = (Vec::<Pair>::new(), Vec::new());
    for Level { radical, across, .. } in levels.into_iter().rev() {
        let opposite = radical.conjugate(&across, context)?;
        let pair = [radical, opposite];
        let own = |side: usize| match nodes.iter().any(|node| node[0].order() == 2) {
            true => without_over_two(&pair, side, &deeper, context),
            false => without(&pair, side, &terms(&nodes, 1 - side), context),
        };
        let own = [own(0)?, own(1)?];
        nodes.extend(split(own, q, context)?);
        deeper.push(pair);
    }
    Ok(nodes)
}
