//! What the stabiliser of a point says about a permutation module.
//!
//! The point generates the module of its orbit, and a homomorphism takes it to a vector that its stabiliser fixes. In a
//! permutation module those are the combinations of the sums of the *suborbits*, the orbits of the stabiliser. A few
//! random elements of it have nearly always the same orbits, and never larger ones.

use std::ops::Range;

use ff_core::{Context, Element, Field, Matrix, Permutation, Subspace};

use super::unit_rows;
use crate::group::{Group, OnPoints, Orbit, RandomElements};
use crate::partition::Partition;
use crate::{Error, Module};

/// The random elements that are taken from a stabiliser.
const STABILISING: usize = 16;
/// With more suborbits than this, their sums are too many to be followed one by one.
const MOST_SUBORBITS: usize = 32;

/// The orbits of a subgroup of the stabiliser of a point, on some points.
pub(super) struct Suborbits {
    orbit: Orbit<Permutation, OnPoints>,
    /// For each of those points, the number of its suborbit.
    labels: Vec<usize>,
    /// For each suborbit, its least point.
    leaders: Vec<usize>,
}

impl Suborbits {
    /// Those on an invariant range of `points`, which are numbered from its start.
    fn new(
        orbit: Orbit<Permutation, OnPoints>,
        points: Range<usize>,
        elements: &mut RandomElements<Permutation>,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let root = orbit.points().next().expect("an orbit has a point");
        let mut parts = Partition::discrete(points.len());
        for _ in 0..STABILISING {
            // Both g and h take the point to one place, so gh⁻¹ fixes it.
            let g = elements.draw(context);
            let back = orbit.transporter(&g.image(root))?.expect("the image is in the orbit").inverse();
            for y in points.clone() {
                parts.join(y - points.start, back.image(g.image(y)) - points.start);
            }
        }
        let least = parts.least();
        let leaders = Vec::from_iter((0..points.len()).filter(|&y| least[y] as usize == y));
        let labels = least.iter().map(|&least| leaders.partition_point(|&leader| leader < least as usize)).collect();
        Ok(Self { orbit, labels, leaders })
    }

    /// Those of the point 0, if the permutations are transitive on n ≥ 1 points.
    pub(super) fn of_transitive(
        n: usize,
        generators: &[Permutation],
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let group = Group::with_degree(n, generators.to_vec())?;
        let orbit = group.orbit(OnPoints, &0, context)?;
        if orbit.length() < n {
            return Ok(None);
        }
        Self::new(orbit, 0..n, &mut group.random_elements(context)?, context).map(Some)
    }

    /// The points that are suborbits by themselves.
    pub(super) fn fixed_points(&self) -> Vec<usize> {
        let mut lengths = vec![0; self.leaders.len()];
        self.labels.iter().for_each(|&label| lengths[label] += 1);
        self.leaders.iter().copied().filter(|&y| lengths[self.labels[y]] == 1).collect()
    }

    /// The sum of each, as rows, unless they are too many.
    fn sums(&self, field: &Field) -> Option<Matrix> {
        (self.leaders.len() <= MOST_SUBORBITS).then(|| {
            let mut sums = Matrix::zero(field, self.leaders.len(), self.labels.len());
            self.labels.iter().enumerate().for_each(|(y, &label)| sums.set(label, y, Element::ONE));
            sums
        })
    }

    /// For a transitive group with few suborbits, fixed vectors that tend to generate a fine chain of proper submodules.
    ///
    /// A fixed vector generates the image of an endomorphism. The sum of the elements of a double coset, one for each
    /// point of a suborbit, takes fixed vectors to fixed vectors. These are a composition series under those sums.
    pub(super) fn rising_vectors(&self, field: &Field, context: &mut Context) -> Result<Vec<Matrix>, Error> {
        let Some(sums) = self.sums(field) else { return Ok(Vec::new()) };
        let rank = sums.rows();
        let transporter = |y| Ok(self.orbit.transporter(y)?.expect("the group is transitive").inverse());
        let backs = self.leaders.iter().map(transporter).collect::<Result<Vec<_>, Error>>()?;
        let paired = Vec::from_iter(backs.iter().map(|back| self.labels[back.image(0)]));
        // Entry (j, k) for suborbit i counts the z in it from which the leader of k is seen in suborbit j.
        let mut counts = vec![vec![vec![0; rank]; rank]; rank];
        for (k, back) in backs.iter().enumerate() {
            for (z, &i) in self.labels.iter().enumerate() {
                counts[i][paired[self.labels[back.image(z)]]][k] += 1;
            }
        }
        let operators = counts.iter().map(|rows| Matrix::from_rows(field, rows)).collect::<Result<_, _>>()?;
        let series = Module::new(operators)?.composition_series(context)?;
        let mut vectors = Vec::from_iter(series.blocks().map(|(_, rows)| &series.basis().row(rows.start) * &sums));
        // With the last, they would generate the whole module.
        vectors.pop();
        Ok(vectors)
    }
}

/// Lines of the source, each with a small subspace that every homomorphism takes it into. There are none unless all the
/// generators are permutations.
pub(super) fn points_with_images(
    [source, target]: [&Module; 2],
    context: &mut Context,
) -> Result<Vec<(Subspace, Subspace)>, Error> {
    let (field, m, n) = (source.field(), source.dimension(), target.dimension());
    let (Some(first), Some(second)) = (source.permutations(), target.permutations()) else { return Ok(Vec::new()) };
    let mut of_target = Partition::orbits(n, &second);
    if (0..n).filter(|&y| of_target.root(y) == y).count() > MOST_SUBORBITS {
        return Ok(Vec::new());
    }
    // The points of the target follow those of the source.
    let mut generators = Vec::new();
    for (g, h) in first.iter().zip(&second) {
        generators.push(Permutation::from_images(g.images().chain(h.images().map(|y| m + y)))?);
    }
    let group = Group::with_degree(m + n, generators)?;
    let mut elements = group.random_elements(context)?;
    let mut orbits = Partition::orbits(m, &first);
    let mut pairs = Vec::new();
    for point in (0..m).filter(|&point| orbits.root(point) == point) {
        context.check()?;
        let suborbits = Suborbits::new(group.orbit(OnPoints, &point, context)?, m..m + n, &mut elements, context)?;
        if let Some(sums) = suborbits.sums(field) {
            pairs.push((unit_rows(field, &[point], m).row_space(), sums.row_space()));
        }
    }
    Ok(pairs)
}
