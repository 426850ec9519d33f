//! All the root groups, and Gaussian elimination.
//!
//! The nice generators are the root groups of the simple roots, of their negatives, and of the span of the last two
//! simple roots. The others are their conjugates by words that permute the eᵢ.
//!
//! Elimination takes the image of each basis vector back to it in turn. With a form, the last hyperbolic pair has no
//! other to help it, and so an element of a cyclic torus is left in the corner. A small stabiliser chain does that.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ff_core::{BigUint, Context, Element, Embedding, Matrix};
use meataxe::group::{Family, Group, GroupElement, Sign, StabiliserChain};

use super::geometry::{Geometry, Root, Shear};
use super::radical::Radical;
use super::root_group::RootGroup;
use crate::Error;
use crate::element::{Lifted, Member};

/// The random words that are tried for generators of the torus, and their length.
const TORUS_TRIALS: usize = 60;
const WORD_LENGTH: usize = 24;

type Word = Lifted<Matrix>;

pub(super) struct Table {
    pub(super) geometry: Geometry,
    /// Under both names of each shear.
    pub(super) groups: BTreeMap<Shear, RootGroup>,
    /// The shears of each root. A short root of Ω⁻ has two.
    shears: BTreeMap<Root, Vec<Shear>>,
    torus: Option<StabiliserChain<Word>>,
    /// See [`Geometry::split_plane`].
    plane: Option<(Embedding, Element)>,
    pub(super) one: Word,
}

impl Table {
    pub(super) fn new(
        geometry: Geometry,
        radical: &mut Radical,
        one: &Word,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let mut shears = BTreeMap::<_, Vec<_>>::new();
        geometry.shears().for_each(|shear| shears.entry(geometry.root(shear)).or_default().push(shear));
        let plane = geometry.split_plane(context)?;
        let mut table = Self { geometry, groups: BTreeMap::new(), shears, torus: None, plane, one: one.clone() };

        let simple = table.geometry.simple_shears();
        let [.., before_last, last] = simple[..] else { unreachable!("the rank is at least two") };
        let corner = table.span(before_last, last, -2..=2);
        let mut nice = BTreeSet::from_iter(simple.iter().flat_map(|&shear| table.span(shear, shear, -1..=1)));
        if table.geometry.simple.family != Family::SL {
            nice.extend(&corner);
        }
        for &shear in &nice {
            let Some(group) = radical.root_group(&table.geometry, shear, context)? else { return Ok(None) };
            table.insert(shear, group.elements);
        }
        table.conjugate(Vec::from_iter(nice), context)?;
        Ok(table.find_torus(&corner, context)?.then_some(table))
    }

    /// The shears for the roots mα + nβ with m and n in a range, by ascending m + n.
    pub(super) fn span(&self, alpha: Shear, beta: Shear, range: std::ops::RangeInclusive<i8>) -> Vec<Shear> {
        let [alpha, beta] = [alpha, beta].map(|shear| self.geometry.root(shear));
        let mut coefficients = Vec::from_iter(itertools::iproduct!(range.clone(), range));
        coefficients.sort_by_cached_key(|(m, n)| m + n);
        let root = |(m, n): (i8, i8)| Root::from_iter(alpha.iter().zip(&beta).map(|(a, b)| m * a + n * b));
        let shears = coefficients.into_iter().filter_map(|pair| self.shears.get(&root(pair))).flatten().copied();
        itertools::Itertools::unique(shears).collect()
    }

    fn insert(&mut self, shear: Shear, elements: Vec<Arc<Word>>) {
        for name in [shear, self.geometry.dual(shear)] {
            self.groups.insert(name, RootGroup::new(name, elements.iter().cloned()));
        }
    }

    /// The word x(1)y(−1)x(1) for a shear between two hyperbolic pairs, which swaps its two vectors up to sign.
    pub(super) fn reflection(&self, (a, j): Shear) -> Result<Word, Error> {
        let mut w = self.one.clone();
        for (shear, t) in [((a, j), 1), ((j, a), -1), ((a, j), 1)] {
            self.groups[&shear].multiply(&mut w, self.geometry.field.integer(t))?;
        }
        Ok(w)
    }

