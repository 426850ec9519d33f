//! Aschbacher's geometric classes of irreducible groups, with the homomorphisms that each gives.

use std::sync::Arc;

use ff_core::{Context, Field, Matrix, Permutation};
use tensor::{BlockSystem, ClassSearch, Decomposition, ExtraspecialSubgroup, FieldStructure, Finding, InducedProduct};
use tensor::{SubfieldBasis, Verdict};

use super::plan::{Place, Plan};
use crate::Error;
use crate::answer::{Method, Witness};
use crate::error::within_budget;
use crate::view::Sight;

/// The structure, if a search found it within its budget.
pub(super) fn found<W>(result: Result<Finding<W>, tensor::Error>) -> Result<Option<W>, Error> {
    if let Err(tensor::Error::NotAbsolutelyIrreducible) = result {
        return Ok(None);
    }
    Ok(within_budget(result.map_err(Error::from_tensor))?.and_then(Finding::found))
}

impl Place<'_, Matrix> {
    /// The first class that is found, with the cheaper tests first.
    pub(super) fn geometric(&self, context: &mut Context) -> Result<Option<Plan>, Error> {
        let group = self.samples.group()?.with_memory(self.options.memory);
        let search = ClassSearch::new(&group, context).map_err(Error::from_tensor)?.witness_only();
        if let Some(plan) = found(search.semilinear(context))?.and_then(|structure| self.semilinear(structure)) {
            return Ok(Some(plan));
        }
        if let Some(basis) = found(search.subfield(context))? {
            return Ok(Some(self.subfield(basis)));
        }
        if let Some(blocks) = found(search.imprimitive(context))? {
            return Ok(self.soluble_blocks(&blocks, context)?.or_else(|| Some(self.imprimitive(blocks))));
        }
        let verdict = tensor::Search::new(&group).with_rounds(1).decide(context).map_err(Error::from_tensor);
        if let Some(Verdict::Decomposes(product)) = within_budget(verdict)? {
            return Ok(Some(self.tensor_product(product)));
        }
        if let Some(product) = found(search.tensor_induced(context))? {
            return Ok(Some(self.tensor_induced(product)));
        }
        found(search.extraspecial(context))?.map(|subgroup| self.extraspecial(subgroup)).transpose()
    }

    fn semilinear(&self, structure: FieldStructure) -> Option<Plan> {
        let structure = Arc::new(structure);
        let (q, e) = (self.samples.field().order(), structure.degree());
        let witness = Some(Witness::Basis(structure.basis().clone()));
        let is_linear = self.samples.elements.iter().all(|g| structure.image(&g.image) == Some(0));
        let galois = structure.clone();
        let rotation = move |g: &Matrix| {
            let k = galois.image(g)?;
            Permutation::from_images((0..e).map(|i| (i + k) % e)).ok()
        };
        let mut parts = Vec::from_iter((!is_linear).then(|| self.part("field automorphisms", Sight::Exact, rotation)));

        let Some(order) = q.checked_pow(e as u32) else {
            // There is no `Field` so large, but the kernel may be cyclic.
            return (!is_linear)
                .then(|| Plan::split(Method::Semilinear, witness, parts.into_iter().chain([self.kernel()])));
        };
        let linear = move |g: &Matrix, _: &mut _| match structure.image(g) {
            Some(0) => structure.linear_part(g).map_err(Error::from_tensor),
            _ => Ok(None),
        };
        let role = format!("dimension {} over GF({order})", self.samples.dimension() / e);
        let exact = if self.view.is_projective() { Sight::Exact } else { self.view.sight };
        let linear = self.searching_part(role, exact, linear);
        if self.view.is_projective() {
            // These two maps ignore the scalars of the smaller field, though the one before them does not.
            let scalar = move |g: &Matrix, _: &mut _| {
                Ok(g.as_scalar().map(|c| Matrix::scalar(g.field(), 1, g.field().pow(c, q - 1))))
            };
            parts.push(self.part_below(&linear.view, linear.role, Sight::Projective, |g, _| Ok(Some(g.clone()))));
            parts.push(self.part_below(&linear.view, "scalars of the larger field", Sight::Exact, scalar));
        } else {
            parts.push(linear);
        }
        Some(Plan::split(Method::Semilinear, witness, parts))
    }

    fn subfield(&self, basis: SubfieldBasis) -> Plan {
        let witness = Some(Witness::Basis(basis.basis().clone()));
        let role = format!("over GF({})", basis.subfield().order());
        let image = self.part(role, Sight::Projective, move |g| Some(basis.image(g)?.1));
        Plan::split(Method::Subfield, witness, [image].into_iter().chain(self.scalars()))
    }

    fn imprimitive(&self, blocks: BlockSystem) -> Plan {
        let witness = Some(Witness::Basis(blocks.basis().clone()));
        let action = self.part(format!("action on {} blocks", blocks.count()), Sight::Exact, move |g| blocks.image(g));
        Plan::split(Method::Imprimitive, witness, [action, self.kernel()])
    }

    fn tensor_product(&self, product: Decomposition) -> Plan {
        let witness = Some(Witness::Basis(product.basis().clone()));
        let product = Arc::new(product);
        let factors = product.dimensions().into_iter().enumerate().map(|(i, dimension)| {
            let product = product.clone();
            let factor = move |g: &Matrix| Some(product.image(g)?.swap_remove(i));
            self.part(format!("factor of dimension {dimension}"), Sight::Projective, factor).peer()
        });
        Plan::split(Method::TensorProduct, witness, factors.chain(self.scalars()))
    }

    fn tensor_induced(&self, product: InducedProduct) -> Plan {
        let witness = Some(Witness::Basis(product.basis().clone()));
        let product = Arc::new(product);
        let permuted = product.clone();
        let action =
            self.part(format!("action on {} factors", product.count()), Sight::Exact, move |g| permuted.image(g));
        let factors = (0..product.count()).map(|i| {
            let role = format!("factor of dimension {}", product.factor_dimension());
            let product = product.clone();
            self.part(role, Sight::Projective, move |g| {
                let (permutation, mut components) = product.components(g)?;
                permutation.is_identity().then(|| components.swap_remove(i))
            })
        });
        Plan::split(Method::TensorInduced, witness, [action].into_iter().chain(factors).chain(self.scalars()))
    }

    fn extraspecial(&self, subgroup: ExtraspecialSubgroup) -> Result<Plan, Error> {
        let field = Field::new(subgroup.prime())?;
        let witness = Some(Witness::Elements(subgroup.generators().to_vec()));
        let n = 2 * subgroup.rank();
        let role = format!("action on {}^{n}", subgroup.prime());
        let subgroup = Arc::new(subgroup);
        let normalised = subgroup.clone();
        let action = self.part(role, Sight::Exact, move |g| normalised.image(g));
        let coordinates = move |g: &Matrix| Some(subgroup.coordinates(g)?.row_entries(0).collect());
        let kernel = self.elementary_part("extraspecial group", Sight::Exact, (field, n), coordinates);
        Ok(Plan::split(Method::Extraspecial, witness, [action, kernel].into_iter().chain(self.scalars())))
    }
}
