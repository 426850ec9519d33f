//! The leaf for a simple group of Lie type of rank two or more, in any absolutely irreducible module of its own
//! characteristic, given up to scalars.
//!
//! | file | step |
//! | --- | --- |
//! | `flag`, `unipotent`, `trials` | the tools: parabolic subgroups as flags, and sifting in their radicals |
//! | `radical` | a long root element, and the radical of the normaliser of its root group |
//! | `descent` | a Sylow p-subgroup and an opposite one |
//! | `nodes` | the simple root groups and their opposites |
//! | `system` | their relations in pairs, and the diagram |
//! | `torus` | the torus and the centre |
//! | `bruhat` | membership and words |
//!
//! The search, down to `nodes`, proves nothing. **The proof** starts from the groups that it has found. By the checks in
//! `system` and `torus`, the reflections generate a Coxeter group W modulo H. An element of W that takes one simple root
//! to another is a product of such elements of rank two. So there is a well defined group for each root, and W permutes
//! these. Any two roots are conjugate into the span of two simple ones, so their commutator relation holds. Every root
//! element has its reflection, and `bruhat` checks that no negative simple root group lies in the positive Sylow
//! subgroup. These are Tits's axioms for a root datum. A finite group with an irreducible root datum of rank two or
//! more is, modulo its centre, the group of Lie type with those root groups (Tits; Fong and Seitz). The centre lies in
//! H, and is checked to be scalar.

mod bruhat;
mod descent;
mod flag;
mod nodes;
mod radical;
mod system;
mod torus;
mod trials;
mod unipotent;

use ff_core::{BigUint, Context, Factored, Matrix};
use meataxe::group::RandomElements;

use bruhat::Bruhat;
use radical::RootSearch;
use system::System;
use torus::Torus;

use super::{Leaf, Visit};
use crate::Error;
use crate::answer::{CompositionFactor, LieType};
use crate::element::{Image, Kind, Lifted, Member, Samples};

/// The searches take about q random elements each. They give up at about this many.
const MOST_TRIALS: u64 = 1 << 22;
/// The searches from the start, each with a better guess at a root element.
const ATTEMPTS: usize = 8;
/// The elements that stand for the third derived subgroup.
const GENERATORS: usize = 4;

/// The most graph and field automorphisms that keep a module. With k field automorphisms it has k tensor factors.
const OTHER_AUTOMORPHISMS: usize = 12;

type Word = Lifted<Matrix>;

