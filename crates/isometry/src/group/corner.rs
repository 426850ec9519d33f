//! The geometry at one primitive idempotent ε of the adjoint algebra A.
//!
//! Think of εA as a space of vectors over the local ring L = εAε, with the pairing vw* in εAε*. A vector v is
//! *even* if its norm is a trace, N(v) = T(c) for some c in εAε*: then c plays the part of a quadratic form, and is
//! fixed modulo the kernel Λ of T. In odd characteristic every vector is even. In characteristic 2 the even ones
//! still form a submodule, as N is additive modulo traces, and each isometry g has all of εA(g − 1) even.
//!
//! Modulo the radical of A, the even vectors make a classical geometry over the residue field K of L.

use std::ops::Range;

use ff_core::{Context, Matrix, Subspace};

use super::adjoint::Adjoint;
use super::pairings::flatten_all;
use crate::threads::try_map_sharing;
use crate::{Error, SimpleComponent};

/// The kind of that geometry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Geometry {
    /// ε* is not conjugate to ε, so the vectors pair only with those of another corner.
    Linear,
    /// Λ covers K, so every even vector can be made singular.
    Symplectic,
    Unitary,
    Orthogonal,
    /// Orthogonal in characteristic 2, with a vector that pairs with nothing and is not singular.
    Defective,
}

pub(super) struct Corner<'a> {
    pub(super) adjoint: &'a Adjoint,
    pub(super) component: SimpleComponent,
    /// A basis of Vε, and the dual columns. A vector v is stored as `image · v`.
    pub(super) image: Matrix,
    pub(super) coimage: Matrix,
    /// The corner whose idempotent ε′ is conjugate to ε*.
    pub(super) dual: usize,
    /// σ in ε*Aε′, and its inverse in ε′Aε*.
    pub(super) sigma: Matrix,
    pub(super) sigma_inverse: Matrix,
    /// Bases, stored and flattened: of εAε*, of Λ, and of the even vectors.
    pub(super) values: Matrix,
    pub(super) lambda: Matrix,
    pub(super) even: Matrix,
    /// T of each of the `values`.
    traces: Matrix,
}

impl<'a> Corner<'a> {
    /// One corner for each simple component of A. A vector counts as even if its part in each of the orthogonal
    /// `summands`, which are ranges of columns, is even.
    pub(super) fn all(
        adjoint: &'a Adjoint,
        summands: &[Range<usize>],
        context: &mut Context,
    ) -> Result<Vec<Self>, Error> {
        let components = adjoint.algebra.simple_components();
        let frames = Vec::from_iter(components.iter().map(SimpleComponent::image_and_coimage));
        let (field, d) = (&adjoint.pairings.field, adjoint.pairings.dimension);
        let idempotents = Vec::from_iter(frames.iter().map(|(image, coimage)| coimage * image));
        // A random element a has ε′aε*aε′ invertible only if ε′ is conjugate to ε*, and then with fair probability.
        let mut links = vec![None; components.len()];
        let stars = try_map_sharing(&idempotents, d, |e| Ok::<_, Error>(adjoint.star(e)))?;
        while links.iter().any(Option::is_none) {
            let [a, b] = [(); 2].map(|()| adjoint.algebra.random_element(context));
            for (link, star) in links.iter_mut().zip(&stars).filter(|(link, _)| link.is_none()) {
                context.check()?;
                let (to_star, from_star) = (&b * star, star * &a);
                *link = frames.iter().enumerate().find_map(|(j, (image, coimage))| {
                    let back = image * &to_star;
                    let unit = (&(&back * &a) * coimage).inverse().ok()?;
                    Some((j, &from_star * &idempotents[j], &(coimage * &unit) * &back))
                });
            }
        }

        let corners = components.iter().zip(&frames).zip(links.into_iter().flatten());
        let corners = corners.map(|((component, (image, coimage)), (dual, sigma, sigma_inverse))| {
            context.check()?;
            let (size, to_star) = (image.rows() * d, &frames[dual].0 * &sigma_inverse);
            let values = Vec::from_iter(component.blocks_to(&components[dual]).map(|block| &block * &to_star));
            let traces = adjoint.pairings.traces(image, &values)?;
            let traces = Matrix::stack(field, adjoint.pairings.norm(image)?.cols(), &traces)?;
            let values = flatten_all(field, size, &values)?;
            let mut even = flatten_all(field, size, &component.right_ideal())?;
            if field.characteristic() == 2 {
                let parts = summands.iter().map(|columns| even_part(adjoint, &even, columns, &traces.row_space()));
                even = Matrix::stack(field, size, &parts.collect::<Result<Vec<_>, _>>()?)?;
            }
            let (component, image, coimage, lambda) =
                (component.clone(), image.clone(), coimage.clone(), traces.nullspace().basis_images(&values)?);
            Ok(Self { adjoint, component, image, coimage, dual, sigma, sigma_inverse, values, lambda, even, traces })
        });
        corners.collect()
    }

