//! Blocks of imprimitivity.
//!
//! One vector of a block gives a system of blocks, by the coincidences in its standard basis. Holt, Leedham-Green,
//! O'Brien and Rees call this MinBlocks. Such a vector is found in one of two ways, each of which can refute.
//!
//! An element g has on the sum of a cycle of c blocks a characteristic polynomial in xᶜ. So let α be a simple
//! eigenvalue, such that no xᶜ − αᶜ with c > 1 divides the polynomial of g. Then its eigenvectors lie in a block
//! that g fixes, in every system. Large groups have many such elements.
//!
//! Otherwise, the projections on the blocks span a commutative invariant algebra. It has more than the scalars in
//! the centraliser of any element that is not one cycle on the blocks, so it is [sought](crate::find::commuting)
//! there. An eigenspace of a matrix in it is a sum of blocks, and so is each intersection of its translates.
//!
//! Both can fail in a large soluble group. Last, then, a vector is taken from a [normal subgroup](super::normal).

use ff_core::{Context, Element, Matrix, Polynomial, Subspace};
use meataxe::Module;
use meataxe::support::Partition;
use num_integer::Integer;

use super::normal::vector_of_component;
use super::{ClassSearch, Finding, prime_divisors};
use crate::find::commuting::{Candidates, Partner, condensing_element, is_affordable};
use crate::find::condensation::semisimple_power;
use crate::linear::basis::{Basis, standard_basis};
use crate::round::Round;
use crate::sample::Sample;
use crate::{BlockSystem, Error};

/// The random elements of a round. In a wreath product with a symmetric group, about every other one will do.
const ELEMENTS: usize = 16;
/// The normal subgroups that are tried.
const NORMAL_SUBGROUPS: usize = 3;

impl ClassSearch<'_> {
    /// Finds two or more subspaces whose direct sum is V, and that the group permutes.
    ///
    /// It takes O(d³) field operations in a large group. The blocks need not be the smallest or the largest.
    ///
    /// # Errors
    /// Those of [`Context::check`].
    pub fn imprimitive(&self, context: &mut Context) -> Result<Finding<BlockSystem>, Error> {
        let module = self.module();
        if self.simple.endomorphism_degree() == module.dimension() {
            // The endomorphisms move a vector of a block to any other vector.
            return Ok(Finding::settled(blocks_through(module, &self.group.identity().row(0))?));
        }
        let mut random = self.group.random_elements(context)?;
        for round in (0..self.rounds).map(Round) {
            for _ in 0..ELEMENTS {
                context.check()?;
                if let Some(v) = vector_of_fixed_block(&random.draw(context), context)? {
                    return Ok(Finding::settled(blocks_through(module, &v)?));
                }
            }
            let (g, _) = condensing_element(&mut random, context)?;
            let sample = Sample::of(self.group, context)?;
            // If g is a cycle of length r, then gˡ is not, for a prime l that divides r.
            let exponents = [1].into_iter().chain(prime_divisors(period(&g.characteristic_polynomial()?)));
            match Finding::among(exponents, |n| by_condensation(&sample, &g.pow(n as i64)?, round, context))? {
                Finding::Undecided => {}
                settled => return Ok(settled),
            }
        }
        for _ in (0..NORMAL_SUBGROUPS).filter(|_| self.rounds > 0) {
            let Some(v) = vector_of_component(&mut random, context)? else { break };
            if let Some(system) = blocks_through(module, &v)? {
                return Ok(Finding::Found(system));
            }
        }
        Ok(Finding::Undecided)
    }
}

/// The greatest r for which f is a polynomial in xʳ.
fn period(f: &Polynomial) -> usize {
    f.coefficients().enumerate().filter(|(_, c)| !c.is_zero()).fold(0, |r, (i, _)| r.gcd(&i))
}

