//! Spanning an algebra of known dimension whose blocks are large, as when it is local.
//!
//! Most products of a basis element and an arrow depend on earlier ones, and to see that takes an elimination on whole
//! blocks. The *shadow* of a block x is Px, for a few random rows P, the *probes*. The shadow of a product xy is that of x
//! times y, so the shadows can be spun by themselves. Blocks with independent shadows are independent. So if the
//! shadows reach the dimension, they have picked out a basis, and only that is formed and eliminated.

use std::collections::VecDeque;
use std::sync::Arc;

use ff_core::{Context, Matrix, Subspace};

use super::LARGE_DEGREE;
use super::frame::Frame;
use super::peirce::{PeirceSpace, Quiver};
use crate::Error;

/// The probes beyond twice as many as the dimension calls for hold about this many bits in each column.
const SPARE_BITS: usize = 8;
/// The largest blocks must have this many times as many rows as their shadows.
const SAVING: usize = 4;

/// The algebra of some matrices in the frame, with its arrows, if shadows pay and show that it has this `dimension`,
/// which is an upper bound.
pub(super) fn span(
    frame: &Arc<Frame>,
    generators: &[Matrix],
    dimension: usize,
    context: &mut Context,
) -> Result<Option<(PeirceSpace, Quiver)>, Error> {
    let (field, vertices) = (frame.field(), frame.vertices());
    let rank = vertices.iter().map(|vertex| vertex.rank()).max().unwrap_or(0);
    if rank < LARGE_DEGREE || context.is_pinned() {
        return Ok(None);
    }
    let count = 2 * (dimension / rank) + SPARE_BITS.div_ceil(field.order().ilog2() as usize) + 1;
    if count > rank / SAVING {
        return Ok(None);
    }
    let probes = Vec::from_iter(vertices.iter().map(|vertex| match vertex.rank() {
        rank if rank <= count => Matrix::identity(field, rank),
        rank => Matrix::random(field, count, rank, context),
    }));
    let zero = PeirceSpace::of_shadows(frame, probes);
    let (shadows, quiver) = zero.clone().generate(generators, dimension, context)?;
    if shadows.dimension() < dimension {
        return Ok(None);
    }
    let mut space = PeirceSpace::uniform(frame, Subspace::zero);
    for i in 0..vertices.len() {
        for (j, basis) in paths_from(i, [&zero, &shadows], &quiver, context)?.into_iter().enumerate() {
            context.check()?;
            *space.component_mut((i, j)) = basis.row_space();
        }
    }
    Ok(Some((space, quiver)))
}

/// For each vertex j, flattened paths from i to j whose shadows are a basis of `all` of them.
fn paths_from(
    i: usize,
    [zero, all]: [&PeirceSpace; 2],
    quiver: &Quiver,
    context: &Context,
) -> Result<Vec<Matrix>, Error> {
    let (field, vertices) = (zero.frame.field(), zero.frame.vertices());
    let mut spans = Vec::from_iter((0..vertices.len()).map(|j| zero.component((i, j)).clone()));
    let mut paths = Vec::new();
    for (j, vertex) in vertices.iter().enumerate() {
        let (count, size) = (all.component((i, j)).dimension(), vertices[i].rank() * vertex.rank());
        Matrix::check_size(field, count, size)?;
        paths.push(Matrix::zero(field, count, size));
    }
    let one = Matrix::identity(field, vertices[i].rank()).flatten();
    paths[i].set_submatrix(0, 0, &one);
    let shadow = zero.shadows((i, i), one)?;
    spans[i].extend(&shadow)?;
    // The end of some paths that are still to be prolonged, the row of the first, and their shadows.
    let mut fresh = VecDeque::from([(i, 0, shadow)]);
    while let Some((j, first, shadows)) = fresh.pop_front() {
        for arrow in quiver.arrows_from(j) {
            context.check()?;
            let known = spans[arrow.to].dimension();
            if known == paths[arrow.to].rows() {
                continue;
            }
            let products = arrow.times(&shadows)?;
            let new = spans[arrow.to].extend(&products)?;
            for (k, place) in new.iter().enumerate() {
                let path = arrow.times(&paths[j].row(first + place))?;
                paths[arrow.to].set_submatrix(known + k, 0, &path);
            }
            fresh.extend((!new.is_empty()).then(|| (arrow.to, known, products.select_rows(&new))));
        }
    }
    Ok(paths)
}
