//! Why a command gave no full answer, and how that is shown.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::{panic, process};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use ff_core::formats::{Cause, Place, Position, ReadError};
use meataxe::Error::{NotAction, WrongOrder};
use signal_hook::consts::SIGABRT;

/// The characters of a long line that are shown on each side of a fault.
const MARGIN: usize = 50;
const UNDECIDED: i32 = 3;
/// The status of a fault in the program. It is the one that Rust gives a panic which unwinds.
const FAULT: i32 = 101;

/// From now on a panic is a fault, and a failed allocation, at which Rust says so and aborts, is a budget that ran out.
pub(crate) fn catch_panics_and_failed_allocations() {
    // Without the handler, only the status would differ.
    _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, UNDECIDED, Arc::new(true.into()));
    // A panic on any thread ends the program at once, with a status of its own.
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |cause| {
        report(cause);
        let fault = Failure::Fault("the program panicked".into());
        _ = writeln!(io::stderr(), "{}", fault.render());
        process::exit(fault.status())
    }));
}

#[derive(Debug)]
pub(crate) enum Failure {
    BadInput {
        message: String,
        place: Option<Place>,
    },
    /// The input was good, but the budget ran out for this reason.
    Undecided(String),
    /// The program found this fault in its own work.
    Fault(String),
    Output(io::Error),
}

impl Failure {
    pub(crate) fn bad_input(message: impl Display) -> Self {
        Self::BadInput { message: message.to_string(), place: None }
    }

    /// Names the thing that the failure is about.
    pub(crate) fn about(self, subject: impl Display) -> Self {
        match self {
            Self::BadInput { message, place } => Self::BadInput { message: format!("{subject}: {message}"), place },
            Self::Undecided(reason) => Self::Undecided(format!("{subject}: {reason}")),
            other => other,
        }
    }

    /// Lays bad input at the door of the object that was read at `place`.
    pub(crate) fn at(self, place: &Place) -> Self {
        match self {
            Self::BadInput { message, .. } => Self::BadInput { message, place: Some(place.clone()) },
            other => other,
        }
    }

    pub(crate) fn status(&self) -> i32 {
        match self {
            Self::Output(_) => 1,
            Self::BadInput { .. } => 2,
            Self::Undecided(_) => UNDECIDED,
            Self::Fault(_) => FAULT,
        }
    }

    /// The text for standard error.
    pub(crate) fn render(&self) -> String {
        match self {
            Self::Output(error) => format!("error: cannot write the answer: {error}"),
            Self::Undecided(reason) => format!("undecided: {reason}"),
            Self::Fault(cause) => format!(
                "internal fault: {}\nThis is a bug in Frattini, and says nothing about the input. \
                 Please report it, with the command and its files.",
                cause.trim_start_matches("internal fault: ")
            ),
            Self::BadInput { message, place } => annotate(message, place.as_ref()),
        }
    }
}

/// The message, the place and the part of the line around it.
fn annotate(message: &str, place: Option<&Place>) -> String {
    let title = place.map_or(message.to_owned(), |place| format!("{place}: {message}"));
    let mut group = Group::with_title(Level::ERROR.primary_title(title));
    let text = place.and_then(Place::line_text).filter(|text| !text.is_empty());
    if let (Some(Position::Text { line, column }), Some(text)) = (place.and_then(Place::position), text) {
        let shown = |from, count| String::from_iter(text.chars().skip(from).take(count));
        let (first, rest) = ((column - 1).saturating_sub(MARGIN), column - 1 + MARGIN);
        let before = format!("{}{}", if first > 0 { "..." } else { "" }, shown(first, column - 1 - first));
        let after = if text.chars().nth(rest).is_some() { "..." } else { "" };
        let source = format!("{before}{}{after}", shown(column - 1, MARGIN));
        let caret = AnnotationKind::Primary.span(before.len()..before.len());
        group = group.element(Snippet::source(source).line_start(line).annotation(caret));
    }
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

impl From<&Cause> for Failure {
    fn from(cause: &Cause) -> Self {
        match cause {
            Cause::NoField => Self::bad_input(format!("{cause}: give one with --field")),
            _ => Self::bad_input(cause),
        }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::from(error.cause()).at(error.place())
    }
}

/// The conversions from the libraries, each with the pattern of any further errors that count as faults.
macro_rules! failures_from {
    ($($library:ident $(: $fault:pat)?),* $(,)?) => {$(
        impl From<$library::Error> for Failure {
            fn from(error: $library::Error) -> Self {
                if error.is_fault() $(|| matches!(error, $fault))? {
                    Self::Fault(error.to_string())
                } else if error.is_undecided() {
                    Self::Undecided(error.to_string())
                } else {
                    Self::bad_input(error)
                }
            }
        }
    )*};
}

// A user of the command can state neither an order nor a rule for an action, so a false one is the program's own.
failures_from! {
    ff_core,
    meataxe: WrongOrder | NotAction,
    isometry: isometry::Error::Module(WrongOrder | NotAction),
    pgroup: pgroup::Error::Group(WrongOrder | NotAction),
    tensor: tensor::Error::Module(WrongOrder | NotAction),
    porc,
    recognition,
    conjugacy: conjugacy::Error::Group(WrongOrder | NotAction),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

#[cfg(test)]
mod tests {
    use std::{env, thread};

    use super::*;

    #[test]
    fn a_fault_in_any_library_has_its_own_status_and_message() {
        let core = || ff_core::Error::Internal("a test");
        let faults: [Failure; 10] = [
            core().into(),
            meataxe::Error::from(core()).into(),
            isometry::Error::from(core()).into(),
            pgroup::Error::from(core()).into(),
            tensor::Error::from(core()).into(),
            porc::Error::from(core()).into(),
            recognition::Error::from(core()).into(),
            recognition::Error::Internal("a test".into()).into(),
            porc::Error::CheckFailed("a test").into(),
            pgroup::Error::from(WrongOrder).into(),
        ];
        for fault in faults {
            let text = fault.render();
            assert_eq!(fault.about("a file").status(), 101);
            assert!(text.starts_with("internal fault: ") && text.matches("internal fault").count() == 1, "{text}");
        }
        assert_eq!(Failure::from(recognition::Error::from(ff_core::Error::TimedOut)).status(), 3);
        assert_eq!(Failure::from(recognition::Error::from(ff_core::Error::Singular)).status(), 2);
    }

    /// The hooks end the process, so this test starts itself again, and the variable tells the child how to die.
    #[test]
    fn a_panic_is_a_fault_and_a_failed_allocation_is_undecided() {
        const DEATH: &str = "FRATTINI_TEST_DEATH";
        if let Ok(death) = env::var(DEATH) {
            catch_panics_and_failed_allocations();
            if death == "allocation" {
                std::alloc::handle_alloc_error(std::alloc::Layout::new::<u8>());
            }
            // Without the hook this panic would end one thread, and the child would pass.
            _ = thread::spawn(|| panic!("on purpose")).join();
            return;
        }
        let die = |death| {
            let name = "a_panic_is_a_fault_and_a_failed_allocation_is_undecided";
            let mut child = process::Command::new(env::current_exe().unwrap());
            let output = child.args([name, "--nocapture"]).env(DEATH, death).output().unwrap();
            (output.status.code(), String::from_utf8(output.stderr).unwrap())
        };
        let (status, messages) = die("panic");
        assert_eq!(status, Some(101));
        assert!(messages.contains("on purpose") && messages.contains("\ninternal fault: "), "{messages}");
        if cfg!(unix) {
            assert_eq!(die("allocation").0, Some(3));
        }
    }
}
