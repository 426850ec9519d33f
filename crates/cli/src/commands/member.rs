//! `frattini member`.

use std::path::PathBuf;

use clap::Args;
use ff_core::formats::{Located, Word};
use meataxe::group::{Group, StraightLineProgram};
use recognition::presented::{CosetTable, PresentedGroup, evaluate};
use recognition::{Error, Generator, Search};

use super::generators::{Elements, Limits, group, require_proof};
use crate::answer::Value;
use crate::failure::Failure;
use crate::input::Files;
use crate::job::Job;

/// The bytes of a coset table that is tried before a permutation group is sought.
const SMALL_TABLE: usize = 1 << 20;

/// Whether a group holds some elements
#[derive(Args)]
#[command(after_help = "\
A program works on a list that starts as the generators, counted from 1. Its line [i, j] appends the
product of entries i and j, [i] appends the inverse of entry i, and [] the identity. The element is then
the entry `result`. If a \"no\" is not proved, the answers are `probable_members` and the exit status is 3.

If GROUP is a presentation, the elements are words in its generators, separated by commas, and they are
tested against the subgroup of --subgroup. For the subgroup `1`, that tells which words are trivial.

Examples:
  echo '< a, b | a^2, b^3, (a*b)^5 >' > a5.txt; echo 'a*b' > h.txt; echo 'a, b^-1*a' | frattini member a5.txt - --subgroup h.txt
  echo '[(1,2,3,4,5), (1,2,3)]' > a5.g; echo '[(1,2), (1,2)(3,4)]' | frattini member a5.g -")]
pub(crate) struct Member {
    /// The generators of the group, or a presentation
    #[arg(value_name = "GROUP")]
    group: PathBuf,

    #[command(flatten)]
    input: Files,

    /// For a presentation, test membership in the subgroup that the words in this file generate
    #[arg(long, value_name = "FILE")]
    subgroup: Option<PathBuf>,

    /// Also write each member as a straight-line program in the generators
    #[arg(long)]
    programs: bool,

    #[command(flatten)]
    limits: Limits,
}

/// The record of a program for one element.
fn describe(program: &StraightLineProgram, generators: usize) -> Value {
    let places = |line: Vec<(usize, i8)>| Vec::from_iter(line.into_iter().map(|(place, _)| place + 1));
    let mut lines = Vec::from_iter(program.lines(generators).into_iter().map(places));
    let result = lines.pop().expect("the last line names the element")[0];
    [("lines", Value::from(lines)), ("result", result.into())].into()
}

fn tell_members(cosets: &CosetTable, words: &[Word], job: &Job) -> Result<(), Failure> {
    job.tell("members", words.iter().map(|word| cosets.contains(word)).collect::<Result<Vec<_>, _>>()?);
    Ok(())
}

impl Member {
    pub(crate) fn run(self, job: &mut Job) -> Result<(), Failure> {
        let mut reader = job.read(&[])?;
        let count = job.read_more(&mut reader, std::slice::from_ref(&self.group))?;
        if reader.holds_presentation() {
            let presented = job.presented(reader.into_group()?)?;
            return self.of_words(&presented, job);
        } else if self.subgroup.is_some() {
            return Err(Failure::bad_input("--subgroup is for a presentation, not for permutations or matrices"));
        }
        if job.read_more(&mut reader, &self.input.files)? == 0 {
            job.tell("members", Vec::<bool>::new());
            return Ok(());
        }
        match Elements::new(reader, job)? {
            Elements::Permutations(all) => self.answer(all, count, job),
            Elements::Matrices(all) => self.answer(all, count, job),
        }
    }

    /// The cosets of the subgroup tell, if they are few or there is no other way. Otherwise a permutation group does.
    fn of_words(&self, presented: &PresentedGroup, job: &mut Job) -> Result<(), Failure> {
        let names = presented.names();
        let subgroup = match &self.subgroup {
            Some(file) => job.words(file, names)?,
            None => {
                job.warn("every word lies in the whole group: --subgroup names a smaller one".into());
                (0..names.len()).map(Word::Generator).collect()
            }
        };
        let lists = self.input.files.iter().map(|file| job.words(file, names));
        let words = lists.collect::<Result<Vec<_>, _>>()?.concat();
        let small = job.context.memory().map_or(SMALL_TABLE, |memory| memory.min(SMALL_TABLE));
        if !self.programs {
            match presented.cosets(&subgroup, &mut job.context.clone().with_memory(small)) {
                Err(error) if !error.is_fault() => {}
                cosets => return tell_members(&cosets?, &words, job),
            }
        }
        let image = match presented.permutation_group(&mut job.context) {
            Err(error) if !self.programs && (error.is_undecided() || matches!(error, Error::Infinite(_))) => {
                let cosets = presented.cosets(&subgroup, &mut job.context).map_err(|failure| match failure {
                    Error::InfiniteIndex => Failure::Undecided(failure.to_string()),
                    _ => failure.into(),
                })?;
                return tell_members(&cosets, &words, job);
            }
            image => image?,
        };
        let values = |words: &[Word]| words.iter().map(|word| evaluate(word, &image)).collect::<Result<Vec<_>, _>>();
        self.test(&Group::with_identity(image.identity(), values(&subgroup)?)?, &values(&words)?, job)
    }

    /// The first `count` are the generators.
    fn answer<R: Generator>(&self, all: Vec<Located<R>>, count: usize, job: &mut Job) -> Result<(), Failure> {
        let all = group(all)?;
        let (generators, elements) = all.generators().split_at(count);
        let group = match generators {
            [] => Group::with_identity(all.identity(), Vec::new())?,
            _ => Group::new(generators.to_vec())?,
        };
        self.test(&group, elements, job)
    }

    fn test<R: Generator>(&self, group: &Group<R>, elements: &[R], job: &mut Job) -> Result<(), Failure> {
        let tree = self.limits.attempt(Search::new(group).with_programs(self.programs), job)?;
        let mut members = Vec::new();
        let mut programs = Vec::new();
        for g in elements {
            if !self.programs {
                members.push(tree.contains(g, &mut job.context)?);
                continue;
            }
            let program = tree.program(g, &mut job.context)?;
            members.push(program.is_some());
            programs.push(match program {
                None => Value::Unknown,
                Some(program) if job.is_for_a_person() => {
                    format!("{} steps (shown by --gap and --json)", program.length()).into()
                }
                Some(program) => describe(&program, group.generators().len()),
            });
        }
        let outcome = if members.contains(&false) { require_proof(&tree) } else { Ok(()) };
        job.tell(if outcome.is_ok() { "members" } else { "probable_members" }, members);
        if self.programs {
            job.tell("programs", programs);
        }
        outcome
    }
}
