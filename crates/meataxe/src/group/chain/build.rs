//! The random Schreier–Sims method.

use std::sync::Arc;

use ff_core::{BigUint, Context, Matrix};

use super::Chain;
use super::failure::Failure;
use super::flag::{Flag, Section, Split};
use super::layers::Layers;
use super::level::{BasePoint, BasicAction, Level};
use super::lines::short_line;
use super::torus::Torus;
use super::unipotent::Unipotent;
use crate::Error;
use crate::group::action::line_keys;
use crate::group::element::sealed::{Reader, Sealed};
use crate::group::table::footprint;
use crate::group::tree::{Budget, Tree, point_bytes};
use crate::group::{Group, GroupElement, RandomElements};

/// Gives random elements of the group of a chain.
pub(in crate::group) type Source<'a, E> = &'a mut dyn FnMut(&mut Context) -> Result<E, Error>;

/// Some last levels of a chain, which are complete, and generators of their group.
pub(super) struct Tail<E> {
    pub(super) levels: usize,
    pub(super) generators: Vec<E>,
}

impl<E> Default for Tail<E> {
    fn default() -> Self {
        Self { levels: 0, generators: Vec::new() }
    }
}

/// The random elements of a stabiliser from which the next level is chosen.
const SAMPLES: usize = 6;
/// An orbit of lines this short is taken without looking for invariant subspaces.
const SHORT_ORBIT: usize = 64;

/// The last levels for matrices, below a flag.
fn triangular<E: GroupElement>(read: fn(&E) -> &Matrix, flag: Arc<Flag>) -> [Level<E>; 2] {
    [Level::Torus(Torus::new(read, flag.clone())), Level::Unipotent(Unipotent::new(Layers::Flag(read, flag)))]
}

/// The levels that follow a flag, starting with a composition series of one section, unless that is simple.
fn split<E: GroupElement>(
    read: fn(&E) -> &Matrix,
    flag: &Arc<Flag>,
    place: usize,
    samples: &[Matrix],
    context: &mut Context,
) -> Result<Option<Vec<Level<E>>>, Error> {
    let found = Split::new(read, flag, place, samples, context)?;
    Ok(found.map(|(split, fine)| [Level::Split(split)].into_iter().chain(triangular(read, fine.into())).collect()))
}

impl<E: GroupElement> Chain<E> {
    /// The chain of the trivial group, ready for a subgroup of `group`.
    pub(in crate::group) fn of_subgroup(group: &Group<E>, context: &mut Context) -> Result<Self, Error> {
        Self::new(group, [Sealed::reader(E::representation)], context)
    }

    /// The same for these representations in turn. Matrices start with a composition series for `group`.
    #[inline(never)]
    pub(in crate::group) fn new(
        group: &Group<E>,
        readers: impl IntoIterator<Item = Reader<E>>,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let (mut levels, mut element_bytes) = (Vec::new(), 0);
        for reader in readers {
            match reader {
                Reader::Permutation(read) => {
                    element_bytes += 4 * read(&group.identity).degree();
                    levels.push(Level::Identity(read));
                }
                Reader::Word(read) => {
                    let weights = read(&group.identity).weights();
                    element_bytes += size_of::<(u32, u16)>() * (1 + weights.bounds().last().unwrap_or(&0));
                    levels.push(Level::Unipotent(Unipotent::new(Layers::Words(read, weights.clone()))));
                }
                Reader::Matrix(read) => {
                    element_bytes += footprint(read(&group.identity));
                    let flag = Arc::new(Flag::trivial(read(&group.identity)));
                    let matrices = Vec::from_iter(group.generators.iter().map(read).cloned());
                    let is_scalar = matrices.iter().all(|g| g.as_scalar().is_some());
                    let series = if is_scalar { None } else { split(read, &flag, 0, &matrices, context)? };
                    levels.extend(series.unwrap_or_else(|| triangular(read, flag).into()));
                }
            }
        }
        Ok(Self {
            levels,
            identity: group.identity.clone(),
            memory: group.memory_in(context),
            element_bytes,
            longest_base: usize::MAX,
            is_patient: false,
            is_base_known: false,
        })
    }

    /// The budget that is left by the levels other than level i.
    pub(super) fn budget_for(&self, i: usize) -> Budget {
        let others = self.levels.iter().enumerate().filter(|&(j, _)| j != i);
        Budget { total: self.memory, spent: others.map(|(_, level)| level.bytes(self.element_bytes)).sum() }
    }

    /// Makes this a proved chain of `group`, whose order is at most `bound`.
    pub(in crate::group) fn complete(
        &mut self,
        group: &Group<E>,
        bound: Option<&BigUint>,
        context: &mut Context,
    ) -> Result<(), Error> {
        // A verification that fails is wasted, so each makes the next come later.
        self.complete_with(group, bound, |round| 12 + 8 * round, context)
    }

