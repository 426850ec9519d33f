//! Algebras, radicals, unit groups and closures against their definitions.

use std::collections::HashSet;

use ff_core::strategies::{EVERY_KIND_OF_FIELD, config, field, matrix};
use ff_core::{BigUint, Context, Effort, Field, Matrix, Polynomial, Subspace};
use isometry::{Algebra, ClosedLattice, Error, UnitGroup, UnitsOfMatrix};
use meataxe::Module;
use meataxe::strategies::{module, module_pair};
use proptest::prelude::*;

/// The most elements of an algebra that are listed.
const LISTED: u64 = 1 << 12;

fn span(field: &Field, d: usize, matrices: impl IntoIterator<Item = Matrix>) -> Subspace {
    Matrix::stack(field, d * d, &Vec::from_iter(matrices.into_iter().map(|x| x.flatten()))).unwrap().row_space()
}

fn basis(space: &Subspace) -> Vec<Matrix> {
    let (rows, d) = (space.basis(), space.ambient_dimension().isqrt());
    (0..rows.rows()).map(|i| rows.row(i).reshape(d, d).unwrap()).collect()
}

fn products(left: &[Matrix], right: &[Matrix]) -> Vec<Matrix> {
    left.iter().flat_map(|x| right.iter().map(move |y| x * y)).collect()
}

/// Every vector of a subspace.
fn vectors(space: &Subspace) -> impl Iterator<Item = Matrix> {
    let (field, q, n) = (space.field(), space.field().order(), space.dimension());
    let coordinates =
        move |k: u64| Matrix::from_fn(field, 1, n, |_, i| field.element(k / q.pow(i as u32) % q).unwrap());
    (0..q.pow(n as u32)).map(move |k| space.embed(&coordinates(k)).unwrap())
}

/// Every matrix of a space of flattened ones, unless they are too many.
fn elements(space: &Subspace) -> Option<Vec<Matrix>> {
    let d = space.ambient_dimension().isqrt();
    let count = space.field().order().checked_pow(space.dimension() as u32)?;
    (count <= LISTED).then(|| vectors(space).map(|row| row.reshape(d, d).unwrap()).collect())
}

/// The span of all words in the generators.
fn enveloping_by_definition(module: &Module) -> Subspace {
    let (field, d) = (module.field(), module.dimension());
    let mut words = span(field, d, [Matrix::identity(field, d)]);
    loop {
        let longer = words.sum(&span(field, d, products(&basis(&words), module.generators()))).unwrap();
        if longer == words {
            return words;
        }
        words = longer;
    }
}

/// The papers' system in d² unknowns.
fn stabiliser_by_definition(field: &Field, d: usize, subspaces: &[Subspace]) -> Subspace {
    let equations =
        subspaces.iter().map(|u| u.basis().transpose().kronecker(&u.annihilator().basis().transpose()).unwrap());
    Matrix::augment(field, d * d, &Vec::from_iter(equations)).unwrap().nullspace()
}

fn generated(group: &UnitGroup) -> HashSet<Matrix> {
    let generators = Vec::from_iter(group.generators());
    let mut frontier = vec![Matrix::identity(group.algebra().field(), group.algebra().degree())];
    let mut found = HashSet::from_iter(frontier.clone());
    while !frontier.is_empty() {
        frontier = products(&frontier, &generators).into_iter().filter(|g| found.insert(g.clone())).collect();
    }
    found
}

/// Checks an algebra against its known span; and its units against a list of them, if that is short.
fn check(algebra: &Algebra, expected: &Subspace, context: &mut Context) -> Result<(), TestCaseError> {
    let (field, d) = (algebra.field(), algebra.degree());
    prop_assert_eq!(&span(field, d, algebra.basis()), expected);
    prop_assert_eq!((algebra.dimension(), algebra.basis().count()), (expected.dimension(), expected.dimension()));
    for x in [Matrix::random(field, d, d, context), algebra.random_element(context)] {
        prop_assert_eq!(algebra.contains(&x), expected.contains(&x.flatten())?);
    }
    let group = algebra.unit_group(context)?;
    prop_assert!(group.verify());
    prop_assert_eq!(group.factored_order(context)?.value(), group.order());
    if let Some(elements) = elements(expected) {
        let units = HashSet::from_iter(elements.into_iter().filter(|x| x.rank() == d));
        prop_assert_eq!(group.order(), BigUint::from(units.len()));
        prop_assert!(group.is_generation_proved() && generated(&group) == units);
    }
    Ok(())
}

