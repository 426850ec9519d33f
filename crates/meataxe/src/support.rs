//! What the Frattini crates share among themselves. It is no part of their API, and may change in any release.

pub use crate::group::central::{Sieve, Unchecked};
pub use crate::group::chain::points::PointTree;
pub use crate::group::chain::prime_order::PrimeLogarithms;
pub use crate::group::chain::small::SmallChain;
pub use crate::group::chain::span::{Span, digits};
pub use crate::group::chain::terms::{TermPlace, Terms};
pub use crate::group::classical::order::factored_product;
pub use crate::group::element::multiply_by_power;
pub use crate::group::normal_word::{Weights, normal_word};
pub use crate::group::search::AllOrbits;
pub use crate::modules::names::factor_names;
pub use crate::modules::size::is_modest;
pub use crate::partition::Partition;
