//! The generation of p-groups.

use pgroup::pc::{Generation, Laws, PcGroup};

use crate::call::{Call, operations};
use crate::failure::{Failure, Outcome};
use crate::stream::stream;
use crate::value::{Argument, Value};

/// A folder, a shard, and the number of shards.
pub(super) type Share<'a> = Option<(&'a str, usize, usize)>;

/// The parts of the tree that a question covers: one, or one for each step size.
fn parts(question: &Value, share: Share, call: &mut Call) -> Outcome<Vec<Generation>> {
    let (origin, rank, laws, is_capable): (&Value, Option<usize>, Laws, bool) = Argument::read(question)?;
    let (root, length, step): (&Value, Option<usize>, Option<usize>) = Argument::read(origin)?;
    let parts = match <&PcGroup>::read(root) {
        Ok(group) => descendants(group, length, step, call)?,
        Err(_) => vec![Generation::of_order(u64::read(root)?, length.unwrap_or(0))?],
    };
    let restrict = |part: Generation| {
        let part = rank.into_iter().fold(part.with_laws(laws.clone()), Generation::with_rank);
        let part = if is_capable { part.capable_only() } else { part };
        Ok(share
            .into_iter()
            .try_fold(part, |part, (folder, shard, shards)| part.with_checkpoint(folder, shard, shards))?)
    };
    parts.into_iter().map(restrict).collect()
}

fn descendants(
    group: &PcGroup,
    length: Option<usize>,
    step: Option<usize>,
    call: &mut Call,
) -> Outcome<Vec<Generation>> {
    // The representatives follow from the definitions of the pc generators and from the generators of the automorphism
    // group. All shards must agree on those, whether or not their group has come through a pickle.
    let group = PcGroup::from_parts(group.to_parts()).map_err(Failure::Fault)?;
    let automorphisms = group.automorphism_group(&mut call.pinned())?;
    if let Some(length) = length {
        return Ok(vec![Generation::descendants(&automorphisms, length)?]);
    }
    let nuclear_rank = group.nuclear_rank(call)?;
    let steps = (1..=nuclear_rank).filter(|&s| step.is_none_or(|step| s == step));
    Ok(steps.map(|s| Generation::immediate_descendants(&automorphisms, s)).collect::<Result<_, _>>()?)
}

/// The number of the groups of each order pⁿ. A shard does its share of every part before it reports what is left.
fn counts(parts: Vec<Generation>, call: &mut Call) -> Outcome<Vec<u64>> {
    let (mut totals, mut left) = (Vec::new(), 0);
    for part in parts {
        match part.counts(call) {
            Err(pgroup::Error::Incomplete { pieces, .. }) => left += pieces,
            counts => {
                let counts = counts?;
                totals.resize(totals.len().max(counts.len()), 0);
                totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
            }
        }
    }
    if left == 0 {
        Ok(totals)
    } else {
        Err(Failure::undecided(format!("{left} pieces are left to other shards")).knowing("pieces_left", left))
    }
}

operations! { call;
    Search generation_counts(question: &Value, share: Share) => counts(parts(question, share, call)?, call)?;
    Search generation_groups(question: &Value, share: Share) => {
        let parts = parts(question, share, call)?;
        stream!(call, None, [], |context| for group in parts.iter().flat_map(|part| part.groups(context)) => group?)
    };
    Search generation_automorphism_groups(question: &Value, share: Share) => {
        let parts = parts(question, share, call)?;
        stream!(call, None, [], |context|
            for found in parts.iter().flat_map(|part| part.automorphism_groups(context)) => found?)
    };
}
