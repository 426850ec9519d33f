//! Groups that act on the k-subsets of n letters, such as Alt(n) and Sym(n).
//!
//! Two subsets are neighbours if they share k − 1 letters, and the neighbours of α are guessed to be an orbit of its
//! stabiliser. If β is α with j in place of i, then the subsets nearer to α than to β are those with i and without j.
//! Over k choices of j they make up the *star* of all subsets with i, and the letters are the images of that star.
//!
//! The points of a [product action](super::product) are subsets too, though not all of them.
//!
//! Nothing rests on the guess. The points are checked to have distinct labels, and `image` checks that a permutation
//! moves every label as its image does. So the map is a faithful homomorphism wherever it is defined.

use std::collections::HashSet;

use ff_core::{Context, Permutation};

use super::product;
use crate::Error;
use crate::group::table::Table;
use crate::group::tree::{Budget, Tree};
use crate::group::{Group, OnPoints};
use crate::partition::Partition;

/// The random elements that stand for the stabiliser of a point.
const SAMPLES: usize = 6;
/// The most orbits of that stabiliser, unless they are long. Sym(n) has k + 1.
const SUBORBITS: usize = 64;
/// In a product action, they have at least this length on average.
const MEAN_SUBORBIT: usize = 32;

/// The points of a group, labelled as k-subsets of n letters.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct SubsetAction {
    /// The letters of each point, ascending.
    labels: Vec<Vec<u32>>,
    /// For each letter, two points that share it alone.
    witnesses: Vec<[usize; 2]>,
}

fn binomial(n: usize, k: usize) -> usize {
    (0..k).try_fold(1usize, |c, i| Some(c.checked_mul(n - i)? / (i + 1))).unwrap_or(usize::MAX)
}

/// The pairs (n, k) with 2 ≤ k < n/2 that give this many subsets.
fn shapes(degree: usize) -> impl Iterator<Item = (usize, usize)> {
    let sizes = (2..).take_while(move |&k| binomial(2 * k + 1, k) <= degree);
    let letters = move |k| (2 * k + 1..).find(|&n| binomial(n, k) >= degree).map(|n| (n, k));
    sizes.filter_map(letters).filter(move |&(n, k)| binomial(n, k) == degree)
}

/// The graph of neighbours, as it is seen from point 0.
struct Graph<'a> {
    tree: &'a Tree<Permutation, OnPoints>,
    neighbours: &'a [usize],
    distances: Vec<usize>,
}

fn transversal(tree: &Tree<Permutation, OnPoints>, point: usize) -> Permutation {
    tree.transversal(tree.position(&point).expect("the group is transitive"))
}

impl<'a> Graph<'a> {
    /// A search breadth first, with one point for each orbit of the stabiliser.
    fn new(tree: &'a Tree<Permutation, OnPoints>, least: &[u32], neighbours: &'a [usize]) -> Self {
        let mut distances = vec![usize::MAX; least.len()];
        distances[0] = 0;
        let mut queue = std::collections::VecDeque::from([0]);
        while let Some(point) = queue.pop_front() {
            let path = Vec::from_iter(tree.path(tree.position(&point).expect("the group is transitive")));
            let moved = |&beta: &usize| path.iter().rfold(beta, |beta, [factor, _]| factor.image(beta));
            for next in neighbours.iter().map(|beta| least[moved(beta)] as usize) {
                if distances[next] == usize::MAX {
                    distances[next] = distances[point] + 1;
                    queue.push_back(next);
                }
            }
        }
        Self { tree, neighbours, distances: least.iter().map(|&point| distances[point as usize]).collect() }
    }

    /// For each point, whether it is nearer to point 0 than to β.
    fn nearer(&self, beta: usize) -> Vec<bool> {
        let back = transversal(self.tree, beta).inverse();
        self.distances.iter().enumerate().map(|(point, &near)| near < self.distances[back.image(point)]).collect()
    }

    /// The star of the letter that the first neighbour lacks.
    fn star(&self, n: usize, k: usize) -> Vec<usize> {
        let first = self.nearer(self.neighbours[0]);
        // These lack the same letter i, or else gain the same letter j. The size of the overlap tells which.
        let candidates = self.neighbours[1..].iter().filter(|&&beta| !first[beta]).take(2 * k);
        let overlap = |other: &[bool]| first.iter().zip(other).filter(|&(&a, &b)| a && b).count();
        let alike = candidates.map(|&beta| self.nearer(beta)).filter(|set| overlap(set) == binomial(n - 3, k - 1));
        let sets = Vec::from_iter(alike.take(k - 1));
        (0..first.len()).filter(|&point| first[point] || sets.iter().any(|set| set[point])).collect()
    }
}