/// Why a step gave nothing.
enum Stop {
    /// The group or the element is not of the supposed kind, or the search was unlucky.
    Unfit,
    Failed(Error),
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

type Attempt<T> = Result<T, Stop>;

fn require(condition: bool) -> Attempt<()> {
    if condition { Ok(()) } else { Err(Stop::Unfit) }
}

fn unless_unfit<T>(attempt: Attempt<T>) -> Result<Option<T>, Error> {
    match attempt {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Unfit) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// An element of this term of the derived series.
fn derived_element(depth: usize, random: &mut RandomElements<Word>, context: &mut Context) -> Result<Word, Error> {
    match depth {
        0 => Ok(random.draw(context)),
        _ => derived_element(depth - 1, random, context)?.commutator(&derived_element(depth - 1, random, context)?),
    }
}

pub(crate) struct Lie {
    system: System,
    torus: Torus,
    bruhat: Bruhat,
    lie_type: LieType,
    factor: CompositionFactor,
    /// All that was found is a word in these.
    samples: Samples<Matrix>,
    generators: Vec<Member>,
}

impl Lie {
    /// The leaf for the third derived subgroup, which has no outer automorphisms, if it is found to be of Lie type.
    ///
    /// If the samples have no lifts, then each matrix is its own lift, with no word.
    pub(crate) fn new(samples: &Samples<Matrix>, memory: usize, context: &mut Context) -> Result<Option<Self>, Error> {
        if samples.dimension() < 3 || samples.field().characteristic() > MOST_TRIALS {
            return Ok(None);
        }
        let mut random = samples.random_elements(context)?;
        let elements = (0..GENERATORS).map(|_| derived_element(3, &mut random, context));
        let samples = samples.with_elements(elements.collect::<Result<_, _>>()?);
        let Some(mut roots) = unless_unfit(RootSearch::new(&samples, context))? else { return Ok(None) };
        for attempt in 0..ATTEMPTS {
            let Some(x) = unless_unfit(roots.next(1 + attempt, context))? else { break };
            if let Some(leaf) = unless_unfit(Self::from_root_element(&x, &samples, memory, context))? {
                return Ok(Some(leaf));
            }
        }
        Ok(None)
    }

    fn from_root_element(x: &Word, samples: &Samples<Matrix>, memory: usize, context: &mut Context) -> Attempt<Self> {
        let levels = descent::descend(x, samples, context)?;
        // Each term of the Sylow subgroup is stored as it is, and in two sieves with its repeated squares.
        let copies = 3 + 2 * samples.field().characteristic().ilog2() as usize;
        samples.check_room(copies * levels.iter().map(|level| level.radical.terms.len()).sum::<usize>(), memory)?;
        let pairs = nodes::simple_root_groups(levels, context)?;
        let system = System::new(pairs, context)?;
        let longest = system.longest_word()?;
        let lie_type = system.lie_type(longest.len())?;
        let factor = lie_type.factor()?.ok_or(Stop::Unfit)?;
        let torus = Torus::new(&system, samples, memory, context)?;
        let bruhat = Bruhat::new(&system, &longest, factor.order(), context)?;
        let generators = samples.elements.iter().cloned().map(lift).collect();
        let leaf = Self { system, torus, bruhat, lie_type, factor, samples: samples.clone(), generators };
        for g in &samples.elements {
            leaf.to_scalar(&g.without_lift(), context)?;
        }
        Ok(leaf)
    }

    /// g times a word that makes it a scalar.
    fn to_scalar(&self, g: &Word, context: &mut Context) -> Attempt<Word> {
        self.torus.strip(&self.system, &self.bruhat.to_torus(&self.system, g, context)?, context)
    }

    /// Whether a multiple of g lies in the group.
    pub(crate) fn contains(&self, g: &Matrix, context: &mut Context) -> Result<bool, Error> {
        Ok(unless_unfit(self.to_scalar(&Word { image: g.clone(), lift: Member::Unwanted }, context))?.is_some())
    }

    /// Matrices that generate the group.
    pub(crate) fn matrices(&self) -> Vec<Matrix> {
        self.samples.images()
    }

    /// The most outer automorphisms that are looked for. In rank r there are at most 2r + 1 diagonal ones.
    pub(crate) fn outer_bound(&self) -> usize {
        OTHER_AUTOMORPHISMS * (2 * self.system.nodes.len() + 1)
    }

    fn has_lifts(&self) -> bool {
        !matches!(self.samples.one.lift, Member::Unwanted)
    }
}

/// The lift, or the matrix itself if there is none.
fn lift(g: Word) -> Member {
    match g.lift {
        Member::Unwanted => Member::without_word(Image::Matrix(g.image)),
        lift => lift,
    }
}

impl Leaf for Lie {
    fn generators(&self) -> &[Member] {
        &self.generators
    }

    fn strip(&self, image: &Image, g: &Member, context: &mut Context) -> Result<Option<Member>, Error> {
        // An image is known only up to a scalar.
        let own = (!self.has_lifts()).then(|| g.image());
        let Some(image) = Matrix::from_image(own.as_ref().unwrap_or(image)) else { return Ok(None) };
        Ok(unless_unfit(self.to_scalar(&Word { image: image.clone(), lift: g.clone() }, context))?.map(lift))
    }

    fn relators(&self, visit: Visit, context: &mut Context) -> Result<(), Error> {
        self.torus.centre.iter().cloned().map(lift).try_for_each(&mut *visit)?;
        // On the matrices themselves the others have been checked.
        if self.has_lifts() && unless_unfit(self.system.relators(visit, context))?.is_none() {
            return Err(Error::Internal("a relator of a group of Lie type is false".into()));
        }
        Ok(())
    }

    fn factored_order(&self, context: &mut Context) -> Result<Factored, Error> {
        self.lie_type.factored_order(context)
    }

    fn order(&self) -> BigUint {
        self.factor.order().clone()
    }

    fn name(&self) -> Option<String> {
        Some(self.factor.name().into())
    }

    fn composition_factors(&self, _: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        Ok(vec![self.factor.clone()])
    }
}