    /// Adds the conjugates of these root groups under the permutations of the eᵢ.
    fn conjugate(&mut self, mut known: Vec<Shear>, context: &Context) -> Result<(), Error> {
        let step = self.geometry.e(1);
        let reflection = |i| {
            let w = self.reflection((self.geometry.e(i - 1), self.geometry.e(i)))?;
            Ok([w.inverse()?, w])
        };
        let reflections = (1..self.geometry.rank).map(reflection).collect::<Result<Vec<_>, Error>>()?;
        let mut next = 0;
        while let Some(&(a, j)) = known.get(next) {
            context.check()?;
            for (i, [inverse, w]) in reflections.iter().enumerate() {
                let swap = |place: usize| match place / step {
                    pair if pair == i => place + step,
                    pair if pair == i + 1 => place - step,
                    _ => place,
                };
                let image = (swap(a), swap(j));
                if !self.groups.contains_key(&image) {
                    let elements =
                        self.groups[&(a, j)].elements.iter().map(|x| Arc::new(inverse.product(x).product(w)));
                    self.insert(image, elements.collect());
                    known.push(image);
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// The part of a matrix from the last hyperbolic pair on. For Ω⁻ it is made diagonal, so that the chain has no orbit.
    fn corner(&self, g: &Word) -> Word {
        let places = self.geometry.e(self.geometry.rank - 1)..self.geometry.simple.d;
        let corner = g.image.submatrix(places.clone(), places);
        let Some((embedding, x)) = &self.plane else { return g.with_image(corner) };
        let (field, entry) = (embedding.extension(), |i, j| embedding.image(corner.get(i, j)));
        let mut eigenvalues = Matrix::scalar(field, 2, entry(0, 0));
        eigenvalues.set(1, 1, field.add(field.mul(*x, entry(2, 3)), entry(3, 3)));
        g.with_image(eigenvalues)
    }

    /// Finds the torus that elimination leaves, from random words in these shears, and tells whether it did.
    fn find_torus(&mut self, shears: &[Shear], context: &mut Context) -> Result<bool, Error> {
        let simple = self.geometry.simple;
        let q = BigUint::from(simple.q());
        let order = match simple.family {
            Family::Omega(Sign::Minus) => (&q * &q - 1u8) / (1 + simple.p % 2),
            Family::Omega(_) => (q - 1u8) / (1 + simple.p % 2),
            Family::SU if simple.d % 2 == 1 => &q * &q - 1u8,
            _ => return Ok(true),
        };
        let mut generators = Vec::new();
        for _ in 0..TORUS_TRIALS {
            let mut g = self.one.clone();
            for _ in 0..WORD_LENGTH {
                let elements = &self.groups[&shears[context.random_index(shears.len())]].elements;
                g = g.product(&elements[context.random_index(elements.len())]);
            }
            self.eliminate(&mut g, context)?;
            generators.push(self.corner(&g));
            let group = Group::new(generators.clone())?.with_order_at_most(order.clone());
            let chain = group.stabiliser_chain(context)?;
            if chain.order() == order {
                self.torus = Some(chain);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Multiplies g by the shear that makes its entry (row, j) equal to `target`, where the shear is (a, j).
    fn set_entry(&self, g: &mut Word, row: usize, (a, j): Shear, target: Element) -> Result<(), Error> {
        let field = &self.geometry.field;
        let t = field.div(field.sub(target, g.image.get(row, j)), g.image.get(row, a));
        self.groups[&(a, j)].multiply(g, t.ok_or_else(|| Error::Internal("elimination has no pivot".into()))?)
    }

    /// Makes the entry (a, a) equal to 1 if some later vector can help, and in any case not zero.
    fn make_pivot(&self, g: &mut Word, a: usize) -> Result<(), Error> {
        let geometry = &self.geometry;
        let partner = geometry.partner(a).unwrap_or(a);
        let mut helpers = a.max(partner) + 1..geometry.e(geometry.rank);
        let has_anisotropic = geometry.e(geometry.rank) < geometry.simple.d;
        if helpers.is_empty() && !has_anisotropic && geometry.has((a, partner)) {
            helpers = partner..partner + 1;
        }
        let pivot = g.image.get(a, a);
        if helpers.is_empty() && has_anisotropic && pivot.is_zero() {
            *g = g.product(&self.groups[&(partner, partner + 1)].elements[0]);
        }
        if helpers.is_empty() || pivot == Element::ONE {
            return Ok(());
        }
        let helper = helpers.clone().find(|&j| !g.image.get(a, j).is_zero());
        if helper.is_none() {
            let source = if pivot.is_zero() { partner } else { a };
            *g = g.product(&self.groups[&(source, helpers.start)].elements[0]);
        }
        self.set_entry(g, a, (helper.unwrap_or(helpers.start), a), Element::ONE)
    }

    /// Multiplies an element of Ω by root elements until it is the identity outside the corner, and diagonal there but
    /// for the anisotropic part.
    fn eliminate(&self, g: &mut Word, context: &Context) -> Result<(), Error> {
        let geometry = &self.geometry;
        for first in (0..geometry.rank).map(|i| geometry.e(i)) {
            context.check()?;
            self.make_pivot(g, first)?;
            for a in [Some(first), geometry.partner(first)].into_iter().flatten() {
                // Every other shear changes the entry of the partner, so that comes last.
                let partner = geometry.partner(a);
                let others = (0..geometry.simple.d).filter(|&j| Some(j) != partner).chain(partner);
                for j in others.filter(|&j| geometry.has((a, j))) {
                    self.set_entry(g, a, (a, j), Element::ZERO)?;
                }
            }
        }
        Ok(())
    }

    /// The lift of an element of Ω, times a word for the inverse of its image.
    pub(super) fn strip(&self, mut g: Word, context: &Context) -> Result<Member, Error> {
        self.eliminate(&mut g, context)?;
        let rest = match &self.torus {
            Some(torus) => torus.strip(self.corner(&g)),
            None => Some(g).filter(|g| g.image.is_identity()),
        };
        rest.map(|g| g.lift).ok_or_else(|| Error::Internal("elimination does not end at the identity".into()))
    }
}