    /// The same, given how many random elements in a row must sift before each round of verification.
    #[inline(never)]
    pub(in crate::group) fn complete_with(
        &mut self,
        group: &Group<E>,
        bound: Option<&BigUint>,
        patience: fn(usize) -> usize,
        context: &mut Context,
    ) -> Result<(), Error> {
        let mut random = group.random_elements(context)?;
        let source = &mut |context: &mut Context| Ok(random.draw(context));
        for patience in (0..).map(patience) {
            let order = self.fill(source, bound, patience, context)?;
            let mut has_grown = false;
            for g in &group.generators {
                has_grown |= self.insert(g.clone(), source, context)?;
            }
            match bound {
                Some(bound) if order > *bound || order == *bound && has_grown => return Err(Error::WrongOrder),
                Some(bound) if order == *bound => break,
                _ if has_grown => continue,
                _ => {}
            }
            match self.verify(None, context) {
                Ok(()) => break,
                Err(Failure::Witness(g)) => self.insert(g, source, context)?,
                Err(Failure::Error(error)) => return Err(error),
            };
        }
        Ok(())
    }

    /// Inserts random elements until the order reaches `target`, or `patience` in a row are useless.
    /// Returns the order.
    #[inline(never)]
    pub(in crate::group) fn fill(
        &mut self,
        source: Source<E>,
        target: Option<&BigUint>,
        patience: usize,
        context: &mut Context,
    ) -> Result<BigUint, Error> {
        let (mut order, mut useless) = (self.order(0), 0);
        while useless < patience && target.is_none_or(|target| order < *target) {
            let mut g = source(context)?;
            // An orbit that lacks a few points is seldom found out by the image of its root.
            if useless % 4 == 3 {
                g = self.leave_an_orbit(g, context)?;
            }
            useless += 1;
            if self.insert(g, source, context)? {
                (order, useless) = (self.order(0), 0);
                context.report("building a stabiliser chain", order.bits(), target.map(BigUint::bits))?;
            }
        }
        Ok(order)
    }

    /// Sifts g, and tries it on every point of each orbit. The result does not sift if any trial fails.
    fn leave_an_orbit(&self, mut g: E, context: &Context) -> Result<E, Error> {
        for level in &self.levels {
            if let Level::Orbit(tree) = level {
                let inside = tree.images(&g, context)?.len();
                if inside < tree.len() {
                    return Ok(tree.transversal(inside).product(&g));
                }
            }
            if !level.strip(&mut g) {
                break;
            }
        }
        Ok(g)
    }

    /// Improves the chain if g does not sift, and tells whether that was so. The chain may still not hold g.
    #[inline(never)]
    pub(in crate::group) fn insert(
        &mut self,
        mut g: E,
        source: Source<E>,
        context: &mut Context,
    ) -> Result<bool, Error> {
        context.check()?;
        if self.is_base_known && self.sifts_on_base(&g) {
            return Ok(false);
        }
        let Some(mut i) = self.sift(&mut g, 0..self.levels.len()) else { return Ok(false) };
        loop {
            let budget = self.budget_for(i);
            match &mut self.levels[i] {
                Level::Orbit(tree) => tree.adjoin(&[g], budget, context)?,
                &mut Level::Identity(read) => {
                    self.check_base()?;
                    let moved = read(&g).images().enumerate().take_while(|(point, image)| point == image).count();
                    let tree = Tree::indexed(
                        BasicAction::Points(read),
                        BasePoint::point,
                        BasePoint::Point(moved),
                        &self.identity,
                    );
                    self.levels.insert(i, Level::Orbit(tree));
                    continue;
                }
                Level::Split(old) => {
                    let Split { read, coarse, place, mut samples, .. } = old.clone();
                    samples.push(coarse.section(coarse.blocks()[place].clone()).induced(read(&g)));
                    let levels = split(read, &coarse, place, &samples, context)?;
                    self.replace_from(i, levels.unwrap_or_else(|| triangular(read, coarse).into()));
                }
                Level::Torus(torus) => {
                    let (read, flag) = (torus.read, torus.flag.clone());
                    let Some(place) = flag.scalars(read(&g)).position(|c| c.is_none()) else {
                        torus.adjoin(g, &self.identity, context)?;
                        return Ok(true);
                    };
                    let mut samples = vec![g];
                    let failure = loop {
                        let mut sample = source(context)?;
                        let failure = self.sift(&mut sample, 0..i);
                        samples.push(sample);
                        if failure.is_some() || samples.len() > SAMPLES {
                            break failure;
                        }
                    };
                    // An earlier level that is seen to be incomplete comes first.
                    if let Some(j) = failure {
                        (i, g) = (j, samples.swap_remove(samples.len() - 1));
                        continue;
                    }
                    let levels = self.refine(i, (read, &flag, place), &samples, context)?;
                    self.replace_from(i, levels);
                    for sample in samples {
                        self.insert(sample, source, context)?;
                    }
                }
                Level::Unipotent(unipotent) => {
                    if unipotent.steps().count() >= budget.room(self.element_bytes) {
                        return Err(budget.exceeded());
                    }
                    unipotent.adjoin(g);
                }
            }
            return Ok(true);
        }
    }

