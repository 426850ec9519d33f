//! The one owner of standard output and standard error.

use std::collections::HashSet;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::ProgressBar;

use crate::answer::{Answer, Style, Value};
use crate::failure::Failure;
use crate::listing::Listing;

/// Shared by the command and the thread that [watches](crate::watch) it. Whichever of them ends the process
/// holds the lock until then, so exactly one answer is printed, and in full.
pub(crate) struct Report(Mutex<State>);

pub(crate) struct State {
    pub(crate) answer: Answer,
    /// Absent once something has been printed in place of the answer.
    style: Option<Style>,
    /// The list that the answer begins with, if part of it has been written.
    listing: Option<Listing>,
    pub(crate) bar: Option<ProgressBar>,
    /// Whether the command is reading standard input, where a person may be typing.
    pub(crate) awaits_input: bool,
    /// Whether a time limit may end the process in the middle of a step.
    pub(crate) is_timed: bool,
    warnings: HashSet<String>,
}

impl Report {
    pub(crate) fn new(style: Style) -> Self {
        Self(Mutex::new(State {
            answer: Answer::default(),
            style: Some(style),
            listing: None,
            bar: None,
            awaits_input: false,
            is_timed: false,
            warnings: HashSet::new(),
        }))
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    pub(crate) fn is_printed(&self) -> bool {
        self.style.is_none()
    }

    pub(crate) fn clear_bar(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    pub(crate) fn warn(&mut self, text: String) {
        if !self.warnings.contains(&text) {
            self.clear_bar();
            _ = writeln!(io::stderr(), "warning: {text}");
            self.warnings.insert(text);
        }
    }

    /// A reader that closes the pipe has seen all it wants, so that is no failure.
    pub(crate) fn replace_answer(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.style = None;
        self.clear_bar();
        let mut out = io::stdout().lock();
        match write(&mut out).and_then(|()| Ok(out.flush()?)) {
            Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome,
        }
    }

    /// Writes more members of the list `key`, ahead of the rest of the answer. If the pipe is closed, the process ends.
    pub(crate) fn list(&mut self, key: &str, members: &[Value]) -> Result<(), Failure> {
        let Some(style) = self.style else { return Ok(()) };
        if io::stdout().is_terminal() {
            self.clear_bar();
        }
        let mut text = Vec::new();
        let listing = match &mut self.listing {
            Some(listing) => listing,
            none => none.insert(Listing::open(key, style, &mut text)?),
        };
        members.iter().try_for_each(|member| listing.push(member, &mut text))?;
        match io::stdout().write_all(&text) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => process::exit(0),
            written => Ok(written?),
        }
    }

    /// Prints the answer, unless the input was bad, and the failure, and ends the process.
    pub(crate) fn exit(&mut self, mut outcome: Result<(), Failure>) -> ! {
        self.clear_bar();
        if let (Some(style), Ok(()) | Err(Failure::Undecided(_))) = (self.style, &outcome) {
            let mut answer = std::mem::take(&mut self.answer);
            if let (Style::Json | Style::Gap, Err(Failure::Undecided(reason))) = (style, &outcome) {
                answer.set("undecided", reason.as_str().into());
            }
            let listing = self.listing.take();
            let printed = self.replace_answer(|out| {
                let mut out = BufWriter::with_capacity(1 << 16, out);
                match listing {
                    Some(listing) => listing.close(&answer, &mut out)?,
                    None => answer.write(style, &mut out)?,
                }
                Ok(out.flush()?)
            });
            outcome = printed.and(outcome);
        }
        let Err(failure) = outcome else { process::exit(0) };
        // If standard error is closed too, the status is all that can be said.
        _ = writeln!(io::stderr(), "{}", failure.render());
        process::exit(failure.status())
    }
}
