//! Peakword condensation (Lux, Müller and Ringe, 1994), completed to a basis of matrix units.

use std::ops::Range;

use ff_core::{Context, Matrix, Polynomial, Subspace};

use crate::{CompositionFactor, CompositionSeries, Error, Module};

/// Factors of a random element up to this many times the degree of the endomorphism field are tried as peaks.
const PEAK_DEGREE: usize = 8;
/// Blocks are thinned out if there are this many for each of their entries. Fewer do not repay the rearranging.
const MANY_BLOCKS: usize = 16;
/// From this dimension on, scalars are not chopped, which takes a step for each line. Below it that is quick, and the
/// standard presentations of p-groups depend on the random choices that it makes.
const LARGE_SCALARS: usize = 256;

/// A composition factor S of V, with the image Vε of a primitive idempotent that acts on S and kills the others.
///
/// The algebra has n conjugates of ε, where n is the dimension of S over its endomorphism field.
/// See [`Condensation`].
#[derive(Clone, Debug)]
pub struct Vertex {
    factor: CompositionFactor,
    start: usize,
}

impl Vertex {
    /// The composition factor.
    pub fn factor(&self) -> &CompositionFactor {
        &self.factor
    }

    /// The degree e of its endomorphism field.
    pub fn degree(&self) -> usize {
        self.factor.simple().endomorphism_degree()
    }

    /// The number n of conjugate idempotents.
    pub fn copies(&self) -> usize {
        self.factor.simple().dimension() / self.degree()
    }

    /// The dimension of Vε, which is e times the multiplicity of S.
    pub fn rank(&self) -> usize {
        self.factor.multiplicity() * self.degree()
    }

    /// The rows of the basis that span the image of one of the idempotents.
    ///
    /// They follow a composition series of V from the bottom, with e rows for each step that is a copy of S.
    pub fn copy(&self, index: usize) -> Range<usize> {
        self.start + index * self.rank()..self.start + (index + 1) * self.rank()
    }

    /// The rows of all the copies.
    pub fn rows(&self) -> Range<usize> {
        self.start..self.start + self.copies() * self.rank()
    }
}

/// A basis of a module V that shows a complete set of matrix units of the algebra A that acts on it.
///
/// Write 1 as a sum of orthogonal primitive idempotents, and group the conjugate ones into *vertices*. In this
/// basis, A is the set of all block matrices whose blocks between copies of the vertices i and j lie in one
/// space εᵢAεⱼ. The blocks of the generators of A generate the basic algebra ⊕ εᵢAεⱼ. It acts on the condensed
/// module ⊕ Vεᵢ, which has the same submodules and endomorphisms as V, and is often far smaller.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Permutation};
/// # use meataxe::Module;
/// let s5 = [Permutation::from_images([1, 2, 3, 4, 0])?, Permutation::from_images([1, 0])?];
/// let module = Module::from_permutations(&Field::new(5)?, &s5)?;
/// let condensation = module.condensation(&mut Context::seeded(0))?;
/// // The factors have dimensions 1, 3 and 1, and condense to 1, 1 and 1.
/// assert_eq!(Vec::from_iter(condensation.vertices().iter().map(|v| (v.copies(), v.rank()))), [(1, 2), (3, 1)]);
/// let adapted = condensation.adapt(&module.generators()[0])?;
/// assert_eq!(condensation.blocks(&adapted, (0, 1)).shape(), (3, 2));
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Condensation {
    vertices: Vec<Vertex>,
    basis: Matrix,
    inverse: Matrix,
}

impl Condensation {
    /// That of a module with one factor, if the standard basis shows its matrix units.
    fn in_standard_basis(module: &Module, factor: CompositionFactor) -> Self {
        let one = Matrix::identity(module.field(), module.dimension());
        Self { vertices: vec![Vertex { factor, start: 0 }], basis: one.clone(), inverse: one }
    }

    /// The vertices, in the order in which their factors first occur in a composition series.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The basis B, as rows.
    pub fn basis(&self) -> &Matrix {
        &self.basis
    }

    /// B⁻¹.
    pub fn inverse_basis(&self) -> &Matrix {
        &self.inverse
    }

