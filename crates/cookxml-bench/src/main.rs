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

use std::process::ExitCode;

use workload::Workload;

const USAGE: &str = "usage: cookxml-bench [2KB | 1MB | 10MB | --json | --scaling | --checks | --limits | --emit WORKLOAD ELEMENTS | --once WORKLOAD CONTENDER | --grow THING COUNT]";

fn run(arguments: &[&str]) -> Option<()> {
    let named = |name: &str| Workload::ALL.into_iter().find(|workload| workload.name() == name);
    match *arguments {
        [] => contest::run(false, None),
        [size @ ("2KB" | "1MB" | "10MB")] => contest::run(false, Some(size)),
        ["--json"] => contest::run(true, None),
        ["--scaling"] => stress::scaling(),
        ["--checks"] => stress::checks(),
        ["--limits"] => oversized::run(),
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

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if run(&arguments.iter().map(String::as_str).collect::<Vec<&str>>()).is_some() {
        return ExitCode::SUCCESS;
    }
    eprintln!("{USAGE}");
    ExitCode::from(2)
}
