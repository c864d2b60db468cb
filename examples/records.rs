//! Prints each element at a path on one line, in the JSON of `tree`: `cargo run --example records PATH FILE`.
//!
//! The file may have any size, and `-` is standard input. `--rootless` reads records that have no root around them.

use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use cookxml::{Diagnostics, Input, Records};
use serde_json::Value;

/// A progress bar on standard error.
struct Bar {
    total: Option<u64>,
    drawn: Option<Instant>,
}

impl Bar {
    fn line(&self, bytes: u64, records: u64) -> String {
        let done = format!("{} MB, {records} records", bytes / 1_000_000);
        let Some(total) = self.total else { return done };
        let percent: usize = (bytes.min(total) * 100 / total) as usize;
        format!("[{:<25}] {percent:3}%  {done}", "#".repeat(percent / 4))
    }

    fn draw(&mut self, bytes: u64, records: u64) {
        if self.drawn.is_none_or(|drawn| drawn.elapsed() > Duration::from_millis(100)) {
            eprint!("\r{}", self.line(bytes, records));
            self.drawn = Some(Instant::now());
        }
    }

    fn clear(&mut self) {
        if self.drawn.take().is_some() {
            eprint!("\r\x1b[K");
        }
    }
}

/// Sends on what has been printed before it waits for more, so that a growing log is followed without delay.
struct Flushing<'a, W>(&'a RefCell<W>);

impl<W: Write> Read for Flushing<'_, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A failure shows at the next write.
        _ = self.0.borrow_mut().flush();
        io::stdin().read(buffer)
    }
}

/// Says whether all went well.
fn print(mut records: Records<'_, Value>, out: &RefCell<impl Write>, mut bar: Option<Bar>) -> io::Result<bool> {
    let (mut count, mut is_sound) = (0, true);
    loop {
        let (record, mut out) = (records.next(), out.borrow_mut());
        let diagnostics: &Diagnostics =
            if let Some(Err(error)) = &record { error.diagnostics() } else { records.diagnostics() };
        // On a terminal, the bar shares its line with whatever is printed next.
        if record.is_none() || !diagnostics.is_empty() || (bar.is_some() && io::stdout().is_terminal()) {
            bar.iter_mut().for_each(Bar::clear);
        }
        if !diagnostics.is_empty() {
            out.flush()?;
            eprintln!("{}", diagnostics.render());
        }
        match record {
            Some(Ok(json)) => {
                serde_json::to_writer(&mut *out, &json)?;
                out.write_all(b"\n")?;
                count += 1;
            }
            Some(Err(_)) => is_sound = false,
            None => return out.flush().map(|()| is_sound),
        }
        bar.iter_mut().for_each(|bar| bar.draw(records.bytes_read(), count));
    }
}

fn main() -> ExitCode {
    let (flags, arguments): (Vec<_>, Vec<_>) = std::env::args_os().skip(1).partition(|it| it == "--rootless");
    let [path, file] = &arguments[..] else {
        eprintln!("usage: records [--rootless] PATH FILE");
        return ExitCode::from(2);
    };
    let library = match cookxml_examples::json_library() {
        Ok(library) => library,
        Err(error) => return cookxml_examples::finish(Err(error.into())),
    };
    let out =
        RefCell::new(BufWriter::with_capacity(if io::stdout().is_terminal() { 0 } else { 1 << 16 }, io::stdout()));
    let input: Input<'_> = if file == "-" { Input::reader(Flushing(&out)).name("<stdin>") } else { Input::path(file) };
    let total: Option<u64> = Path::new(file).metadata().ok().map(|it| it.len()).filter(|&it| it > 0 && file != "-");
    let bar: Option<Bar> = io::stderr().is_terminal().then_some(Bar { total, drawn: None });
    match print(library.records(input, &path.to_string_lossy()).rootless(!flags.is_empty()), &out, bar) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        // The reader of a pipe, such as `head`, has had enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: cannot write: {error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn prints_a_line_for_each_good_record_and_fails_after_a_bad_one() {
    let out = RefCell::new(Vec::new());
    let records = cookxml_examples::json_library().unwrap().records("<a><b>x\ny</b><b>&</b><b/></a>", "a/b");
    assert!(!print(records, &out, None).unwrap());
    let lines = r#"{"attributes":{},"children":["x\ny"],"name":"b"} {"attributes":{},"children":[],"name":"b"} "#;
    assert_eq!(String::from_utf8(out.take()).unwrap(), lines.replace(' ', "\n"));
    let half = Bar { total: Some(8_000_000), drawn: None }.line(4_000_000, 9);
    assert_eq!(half, "[############             ]  50%  4 MB, 9 records");
}
