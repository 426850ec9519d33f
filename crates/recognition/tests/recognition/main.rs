//! The tree against stabiliser chains and against formulas.

mod alternating;
mod chevalley;
mod classical;
mod factors;
mod lie;
mod permutations;
mod presented;
mod random;
mod rank_one;
mod soluble;
mod structure;
mod traps;
mod undecided;

use recognition::ff_core::{BigUint, Context, Field, Matrix, Permutation};
use recognition::meataxe::Module;
use recognition::meataxe::group::Group;
use recognition::{CompositionTree, Generator, Order, Search};

/// The same group in a random basis.
fn disguised(generators: Vec<Matrix>, context: &mut Context) -> Group<Matrix> {
    let basis = Matrix::random_invertible(generators[0].field(), generators[0].rows(), context);
    let inverse = basis.inverse().unwrap();
    Group::new(generators.iter().map(|g| &basis * g * &inverse).collect()).unwrap()
}

/// The tree with no chains at the inner nodes, after a check of its order and of a word.
fn checked_tree<R: Generator>(
    group: &Group<R>,
    order: &BigUint,
    programs: bool,
    context: &mut Context,
) -> CompositionTree<R> {
    let tree = Search::new(group).with_inner_chains(false).with_programs(programs).run(context).unwrap();
    assert_eq!(tree.order(), Order::Exact(order.clone()), "{}", tree.root());
    assert_eq!(tree.factored_order(context).unwrap().value(), *order);
    let g = group.random_elements(context).unwrap().draw(context);
    assert!(tree.contains(&g, context).unwrap());
    if programs {
        let program = tree.program(&g, context).unwrap().unwrap();
        assert_eq!(program.evaluate(group, context).unwrap()[0].representation(), g.representation());
    }
    tree
}

/// Block diagonal matrices, one for each place in the lists.
fn side_by_side(lists: &[&[Matrix]]) -> Vec<Matrix> {
    let sum = |i: usize| Matrix::direct_sum(lists[0][0].field(), lists.iter().map(|list| &list[i])).unwrap();
    (0..lists[0].len()).map(sum).collect()
}

/// The generators on the largest composition factor of a module.
fn largest_factor(module: &Module, context: &mut Context) -> Vec<Matrix> {
    let factors = module.composition_factors(context).unwrap();
    factors.last().unwrap().simple().module().generators().to_vec()
}

/// The same for the permutation module over GF(q).
fn heart(generators: &[Permutation], q: u64, context: &mut Context) -> Vec<Matrix> {
    largest_factor(&Module::from_permutations(&Field::new(q).unwrap(), generators).unwrap(), context)
}

fn permutations(texts: &[&str]) -> Vec<Permutation> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}
