//! Modules that are proved irreducible: their endomorphism fields and isomorphisms.

use std::sync::{Arc, OnceLock};

use ff_core::{Context, Matrix, Polynomial, ResidueRing, Subspace};

use crate::modules::hom::presentation::{Presentation, Seeds};
use crate::modules::hom::relations_instead;
use crate::modules::words::Word;
use crate::{Error, Hom, Module};

/// What Norton's lemma needs: f(word) has nullity deg f, with `vector` in its kernel.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    pub(crate) word: Word,
    pub(crate) factor: Polynomial,
    pub(crate) vector: Matrix,
}

impl Certificate {
    /// The value of f(word) in any module. A homomorphism takes `vector` into its kernel.
    fn value(&self, module: &Module, context: &Context) -> Result<Matrix, Error> {
        Ok(self.factor.evaluate_matrix_within(&self.word.evaluate(module, context)?, context)?)
    }
}

/// A module with a proof that it is irreducible. Cloning is cheap.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Matrix};
/// # use meataxe::{Irreducibility, Module};
/// let (field, context) = (Field::new(3)?, &mut Context::seeded(0));
/// let module = Module::new(vec![Matrix::from_rows(&field, [[0, 1], [-1, 0]])?])?;
/// let Irreducibility::Irreducible(simple) = module.irreducibility(context)? else { panic!("−1 is no square") };
/// assert!(simple.verify());
/// assert_eq!(simple.endomorphism_degree(), 2);
///
/// let map = simple.isomorphism_to(&module.dual()?, context)?.expect("a rotation keeps a form");
/// assert!(module.is_homomorphism(&module.dual()?, &map));
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SimpleModule {
    proved: Arc<Proved>,
    endomorphism_degree: usize,
}

#[derive(Debug)]
struct Proved {
    module: Module,
    certificate: Certificate,
    presentation: OnceLock<Presentation>,
}

/// The field of the endomorphisms of a simple module, which may be too large for a [`Field`](ff_core::Field).
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Polynomial};
/// # use meataxe::Module;
/// let context = &mut Context::seeded(0);
/// let f = Polynomial::from_integers(&Field::new(2)?, [1, 1, 0, 1]);
/// let factors = Module::new(vec![f.companion_matrix()])?.composition_factors(context)?;
/// let eight = factors[0].simple().endomorphism_field(context)?;
/// assert_eq!(eight.ring().degree(), 3);
/// assert!(eight.generator().pow(7)?.is_identity());
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EndomorphismField {
    generator: Matrix,
    ring: ResidueRing,
}

impl EndomorphismField {
    /// An endomorphism of which every other is a polynomial.
    pub fn generator(&self) -> &Matrix {
        &self.generator
    }

    /// The polynomials modulo the minimal polynomial of the [generator](Self::generator).
    pub fn ring(&self) -> &ResidueRing {
        &self.ring
    }
}

impl SimpleModule {
    /// The degree of the endomorphism field is found, unless it is given.
    pub(crate) fn new(
        module: Module,
        certificate: Certificate,
        degree: Option<usize>,
        context: &mut Context,
    ) -> Result<Self, Error> {
        let proved = Arc::new(Proved { module, certificate, presentation: OnceLock::new() });
        let mut simple = Self { proved, endomorphism_degree: degree.unwrap_or(1) };
        if degree.is_none() {
            simple.endomorphism_degree = simple.hom(simple.module(), context)?.dimension();
        }
        Ok(simple)
    }

    /// The module itself.
    pub fn module(&self) -> &Module {
        &self.proved.module
    }

    /// Its dimension over F.
    pub fn dimension(&self) -> usize {
        self.module().dimension()
    }

    /// The degree over F of the field of its endomorphisms.
    pub fn endomorphism_degree(&self) -> usize {
        self.endomorphism_degree
    }

    /// Whether it stays irreducible over every extension of F.
    pub fn is_absolutely_irreducible(&self) -> bool {
        self.endomorphism_degree == 1
    }

    /// The field of its endomorphisms.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn endomorphism_field(&self, context: &mut Context) -> Result<EndomorphismField, Error> {
        let endomorphisms = self.hom(self.module(), context)?;
        loop {
            context.check()?;
            // In a field, every non-zero vector has the minimal polynomial as its own.
            let generator = endomorphisms.random_element(context);
            let cyclic = generator.krylov_within(&self.proved.certificate.vector, context)?;
            if cyclic.basis().rows() == self.endomorphism_degree {
                return Ok(EndomorphismField { ring: ResidueRing::new(cyclic.polynomial())?, generator });
            }
        }
    }

    /// The homomorphisms into `target`. This is faster than [`Module::hom`], as the source is prepared once.
    ///
    /// # Errors
    /// As for [`Module::hom`].
    pub fn hom(&self, target: &Module, context: &mut Context) -> Result<Hom, Error> {
        let Proved { module, certificate, presentation } = &*self.proved;
        module.check_same_algebra(target)?;
        let kernel = certificate.value(target, context)?.nullspace();
        if kernel.is_zero() {
            return Ok(Hom::zero(module.field(), module.dimension(), target.dimension()));
        }
        if let Some(relations) = relations_instead(module, target, kernel.dimension(), context)? {
            return relations.solve(context);
        }
        let presentation = match presentation.get() {
            Some(known) => known,
            None => {
                let mut seeds = Seeds::new(module);
                seeds.add(&certificate.vector, context)?;
                let new = seeds.presentation(context)?;
                presentation.get_or_init(|| new)
            }
        };
        presentation.solve(target, &[&kernel.basis()], &[], context)
    }

    /// An isomorphism to `other`, if there is one: an invertible X with gX = Xh for corresponding generators.
    ///
    /// # Errors
    /// As for [`Module::hom`].
    pub fn isomorphism_to(&self, other: &Module, context: &mut Context) -> Result<Option<Matrix>, Error> {
        self.module().check_same_algebra(other)?;
        if !self.module().has_traces_of(other) {
            return Ok(None);
        }
        if self.dimension() == 1 {
            return Ok(Some(Matrix::identity(other.field(), 1)));
        }
        // By Schur's lemma every non-zero homomorphism is injective.
        Ok(self.hom(other, context)?.basis().next())
    }

    /// Checks the proof of irreducibility again, with no random choices.
    pub fn verify(&self) -> bool {
        let Proved { module, certificate, .. } = &*self.proved;
        let generates = |module: &Module, kernel: Subspace| {
            Some(kernel.dimension()) == certificate.factor.degree()
                && module.spin(&kernel.basis().row(0)).is_ok_and(|span| span.is_full())
        };
        certificate.factor.is_irreducible(&mut Context::default()) == Ok(true)
            && certificate.value(module, &Context::default()).is_ok_and(|value| {
                generates(module, value.nullspace()) && generates(&module.transpose(), value.transpose().nullspace())
            })
    }
}
