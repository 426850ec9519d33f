//! Permutation modules in characteristic p that are p copies of a smaller one, each on top of the last.
//!
//! Let c be a permutation of order p that commutes with a transitive group. It fixes no point, and the images of the
//! powers of c − 1 are submodules. Each layer between them is the permutation module on the cycles of c, as c acts
//! trivially there. A p-group has such a c, and so has a regular group whose order is a multiple of p.

use ff_core::{Context, Matrix, Permutation};

use super::suborbits::Suborbits;
use crate::{Error, Module};

/// The fixed points of a stabiliser that are tried as the image of its point.
const TRIES: usize = 32;

/// The permutation that commutes with these transitive ones and takes 0 to `image`, if there is one.
fn commuting(generators: &[Permutation], n: usize, image: usize) -> Option<Permutation> {
    let mut images = vec![None; n];
    images[0] = Some(image);
    let mut pending = vec![(0, image)];
    while let Some((x, y)) = pending.pop() {
        for g in generators {
            let (x, y) = (g.image(x), g.image(y));
            match images[x].replace(y) {
                None => pending.push((x, y)),
                Some(known) if known != y => return None,
                Some(_) => {}
            }
        }
    }
    Permutation::from_images(images.into_iter().flatten()).ok()
}

/// The layers of a permutation module under such a c.
pub(super) struct Layers {
    c: Permutation,
    /// One point of each cycle.
    leaders: Vec<usize>,
    /// What each layer is.
    pub(super) module: Module,
}

impl Layers {
    /// Those of a module that is not zero, if it is such a one and a c turns up.
    pub(super) fn of(module: &Module, context: &mut Context) -> Result<Option<Self>, Error> {
        let (field, n) = (module.field(), module.dimension());
        let p = field.characteristic() as usize;
        let Some(generators) = n.is_multiple_of(p).then(|| module.permutations()).flatten() else { return Ok(None) };
        let Some(suborbits) = Suborbits::of_transitive(n, &generators, context)? else { return Ok(None) };
        let mut fixed = suborbits.fixed_points();
        for _ in 0..TRIES.min(fixed.len()) {
            let image = fixed.swap_remove(context.random_index(fixed.len()));
            let Some(c) = commuting(&generators, n, image) else { continue };
            // All its cycles have one length.
            let order = 1 + std::iter::successors(Some(image), |&x| Some(c.image(x))).take_while(|&x| x != 0).count();
            if order.is_multiple_of(p) {
                return Self::under(c.pow((order / p) as i64), module, &generators).map(Some);
            }
        }
        Ok(None)
    }

    fn under(c: Permutation, module: &Module, generators: &[Permutation]) -> Result<Self, Error> {
        let cycles = c.cycles();
        let leaders = Vec::from_iter(cycles.iter().map(|cycle| cycle[0]));
        let mut numbers = vec![0; module.dimension()];
        for (number, cycle) in cycles.iter().enumerate() {
            cycle.iter().for_each(|&x| numbers[x] = number);
        }
        let on_cycles = |g: &Permutation| Permutation::from_images(leaders.iter().map(|&x| numbers[g.image(x)]));
        let generators = generators.iter().map(on_cycles).collect::<Result<Vec<_>, _>>()?;
        Ok(Self { module: Module::from_permutations(module.field(), &generators)?, c, leaders })
    }

    /// For each layer from the bottom, its basis times `carried`. That of layer j from the top is the leaders times (c − 1)ʲ.
    pub(super) fn bases(&self, mut carried: Matrix) -> Vec<Matrix> {
        let images = Vec::from_iter(self.c.images());
        let mut bases = Vec::new();
        for _ in 0..carried.field().characteristic() {
            bases.push(carried.select_rows(&self.leaders));
            carried = &carried.select_rows(&images) - &carried;
        }
        bases.reverse();
        bases
    }
}
