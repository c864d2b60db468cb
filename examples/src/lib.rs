//! What the examples share.

mod json;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use cookxml::{Error, InheritableTagLibrary, Input, LibraryError};
pub use json::json_library;

/// Loads the file named on the command line, or else `built_in`, and prints what `show` makes of it.
/// With `--schema`, prints the library's XML Schema.
pub fn run<T: 'static>(
    library: Result<InheritableTagLibrary, LibraryError>,
    built_in: &str,
    show: fn(&T) -> String,
) -> ExitCode {
    let argument: Option<OsString> = std::env::args_os().nth(1);
    finish(library.map_err(Error::from).and_then(|library| match argument {
        Some(flag) if flag == "--schema" => Ok(library.xml_schema()),
        Some(path) => library.load_path(path).map(|value| show(&value)),
        None => library.load(Input::text(built_in).name("built-in.xml")).map(|value| show(&value)),
    }))
}

/// Prints the output, or the diagnostics to standard error.
pub fn finish(result: Result<String, Error>) -> ExitCode {
    match result {
        Ok(output) if std::io::stdout().write_all(output.as_bytes()).is_ok() => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{}", error.render());
            ExitCode::FAILURE
        }
    }
}

/// A document's text with its control characters escaped, so that it cannot steer the terminal.
pub fn plain(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() }).collect()
}
