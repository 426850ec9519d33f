//! The commands. Each has a file with its arguments, whose doc comment is its help, and a method `run`.

mod canonical;
mod checkpoint;
mod chop;
mod classes;
mod classical;
mod completions;
mod convert;
mod enumerate;
mod forms;
mod gap_package;
mod generators;
mod hom;
mod isometry;
mod member;
mod order;
mod pc;
mod presented;
mod recognise;
mod representations;
mod show;
mod size;
mod structure;
mod subgroups;
mod submodules;
mod tensor;
mod tree;
mod units;

use clap::Subcommand;
use ff_core::Effort;

use crate::failure::Failure;
use crate::job::Job;

#[derive(Subcommand)]
pub(crate) enum Command {
    Show(show::Show),
    Convert(convert::Convert),
    Order(order::Order),
    Size(size::Size),
    Member(member::Member),
    #[command(alias = "recognize")]
    Recognise(recognise::Recognise),
    Cosets(presented::Cosets),
    #[command(alias = "abelianize")]
    Abelianise(presented::Abelianise),
    Permutations(presented::Permutations),
    Chop(chop::Chop),
    Structure(structure::Structure),
    Submodules(submodules::Submodules),
    Hom(hom::Hom),
    Equivalent(hom::Equivalent),
    Forms(forms::Forms),
    Irreducibles(representations::Irreducibles),
    Build(representations::Build),
    Brauer(representations::Brauer),
    Cohomology(representations::Cohomology),
    Units(units::Units),
    #[command(alias = "stabilizer")]
    Stabiliser(units::Stabiliser),
    Isometry(isometry::Isometry),
    Isometric(isometry::Isometric),
    PseudoIsometry(isometry::PseudoIsometry),
    PseudoIsometric(isometry::PseudoIsometric),
    StandardForm(isometry::StandardForm),
    IntersectClassical(classical::IntersectClassical),
    Canonical(canonical::Canonical),
    #[command(alias = "normalizer")]
    Normaliser(subgroups::Normaliser),
    #[command(alias = "centralizer")]
    Centraliser(subgroups::Centraliser),
    Intersection(subgroups::Intersection),
    Conjugate(subgroups::Conjugate),
    Sylow(subgroups::Sylow),
    #[command(alias = "set-stabilizer")]
    SetStabiliser(subgroups::SetStabiliser),
    Commutator(subgroups::Commutator),
    Tensor(tensor::Tensor),
    Porc(enumerate::Porc),
    Count(enumerate::Count),
    Pquotient(pc::Pquotient),
    Describe(pc::Describe),
    Classes(classes::Classes),
    Degrees(pc::Degrees),
    Aut(pc::Aut),
    Isomorphic(pc::Isomorphic),
    Descendants(pc::Descendants),
    Generate(pc::Generate),
    GapPackage(gap_package::GapPackage),
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn run(self, job: &mut Job) -> Result<(), Failure> {
        job.wishes.may_mislead = !matches!(
            self,
            Self::Show(_) | Self::Convert(_) | Self::Aut(_) | Self::Isomorphic(_) | Self::Descendants(_)
        );
        match self {
            Self::Show(command) => command.run(job),
            Self::Convert(command) => command.run(job),
            Self::Order(command) => command.run(job),
            Self::Size(command) => command.run(job),
            Self::Member(command) => command.run(job),
            Self::Recognise(command) => command.run(job),
            Self::Cosets(command) => command.run(job),
            Self::Abelianise(command) => command.run(job),
            Self::Permutations(command) => command.run(job),
            Self::Chop(command) => command.run(job),
            Self::Structure(command) => command.run(job),
            Self::Submodules(command) => command.run(job),
            Self::Hom(command) => command.run(job),
            Self::Equivalent(command) => command.run(job),
            Self::Forms(command) => command.run(job),
            Self::Irreducibles(command) => command.run(job),
            Self::Build(command) => command.run(job),
            Self::Brauer(command) => command.run(job),
            Self::Cohomology(command) => command.run(job),
            Self::Units(command) => command.run(job),
            Self::Stabiliser(command) => command.run(job),
            Self::Isometry(command) => command.run(job),
            Self::Isometric(command) => command.run(job),
            Self::PseudoIsometry(command) => command.run(job),
            Self::PseudoIsometric(command) => command.run(job),
            Self::IntersectClassical(command) => command.run(job),
            Self::StandardForm(command) => command.run(job),
            Self::Canonical(command) => command.run(job),
            Self::Normaliser(command) => command.run(job),
            Self::Centraliser(command) => command.run(job),
            Self::Intersection(command) => command.run(job),
            Self::Conjugate(command) => command.run(job),
            Self::Sylow(command) => command.run(job),
            Self::SetStabiliser(command) => command.run(job),
            Self::Commutator(command) => command.run(job),
            Self::Tensor(command) => command.run(job),
            Self::Porc(command) => command.run(job),
            Self::Count(command) => command.run(job),
            Self::Pquotient(command) => command.run(job),
            Self::Describe(command) => command.run(job),
            Self::Classes(command) => command.run(job),
            Self::Degrees(command) => command.run(job),
            Self::Aut(command) => command.run(job),
            Self::Isomorphic(command) => command.run(job),
            Self::Descendants(command) => command.run(job),
            Self::Generate(command) => command.run(job),
            Self::GapPackage(command) => command.run(job),
            Self::Completions(command) => command.run(job),
        }
    }
}

/// What the flag `--thorough` asks for.
fn effort(is_thorough: bool) -> Effort {
    if is_thorough { Effort::Thorough } else { Effort::Quick }
}
