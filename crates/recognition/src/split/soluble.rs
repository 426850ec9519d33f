//! The ways from a group of matrices with soluble sections to a leaf that takes them at once.

use std::sync::Arc;

use ff_core::{Context, Key, Matrix, Permutation};
use itertools::Itertools;
use meataxe::group::Group;
use meataxe::{CompositionSeries, SimpleModule};
use pgroup::unipotent::UnipotentGroup;
use rustc_hash::FxHashMap;
use tensor::{BlockSystem, ClassSearch};

use super::geometric::found;
use super::plan::{Place, Plan, Settled};
use crate::Error;
use crate::answer::{Method, Witness};
use crate::error::within_budget;
use crate::leaf::{Cyclic, Known, Last, triangular_leaf};
use crate::view::Sight;

/// Fewer sections or blocks than this are as quickly taken one at a time.
const MANY: usize = 8;
/// The longest orbit within one section or block that counts as short.
const SHORT_ORBIT: usize = 256;
/// With more scalars than this in each line, a monomial group is quicker on its lines, with a diagonal kernel.
const FEW_SCALARS: usize = 16;

/// An orbit of vectors or of lines.
struct Orbit {
    vectors: Matrix,
    numbers: FxHashMap<Key, usize>,
    has_lines: bool,
}

impl Orbit {
    /// The orbit of v, unless it has more points than the limit.
    fn new(v: &Matrix, generators: &[Matrix], has_lines: bool, limit: usize) -> Option<Self> {
        let (mut numbers, mut points) = (FxHashMap::default(), Vec::new());
        let mut images = vec![v.clone()];
        while !images.is_empty() {
            let mut new = Vec::new();
            for key in images.into_iter().flat_map(|rows| keys(rows, has_lines)) {
                if !numbers.contains_key(&key) {
                    numbers.insert(key.clone(), numbers.len());
                    new.push(key);
                }
            }
            if numbers.len() > limit {
                return None;
            }
            let rows = Matrix::from_keys(v.field(), v.shape(), new.iter());
            images = if new.is_empty() { Vec::new() } else { generators.iter().map(|g| &rows * g).collect() };
            points.extend(new);
        }
        Some(Self { vectors: Matrix::from_keys(v.field(), v.shape(), points.iter()), numbers, has_lines })
    }

    /// The numbers of the images of the points, if g permutes them.
    fn images(&self, g: &Matrix) -> Option<Vec<usize>> {
        keys(&self.vectors * g, self.has_lines).iter().map(|key| self.numbers.get(key).copied()).collect()
    }
}

fn keys(mut rows: Matrix, has_lines: bool) -> Vec<Key> {
    if has_lines {
        rows.normalise_rows();
    }
    rows.keys(rows.rows())
}

fn looks_soluble(group: &Group<Matrix>, context: &mut Context) -> Result<bool, Error> {
    tensor::looks_soluble(group, context).map_err(Error::from_tensor)
}

/// The group that the stabiliser of the first block induces on it. The components are its Schreier generators.
fn on_first_block(blocks: &BlockSystem, group: &Group<Matrix>) -> Result<Group<Matrix>, Error> {
    let components = group.generators().iter().filter_map(|g| blocks.components(g)).flat_map(|(_, parts)| parts);
    Ok(Group::new(components.unique().collect())?.with_memory_of(group))
}

fn first_block(blocks: &BlockSystem) -> Matrix {
    blocks.basis().submatrix(0..blocks.block_dimension(), 0..blocks.basis().cols())
}

