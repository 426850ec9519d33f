//! Proved orders by composition trees. No group is told its order.
#![allow(missing_docs)]

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use ff_core::{Context, Field, Matrix, Permutation};
use meataxe::group::{ClassicalGroup, Family, Group, OnLines, Sign};
use recognition::{Generator, Search};

fn measure<R: Generator>(criterion: &mut Criterion, name: &str, search: &Search<R>) {
    let mut group = criterion.benchmark_group("tree");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.bench_function(name, |bencher| {
        bencher.iter(|| assert!(search.run(&mut Context::seeded(0)).unwrap().is_proved()))
    });
}

/// The group of three such elements.
fn random_group<R: Generator>(mut element: impl FnMut(&mut Context) -> R) -> Group<R> {
    let context = &mut Context::seeded(1);
    Group::new((0..3).map(|_| element(context)).collect()).unwrap()
}

fn classical(criterion: &mut Criterion) {
    for (name, family, d, q) in [
        ("SL(100,2)", Family::SL, 100, 2),
        ("Sp(50,7)", Family::Sp, 50, 7),
        ("GO-(20,9)", Family::GO(Sign::Minus), 20, 9),
    ] {
        let (context, classical) = (&mut Context::seeded(0), ClassicalGroup::new(family, d, q).unwrap());
        let basis = Matrix::random_invertible(classical.field(), d, context);
        let group = Group::from_module(&classical.group().module().unwrap().in_basis(&basis).unwrap()).unwrap();
        measure(criterion, name, &Search::new(&group));
        measure(criterion, &format!("{name} with programs"), &Search::new(&group).with_programs(true));
    }
}

fn lie_type(criterion: &mut Criterion) {
    for (name, family, d, q) in [("SL(8,101)", Family::SL, 8, 101), ("SU(6,7)", Family::SU, 6, 7)] {
        let square = ClassicalGroup::new(family, d, q).unwrap().group().module().unwrap().symmetric_square().unwrap();
        let basis = Matrix::random_invertible(square.field(), square.dimension(), &mut Context::seeded(0));
        let group = Group::from_module(&square.in_basis(&basis).unwrap()).unwrap();
        measure(criterion, &format!("symmetric square of {name}"), &Search::new(&group));
    }
}

fn products(criterion: &mut Criterion) {
    let field = Field::new(7).unwrap();
    let gl = |d, context: &mut Context| Matrix::random_invertible(&field, d, context);
    let tensor = random_group(|context| gl(5, context).kronecker(&gl(6, context)).unwrap());
    measure(criterion, "GL(5,7) o GL(6,7)", &Search::new(&tensor));
    let parabolic = random_group(|context| {
        let mut g = Matrix::direct_sum(&field, [&gl(10, context), &gl(12, context)]).unwrap();
        g.set_submatrix(10, 0, &Matrix::random(&field, 12, 10, context));
        g
    });
    measure(criterion, "parabolic in GL(22,7)", &Search::new(&parabolic));
}

fn permutations(criterion: &mut Criterion) {
    measure(criterion, "degree 10000", &Search::new(&random_group(|context| Permutation::random(10_000, context))));
    let (context, sl) = (&mut Context::seeded(0), ClassicalGroup::new(Family::SL, 2, 10_007).unwrap());
    let line = sl.group().orbit(OnLines, &sl.group().identity().row(0), context).unwrap();
    measure(criterion, "PSL(2,10007)", &Search::new(&line.permutations(context).unwrap()));
}

fn soluble(criterion: &mut Criterion) {
    let field = Field::new(7).unwrap();
    let triangular = random_group(|context| {
        let mut g = Matrix::random(&field, 90, 90, context).upper_triangle(1);
        (0..90).for_each(|i| g.set(i, i, field.pow(field.primitive_element(), context.random_u64())));
        g
    });
    measure(criterion, "triangular in GL(90,7)", &Search::new(&triangular));
    let tower = random_group(|context| {
        let mut images = vec![0];
        for _ in 0..5 {
            let children = |node: usize| Vec::from_iter(Permutation::random(4, context).images().map(|i| 4 * node + i));
            images = images.into_iter().flat_map(children).collect();
        }
        Permutation::from_images(images).unwrap()
    });
    measure(criterion, "five storeys of S4", &Search::new(&tower));
}

/// The factors of a tree that is one stabiliser chain.
fn measure_factors<R: Generator>(criterion: &mut Criterion, name: &str, group: &Group<R>) {
    let tree = Search::new(group).run(&mut Context::seeded(0)).unwrap();
    let mut benchmarks = criterion.benchmark_group("factors");
    benchmarks.sample_size(10).sampling_mode(SamplingMode::Flat);
    benchmarks
        .bench_function(name, |bencher| bencher.iter(|| tree.composition_factors(&mut Context::seeded(0)).unwrap()));
}

fn factors(criterion: &mut Criterion) {
    let context = &mut Context::seeded(0);
    for (name, family, d, q) in
        [("PSL(2,10007)", Family::SL, 2, 10_007), ("Omega(7,5)", Family::Omega(Sign::Zero), 7, 5)]
    {
        let group = ClassicalGroup::new(family, d, q).unwrap().group();
        let lines = group.orbit(OnLines, &group.identity().row(0), context).unwrap();
        measure_factors(criterion, name, &lines.permutations(context).unwrap());
    }
    let plane = ClassicalGroup::new(Family::GL, 2, 1009).unwrap().group().module().unwrap();
    measure_factors(criterion, "GL(2,1009) twice", &Group::from_module(&plane.direct_sum(&plane).unwrap()).unwrap());
}

criterion_group!(benches, classical, lie_type, products, permutations, soluble, factors);
criterion_main!(benches);