    /// The degree e of K.
    pub(super) fn degree(&self) -> usize {
        self.component.field_degree()
    }

    /// The element of εA that is stored, flattened, in a row.
    pub(super) fn unflatten(&self, row: &Matrix) -> Result<Matrix, Error> {
        Ok(&self.coimage * &row.reshape(self.image.rows(), self.image.cols())?)
    }

    /// A random element of the span of some stored and flattened ones.
    pub(super) fn random_in(&self, basis: &Matrix, context: &mut Context) -> Result<Matrix, Error> {
        self.unflatten(&(&Matrix::random(basis.field(), 1, basis.rows(), context) * basis))
    }

    /// An element of L as a block on Vε, and back.
    pub(super) fn block(&self, l: &Matrix) -> Matrix {
        &(&self.image * l) * &self.coimage
    }

    pub(super) fn local(&self, block: &Matrix) -> Matrix {
        &(&self.coimage * block) * &self.image
    }

    /// The inverse in L, if there is one.
    pub(super) fn inverse(&self, l: &Matrix) -> Option<Matrix> {
        Some(self.local(&self.block(l).inverse().ok()?))
    }

    /// For each stored and flattened even vector, a c with N(v) = T(c), likewise.
    fn half_norms(&self, vectors: &Matrix) -> Result<Matrix, Error> {
        let norms = Matrix::stack(vectors.field(), self.traces.cols(), &norms(self.adjoint, vectors)?)?;
        Ok(&self.traces.solve(&norms)?.expect("the vectors are even") * &self.values)
    }

    /// A c with N(v) = T(c), for an even v.
    pub(super) fn half_norm(&self, v: &Matrix) -> Result<Matrix, Error> {
        match v.field().inverse(v.field().integer(2)) {
            Some(half) => Ok((v * &self.adjoint.star(v)).scaled(half)),
            None => self.unflatten(&self.half_norms(&(&self.image * v).flatten())?),
        }
    }

    /// At a self-dual corner, the image in K of cσ for a c in εAε*, as an e × e matrix.
    pub(super) fn residue(&self, c: &Matrix) -> Matrix {
        self.block(&(c * &self.sigma)).submatrix(0..self.degree(), 0..self.degree())
    }

    /// The first rows of the residues of stored and flattened elements of εAε*, which determine them.
    fn residue_rows(&self, values: &Matrix) -> Matrix {
        let d = self.image.cols();
        &values.submatrix(0..values.rows(), 0..d) * &(&self.sigma * &self.coimage.submatrix(0..d, 0..self.degree()))
    }

    /// At a self-dual corner, c less an element of Λ, if that can bring it into the radical.
    pub(super) fn reduce(&self, c: &Matrix) -> Result<Option<Matrix>, Error> {
        let Some(combination) = self.residue_rows(&self.lambda).solve(&self.residue(c).row(0))? else {
            return Ok(None);
        };
        Ok(Some(c - &self.unflatten(&(&combination * &self.lambda))?))
    }

    /// The images in the simple module of stored and flattened vectors.
    pub(super) fn residue_vectors(&self, vectors: &Matrix) -> Matrix {
        &vectors.submatrix(0..vectors.rows(), 0..self.image.cols()) * &self.component.residue_map()
    }

