//! `frattini recognise`.

use clap::Args;
use ff_core::BigUint;
use ff_core::formats::GivenGroup;
use meataxe::group::Group;
use recognition::{CompositionFactor, CompositionTree, Generator, Method, Search};

use super::generators::{Limits, require_proof, tell_order};
use super::tree::{describe_tree, describe_witness};
use crate::answer::Value;
use crate::failure::Failure;
use crate::input::{ConcreteGroup, Files};
use crate::job::Job;

/// The structure of a group: its Aschbacher class, its composition factors and its composition tree
#[derive(Args)]
#[command(after_help = "\
The class is the first that was found, and `other` says only that none was. Each child in the tree is an
image of what the earlier children leave of their parent. The order is as for `size`.
If a factor is not proved, it is marked, and the exit status is 3. A presentation becomes a
permutation group, and `images` has the permutations of its generators.

Examples:
  echo '[ [[0,1],[1,0]], [[3,0],[0,1]] ]' | frattini recognise - --field 7
  echo '[(1,2,3,4,5), (1,2), (1,6)(2,7)(3,8)(4,9)(5,10)]' | frattini recognise - --dot")]
pub(crate) struct Recognise {
    #[command(flatten)]
    input: Files,

    /// Write the tree in the DOT language of Graphviz; with --json or --gap, under the key `dot`
    #[arg(long)]
    dot: bool,

    #[command(flatten)]
    limits: Limits,
}

fn describe_factor(factor: &CompositionFactor, marks_proof: bool) -> Value {
    let multiplicity = usize::try_from(factor.multiplicity());
    let mut record = vec![
        ("name", factor.name().into()),
        ("multiplicity", multiplicity.map_or(BigUint::from(factor.multiplicity()).into(), Value::from)),
        ("order", factor.order().clone().into()),
    ];
    record.extend(marks_proof.then(|| ("proved", factor.is_proved().into())));
    record.into_iter().collect()
}

/// Tells the factors. If one is not proved, then each says whether it is, and the answer is undecided.
fn tell_factors(factors: &[CompositionFactor], job: &Job) -> Result<(), Failure> {
    let are_proved = factors.iter().all(CompositionFactor::is_proved);
    job.tell("factors", Vec::from_iter(factors.iter().map(|factor| describe_factor(factor, !are_proved))));
    if !job.is_for_a_person() {
        job.tell("factors_proved", are_proved);
    }
    let reason = "some factor is not proved to be the simple group of its name; a larger --memory may help";
    if are_proved { Ok(()) } else { Err(Failure::Undecided(reason.into())) }
}

impl Recognise {
    pub(crate) fn run(self, job: &mut Job) -> Result<(), Failure> {
        let given = job.read(&self.input.files)?.into_group()?;
        if matches!(&given, GivenGroup::Permutations(generators) if generators.is_empty()) {
            return Err(meataxe::Error::NoGenerators.into());
        }
        match job.concrete(given)? {
            ConcreteGroup::Permutations(group) => self.answer(&group, job),
            ConcreteGroup::Matrices(group) => self.answer(&group, job),
        }
    }

    fn answer<R: Generator>(&self, group: &Group<R>, job: &mut Job) -> Result<(), Failure> {
        let outcome = self.limits.attempt(Search::new(group).with_inner_chains(false), job);
        let root = outcome.as_ref().map_or_else(|partial| partial.root().clone(), CompositionTree::root);
        if self.dot && job.is_for_a_person() {
            job.print(|out| Ok(out.write_all(root.to_dot().as_bytes())?))?;
            return require_proof(&outcome?);
        }
        let tell_dot = |job: &Job| self.dot.then(|| job.tell("dot", root.to_dot()));
        let tree = outcome.inspect_err(|_| _ = tell_dot(job))?;
        tell_order(&tree, job)?;
        job.tell("class", if root.method() == Method::Chain { "other".into() } else { root.method().to_string() });
        if let Some((key, value)) = root.witness().and_then(describe_witness).filter(|_| !job.is_for_a_person()) {
            job.tell(key, value);
        }
        job.tell("tree", describe_tree(&root, job.is_for_a_person()));
        tell_dot(job);
        let factors = tree.composition_factors(&mut job.context)?;
        require_proof(&tree).and(tell_factors(&factors, job))
    }
}
