//! The part of the isometry group that moves the hyperbolic planes of one site.
//!
//! Let V be a plane (v, w) and its perpendicular space V′. The stabiliser of the image of v has the Levi factor
//! L* × Isom(V′), and a radical of Eichler transformations. The opposite radical N is regular on the "big cell" of
//! singular vectors with a unit as coefficient of v, and the other radical moves every singular vector into that
//! cell. So these generate the group, with the flip of the plane, and the orbit is |N| times the ratio of all
//! points to the big cell in the classical geometry modulo the radical of A.

use ff_core::{Context, Element, Matrix, Subspace};

use super::corner::Geometry;
use super::generators::{Generators, Layer};
use super::planes::{Plane, Site};
use crate::Error;
use crate::algebra::prime_basis;
use crate::threads::try_map_sharing;

/// Random units of L under which a few root elements are spun to reach the others.
const SPINNING_UNITS: usize = 3;
/// Once so many random rows have not been enough, they are formed this many at a time.
const SEEDS_AT_ONCE: usize = 16;

impl Site<'_> {
    /// Adds generators that make the group with Isom(V′), where `rest` projects onto what is perpendicular to all the
    /// planes. Returns the sum, over the planes, of the dimensions of L and of the two radicals.
    pub(super) fn add_generators(
        &self,
        planes: &[Plane],
        rest: &Matrix,
        dual: &Self,
        found: &mut Generators,
        context: &mut Context,
    ) -> Result<usize, Error> {
        let (corner, first, h) = (self.corner, &planes[0], planes.len());
        let others = &corner.adjoint.one() - &self.transport(first, first);
        let moved_to = |plane: &Plane| &others + &self.transport(first, plane);
        let units = corner.component.local_units(found.effort, &mut found.is_proved, context)?;
        let scalings = try_map_sharing(&units, rest.rows(), |unit| {
            let v = &corner.local(unit) * &first.v;
            let w = &self.star(&corner.local(&unit.inverse()?)) * &first.w;
            Ok::<_, Error>(moved_to(&Plane { v, w }))
        })?;
        for (unit, g) in units.iter().zip(scalings) {
            let is_unipotent = unit.submatrix(0..corner.degree(), 0..corner.degree()).is_identity();
            found.push(if is_unipotent { Layer::Normal } else { Layer::Torus }, g);
        }
        if let Some(second) = planes.get(1) {
            let mut cycle = corner.adjoint.one();
            for (plane, next) in planes.iter().zip(planes.iter().cycle().skip(1)) {
                cycle += &(&self.transport(plane, next) - &self.transport(plane, plane));
            }
            found.push(Layer::Shortcut, cycle);
            found.push(Layer::Shortcut, self.eichler(first, &second.v, &rest.scaled(Element::ZERO)));
        }
        let flipped = Vec::from_iter(planes.iter().map(|plane| self.flip(plane)));
        let radical = self.add_root_elements(planes, rest, found, context)?;
        let is_linear = self.residual.geometry == Geometry::Linear;
        let opposite = if is_linear || found.is_layered {
            dual.add_root_elements(&flipped, rest, found, context)?
        } else {
            radical
        };
        if !is_linear {
            found.push(Layer::Reflection, moved_to(&flipped[0]));
        }
        // The radicals of a plane also reach each later plane, by L or its dual and by εAε* or its dual.
        let local = corner.component.blocks_to(&corner.component).count();
        let between = 2 * local + corner.values.rows() + dual.corner.values.rows();
        Ok(h * (local + radical + opposite) + h * (h - 1) / 2 * between)
    }

    /// The isometry that takes v to v + u − cw and fixes w, for a u perpendicular to the plane with N(u) = T(c).
    fn eichler(&self, plane: &Plane, u: &Matrix, c: &Matrix) -> Matrix {
        let mut g = self.corner.adjoint.one();
        g.add_product(&self.star(&plane.w), &(u - &(c * &plane.w)));
        &g - &(&self.star(u) * &plane.w)
    }

    /// Adds Eichler transformations of the first plane: all of them over the prime field, or else enough to give
    /// those under the units of L and the permutations of the planes. Returns the dimension of those that fix the
    /// other planes.
    fn add_root_elements(
        &self,
        planes: &[Plane],
        rest: &Matrix,
        found: &mut Generators,
        context: &mut Context,
    ) -> Result<usize, Error> {
        let (corner, first, d) = (self.corner, &planes[0], rest.rows());
        let (field, rank) = (rest.field(), corner.image.rows());
        let times = |rows: &Matrix, x: &Matrix| {
            Ok::<_, Error>((&rows.reshape(rows.rows() * rank, d)? * x).reshape(rows.rows(), rank * d)?.row_space())
        };
        let (outward, lambda) = (times(&corner.even, rest)?, corner.lambda.row_space());
        let (vectors, values) = if found.is_layered {
            let beside = planes[1..].iter().fold(rest.clone(), |sum, plane| &sum + &self.transport(plane, plane));
            let all = |basis: Matrix| {
                Vec::from_iter(
                    (0..basis.rows())
                        .flat_map(|i| prime_basis(field).map(|c| basis.row(i).scaled(c)).collect::<Vec<_>>()),
                )
            };
            (all(times(&corner.even, &beside)?.basis()), all(lambda.basis()))
        } else {
            let (local, mut units) = (Vec::from_iter(corner.component.blocks_to(&corner.component)), Vec::new());
            while units.len() < SPINNING_UNITS {
                let mut unit = Matrix::zero(field, rank, rank);
                local.iter().for_each(|block| unit.add_scaled(field.random_element(context), block));
                units.extend((unit.rank() == rank).then(|| (self.star(&corner.local(&unit)), unit)));
            }
            let multiples = |u: &Matrix| units.iter().map(|(_, unit)| unit * u).collect();
            let mut vectors = module_generators(&outward, rank, multiples, context)?;
            if let Some(second) = planes.get(1) {
                vectors.extend(module_generators(&times(&corner.values, &second.w)?, rank, multiples, context)?);
            }
            let conjugates = |c: &Matrix| units.iter().map(|(star, unit)| &(unit * c) * star).collect();
            (vectors, module_generators(&lambda, rank, conjugates, context)?)
        };
        let along_vectors = try_map_sharing(&vectors, d, |u| {
            let u = corner.unflatten(u)?;
            Ok::<_, Error>(self.eichler(first, &u, &corner.half_norm(&u)?))
        })?;
        // With u = 0 it is 1 − w*cw, and that product passes through Vε.
        let to_image = &self.star(&first.w) * &corner.coimage;
        let along_values = try_map_sharing(&values, d, |c| {
            let mut g = -(&to_image * &(&c.reshape(rank, d)? * &first.w));
            g.add_scalar(Element::ONE);
            Ok::<_, Error>(g)
        })?;
        for g in along_vectors.into_iter().chain(along_values) {
            found.push(Layer::Normal, g);
        }
        Ok(outward.dimension() + lambda.dimension())
    }
}