fn subspaces(orders: &[u64], most: usize) -> impl Strategy<Value = (Field, usize, Vec<Subspace>)> + use<> {
    (field(orders), 0..=most).prop_flat_map(|(field, d)| {
        let subspace = matrix(&field, 0..=d, d..=d).prop_map(|rows| rows.row_space());
        (Just(field), Just(d), proptest::collection::vec(subspace, 0..7))
    })
}

fn small_module() -> impl Strategy<Value = Module> {
    prop_oneof![3 => module(&[2], 0..=7), 2 => module(&[3, 4], 0..=5), 1 => module(&[5, 8, 9], 0..=4)]
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn enveloping_algebras_and_their_units(module in prop_oneof![3 => small_module(), 1 => module(EVERY_KIND_OF_FIELD, 0..=6)], seed: u64) {
        let context = &mut Context::seeded(seed);
        check(&Algebra::enveloping(&module, context)?, &enveloping_by_definition(&module), context)?;
    }

    #[test]
    fn centralisers_and_their_units(module in prop_oneof![small_module(), module(&[2, 3], 6..=12)], seed: u64) {
        let (field, d, context) = (module.field(), module.dimension(), &mut Context::seeded(seed));
        let one = Matrix::identity(field, d);
        let equations = module.generators().iter().map(|g| &g.transpose().kronecker(&one).unwrap() - &one.kronecker(g).unwrap());
        let expected = Matrix::augment(field, d * d, &Vec::from_iter(equations))?.nullspace();
        check(&Algebra::centraliser(&module, context)?, &expected, context)?;
    }

    #[test]
    fn stabilisers_and_their_units((field, d, subspaces) in prop_oneof![subspaces(&[2], 8), subspaces(&[3, 4, 5, 9], 5)], seed: u64) {
        let context = &mut Context::seeded(seed);
        let algebra = Algebra::stabiliser(&field, d, &subspaces, context)?;
        check(&algebra, &stabiliser_by_definition(&field, d, &subspaces), context)?;
        for g in algebra.unit_group(context)?.generators() {
            prop_assert!(subspaces.iter().all(|u| u.image(&g).as_ref() == Ok(u)));
        }
    }

    #[test]
    fn intersections_hold_the_common_matrices([first, second] in (1..=5usize).prop_flat_map(|d| module_pair(&[2, 3, 4], d..=d)), seed: u64) {
        let context = &mut Context::seeded(seed);
        let (a, b) = (Algebra::enveloping(&first, context)?, Algebra::enveloping(&second, context)?);
        let expected = enveloping_by_definition(&first).intersection(&enveloping_by_definition(&second))?;
        check(&a.intersection(&b, context)?, &expected, context)?;

        let (field, d) = (first.field(), first.dimension());
        let u = [Matrix::random(field, d / 2, d, context).row_space()];
        let apart = Algebra::centraliser(&first, context)?.intersection(&Algebra::stabiliser(field, d, &u, context)?, context)?;
        prop_assert_eq!(Algebra::centraliser_stabilising(&first, &u, context)?, apart);
    }

    #[test]
    fn the_radical_is_the_nilpotent_kernel_of_the_simple_components(module in prop_oneof![small_module(), module(&[2, 3, 251], 5..=8)], seed: u64) {
        let (field, d, context) = (module.field(), module.dimension(), &mut Context::seeded(seed));
        let algebra = Algebra::enveloping(&module, context)?;
        let radical = Vec::from_iter(algebra.radical().basis());
        let mut power = span(field, d, radical.clone());
        for ideal in algebra.radical_powers(context)? {
            prop_assert!(!power.is_zero() && ideal.dimension() == power.dimension());
            prop_assert_eq!(&span(field, d, ideal.basis()), &power);
            power = span(field, d, products(&basis(&power), &radical));
        }
        prop_assert!(power.is_zero());

        // The projections are homomorphisms onto simple algebras that kill J, and they account for all of A/J.
        let (components, [a, b]) = (algebra.simple_components(), [(); 2].map(|()| algebra.random_element(context)));
        let (mut remainder, mut one) = (a.clone(), Matrix::zero(field, d, d));
        for component in &components {
            let image = component.project(&a)?;
            prop_assert_eq!(component.project(&(&a * &b))?, &image * &component.project(&b)?);
            prop_assert!(component.project(&algebra.radical().random_element(context))?.is_zero());
            let images = module.generators().iter().map(|g| component.project(g).unwrap()).collect();
            let simple = Module::with_dimension(field, image.rows(), images)?;
            prop_assert!(simple.is_irreducible(context)?);
            prop_assert_eq!(enveloping_by_definition(&simple).dimension(), component.size().pow(2) * component.field_degree());
            remainder -= &component.lift(&image)?;
            one += &component.idempotent();
        }
        prop_assert!(algebra.radical().contains(&remainder) && one.is_identity());
        let semisimple: usize = components.iter().map(|c| c.size().pow(2) * c.field_degree()).sum();
        prop_assert_eq!(semisimple + radical.len(), algebra.dimension());
    }

    #[test]
    fn the_closure_keeps_every_cyclic_submodule(module in prop_oneof![module(&[2], 0..=7), module(&[3, 4], 0..=4)], seed: u64) {
        let (field, d, context) = (module.field(), module.dimension(), &mut Context::seeded(seed));
        let cyclic = HashSet::<_>::from_iter(vectors(&Subspace::full(field, d)).map(|v| module.spin(&v).unwrap()));
        let closure = Algebra::enveloping(&module, context)?.closure(context)?;
        prop_assert_eq!(span(field, d, closure.basis()), stabiliser_by_definition(field, d, &Vec::from_iter(cyclic)));
    }

    #[test]
    fn the_closure_of_a_lattice_has_the_same_stabiliser((field, d, subspaces) in subspaces(&[2, 3], 4), seed: u64) {
        let context = &mut Context::seeded(seed);
        let (lattice, algebra) = (ClosedLattice::closure_of(&field, d, &subspaces, context)?, stabiliser_by_definition(&field, d, &subspaces));
        for u in (0..20).map(|k| Matrix::random(&field, 1 + k % 3, d, context).row_space()).chain(subspaces) {
            prop_assert_eq!(lattice.contains(&u), basis(&algebra).iter().all(|x| u.is_invariant_under(x).unwrap()));
        }
    }
}

