//! The tree that a user sees, from the list of nodes.

use std::iter::Peekable;

use super::Series;
use crate::answer::Node;

/// The next of these nodes, with those that follow at a greater depth as its descendants.
fn subtree(nodes: &mut Peekable<impl Iterator<Item = (usize, Node)>>) -> Node {
    let (depth, mut node) = nodes.next().expect("a tree has a root");
    while nodes.peek().is_some_and(|&(next, _)| next > depth) {
        let child = subtree(nodes);
        node.order *= &child.order;
        if child.is_shown() {
            node.children.push(child);
        }
    }
    node
}

impl Series {
    /// The tree, in which some nodes that are not yet made follow the others, each with its depth.
    pub(crate) fn root(&self, pending: Vec<(usize, Node)>) -> Node {
        let made = self.nodes.iter().enumerate().map(|(number, heading)| {
            // A leaf makes a level, so that the next node starts at a later one.
            let end = self.nodes.get(number + 1).map_or(self.levels.len(), |next| next.level);
            let leaf = self.levels[heading.level..end].first().and_then(|level| level.leaf.as_ref());
            let node = Node {
                name: leaf.and_then(|leaf| leaf.name()),
                witness: heading.witness.clone(),
                order: leaf.map_or(1u8.into(), |leaf| leaf.order()),
                ..Node::bare(heading.role.clone(), heading.method)
            };
            (heading.depth, node)
        });
        subtree(&mut made.chain(pending).peekable())
    }
}
