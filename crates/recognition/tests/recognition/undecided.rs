//! Sections that are hard: they are put off, named, or shown as the node that failed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use recognition::ff_core::{self, BigUint, Context, Element, Matrix, Permutation};
use recognition::meataxe::group::{ClassicalGroup, Family, Group, OnLines};
use recognition::{Method, Order, PartialTree, Search, Standing, Witness};

use crate::{disguised, heart, permutations, side_by_side};

/// No orbit of the simple groups here fits in so many bytes.
const LITTLE_MEMORY: usize = 1000;
const M24_ORDER: u32 = 244_823_040;

fn m24() -> Vec<Permutation> {
    permutations(&[
        "(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23)",
        "(3,17,10,7,9)(4,13,14,19,5)(8,18,11,12,23)(15,20,22,21,16)",
        "(1,24)(2,23)(3,12)(4,16)(5,18)(6,10)(7,20)(8,14)(9,21)(11,17)(13,22)(15,19)",
    ])
}

fn partial(generators: Vec<Matrix>, context: &mut Context) -> PartialTree {
    let partial = Search::new(&disguised(generators, context).with_memory(LITTLE_MEMORY)).attempt(context).unwrap_err();
    assert!(partial.cause().is_undecided(), "{partial}");
    partial
}

fn check_name(generators: Vec<Matrix>, name: &str, order: BigUint, context: &mut Context) {
    let partial = partial(generators, context);
    assert_eq!(partial.likely_order(), Some(&order), "{}", partial.root());
    let failed = partial.failed_node().unwrap();
    assert_eq!((failed.name(), failed.method(), failed.standing()), (Some(name), Method::Named, Standing::Likely));
}

/// The symmetric square comes first, as it is the smaller, and has no orbit within the memory.
#[test]
fn an_easy_section_is_taken_before_a_hard_one() {
    let [small, large] = [3, 4].map(|d| ClassicalGroup::new(Family::SL, d, 31).unwrap());
    let [one, other] = [3, 4].map(|d| Matrix::identity(small.field(), d));
    let pairs = small.generators().iter().map(|g| (g, &other)).chain(large.generators().iter().map(|h| (&one, h)));
    let (squares, products): (Vec<_>, Vec<_>) =
        pairs.map(|(g, h)| (g.symmetric_square().unwrap(), g.kronecker(h).unwrap())).unzip();
    for seed in 0..4 {
        let context = &mut Context::seeded(seed);
        let group = disguised(side_by_side(&[&squares, &products]), context).with_memory(30_000);
        assert_eq!(Search::new(&group).run(context).unwrap().order(), Order::Exact(small.order() * large.order()));
    }
}

#[test]
fn a_sporadic_group_is_named_with_its_scalars() {
    let context = &mut Context::seeded(0);
    let mut generators = heart(&m24(), 7, context);
    check_name(generators.clone(), "M24", M24_ORDER.into(), context);
    generators[1] = generators[1].scaled(generators[1].field().primitive_element());
    check_name(generators, "M24", BigUint::from(M24_ORDER) * 6u8, context);
}

#[test]
fn named_sections_are_independent_or_tied() {
    let context = &mut Context::seeded(0);
    let first = heart(&m24(), 2, context);
    let dual = Vec::from_iter(first.iter().map(|g| g.inverse().unwrap().transpose()));
    check_name(side_by_side(&[&first, &dual]), "M24", M24_ORDER.into(), context);
    let other = [first[1].clone(), first[2].clone(), first[0].clone()];
    check_name(side_by_side(&[&first, &other]), "M24", BigUint::from(M24_ORDER).pow(2), context);
}

#[test]
fn a_group_of_lie_type_is_named_in_another_characteristic() {
    let context = &mut Context::seeded(0);
    let cases = [
        (Family::GL, 4, 3, 5, "PSL(4, 3).2", 2),
        (Family::SL, 2, 31, 3, "PSL(2, 31)", 2),
        (Family::SL, 5, 2, 3, "PSL(5, 2)", 1),
    ];
    for (family, d, q, p, name, scalars) in cases {
        let group = ClassicalGroup::new(family, d, q).unwrap();
        let vector = Matrix::from_fn(group.field(), 1, d, |_, _| Element::ONE);
        let points = group.group().orbit(OnLines, &vector, context).unwrap().permutations(context).unwrap();
        check_name(heart(points.generators(), p, context), name, group.order() / scalars as u8, context);
    }
}

#[test]
fn a_name_gives_way_to_a_chain_and_never_becomes_a_tree() {
    let context = &mut Context::seeded(0);
    let group = Group::new(heart(&m24(), 2, context)).unwrap();
    assert_eq!(Search::new(&group).attempt(context).unwrap().order(), Order::Exact(M24_ORDER.into()));
    let small = group.with_memory(LITTLE_MEMORY);
    assert!(Search::new(&small).run(context).unwrap_err().is_undecided());
    assert!(Search::new(&small).with_proof(false).attempt(context).is_err());
}

#[test]
fn a_search_that_is_stopped_shows_the_node_at_hand() {
    let sl = ClassicalGroup::new(Family::SL, 4, 5).unwrap();
    let swapped = [sl.generators()[1].clone(), sl.generators()[0].clone()];
    let group = Group::new(side_by_side(&[sl.generators(), &swapped])).unwrap();
    let stop = Arc::new(AtomicBool::new(false));
    let context = &mut Context::seeded(0).with_cancellation(stop.clone()).with_progress(move |step| {
        stop.fetch_or(step.task == "building a composition tree" && step.done >= 2, Ordering::Relaxed);
    });
    let partial = Search::new(&group).with_inner_chains(false).attempt(context).unwrap_err();
    assert_eq!((partial.cause(), partial.likely_order()), (&ff_core::Error::Cancelled.into(), None));
    let root = partial.root();
    assert_eq!((root.method(), root.standing()), (Method::Reducible, Standing::Unfinished));
    assert!(matches!(root.witness(), Some(Witness::Basis(_))));
    assert_eq!(partial.failed_node().unwrap().role(), "simple section");
    assert_eq!(root.children()[1].to_string(), "section of dimension 4: not reached\n");
}
