//! Primitive subgroups of Sym(m) ≀ Sym(l) in its product action, on the mˡ lists of l coordinates.
//!
//! A *letter* is a coordinate with a value for it. So a point is a set of l of the lm letters, and it is enough to
//! find one star: the points that have a given letter.
//!
//! A shortest suborbit is guessed to consist of points that differ from 0 in one coordinate. Its graph is then a
//! Cartesian product, in which distances add. So whether a point is nearer to 0 than to a neighbour depends on one
//! coordinate alone: those points form a *cylinder*. Cylinders over different coordinates are independent as events.
//! So one that is not independent of ours has the same coordinate, and they are intersected until a star is left.

use ff_core::{Context, Permutation};
use num_integer::Roots;

use super::SubsetAction;
use crate::Error;
use crate::group::{Group, RandomElements};

/// The least m, which is the least degree of a non-abelian simple group.
const LEAST_SIZE: usize = 5;
/// The shortest suborbits that are tried.
const GUESSES: usize = 2;
/// The search ends when so many images of the cylinder in a row, times l, have cut nothing off.
const PATIENCE: usize = 100;

/// The pairs (m, l) with l ≥ 2 that give this degree, with the greatest m first.
pub(super) fn shapes(degree: usize) -> Vec<(usize, usize)> {
    let roots = (2..=degree.max(1).ilog(LEAST_SIZE)).map(|l| (degree.nth_root(l), l));
    roots.filter(|&(m, l)| m.pow(l) == degree).map(|(m, l)| (m, l as usize)).collect()
}

/// The suborbits that may consist of neighbours of 0.
pub(super) fn neighbours<'a>(suborbits: &'a [Vec<usize>], shapes: &[(usize, usize)]) -> Vec<&'a Vec<usize>> {
    let fits = |length: usize| shapes.iter().any(|&(m, l)| length.is_multiple_of(l) && length <= l * (m - 1));
    let mut candidates = Vec::from_iter(suborbits.iter().filter(|orbit| fits(orbit.len())));
    candidates.sort_by_key(|orbit| orbit.len());
    candidates.truncate(GUESSES);
    candidates
}

/// The action on the letters, if the points that are marked form a cylinder and the search is not unlucky.
pub(super) fn action(
    group: &Group<Permutation>,
    cylinder: &[bool],
    shapes: &[(usize, usize)],
    random: &mut RandomElements<Permutation>,
    context: &mut Context,
) -> Result<Option<SubsetAction>, Error> {
    let degree = cylinder.len();
    let mut star = Vec::from_iter((0..degree).filter(|&point| cylinder[point]));
    let size = star.len();
    loop {
        // A cylinder is a union of stars.
        let mut possible = shapes.iter().filter(|&&(m, _)| star.len().is_multiple_of(degree / m));
        let Some(&(_, most_coordinates)) = possible.clone().next_back() else { return Ok(None) };
        if let Some(&(m, l)) = possible.find(|&&(m, _)| star.len() == degree / m)
            && let Some(action) = SubsetAction::from_star(group, star.clone(), l * m, l)
        {
            return Ok(Some(action));
        }
        let mut smaller = None;
        for _ in 0..PATIENCE * most_coordinates {
            context.check()?;
            let g = random.draw(context);
            let (inside, outside): (Vec<_>, Vec<_>) = star.iter().partition(|&&point| cylinder[g.image(point)]);
            let is_independent = inside.len() as u64 * degree as u64 == star.len() as u64 * size as u64;
            if !is_independent && !inside.is_empty() && !outside.is_empty() {
                smaller = Some(if inside.len() < outside.len() { inside } else { outside });
                break;
            }
        }
        let Some(smaller) = smaller else { return Ok(None) };
        star = smaller;
    }
}