#[test]
fn one_plus_any_basis_of_the_radical_would_not_do() {
    // In GF(2)[x]/(x⁴), the basis x, x², x² + x³ + x of J gives only the cyclic group of 1 + x.
    let (field, context) = (Field::new(2).unwrap(), &mut Context::seeded(0));
    let module = Module::new(vec![Polynomial::x(&field).pow(4).companion_matrix()]).unwrap();
    let group = Algebra::enveloping(&module, context).unwrap().unit_group(context).unwrap();
    assert_eq!(generated(&group).len(), 8);
}

#[test]
fn a_long_search_for_the_closure_finds_a_rare_submodule() {
    // For nilpotent blocks of sizes 5 and 1, few vectors generate the small submodules that cut the closure down.
    let (field, context) = (Field::new(101).unwrap(), &mut Context::seeded(0));
    let blocks = [5, 1].map(|size| Polynomial::x(&field).pow(size).companion_matrix());
    let module = Module::new(vec![Matrix::direct_sum(&field, &blocks).unwrap()]).unwrap();
    // Deddens and Fillmore: for the two largest sizes m ≥ n, the closure is larger by (m − n)(m − n − 1)/2.
    assert_eq!(Algebra::enveloping(&module, context).unwrap().closure(context).unwrap().dimension(), 5 + 6);
}

#[test]
fn generation_is_not_claimed_where_the_order_of_a_field_resists() {
    let (field, context) = (Field::new((1 << 61) - 1).unwrap(), &mut Context::seeded(0));
    let irreducible = loop {
        let f = Polynomial::random(&field, 14, context);
        if f.is_irreducible(context).unwrap() {
            break f;
        }
    };
    let module = Module::new(vec![irreducible.companion_matrix()]).unwrap();
    let group = Algebra::centraliser(&module, context).unwrap().unit_group(context).unwrap();
    assert_eq!(group.order(), BigUint::from(field.order()).pow(13) - 1u8);
    assert!(!group.is_generation_proved() && group.generators().len() > 4 && group.verify());
}

