//! The leaf for the groups of rank one, alone, in pairs, and against the subgroups that look most like them.

use recognition::ff_core::{BigUint, Context, Element, Embedding, Field, Matrix};
use recognition::meataxe::Module;
use recognition::meataxe::group::{ClassicalGroup, Family, Group, Sign};
use recognition::{CompositionTree, Method};

use crate::{checked_tree, disguised, side_by_side};

/// Generators, and the order of their group.
type Case = (Vec<Matrix>, BigUint);

fn classical(family: Family, d: usize, q: u64) -> Case {
    let group = ClassicalGroup::new(family, d, q).unwrap();
    (group.generators().to_vec(), group.order())
}

/// Sz(q) or Ree(q), as the characteristic says.
fn twisted(q: u64) -> Case {
    let field = Field::new(q).unwrap();
    let (r, q) = (field.primitive_element(), BigUint::from(q));
    let s = field.frobenius(r, field.degree().div_ceil(2));
    let (rows, right, unipotent): (&[&[i64]], _, _) = if field.characteristic() == 2 {
        let half = field.sqrt(s).unwrap();
        (&[&[1, 1, 1, 1], &[0, 1, 1, 0], &[0, 0, 1, 1], &[0, 0, 0, 1]], vec![half, field.mul(half, r)], q.pow(2))
    } else {
        let rows: &[&[i64]] = &[
            &[1, 1, 0, 0, -1, -1, 1],
            &[0, 1, 1, 1, -1, 0, -1],
            &[0, 0, 1, 1, -1, 0, 1],
            &[0, 0, 0, 1, 1, 0, 0],
            &[0, 0, 0, 0, 1, -1, 1],
            &[0, 0, 0, 0, 0, 1, -1],
            &[0, 0, 0, 0, 0, 0, 1],
        ];
        (rows, vec![Element::ONE, r, field.mul(r, s), field.mul(field.mul(r, s), r)], q.pow(3))
    };
    let d = rows.len();
    let mut h = Matrix::identity(&field, d);
    for (j, c) in (d / 2..).zip(right) {
        h.set(j, j, c);
        h.set(d - 1 - j, d - 1 - j, field.inverse(c).unwrap());
    }
    let generators = vec![Matrix::from_rows(&field, rows).unwrap(), h, -Matrix::identity(&field, d).reverse_rows()];
    (generators, &unipotent * (&unipotent + 1u8) * (q - 1u8))
}

fn map(generators: &[Matrix], image: impl Fn(&Matrix) -> Matrix) -> Vec<Matrix> {
    generators.iter().map(image).collect()
}

fn symmetric_power(generators: &[Matrix], k: usize) -> Vec<Matrix> {
    Module::new(generators.to_vec()).unwrap().symmetric_power(k, &mut Context::seeded(0)).unwrap().generators().to_vec()
}

fn largest_factor(generators: Vec<Matrix>) -> Vec<Matrix> {
    let factors = Module::new(generators).unwrap().composition_factors(&mut Context::seeded(0)).unwrap();
    factors
        .iter()
        .map(|factor| factor.simple())
        .max_by_key(|simple| simple.dimension())
        .unwrap()
        .module()
        .generators()
        .to_vec()
}

fn names(tree: &CompositionTree<Matrix>) -> Vec<String> {
    let root = tree.root();
    let leaves = root.descendants().filter(|(_, node)| node.method() == Method::RankOne);
    leaves.filter_map(|(_, node)| node.name().map(String::from)).collect()
}

/// Checks the order, a word, the names of the leaves of rank one, and that a random matrix is refused.
fn check((generators, order): Case, expected: &[&str]) {
    let context = &mut Context::seeded(generators[0].field().order());
    let tree = checked_tree(&disguised(generators.clone(), context), &order, true, context);
    assert_eq!(names(&tree), expected, "{}", tree.root());
    if generators[0].rows() > 2 {
        let other = Matrix::random_invertible(generators[0].field(), generators[0].rows(), context);
        assert_eq!(tree.contains(&other, context), Ok(false));
    }
}

#[test]
fn natural_modules() {
    for q in [7, 8, 13, 27, 1 << 20, 1_000_003, 387_420_489] {
        check(classical(Family::SL, 2, q), &[&format!("PSL(2, {q})")]);
        check(classical(Family::GL, 2, q), &[&format!("PSL(2, {q})")]);
    }
    for q in [3, 4, 5, 8, 9, 128, 1013] {
        check(classical(Family::SU, 3, q), &[&format!("PSU(3, {q})")]);
        check(classical(Family::GU, 3, q), &[&format!("PSU(3, {q})")]);
    }
    check(classical(Family::GO(Sign::Zero), 3, 10007), &["PSL(2, 10007)"]);
    check(classical(Family::Omega(Sign::Minus), 4, 32), &["PSL(2, 1024)"]);
    check(classical(Family::Omega(Sign::Minus), 4, 101), &["PSL(2, 10201)"]);
    for (q, name) in [(8, "Sz(8)"), (2048, "Sz(2048)"), (27, "Ree(27)"), (2187, "Ree(2187)")] {
        check(twisted(q), &[name]);
    }
}

