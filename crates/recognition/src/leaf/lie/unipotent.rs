//! Unipotent groups: membership, and their orbits on flags, by sifting.
//!
//! Any two flags are spanned by the vectors of one basis. In that basis a group U that centralises the first is
//! unitriangular, and the stabiliser of the second is the set of matrices with zeros at certain *places*. Order those by
//! their distance from the diagonal. The elements whose first few places are zero form a subgroup, on which the next
//! place is a homomorphism. So clearing the places in turn takes a flag to the second, as in Schwingel's algorithm.

use std::collections::BTreeMap;

use ff_core::{Context, Element, Matrix};
use itertools::Itertools;
use meataxe::group::GroupElement;
use meataxe::support::multiply_by_power;

use super::flag::{Flag, Position};
use super::{Attempt, Stop, Word};
use crate::element::Member;

/// The number of a place, and a digit of the entry there.
type Lead = (usize, u32);

/// Unitriangular elements with different first digits that are not zero.
#[derive(Clone)]
struct Sieve {
    /// The basis and its inverse.
    basis: [Matrix; 2],
    places: Vec<(usize, usize)>,
    /// Each element in that basis, with its repeated squares; and minus the inverse of its first digit.
    pivots: BTreeMap<Lead, (Vec<Word>, Element)>,
}

impl Sieve {
    /// The sieve for the places (i, j) above the diagonal with `marks[i] > marks[j]`.
    fn new(basis: Matrix, layers: &[usize], marks: &[usize]) -> Attempt<Self> {
        let mut places = Vec::from_iter((0..marks.len()).tuple_combinations().filter(|&(i, j)| marks[i] > marks[j]));
        places.sort_by_key(|&(i, j)| (layers[j] - layers[i], j - i));
        let inverse = basis.inverse()?;
        Ok(Self { basis: [basis, inverse], places, pivots: BTreeMap::new() })
    }

    fn inside(&self, g: &Word) -> Word {
        g.with_image(&self.basis[0] * &g.image * &self.basis[1])
    }

    fn outside(&self, g: &Word) -> Word {
        g.with_image(&self.basis[1] * &g.image * &self.basis[0])
    }

    /// Clears the digits of g in turn, and reports the powers used. Returns the first that stays, with its value.
    fn sift(&self, g: &mut Word, mut used: impl FnMut(Lead, u64)) -> Option<(Lead, Element)> {
        let field = g.image.field().clone();
        let (prime, p) = (field.prime_field(), field.characteristic());
        for (place, &(i, j)) in self.places.iter().enumerate() {
            for k in 0..field.degree() as u32 {
                let entry = g.image.get(i, j).number();
                if entry == 0 {
                    break;
                }
                let digit = prime.integer((entry / p.pow(k) % p) as i64);
                if digit.is_zero() {
                    continue;
                }
                let Some((squares, scale)) = self.pivots.get(&(place, k)) else { return Some(((place, k), digit)) };
                let exponent = prime.mul(digit, *scale).number();
                used((place, k), exponent);
                for (_, square) in squares.iter().enumerate().filter(|(bit, _)| exponent >> bit & 1 == 1) {
                    *g = g.product(square);
                }
            }
        }
        None
    }

    /// Makes a pivot of g, or returns what is left of it when all places are cleared.
    ///
    /// If g normalises the group of the elements before it, with index 1 or p, then the orbit of the flag grows by the
    /// same factor as the products of the pivots do. So those stay a transversal.
    fn insert(&mut self, g: &Word) -> Option<Word> {
        let mut g = self.inside(g);
        let Some((lead, digit)) = self.sift(&mut g, |_, _| ()) else { return Some(g) };
        let prime = g.image.field().prime_field();
        let scale = prime.neg(prime.inverse(digit).expect("the digit is not zero"));
        let bits = (prime.order() - 1).ilog2();
        let mut squares = vec![g];
        for bit in 0..bits as usize {
            squares.push(squares[bit].product(&squares[bit]));
        }
        self.pivots.insert(lead, (squares, scale));
        None
    }
}

/// A unipotent group with its flag.
#[derive(Clone)]
pub(super) struct Unipotent {
    pub(super) flag: Flag,
    /// Each normalises the group of those before it, and multiplies its order by p.
    pub(super) terms: Vec<Word>,
    pub(super) one: Word,
    sieve: Sieve,
}

impl Unipotent {
    /// The group of some elements, each of which should normalise the group of those before it, with index 1 or p.
    /// If they do not, the products of the terms may be only a part of it.
    pub(super) fn new(one: &Word, elements: &[Word], context: &Context) -> Attempt<Self> {
        Self::with_flag(one, elements, Flag::of(&one.image, elements, &[])?, context)
    }

    /// The same, if its flag is known.
    pub(super) fn with_flag(one: &Word, elements: &[Word], flag: Flag, context: &Context) -> Attempt<Self> {
        let mut sieve = Sieve::new(flag.basis.clone(), &flag.layers, &Vec::from_iter((0..one.image.rows()).rev()))?;
        for g in elements {
            context.check()?;
            sieve.insert(g);
        }
        let terms = sieve.pivots.values().rev().map(|(squares, _)| sieve.outside(&squares[0])).collect();
        Ok(Self { flag, terms, one: one.clone(), sieve })
    }

