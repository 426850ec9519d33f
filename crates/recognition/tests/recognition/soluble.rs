//! Soluble leaves, large cyclic leaves and product actions, against stabiliser chains and formulas.
//!
//! The ignored test takes many more: `cargo test -p frattini-recognition -- --ignored soluble`.

use recognition::ff_core::{BigUint, Context, Element, Field, Matrix, Permutation, Polynomial};
use recognition::meataxe::group::{ClassicalGroup, Family, Group, discrete_logarithms};
use recognition::{CompositionTree, Generator, Method, Order};

use crate::{checked_tree, disguised, side_by_side};

fn permutations(texts: &[&str]) -> Vec<Permutation> {
    Group::<Permutation>::new(texts.iter().map(|text| text.parse().unwrap()).collect()).unwrap().generators().to_vec()
}

fn symmetric(n: usize) -> Vec<Permutation> {
    [n, 2].map(|length| Permutation::from_cycles([Vec::from_iter(0..length)]).unwrap().with_degree(n).unwrap()).into()
}

fn degree(generators: &[Permutation]) -> usize {
    generators.iter().map(Permutation::degree).max().unwrap()
}

fn wreath(inner: &[Permutation], top: &[Permutation]) -> Vec<Permutation> {
    let (m, n) = (degree(inner), degree(inner) * degree(top));
    let on_blocks = |g: &Permutation| Permutation::from_images((0..n).map(|x| g.image(x / m) * m + x % m)).unwrap();
    top.iter().map(on_blocks).chain(inner.iter().map(|g| g.with_degree(n).unwrap())).collect()
}

fn matrix_wreath(inner: &[Matrix], top: &[Permutation]) -> Vec<Matrix> {
    let (field, m, k) = (inner[0].field(), inner[0].rows(), degree(top));
    let (one, rest) = (Matrix::identity(field, m), Matrix::identity(field, m * (k - 1)));
    let on_blocks =
        |g: &Permutation| Matrix::from_permutation(field, &g.with_degree(k).unwrap()).unwrap().kronecker(&one);
    let in_first = |g: &Matrix| Matrix::direct_sum(field, [g, &rest]);
    top.iter().map(on_blocks).chain(inner.iter().map(in_first)).map(Result::unwrap).collect()
}

fn has_method<R: Generator>(tree: &CompositionTree<R>, method: Method) -> bool {
    tree.root().descendants().any(|(_, node)| node.method() == method)
}

/// Small powers of random elements, which often generate a proper subgroup.
fn some_elements<R: Generator>(group: &Group<R>, count: usize, context: &mut Context) -> Vec<R> {
    let mut random = group.random_elements(context).unwrap();
    let mut element = |_| {
        let g = (0..5).map(|_| random.draw(context)).last().unwrap();
        (0..[0, 0, 0, 1, 2, 5][context.random_index(6)]).fold(g.clone(), |power, _| power.product(&g))
    };
    (0..count).map(&mut element).collect()
}

/// Compares the trees of a subgroup with its chain, and tells whether one had a soluble leaf.
fn agrees_with_chain<R: Generator>(generators: Vec<R>, others: &[R], context: &mut Context) -> bool {
    let group = Group::new(generators).unwrap();
    let chain = group.stabiliser_chain(context).unwrap();
    let trees = [false, true].map(|programs| checked_tree(&group, &chain.order(), programs, context));
    for (tree, g) in itertools::iproduct!(&trees, others) {
        assert_eq!(tree.contains(g, context), Ok(chain.contains(g)));
    }
    has_method(&trees[0], Method::Soluble)
}

fn subgroup_of_a_tower(context: &mut Context) -> bool {
    let storeys = [
        symmetric(2),
        symmetric(3),
        symmetric(4),
        permutations(&["(1,2,3,4,5)", "(2,3,5,4)"]),
        permutations(&["(1,2,3,4,5,6,7)", "(2,3,5)(4,7,6)"]),
        // AGL(2, 3), and then one that is not soluble.
        permutations(&["(1,2,3)(4,5,6)(7,8,9)", "(4,5,6)(7,9,8)", "(2,4)(3,7)(6,8)"]),
        symmetric(5),
    ];
    let mut tower = symmetric(2 + context.random_index(3));
    while degree(&tower) <= 40 {
        let fitting = Vec::from_iter(storeys.iter().filter(|top| degree(top) * degree(&tower) <= 80));
        tower = wreath(&tower, fitting[context.random_index(fitting.len())]);
    }
    let (n, count) = (degree(&tower), 1 + context.random_index(3));
    let shuffle = Permutation::random(n, context);
    let all = Group::new(tower.iter().map(|g| g.conjugate_by(&shuffle)).collect()).unwrap();
    let mut others = some_elements(&all, 3, context);
    others.push(Permutation::random(n, context));
    agrees_with_chain(some_elements(&all, count, context), &others, context)
}

