//! Finite p-groups by power-commutator presentations.
//!
//! A [`PcGroup`] comes from a finite presentation by the [p-quotient algorithm](PcGroup::p_quotient), from a
//! [pc presentation](Pcgs), from permutations or matrices, or from [a file](InputGroup) with any of those. Its [automorphism group](PcGroup::automorphism_group), the
//! [isomorphism test](PcGroup::isomorphism_to) and its [descendants](AutomorphismGroup::descendants) are all found
//! by lifting along the lower exponent-p central series P = P₁ > P₂ > …, where Pᵢ₊₁ = [Pᵢ, P]Pᵢᵖ. See Schwingel,
//! *Two matrix group algorithms with applications to computing the automorphism group of a finite p-group* (2000),
//! chapter 1. A [`PQuotient`] imposes [`Laws`], and a [`Generation`] walks the tree of all p-groups.
//!
//! # Examples
//! ```
//! use ff_core::Context;
//! use pgroup::pc::PcGroup;
//!
//! let context = &mut Context::default();
//! let q8 = PcGroup::p_quotient(&"< i, j | i^j = i^-1, j^i = j^-1 >".parse()?, 2, None, context)?;
//! assert_eq!(q8.order(), 8u32.into());
//!
//! // Its automorphism group is S₄.
//! let automorphisms = q8.automorphism_group(context)?;
//! assert_eq!(automorphisms.order(), 24u32.into());
//! assert!(automorphisms.verify());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Presentations, and the groups that they give.
mod arithmetic;
mod cover;
mod element;
mod from_generators;
mod group;
mod homomorphism;
mod input;
mod laws;
mod normaliser;
mod notation;
mod omega;
mod pcgs;
mod presentation;
mod quotient;
mod sequence;
mod stored;
mod subgroup;

// Series, classes, characters and the Schur multiplier.
mod invariants;

// Lifting automorphisms.
mod abelian;
mod automorphisms;
mod generation;
mod isomorphism;
mod lifting;
mod standard;

pub use automorphisms::AutomorphismGroup;
pub use cover::Cover;
pub use element::PcElement;
pub use generation::{Descendants, Generation, Groups};
pub use group::PcGroup;
pub use homomorphism::Homomorphism;
pub use input::{InputGroup, InputQuotient};
pub use invariants::{ConjugacyClass, JenningsTerm, SylowProduct};
pub use laws::Laws;
pub use notation::PcNotation;
pub use pcgs::Pcgs;
pub use quotient::PQuotient;
pub use standard::StandardPresentation;
pub use subgroup::PcSubgroup;