    pub(super) fn conjugate(&self, g: &Word, context: &Context) -> Attempt<Self> {
        Self::with_flag(&self.one, &conjugates(&self.terms, g)?, self.flag.moved(&g.image), context)
    }

    /// The order, or the largest word.
    pub(super) fn order(&self) -> u64 {
        self.one.image.field().characteristic().saturating_pow(self.terms.len() as u32)
    }

    /// A random element.
    pub(super) fn random(&self, context: &mut Context) -> Word {
        let mut g = self.one.clone();
        for term in &self.terms {
            multiply_by_power(&mut g, term, context.random_below(term.image.field().characteristic()));
        }
        g
    }

    /// The lift of g times a word in the terms, which has the image 1, if g lies in the group.
    pub(super) fn strip(&self, g: &Word) -> Option<Member> {
        let mut g = self.sieve.inside(g);
        self.sieve.sift(&mut g, |_, _| ());
        g.image.is_identity().then_some(g.lift)
    }

    /// Whether g, which is given with its inverse, conjugates it into the other group.
    pub(super) fn is_taken_into(&self, other: &Self, [g, inverse]: [&Matrix; 2]) -> bool {
        self.terms.iter().all(|x| {
            let [before, after] = [&x.image * g, g * &x.image];
            before == after && std::ptr::eq(self, other) || other.exponents(&(inverse * before)).is_some()
        })
    }

    /// For each term, the least number of layers of the flag by which it lowers a vector. The terms of one depth are a
    /// basis of an elementary abelian section, which the normaliser of the group keeps.
    pub(super) fn depths(&self) -> Vec<usize> {
        let depth = |(i, j): (usize, usize)| self.flag.layers[j] - self.flag.layers[i];
        self.sieve.pivots.keys().rev().map(|&(place, _)| depth(self.sieve.places[place])).collect()
    }

    /// The powers of the terms that strip g, if it lies in the group.
    pub(super) fn exponents(&self, g: &Matrix) -> Option<Vec<u64>> {
        let mut g = self.sieve.inside(&Word { image: g.clone(), lift: Member::Unwanted });
        let mut exponents = vec![0; self.terms.len()];
        self.sieve.sift(&mut g, |lead, exponent| exponents[self.sieve.pivots.range(lead..).count() - 1] = exponent);
        g.image.is_identity().then_some(exponents)
    }

    /// How the image of a flag under g lies to the flag of this group.
    pub(super) fn position(&self, flag: &Flag, g: &Matrix) -> Position {
        flag.position(&(g * &self.sieve.basis[1]))
    }

    pub(super) fn orbit(&self, flag: Flag, context: &Context) -> Attempt<Orbit> {
        let (position, form) = flag.echelon_form(&self.sieve.basis[1])?;
        let mut sieve = Sieve::new(&form * &self.flag.basis, &self.flag.layers, &position.0)?;
        let mut stabiliser = Vec::new();
        for g in &self.terms {
            context.check()?;
            stabiliser.extend(sieve.insert(g).map(|g| sieve.outside(&g)));
        }
        Ok(Orbit { flag, position, stabiliser, frame: self.sieve.basis.clone(), sieve })
    }
}

/// The orbit of a flag under a unipotent group.
pub(super) struct Orbit {
    pub(super) flag: Flag,
    pub(super) position: Position,
    /// Terms for the stabiliser.
    pub(super) stabiliser: Vec<Word>,
    /// The basis of the flag of the group, and its inverse.
    frame: [Matrix; 2],
    sieve: Sieve,
}

impl Orbit {
    /// gu, for a u in the group such that gu takes `from` to the flag of the orbit, if there is one.
    pub(super) fn complete(&self, from: &Flag, g: &Word) -> Attempt<Word> {
        let (position, form) = from.echelon_form(&(&g.image * &self.frame[1]))?;
        if position != self.position {
            return Err(Stop::Unfit);
        }
        let start = form * &self.frame[0];
        let mut rest = g.with_image(&start * &self.sieve.basis[1]);
        if self.sieve.sift(&mut rest, |_, _| ()).is_some() {
            return Err(Stop::Unfit);
        }
        Ok(rest.with_image(&g.image * start.inverse()? * &rest.image * &self.sieve.basis[0]))
    }
}

pub(super) fn conjugates(elements: &[Word], g: &Word) -> Attempt<Vec<Word>> {
    let inverse = g.inverse()?;
    Ok(elements.iter().map(|x| inverse.product(x).product(g)).collect())
}

/// Whether each of some elements commutes with each of some others.
pub(super) fn commute(these: &[Word], those: &[Word]) -> bool {
    itertools::iproduct!(these, those).all(|(g, h)| &g.image * &h.image == &h.image * &g.image)
}
