//! The test of Holt and Rees (1994), with the extension of Ivanyos and Lux (2000).

use std::iter::successors;

use ff_core::{Context, Element, Krylov, Matrix, Polynomial, Subspace};

use crate::modules::factors::Factors;
use crate::modules::is_large;
use crate::modules::simple::Certificate;
use crate::modules::words::Word;
use crate::{Error, Module, SimpleModule};

/// The elements that are tried before the exceptional case is suspected.
const PLAIN_ATTEMPTS: usize = 4;
/// About this many nullspaces cost as much as a Krylov sequence, so over a smaller field eigenvalues are guessed first.
const EIGENVALUES: u64 = 10;
/// Below this dimension a Krylov sequence is as cheap as a guess.
const GUESSING_DIMENSION: usize = 64;
/// A submodule from a guess is a poor split if the module is this many times as large.
const LOPSIDED: usize = 32;
/// The greatest degree of a factor that the first element tries. It doubles with each element.
const FIRST_DEGREE: usize = 12;
/// If the degree of the endomorphism field may be this large, Krylov sequences find it sooner than homomorphisms do.
const LARGE_FIELD_DEGREE: usize = 16;

/// The answer to [`Module::irreducibility`], with its proof.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Matrix};
/// # use meataxe::{Irreducibility, Module};
/// let rotation = |q| Module::new(vec![Matrix::from_rows(&Field::new(q)?, [[0, 1], [-1, 0]])?]);
/// let context = &mut Context::seeded(0);
/// assert!(matches!(rotation(3)?.irreducibility(context)?, Irreducibility::Irreducible(_)));
/// let Irreducibility::Reducible(line) = rotation(5)?.irreducibility(context)? else { panic!("−1 = 2²") };
/// assert_eq!(line.dimension(), 1);
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub enum Irreducibility {
    /// The module has exactly two submodules.
    Irreducible(SimpleModule),
    /// This submodule is neither zero nor everything.
    Reducible(Subspace),
    /// The module is zero, and so is neither.
    Zero,
}

