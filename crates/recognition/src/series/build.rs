//! The search for the series, node by node.
//!
//! A random element of G that is stripped by the levels so far is a random element of their kernel. Each node is
//! chosen from a few of those, and they may generate too little. Then some element of G is refused by that node or
//! fails a test. It is kept as a *witness*, and the tree is made again from that node on, with the witnesses among the
//! samples. The new node accepts them all, so the group that they generate grows each time, and the search ends.

use std::sync::Arc;

use ff_core::{Context, Matrix, Permutation};
use meataxe::group::RandomElements;

use super::agenda::{Agenda, Task};
use super::verify::Passed;
use super::{Heading, Level, Miss, Series};
use crate::Error;
use crate::answer::{Method, Node, Witness};
use crate::element::{Image, Kind, Lifted, Member, Samples};
use crate::error::is_past_budget;
use crate::split::{self, Options, Outcome, Part};
use crate::view::{Images, Sight};

/// The random samples for a node. They miss a subgroup of index 2 once in 2⁸ times.
const SAMPLES: usize = 8;
/// A node that fails gets twice as many, up to this number.
const MOST_SAMPLES: usize = 256;

/// Is shown the builder before each step that may be long.
pub(crate) type Watch<'a> = &'a mut dyn FnMut(&Builder);

pub(crate) struct Builder {
    pub(crate) series: Series,
    options: Options,
    /// The generators of G, with nothing for images.
    given: Samples<Permutation>,
    random: Option<RandomElements<Lifted<Permutation>>>,
    agenda: Agenda,
    /// The samples of the node that is being planned, if they are matrices.
    at_hand: Vec<Matrix>,
    /// The generators of G, and every element that has failed.
    witnesses: Vec<Member>,
    /// What the levels before `stripped` leave of the witnesses, and of random elements.
    residues: Vec<Member>,
    pool: Vec<Member>,
    stripped: usize,
    /// The node that failed last, and how many samples it gets.
    failed: Option<(usize, usize)>,
}

/// Returns from the function with a miss, if there is one.
macro_rules! unless_missed {
    ($outcome:expr) => {
        match $outcome {
            Ok(value) => value,
            Err(miss) => return Ok(Err(miss)),
        }
    };
}

impl Builder {
    pub(crate) fn new(identity: Member, generators: Vec<Member>, options: Options) -> Self {
        let bare = |lift| Lifted { image: Permutation::identity(0), lift };
        Self {
            series: Series::default(),
            options,
            given: Samples { one: bare(identity), elements: generators.iter().cloned().map(bare).collect() },
            random: None,
            agenda: Agenda::new(),
            at_hand: Vec::new(),
            residues: generators.clone(),
            witnesses: generators,
            pool: Vec::new(),
            stripped: 0,
            failed: None,
        }
    }

    /// Makes nodes until there is no task left and the generators sift, which is the last part of the proof.
    pub(crate) fn build(&mut self, watch: Watch, context: &mut Context) -> Result<(), Error> {
        loop {
            context.report("building a composition tree", self.series.nodes.len() as u64, None)?;
            let outcome = if !self.is_built() {
                self.next_node(watch, context)?
            } else if self.is_proved_at_once() {
                // The only leaf was made from the generators of G.
                return Ok(());
            } else {
                match self.strip_residues(context)? {
                    Ok(()) if self.residues.is_empty() => return Ok(()),
                    Ok(()) => return Err(Error::Internal("the leaves do not separate the generators".into())),
                    Err(miss) => Err(miss),
                }
            };
            if let Err(miss) = outcome {
                self.mend(miss, context)?;
            }
        }
    }

