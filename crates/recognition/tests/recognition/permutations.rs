//! Permutation groups with long bases.

use recognition::ff_core::{BigUint, Context, Element, Field, Matrix, Permutation};
use recognition::meataxe::group::{ClassicalGroup, Family, Group, OnLines};
use recognition::{CompositionTree, Error, Method, Order};

use crate::checked_tree;

fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

/// Generators of the symmetric group.
fn symmetric(n: usize) -> [Permutation; 2] {
    [n, 2].map(|length| Permutation::from_cycles([Vec::from_iter(0..length)]).unwrap())
}

fn wreath(m: usize, k: usize) -> Group<Permutation> {
    let on_blocks = |g: &Permutation| Permutation::from_images((0..m * k).map(|x| g.image(x / m) * m + x % m)).unwrap();
    Group::new(symmetric(k).iter().map(on_blocks).chain(symmetric(m)).collect()).unwrap()
}

#[test]
fn giants_of_either_parity_have_programs() {
    let context = &mut Context::seeded(0);
    for n in [5, 6, 7, 8, 40, 41] {
        let tree = checked_tree(&Group::new(symmetric(n).to_vec()).unwrap(), &factorial(n), true, context);
        assert_eq!(tree.root().children()[1].name(), Some(&*format!("A{n}")));
    }
}

#[test]
fn wreath_products() {
    let context = &mut Context::seeded(0);
    for (m, k, programs) in [(2, 30, false), (3, 20, false), (6, 7, true), (9, 40, false)] {
        let order = factorial(m).pow(k as u32) * factorial(k);
        checked_tree(&wreath(m, k), &order, programs, context);
        assert_eq!(CompositionTree::new(&wreath(m, k), context).unwrap().order(), Order::Exact(order));
    }
}

#[test]
fn a_giant_on_two_orbits_counts_once() {
    let (context, n) = (&mut Context::seeded(0), 200);
    let twice = |g: &Permutation| Permutation::from_images((0..2 * n).map(|x| x / n * n + g.image(x % n))).unwrap();
    let tree = CompositionTree::new(&Group::new(symmetric(n).iter().map(twice).collect()).unwrap(), context).unwrap();
    assert_eq!(tree.order(), Order::Exact(factorial(n)));
    assert_eq!(tree.contains(&"(1,2,3)".parse().unwrap(), context), Ok(false));
    assert_eq!(tree.program(&Permutation::identity(0), context), Err(Error::NoPrograms));
}

#[test]
fn a_sylow_subgroup_is_a_nilpotent_leaf() {
    let context = &mut Context::seeded(0);
    let swap = |k: usize| Permutation::from_images((0..2 << k).map(|x| x ^ (1 << k))).unwrap();
    let tree = CompositionTree::new(&Group::new((0..7).map(swap).collect()).unwrap(), context).unwrap();
    assert_eq!((tree.root().method(), tree.order()), (Method::Nilpotent, Order::Exact(BigUint::from(1u8) << 127)));
}

/// The permutation group of some matrices on an orbit of lines, with its points shuffled.
fn on_lines(generators: &[Matrix], context: &mut Context) -> Vec<Permutation> {
    let group = Group::new(generators.to_vec()).unwrap();
    let action = group.orbit(OnLines, &group.identity().row(0), context).unwrap().permutations(context).unwrap();
    let shuffle = Permutation::random(action.identity().degree(), context);
    action.generators().iter().map(|g| g.conjugate_by(&shuffle)).collect()
}

#[test]
fn linear_groups_get_coordinates() {
    let context = &mut Context::seeded(0);
    // Each group comes with a generator of a larger one.
    for (family, larger, d, q) in [
        (Family::SL, Family::GL, 2, 211),
        (Family::SL, Family::GL, 2, 243),
        (Family::GL, Family::GL, 2, 289),
        (Family::SL, Family::GL, 2, 256),
        (Family::GL, Family::GL, 8, 2),
        (Family::Sp, Family::GL, 8, 2),
    ] {
        let [inner, outer] = [family, larger].map(|family| ClassicalGroup::new(family, d, q).unwrap());
        let mut generators = on_lines(&[inner.generators(), outer.generators()].concat(), context);
        let mut others = generators.split_off(inner.generators().len());
        others.push("(1,2,3)".parse().unwrap());
        let group = Group::new(generators).unwrap();
        let (tree, chain) = (CompositionTree::new(&group, context).unwrap(), group.stabiliser_chain(context).unwrap());
        assert_eq!((tree.root().method(), tree.order()), (Method::Linear, Order::Exact(chain.order())), "{d}, {q}");
        assert_eq!(tree.factored_order(context), Ok(chain.factored_order()));
        let factors = tree.composition_factors(context).unwrap();
        assert_eq!(factors.iter().map(|factor| factor.order()).product::<BigUint>(), chain.order());
        others.iter().for_each(|g| assert_eq!(tree.contains(g, context), Ok(chain.contains(g))));
    }
}

/// They have the degrees of linear groups, and some of them hold one.
#[test]
fn other_groups_of_those_degrees_get_none() {
    let (context, field) = (&mut Context::seeded(0), Field::new(256).unwrap());
    // The point 256 is ∞.
    let map = |image: &dyn Fn(Element) -> Option<Element>, infinity: usize| {
        let finite = field.elements().map(|x| image(x).map_or(256, |y| y.number() as usize));
        Permutation::from_images(finite.chain([infinity])).unwrap()
    };
    let semilinear = vec![
        map(&|x| Some(field.add(x, Element::ONE)), 256),
        map(&|x| Some(field.mul(x, field.primitive_element())), 256),
        map(&|x| field.inverse(x), 0),
        map(&|x| Some(field.frobenius(x, 4)), 256),
    ];
    let affine = |n: usize, a: usize| [(1, 1), (a, 0)].map(|(a, b)| (0..n).map(move |x| (a * x + b) % n));
    let affine = |n, a| Vec::from(affine(n, a).map(|images| Permutation::from_images(images).unwrap()));
    for (generators, order) in
        [(semilinear, 2 * 255 * 256 * 257u32), (affine(257, 3), 256 * 257), (affine(255, 2), 8 * 255)]
    {
        let tree = CompositionTree::new(&Group::new(generators).unwrap(), context).unwrap();
        assert_eq!((tree.root().method(), tree.order()), (Method::Chain, Order::Exact(order.into())));
    }
}
