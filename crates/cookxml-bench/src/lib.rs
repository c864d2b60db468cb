//! cookxml beside hand-written code and its peers. docs/performance.md has the method and the results.

mod contest;
mod hand;
mod measure;
mod model;
mod oversized;
mod peers;
mod rules;
mod stress;
mod workload;

use std::process::{Command, ExitCode, Stdio};

pub use measure::PeakBytes;
use workload::Workload;

const USAGE: &str = "usage: cookxml-bench [2KB | 1MB | 10MB | --json | --scaling | --checks | --limits | --emit WORKLOAD ELEMENTS | --once WORKLOAD CONTENDER | --grow THING COUNT]";

/// What the program with the counting allocator prints for these arguments. Cargo builds it if need be.
fn counted(arguments: &[&str]) -> Option<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR")).args(["run", "--quiet", "--release", "--bin", "heap", "--"]);
    let output = cargo.args(arguments).stderr(Stdio::inherit()).output().ok().filter(|it| it.status.success())?;
    String::from_utf8(output.stdout).ok()
}

fn compare(as_json: bool, only: Option<&str>, peak_bytes: Option<PeakBytes>) -> Option<()> {
    match peak_bytes {
        Some(peak_bytes) => contest::print_peaks(only, peak_bytes),
        None => {
            let peaks: String = counted(only.as_slice())?;
            contest::run(as_json, only, peaks.lines().filter_map(|line| line.parse().ok()));
        }
    }
    Some(())
}

fn run(arguments: &[&str], peak_bytes: Option<PeakBytes>) -> Option<()> {
    let named = |name: &str| Workload::ALL.into_iter().find(|workload| workload.name() == name);
    match *arguments {
        [] => compare(false, None, peak_bytes)?,
        [size @ ("2KB" | "1MB" | "10MB")] => compare(false, Some(size), peak_bytes)?,
        ["--json"] => compare(true, None, peak_bytes)?,
        ["--scaling"] => stress::scaling(),
        ["--checks"] => stress::checks(),
        ["--limits"] => match peak_bytes {
            Some(peak_bytes) => oversized::run(peak_bytes),
            None => print!("{}", counted(arguments)?),
        },
        ["--emit", workload, elements] => print!("{}", named(workload)?.with_elements(elements.parse().ok()?)),
        // One run at 1 MB, for a profiler.
        ["--once", workload, name] => {
            let xml: String = named(workload)?.with_bytes(1_000_000);
            let contender =
                contest::contenders(named(workload)?, &xml).into_iter().find(|contender| contender.name == name)?;
            profiled(&*contender.run);
        }
        ["--grow", thing, count] => profiled(&*stress::growing(thing, count.parse().ok()?)?),
        _ => return None,
    }
    Some(())
}

#[inline(never)]
fn profiled<R>(work: &dyn Fn() -> R) {
    std::mem::forget(work());
}

/// Does what the command line asks. Only a program that counts the heap has `peak_bytes`.
pub fn main(peak_bytes: Option<PeakBytes>) -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if run(&arguments.iter().map(String::as_str).collect::<Vec<&str>>(), peak_bytes).is_some() {
        return ExitCode::SUCCESS;
    }
    eprintln!("{USAGE}");
    ExitCode::from(2)
}