    /// BxB⁻¹: a matrix on V, written in the basis.
    ///
    /// # Errors
    /// [`Error::Core`] if x does not act on V.
    pub fn adapt(&self, x: &Matrix) -> Result<Matrix, Error> {
        Ok(self.basis.checked_mul(x)?.checked_mul(&self.inverse)?)
    }

    /// The blocks of an [adapted](Self::adapt) matrix from the copies of vertex i to those of vertex j, each
    /// flattened to a row. The copy of i changes faster than that of j.
    ///
    /// # Panics
    /// If there are no such vertices, or the matrix is too small.
    pub fn blocks(&self, adapted: &Matrix, (i, j): (usize, usize)) -> Matrix {
        let (from, to) = (&self.vertices[i], &self.vertices[j]);
        let columns = Vec::from_iter((0..to.copies()).map(|copy| adapted.submatrix(from.rows(), to.copy(copy))));
        let blocks = Matrix::stack(adapted.field(), to.rank(), &columns);
        blocks
            .and_then(|blocks| blocks.reshape(from.copies() * to.copies(), from.rank() * to.rank()))
            .expect("the blocks tile the rows")
    }

    /// Some of the [`blocks`](Self::blocks) that span the same space as all of them.
    ///
    /// # Panics
    /// As for [`blocks`](Self::blocks).
    pub fn spanning_blocks(&self, adapted: &Matrix, (i, j): (usize, usize)) -> Matrix {
        let (from, to) = (&self.vertices[i], &self.vertices[j]);
        let size = from.rank() * to.rank();
        if from.copies() * to.copies() <= MANY_BLOCKS * size {
            return self.blocks(adapted, (i, j));
        }
        // Many short rows are mostly padding. So hold the blocks as columns, and keep the independent ones.
        let entries = |vertex: &Vertex, place| Vec::from_iter(vertex.rows().skip(place).step_by(vertex.rank()));
        let mut columns = Matrix::zero(adapted.field(), size, from.copies() * to.copies());
        for a in 0..from.rank() {
            let rows = adapted.select_rows(&entries(from, a));
            for b in 0..to.rank() {
                columns.set_submatrix(a * to.rank() + b, 0, &rows.select_cols(&entries(to, b)).flatten());
            }
        }
        columns.select_cols(columns.row_space().pivots()).transpose()
    }
}

impl Module {
    /// Condenses the module at a primitive idempotent for each of its composition factors.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn condensation(&self, context: &mut Context) -> Result<Condensation, Error> {
        let (field, d) = (self.field(), self.dimension());
        if d >= LARGE_SCALARS && self.generators().iter().all(|g| g.as_scalar().is_some()) {
            let line = self.submodule(&Matrix::identity(field, d).row(0).row_space())?;
            let factor = line.composition_factors(context)?.remove(0);
            return Ok(Condensation::in_standard_basis(self, factor.with_multiplicity(d)));
        }
        let series = self.composition_series(context)?;
        if let [factor] = series.factors()
            && factor.simple().dimension() == d
            && factor.simple().is_absolutely_irreducible()
        {
            // The algebra is all of M(d, F), whose matrix units show in any basis.
            return Ok(Condensation::in_standard_basis(self, factor.clone()));
        }
        // With the top of the series first, every reduced echelon basis is adapted to it.
        let flag = series.basis().reverse_rows();
        let mut images = peak_images(&series, self, &flag, context)?;

        let mut vertices = Vec::<Vertex>::new();
        let mut bases = Vec::new();
        for (&step, (simple, rows)) in series.steps().iter().zip(series.blocks()) {
            let Some(image) = images[step].take().map(|image| image.reverse_rows()) else { continue };
            // Sε is a line over the endomorphism field. Spinning it, a line at a time, gives words w for which
            // S = ⊕ Sεw. The same holds in each step of the series, and so V is the direct sum of all the Vεw.
            let e = simple.endomorphism_degree();
            let line = image.submatrix(0..e, 0..d).select_cols(&Vec::from_iter(rows.map(|j| d - 1 - j)));
            let (_, script) =
                simple.module().spin_into(&mut Subspace::zero(field, simple.dimension()), &line, context)?;
            bases.push(script.in_groups_of(e).replay(self, &(&image * &flag), context)?);
            let start = vertices.last().map_or(0, |last| last.rows().end);
            vertices.push(Vertex { factor: series.factors()[step].clone(), start });
        }
        let basis = Matrix::stack(field, d, &bases)?;
        Ok(Condensation { vertices, inverse: basis.inverse()?, basis })
    }
}

