//! The settings of a search, and its course.

use std::sync::Arc;

use ff_core::Context;
use meataxe::group::{Group, Reduced};

use crate::answer::{Method, Node, Standing};
use crate::element::{Generator, as_permutations};
use crate::series::{Builder, Watch};
use crate::split::{Options, Reach};
use crate::tree::under_reductions;
use crate::{CompositionTree, Error, PartialTree};

/// A watcher is shown each of the first so many nodes, and after that one in so many.
const WATCHED_NODES: usize = 64;

/// The search for a composition tree of a group. [`CompositionTree::new`] runs it with the usual settings.
///
/// Each leaf may take the [memory](Group::with_memory) of the group. A [stated order](Group::with_order) is not used.
///
/// # Examples
/// ```
/// # use ff_core::Context;
/// # use meataxe::group::{ClassicalGroup, Family};
/// # use recognition::Search;
/// let context = &mut Context::seeded(0);
/// let group = ClassicalGroup::new(Family::Sp, 8, 5)?.group();
/// let tree = Search::new(&group).with_programs(true).run(context)?;
///
/// let g = group.random_elements(context)?.draw(context);
/// let program = tree.program(&g, context)?.expect("it is an element");
/// assert_eq!(program.evaluate(&group, context)?, [g]);
/// # Ok::<(), recognition::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search<'a, R> {
    group: &'a Group<R>,
    options: Options,
    proves: bool,
}

impl<'a, R: Generator> Search<'a, R> {
    /// The quickest search for a proved order.
    pub fn new(group: &'a Group<R>) -> Self {
        let options =
            Options { programs: false, inner_chains: true, memory: group.memory(), names: false, reach: Reach::Full };
        Self { group, options, proves: true }
    }

    /// Whether the tree must be able to write elements as words. It need not by default, and then the last leaf can
    /// often be proved with far less work.
    #[must_use]
    pub fn with_programs(mut self, programs: bool) -> Self {
        self.options.programs = programs;
        self
    }

    /// Whether a node is left to a stabiliser chain as soon as that is quick, which is the default. If not, it is
    /// split for as long as a way is found, and so the tree shows the structure of the group.
    #[must_use]
    pub fn with_inner_chains(mut self, inner_chains: bool) -> Self {
        self.options.inner_chains = inner_chains;
        self
    }

    /// Whether the relators of the leaves are tested, which is the default. If not, the order is
    /// [probable](crate::Order::Probable) unless the tree has a single leaf.
    #[must_use]
    pub fn with_proof(self, proves: bool) -> Self {
        Self { proves, ..self }
    }

    /// Builds the tree and proves it. If the deadline comes during the proof, the tree is returned unproved.
    ///
    /// # Errors
    /// [`meataxe::Error::OutOfMemory`] if some node is not recognised and is too large for a stabiliser chain;
    /// those of [`Context::check`].
    pub fn run(&self, context: &mut Context) -> Result<CompositionTree<R>, Error> {
        Ok(self.search(false, None, context)?)
    }

    /// The same as [`run`](Self::run), but an undecided search tells how far it came.
    ///
    /// Also, an irreducible group that is not recognised and has no short orbit is named, if the orders of its elements
    /// are those of a sporadic group or of one of Lie type. That gives a [likely order](PartialTree::likely_order). A chain
    /// is still tried there. Past the order 10¹⁶ it gets a quarter of the memory, or less past dimension 128.
    ///
    /// # Errors
    /// The tree so far, with any error of [`run`](Self::run) as its [cause](PartialTree::cause).
    pub fn attempt(&self, context: &mut Context) -> Result<CompositionTree<R>, PartialTree> {
        self.search(true, None, context)
    }

    /// The same, for a caller who may have to stop it: before each long step, `watcher` gets what a deadline would leave.
    #[doc(hidden)]
    pub fn attempt_watched(
        &self,
        watcher: &dyn Fn(&PartialTree),
        context: &mut Context,
    ) -> Result<CompositionTree<R>, PartialTree> {
        self.search(true, Some(watcher), context)
    }

