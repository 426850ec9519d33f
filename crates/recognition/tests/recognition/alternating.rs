//! Alternating groups and their covers, in modules other than the deleted permutation module.

use recognition::ff_core::{BigUint, Context, Field, Matrix, Permutation};
use recognition::meataxe::Module;
use recognition::meataxe::group::Group;
use recognition::{CompositionTree, Method, Search};

use crate::{checked_tree, disguised, heart, largest_factor, permutations, side_by_side};

fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

/// Generators of Aₙ, and a transposition.
fn generators(n: usize) -> Vec<Permutation> {
    let cycles = [vec![0, 1, 2], Vec::from_iter(1 - n % 2..n), vec![0, 1]];
    cycles.map(|cycle| Permutation::from_cycles([cycle]).unwrap().with_degree(n).unwrap()).to_vec()
}

/// The largest factor of the exterior square of the deleted permutation module.
fn square(generators: &[Permutation], q: u64, context: &mut Context) -> Vec<Matrix> {
    let deleted = Module::new(heart(generators, q, context)).unwrap();
    largest_factor(&deleted.exterior_square().unwrap(), context)
}

fn uses_three_cycles(tree: &CompositionTree<Matrix>) -> bool {
    tree.root().descendants().any(|(_, node)| node.method() == Method::ThreeCycles)
}

#[test]
fn the_action_on_the_letters_is_found_in_any_characteristic() {
    let context = &mut Context::seeded(0);
    for (n, q) in [(9, 2), (10, 3), (11, 4), (12, 2), (10, 5), (9, 101)] {
        let symmetric = square(&generators(n), q, context);
        let tree = checked_tree(&Group::new(symmetric.clone()).unwrap(), &factorial(n), true, context);
        assert!(uses_three_cycles(&tree), "{}", tree.root());

        let alternating = Group::new(symmetric[..2].to_vec()).unwrap();
        let tree = checked_tree(&alternating, &(factorial(n) / 2u8), false, context);
        let stranger = Matrix::random_invertible(symmetric[0].field(), symmetric[0].rows(), context);
        for g in [&symmetric[2], &stranger] {
            assert!(!tree.contains(g, context).unwrap());
        }
    }
}

/// In the Clifford algebra on nine anticommuting involutions γₖ, the (γₖ − γₖ₊₁)/√2 generate a double cover of S₉.
#[test]
fn a_double_cover_keeps_its_centre() {
    let (context, field) = (&mut Context::seeded(0), Field::new(17).unwrap());
    // Here 4 is a square root of −1, and 3 is the inverse of a square root of 2.
    let [one, x, y, z] = [[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -4], [4, 0]], [[1, 0], [0, -1]]]
        .map(|rows| Matrix::from_rows(&field, rows).unwrap());
    let gamma = |k: usize| {
        let factor = |place: usize| [&z, [&x, &y][k % 2], &one][(place.cmp(&(k / 2)) as isize + 1) as usize];
        (1..4).fold(factor(0).clone(), |product, place| product.kronecker(factor(place)).unwrap())
    };
    let swaps = Vec::from_iter((0..8).map(|k| (gamma(k) - gamma(k + 1)).scaled(field.integer(3))));
    let even = Vec::from_iter(swaps.windows(2).map(|pair| &pair[0] * &pair[1]));
    for (generators, order) in [(swaps, factorial(9) * 2u8), (even, factorial(9))] {
        assert!(uses_three_cycles(&checked_tree(&disguised(generators, context), &order, true, context)));
    }
}

#[test]
fn a_subgroup_does_not_pass_for_the_alternating_group() {
    let context = &mut Context::seeded(0);
    let m12 = ["(1,2,3,4,5,6,7,8,9,10,11)", "(3,7,11,8)(4,10,5,6)", "(1,12)(2,11)(3,6)(4,8)(5,9)(7,10)"];
    let wreath = ["(1,2,3,4,5)", "(1,2)", "(1,6)(2,7)(3,8)(4,9)(5,10)"];
    let product = ["(1,2,3,4,5,6,7,8,9)", "(1,2,3)(10,11)"];
    for (texts, order) in [(&m12[..], 95040u32), (&wreath, 28800), (&product, 362880)] {
        let deleted = Module::from_permutations(&Field::new(2).unwrap(), &permutations(texts)).unwrap();
        let group = Group::from_module(&deleted.exterior_square().unwrap()).unwrap();
        checked_tree(&group, &order.into(), false, context);
    }
}

#[test]
fn two_alternating_groups_are_independent_or_tied() {
    let context = &mut Context::seeded(0);
    let first = square(&generators(9)[..2], 2, context);
    let (swapped, order) = ([first[1].clone(), first[0].clone()], factorial(9) / 2u8);
    let tied = side_by_side(&[&first, disguised(first.clone(), context).generators()]);
    checked_tree(&Group::new(tied).unwrap(), &order, false, context);
    let tree =
        Search::new(&disguised(side_by_side(&[&first, &swapped]), context)).with_inner_chains(false).run(context);
    assert_eq!(tree.unwrap().order().exact(), Some(&order.pow(2)));
}