/// Triangular matrices, some with few eigenvalues, with many zeros, or tied to their duals.
fn triangular_group(context: &mut Context) -> bool {
    let q = [2, 3, 4, 5, 7, 8, 9, 13, 4_294_967_311][context.random_index(9)];
    let (field, is_tied) = (Field::new(q).unwrap(), context.random_index(4) == 0);
    let d = if is_tied { 4 } else { 8 } + context.random_index(if q < 4 { 6 } else { 2 });
    let (power, sparsity) =
        ([1, 1, 2, (q - 1).div_ceil(2), q - 1][context.random_index(5)], 1 + context.random_index(3));
    let count = 3 + context.random_index(3);
    let mut entry = |i: usize, j: usize| match j.cmp(&i) {
        std::cmp::Ordering::Less if context.random_index(sparsity) == 0 => field.random_element(context),
        std::cmp::Ordering::Equal => field.pow(field.pow(field.primitive_element(), power), context.random_u64()),
        _ => Element::ZERO,
    };
    let mut matrices = Vec::from_iter((0..count).map(|_| Matrix::from_fn(&field, d, d, &mut entry)));
    if is_tied {
        let duals = Vec::from_iter(matrices.iter().map(|g| g.inverse().unwrap().transpose().frobenius(1)));
        matrices = side_by_side(&[&matrices, &duals]);
    }
    let mut generators = disguised(matrices, context).generators().to_vec();
    let others = generators.split_off(count - 2);
    let commutator = |g: &Matrix| (&others[0] * g).inverse().unwrap() * g * &others[0];
    let deep = commutator(&commutator(&others[1]));
    agrees_with_chain(generators, &[&others[..], &[deep]].concat(), context)
}

/// A subgroup of a wreath product of matrices, which may be reducible.
fn subgroup_of_a_matrix_tower(context: &mut Context) -> bool {
    let (d, q) = [(2, 3), (2, 2), (1, 7), (1, 4), (1, 1009)][context.random_index(5)];
    let inner = ClassicalGroup::new(Family::GL, d, q).unwrap().generators().to_vec();
    let tops = [wreath(&symmetric(4), &symmetric(3)), symmetric(8), permutations(&["(1,2,3,4,5,6,7,8,9,10,11)"])];
    let all = disguised(matrix_wreath(&inner, &tops[context.random_index(3)]), context);
    let others = some_elements(&all, 2, context);
    let generators = some_elements(&all, 2, context);
    agrees_with_chain(generators, &others, context)
}

fn check_seeds(seeds: std::ops::Range<u64>) {
    for family in [subgroup_of_a_tower, triangular_group, subgroup_of_a_matrix_tower] {
        let reaches_leaf = |&seed: &u64| {
            println!("seed {seed}");
            family(&mut Context::seeded(seed))
        };
        assert!(seeds.clone().filter(reaches_leaf).count() > 0);
    }
}

#[test]
fn random_groups_agree_with_their_chains() {
    check_seeds(0..8);
}

#[test]
#[ignore = "it takes a minute"]
fn hundreds_of_random_groups_agree_with_their_chains() {
    check_seeds(8..300);
}

#[test]
fn a_tower_of_matrices_is_one_leaf() {
    let context = &mut Context::seeded(0);
    let gl = ClassicalGroup::new(Family::GL, 2, 3).unwrap();
    let group = disguised(matrix_wreath(gl.generators(), &wreath(&symmetric(4), &symmetric(4))), context);
    let tree = checked_tree(&group, &(gl.order().pow(16) * 24u32.pow(5)), true, context);
    let methods = Vec::from_iter(tree.root().descendants().map(|(_, node)| node.method()));
    assert_eq!(methods, [Method::Imprimitive, Method::Soluble]);
    let factors = tree.composition_factors(context).unwrap();
    assert_eq!(Vec::from_iter(factors.iter().map(|f| (f.name(), f.multiplicity()))), [("C2", 79), ("C3", 21)]);
}

/// Its band is narrow, and the corner is counted without being formed.
#[test]
fn a_borel_subgroup_and_one_that_lacks_a_corner() {
    let (context, field, d) = (&mut Context::seeded(0), Field::new(9).unwrap(), 20);
    let elementary = |i: usize, j: usize| {
        let mut g = Matrix::identity(&field, d);
        g.set(i, j, field.primitive_element());
        g
    };
    for missing in [d, 7] {
        let roots = (1..d).filter(|&i| i != missing).map(|i| elementary(i, i - 1));
        let group = Group::new((0..d).map(|i| elementary(i, i)).chain(roots).collect()).unwrap();
        let entries = d * (d - 1) / 2 - missing * (d - missing);
        let order = BigUint::from(8u8).pow(d as u32) * BigUint::from(9u8).pow(entries as u32);
        let tree = checked_tree(&group, &order, false, context);
        assert_eq!(tree.contains(&elementary(d - 1, 0), context), Ok(missing == d));
        assert_eq!(tree.contains(&elementary(0, d - 1), context), Ok(false));
    }
}

