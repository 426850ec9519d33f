//! Spaces of matrices that are closed under the matrix units of a frame, held by their Peirce components.

use std::collections::VecDeque;
use std::sync::Arc;

use ff_core::{Context, Matrix, Subspace};

use super::frame::Frame;
use crate::Error;

/// A block from the vertex `from` to the vertex `to`.
#[derive(Clone, Debug)]
pub(super) struct Arrow {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) block: Matrix,
}

impl Arrow {
    /// Flattened blocks that end at its start, each times the arrow.
    pub(super) fn times(&self, blocks: &Matrix) -> Result<Matrix, Error> {
        let (count, height) = (blocks.rows(), blocks.cols() / self.block.rows());
        let products = &blocks.reshape(count * height, self.block.rows())? * &self.block;
        Ok(products.reshape(count, height * self.block.cols())?)
    }
}

/// A list of arrows, by the vertices that they start from.
#[derive(Clone, Debug)]
pub(super) struct Quiver(Vec<Vec<Arrow>>);

impl Quiver {
    pub(super) fn new(frame: &Frame) -> Self {
        Self(vec![Vec::new(); frame.vertices().len()])
    }

    pub(super) fn push(&mut self, arrow: Arrow) {
        self.0[arrow.from].push(arrow);
    }

    pub(super) fn arrows_from(&self, vertex: usize) -> &[Arrow] {
        &self.0[vertex]
    }

    pub(super) fn arrows(&self) -> impl Iterator<Item = &Arrow> {
        self.0.iter().flatten()
    }
}

/// The matrices whose blocks between the vertices i and j, flattened, lie in the component (i, j).
#[derive(Clone, Debug)]
pub(super) struct PeirceSpace {
    pub(super) frame: Arc<Frame>,
    components: Vec<Subspace>,
    /// In a space of [shadows](super::shadows), the rows by which the blocks from each vertex are multiplied.
    probes: Option<Vec<Matrix>>,
}

/// Flattened blocks between two vertices, as rows.
pub(super) type Blocks = ((usize, usize), Matrix);

impl PeirceSpace {
    /// The space with `component(field, size)` for every pair of vertices.
    pub(super) fn uniform(frame: &Arc<Frame>, component: fn(&ff_core::Field, usize) -> Subspace) -> Self {
        let vertices = frame.vertices();
        let sizes = vertices.iter().flat_map(|from| vertices.iter().map(|to| from.rank() * to.rank()));
        Self {
            frame: frame.clone(),
            components: sizes.map(|size| component(frame.field(), size)).collect(),
            probes: None,
        }
    }

    /// The zero space of the shadows under these probes.
    pub(super) fn of_shadows(frame: &Arc<Frame>, probes: Vec<Matrix>) -> Self {
        let sizes = probes.iter().flat_map(|rows| frame.vertices().iter().map(|to| rows.rows() * to.rank()));
        let components = sizes.map(|size| Subspace::zero(frame.field(), size)).collect();
        Self { frame: frame.clone(), components, probes: Some(probes) }
    }

    /// Flattened blocks between two vertices, as this space holds them.
    pub(super) fn shadows(&self, (i, j): (usize, usize), blocks: Matrix) -> Result<Matrix, Error> {
        let Some(probes) = self.probes.as_ref().map(|probes| &probes[i]) else { return Ok(blocks) };
        let rank = self.frame.vertices()[j].rank();
        let shadow = |k| Ok((probes * &blocks.row(k).reshape(probes.cols(), rank)?).flatten());
        let shadows = (0..blocks.rows()).map(shadow).collect::<Result<Vec<_>, Error>>()?;
        Ok(Matrix::stack(blocks.field(), probes.rows() * rank, &shadows)?)
    }

    /// Makes this zero space the algebra of some matrices in the frame, whose dimension is known to be at most `bound`.
    ///
    /// Their blocks generate the basic algebra. Only those that are new become arrows.
    pub(super) fn generate(
        mut self,
        generators: &[Matrix],
        bound: usize,
        context: &Context,
    ) -> Result<(Self, Quiver), Error> {
        let frame = self.frame.clone();
        let mut quiver = Quiver::new(&frame);
        for (i, vertex) in frame.vertices().iter().enumerate() {
            let one = self.shadows((i, i), Matrix::identity(frame.field(), vertex.rank()).flatten())?;
            self.component_mut((i, i)).extend(&one)?;
        }
        let mut dimension = self.dimension();
        for pair in frame.pairs() {
            for g in generators {
                if dimension == bound || self.component(pair).is_full() {
                    break;
                }
                let mut blocks = (pair, frame.0.spanning_blocks(g, pair));
                while let Some(arrow) = self.take_outsider(&mut blocks)? {
                    context.report("spanning an algebra", dimension as u64, None)?;
                    let seeds = self.products(&arrow)?;
                    quiver.push(arrow);
                    self.spin(seeds, &quiver, bound - dimension, context)?;
                    dimension = self.dimension();
                }
            }
        }
        Ok((self, quiver))
    }

    pub(super) fn component(&self, (i, j): (usize, usize)) -> &Subspace {
        &self.components[i * self.frame.vertices().len() + j]
    }

    pub(super) fn component_mut(&mut self, (i, j): (usize, usize)) -> &mut Subspace {
        &mut self.components[i * self.frame.vertices().len() + j]
    }

    pub(super) fn dimension(&self) -> usize {
        let copies = |i: usize| self.frame.vertices()[i].copies();
        self.frame.pairs().map(|(i, j)| copies(i) * copies(j) * self.component((i, j)).dimension()).sum()
    }