/// A vector that lies in a block of every system, if g shows one.
fn vector_of_fixed_block(g: &Matrix, context: &mut Context) -> Result<Option<Matrix>, Error> {
    let polynomial = g.characteristic_polynomial()?;
    // Modulo xᶜ − αᶜ, the terms whose exponents agree modulo c are collected.
    let section = |c: usize, residue: usize| {
        let term = |(i, a): (usize, Element)| if i % c == residue { a } else { Element::ZERO };
        Polynomial::from_coefficients(g.field(), polynomial.coefficients().enumerate().map(term))
    };
    for factor in polynomial.irreducible_factors(context)? {
        let (f, multiplicity) = factor?;
        let allows_cycle = |c: usize| (0..c).all(|residue| f.divides(&section(c, residue)));
        if multiplicity == 1 && !(2..=g.rows()).any(allows_cycle) {
            return Ok(Some(f.evaluate_matrix(g)?.nullspace().basis().row(0)));
        }
    }
    Ok(None)
}

/// The finest system that has v in one block, unless that is V alone.
///
/// Each vector of the standard basis lies in a block. So does its image under a generator, and with it each basis
/// vector that it involves, since the sum of the blocks is direct.
fn blocks_through(module: &Module, v: &Matrix) -> Result<Option<BlockSystem>, Error> {
    let d = module.dimension();
    let basis = Basis::new(standard_basis(module, v)?)?;
    let generators = Vec::from_iter(module.generators().iter().map(|g| basis.adapt(g)));
    let mut blocks = Partition::discrete(d);
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for g in &generators {
            // For each block, at its first vector, a basis vector in its image.
            let mut targets = vec![None; d];
            for i in 0..d {
                for (j, _) in g.row_entries(i).enumerate().filter(|(_, a)| !a.is_zero()) {
                    let target = *targets[blocks.root(i)].get_or_insert(j);
                    has_changed |= blocks.join(target, j);
                }
            }
        }
    }
    let first = Vec::from_iter((0..d).filter(|&i| blocks.root(i) == 0));
    if first.len() == d {
        return Ok(None);
    }
    BlockSystem::from_block(module, &basis.rows().select_rows(&first)).map(Some)
}

/// Settles the systems on which the semisimple element g is not one cycle.
fn by_condensation(
    sample: &Sample,
    g: &Matrix,
    round: Round,
    context: &mut Context,
) -> Result<Finding<BlockSystem>, Error> {
    let d = g.rows();
    if !is_affordable(d, semisimple_power(g, context)?.1, round) {
        return Ok(Finding::Undecided);
    }
    let candidates = Candidates::of(sample, g, d, Partner::Itself, round, context)?;
    for (_, mut x) in candidates.matrices(d) {
        let Some(&eigenvalue) = x.characteristic_polynomial()?.roots(context)?.first() else { continue };
        x.add_scalar(x.field().neg(eigenvalue));
        if let Some(system) = blocks_inside(&sample.module, x.nullspace(), context)? {
            return Ok(Finding::Found(system));
        }
    }
    Ok(if candidates.is_complete(d, 1)? { Finding::Refuted } else { Finding::Undecided })
}

/// A system of blocks, which is found if the proper subspace `sum` is a sum of blocks of any system.
fn blocks_inside(module: &Module, sum: Subspace, context: &Context) -> Result<Option<BlockSystem>, Error> {
    let mut span = sum.clone();
    let mut translates = vec![sum];
    let mut next = 0;
    while next < translates.len() {
        context.check()?;
        for g in module.generators() {
            let image = translates[next].image(g)?;
            if translates.contains(&image) {
                continue;
            }
            if span.extend(&image.basis())?.len() < image.dimension() {
                for translate in &translates {
                    let common = translate.intersection(&image)?;
                    if !common.is_zero() {
                        return blocks_inside(module, common, context);
                    }
                }
                return Ok(None);
            }
            translates.push(image);
        }
        next += 1;
    }
    BlockSystem::from_block(module, &translates[0].basis()).map(Some)
}
