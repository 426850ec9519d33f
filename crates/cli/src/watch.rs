//! The thread that enforces the time limit and draws the progress bar.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use ff_core::{Context, Error, Progress};
use indicatif::{ProgressBar, ProgressStyle};

use crate::report::{Report, State};

/// Work counts as long, and gets a bar, after this time.
const LONG: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
/// A command has this long after the deadline to notice it, and to add what it has found.
const GRACE: Duration = Duration::from_millis(100);

/// Starts the thread, if there is a time limit or a terminal, and returns `context` set up for it.
///
/// The libraries look at the deadline only between their steps. A single step can be long, and so can a wait
/// for input, so the thread ends the process if the command does not.
pub(crate) fn start(mut context: Context, timeout: Option<Duration>, report: &Arc<Report>) -> Context {
    let (draws, latest) = (io::stderr().is_terminal(), Arc::new(Mutex::new(None)));
    if let Some(timeout) = timeout {
        context = context.with_timeout(timeout);
        report.lock().is_timed = true;
    }
    if draws {
        let latest = latest.clone();
        context =
            context.with_progress(move |step| *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(step));
    } else if timeout.is_none() {
        return context;
    }
    let (report, start) = (report.clone(), Instant::now());
    let limit = timeout.map_or(Duration::MAX, |timeout| timeout.saturating_add(GRACE));
    thread::spawn(move || {
        loop {
            thread::sleep(limit.saturating_sub(start.elapsed()).min(REDRAW));
            let mut state = report.lock();
            if state.is_printed() {
                return;
            } else if start.elapsed() >= limit {
                state.exit(Err(Error::TimedOut.into()));
            } else if draws && start.elapsed() >= LONG && !state.awaits_input {
                let step = *latest.lock().unwrap_or_else(PoisonError::into_inner);
                draw(&mut state, step, start.elapsed());
            }
        }
    });
    context
}

fn draw(state: &mut State, step: Option<Progress>, elapsed: Duration) {
    let bar = state.bar.get_or_insert_with(|| ProgressBar::no_length().with_elapsed(elapsed));
    let template = match step {
        Some(Progress { total: Some(_), .. }) => "{spinner} {elapsed} {msg} {wide_bar} {pos}/{len}",
        Some(_) => "{spinner} {elapsed} {msg}: {pos}",
        None => "{spinner} {elapsed}",
    };
    bar.set_style(ProgressStyle::with_template(template).expect("the templates are well formed"));
    if let Some(step) = step {
        bar.update(|counts| {
            counts.set_len(step.total.unwrap_or(step.done));
            counts.set_pos(step.done);
        });
        bar.set_message(step.task);
    }
    bar.tick();
}
