//! The form in which `serde` and Python store a [`PcGroup`]. It is kept from release to release.

use std::collections::BTreeMap;
use std::error::Error;

use ff_core::Context;

use super::PcGroup;
use super::arithmetic::{Word, generator, is_normal};
use super::group::prime_field;
use super::pcgs::{consistency, weights};
use super::presentation::collector::Collector;
use super::presentation::weighted::{Relation, Weighted};

/// A word is a list of pairs (generator, exponent).
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename = "PcGroup", deny_unknown_fields))]
struct Stored {
    prime: u64,
    /// The p-th power of each pc generator.
    powers: Vec<Word>,
    /// The triples (h, g, [h, g]) with h > g, for the commutators that are not trivial.
    commutators: Vec<(usize, usize, Word)>,
    /// The generators by which the group was given.
    generators: Vec<Word>,
}

#[cfg(feature = "serde")]
ff_core::stored_as!(PcGroup, Stored, |group| Stored::new(&group.weighted), |stored| stored.restore());

/// The fields of [`Stored`], in order.
type Parts = (u64, Vec<Word>, Vec<(usize, usize, Word)>, Vec<Word>);

impl PcGroup {
    /// The stored form, without `serde`.
    #[doc(hidden)]
    pub fn to_parts(&self) -> Parts {
        let Stored { prime, powers, commutators, generators } = Stored::new(&self.weighted);
        (prime, powers, commutators, generators)
    }

    /// The group with this stored form, or what is wrong with it.
    #[doc(hidden)]
    pub fn from_parts((prime, powers, commutators, generators): Parts) -> Result<Self, String> {
        Stored { prime, powers, commutators, generators }.restore().map_err(|error| error.to_string())
    }
}

impl Stored {
    fn new(group: &Weighted) -> Self {
        let commutator = |relation| match (relation, group.right_side(relation)) {
            (Relation::Commutator(h, g), word @ [_, ..]) => Some((h, g, word.to_vec())),
            _ => None,
        };
        Self {
            prime: group.prime(),
            powers: (0..group.len()).map(|g| group.right_side(Relation::Power(g)).to_vec()).collect(),
            commutators: group.relations().filter_map(commutator).collect(),
            generators: group.given.clone(),
        }
    }

    /// The group, if the relations are normal words, weighted and consistent.
    fn restore(self) -> Result<PcGroup, Box<dyn Error>> {
        let Self { prime, powers, commutators, generators } = self;
        let context = &Context::default();
        let field = prime_field(prime)?;
        let n = powers.len();
        if !generators.iter().all(|word| is_normal(word, 0..n, prime)) {
            return Err("a generator is not a normal word".into());
        }
        let collector = collector(prime, powers, commutators, context)?;
        let weights::Weights { bounds, mut definitions } =
            weights::find(&collector).ok_or("the presentation does not follow the lower exponent-p central series")?;
        let names = Vec::from_iter((1..=n).map(|g| format!("g{g}")));
        consistency::check(&collector, &names, Some(&bounds), context)?;

        let rank = bounds.get(1).copied().unwrap_or(0);
        for (g, definition) in definitions[..rank].iter_mut().enumerate() {
            let wanted = generator(g);
            let place = generators.iter().position(|word| *word == wanted);
            *definition = Relation::Given(place.ok_or("a pc generator of weight 1 is not among the generators")?);
        }
        Ok(PcGroup::new(Weighted { field, collector, bounds, definitions, given: generators }))
    }
}

fn collector(
    p: u64,
    powers: Vec<Word>,
    commutators: Vec<(usize, usize, Word)>,
    context: &Context,
) -> Result<Collector, Box<dyn Error>> {
    let n = powers.len();
    if !powers.iter().enumerate().all(|(g, word)| is_normal(word, g + 1..n, p)) {
        return Err("a power is not a normal word in the later generators".into());
    }
    let mut rows = vec![BTreeMap::new(); n];
    for (h, g, word) in commutators {
        if g >= h || h >= n {
            return Err(format!("[{h}, {g}] is not the commutator of a pc generator with an earlier one").into());
        } else if word.is_empty() || !is_normal(&word, h + 1..n, p) {
            return Err("a commutator is empty, or not a normal word in the later generators".into());
        } else if rows[g].insert(h, word).is_some() {
            return Err(format!("the commutator [{h}, {g}] is given twice").into());
        }
    }
    Ok(Collector::from_sparse_rows(p, powers, rows, context)?)
}
