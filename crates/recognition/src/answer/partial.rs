//! What is known when a search ends without a tree.

use ff_core::BigUint;

use super::{Method, Node, Standing};
use crate::Error;

/// The nodes that a search had made when it [ended undecided](crate::Search::attempt), and why it ended.
///
/// # Examples
/// ```
/// # use ff_core::Context;
/// # use meataxe::group::{ClassicalGroup, Family};
/// # use recognition::{Method, Search};
/// let group = ClassicalGroup::new(Family::GL, 20, 3)?.group();
/// let context = &mut Context::seeded(0).with_timeout(std::time::Duration::ZERO);
/// let partial = Search::new(&group).attempt(context).unwrap_err();
/// assert!(partial.cause().is_undecided());
/// assert_eq!(partial.root().to_string(), "group: not recognised\n");
/// assert_eq!(partial.failed_node().map(|node| node.method()), Some(Method::Unrecognised));
/// assert_eq!(partial.likely_order(), None);
/// # Ok::<(), recognition::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct PartialTree {
    pub(crate) root: Box<Node>,
    pub(crate) cause: Error,
}

impl PartialTree {
    /// The tree so far. Each node has a [standing](Node::standing), which says what its order means.
    pub fn root(&self) -> &Node {
        &self.root
    }

    /// The node at which the search stopped, or else the first that is only named. There is none if it stopped in the
    /// proof.
    pub fn failed_node(&self) -> Option<&Node> {
        let first = |method| self.root.descendants().map(|(_, node)| node).find(|node| node.method() == method);
        first(Method::Unrecognised).or_else(|| first(Method::Named))
    }

    /// The order that the group seems to have, if every node was made but some leaf is [only named](Method::Named).
    ///
    /// **It is proved in neither direction**: the true order need be neither a multiple of it nor a divisor.
    pub fn likely_order(&self) -> Option<&BigUint> {
        (self.root.standing() == Standing::Likely).then(|| self.root.order())
    }

    /// Why the search ended. It is [undecided](Error::is_undecided) unless the input passed a limit, or the library
    /// found a fault.
    pub fn cause(&self) -> &Error {
        &self.cause
    }
}

impl From<PartialTree> for Error {
    fn from(partial: PartialTree) -> Self {
        partial.cause
    }
}