/// Random rows of a space of flattened matrices with `rank` rows, until they and their repeated `images` span it.
fn module_generators(
    space: &Subspace,
    rank: usize,
    images: impl Fn(&Matrix) -> Vec<Matrix>,
    context: &mut Context,
) -> Result<Vec<Matrix>, Error> {
    let (field, size) = (space.field(), space.ambient_dimension());
    let (mut span, mut generators) = (Subspace::zero(field, space.dimension()), Vec::new());
    let mut seeds = Vec::new();
    while !span.is_full() {
        if seeds.is_empty() {
            let count = if generators.len() < SEEDS_AT_ONCE || context.is_pinned() { 1 } else { SEEDS_AT_ONCE };
            let rows = space.embed(&Matrix::random(field, count, space.dimension(), context))?;
            seeds.extend((0..count).map(|i| rows.row(i)));
        }
        let seed = seeds.pop().expect("there is one more");
        let (mut level, before) = (seed.clone(), span.dimension());
        while level.rows() > 0 {
            context.check()?;
            let new = span
                .extend(&level.select_cols(space.pivots()))?
                .into_iter()
                .map(|i| level.row(i).reshape(rank, size / rank));
            let next = Vec::from_iter(new.collect::<Result<Vec<_>, _>>()?.iter().flat_map(&images));
            level = super::pairings::flatten_all(field, size, &next)?;
        }
        generators.extend((span.dimension() > before).then_some(seed));
    }
    Ok(generators)
}
