//! Shows which rules fire: `cargo run --example trace PATTERNS FILE`.
//!
//! Each line of PATTERNS is one of:
//!
//! ```text
//! ID PATTERN [fail=begin|body|end|finish]   a tracing rule; a repeated ID is the same rule
//! @default ID                               a rule for the elements that nothing matches
//! @var NAME VALUE                           defines ${NAME}
//! # comment
//! ```
//!
//! The output has a line for each event, and ends with `error rule line N` if a rule fails.
//! `data/traces` holds what Apache Commons Digester 3.2 prints for the same rules.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Arc, Mutex, PoisonError};

use cookxml::{BoxError, Diagnostic, DiagnosticKind, Document, Error, Location};
use cookxml_digester::{Rule, RuleContext, RuleSet, RuleSetBuilder};

/// The trace so far. It is kept outside the load, so that it survives a failure.
type Output = Arc<Mutex<String>>;

struct Tracer {
    id: String,
    fails_at: Option<String>,
    output: Output,
}

fn quoted(text: &str) -> String {
    let escape = |c: char| if c == '\'' { c.to_string() } else { c.escape_default().to_string() };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

impl Tracer {
    fn event(&self, event: &str, details: &str, place: impl FnOnce() -> Location) -> Result<(), BoxError> {
        *self.output.lock().unwrap_or_else(PoisonError::into_inner) += &format!("{event} {}{details}\n", self.id);
        if self.fails_at.as_deref() == Some(event) {
            Err(place().error("the rule fails as asked").into())
        } else {
            Ok(())
        }
    }
}

impl Rule for Tracer {
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let mut details: String = format!(" {}", cx.path());
        for attribute in cx.element().node().attributes() {
            details += &format!(" {}={}", attribute.name(), quoted(&cx.attribute_value(attribute)?));
        }
        self.event("begin", &details, || cx.location())
    }

    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        self.event("body", &format!(" {} {}", cx.path(), quoted(text)), || cx.element().end_location())
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        self.event("end", &format!(" {}", cx.path()), || cx.element().end_location())
    }

    fn finish(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        self.event("finish", "", || cx.element().end_location())
    }
}

fn read_rules(path: &Path, output: &Output) -> Result<RuleSet, Error> {
    let wrong = |kind: DiagnosticKind, place: String, why: &dyn std::fmt::Display| {
        Diagnostic::new(kind, format_args!("{}{place}: {why}", path.display()))
    };
    let text: String =
        std::fs::read_to_string(path).map_err(|error| wrong(DiagnosticKind::Io, String::new(), &error))?;
    let mut rules: RuleSetBuilder = RuleSet::builder();
    let mut tracers: HashMap<&str, Arc<Tracer>> = HashMap::new();
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim)) {
        let mut tracer = |id, fails_at: Option<&str>| {
            let new = || {
                Arc::new(Tracer { id: String::from(id), fails_at: fails_at.map(str::to_owned), output: output.clone() })
            };
            tracers.entry(id).or_insert_with(new).clone()
        };
        match line.split_whitespace().collect::<Vec<&str>>()[..] {
            [] => {}
            [first, ..] if first.starts_with('#') => {}
            ["@var", name, ..] => {
                _ = rules.variable(name, line["@var".len()..].trim_start()[name.len()..].trim_start())
            }
            ["@default", id] => _ = rules.fallback().rule(tracer(id, None)),
            [id, pattern] => _ = rules.at(pattern).rule(tracer(id, None)),
            [id, pattern, fail @ ("fail=begin" | "fail=body" | "fail=end" | "fail=finish")] => {
                _ = rules.at(pattern).rule(tracer(id, fail.strip_prefix("fail=")))
            }
            _ => {
                return Err(wrong(
                    DiagnosticKind::Syntax,
                    format!(":{number}"),
                    &"expected `ID PATTERN`, `@default ID` or `@var NAME VALUE`",
                )
                .into());
            }
        }
    }
    rules.build()
}

fn trace(patterns: &Path, file: &Path) -> Result<String, Error> {
    let output: Output = Output::default();
    let result: Result<(), Error> = read_rules(patterns, &output)?.load(&Document::parse(file)?);
    let trace: String = output.lock().unwrap_or_else(PoisonError::into_inner).clone();
    match result {
        Ok(()) => Ok(trace),
        Err(error) => match error
            .diagnostics()
            .iter()
            .find(|it| it.kind() != DiagnosticKind::Limit)
            .and_then(Diagnostic::location)
        {
            Some(location) => Ok(format!("{trace}error rule line {}\n", location.line())),
            None => Err(error),
        },
    }
}

fn main() -> ExitCode {
    let [patterns, file] = &std::env::args_os().skip(1).map(PathBuf::from).collect::<Vec<PathBuf>>()[..] else {
        eprintln!("usage: trace PATTERNS FILE");
        return ExitCode::from(2);
    };
    cookxml_examples::finish(trace(patterns, file))
}

#[test]
fn prints_digesters_trace_for_every_case() {
    let files = std::fs::read_dir("data/traces").unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = files.filter(|path| path.extension().unwrap() == "trace").collect();
    assert_eq!(cases.len(), 18);
    for case in cases {
        let ours = trace(&case.with_extension("patterns"), &case.with_extension("xml")).unwrap();
        assert_eq!(ours, std::fs::read_to_string(&case).unwrap(), "{}", case.display());
    }
}