    /// What the even vectors look like modulo the radical of A, given the dual corner.
    pub(super) fn residual(&self, dual: &Self, is_self_dual: bool) -> Result<Residual, Error> {
        let (field, d, e) = (self.image.field(), self.image.cols(), self.degree());
        let residues = dual.residue_vectors(&dual.even);
        let independent = Subspace::zero(field, residues.cols()).extend(&residues)?;
        let columns = try_map_sharing(&independent, d, |&i| {
            let partner = &self.sigma * &dual.unflatten(&dual.even.row(i))?;
            Ok::<_, Error>(&self.adjoint.star(&partner) * &self.coimage.submatrix(0..d, 0..e))
        })?;
        let partners = Matrix::augment(field, d, &columns)?;
        let radical =
            (&self.even.submatrix(0..self.even.rows(), 0..d) * &partners).nullspace().basis_images(&self.even)?;
        let (rank, mut defect) = ((self.even.rows() - radical.rows()) / e, None);
        let geometry = match is_self_dual.then(|| self.residue_rows(&self.lambda).rank()) {
            None => Geometry::Linear,
            Some(covered) if covered == e => Geometry::Symplectic,
            Some(1..) => Geometry::Unitary,
            Some(0) if field.characteristic() != 2 => Geometry::Orthogonal,
            Some(0) => {
                // On the radical the residue of c is additive, so a basis will show a vector that is not singular.
                let values = self.residue_rows(&self.half_norms(&radical)?);
                let found = (0..values.rows()).find(|&i| values.leading_column(i).is_some());
                defect = found.map(|i| self.unflatten(&radical.row(i))).transpose()?;
                if defect.is_some() { Geometry::Defective } else { Geometry::Orthogonal }
            }
        };
        Ok(Residual { geometry, rank, radical, defect, partners })
    }
}

/// The even vectors of a corner, modulo the radical of A.
pub(super) struct Residual {
    pub(super) geometry: Geometry,
    /// The rank over K of their pairing with those of the dual corner.
    pub(super) rank: usize,
    /// A stored and flattened basis of those that pair with nothing.
    pub(super) radical: Matrix,
    /// One of those that is not singular, in a defective geometry.
    pub(super) defect: Option<Matrix>,
    /// Columns that give the pairings of a stored vector with enough even vectors of the dual corner.
    pub(super) partners: Matrix,
}

impl Residual {
    /// The dimension over K of the span of some vectors, modulo those that pair with nothing.
    pub(super) fn rank_of(&self, corner: &Corner, vectors: &[&Matrix]) -> Result<usize, Error> {
        let lines = corner.image.submatrix(0..corner.degree(), 0..corner.image.cols());
        let rows = Vec::from_iter(vectors.iter().map(|&v| &lines * v * &self.partners));
        Ok(Matrix::stack(lines.field(), self.partners.cols(), &rows)?.rank() / corner.degree())
    }
}

/// The norms of stored and flattened vectors.
fn norms(adjoint: &Adjoint, vectors: &Matrix) -> Result<Vec<Matrix>, Error> {
    let d = adjoint.pairings.dimension;
    let norm = |&i: &usize| adjoint.pairings.norm(&vectors.row(i).reshape(vectors.cols() / d, d)?);
    try_map_sharing(&Vec::from_iter(0..vectors.rows()), d, norm)
}

/// In characteristic 2, a basis of the even vectors that vanish outside some columns.
fn even_part(adjoint: &Adjoint, vectors: &Matrix, columns: &Range<usize>, traces: &Subspace) -> Result<Matrix, Error> {
    let (field, d) = (vectors.field(), adjoint.pairings.dimension);
    let (rank, mut basis) = (vectors.cols() / d, vectors.clone());
    if columns.len() < d {
        let mut part = Matrix::zero(field, vectors.rows() * rank, d);
        part.set_submatrix(
            0,
            columns.start,
            &vectors.reshape(part.rows(), d)?.submatrix(0..part.rows(), columns.clone()),
        );
        basis = part.reshape(vectors.rows(), vectors.cols())?.row_space().basis();
    }
    let norms = norms(adjoint, &basis)?;
    // Modulo traces, N(Σ aᵢvᵢ) = Σ aᵢ²N(vᵢ).
    let squares = traces.project(&Matrix::stack(field, traces.ambient_dimension(), &norms)?)?.nullspace();
    Ok(&squares.basis().frobenius(field.degree() - 1) * &basis)
}
