//! Modules, and the ways to build one from others.

use ff_core::{Context, Embedding, Field, Matrix, Permutation, Subspace};

use crate::Error;

/// The row space Fⁿ as a right module for the algebra that some n × n matrices generate with 1.
///
/// Two modules belong to the same algebra when they have the same field and equally many generators, which
/// correspond in order. Equality compares the matrices, and is not isomorphism.
///
/// # Examples
/// ```
/// # use ff_core::{Context, Field, Matrix};
/// # use meataxe::Module;
/// let field = Field::new(3)?;
/// let module = Module::new(vec![Matrix::from_rows(&field, [[1, 0], [1, 1]])?])?;
/// let line = module.spin(&Matrix::from_rows(&field, [[1, 0]])?)?;
/// let (sub, quotient) = module.split(&line)?;
/// assert_eq!((sub.dimension(), quotient.dimension()), (1, 1));
/// # Ok::<(), meataxe::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Module {
    field: Field,
    dimension: usize,
    generators: Vec<Matrix>,
}

impl Module {
    /// The module on which these matrices act.
    ///
    /// # Errors
    /// [`Error::NoGenerators`]; [`Error::Generator`] unless all are square, of one size and over one field.
    pub fn new(generators: Vec<Matrix>) -> Result<Self, Error> {
        let first = generators.first().ok_or(Error::NoGenerators)?;
        Self::with_dimension(&first.field().clone(), first.rows(), generators)
    }

    /// The same as [`new`](Self::new), for a list that may be empty.
    ///
    /// # Errors
    /// [`Error::Generator`] if one is not of this size and over this field; [`ff_core::Error::TooLarge`].
    pub fn with_dimension(field: &Field, dimension: usize, generators: Vec<Matrix>) -> Result<Self, Error> {
        Matrix::check_size(field, dimension, dimension)?;
        for (index, g) in generators.iter().enumerate() {
            let cause = if g.field() != field {
                ff_core::Error::FieldMismatch(field.order(), g.field().order())
            } else if !g.is_square() {
                ff_core::Error::NotSquare(g.rows(), g.cols())
            } else if g.rows() != dimension {
                ff_core::Error::DimensionMismatch(dimension, g.rows())
            } else {
                continue;
            };
            return Err(Error::Generator { index, cause });
        }
        Ok(Self { field: field.clone(), dimension, generators })
    }

    /// The permutation module, on as many points as the greatest degree.
    ///
    /// # Errors
    /// [`Error::NoGenerators`]; [`ff_core::Error::TooLarge`].
    pub fn from_permutations(field: &Field, permutations: &[Permutation]) -> Result<Self, Error> {
        let degree = permutations.iter().map(Permutation::degree).max().ok_or(Error::NoGenerators)?;
        let matrices = permutations.iter().map(|g| Matrix::from_permutation(field, &g.with_degree(degree)?));
        Self::new(matrices.collect::<Result<_, _>>()?)
    }

    /// The field F.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The dimension n.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The matrices that act.
    pub fn generators(&self) -> &[Matrix] {
        &self.generators
    }

    /// Refuses a module for another algebra.
    pub(crate) fn check_same_algebra(&self, other: &Self) -> Result<(), Error> {
        if self.field != other.field {
            Err(ff_core::Error::FieldMismatch(self.field.order(), other.field.order()).into())
        } else if self.generators.len() != other.generators.len() {
            Err(Error::GeneratorCountMismatch(self.generators.len(), other.generators.len()))
        } else {
            Ok(())
        }
    }

    /// Whether the dimensions agree, and the traces of the generators: a cheap test before an isomorphism is sought.
    pub(crate) fn has_traces_of(&self, other: &Self) -> bool {
        self.dimension == other.dimension
            && self.generators.iter().zip(&other.generators).all(|(g, h)| g.trace() == h.trace())
    }

    /// Refuses a subspace of another space.
    pub(crate) fn check_subspace(&self, subspace: &Subspace) -> Result<(), Error> {
        subspace.contains(&Matrix::zero(&self.field, 0, self.dimension))?;
        Ok(())
    }

    /// The module with `image(i, g)` in the place of generator number i.
    fn map(
        &self,
        dimension: usize,
        image: impl Fn(usize, &Matrix) -> Result<Matrix, ff_core::Error>,
    ) -> Result<Self, Error> {
        let images = self
            .generators
            .iter()
            .enumerate()
            .map(|(index, g)| image(index, g).map_err(|cause| Error::Generator { index, cause }));
        Self::with_dimension(&self.field, dimension, images.collect::<Result<_, _>>()?)
    }

    /// The actions on a submodule W and on V/W, in the coordinates that [`Subspace`] gives them.
    ///
    /// # Errors
    /// [`Error::NotInvariant`]; [`Error::Core`] if it is a subspace of another space.
    pub fn split(&self, submodule: &Subspace) -> Result<(Self, Self), Error> {
        self.split_within(submodule, &Context::default())
    }

    /// The same, unless the context stops the work.
    pub(crate) fn split_within(&self, submodule: &Subspace, context: &Context) -> Result<(Self, Self), Error> {
        self.check_subspace(submodule)?;
        let actions = self.generators.iter().enumerate().map(|(index, g)| {
            context.check()?;
            submodule.actions(g)?.ok_or(Error::NotInvariant { index })
        });
        let (sub, quotient) = actions.collect::<Result<_, Error>>()?;
        let module = |dimension, generators| Self { field: self.field.clone(), dimension, generators };
        Ok((module(submodule.dimension(), sub), module(submodule.codimension(), quotient)))
    }

