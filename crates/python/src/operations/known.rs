//! A group of matrices or of permutations, with what has been learnt about it.

use std::sync::{Arc, OnceLock};

use conjugacy::{Ambient, Generator};
use ff_core::{BigUint, Context, Field, Matrix, Permutation};
use meataxe::group::Group;
use pgroup::unipotent::UnipotentGroup;
use recognition::{CompositionTree, Node, PartialTree, Search, Standing, Witness};

use crate::call::Call;
use crate::failure::{Failure, Outcome};
use crate::object::natives;
use crate::value::{Argument, Value, record, results};

/// A test of membership that needs no tree.
type Membership<R> = Box<dyn Fn(&R, &mut Context) -> Outcome<bool> + Send + Sync>;

pub(super) struct Known<R: Generator> {
    pub(super) group: Group<R>,
    /// The proved trees, by [`Wanted::place`].
    trees: [OnceLock<CompositionTree<R>>; 4],
    ambient: OnceLock<Ambient<R>>,
    pub(super) unipotent: OnceLock<UnipotentGroup>,
    membership: Option<Membership<R>>,
    pub(super) is_generation_proved: bool,
}

/// What a composition tree must be able to do.
#[derive(Clone, Copy, Default)]
pub(super) struct Wanted {
    pub(super) programs: bool,
    /// Whether nodes are split even where a stabiliser chain would be quicker.
    pub(super) structure: bool,
}

impl Wanted {
    /// A bit for each ability. A tree serves if its place has all these bits.
    fn place(self) -> usize {
        usize::from(self.programs) | usize::from(self.structure) << 1
    }
}

impl<R: Generator> Known<R> {
    fn new(group: Group<R>) -> Self {
        let (trees, ambient, unipotent) = Default::default();
        Self { group, trees, ambient, unipotent, membership: None, is_generation_proved: true }
    }

    fn known_tree(&self, wanted: Wanted) -> Option<&CompositionTree<R>> {
        let serving = (0..self.trees.len()).filter(|place| place & wanted.place() == wanted.place());
        serving.filter_map(|place| self.trees[place].get()).next()
    }

    /// A tree, which may be unproved if the proof is not asked for or is cut short.
    pub(super) fn any_tree(&self, wanted: Wanted, proves: bool, call: &mut Call) -> Outcome<CompositionTree<R>> {
        if let Some(tree) = self.known_tree(wanted) {
            return Ok(tree.clone());
        }
        call.defer_if(true)?;
        let search = Search::new(&self.group).with_programs(wanted.programs).with_inner_chains(!wanted.structure);
        let tree = search.with_proof(proves).attempt(call).map_err(|partial| unfinished(&partial))?;
        if tree.is_proved() {
            _ = self.trees[wanted.place()].set(tree.clone());
        }
        Ok(tree)
    }

    pub(super) fn tree(&self, wanted: Wanted, call: &mut Call) -> Outcome<CompositionTree<R>> {
        let tree = self.any_tree(wanted, true, call)?;
        if tree.is_proved() { Ok(tree) } else { Err(unproved(&tree.root())) }
    }

    pub(super) fn order(&self, call: &mut Call) -> Outcome<BigUint> {
        // The order of one element needs no logarithms, which a tree might.
        if self.group.known_order().is_some() || self.group.generators().len() <= 1 {
            return Ok(self.group.order(call)?);
        }
        Ok(self.tree(Wanted::default(), call)?.order().divisor().clone())
    }

    pub(super) fn contains(&self, g: &R, call: &mut Call) -> Outcome<bool> {
        if let Some(test) = &self.membership {
            return test(g, call);
        }
        let tree = self.any_tree(Wanted::default(), true, call)?;
        let is_member = tree.contains(g, call)?;
        if is_member || tree.is_proved() { Ok(is_member) } else { Err(unproved(&tree.root())) }
    }

    /// The group, told its order if a tree has proved that.
    pub(super) fn informed(&self) -> Group<R> {
        let order = self.known_tree(Wanted::default()).map(|tree| tree.order().divisor().clone());
        order.into_iter().fold(self.group.clone(), Group::with_order)
    }

    pub(super) fn ambient(&self) -> &Ambient<R> {
        self.ambient.get_or_init(|| Ambient::new(&self.informed()))
    }
}

fn unfinished(partial: &PartialTree) -> Failure {
    let mut failure = Failure::from(partial.cause().clone()).knowing("tree", partial.root());
    if let Some(node) = partial.failed_node() {
        failure = failure.knowing("failed_node", node);
    }
    match partial.likely_order() {
        Some(order) => failure.knowing("likely_order", order.clone()),
        None => failure,
    }
}

pub(super) fn unproved(root: &Node) -> Failure {
    let failure = Failure::undecided("the composition tree is not proved, so the group may be larger than it shows");
    failure.knowing("probable_order", root.order().clone()).knowing("tree", root)
}

#[derive(Clone)]
pub(super) enum AnyGroup {
    Matrices(Arc<Known<Matrix>>),
    Permutations(Arc<Known<Permutation>>),
}

/// Evaluates an expression for whichever kind of group it is.
macro_rules! either {
    ($group:ident => $body:expr) => {
        match $group {
            AnyGroup::Matrices($group) => $crate::value::IntoValue::into_value($body),
            AnyGroup::Permutations($group) => $crate::value::IntoValue::into_value($body),
        }
    };
}
pub(super) use either;

natives! {
    AnyGroup as Group |group| {
        field: group.own_field(),
        words: match group {
            AnyGroup::Matrices(known) => known.group.identity().words(),
            AnyGroup::Permutations(known) => known.group.identity().words(),
        },
    }
}

impl AnyGroup {
    pub(super) fn own_field(&self) -> Option<&Field> {
        self.matrices().ok().map(|known| known.group.identity().field())
    }

    pub(super) fn matrices(&self) -> Outcome<&Known<Matrix>> {
        let Self::Matrices(known) = self else { return Err(Failure::bad_input("this needs a group of matrices")) };
        Ok(known)
    }

    pub(super) fn permutations(&self) -> Outcome<&Known<Permutation>> {
        let Self::Permutations(known) = self else {
            return Err(Failure::bad_input("this needs a group of permutations"));
        };
        Ok(known)
    }

    /// A group of matrices that has a test of its own.
    pub(super) fn defined(group: Group<Matrix>, is_generation_proved: bool, test: Membership<Matrix>) -> Self {
        Self::Matrices(Arc::new(Known { membership: Some(test), is_generation_proved, ..Known::new(group) }))
    }
}

impl<'a> Argument<'a> for &'a Group<Matrix> {
    fn read(value: &'a Value) -> Outcome<Self> {
        Ok(&<&AnyGroup>::read(value)?.matrices()?.group)
    }
}

results! {
    Group<Matrix>: group => AnyGroup::Matrices(Arc::new(Known::new(group))).into_value();
    Group<Permutation>: group => AnyGroup::Permutations(Arc::new(Known::new(group))).into_value();
    &Node: node => {
        let witness = match node.witness() {
            Some(Witness::Basis(matrix) | Witness::Vector(matrix)) => matrix.clone().into_value(),
            Some(Witness::Form(form)) => form.clone().into_value(),
            Some(Witness::Elements(elements)) => elements.clone().into_value(),
            Some(Witness::Sets(sets)) => sets.clone().into_value(),
            _ => Value::None,
        };
        let (method, children) = (node.method().to_string(), Value::list(node.children()));
        let order_if = |standing| (node.standing() == standing).then(|| node.order().clone());
        record!(Node(node.role(), method, node.name(), order_if(Standing::Known), witness, children, order_if(Standing::Likely)))
    };
}
