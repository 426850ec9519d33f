//! The leaf for a soluble group, however many composition factors it has.
//!
//! The group Q lies in a known group W with a normal series W = W₀ > W₁ > …, whose factors are vector spaces over
//! prime fields: the [`Layers`]. The *terms* Tᵢ of layer i are elements of Q ∩ Wᵢ with independent vectors there. Each
//! is a *seed*, or the conjugate of an earlier term of its layer by one of the generators X of Q. Let Nᵢ be generated
//! by the terms from layer i on. These relations are required, for t in Tᵢ, x in X and a seed y in Tᵢ:
//!
//! | element | lies in | and so, from the last layer up |
//! | --- | --- | --- |
//! | x⁻¹tx | Nᵢ | Nᵢ is normal |
//! | [t, y] | Nᵢ₊₁ | the seeds are central in Nᵢ/Nᵢ₊₁, which is their normal closure, so it is abelian |
//! | yᵖ | Nᵢ₊₁ | it has order at most p^|Tᵢ| |
//! | x | N₀ | N₀ is the whole group |
//!
//! That holds in any finite group with these relations, which is all that the proof of an order needs. As a layer
//! usually has few seeds, there are only a few relations for each term.
//! Once the terms fill some Wₖ, the search for more works modulo Wₖ.

mod band;
mod local;
mod tower;
mod triangular;

use std::collections::VecDeque;
use std::sync::OnceLock;

use ff_core::support::power;
use ff_core::{BigUint, Context, Factored, Field, Matrix};
use meataxe::support::Span;

pub(crate) use tower::{Shape, Tower};
pub(crate) use triangular::triangular_leaf;

use super::{Leaf, Visit};
use crate::Error;
use crate::answer::CompositionFactor;
use crate::element::{Generator, Image, Member, Samples};

/// The generators that are added before the first relation is tested, and then at a time. The more there are, the
/// sooner the layers fill. But each brings its own relators, so a leaf that has those takes few.
const BATCH_FOR_ORDER: usize = 16;
const BATCH_FOR_RELATORS: usize = 2;

/// A group W with a normal series whose factors are elementary abelian, and with coordinates on those.
pub(crate) trait Layers: Send + Sync {
    type Element: Clone + PartialEq + Send + Sync;

    /// The field and the dimension of each layer.
    fn shapes(&self) -> Vec<(Field, usize)>;

    /// The element with this image, if it lies in W.
    fn element(&self, image: &Image) -> Option<Self::Element>;

    /// The vector in layer i of an element of Wᵢ, unless that is zero.
    fn vector(&self, g: &Self::Element, layer: usize, context: &Context) -> Result<Option<Matrix>, Error>;

    /// The product, which need only be right in the layers before `end`.
    fn product(&self, g: &Self::Element, h: &Self::Element, end: usize) -> Self::Element;

    fn inverse(&self, g: &Self::Element) -> Self::Element;

    /// Multiplies g by the [product](product_of_powers) of powers of terms of one layer. It lies no higher than they do.
    fn multiply(&self, g: &mut Self::Element, powers: &[(&Self::Element, u64)], end: usize) {
        *g = product_of_powers(g, powers, &|a, b| self.product(a, b, end));
    }

    /// A layer k for which W/Wₖ is abelian.
    fn abelian_before(&self) -> usize {
        1
    }

    /// A layer before which the commutators and the p-th powers of elements of Wᵢ are zero.
    fn below(&self, layer: usize) -> usize {
        layer + 1
    }

    /// About how many bytes it takes.
    fn bytes(&self, g: &Self::Element) -> usize;

    /// The order of what lies below the last layer. The leaf is only right if its group holds all of that.
    fn rest(&self) -> Result<Factored, Error> {
        Ok(Factored::one())
    }
}

/// g times a word that has each term with its exponent, by Horner's rule. The terms commute modulo the later layers, so
/// any such word clears theirs. But images and lifts must use the same one.
fn product_of_powers<E: Clone>(g: &E, powers: &[(&E, u64)], product: &dyn Fn(&E, &E) -> E) -> E {
    let mut word = None;
    for bit in (0..powers.iter().map(|(_, n)| n.ilog2() + 1).max().unwrap_or(0)).rev() {
        word = word.map(|x| product(&x, &x));
        for &(t, _) in powers.iter().filter(|(_, n)| n >> bit & 1 == 1) {
            word = Some(word.map_or_else(|| t.clone(), |x| product(&x, t)));
        }
    }
    word.map_or_else(|| g.clone(), |word| product(g, &word))
}

