//! Membership and words, by the Bruhat decomposition.
//!
//! The flag F of the Sylow subgroup U has the stabiliser UH. Multiplying by simple reflections takes any element g of
//! the group into the big cell, where Fg is opposite to F. Then g = u·h·w₀·u′, and sifting in U finds u and u′.

use ff_core::{BigUint, Context, Matrix};
use meataxe::group::GroupElement;
use num_integer::Integer;

use super::flag::Flag;
use super::nodes::terms;
use super::system::System;
use super::unipotent::{Orbit, Unipotent, conjugates};
use super::{Attempt, Word, require, unless_unfit};

pub(super) struct Bruhat {
    sylow: Unipotent,
    /// The orbit of Fw₀.
    opposite: Orbit,
    /// The inverse of w₀.
    back: Word,
    /// A random element, which takes most others into the big cell at once.
    mixer: Word,
}

impl Bruhat {
    /// From a reduced word for w₀, for a simple group of this order.
    pub(super) fn new(system: &System, word: &[usize], order: &BigUint, context: &mut Context) -> Attempt<Self> {
        let one = system.one();
        // The roots that a prefix of the word inverts are those of a subgroup, which is normal in the next.
        let (mut longest, mut elements) = (one.clone(), Vec::new());
        for node in word.iter().map(|&i| &system.nodes[i]) {
            context.check()?;
            elements.extend(conjugates(&node.groups[0].terms, &longest)?);
            longest = node.reflection.product(&longest);
        }
        // The simple root groups generate U, but for a few cases with q ≤ 3.
        let simple = terms(system.nodes.iter().map(|node| &node.groups), 0);
        let mut flag = Flag::of(&one.image, &simple, &[])?;
        if !flag.is_centralised_by(&elements)? {
            flag = Flag::of(&one.image, &elements, &[])?;
        }
        for node in &system.nodes {
            require(!flag.is_centralised_by(&node.groups[1].terms)?)?;
        }
        let sylow = Unipotent::with_flag(one, &elements, flag, context)?;
        let p = BigUint::from(one.image.field().characteristic());
        let (index, remainder) = order.div_rem(&p.pow(sylow.terms.len() as u32));
        require(remainder == BigUint::ZERO && !index.is_multiple_of(&p))?;

        let opposite = sylow.orbit(sylow.flag.moved(&longest.image), context)?;
        let mixer = sylow.random(context).product(&longest).product(&sylow.random(context));
        Ok(Self { sylow, opposite, back: longest.inverse()?, mixer })
    }

    /// Multiplies g by simple reflections while that lessens its defect.
    fn raise(system: &System, g: &mut Word, defect: &dyn Fn(&Matrix) -> Attempt<usize>) -> Attempt<()> {
        let (mut least, mut failures) = (defect(&g.image)?, 0);
        for node in system.nodes.iter().cycle() {
            if least == 0 || failures == system.nodes.len() {
                break;
            }
            failures += 1;
            let next = defect(&(&g.image * &node.reflection.image))?;
            if next < least {
                (*g, least, failures) = (g.product(&node.reflection), next, 0);
            }
        }
        Ok(())
    }

    /// g times a word, so that it keeps both F and Fw₀. That succeeds if a multiple of g lies in the group.
    pub(super) fn to_torus(&self, system: &System, g: &Word, context: &Context) -> Attempt<Word> {
        let (flag, general) = (&self.sylow.flag, self.opposite.position.length());
        let mut g = g.product(&self.mixer);
        Self::raise(system, &mut g, &|g| Ok(general.saturating_sub(self.sylow.position(flag, g).length())))?;
        let across = match unless_unfit(self.opposite.complete(flag, &g))? {
            Some(across) => across,
            // The position in the general linear group is a quick measure. The sure one is the stabiliser of Fg in U:
            // it is trivial just in the big cell, and elsewhere some simple reflection lessens it.
            None => {
                Self::raise(system, &mut g, &|g| Ok(self.sylow.orbit(flag.moved(g), context)?.stabiliser.len()))?;
                self.opposite.complete(flag, &g)?
            }
        };
        self.opposite.complete(&self.opposite.flag, &across.product(&self.back))
    }
}
