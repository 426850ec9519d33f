//! Aschbacher's other geometric classes, with one test for each.

mod extension;
mod extraspecial;
mod imprimitive;
mod induced;
pub(crate) mod normal;
mod semilinear;
mod symplectic;

use ff_core::{Context, Embedding, Field, Matrix};
use meataxe::group::Group;
use meataxe::{Irreducibility, Module, SimpleModule};

use crate::find::subfield::subfield_basis;
use crate::round::Round;
use crate::{Error, Finding, SubfieldBasis};

/// Tests whether an irreducible group of matrices lies in one of Aschbacher's geometric classes.
///
/// | class | test | witness |
/// | --- | --- | --- |
/// | C₂ | [`imprimitive`](Self::imprimitive) | [`BlockSystem`](crate::BlockSystem) |
/// | C₃ | [`semilinear`](Self::semilinear) | [`FieldStructure`](crate::FieldStructure) |
/// | C₄ | [`Search`](crate::Search) | [`Decomposition`](crate::Decomposition) |
/// | C₅ | [`subfield`](Self::subfield) | [`SubfieldBasis`](crate::SubfieldBasis) |
/// | C₆ | [`extraspecial`](Self::extraspecial) | [`ExtraspecialSubgroup`](crate::ExtraspecialSubgroup) |
/// | C₇ | [`tensor_induced`](Self::tensor_induced) | [`InducedProduct`](crate::InducedProduct) |
///
/// A group may lie in several. Each witness has `verify`, and gives its homomorphism by `image`. A deadline of the
/// [`Context`] ends a test with an error.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Matrix};
/// # use meataxe::group::Group;
/// # use tensor::{ClassSearch, Finding};
/// // The symmetries of a cube permute its three axes.
/// let (field, context) = (Field::new(7)?, &mut Context::seeded(0));
/// let quarter_turn = Matrix::from_rows(&field, [[0, 1, 0], [-1, 0, 0], [0, 0, 1]])?;
/// let third_turn = Matrix::from_rows(&field, [[0, 1, 0], [0, 0, 1], [1, 0, 0]])?;
/// let group = Group::new(vec![quarter_turn.clone(), third_turn])?;
/// let search = ClassSearch::new(&group, context)?;
/// let Finding::Found(axes) = search.imprimitive(context)? else { panic!() };
/// assert_eq!(axes.image(&quarter_turn).unwrap().order(), 2u8.into());
/// assert!(matches!(search.semilinear(context)?, Finding::Refuted));
/// # Ok::<(), tensor::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ClassSearch<'a> {
    group: &'a Group<Matrix>,
    simple: SimpleModule,
    rounds: u32,
    /// Whether to do work that can only lead to a refutation.
    proves: bool,
}

impl<'a> ClassSearch<'a> {
    /// A search of five rounds.
    ///
    /// # Errors
    /// [`Error::Reducible`]; those of [`Context::check`].
    pub fn new(group: &'a Group<Matrix>, context: &mut Context) -> Result<Self, Error> {
        let Irreducibility::Irreducible(simple) = group.module()?.irreducibility(context)? else {
            return Err(Error::Reducible);
        };
        Ok(Self { group, simple, rounds: Round::LAST.0 + 1, proves: true })
    }

    /// Sets the number of rounds, which is at least one. Each allows some four times the work of the last.
    pub fn with_rounds(self, rounds: u32) -> Self {
        Self { rounds: rounds.max(1), ..self }
    }

    /// Only looks for witnesses, in one round, and leaves out the work that serves proofs alone. A refutation that
    /// is met on the way is still reported.
    pub fn witness_only(self) -> Self {
        Self { rounds: 1, proves: false, ..self }
    }

    /// Finds a proper subfield K of F, and a basis in which each element is a scalar times a matrix over K.
    ///
    /// K has the least degree of those that are not left undecided. It takes O(d³) field operations for each
    /// generator and subfield, unless many generators have characteristic polynomials in a power of x.
    ///
    /// # Errors
    /// [`Error::NotAbsolutelyIrreducible`]; those of [`Context::check`].
    pub fn subfield(&self, context: &mut Context) -> Result<Finding<SubfieldBasis>, Error> {
        if !self.simple.is_absolutely_irreducible() {
            return Err(Error::NotAbsolutelyIrreducible);
        }
        let field = self.module().field();
        Finding::among((1..field.degree()).filter(|&degree| field.degree().is_multiple_of(degree)), |degree| {
            let subfield = Field::new(field.characteristic().pow(degree as u32))?;
            subfield_basis(self.module(), Embedding::new(&subfield, field)?, self.last_round(), context)
        })
    }

    fn module(&self) -> &Module {
        self.simple.module()
    }

    fn last_round(&self) -> Round {
        Round(self.rounds - 1)
    }
}

/// The primes that divide n, ascending.
fn prime_divisors(n: usize) -> Vec<usize> {
    let is_prime = |r: usize| (2..=r.isqrt()).all(|s| !r.is_multiple_of(s));
    (2..=n).filter(|&r| n.is_multiple_of(r) && is_prime(r)).collect()
}

/// The ways to write d as uᵏ with u ≥ 2, as pairs (u, k) that ascend in k.
fn powers(d: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    let exponent = move |u: usize| (u, d.ilog(u) as usize);
    (2..=d).rev().map(exponent).filter(move |&(u, k)| u.pow(k as u32) == d)
}