    /// The coordinates of x modulo this space, as one row.
    pub(super) fn coset(&self, x: &Matrix) -> Result<Matrix, Error> {
        let adapted = self.frame.0.adapt(x)?;
        let proper = self.frame.pairs().filter(|&pair| !self.component(pair).is_full());
        let cosets =
            proper.map(|pair| Ok(self.component(pair).project(&self.frame.0.blocks(&adapted, pair))?.flatten()));
        Ok(Matrix::augment(self.frame.field(), 1, &cosets.collect::<Result<Vec<_>, Error>>()?)?)
    }

    /// A matrix of another size or over another field is not in the space.
    pub(super) fn contains(&self, x: &Matrix) -> bool {
        self.coset(x).is_ok_and(|coset| coset.is_zero())
    }

    pub(super) fn basis(&self) -> impl Iterator<Item = Matrix> {
        self.frame.pairs().flat_map(move |(i, j)| {
            let (from, to) = (&self.frame.vertices()[i], &self.frame.vertices()[j]);
            let corners = (0..from.copies())
                .flat_map(move |a| (0..to.copies()).map(move |b| (from.copy(a).start, to.copy(b).start)));
            self.blocks((i, j))
                .flat_map(move |block| corners.clone().map(move |corner| self.frame.expand(corner, &block)))
        })
    }

    /// The echelon basis of a component, as blocks.
    pub(super) fn blocks(&self, (i, j): (usize, usize)) -> impl Iterator<Item = Matrix> + use<> {
        let (basis, rows, cols) =
            (self.component((i, j)).basis(), self.frame.vertices()[i].rank(), self.frame.vertices()[j].rank());
        (0..basis.rows()).map(move |k| basis.row(k).reshape(rows, cols).expect("a row holds one block"))
    }

    pub(super) fn random_element(&self, context: &mut Context) -> Matrix {
        let (frame, field) = (&self.frame, self.frame.field());
        let mut adapted = Matrix::zero(field, frame.degree(), frame.degree());
        for (i, j) in frame.pairs().filter(|&pair| !self.component(pair).is_zero()) {
            let (component, count) =
                (self.component((i, j)), frame.vertices()[i].copies() * frame.vertices()[j].copies());
            let blocks = component.embed(&Matrix::random(field, count, component.dimension(), context));
            frame.set_blocks(&mut adapted, (i, j), &blocks.expect("the coordinates fit")).expect("the blocks fit");
        }
        frame.expand((0, 0), &adapted)
    }

    /// The first of the blocks that is not in the space, as an arrow. It and those before it are removed.
    pub(super) fn take_outsider(&self, ((from, to), blocks): &mut Blocks) -> Result<Option<Arrow>, Error> {
        let (component, vertices) = (self.component((*from, *to)), self.frame.vertices());
        // Where most are outside, as they are at first, it would be a waste to reduce them all each time.
        let mut start = 0;
        while start < blocks.rows() && !component.is_full() {
            let end = blocks.rows().min(4 * start + 1);
            let cosets =
                component.project(&self.shadows((*from, *to), blocks.submatrix(start..end, 0..blocks.cols()))?)?;
            if let Some(k) = (0..cosets.rows()).find(|&k| cosets.leading_column(k).is_some()) {
                let block = blocks.row(start + k).reshape(vertices[*from].rank(), vertices[*to].rank())?;
                *blocks = blocks.submatrix(start + k + 1..blocks.rows(), 0..blocks.cols());
                return Ok(Some(Arrow { from: *from, to: *to, block }));
            }
            start = end;
        }
        Ok(None)
    }

    /// Blocks that span this space times the arrow.
    pub(super) fn products(&self, arrow: &Arrow) -> Result<Vec<Blocks>, Error> {
        let sources = (0..self.frame.vertices().len()).filter(|&i| !self.component((i, arrow.from)).is_zero());
        sources.map(|i| Ok(((i, arrow.to), arrow.times(&self.component((i, arrow.from)).basis())?))).collect()
    }

    /// Adds the blocks, and all that they give when multiplied on the right by paths in the quiver.
    /// It stops early once the dimension has grown by `room`.
    pub(super) fn spin(
        &mut self,
        seeds: Vec<Blocks>,
        quiver: &Quiver,
        mut room: usize,
        context: &Context,
    ) -> Result<(), Error> {
        let mut fresh = VecDeque::<Blocks>::new();
        let mut add = |space: &mut Self, fresh: &mut VecDeque<Blocks>, ((i, j), blocks): Blocks| {
            let component = space.component_mut((i, j));
            Matrix::check_size(blocks.field(), component.dimension() + blocks.rows(), blocks.cols())?;
            let new = blocks.select_rows(&component.extend(&blocks)?);
            room = room
                .saturating_sub(new.rows() * space.frame.vertices()[i].copies() * space.frame.vertices()[j].copies());
            // Blocks for one pair are multiplied together, so that the products are large.
            match fresh.back_mut().filter(|(pair, _)| *pair == (i, j)) {
                Some((_, earlier)) => *earlier = Matrix::stack(new.field(), new.cols(), [&*earlier, &new])?,
                None => fresh.extend((new.rows() > 0).then_some(((i, j), new))),
            }
            Ok::<_, Error>(room == 0)
        };
        for blocks in seeds {
            if add(self, &mut fresh, blocks)? {
                return Ok(());
            }
        }
        while let Some(((i, j), blocks)) = fresh.pop_front() {
            for arrow in &quiver.0[j] {
                context.check()?;
                if !self.component((i, arrow.to)).is_full() {
                    let products = ((i, arrow.to), arrow.times(&blocks)?);
                    if add(self, &mut fresh, products)? {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }
}