impl Place<'_, Matrix> {
    /// A subgroup of the field of endomorphisms of its simple module, if there is no `Field` so large.
    pub(super) fn large_cyclic(
        &self,
        simple: Option<&SimpleModule>,
        context: &mut Context,
    ) -> Result<Option<Plan>, Error> {
        let is_large = self.samples.field().order().checked_pow(self.samples.dimension() as u32).is_none();
        let Some(simple) = simple.filter(|_| is_large) else { return Ok(None) };
        let leaf =
            Cyclic::new(&self.samples, &simple.endomorphism_field(context)?, self.view.is_projective(), context)?;
        Ok(leaf.map(|leaf| Plan::leaf(Method::Cyclic, Arc::new(leaf))))
    }

    /// A reducible group that is triangular, or has many small soluble sections.
    pub(super) fn soluble_sections(
        &self,
        series: &CompositionSeries,
        context: &mut Context,
    ) -> Result<Option<Plan>, Error> {
        let blocks = Vec::from_iter(series.blocks().map(|(_, rows)| rows).filter(|rows| rows.len() > 1));
        if blocks.is_empty() && self.samples.dimension() >= MANY && self.view.sight == Sight::Faithful {
            return self.triangular(series.basis(), context).map(Some);
        }
        if blocks.len() < MANY {
            return Ok(None);
        }
        let (basis, inverse) = (series.basis().clone(), series.basis().inverse()?);
        let adapted = Vec::from_iter(self.samples.elements.iter().map(|g| &(&basis * &g.image) * &inverse));
        let mut orbits = Vec::new();
        for block in &blocks {
            let group = Group::new(adapted.iter().map(|g| g.submatrix(block.clone(), block.clone())).collect())?;
            if let Some(orbit) = Orbit::new(&group.identity().row(0), group.generators(), true, SHORT_ORBIT)
                && looks_soluble(&group, context)?
            {
                orbits.push((block.clone(), orbit));
            }
        }
        if orbits.len() < MANY {
            return Ok(None);
        }
        let role = format!("action on lines in {} sections", orbits.len());
        let action = move |g: &Matrix| {
            let (g, mut images) = (&(&basis * g) * &inverse, Vec::new());
            for (block, orbit) in &orbits {
                // Both ends of the section must be kept.
                if ![block.start, block.end].iter().all(|&end| g.submatrix(0..end, end..g.cols()).is_zero()) {
                    return None;
                }
                let start = images.len();
                images.extend(orbit.images(&g.submatrix(block.clone(), block.clone()))?.iter().map(|i| start + i));
            }
            Permutation::from_images(images).ok()
        };
        let parts = [self.part(role, Sight::Exact, action), self.kernel()];
        Ok(Some(Plan::split(Method::Reducible, Some(Witness::Basis(series.basis().clone())), parts)))
    }

    /// A p-group has a quicker method. That cannot add generators, so it suits only the root.
    fn unipotent(&self, context: &mut Context) -> Result<Option<Last>, Error> {
        if self.number > 0 || !self.needs_no_words() {
            return Ok(None);
        }
        let found = match UnipotentGroup::new(&self.samples.group()?, context) {
            Err(pgroup::Error::NotUnipotent { .. }) => None,
            other => within_budget(other.map_err(Error::from_pgroup))?,
        };
        Ok(found.map(|group| Last::new(Known::Unipotent(Box::new(group)), &self.samples)))
    }

    fn triangular(&self, basis: &Matrix, context: &mut Context) -> Result<Plan, Error> {
        let witness = Some(Witness::Basis(basis.clone()));
        let unipotent = self.unipotent(context)?.map(Arc::new);
        if self.number == 0 && !self.options.inner_chains {
            // The root shows the class of the group.
            let mut part = self.kernel();
            part.role = "triangular matrices".into();
            part.settled = unipotent.map(|leaf| Settled::Leaf(Method::Unipotent, leaf));
            return Ok(Plan::split(Method::Reducible, witness, [part]));
        }
        if let Some(leaf) = unipotent {
            return Ok(Plan { witness, ..Plan::leaf(Method::Unipotent, leaf) });
        }
        let leaf = triangular_leaf(&self.samples, basis, self.needs_no_words(), self.options.memory, context)?;
        Ok(Plan { witness, ..Plan::leaf(Method::Soluble, leaf) })
    }

    /// An imprimitive group whose least blocks are many, soluble and small, as a group of permutations.
    pub(super) fn soluble_blocks(&self, blocks: &BlockSystem, context: &mut Context) -> Result<Option<Plan>, Error> {
        if self.samples.dimension() < MANY {
            return Ok(None);
        }
        let mut local = on_first_block(blocks, &self.samples.group()?.with_memory(self.options.memory))?;
        if !looks_soluble(&local, context)? {
            return Ok(None);
        }
        let mut block = first_block(blocks);
        while block.rows() > 1 {
            let search = ClassSearch::new(&local, context).map_err(Error::from_tensor)?.witness_only();
            let Some(finer) = found(search.imprimitive(context))? else { break };
            block = first_block(&finer) * block;
            local = on_first_block(&finer, &local)?;
        }
        let count = self.samples.dimension() / block.rows();
        let limit = if block.rows() == 1 { FEW_SCALARS } else { SHORT_ORBIT };
        let is_short = |has_lines| Orbit::new(&local.identity().row(0), local.generators(), has_lines, limit).is_some();
        let has_lines = self.view.is_projective() || !is_short(false);
        if count < MANY || !is_short(has_lines) {
            return Ok(None);
        }
        let Some(orbit) = Orbit::new(&block.row(0), &self.samples.images(), has_lines, count * SHORT_ORBIT) else {
            return Ok(None);
        };
        // The samples are irreducible, so the vectors span the space, and only the identity fixes them.
        let (points, sight) = if has_lines { ("lines", Sight::Exact) } else { ("vectors", self.view.sight) };
        let role = format!("action on {} {points}", orbit.numbers.len());
        let action = self.part(role, sight, move |g| Permutation::from_images(orbit.images(g)?).ok());
        let parts = [action].into_iter().chain(has_lines.then(|| self.kernel()));
        Ok(Some(Plan::split(Method::Imprimitive, Some(Witness::Basis(blocks.basis().clone())), parts)))
    }
}
