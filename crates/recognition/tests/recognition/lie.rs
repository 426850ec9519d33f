//! The leaf for groups of Lie type, against the formulas for their orders.

use recognition::ff_core::{BigUint, Context, Embedding, Field, Matrix};
use recognition::meataxe::Module;
use recognition::meataxe::group::{ClassicalGroup, Family, Group};
use recognition::{Method, Search};

use crate::chevalley::{Diagram, largest_factor, order, random_elements};
use crate::{checked_tree, disguised, side_by_side};

fn triality() -> Diagram {
    Diagram::d(4).folded(&[&[0, 2, 3]])
}

fn folded_e6() -> Diagram {
    Diagram::e(6).folded(&[&[0, 4], &[1, 3]])
}

/// Bᵣ₋₁, or ²Dᵣ.
fn folded_d(rank: usize) -> Diagram {
    Diagram::d(rank).folded(&[&[rank - 2, rank - 1]])
}

fn module(generators: &[Matrix]) -> Module {
    Module::new(generators.to_vec()).unwrap()
}

fn adjoint(generators: &[Matrix], context: &mut Context) -> Vec<Matrix> {
    largest_factor(&module(generators).tensor_product(&module(generators).dual().unwrap()).unwrap(), context)
}

/// Checks the order, a word, and the names of the leaves of Lie type.
fn check(generators: &[Matrix], order: &BigUint, names: &[&str], programs: bool, context: &mut Context) {
    let tree = checked_tree(&disguised(generators.to_vec(), context), order, programs, context);
    let root = tree.root();
    let leaves = root.descendants().filter(|(_, node)| node.method() == Method::LieType);
    assert_eq!(Vec::from_iter(leaves.filter_map(|(_, node)| node.name())), names, "{root}");
    let other = Matrix::random_invertible(generators[0].field(), generators[0].rows(), context);
    assert_eq!(tree.contains(&other, context), Ok(false));
}

#[test]
fn every_diagram_and_twist() {
    let twisted_d4 = |q: u64| order(q, &[2, 6]) * q.pow(6) * (q.pow(8) + q.pow(4) + 1);
    let cases = [
        (triality(), 3, 1, "G2(3)", order(3, &[2, 6])),
        (triality(), 3, 3, "3D4(3)", twisted_d4(3)),
        (folded_e6(), 2, 1, "F4(2)", order(2, &[2, 6, 8, 12])),
        (folded_e6(), 2, 2, "2E6(2)", order(2, &[2, -5, 6, 8, -9, 12])),
        (Diagram::e(7), 2, 1, "E7(2)", order(2, &[2, 6, 8, 10, 12, 14, 18])),
        (Diagram::a(5, 2), 2, 1, "PSL(6, 2)", order(2, &[2, 3, 4, 5, 6])),
        (Diagram::a(5, 3).folded(&[&[0, 4], &[1, 3]]), 5, 1, "PSp(6, 5)", order(5, &[2, 4, 6])),
        (Diagram::a(5, 2).folded(&[&[0, 4], &[1, 3]]), 2, 1, "PSp(6, 2)", order(2, &[2, 4, 6])),
        (Diagram::a(5, 2).folded(&[&[0, 4], &[1, 3]]), 2, 2, "PSU(6, 2)", order(2, &[2, -3, 4, -5, 6])),
        (Diagram::d(5), 5, 1, "POmega+(10, 5)", order(5, &[2, 4, 5, 6, 8])),
        (folded_d(4), 5, 1, "Omega(7, 5)", order(5, &[2, 4, 6])),
        (folded_d(4), 3, 2, "POmega-(8, 3)", order(3, &[2, 4, -4, 6])),
    ];
    for (seed, (diagram, q, twist, name, order)) in (0..).zip(cases) {
        let context = &mut Context::seeded(seed);
        let generators = largest_factor(&module(&diagram.generators(q, twist, context)), context);
        check(&generators, &order, &[name], seed % 2 == 0, context);
    }
}