impl SubsetAction {
    /// Looks for such labels of all the points. Failure proves nothing.
    pub fn find(group: &Group<Permutation>, context: &mut Context) -> Result<Option<Self>, Error> {
        let degree = group.identity.degree();
        let powers = if context.is_pinned() { Vec::new() } else { product::shapes(degree) };
        if shapes(degree).next().is_none() && powers.is_empty() {
            return Ok(None);
        }
        let mut tree = Tree::indexed(OnPoints, |&point| point, 0, &group.identity);
        tree.adjoin(&group.generators, Budget { total: group.memory_in(context), spent: 0 }, context)?;
        if tree.len() < degree {
            return Ok(None);
        }
        let mut random = group.random_elements(context)?;
        let mut samples = Vec::from_iter((0..SAMPLES).map(|_| random.draw(context)));
        for sample in &mut samples {
            tree.strip(sample);
        }
        let orbits = Partition::orbits(degree, &samples);
        let least = orbits.clone().least();
        let rank = (0..degree).filter(|&point| least[point] as usize == point).count();
        if rank > SUBORBITS && (powers.is_empty() || rank * MEAN_SUBORBIT > degree) {
            return Ok(None);
        }
        let suborbits = orbits.parts();
        for (n, k) in shapes(degree) {
            for neighbours in suborbits.iter().filter(|orbit| orbit.len() == k * (n - k)) {
                context.check()?;
                let star = Graph::new(&tree, &least, neighbours).star(n, k);
                if let Some(action) = Self::from_star(group, star, n, k) {
                    return Ok(Some(action));
                }
            }
        }
        for neighbours in product::neighbours(&suborbits, &powers) {
            let cylinder = Graph::new(&tree, &least, neighbours).nearer(neighbours[0]);
            if let Some(action) = product::action(group, &cylinder, &powers, &mut random, context)? {
                return Ok(Some(action));
            }
        }
        Ok(None)
    }

    pub(super) fn from_star(group: &Group<Permutation>, star: Vec<usize>, n: usize, k: usize) -> Option<Self> {
        let mut stars = Table::new();
        stars.insert(star);
        for letter in 0..n {
            let star = stars.members().get(letter)?.clone();
            for g in &group.generators {
                let mut image = Vec::from_iter(star.iter().map(|&point| g.image(point)));
                image.sort_unstable();
                stars.insert(image);
            }
            if stars.members().len() > n {
                return None;
            }
        }
        let mut labels = vec![Vec::new(); group.identity.degree()];
        for (letter, star) in (0..).zip(stars.members()) {
            star.iter().for_each(|&point| labels[point].push(letter));
        }
        let are_subsets = stars.members().len() == n && labels.iter().all(|label| label.len() == k);
        if !are_subsets || HashSet::<_>::from_iter(&labels).len() < labels.len() {
            return None;
        }
        let witness = |star: &Vec<usize>| {
            let &other = star.iter().find(|&&other| shared(&labels, [star[0], other]).count() == 1)?;
            Some([star[0], other])
        };
        let witnesses = stars.members().iter().map(witness).collect::<Option<_>>()?;
        Some(Self { labels, witnesses })
    }

    /// The number n of letters and the size k of the subsets.
    pub fn shape(&self) -> (usize, usize) {
        (self.witnesses.len(), self.labels[0].len())
    }

    /// Whether the points are those of a product action, and so not all of the subsets.
    pub fn is_product(&self) -> bool {
        let (n, k) = self.shape();
        self.labels.len() < binomial(n, k)
    }

    /// The permutation of the letters that induces g, if there is one.
    pub fn image(&self, g: &Permutation) -> Option<Permutation> {
        let g = g.with_degree(self.labels.len()).ok()?;
        let letter = |pair: &[usize; 2]| shared(&self.labels, pair.map(|point| g.image(point))).next();
        let image = Permutation::from_images(self.witnesses.iter().map(letter).collect::<Option<Vec<_>>>()?).ok()?;
        let agrees = |(label, target): (&Vec<u32>, usize)| {
            label.iter().all(|&letter| self.labels[target].contains(&(image.image(letter as usize) as u32)))
        };
        self.labels.iter().zip(g.images()).all(agrees).then_some(image)
    }
}

/// The letters that two points share.
fn shared(labels: &[Vec<u32>], [a, b]: [usize; 2]) -> impl Iterator<Item = usize> {
    labels[a].iter().filter(move |letter| labels[b].contains(letter)).map(|&letter| letter as usize)
}