#[test]
fn other_modules() {
    let (sl, order) = classical(Family::SL, 2, 10007);
    check((symmetric_power(&sl, 5), order.clone()), &["PSL(2, 10007)"]);
    check((symmetric_power(&sl, 6), order / 2u8), &["PSL(2, 10007)"]);

    // The blown-up product of the three Galois conjugates has one factor, over GF(11).
    let (sl, order) = classical(Family::SL, 2, 1331);
    let down = Embedding::new(sl[0].field().prime_field(), sl[0].field()).unwrap();
    let cube = |g: &Matrix| g.kronecker(&g.frobenius(1)).unwrap().kronecker(&g.frobenius(2)).unwrap();
    check((largest_factor(map(&sl, |g| down.blow_up(&cube(g)).unwrap())), order), &["PSL(2, 1331)"]);

    for (q, centre) in [(101, 3u8), (103, 1), (81, 1)] {
        let (su, order) = classical(Family::SU, 3, q);
        let name = format!("PSU(3, {q})");
        check((symmetric_power(&su, 2), order.clone()), &[&name]);
        let down = Embedding::new(&Field::new(q).unwrap(), su[0].field()).unwrap();
        let adjoint = |g: &Matrix| down.blow_up(&g.kronecker(&g.inverse().unwrap().transpose()).unwrap()).unwrap();
        check((largest_factor(map(&su, adjoint)), order / centre), &[&name]);
    }
}

#[test]
fn equal_factors_are_independent_or_tied() {
    let cases = [
        (classical(Family::SL, 2, 625), "PSL(2, 625)"),
        (classical(Family::SL, 2, 64), "PSL(2, 64)"),
        (classical(Family::SU, 3, 32), "PSU(3, 32)"),
        (twisted(8), "Sz(8)"),
        (twisted(27), "Ree(27)"),
    ];
    for ((generators, order), name) in cases {
        check((side_by_side(&[&generators, &map(&generators, |g| g.frobenius(1))]), order.clone()), &[name]);
        let ones = map(&generators, |g| Matrix::identity(g.field(), g.rows()));
        let apart = [side_by_side(&[&generators, &ones]), side_by_side(&[&ones, &generators])].concat();
        check((apart, order.pow(2)), &[name, name]);
    }
}

/// The first section does not see the centre.
#[test]
fn a_cover_is_larger_than_its_simple_group() {
    let (sl, order) = classical(Family::SL, 2, 1009);
    let square = symmetric_power(&sl, 2);
    check((side_by_side(&[&square, &sl]), order.clone()), &["PSL(2, 1009)"]);
    check((side_by_side(&[&sl, &square]), order), &["PSL(2, 1009)"]);
}

#[test]
fn scalars_are_counted() {
    for ((mut generators, order), name) in [(twisted(32), "Sz(32)"), (twisted(27), "Ree(27)")] {
        let field = generators[0].field().clone();
        generators[0] = generators[0].scaled(field.primitive_element());
        check((generators, order * (field.order() - 1)), &[name]);
    }
}

#[test]
fn subgroups_are_not_taken_for_the_group() {
    let over = |(generators, order): Case, q: u64| {
        let up = Embedding::new(generators[0].field(), &Field::new(q).unwrap()).unwrap();
        (map(&generators, |g| up.matrix_image(g).unwrap()), order)
    };
    check(over(classical(Family::GL, 2, 13), 169), &["PSL(2, 13)"]);
    check(over(classical(Family::SO(Sign::Zero), 3, 13), 169), &["PSL(2, 13)"]);
    check(over(classical(Family::SU, 3, 4), 4096), &["PSU(3, 4)"]);
    check(classical(Family::GU, 2, 12167), &["PSL(2, 12167)"]);
    check(over(twisted(8), 512), &["Sz(8)"]);
    check(classical(Family::Sp, 4, 8), &[]);

    // Pairs of elements of small groups often generate dihedral, Borel or exceptional subgroups.
    let groups = [4, 5, 7, 9, 11].map(|q| classical(Family::GL, 2, q)).into_iter().chain([classical(Family::SU, 3, 5)]);
    for (generators, _) in groups {
        let context = &mut Context::seeded(0);
        let mut random = Group::new(generators).unwrap().random_elements(context).unwrap();
        for n in (1..=6).cycle().take(18) {
            let pair = Group::new(vec![random.draw(context).pow(n).unwrap(), random.draw(context).pow(6 / n).unwrap()]);
            let pair = pair.unwrap();
            checked_tree(&pair, &pair.order(context).unwrap(), true, context);
        }
    }
}
