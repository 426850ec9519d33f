//! What a tree tells: its order, its nodes and its composition factors.

mod factor;
mod node;
mod order_formulas;
mod partial;
mod simple;

use ff_core::BigUint;

pub use factor::CompositionFactor;
pub use node::{Method, Node, Standing, Witness};
pub(crate) use order_formulas::OrderFormula;
pub use partial::PartialTree;
pub(crate) use simple::{LieType, Simple, of_order, sporadic_order, symplectic_of_order};

/// The order of a group, and whether it is proved. See [`CompositionTree`](crate::CompositionTree) for an example.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Order {
    /// Proved.
    Exact(BigUint),
    /// Proved to divide the order. No random element has shown the group to be larger.
    Probable(BigUint),
}

impl Order {
    /// The order, if it is proved.
    pub fn exact(&self) -> Option<&BigUint> {
        if let Self::Exact(order) = self { Some(order) } else { None }
    }

    /// The number, which divides the order in either case.
    pub fn divisor(&self) -> &BigUint {
        let (Self::Exact(divisor) | Self::Probable(divisor)) = self;
        divisor
    }
}
