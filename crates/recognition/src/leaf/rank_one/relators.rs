//! Short presentations, and the proof that the matrices generate the simple group.
//!
//! A relator is a word times the normal form of its inverse. Let X be the group that they define. The first relators make
//! B = UH a subgroup of X of the right order, and say that w² ∈ H and hʷ = h^−q. So a relation among the elements of B holds
//! in X if it holds for the matrices.
//!
//! Call the cosets Bx and By *joined* if xy⁻¹ ∈ BwB. The cosets that are joined to ∞ = B are the 0u, where 0 = Bw and
//! u ∈ U. If they are all joined to 0, except 0 itself, then X = B ∪ BwU. The relator for the word wuw joins 0u to 0, and so
//! all its images under H. Steinberg's presentation has one for each orbit of H, but fewer will do.
//!
//! **SL(2, q).** There are at most two orbits.
//!
//! **Sz(q).** The relator for an involution σ says that wσw = ρ⁻¹wρ, where ρ² = σ, for a suitable w in its coset of H. That
//! joins 0σ, 0ρ and 0ρ⁻¹ to 0. For 1 ≠ k ∈ H the product of σ and a conjugate under k is another involution. Conjugating by w
//! shows that wρ(ρ⁻¹)ᵏw ∈ BwB. In Suzuki's coordinates (a, b) for U, the orbit of an element of order 4 is known by
//! b/a^(1+σ). On these elements that takes all q − 2 values but those of ρ and ρ⁻¹.
//!
//! **SU(3, q) and Ree(q)** have a subgroup Z of order q in U, for which L = ZH ∪ ZHwZ is a group by the relators of SL(2, q).
//! The q + 1 cosets in C = ∞L are joined to each other. If a coset t is joined to all of C, so is its whole orbit under L.
//!
//! - In SU(3, q), the group ZH has n = gcd(3, q + 1) regular orbits on the other points. Let τ ∈ L fix t and have order
//!   (q + 1)/n, and let l₁, …, lₙ ∈ L take t into those orbits. Then the ∞lᵢ⁻¹ lie in different regular orbits of τ, which
//!   therefore fill C. So the relators for the tlᵢ and tτ are enough.
//! - In Ree(q), L is the centraliser of the involution i in H, and has order q³ − q. The stabiliser of another point t lies
//!   in the cyclic group that fixes t and ti, on which i acts by inversion. So it has order at most 2, and L has at most two
//!   orbits off C. A point in each takes q relators.
//!
//! For SL(2, q) and SU(3, q) each hypothesis is checked on the matrices. So they generate a doubly transitive group with a
//! split BN-pair of rank one, which Hering, Kantor and Seitz (1972) and Shult (1972) name. The other two are compared with
//! their standard copies.

use ff_core::{BigUint, Context, Element};
use meataxe::group::GroupElement;

use super::roots::{Layer, straighten};
use super::search::TRIALS;
use super::shape::Series;
use super::torus::ratio;
use super::{Bruhat, Word};
use crate::Error;
use crate::element::Member;
use crate::leaf::Visit;

impl Bruhat {
    /// If the matrices are proved to generate the simple group, its relators, but for the [long list](Self::ree_relators).
    pub(super) fn prove(&self, context: &mut Context) -> Result<Option<Vec<Member>>, Error> {
        let Some(mut relators) = self.borel_relators(context)? else { return Ok(None) };
        let last = &self.layers[self.layers.len() - 1];
        let others = match self.shape.series {
            Series::Linear => self.subgroup_relators(last, context),
            Series::Unitary => {
                let both = self.subgroup_relators(last, context).zip(self.unitary_relators(context)?);
                both.map(|(some, others)| [some, others].concat())
            }
            Series::Suzuki | Series::Ree if !self.is_standard()? => None,
            Series::Suzuki => self.strip(&self.layers, self.reflected(&last.terms[0])).map(|relator| vec![relator]),
            Series::Ree => Some(Vec::new()),
        };
        Ok(others.map(|others| {
            relators.extend(others);
            relators
        }))
    }

    /// wuw.
    fn reflected(&self, u: &Word) -> Word {
        self.weyl.product(u).product(&self.weyl)
    }

    /// The relators of B and of ⟨H, w⟩, if they hold.
    ///
    /// The terms of a layer are conjugates of the first under h, which normalises the later layers by induction. So the
    /// powers and commutators of the first term imply those of the others.
    fn borel_relators(&self, context: &Context) -> Result<Option<Vec<Member>>, Error> {
        let (h, w) = (&self.torus.generator, &self.weyl);
        let power = h.power(&self.torus.order.into(), context)?;
        let inverted = h.conjugate(w)?.product(&h.power(&self.shape.q().into(), context)?);
        let scalar = |g: Word| g.image.as_scalar().map(|_| g.lift);
        let mut relators = vec![scalar(power), scalar(inverted), self.torus.strip(&w.product(w))];
        for (i, Layer { terms, .. }) in self.layers.iter().enumerate() {
            let relator = |g, from: usize| straighten(&self.layers[from..], g, 0).and_then(scalar);
            relators.push(relator(terms[0].power(&self.shape.p.into(), context)?, i + 1));
            relators.push(relator(terms[terms.len() - 1].conjugate(h)?, i));
            for later in self.layers[i..].iter().flat_map(|layer| &layer.terms).skip(1) {
                context.check()?;
                relators.push(relator(later.commutator(&terms[0])?, i + 1));
            }
        }
        Ok(relators.into_iter().collect())
    }