#[test]
fn cyclic_groups_of_large_fields_may_be_tied() {
    let (context, field) = (&mut Context::seeded(0), Field::new(2).unwrap());
    // x⁶⁵ + x¹⁸ + 1 is primitive, and 2⁶⁵ − 1 is 31 · 8191 · 145295143558111.
    let coefficients = (0..=65).map(|i| i64::from([0, 18, 65].contains(&i)));
    let singer = Polynomial::from_integers(&field, coefficients).companion_matrix();
    let (c, order) = (singer.pow(145_295_143_558_111).unwrap(), BigUint::from(31u32 * 8191));
    let powers = |exponents: [i64; 2]| exponents.map(|n| c.pow(n).unwrap());
    for (second, index) in [([5, 5 * 77], 1u32), ([5, 5 * 77 + 31], 8191), ([0, 3], 31 * 8191)] {
        let group = disguised(side_by_side(&[&powers([1, 77]), &powers(second)]), context);
        checked_tree(&group, &(&order * index), true, context);
    }

    // Modulo scalars, over a large prime field. The matrix has determinant 1 and no eigenvalue.
    let field = Field::new(1_000_000_000_063).unwrap();
    let g = Matrix::from_rows(&field, [[2, 1], [1, 1]]).unwrap();
    let order = g.order(context).unwrap().multiple().value();
    let group = disguised(matrix_wreath(&[g], &symmetric(2)), context);
    assert!(has_method(&checked_tree(&group, &(order.pow(2) * 2u8), true, context), Method::Cyclic));
}

/// Baby steps, trails, and index calculus, for which 2⁶⁴ − 1469 is twice a prime plus one.
#[test]
fn logarithms_need_little_memory() {
    let context = &mut Context::seeded(0).with_memory(1 << 20);
    for q in [1_000_003, 2_147_483_579, 1 << 31, 3u64.pow(23), 18_446_744_073_709_550_147] {
        let field = Field::new(q).unwrap();
        let exponents = Vec::from_iter((0..2).map(|_| context.random_below(q - 1)).chain([0, 1, q - 2]));
        let powers = Vec::from_iter(exponents.iter().map(|&n| field.pow(field.primitive_element(), n)));
        assert_eq!(discrete_logarithms(&field, &powers, context), Ok(exponents));
    }
}

/// The wreath product on the lists of l points.
fn product_action(inner: &[Permutation], l: usize) -> Vec<Permutation> {
    let m = degree(inner);
    let n = m.pow(l as u32);
    let in_first = |g: &Permutation| Permutation::from_images((0..n).map(|x| x - x % m + g.image(x % m))).unwrap();
    let moved = |x: usize, g: &Permutation| (0..l).map(|i| x / m.pow(i as u32) % m * m.pow(g.image(i) as u32)).sum();
    let on_places = |g: &Permutation| Permutation::from_images((0..n).map(|x| moved(x, g))).unwrap();
    inner.iter().map(in_first).chain(symmetric(l).iter().map(on_places)).collect()
}

#[test]
fn product_actions() {
    let context = &mut Context::seeded(0);
    let factorial = |n: usize| (1..=n).product::<BigUint>();
    let pairs = Vec::from_iter((0..7).flat_map(|i| (0..i).map(move |j| [i, j])));
    let image = |g: &Permutation, [i, j]: [usize; 2]| {
        pairs.iter().position(|pair| pair.contains(&g.image(i)) && pair.contains(&g.image(j))).unwrap()
    };
    let on_pairs = |g: &Permutation| Permutation::from_images(pairs.iter().map(|&pair| image(g, pair))).unwrap();
    for (inner, order, l) in [
        (symmetric(20), factorial(20), 2),
        (symmetric(5), factorial(5), 4),
        (symmetric(7).iter().map(on_pairs).collect(), factorial(7), 2),
        (permutations(&["(1,2,3,4,5,6,7,8,9,10,11)", "(3,7,11,8)(4,10,5,6)"]), 7920u32.into(), 3),
    ] {
        let generators = product_action(&inner, l);
        let shuffle = Permutation::random(degree(&generators), context);
        let group = Group::new(generators.iter().map(|g| g.conjugate_by(&shuffle)).collect()).unwrap();
        let order = order.pow(l as u32) * factorial(l);
        for programs in [false, true] {
            let tree = checked_tree(&group, &order, programs, context);
            assert_eq!(tree.root().method(), Method::ProductAction);
            assert_eq!(tree.contains(&"(1,2,3)".parse().unwrap(), context), Ok(false));
        }
        let subgroup = Group::new(some_elements(&group, 2, context)).unwrap();
        let order = subgroup.stabiliser_chain(context).unwrap().order();
        assert_eq!(CompositionTree::new(&subgroup, context).unwrap().order(), Order::Exact(order));
    }
}