/// An element of Q.
struct Term<E> {
    element: E,
    lift: Member,
    inverse: OnceLock<(E, Member)>,
}

/// A relation in one layer, by the numbers of its terms and generators.
#[derive(Clone, Copy)]
enum Relation {
    Conjugate { term: usize, generator: usize },
    Commutator { term: usize, seed: usize },
    Power { seed: usize },
}

struct Layer<E> {
    field: Field,
    dimension: usize,
    terms: Vec<Term<E>>,
    /// Their vectors.
    span: Span,
    /// The numbers of the seeds.
    seeds: Vec<usize>,
    /// The relations that are not yet known to hold.
    unchecked: VecDeque<Relation>,
}

/// The powers of terms by which an element was multiplied: for each, the layer, the number and the exponent.
type Steps = Vec<(usize, usize, u64)>;

pub(crate) struct Soluble<L: Layers> {
    series: L,
    layers: Vec<Layer<L::Element>>,
    /// The least k for which the terms fill Wₖ.
    full_from: usize,
    /// The conjugates, each with its layer, that may still be new there.
    unspun: Vec<(usize, Relation)>,
    /// X, and its lifts.
    conjugators: Vec<Term<L::Element>>,
    generators: Vec<Member>,
    identity: Member,
    /// Whether nothing but membership is asked of it. Then terms have no lifts, and are only right modulo Wₖ.
    is_last: bool,
    /// The bytes that it may take, those of a lift, and those that it has taken.
    memory: usize,
    lift_bytes: usize,
    spent: usize,
    rest: Factored,
}

impl<E> Term<E> {
    fn new(element: E, lift: Member) -> Self {
        Self { element, lift, inverse: OnceLock::new() }
    }

    fn inverse(&self, series: &impl Layers<Element = E>) -> &(E, Member) {
        let inverse = || (series.inverse(&self.element), self.lift.inverse().expect("it lies in a group"));
        self.inverse.get_or_init(inverse)
    }
}

impl<L: Layers> Soluble<L> {
    /// The leaf for samples that lie in the group of the series.
    pub(crate) fn new<R: Generator>(
        series: L,
        samples: &Samples<R>,
        is_last: bool,
        memory: usize,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let empty = |(field, dimension)| {
            let (terms, seeds, unchecked) = (Vec::new(), Vec::new(), VecDeque::new());
            Layer { field, dimension, terms, span: Span::default(), seeds, unchecked }
        };
        let layers = Vec::from_iter(series.shapes().into_iter().map(empty));
        let mut leaf = Self {
            full_from: layers.len(),
            layers,
            unspun: Vec::new(),
            conjugators: Vec::new(),
            generators: Vec::new(),
            identity: samples.one.lift.clone(),
            is_last,
            memory,
            lift_bytes: if is_last { 0 } else { samples.one.lift.image().bytes() },
            spent: 0,
            rest: series.rest()?,
            series,
        };
        for batch in samples.elements.chunks(if is_last { BATCH_FOR_ORDER } else { BATCH_FOR_RELATORS }) {
            for g in batch {
                if !leaf.adjoin(&g.image.clone().into_image(), &g.lift, context)? {
                    return Err(Error::Internal("a sample lies outside the series of a soluble leaf".into()));
                }
            }
            leaf.close(context)?;
        }
        Ok(leaf)
    }

    /// The layers that products must be right in.
    fn end(&self) -> usize {
        if self.is_last { self.full_from } else { self.layers.len() }
    }

    /// Clears these layers of g in turn, and returns the first that resists, with the vector of g there.
    /// The last of them is only tested.
    fn sift(
        &self,
        g: &mut L::Element,
        layers: std::ops::Range<usize>,
        steps: &mut Steps,
        context: &Context,
    ) -> Result<Option<(usize, Matrix)>, Error> {
        for i in layers.clone() {
            let Some(vector) = self.series.vector(g, i, context)? else { continue };
            context.check()?;
            let Some(exponents) = self.layers[i].span.cancel(&vector) else { return Ok(Some((i, vector))) };
            let mut powers = Vec::new();
            for (number, exponent) in exponents.enumerate().filter(|&(_, exponent)| exponent > 0) {
                steps.push((i, number, exponent));
                powers.push((&self.layers[i].terms[number].element, exponent));
            }
            if i + 1 < layers.end {
                self.series.multiply(g, &powers, self.end());
            }
        }
        Ok(None)
    }