/// An idempotent of the algebra, which is `coimage · vectors`, kept for the sake of some factors that it sees.
struct Idempotent {
    /// The vectors in the basis of the series, where they are in reduced echelon form.
    image: Matrix,
    vectors: Matrix,
    coimage: Matrix,
    factors: Vec<usize>,
}

/// For each factor, the echelon basis of the image of a primitive idempotent that sees it. It is written in the
/// basis `flag` of the series, top first.
///
/// The projection on a primary component of a random element a is an idempotent. If it is primitive, a gives a
/// *peakword*. Over a small field with many factors those are rare, so an idempotent ε that is not primitive is
/// kept, and split further by εaε. An image has its pivots in the steps that it sees, e or more in each.
fn peak_images(
    series: &CompositionSeries,
    module: &Module,
    flag: &Matrix,
    context: &mut Context,
) -> Result<Vec<Option<Matrix>>, Error> {
    let (field, d, factors) = (module.field(), module.dimension(), series.factors());
    let mut factor_of_column = Vec::with_capacity(d);
    for (&step, (_, rows)) in series.steps().iter().zip(series.blocks()) {
        factor_of_column.resize(rows.end, step);
    }
    factor_of_column.reverse();
    let degree = |factor: usize| factors[factor].simple().endomorphism_degree();

    let (image, vectors) = (Matrix::identity(field, d), flag.clone());
    let mut pending =
        vec![Idempotent { image, vectors, coimage: flag.inverse()?, factors: (0..factors.len()).collect() }];
    let mut images = vec![None; factors.len()];
    let mut elements = module.algebra_elements(context);
    loop {
        pending.retain(|idempotent| match idempotent.factors[..] {
            [] => false,
            [only] if idempotent.image.rows() == factors[only].multiplicity() * degree(only) => {
                images[only] = Some(idempotent.image.clone());
                false
            }
            _ => true,
        });
        if pending.is_empty() {
            return Ok(images);
        }
        context.report("finding peakwords", images.iter().flatten().count() as u64, Some(factors.len() as u64))?;
        let a = elements.draw_within(context)?;
        for Idempotent { image, vectors, coimage, factors: mut unplaced } in std::mem::take(&mut pending) {
            let limit = PEAK_DEGREE * unplaced.iter().map(|&factor| degree(factor)).max().unwrap_or(1);
            let mut components = small_components(&(&(&vectors * &a) * &coimage), limit, context)?;
            components.sort_by_cached_key(|component| component.rows());
            let dual_basis = Matrix::stack(field, image.rows(), &components)?.inverse()?;
            let mut start = 0;
            // Each factor goes with the smallest component that sees it.
            for component in components {
                let part = &component * &image;
                let columns = start..start + component.rows();
                start = columns.end;
                let seen =
                    Vec::from_iter((0..part.rows()).filter_map(|i| Some(factor_of_column[part.leading_column(i)?])));
                let factors = Vec::from_iter(unplaced.extract_if(.., |factor| seen.contains(factor)));
                if !factors.is_empty() {
                    let coimage = &coimage * &dual_basis.submatrix(0..image.rows(), columns);
                    pending.push(Idempotent { image: part, vectors: &component * &vectors, coimage, factors });
                }
            }
        }
    }
}

/// The echelon bases of the primary components of `a` for factors up to the given degree, and of the sum of the rest.
fn small_components(a: &Matrix, limit: usize, context: &mut Context) -> Result<Vec<Matrix>, Error> {
    let mut small = Polynomial::one(a.field());
    for factor in a.minimal_polynomial_within(context)?.irreducible_factors(context)?.up_to_degree(limit) {
        let (f, multiplicity) = factor?;
        small = &small * &f.pow(multiplicity);
    }
    let value = small.evaluate_matrix_within(a, context)?;
    context.check()?;
    let kernel = value.nullspace();
    let mut components = vec![value.row_space().basis()];
    let (restriction, _) = kernel.actions(a)?.expect("a commutes with its polynomials");
    for (_, component) in restriction.primary_decomposition(context)? {
        components.push(kernel.embed(&component.basis())?);
    }
    Ok(components)
}
