//! The group Ω inside a classical group G that is known up to scalars Z, and the small quotient G/ZΩ.
//!
//! That quotient is cyclic or lies in the dihedral group of order 8. So commutators of commutators lie in Ω, whatever
//! scalars their factors carried, and a few of them generate it.

use std::sync::Arc;

use ff_core::{Context, Element, Matrix, Permutation, Polynomial};
use isometry::{Classical, Form};
use meataxe::group::Family;

use crate::Error;
use crate::answer::Simple;
use crate::element::{Lifted, Samples};

/// Two random elements nearly always generate Ω. A third makes sure, and each costs tests of normality.
const GENERATORS: usize = 3;
/// The largest quotient G/ZΩ of an orthogonal group. For the others it is at most the dimension.
const ORTHOGONAL_INDEX: usize = 8;

/// SL, SU, Sp or Ω, with elements that lie in it.
pub(crate) struct Omega {
    classical: Classical,
    samples: Samples<Matrix>,
}

/// Whether a matrix lies in ZΩ, or in the product of the scalars with another quasisimple group.
type IsInner = Box<dyn Fn(&Matrix, &mut Context) -> Result<bool, Error> + Send + Sync>;

/// The cosets of such a product in a group that normalises it.
pub(crate) struct Cosets {
    is_inner: IsInner,
    /// For each coset, the inverse of an element and its action on the cosets.
    cosets: Vec<(Matrix, Permutation)>,
}

impl Omega {
    /// Elements of the second derived subgroup.
    pub(crate) fn commutators(samples: &Samples<Matrix>, context: &mut Context) -> Result<Samples<Matrix>, Error> {
        let mut random = samples.random_elements(context)?;
        let mut commutator = || random.draw(context).commutator(&random.draw(context));
        let elements = (0..GENERATORS).map(|_| commutator()?.commutator(&commutator()?));
        Ok(samples.with_elements(elements.collect::<Result<Vec<Lifted<_>>, _>>()?))
    }

    /// Ω, given the least classical group that holds those elements, if they lie in Ω and it has a presentation here.
    pub(crate) fn new(classical: Classical, samples: Samples<Matrix>) -> Result<Option<Arc<Self>>, Error> {
        let omega = Self { classical, samples };
        let simple = omega.simple();
        let least_dimension = match simple.family {
            Family::SL => 3,
            Family::Omega(_) => 5,
            _ => 4,
        };
        let is_defective = omega.form().is_some_and(|form| !form.polar().is_nondegenerate());
        let has_presentation = simple.d >= least_dimension && simple.is_semisimple() && !is_defective;
        Ok((has_presentation && omega.classical.order() == simple.cover()?.value()).then(|| Arc::new(omega)))
    }

    pub(crate) fn simple(&self) -> Simple {
        Simple::new(self.classical.family(), self.classical.dimension(), self.classical.field())
    }

    pub(crate) fn form(&self) -> Option<&Form> {
        self.classical.form()
    }

    pub(super) fn samples(&self) -> &Samples<Matrix> {
        &self.samples
    }

    fn contains(&self, g: &Matrix, context: &mut Context) -> Result<bool, Error> {
        self.classical.contains(g, context).map_err(Error::from_isometry)
    }

    /// A scalar multiple of g that lies in Ω. It has determinant 1, which leaves at most d scalars to try.
    pub(super) fn multiple_in_omega(&self, g: &Matrix, context: &mut Context) -> Result<Option<Matrix>, Error> {
        let (field, determinant) = (g.field(), g.determinant()?);
        if determinant == Element::ONE && self.contains(g, context)? {
            return Ok(Some(g.clone()));
        }
        // Only the residue of d modulo q − 1 matters.
        let degree = (g.rows() as u64 - 1) % (field.order() - 1) + 1;
        let equation = Polynomial::monomial(field, determinant, degree as usize) - Polynomial::one(field);
        for c in equation.roots(context)? {
            let multiple = g.scaled(c);
            if self.contains(&multiple, context)? {
                return Ok(Some(multiple));
            }
        }
        Ok(None)
    }

    /// The cosets that some matrices generate, if they normalise Ω. The elements of Ω must be known to generate it.
    pub(crate) fn cosets(
        self: &Arc<Self>,
        generators: &[Matrix],
        context: &mut Context,
    ) -> Result<Option<Cosets>, Error> {
        let omega = self.clone();
        let is_inner = move |g: &Matrix, context: &mut Context| Ok(omega.multiple_in_omega(g, context)?.is_some());
        let most = ORTHOGONAL_INDEX.max(self.samples.dimension());
        Cosets::new(Box::new(is_inner), &self.samples.images(), generators, most, context)
    }
}

impl Cosets {
    /// The cosets that some matrices generate, if they normalise the subgroup and there are at most so many.
    ///
    /// With the scalars, the `inner` elements must generate at least the subgroup.
    pub(crate) fn new(
        is_inner: IsInner,
        inner: &[Matrix],
        generators: &[Matrix],
        most: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        for g in generators {
            if !is_inner(g, context)? {
                for x in inner {
                    if !is_inner(&x.conjugate_by(g)?, context)? {
                        return Ok(None);
                    }
                }
            }
        }
        let one = Matrix::identity(inner[0].field(), inner[0].rows());
        let mut found = Self { is_inner, cosets: vec![(one, Permutation::identity(0))] };
        let mut table = vec![Vec::new(); generators.len()];
        let mut parents = Vec::new();
        let mut next = 0;
        while next < found.cosets.len() {
            let representative = found.cosets[next].0.inverse()?;
            for (k, g) in generators.iter().enumerate() {
                let product = &representative * g;
                let coset = found.number(&product, context)?.unwrap_or(found.cosets.len());
                if coset == found.cosets.len() {
                    found.cosets.push((product.inverse()?, Permutation::identity(0)));
                    parents.push((next, k));
                }
                table[k].push(coset);
            }
            if found.cosets.len() > most {
                return Ok(None);
            }
            next += 1;
        }
        found.cosets[0].1 = Permutation::identity(found.index());
        for (coset, (parent, k)) in (1..).zip(parents) {
            found.cosets[coset].1 = &found.cosets[parent].1 * &Permutation::from_images(table[k].iter().copied())?;
        }
        Ok(Some(found))
    }

    pub(crate) fn index(&self) -> usize {
        self.cosets.len()
    }

    fn number(&self, g: &Matrix, context: &mut Context) -> Result<Option<usize>, Error> {
        for (number, (inverse, _)) in self.cosets.iter().enumerate() {
            if (self.is_inner)(&(g * inverse), context)? {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// The action of g on the cosets, if it lies in one.
    pub(crate) fn image(&self, g: &Matrix, context: &mut Context) -> Result<Option<Permutation>, Error> {
        Ok(self.number(g, context)?.map(|number| self.cosets[number].1.clone()))
    }
}