    /// The lift of the product.
    fn follow(&self, mut lift: Member, steps: &Steps, context: &Context) -> Result<Member, Error> {
        for steps in steps.chunk_by(|a, b| a.0 == b.0) {
            context.check()?;
            let powers = Vec::from_iter(steps.iter().map(|&(i, number, n)| (&self.layers[i].terms[number].lift, n)));
            lift = product_of_powers(&lift, &powers, &Member::times);
        }
        Ok(lift)
    }

    /// What stands on the left of a relation, as a conjugate if it has a conjugator, and otherwise as a power.
    fn parts(&self, layer: usize, relation: Relation) -> (&Term<L::Element>, Option<&Term<L::Element>>) {
        let terms = &self.layers[layer].terms;
        match relation {
            Relation::Conjugate { term, generator } => (&terms[term], Some(&self.conjugators[generator])),
            Relation::Commutator { term, seed } => (&terms[term], Some(&terms[seed])),
            Relation::Power { seed } => (&terms[seed], None),
        }
    }

    fn element(&self, layer: usize, relation: Relation) -> L::Element {
        let product = |g: &L::Element, h: &L::Element| self.series.product(g, h, self.end());
        match self.parts(layer, relation) {
            (t, Some(x)) => product(&product(&x.inverse(&self.series).0, &t.element), &x.element),
            (y, None) => power(&y.element, self.layers[layer].field.order(), product).into_owned(),
        }
    }

    fn lift(&self, layer: usize, relation: Relation) -> Member {
        match self.parts(layer, relation) {
            (t, Some(x)) => x.inverse(&self.series).1.times(&t.lift).times(&x.lift),
            (y, None) => power(&y.lift, self.layers[layer].field.order(), Member::times).into_owned(),
        }
    }

    /// Adds a term, and notes its relations.
    fn push(&mut self, (i, vector): (usize, Matrix), term: Term<L::Element>, is_seed: bool) -> Result<(), Error> {
        let has_deep_relations = self.series.below(i) < self.full_from;
        let layer = &mut self.layers[i];
        self.spent += self.series.bytes(&term.element) + self.lift_bytes + layer.dimension;
        if self.spent > self.memory {
            return Err(meataxe::Error::OutOfMemory(self.memory).into());
        }
        let new = layer.terms.len();
        layer.span.insert(&vector);
        layer.terms.push(term);
        layer.seeds.extend(is_seed.then_some(new));
        let conjugates = (0..self.conjugators.len()).map(|generator| Relation::Conjugate { term: new, generator });
        self.unspun.extend(conjugates.map(|relation| (i, relation)));
        if has_deep_relations {
            let inner = layer.inner_relations(new);
            layer.unchecked.extend(inner);
        }
        let is_full = |layer: &Layer<_>| layer.terms.len() == layer.dimension;
        self.full_from = self.layers[..self.full_from].iter().rposition(|layer| !is_full(layer)).map_or(0, |k| k + 1);
        Ok(())
    }

    /// Adds an element to X unless it sifts, and tells whether it lies in W.
    fn adjoin(&mut self, image: &Image, lift: &Member, context: &Context) -> Result<bool, Error> {
        let Some(x) = self.series.element(image) else { return Ok(false) };
        let (mut rest, mut steps) = (x.clone(), Steps::new());
        let Some(place) = self.sift(&mut rest, 0..self.full_from, &mut steps, context)? else { return Ok(true) };
        self.generators.push(lift.clone());
        let lift = if self.is_last { Member::Unwanted } else { lift.clone() };
        let generator = self.conjugators.len();
        for (i, layer) in self.layers[..self.full_from].iter().enumerate() {
            self.unspun.extend((0..layer.terms.len()).map(|term| (i, Relation::Conjugate { term, generator })));
        }
        let term = Term::new(rest, self.follow(lift.clone(), &steps, context)?);
        self.conjugators.push(Term::new(x, lift));
        self.push(place, term, true)?;
        Ok(true)
    }

    /// Makes terms of the conjugates that are new in their own layers. That needs no sifting, and keeps the seeds few.
    fn spin(&mut self, context: &Context) -> Result<(), Error> {
        while let Some((i, relation)) = self.unspun.pop() {
            let layer = &self.layers[i];
            if layer.terms.len() < layer.dimension && i >= self.series.abelian_before() {
                let g = self.element(i, relation);
                if g != self.parts(i, relation).0.element
                    && let Some(place) = self.sift(&mut g.clone(), i..i + 1, &mut Steps::new(), context)?
                {
                    self.push(place, Term::new(g, self.lift(i, relation)), false)?;
                    continue;
                }
            }
            self.layers[i].unchecked.push_front(relation);
        }
        Ok(())
    }