    /// Refuses one more base point if there are enough.
    fn check_base(&self) -> Result<(), Error> {
        if self.levels.iter().filter(|level| matches!(level, Level::Orbit(_))).count() < self.longest_base {
            return Ok(());
        }
        Err(ff_core::Error::OutOfBudget { what: "base points", limit: self.longest_base as u64 }.into())
    }

    /// Replaces the levels from i to the last for the same representation.
    fn replace_from(&mut self, i: usize, levels: Vec<Level<E>>) {
        self.levels.splice(i..self.end_of_representation(i), levels);
    }

    /// The levels from i on that refine a section of a flag, on which the samples are not all scalar.
    fn refine(
        &self,
        i: usize,
        (read, flag, place): (fn(&E) -> &Matrix, &Arc<Flag>, usize),
        samples: &[E],
        context: &mut Context,
    ) -> Result<Vec<Level<E>>, Error> {
        let (section, k) = (flag.section(flag.blocks()[place].clone()), flag.blocks()[place].len());
        let samples = Vec::from_iter(samples.iter().map(|g| section.induced(read(g))));
        let hints = self.hints(i, &section, read(&self.identity), context)?;
        let mut vector = short_line(&samples, &hints, SHORT_ORBIT, false, context)?;
        if vector.is_none() {
            if let Some(levels) = split(read, flag, place, &samples, context)? {
                return Ok(levels);
            }
            let budget = self.budget_for(i);
            let room = budget.room(point_bytes(&hints.row(0).keys(1)[0]));
            vector = Some(short_line(&samples, &hints, room, self.is_patient, context)?.ok_or(budget.exceeded())?);
        }
        self.check_base()?;
        let line = vector.expect("a line was found").row_space();
        let basis = Matrix::stack(flag.field(), k, [&line.basis(), &line.complement_basis()])?;
        let root = BasePoint::Line(line_keys(line.basis()).remove(0));
        let orbit = Level::Orbit(Tree::new(BasicAction::Lines(read, section), root, &self.identity));
        Ok([orbit].into_iter().chain(triangular(read, flag.refined(place, &basis, &[0..1, 1..k])?.into())).collect())
    }

    /// Vectors of a section that may have short orbits: the images of standard basis vectors, and of points in the
    /// last orbit before level i.
    fn hints(&self, i: usize, section: &Section, one: &Matrix, context: &mut Context) -> Result<Matrix, Error> {
        let rows = [0, one.rows() - 1, context.random_index(one.rows())];
        let mut vectors = vec![one.select_rows(&rows)];
        let mut earlier = self.levels[..i].iter().rev().take_while(|level| !level.is_last());
        if let Some(Level::Orbit(tree)) = earlier.find(|level| matches!(level, Level::Orbit(_)))
            && let BasicAction::Lines(_, outer) = tree.action()
        {
            let keys = (0..4).map(|_| tree.codes()[context.random_index(tree.len())].line());
            vectors.push(outer.lift(&outer.vectors(keys)));
        }
        Ok(section.project(&Matrix::stack(one.field(), one.cols(), &vectors)?))
    }

    /// Few generators of the group of the levels from `start` on, which must be complete.
    pub(in crate::group) fn few_generators(&self, start: usize, context: &mut Context) -> Result<Vec<E>, Error> {
        self.generate(
            start,
            &self.order(start),
            &Tail::default(),
            &mut |context| Ok(self.random_element(start, context)),
            context,
        )
    }

    /// Few generators of a subgroup of that group, given its order and uniformly random elements of it.
    ///
    /// The proof is a chain of that order made from the generators alone. The subgroup must contain the tail.
    #[inline(never)]
    pub(super) fn generate(
        &self,
        start: usize,
        order: &BigUint,
        tail: &Tail<E>,
        uniform: Source<E>,
        context: &mut Context,
    ) -> Result<Vec<E>, Error> {
        let (upper, lower) = self.levels[start..].split_at(self.levels.len() - start - tail.levels);
        let levels = upper.iter().map(Level::emptied).chain(lower.iter().cloned()).collect();
        let mut chain =
            Self { levels, identity: self.identity.clone(), longest_base: usize::MAX, is_base_known: true, ..*self };
        let mut generators = tail.generators.clone();
        let mut random = None::<RandomElements<E>>;
        while chain.order(0) < *order {
            let g = uniform(context)?;
            if chain.insert(g.clone(), uniform, context)? {
                random.iter_mut().for_each(|random| random.adjoin(&g, context));
                generators.push(g);
            }
            if !generators.is_empty() && chain.order(0) < *order {
                let random = match &mut random {
                    Some(random) => random,
                    None => random.insert(RandomElements::new(&self.identity, &generators, context)?),
                };
                // Most groups need two or three generators.
                let patience = if (2..6).contains(&generators.len()) { 8 } else { 4 };
                chain.fill(&mut |context| Ok(random.draw(context)), Some(order), patience, context)?;
            }
        }
        Ok(generators)
    }
}
