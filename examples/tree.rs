//! Loads any XML through the fallback creator of `src/json.rs` and prints it as JSON: `cargo run --example tree FILE`.
//!
//! `--validate` checks it against its DTD. `--root FOLDER` lets it read the files under that folder, and not only
//! those under its own.

use std::process::ExitCode;

use cookxml::{Error, FolderResolver, Input};
use serde_json::Value;

fn to_json(input: Input<'_>) -> Result<Value, Error> {
    let loaded = cookxml_examples::json_library()?.loader().load(input)?;
    loaded.diagnostics.iter().for_each(|warning| eprintln!("{}", warning.render()));
    Ok(loaded.value)
}

fn input() -> Option<Input<'static>> {
    let (mut arguments, mut validates, mut root) = (std::env::args_os().skip(1), false, None);
    loop {
        match arguments.next()? {
            flag if flag == "--validate" => validates = true,
            flag if flag == "--root" => root = Some(FolderResolver::new(arguments.next()?)),
            path => {
                return arguments
                    .next()
                    .is_none()
                    .then(|| root.into_iter().fold(Input::path(path).validate(validates), Input::resolver));
            }
        }
    }
}

fn main() -> ExitCode {
    let Some(input) = input() else {
        eprintln!("usage: tree [--validate] [--root FOLDER] FILE");
        return ExitCode::from(2);
    };
    cookxml_examples::finish(to_json(input).map(|json| format!("{json}\n")))
}

#[test]
fn keeps_namespaces_and_raw_text_in_order() {
    let json = to_json(r#"<a xmlns="urn:a" xml:lang="en" k="v"> x<!-- c -->y<b xmlns=""/>z</a>"#.into()).unwrap();
    let expected = serde_json::json!({
        "name": "{urn:a}a",
        "attributes": {"{http://www.w3.org/XML/1998/namespace}lang": "en", "k": "v"},
        "children": [" xy", {"name": "b", "attributes": {}, "children": []}, "z"],
    });
    assert_eq!(json, expected);
}
