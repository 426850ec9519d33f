// The first definition of a link counts. These lead to the manual from `target/doc`, and the README's from its folder.
//! [docs/tensor-products.md]: ../../../docs/tensor-products.md
//!
#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! [`Search`] runs all the tests, and returns a [`Verdict`]. Each can also be called alone:
//!
//! | test | calls |
//! | --- | --- |
//! | orders of elements | [`order_excludes`], [`least_projective_degree`] |
//! | characteristic polynomials | [`tensor_factorisation`], [`tensor_product`], [`tensor_relations`] |
//! | projectivities | [`projectivity_test`], [`is_projectivity`], [`find_point`] |
//! | reducible subgroups | [`subgroup_test`], [`Subgroup`], [`stabiliser_by_collisions`] |
//! | invariant subalgebras | [`subalgebra_test`] |
//!
//! [`ClassSearch`] tests for Aschbacher's other geometric classes.
#![forbid(unsafe_code)]

// Each folder uses only those before it in the order linear, answer, exclude, find, search, classes.
mod answer;
mod classes;
mod error;
mod exclude;
mod find;
mod linear;
mod parallel;
mod round;
mod sample;
mod search;

pub use answer::blocks::BlockSystem;
pub use answer::decomposition::{Decomposition, Decompositions};
pub use answer::extraspecial::ExtraspecialSubgroup;
pub use answer::field::FieldStructure;
pub use answer::finding::Finding;
pub use answer::induced::InducedProduct;
pub use answer::semilinear::SemilinearProduct;
pub use answer::shape::Shape;
pub use answer::subfield::SubfieldBasis;
pub use classes::ClassSearch;
#[doc(hidden)]
pub use classes::normal::looks_soluble;
pub use error::Error;
pub use exclude::order::{least_projective_degree, order_excludes};
pub use exclude::polynomial::{Relation, tensor_factorisation, tensor_product, tensor_relations};
pub use find::collisions::{stabiliser_by_collisions, stabiliser_with_confidence};
pub use find::subgroup::Subgroup;
pub use search::Search;
pub use search::alone::{Outcome, find_point, is_projectivity, projectivity_test, subalgebra_test, subgroup_test};
pub use search::verdict::{Factorisation, Obstruction, Verdict};

// The libraries whose types this one takes and returns.
pub use ff_core;
pub use meataxe;