    /// Makes the relations hold.
    ///
    /// Deep relations are the cheapest, but some layers are only filled by what the first ones leave. So they are taken
    /// from one end for as long as that gives new terms, and then from the other.
    fn close(&mut self, context: &mut Context) -> Result<(), Error> {
        let mut from_top = false;
        loop {
            self.spin(context)?;
            let mut open = (0..self.full_from).filter(|&i| !self.layers[i].unchecked.is_empty());
            let Some(i) = (if from_top { open.next() } else { open.next_back() }) else { return Ok(()) };
            context.check()?;
            let relation = self.layers[i].unchecked.pop_front().expect("there is one");
            let holds_before = match relation {
                Relation::Conjugate { .. } => self.series.abelian_before(),
                Relation::Commutator { .. } => self.series.abelian_before().max(self.series.below(i)),
                Relation::Power { .. } => self.series.below(i),
            };
            if holds_before >= self.full_from {
                continue;
            }
            let (mut g, mut steps) = (self.element(i, relation), Steps::new());
            if g == self.parts(i, relation).0.element {
                continue;
            }
            if let Some(place) = self.sift(&mut g, i..self.full_from, &mut steps, context)? {
                let lift = self.follow(self.lift(i, relation), &steps, context)?;
                self.push(place, Term::new(g, lift), true)?;
                let count = self.layers.iter().map(|layer| layer.terms.len() as u64).sum();
                context.report("finding a polycyclic sequence", count, None)?;
            } else {
                from_top = !from_top;
            }
        }
    }
}

impl<E> Layer<E> {
    /// The powers and commutators in which this is the later term.
    fn inner_relations(&self, new: usize) -> Vec<Relation> {
        if self.seeds.binary_search(&new).is_ok() {
            let commutators = (0..new).map(|term| Relation::Commutator { term, seed: new });
            return commutators.chain([Relation::Power { seed: new }]).collect();
        }
        let earlier = self.seeds.iter().take_while(|&&seed| seed < new);
        earlier.map(|&seed| Relation::Commutator { term: new, seed }).collect()
    }
}

impl<L: Layers> Leaf for Soluble<L> {
    fn generators(&self) -> &[Member] {
        &self.generators
    }

    fn strip(&self, image: &Image, g: &Member, context: &mut Context) -> Result<Option<Member>, Error> {
        let (Some(mut x), mut steps) = (self.series.element(image), Steps::new()) else { return Ok(None) };
        if self.sift(&mut x, 0..self.end(), &mut steps, context)?.is_some() {
            return Ok(None);
        }
        Ok(Some(if self.is_last { self.identity.clone() } else { self.follow(g.clone(), &steps, context)? }))
    }

    /// The last row of the table is the test that the generators sift, which is made for every leaf.
    fn relators(&self, visit: Visit, context: &mut Context) -> Result<(), Error> {
        for (i, layer) in self.layers.iter().enumerate() {
            for term in 0..layer.terms.len() {
                let conjugates = (0..self.conjugators.len()).map(|generator| Relation::Conjugate { term, generator });
                for relation in conjugates.chain(layer.inner_relations(term)) {
                    let (mut g, mut steps) = (self.element(i, relation), Steps::new());
                    if self.is_last || self.sift(&mut g, i..self.layers.len(), &mut steps, context)?.is_some() {
                        return Err(Error::Internal("a soluble leaf is not closed".into()));
                    }
                    visit(self.follow(self.lift(i, relation), &steps, context)?)?;
                }
            }
        }
        Ok(())
    }

    fn grow(&mut self, image: &Image, g: &Member, context: &mut Context) -> Result<bool, Error> {
        let is_inside = self.adjoin(image, g, context)?;
        self.close(context)?;
        Ok(is_inside)
    }

    fn factored_order(&self, _: &mut Context) -> Result<Factored, Error> {
        let order = |layer: &Layer<_>| Ok(Factored::from_u64(layer.field.order())?.pow(layer.terms.len() as u64)?);
        self.layers.iter().map(order).chain([Ok(self.rest.clone())]).product()
    }

    fn order(&self) -> BigUint {
        let order = |layer: &Layer<_>| BigUint::from(layer.field.order()).pow(layer.terms.len() as u32);
        self.layers.iter().map(order).product::<BigUint>() * self.rest.value()
    }

    fn composition_factors(&self, context: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        Ok(CompositionFactor::cyclic(&self.factored_order(context)?))
    }
}
