//! The leaf for PSL, PSU, PSp or PΩ of rank two or more, given by its natural matrices up to scalars.
//!
//! | file | step |
//! | --- | --- |
//! | `omega` | finds the form and elements of Ω, and factors out the determinants, multipliers and spinor norms |
//! | `geometry` | the roots, and the matrices of their root elements in a standard basis |
//! | `long_root` | one long root group, as words, from a power of a random element |
//! | `pencil` | over a large field, elements that have such a power |
//! | `radical` | the unipotent radical of its normaliser, which gives a word for any root element |
//! | `table` | all the root groups, and Gaussian elimination with them |
//! | `relators` | the presentation of Curtis, Steinberg and Tits |
//!
//! Every word is formed with its matrix. So a search that ends has proved that the samples generate Ω.

mod geometry;
mod long_root;
mod omega;
mod pencil;
mod radical;
mod relators;
mod root_group;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use ff_core::{BigUint, Context, Factored, Matrix};

use geometry::Geometry;
pub(crate) use omega::{Cosets, Omega};
use radical::Radical;
use table::Table;

use super::{Leaf, Visit};
use crate::Error;
use crate::answer::CompositionFactor;
use crate::element::{Image, Kind, Lifted, Member};

pub(crate) struct Constructive {
    omega: Arc<Omega>,
    /// The standard basis and its inverse.
    basis: [Matrix; 2],
    table: Table,
    generators: Vec<Member>,
    factor: CompositionFactor,
}

impl Constructive {
    /// The leaf, unless one of the random searches fails.
    pub(crate) fn new(omega: &Arc<Omega>, memory: usize, context: &mut Context) -> Result<Option<Self>, Error> {
        let samples = omega.samples();
        samples.check_room(samples.dimension().pow(2) * samples.field().degree(), memory)?;
        let (geometry, basis) = Geometry::new(omega.simple(), samples.field(), omega.form())?;
        let inverse = basis.inverse()?;
        let standard = samples.elements.iter().map(|g| g.with_image(&(&basis * &g.image) * &inverse));
        let standard = samples.with_elements(standard.collect());
        let standard = long_root::separated(&geometry, standard, context)?;
        let Some(mut radical) = Radical::find(&geometry, &standard, context)? else { return Ok(None) };
        let Some(table) = Table::new(geometry, &mut radical, &samples.one, context)? else { return Ok(None) };
        let factor = omega.simple().factor()?;
        Ok(Some(Self { omega: omega.clone(), basis: [basis, inverse], table, generators: standard.lifts(), factor }))
    }
}

impl Leaf for Constructive {
    fn generators(&self) -> &[Member] {
        &self.generators
    }

    fn strip(&self, image: &Image, g: &Member, context: &mut Context) -> Result<Option<Member>, Error> {
        let Some(image) = Matrix::from_image(image) else { return Ok(None) };
        let Some(image) = self.omega.multiple_in_omega(image, context)? else { return Ok(None) };
        let image = &(&self.basis[0] * &image) * &self.basis[1];
        self.table.strip(Lifted { image, lift: g.clone() }, context).map(Some)
    }

    fn relators(&self, visit: Visit, context: &mut Context) -> Result<(), Error> {
        self.table.relators(visit, context)
    }

    fn factored_order(&self, context: &mut Context) -> Result<Factored, Error> {
        self.omega.simple().factored_order(context)
    }

    fn order(&self) -> BigUint {
        self.factor.order().clone()
    }

    fn name(&self) -> Option<String> {
        Some(self.factor.name().into())
    }

    fn composition_factors(&self, _: &mut Context) -> Result<Vec<CompositionFactor>, Error> {
        Ok(vec![self.factor.clone()])
    }
}
