//! The layers of a soluble permutation group with a short composition series, by Sims's method.
//!
//! The group is built from the bottom. Given a normal subgroup N, the normal closure of an element of prime order
//! modulo N is the next layer if it is abelian modulo N. If not, a commutator in it lies deeper in the derived series,
//! and is tried instead.
//!
//! Each *step* r normalises the group so far and raises its order by a prime p. It is sifted first, and then it makes
//! one basic orbit Δ into Δ ∪ Δr ∪ … ∪ Δrᵖ⁻¹ and changes no other. So the place of a point in its orbit spells out a
//! product of powers of steps. The exponents that a sift meets in one layer are coordinates for it.

use std::iter::successors;
use std::ops::Range;

use ff_core::{Context, Effort, Factored, Permutation};

use crate::Error;

/// The place of a point that is not in an orbit.
const OUTSIDE: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Local {
    degree: usize,
    levels: Vec<Level>,
    steps: Vec<Step>,
    /// From the bottom up.
    pub(super) layers: Vec<LocalLayer>,
}

#[derive(Clone)]
pub(super) struct LocalLayer {
    pub(super) prime: u64,
    pub(super) steps: Range<usize>,
    /// The number of levels down to the last that has one of its steps.
    levels: usize,
}

#[derive(Clone)]
struct Level {
    /// It starts with the base point.
    orbit: Vec<usize>,
    places: Vec<u32>,
    steps: Vec<usize>,
}

#[derive(Clone)]
struct Step {
    prime: usize,
    /// r⁻¹, r⁻², r⁻⁴, and so on.
    inverse_powers: Vec<Permutation>,
}

impl Local {
    /// The group of the generators, if it is soluble and has at most so many composition factors.
    pub(super) fn new(
        degree: usize,
        generators: &[Permutation],
        most_steps: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let mut group = Self { degree, levels: Vec::new(), steps: Vec::new(), layers: Vec::new() };
        for g in generators {
            while !group.contains(g) {
                let Some(larger) = group.with_layer(g.clone(), generators, most_steps, context)? else {
                    return Ok(None);
                };
                group = larger;
            }
        }
        Ok(Some(group))
    }

    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    fn base(&self) -> impl Iterator<Item = usize> {
        self.levels.iter().map(|level| level.orbit[0])
    }

    /// Sifts an element, which is given by the images of the base and then of any other points, or of a part of the base. Tells `note` each
    /// step that it needs with its exponent, and returns the number of levels that were passed.
    fn sift(&self, images: &mut [usize], mut note: impl FnMut(usize, usize)) -> usize {
        for (i, level) in self.levels.iter().enumerate().take(images.len()) {
            let (mut place, mut length) = (level.places[images[i]] as usize, level.orbit.len());
            if place == OUTSIDE as usize {
                return i;
            }
            for &number in level.steps.iter().rev() {
                if place == 0 {
                    break;
                }
                let step = &self.steps[number];
                length /= step.prime;
                if place < length {
                    continue;
                }
                let exponent = place / length;
                place %= length;
                note(number, exponent);
                for (_, power) in step.inverse_powers.iter().enumerate().filter(|(bit, _)| exponent >> bit & 1 == 1) {
                    images[i..].iter_mut().for_each(|image| *image = power.image(*image));
                }
            }
        }
        self.levels.len()
    }

    /// Unless g lies in the group, the level at which it stops and what is left of it.
    fn residue(&self, g: &Permutation) -> Option<(usize, Permutation)> {
        let mut images = Vec::from_iter(self.base().map(|point| g.image(point)).chain(g.images()));
        let level = self.sift(&mut images, |_, _| {});
        let images = images[self.levels.len()..].iter().copied();
        let is_moved = images.clone().enumerate().any(|(point, image)| point != image);
        is_moved.then(|| (level, Permutation::from_images(images).expect("it is a product of permutations")))
    }

    /// Whether a permutation of the same degree lies in the group.
    pub(super) fn contains(&self, g: &Permutation) -> bool {
        self.residue(g).is_none()
    }

    /// The base points that decide the coordinates in a layer.
    pub(super) fn base_of(&self, layer: usize) -> impl Iterator<Item = usize> {
        self.base().take(self.layers[layer].levels)
    }

    /// Appends the coordinates in a layer of an element that lies no higher, and has these images of those points.
    pub(super) fn coordinates(&self, layer: usize, images: &mut [usize], coordinates: &mut Vec<u64>) {
        let (steps, start) = (&self.layers[layer].steps, coordinates.len());
        coordinates.resize(start + steps.len(), 0);
        self.sift(images, |step, exponent| {
            if steps.contains(&step) {
                coordinates[start + step - steps.start] = exponent as u64;
            }
        });
    }

    /// A power of an element outside the group that has prime order modulo it, with that prime.
    fn power_of_prime_order(&self, mut g: Permutation, context: &mut Context) -> Result<(Permutation, u64), Error> {
        for (prime, exponent) in Factored::of(&g.order(), Effort::Thorough, context)?.primes() {
            let prime = u64::try_from(prime).expect("it is at most the degree");
            for _ in 0..exponent {
                let power = g.pow(prime as i64);
                if self.contains(&power) {
                    return Ok((g, prime));
                }
                g = power;
            }
        }
        Err(Error::Internal("the order of a permutation was not factorised".into()))
    }

    /// This normal subgroup with one more layer, which lies in the normal closure of y.
    fn with_layer(
        &self,
        mut y: Permutation,
        generators: &[Permutation],
        most_steps: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        // By a theorem of Dixon, the derived length of a soluble group of degree n is below 1.6·log₂ n.
        'descent: for _ in 0..2 * self.degree.ilog2() + 2 {
            let (seed, prime) = self.power_of_prime_order(y, context)?;
            let mut larger = self.clone();
            let (mut found, mut pending) = (Vec::new(), vec![seed]);
            while let Some(z) = pending.pop() {
                context.check()?;
                let Some((level, residue)) = larger.residue(&z) else { continue };
                if let Some(deeper) = found.iter().map(|u| z.commutator(u)).find(|c| !self.contains(c)) {
                    y = deeper;
                    continue 'descent;
                }
                if larger.steps.len() == most_steps {
                    return Ok(None);
                }
                larger.push(level, &residue, prime as usize);
                pending.extend(generators.iter().map(|x| z.conjugate_by(x)));
                found.push(z);
            }
            let steps = self.steps.len()..larger.steps.len();
            let last = larger.levels.iter().rposition(|level| level.steps.last() >= Some(&steps.start));
            larger.layers.push(LocalLayer { prime, steps, levels: last.map_or(0, |last| last + 1) });
            return Ok(Some(larger));
        }
        Ok(None)
    }

    /// Adds a step that stops at this level.
    fn push(&mut self, level: usize, r: &Permutation, prime: usize) {
        if level == self.levels.len() {
            let point = (0..self.degree).find(|&point| r.image(point) != point).expect("a step moves a point");
            let mut places = vec![OUTSIDE; self.degree];
            places[point] = 0;
            self.levels.push(Level { orbit: vec![point], places, steps: Vec::new() });
        }
        let Level { orbit, places, steps } = &mut self.levels[level];
        for earlier in 0..(prime - 1) * orbit.len() {
            let point = r.image(orbit[earlier]);
            places[point] = orbit.len() as u32;
            orbit.push(point);
        }
        steps.push(self.steps.len());
        let powers = successors(Some(r.inverse()), |power| Some(power * power));
        self.steps.push(Step { prime, inverse_powers: powers.take((prime - 1).ilog2() as usize + 1).collect() });
    }
}