    /// Makes the tests of the proof, and tells whether all were passed. If not, the tree must be built further.
    pub(crate) fn verify(&mut self, context: &mut Context) -> Result<bool, Error> {
        let mut passed = Passed::default();
        while let Some(miss) = self.series.verify(&mut passed, context)? {
            self.mend(miss, context)?;
            if !self.is_built() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the order is proved with no tests.
    pub(crate) fn is_proved_at_once(&self) -> bool {
        self.series.needs_no_tests()
    }

    /// Whether every node is made.
    pub(crate) fn is_built(&self) -> bool {
        self.agenda.tasks().next().is_none()
    }

    /// The nodes that are made, the one that is next, and those that wait.
    pub(crate) fn tree_so_far(&self) -> Node {
        let waiting = |task: &Task| (task.depth, Node::bare(task.part.role.clone(), Method::Waiting));
        let mut pending = Vec::from_iter(self.agenda.tasks().map(waiting));
        if let Some((_, next)) = pending.first_mut() {
            next.method = Method::Unrecognised;
            next.witness = (!self.at_hand.is_empty()).then(|| Witness::Elements(self.at_hand.clone()));
        }
        self.series.root(pending)
    }

    /// Goes back to a node that is only named, to try a chain there.
    pub(crate) fn ask_for_chain(&mut self, node: usize) {
        let named = self.series.levels[self.series.nodes[node].level].leaf.as_ref();
        let order = named.expect("its first leaf is the named one").order();
        self.rewind(node).ask_for_chain(order);
    }

    /// Forgets this node and all later ones, and returns its part, which is then the next.
    fn rewind(&mut self, node: usize) -> &mut Part {
        if let Some(heading) = self.series.nodes.get(node) {
            self.series.levels.truncate(heading.level);
            self.series.nodes.truncate(node);
            self.residues.clone_from(&self.witnesses);
            self.pool.clear();
            self.stripped = 0;
        }
        self.agenda.rewind(node)
    }

    /// Lets the leaf that refused an element grow if it can, and otherwise goes back to the node.
    fn mend(&mut self, Miss { residue, node, level }: Miss, context: &mut Context) -> Result<(), Error> {
        if let Some(Level { view, leaf: Some(leaf), .. }) = level.map(|i| &mut self.series.levels[i])
            && let Some(leaf) = Arc::get_mut(leaf)
            && let Ok(image) = Images::default().get(view, &residue, context)?
            && leaf.grow(image, &residue, context)?
        {
            return Ok(());
        }
        self.witnesses.push(residue);
        self.failed = Some((node, (2 * self.samples_for(node)).min(MOST_SAMPLES)));
        self.rewind(node);
        Ok(())
    }

    fn samples_for(&self, node: usize) -> usize {
        self.failed.filter(|&(failed, _)| failed == node).map_or(SAMPLES, |(_, count)| count)
    }

    /// Takes the residues and the pool through the new levels.
    fn strip_residues(&mut self, context: &mut Context) -> Result<Result<(), Miss>, Error> {
        // An element that has been stripped by a level passes it at once, so a miss may interrupt this.
        for g in self.residues.iter_mut().chain(&mut self.pool) {
            *g = unless_missed!(self.series.strip(self.stripped, g.clone(), context)?);
        }
        self.residues.retain(|g| !g.is_identity());
        self.stripped = self.series.levels.len();
        Ok(Ok(()))
    }

    /// Brings the pool to its size. Before the first leaf the generators of G serve alone, and after one that sees all
    /// of an element nothing is left.
    fn fill_pool(&mut self, context: &mut Context) -> Result<Result<(), Miss>, Error> {
        let last = self.series.levels.iter().rfind(|level| level.leaf.is_some());
        if last.is_none_or(|level| level.view.sight == Sight::Faithful) {
            return Ok(Ok(()));
        }
        let size = self.samples_for(self.series.nodes.len());
        let random = match &mut self.random {
            Some(random) => random,
            none => none.insert(self.given.random_elements(context)?),
        };
        while self.pool.len() < size {
            // Successive elements are far from independent.
            let g = (0..4).map(|_| random.draw(context)).last().expect("four are drawn").lift;
            self.pool.push(unless_missed!(self.series.strip(0, g, context)?));
        }
        Ok(Ok(()))
    }

    /// The images of the identity and of the samples.
    fn samples(&self, part: &Part, context: &mut Context) -> Result<Result<Vec<Lifted<Image>>, Miss>, Error> {
        let mut samples = Vec::new();
        for g in [&self.given.one.lift].into_iter().chain(&self.pool).chain(&self.residues) {
            match Images::default().get(&part.view, g, context)? {
                Err(node) => return Ok(Err(Miss { residue: g.clone(), node, level: None })),
                Ok(image) if samples.is_empty() || !image.is_trivial(part.view.is_projective()) => {
                    samples.push(Lifted { image: image.clone(), lift: g.clone() });
                }
                Ok(_) => {}
            }
        }
        Ok(Ok(samples))
    }

    fn next_node(&mut self, watch: Watch, context: &mut Context) -> Result<Result<(), Miss>, Error> {
        unless_missed!(self.strip_residues(context)?);
        unless_missed!(self.fill_pool(context)?);
        let Task { part, depth, parent, .. } = self.agenda.tasks().next().expect("there is a task").clone();
        let samples = unless_missed!(self.samples(&part, context)?);
        let node = self.series.nodes.len();
        self.at_hand = samples[1..].iter().filter_map(|g| Matrix::from_image(&g.image).cloned()).collect();
        if samples.len() > 1 {
            watch(self);
        }
        let (reach, to_put_off) = self.agenda.reach();
        let plan = match (split::plan(&part, node, samples, Options { reach, ..self.options }, context), to_put_off) {
            (Err(error), Some(node)) if is_past_budget(&error) => {
                self.at_hand.clear();
                self.rewind(node);
                self.agenda.put_off(reach);
                return Ok(Ok(()));
            }
            (plan, _) => plan?,
        };
        self.at_hand.clear();

        let level = self.series.levels.len();
        let Part { role, view, .. } = part.clone();
        self.series.nodes.push(Heading { depth, role, method: plan.method, witness: plan.witness, level });
        match plan.outcome {
            Outcome::Parts(parts) => self.agenda.advance(parts),
            Outcome::Leaf(leaf) => {
                self.agenda.advance(Vec::new());
                // The samples that became generators are no longer random.
                let used = leaf.as_ref().map_or(0, |leaf| leaf.generators().len());
                self.pool.drain(..used.min(self.pool.len()));
                self.series.levels.push(Level { view, leaf, node: if part.is_settled() { parent } else { node } });
            }
        }
        Ok(Ok(()))
    }
}
