//! The proof that the order of G is at most ∏ |Qᵢ|.
//!
//! An element that sifts from level i on lies in Hᵢ, as each leaf strips with words in its own Sᵢ. From the last level
//! up, three things are required to sift from level i + 1 on.
//!
//! 1. The commutator of each element of Sᵢ with each element of a later Sⱼ. Then Hᵢ₊₁ is normal in Hᵢ.
//! 2. The relators of the leaf, which define Qᵢ on some words Nᵢ in Sᵢ. Then ⟨Nᵢ⟩Hᵢ₊₁/Hᵢ₊₁ has order at most |Qᵢ|.
//! 3. What the leaf, which strips with words in Nᵢ, leaves of each element of Sᵢ. Then that group is Hᵢ/Hᵢ₊₁.
//!
//! So |H| ≤ ∏ |Qᵢ|. Last, the generators of G are required to sift, and so G = H.
//!
//! In the first test an element of Sᵢ may be multiplied by anything in Hᵢ₊₁. So if the leaves are many, it is first
//! stripped at the later ones. In a direct product it then lies in one factor, and most commutators are trivial.
//!
//! Where φᵢ is injective, it is an isomorphism from ⟨Sᵢ⟩ to Qᵢ and no level follows, so the three tests are left out.
//! Nothing is assumed about which factors are independent, or about how large a kernel should be.

use std::collections::HashSet;

use ff_core::Context;

use super::{Level, Miss, Series};
use crate::Error;
use crate::answer::Method;
use crate::element::Member;
use crate::view::{Images, Sight};

/// With fewer leaves than this, commutators are sifted about as quickly as generators are stripped.
const MANY_LEAVES: usize = 6;

/// The tests that have been passed. They stay passed when a leaf grows, as each Hᵢ only grows.
#[derive(Default)]
pub(super) struct Passed {
    /// For each level, what stands for its generators in the first test.
    generators: Vec<Vec<Member>>,
    /// Pairs of generators, each as its level and its place there.
    commutators: HashSet<[(usize, usize); 2]>,
    /// Levels, each with the number of generators that it had.
    relators: HashSet<(usize, usize)>,
}

impl Series {
    /// Makes the three tests at every level, and returns the first failure.
    pub(super) fn verify(&self, passed: &mut Passed, context: &mut Context) -> Result<Option<Miss>, Error> {
        let has_many = self.leaves().count() >= MANY_LEAVES;
        let generators = &mut passed.generators;
        generators.resize(self.levels.len(), Vec::new());
        for (i, (level, known)) in self.levels.iter().zip(generators.iter_mut()).enumerate() {
            for s in level.leaf.iter().flat_map(|leaf| leaf.generators()).skip(known.len()) {
                known.push(if has_many { self.thinned(i + 1, s.clone(), context)? } else { s.clone() });
            }
        }
        // A kernel that is too small is most often found out by a commutator, so those come first.
        for i in (0..self.levels.len()).rev().filter(|&i| !generators[i].is_empty()) {
            for (j, lower) in generators.iter().enumerate().skip(i + 1) {
                for ((b, t), (a, s)) in itertools::iproduct!(lower.iter().enumerate(), generators[i].iter().enumerate())
                {
                    if passed.commutators.contains(&[(i, a), (j, b)]) {
                        continue;
                    }
                    context.check()?;
                    if let Some(commutator) = t.commutator(s)?
                        && let Err(miss) = self.sift(i + 1, commutator, context)?
                    {
                        return Ok(Some(miss));
                    }
                    passed.commutators.insert([(i, a), (j, b)]);
                }
            }
        }
        for i in (0..self.levels.len()).rev() {
            let total = self.levels.len() as u64;
            context.report("proving a composition tree", total - 1 - i as u64, Some(total))?;
            if !passed.relators.contains(&(i, generators[i].len())) {
                if let Some(miss) = self.verify_relators(i, context)? {
                    return Ok(Some(miss));
                }
                passed.relators.insert((i, generators[i].len()));
            }
        }
        Ok(None)
    }

    /// g times an element of the levels from `start` on, so that its image is trivial at as many as will take it.
    fn thinned(&self, start: usize, mut g: Member, context: &mut Context) -> Result<Member, Error> {
        let mut images = Images::default();
        // A leaf at an injective level may have no words, and one that is only named has none.
        let is_named = |level: &Level| self.nodes[level.node].method == Method::NearlySimple;
        for level in self.levels[start..].iter().filter(|level| level.view.sight != Sight::Faithful && !is_named(level))
        {
            context.check()?;
            let Some(leaf) = &level.leaf else { continue };
            let Ok(image) = images.get(&level.view, &g, context)? else { break };
            if !image.is_trivial(level.view.is_projective())
                && let Some(stripped) = leaf.strip(image, &g, context)?
            {
                (g, images) = (stripped, Images::default());
            }
        }
        Ok(g)
    }

    /// The second and third tests.
    fn verify_relators(&self, i: usize, context: &mut Context) -> Result<Option<Miss>, Error> {
        let level = &self.levels[i];
        let Some(leaf) = level.leaf.as_ref().filter(|_| level.view.sight != Sight::Faithful) else { return Ok(None) };
        for s in leaf.generators() {
            if let Err(miss) = self.sift(i, s.clone(), context)? {
                return Ok(Some(miss));
            }
        }
        let seed = context.random_u64();
        let inner = &mut context.reseeded(seed);
        let mut failure = None;
        let mut require = |relator: Member| {
            if failure.is_none() {
                failure = self.sift(i + 1, relator, inner)?.err();
            }
            Ok(())
        };
        leaf.relators(&mut require, context)?;
        Ok(failure)
    }

    /// Whether there is nothing to test, because no leaf comes before an injective one.
    pub(super) fn needs_no_tests(&self) -> bool {
        self.levels.iter().all(|level| level.leaf.is_none() || level.view.sight == Sight::Faithful)
    }
}