#[test]
fn a_unitary_group_over_a_larger_field() {
    let context = &mut Context::seeded(0);
    let unitary = ClassicalGroup::new(Family::SU, 4, 211).unwrap();
    let square = module(unitary.generators()).symmetric_square().unwrap();
    check(square.generators(), &(unitary.order() / 2u8), &["PSU(4, 211)"], false, context);
}

#[test]
fn outer_automorphisms() {
    let context = &mut Context::seeded(0);
    // Diagonal ones, on a group whose short root groups are not abelian.
    let unitary = ClassicalGroup::new(Family::GU, 5, 4).unwrap();
    let square = module(unitary.generators()).exterior_square().unwrap();
    check(square.generators(), &unitary.order(), &["PSU(5, 4)"], true, context);

    // A field automorphism swaps the factors of V ⊗ V³, which can be written over GF(3).
    let linear = ClassicalGroup::new(Family::SL, 3, 9).unwrap();
    let mut generators = Vec::from_iter(linear.generators().iter().map(|g| g.kronecker(&g.frobenius(1)).unwrap()));
    generators.push(Matrix::identity(linear.field(), 9).select_rows(&[0, 3, 6, 1, 4, 7, 2, 5, 8]));
    let embedding = Embedding::new(&Field::new(3).unwrap(), linear.field()).unwrap();
    let blown_up = Vec::from_iter(generators.iter().map(|g| embedding.blow_up(g).unwrap()));
    let generators = largest_factor(&module(&blown_up), context);
    check(&generators, &(linear.order() * 2u8), &["PSL(3, 9)"], false, context);
}

#[test]
fn a_subgroup_that_looks_like_the_group_is_told_from_it() {
    let context = &mut Context::seeded(0);
    let pairs = [
        (folded_e6().generators(2, 2, context), Diagram::e(6).generators(4, 1, context)),
        (triality().generators(2, 3, context), Diagram::d(4).generators(8, 1, context)),
    ];
    for (these, those) in pairs {
        let tree = Search::new(&Group::new(these.clone()).unwrap()).with_inner_chains(false).run(context).unwrap();
        assert_eq!(tree.root().method(), Method::LieType);
        assert!(those.iter().all(|g| tree.contains(g, context) == Ok(false)));
        assert!(random_elements(these, context).iter().all(|g| tree.contains(g, context) == Ok(true)));
    }
    // One more element makes G₂ into Spin₇, and F₄ into E₆.
    let (mut small, large) = (triality().generators(7, 1, context), folded_d(4).generators(7, 1, context));
    check(&small, &order(7, &[2, 6]), &["G2(7)"], false, context);
    small.push(large[0].clone());
    check(&small, &order(7, &[2, 4, 6]), &["Omega(7, 7)"], false, context);
    let (mut small, large) = (folded_e6().generators(3, 1, context), Diagram::e(6).generators(3, 1, context));
    small.push(large[0].clone());
    check(&small, &order(3, &[2, 5, 6, 8, 9, 12]), &["E6(3)"], false, context);
}

#[test]
fn pairs_that_are_independent_or_tied() {
    let context = &mut Context::seeded(0);
    let [these, those] = [(); 2].map(|()| triality().generators(4, 1, context));
    let twisted = Vec::from_iter(these.iter().map(|g| g.frobenius(1)));
    let [one, two] = [&these, &those].map(|generators| largest_factor(&module(generators), context));
    let g2 = order(4, &[2, 6]);
    check(&side_by_side(&[&one, &two]), &g2.pow(2), &["G2(4)", "G2(4)"], true, context);
    check(&side_by_side(&[&one, &twisted]), &g2, &["G2(4)"], true, context);

    // The dual is the twist by the graph automorphism. It is faithful on the centre, and the adjoint module is not.
    let linear = ClassicalGroup::new(Family::SL, 3, 7).unwrap();
    let square = module(linear.generators()).symmetric_square().unwrap();
    let (dual, adjoint) = (square.dual().unwrap(), adjoint(linear.generators(), context));
    check(&side_by_side(&[square.generators(), dual.generators()]), &linear.order(), &["PSL(3, 7)"], true, context);
    check(&side_by_side(&[&adjoint, dual.generators()]), &linear.order(), &["PSL(3, 7)"], false, context);
}