impl Module {
    /// Finds a proper submodule, or proves that there is none. It takes O(n³) field operations on average for
    /// each generator, unless the endomorphism field is large.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn irreducibility(&self, context: &mut Context) -> Result<Irreducibility, Error> {
        self.test_irreducibility(true, context)
    }

    /// The same. Only if it `minds_size` does it try to better a very small submodule.
    pub(super) fn test_irreducibility(&self, minds_size: bool, context: &mut Context) -> Result<Irreducibility, Error> {
        if self.dimension() == 0 {
            return Ok(Irreducibility::Zero);
        }
        let seed = context.random_u64();
        let mut elements = self.words(seed);
        let mut index = 0;
        let mut by_eigenvalues = self.field().order() < EIGENVALUES && self.dimension() >= GUESSING_DIMENSION;
        loop {
            context.check()?;
            let a = elements.draw_within(context)?;
            let word = Word { seed, index };
            if by_eigenvalues {
                match self.test_eigenvalues(&a, word, context)? {
                    // A long uniserial module would be peeled a step at a time.
                    Some(Irreducibility::Reducible(span))
                        if minds_size && LOPSIDED * span.dimension() < self.dimension() =>
                    {
                        return Ok(self.test_with(&a, word, context)?.unwrap_or(Irreducibility::Reducible(span)));
                    }
                    Some(answer) => return Ok(answer),
                    None => by_eigenvalues = (index as u64 + 1) * self.field().order() < EIGENVALUES,
                }
            } else if let Some(answer) = self.test_with(&a, word, context)? {
                return Ok(answer);
            }
            index += 1;
        }
    }

    /// Whether the module has exactly two submodules.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn is_irreducible(&self, context: &mut Context) -> Result<bool, Error> {
        Ok(matches!(self.irreducibility(context)?, Irreducibility::Irreducible(_)))
    }

    /// The submodule that a vector generates, if that is proper and not zero.
    fn proper_span(&self, vector: &Matrix, context: &Context) -> Result<Option<Subspace>, Error> {
        Ok(Some(self.spin_within(vector, context)?).filter(|span| !span.is_zero() && !span.is_full()))
    }

    /// Tries each element of the field as an eigenvalue of `a`, the value of `word`.
    fn test_eigenvalues(&self, a: &Matrix, word: Word, context: &mut Context) -> Result<Option<Irreducibility>, Error> {
        let field = self.field();
        let mut has_spun_large_kernel = false;
        for c in field.elements() {
            context.check()?;
            let factor = Polynomial::from_coefficients(field, [c, Element::ONE]);
            let value = factor.evaluate_matrix_within(a, context)?;
            let kernel = value.nullspace();
            if kernel.dimension() == 1 || kernel.dimension() > 1 && !has_spun_large_kernel {
                has_spun_large_kernel |= kernel.dimension() > 1;
                let vector = kernel.basis().row(0);
                if let Some(span) = self.proper_span(&vector, context)? {
                    return Ok(Some(Irreducibility::Reducible(span)));
                } else if kernel.dimension() == 1 {
                    let dual_vector = value.transpose().nullspace().basis();
                    return self.norton(Certificate { word, factor, vector }, &dual_vector, 1, None, context).map(Some);
                }
            }
        }
        Ok(None)
    }

    /// Norton's lemma, where the kernel of f(a) has dimension deg f and generates the module.
    ///
    /// That kernel is irreducible under a, so a proper submodule meets it in zero. Then f(a) is singular on the
    /// quotient, and the annihilator of the submodule holds the kernel of the transpose, with `dual_vector`.
    ///
    /// The degree of the endomorphism field divides `degree_bound`. If a has a `cyclic` vector, it comes with its sequence.
    fn norton(
        &self,
        certificate: Certificate,
        dual_vector: &Matrix,
        degree_bound: usize,
        cyclic: Option<(&Matrix, &Krylov)>,
        context: &mut Context,
    ) -> Result<Irreducibility, Error> {
        if let Some(span) = self.transpose().proper_span(dual_vector, context)? {
            return Ok(Irreducibility::Reducible(span.annihilator()));
        }
        let degree = match cyclic {
            Some((a, cyclic)) if degree_bound >= LARGE_FIELD_DEGREE && is_large(self.dimension(), context) => {
                Some(self.commutant_degree(a, cyclic, context)?)
            }
            _ => (degree_bound == 1).then_some(1),
        };
        Ok(Irreducibility::Irreducible(SimpleModule::new(self.clone(), certificate, degree, context)?))
    }

    /// Tries the small factors f of the polynomial of a random vector under `a`, the value of `word`.
    fn test_with(&self, a: &Matrix, word: Word, context: &mut Context) -> Result<Option<Irreducibility>, Error> {
        let (field, n) = (self.field(), self.dimension());
        let cyclic = a.krylov_within(&Matrix::random(field, 1, n, context), context)?;
        let is_cyclic = cyclic.basis().rows() == n;
        // Small factors are cheap to find and to evaluate, but a large endomorphism field allows none.
        let mut limit = FIRST_DEGREE.saturating_mul(2usize.saturating_pow(word.index as u32));
        let mut factors = Factors::of(cyclic.polynomial(), context)?;
        // In a large module, to go on to the least factor costs less than another sequence.
        let least = if is_large(n, context) { factors.next().transpose()? } else { None };
        if is_cyclic && least.as_ref().is_some_and(|(f, _)| f.degree() > Some(limit)) {
            limit = n;
        }
        let mut factors = least.map(Ok).into_iter().chain(factors.up_to_degree(limit)).enumerate();
        while let Some((position, factor)) = factors.next() {
            let (f, multiplicity) = factor?;
            let degree = f.degree().unwrap_or(0);
            // Halfway down a Jordan chain, a vector tends to split a long uniserial module evenly.
            let vector = cyclic.apply(&cyclic.polynomial().div_rem(&f.pow(multiplicity.div_ceil(2)))?.0)?;
            let split =
                |context: &Context| Ok::<_, Error>(self.proper_span(&vector, context)?.map(Irreducibility::Reducible));
            if position == 0
                && let Some(answer) = split(context)?
            {
                return Ok(Some(answer));
            }
            context.check()?;
            let dual_vector = if multiplicity > 1 {
                None
            } else if is_cyclic {
                // The functional that takes v·g(a) to the constant term of g modulo f kills the image of f(a).
                let companion = f.companion_matrix();
                let one = Matrix::identity(field, degree).row(0);
                let residues =
                    Vec::from_iter(successors(Some(one), |x| Some(x * &companion)).take(n).map(|x| x.get(0, 0)));
                cyclic.basis().transpose().solve(&Matrix::from_fn(field, 1, n, |_, i| residues[i]))?
            } else {
                let kernel = f.evaluate_matrix_within(a, context)?.transpose().nullspace();
                (kernel.dimension() == degree).then(|| kernel.basis().row(0))
            };
            if let Some(dual_vector) = dual_vector {
                if position > 0
                    && let Some(answer) = split(context)?
                {
                    return Ok(Some(answer));
                }
                // The module and each primary component are vector spaces over the endomorphism field.
                let mut bound = num_integer::gcd(n, degree);
                while is_cyclic
                    && bound > 1
                    && let Some((_, factor)) = factors.next()
                {
                    bound = factor
                        .map(|(g, multiplicity)| num_integer::gcd(bound, multiplicity * g.degree().unwrap_or(0)))?;
                }
                let certificate = Certificate { word, factor: f, vector };
                return self
                    .norton(certificate, &dual_vector, bound, is_cyclic.then_some((a, &cyclic)), context)
                    .map(Some);
            }
            if position == 0 && word.index >= PLAIN_ATTEMPTS {
                let other = Word { seed: context.random_u64(), ..word }.evaluate(self, context)?;
                if let Some(span) = self.proper_span(&commutator_image(a, &f, &other, context)?, context)? {
                    return Ok(Some(Irreducibility::Reducible(span)));
                }
            }
        }
        Ok(None)
    }
}

/// A random vector in the image of [a, ιbι], where ι is the projection on the f-primary component of a.
///
/// With fair probability ι is primitive modulo the radical of the algebra. Then ιaι and ιbι commute modulo the
/// radical, so the vector lies in the radical of the module. This splits the modules on which no f has a
/// small kernel: those whose top and socle are one simple module with a large endomorphism field.
fn commutator_image(a: &Matrix, f: &Polynomial, b: &Matrix, context: &mut Context) -> Result<Matrix, Error> {
    let (field, n) = (a.field(), a.rows());
    let power = f.evaluate_matrix_within(a, context)?.pow(n.next_power_of_two() as i64)?;
    let (component, complement) = (power.nullspace().basis(), power.row_space());
    let projection = &complement.project(&component)?.inverse()? * &component;
    let v = &Matrix::random(field, 1, component.rows(), context) * &component;
    let step = |v: &Matrix| Ok::<_, Error>(&complement.project(&(v * b))? * &projection);
    Ok(&step(&(&v * a))? - &(&step(&v)? * a))
}
