//! The nodes that are still to be made, and the order in which they are taken.
//!
//! The sections of a flag, like the factors of a tensor product, are *peers*: they may be taken in any order. One of them
//! is often far easier than another, and leaves nothing of it, as the natural module does of its square. So while a peer
//! waits, a node and all below it may spend only as much on a chain as that peer has been allowed. If that is too little
//! the node is *put off*, and is allowed more when its turn comes again.

use crate::split::{Part, Reach};

/// A node that is still to be made.
#[derive(Clone)]
pub(super) struct Task {
    pub(super) part: Part,
    pub(super) depth: usize,
    pub(super) parent: usize,
    /// The least reach at which it has not failed.
    untried: Reach,
}

pub(super) struct Agenda {
    /// The next is at the end.
    tasks: Vec<Task>,
    /// For each node, what the tasks were before it.
    earlier: Vec<Vec<Task>>,
}

/// The peers that wait behind the last of these tasks.
fn waiting_peers(tasks: &[Task]) -> &[Task] {
    let Some((next, others)) = tasks.split_last().filter(|(next, _)| next.part.is_peer) else { return &[] };
    let count = others.iter().rev().take_while(|task| task.part.is_peer && task.parent == next.parent).count();
    &others[others.len() - count..]
}

impl Agenda {
    pub(super) fn new() -> Self {
        let root = Task { part: Part::root(), depth: 0, parent: 0, untried: Reach::Quick };
        Self { tasks: vec![root], earlier: Vec::new() }
    }

    /// The tasks, from the next on.
    pub(super) fn tasks(&self) -> impl Iterator<Item = &Task> {
        self.tasks.iter().rev()
    }

    /// Takes off the next task, which has become a node with these children.
    pub(super) fn advance(&mut self, parts: Vec<Part>) {
        let parent = self.earlier.len();
        self.earlier.push(self.tasks.clone());
        let depth = self.tasks.pop().expect("there is a task").depth + 1;
        self.tasks.extend(parts.into_iter().rev().map(|part| Task { part, depth, parent, untried: Reach::Quick }));
    }

    /// Makes this node the next task again, and returns its part.
    pub(super) fn rewind(&mut self, node: usize) -> &mut Part {
        if node < self.earlier.len() {
            self.tasks = self.earlier.split_off(node).swap_remove(0);
        }
        &mut self.tasks.last_mut().expect("the node was a task").part
    }

    /// The number of the next node and then of each of its ancestors, with the peers that wait behind it.
    fn lineage(&self) -> impl Iterator<Item = (usize, &[Task])> {
        let above = |&(_, tasks): &(usize, &Vec<Task>)| {
            let task = tasks.last().filter(|task| task.depth > 0)?;
            Some((task.parent, &self.earlier[task.parent]))
        };
        let nodes = std::iter::successors(Some((self.earlier.len(), &self.tasks)), above);
        nodes.map(|(node, tasks)| (node, waiting_peers(tasks)))
    }

    /// What the next node may spend, and the node to put off if that is too little.
    pub(super) fn reach(&self) -> (Reach, Option<usize>) {
        let waiting = self.lineage().flat_map(|(node, peers)| peers.iter().map(move |peer| (peer.untried, node)));
        match waiting.min_by_key(|&(untried, _)| untried) {
            None | Some((Reach::Spent, _)) => (Reach::Full, None),
            Some((reach, node)) => (reach, Some(node)),
        }
    }

    /// Moves the next task, which has failed at this reach, behind the peers that have been tried no further.
    pub(super) fn put_off(&mut self, reach: Reach) {
        let peers = waiting_peers(&self.tasks).iter();
        let ahead = peers.filter(|peer| peer.untried <= reach.next()).count();
        let task = self.tasks.pop().expect("there is a task");
        self.tasks.insert(self.tasks.len() - ahead, Task { untried: reach.next(), ..task });
    }
}