    /// The order of H on the coordinate of a layer, and the number of its orbits there besides zero.
    fn action_on(&self, layer: &Layer) -> Option<(u64, usize)> {
        let order = self.torus.field().element_order(ratio(&self.torus.generator.image, layer.column, 0))?;
        Some((order, ((self.shape.p.pow(layer.terms.len() as u32) - 1) / order) as usize))
    }

    /// A random element of the group that a layer is, or of its set of products.
    fn random_element(&self, layer: &Layer, start: &Word, context: &mut Context) -> Option<Word> {
        let field = self.torus.field();
        let mut c = Element::ZERO;
        for t in &layer.terms {
            let digit = field.element(context.random_below(self.shape.p)).ok()?;
            c = field.add(c, field.mul(digit, t.image.get(0, layer.column)));
        }
        layer.add(start.clone(), c)
    }

    /// The relators that make ZH ∪ ZHwZ a group, if they hold. The layer Z must be a group that H normalises.
    fn subgroup_relators(&self, z: &Layer, context: &mut Context) -> Option<Vec<Member>> {
        let (order, count) = self.action_on(z)?;
        let (mut orbits, mut relators) = (vec![Element::ZERO], Vec::new());
        for _ in 0..TRIALS {
            let wz = self.random_element(z, &self.weyl, context)?;
            let orbit = self.torus.field().pow(z.coordinate(&wz.image, self.last())?, order);
            if !orbits.contains(&orbit) {
                orbits.push(orbit);
                relators.push(self.strip(std::slice::from_ref(z), wz.product(&self.weyl))?);
            }
            if relators.len() == count {
                return Some(relators);
            }
        }
        None
    }

    /// The relators for the tlᵢ and for tτ, if they hold. Here l₁ = 1, which needs none.
    fn unitary_relators(&self, context: &mut Context) -> Result<Option<Vec<Member>>, Error> {
        let (field, top, last) = (self.torus.field(), &self.layers[0], self.last());
        let Some((order, count)) = self.action_on(top).filter(|&(order, _)| order == self.torus.order) else {
            return Ok(None);
        };
        let t = self.weyl.product(&top.terms[0]);
        let inverse = t.inverse()?;
        let start = top.terms[0].image.get(0, top.column);
        let (mut orbits, mut relators, mut has_rotation) = (vec![field.pow(start, order)], Vec::new(), false);
        for _ in 0..TRIALS {
            context.check()?;
            let Some(moved) = self.random_element(&self.layers[1], &t, context) else { break };
            let moved = moved.product(&self.weyl);
            let Some(c) = top.coordinate(&moved.image, last).filter(|c| !c.is_zero()) else { break };
            if !orbits.contains(&field.pow(c, order)) {
                orbits.push(field.pow(c, order));
                relators.push(self.strip(&self.layers, moved));
            } else if !has_rotation && field.pow(c, order) == orbits[0] {
                let Some(back) = self.bring_back(&moved, &t) else { break };
                let rotation = (&inverse.image * &back.image).projective_order(context)?;
                has_rotation = rotation.exact().is_some_and(|n| n.value() * count == BigUint::from(self.shape.q() + 1));
                if has_rotation {
                    relators.push(self.strip_borel(&self.layers, back.product(&inverse)));
                }
            }
            if has_rotation && orbits.len() == count {
                return Ok(relators.into_iter().collect());
            }
        }
        Ok(None)
    }

    /// g times the element of HZ that gives it the image of ∞ that t has, in SU(3, q).
    fn bring_back(&self, g: &Word, t: &Word) -> Option<Word> {
        let (field, top, z) = (self.torus.field(), &self.layers[0], &self.layers[1]);
        let read = |layer: &Layer, g: &Word| layer.coordinate(&g.image, self.last());
        let g = self.torus.scale(g, top.column, field.div(read(top, t)?, read(top, g)?)?)?;
        let c = field.sub(read(z, t)?, read(z, &g)?);
        z.add(g, c)
    }

    /// The other 2q + 2 relators of Ree(q). As the group is known, `None` is a fault.
    ///
    /// If t = Bg, the corner of gig⁻¹ changes by squares with g, and not at all under L. So it tells the two orbits apart.
    pub(super) fn ree_relators(&self, visit: Visit, context: &mut Context) -> Result<Option<()>, Error> {
        let (field, h) = (self.torus.field(), &self.torus.generator);
        let i = h.power(&(self.torus.order / 2).into(), context)?;
        let middle = &self.layers[1].terms[0];
        let Some(z) = Layer::new(middle.product(&middle.conjugate(&i)?), h, self.shape.e)? else { return Ok(None) };
        let Some(relators) = self.subgroup_relators(&z, context) else { return Ok(None) };
        relators.into_iter().try_for_each(&mut *visit)?;

        let mut orbits = Vec::new();
        for _ in 0..TRIALS {
            let t = self.layers.iter().try_fold(self.weyl.clone(), |g, layer| self.random_element(layer, &g, context));
            let Some(mut t) = t else { break };
            let corner = i.image.conjugate_by(&t.image.inverse()?)?.get(self.last(), 0);
            if corner.is_zero() || orbits.contains(&field.is_square(corner)) {
                continue;
            }
            orbits.push(field.is_square(corner));
            // A Gray code runs through tZ: step n takes the term for the power of 3 in n.
            for n in 1..=self.shape.q() {
                context.check()?;
                let Some(relator) = self.strip(&self.layers, t.product(&self.weyl)) else { return Ok(None) };
                visit(relator)?;
                t = t.product(&z.terms[(1..self.shape.e).take_while(|&k| n % 3u64.pow(k as u32) == 0).count()]);
            }
            if orbits.len() == 2 {
                return Ok(Some(()));
            }
        }
        Ok(None)
    }
}
