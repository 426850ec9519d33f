// The first definition of a link counts. These lead to the manual from `target/doc`, and the README's from its folder.
//! [docs/recognition.md]: ../../../docs/recognition.md
//! [docs/presented-groups.md]: ../../../docs/presented-groups.md
//!
#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! | for | see |
//! | --- | --- |
//! | the order, and membership | [`CompositionTree::new`], [`CompositionTree::order`], [`CompositionTree::contains`] |
//! | elements as words in the generators | [`Search::with_programs`], [`CompositionTree::program`] |
//! | the structure | [`Search::with_inner_chains`], [`CompositionTree::root`], [`CompositionTree::composition_factors`] |
//! | how far an undecided search came, and a likely order | [`Search::attempt`], [`PartialTree`] |
//! | a group that is given by generators and relations | [`presented::PresentedGroup`] |
#![forbid(unsafe_code)]

mod answer;
mod element;
mod error;
mod factors;
mod leaf;
mod linear;
mod naming;
pub mod presented;
mod search;
mod series;
mod sets;
mod split;
mod tree;
mod view;

pub use answer::{CompositionFactor, Method, Node, Order, PartialTree, Standing, Witness};
pub use element::Generator;
pub use error::Error;
pub use search::Search;
#[doc(hidden)]
pub use series::Section;
pub use tree::CompositionTree;

// The libraries whose types this one takes and returns.
pub use ff_core;
pub use isometry;
pub use meataxe;