#[test]
fn operands_from_elsewhere_are_refused() {
    let (two, three, context) = (Field::new(2).unwrap(), Field::new(3).unwrap(), &mut Context::seeded(0));
    let line = Matrix::from_rows(&two, [[1, 0]]).unwrap().row_space();
    let triangular = Algebra::stabiliser(&two, 2, std::slice::from_ref(&line), context).unwrap();
    assert!(Algebra::stabiliser(&three, 2, &[line], context).is_err());
    assert!(triangular.intersection(&Algebra::stabiliser(&two, 3, &[], context).unwrap(), context).is_err());
    assert!(!triangular.contains(&Matrix::identity(&three, 2)));
    let swap = Matrix::from_rows(&two, [[0, 1], [1, 0]]).unwrap();
    assert_eq!(triangular.simple_components()[0].project(&swap), Err(Error::NotInAlgebra));
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn elementary_divisors_give_the_units_of_the_general_route(field in field(&[2, 3, 4, 5]), count in 0..=4usize, seed: u64) {
        let context = &mut Context::seeded(seed);
        // Powers of one or two polynomials of small degree, so that blocks are often alike.
        let primes = [1, 1 + context.random_index(2)].map(|e| &Polynomial::random(&field, e, context) + &Polynomial::x(&field).pow(e));
        let blocks = (0..count).map(|_| primes[context.random_index(4) / 3].pow(1 + context.random_index(3)).companion_matrix());
        let g = Matrix::direct_sum(&field, &Vec::from_iter(blocks))?;
        let (d, basis) = (g.rows(), Matrix::random_invertible(&field, g.rows(), context));
        let module = Module::new(vec![g.conjugate_by(&basis)?])?;
        for whole in [true, false] {
            let algebra = if whole { Algebra::centraliser(&module, context)? } else { Algebra::enveloping(&module, context)? };
            let (general, units) = (algebra.unit_group(context)?, UnitsOfMatrix::new(&module.generators()[0], whole, Effort::Quick, context)?);
            prop_assert_eq!((units.dimension, units.radical_dimension()), (algebra.dimension(), algebra.radical().dimension()));
            let mut components = [units.components.clone(), algebra.simple_components().iter().map(|c| (c.size(), c.field_degree(), c.multiplicity())).collect()];
            components.iter_mut().for_each(|list| list.sort_unstable());
            prop_assert_eq!(&components[0], &components[1]);
            prop_assert_eq!(units.factored_order(context)?.value(), general.order());
            prop_assert!(units.generators().all(|x| general.contains(&x)));
            if field.order().pow(d as u32) <= 1 << 14 {
                let group = meataxe::group::Group::with_dimension(&field, d, units.generators().collect())?;
                prop_assert_eq!(group.order(context)?, units.order());
            }
        }
    }
}

/// From rank 64 on, a basis is picked out by shadows, but not under a pinned context.
#[test]
fn large_local_centralisers_are_those_of_the_plain_route() -> Result<(), Error> {
    let context = &mut Context::seeded(0);
    // Sums of modules F[x, y]/(xᵃ, yᵇ). Between two of them there are min(a, a′)·min(b, b′) homomorphisms.
    for (q, sizes) in [(2, &[(8, 8)][..]), (3, &[(9, 8), (2, 1), (2, 1)]), (4, &[(66, 1)]), (251, &[(5, 13), (1, 3)])] {
        let field = Field::new(q)?;
        let shift = |n| Polynomial::x(&field).pow(n).companion_matrix();
        let one = |n| Matrix::identity(&field, n);
        let xs = Vec::from_iter(sizes.iter().map(|&(a, b)| shift(a).kronecker(&one(b)).unwrap()));
        let ys = Vec::from_iter(sizes.iter().map(|&(a, b)| one(a).kronecker(&shift(b)).unwrap()));
        let module = Module::new(vec![Matrix::direct_sum(&field, &xs)?, Matrix::direct_sum(&field, &ys)?])?;
        let module = module.in_basis(&Matrix::random_invertible(&field, module.dimension(), context))?;
        let algebra = Algebra::centraliser(&module, context)?;
        let between = sizes.iter().flat_map(|s| sizes.iter().map(move |t| s.0.min(t.0) * s.1.min(t.1)));
        assert_eq!(algebra.dimension(), between.sum::<usize>());
        let basis = Vec::from_iter(algebra.basis());
        assert!(basis.iter().all(|x| module.is_homomorphism(&module, x)));
        assert_eq!(span(&field, module.dimension(), basis).dimension(), algebra.dimension());
        let units = algebra.unit_group(context)?;
        let plain = Algebra::centraliser(&module, &mut context.pinned())?.unit_group(context)?;
        assert!(units.verify());
        assert_eq!(units.order(), plain.order());
    }
    Ok(())
}