    fn search(
        &self,
        names: bool,
        watcher: Option<&dyn Fn(&PartialTree)>,
        context: &mut Context,
    ) -> Result<CompositionTree<R>, PartialTree> {
        let options = Options { memory: self.group.memory_in(context), names, ..self.options };
        let reduced =
            self.reduced(context).map_err(|cause| partial(&builder(self.group, options), None, false, cause))?;
        let mut builder = match &reduced {
            Some(reduced) => builder(reduced.quotient(), options),
            None => builder(self.group, options),
        };
        let so_far = |builder: &Builder, is_tested| {
            partial(builder, reduced.as_ref(), is_tested, ff_core::Error::TimedOut.into())
        };
        // The last whole tree in which some leaf was only named.
        let mut likely = None;
        let is_proved = loop {
            let watch = &mut |builder: &Builder| {
                let count = builder.series.nodes.len();
                let is_due = builder.is_built() || count < WATCHED_NODES || count.is_multiple_of(WATCHED_NODES);
                if let Some(watcher) = watcher.filter(|_| is_due && likely.is_none()) {
                    watcher(&so_far(builder, false));
                }
            };
            match (prove(&mut builder, self.proves, watch, context), builder.series.first_named()) {
                (Ok(is_proved), None) => break is_proved,
                (Ok(is_tested), Some(node)) => {
                    let tree = likely.insert(so_far(&builder, is_tested));
                    watcher.inspect(|watcher| watcher(tree));
                    builder.ask_for_chain(node);
                }
                (Err(cause), _) => {
                    let last = partial(&builder, reduced.as_ref(), false, cause);
                    return Err(PartialTree { root: likely.map_or(last.root, |likely| likely.root), ..last });
                }
            }
        };
        Ok(CompositionTree {
            identity: self.group.identity().clone(),
            reduced: reduced.map(Arc::new),
            series: Arc::new(builder.series),
            has_programs: self.options.programs,
            is_proved,
        })
    }

    /// The quotient by the normal alternating groups that Jordan's theorem shows, which are given no words.
    fn reduced(&self, context: &mut Context) -> Result<Option<Reduced>, Error> {
        match as_permutations(self.group)? {
            Some(group) if !self.options.programs => Ok(Reduced::new(group, context)?),
            _ => Ok(None),
        }
    }
}

fn builder<R: Generator>(group: &Group<R>, options: Options) -> Builder {
    let tracked = group.tracked();
    let generators = tracked.generators().iter().cloned().map(R::member).collect();
    Builder::new(R::member(tracked.identity().clone()), generators, options)
}

/// The tree so far. Until the tests have sought the kernel of a named leaf, the root has no likely order either.
fn partial(builder: &Builder, reduced: Option<&Reduced>, is_tested: bool, cause: Error) -> PartialTree {
    let mut root = under_reductions(builder.tree_so_far(), reduced);
    if root.standing() == Standing::Known || root.standing() == Standing::Likely && !is_tested {
        root.children.push(Node::bare("proof".into(), Method::Waiting));
    }
    PartialTree { root: Box::new(root), cause: cause.after_good_input() }
}

/// Builds the tree, and tells whether it has passed the tests. Those also find the kernel of a leaf that is only named.
fn prove(builder: &mut Builder, proves: bool, watch: Watch, context: &mut Context) -> Result<bool, Error> {
    loop {
        builder.build(watch, context)?;
        if builder.is_proved_at_once() || !proves && builder.series.first_named().is_none() {
            return Ok(builder.is_proved_at_once());
        }
        watch(builder);
        match builder.verify(context) {
            Ok(true) => return Ok(true),
            Ok(false) => {}
            Err(Error::Core(ff_core::Error::TimedOut)) if builder.is_built() => return Ok(false),
            Err(error) => return Err(error),
        }
    }
}

impl<R: Generator> CompositionTree<R> {
    /// The tree that [`Search::new`] finds.
    ///
    /// # Errors
    /// Those of [`Search::run`].
    pub fn new(group: &Group<R>, context: &mut Context) -> Result<Self, Error> {
        Search::new(group).run(context)
    }
}