    /// The action on a submodule.
    ///
    /// # Errors
    /// As for [`split`](Self::split).
    pub fn submodule(&self, submodule: &Subspace) -> Result<Self, Error> {
        Ok(self.split(submodule)?.0)
    }

    /// The action on the quotient by a submodule.
    ///
    /// # Errors
    /// As for [`split`](Self::split).
    pub fn quotient(&self, submodule: &Subspace) -> Result<Self, Error> {
        Ok(self.split(submodule)?.1)
    }

    /// The dual space under the transposed matrices: a module for the opposite algebra.
    ///
    /// Its submodules are the annihilators of those of this module. It exists for singular matrices too.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self { generators: self.generators.iter().map(Matrix::transpose).collect(), field: self.field.clone(), ..*self }
    }

    /// The dual of a representation of a group, in which g acts by the inverse of its transpose.
    ///
    /// # Errors
    /// [`Error::Generator`] if one is singular; then see [`transpose`](Self::transpose).
    ///
    /// # Examples
    /// ```
    /// # use ff_core::{Context, Field, Matrix};
    /// # use meataxe::Module;
    /// let field = Field::new(7)?;
    /// let line = Module::new(vec![Matrix::from_rows(&field, [[3]])?])?;
    /// assert!(line.tensor_product(&line.dual()?)?.generators()[0].is_identity());
    /// assert_eq!(line.direct_sum(&line)?.exterior_square()?, line.symmetric_square()?);
    /// # Ok::<(), meataxe::Error>(())
    /// ```
    pub fn dual(&self) -> Result<Self, Error> {
        // A permutation matrix is orthogonal.
        self.map(self.dimension, |_, g| g.as_permutation().map_or_else(|| g.transpose().inverse(), |_| Ok(g.clone())))
    }

    /// The direct sum.
    ///
    /// # Errors
    /// [`Error::GeneratorCountMismatch`] or [`Error::Core`] if the modules are for different algebras, or the
    /// result is too large.
    pub fn direct_sum(&self, other: &Self) -> Result<Self, Error> {
        self.check_same_algebra(other)?;
        self.map(self.dimension + other.dimension, |i, g| Matrix::direct_sum(&self.field, [g, &other.generators[i]]))
    }

    /// The tensor product, on which each generator acts by a Kronecker product.
    ///
    /// # Errors
    /// As for [`direct_sum`](Self::direct_sum).
    pub fn tensor_product(&self, other: &Self) -> Result<Self, Error> {
        self.check_same_algebra(other)?;
        self.map(self.dimension * other.dimension, |i, g| g.kronecker(&other.generators[i]))
    }

    /// The exterior square; see [`Matrix::exterior_square`].
    ///
    /// # Errors
    /// If it is too large.
    pub fn exterior_square(&self) -> Result<Self, Error> {
        self.map(self.dimension * self.dimension.saturating_sub(1) / 2, |_, g| g.exterior_square())
    }

    /// The symmetric square; see [`Matrix::symmetric_square`].
    ///
    /// # Errors
    /// If it is too large.
    pub fn symmetric_square(&self) -> Result<Self, Error> {
        self.map(self.dimension * (self.dimension + 1) / 2, |_, g| g.symmetric_square())
    }

    /// The same module in the basis given by the rows of B, so that g becomes BgB⁻¹.
    ///
    /// # Errors
    /// [`Error::Core`] unless B is a basis of this space.
    ///
    /// # Examples
    /// ```
    /// # use ff_core::{Context, Field, Matrix};
    /// # use meataxe::Module;
    /// let field = Field::new(5)?;
    /// let swap = Module::new(vec![Matrix::from_rows(&field, [[0, 1], [1, 0]])?])?;
    /// let diagonal = swap.in_basis(&Matrix::from_rows(&field, [[1, 1], [1, -1]])?)?;
    /// assert_eq!(diagonal.generators(), [Matrix::from_rows(&field, [[1, 0], [0, -1]])?]);
    /// # Ok::<(), meataxe::Error>(())
    /// ```
    pub fn in_basis(&self, basis: &Matrix) -> Result<Self, Error> {
        self.check_subspace(&Subspace::zero(basis.field(), basis.cols()))?;
        let inverse = basis.inverse()?;
        self.map(self.dimension, |_, g| Ok(&(basis * g) * &inverse))
    }

    /// The module with the same matrices over a larger field.
    ///
    /// # Errors
    /// [`Error::Core`] unless F is a subfield of `extension`.
    pub fn extend_scalars(&self, extension: &Field) -> Result<Self, Error> {
        let embedding = Embedding::new(&self.field, extension)?;
        let generators = self.generators.iter().map(|g| embedding.matrix_image(g));
        Self::with_dimension(extension, self.dimension, generators.collect::<Result<_, _>>()?)
    }

    /// Whether `map` is a homomorphism from this module to `target`.
    pub fn is_homomorphism(&self, target: &Self, map: &Matrix) -> bool {
        self.check_same_algebra(target).is_ok()
            && (map.field(), map.shape()) == (&self.field, (self.dimension, target.dimension))
            && self.generators.iter().zip(&target.generators).all(|(g, h)| g * map == map * h)
    }
}
