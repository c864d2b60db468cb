//! What the property tests and the fuzzer share. The tests of features are in `features/`.

mod pieces;
mod targets;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use cookxml::{Cook, Diagnostics, InheritableTagLibrary, Input, Limits, Location, MemoryResolver, Shared};
pub use pieces::{Trickle, pieces, records};
pub use targets::{capture, rule_file, validate};

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}

#[derive(Default, Cook)]
#[cook(shared, common)]
struct Node {
    name: Option<String>,
    size: Vec<u8>,
    first: Option<Shared<Node>>,
    env: BTreeMap<String, i32>,
    #[cook(wrapped = "item")]
    items: Vec<Value>,
    #[cook(children)]
    nodes: Vec<Shared<Node>>,
    #[cook(children)]
    values: Vec<Value>,
    #[cook(location)]
    at: Option<Location>,
}

#[derive(Clone, Default, Cook)]
struct Value {
    #[cook(required)]
    v: char,
    #[cook(text)]
    text: String,
    #[cook(children)]
    values: Vec<Value>,
}

/// Checks that no node lies inside itself, by the depth that a walk reaches.
fn check_nesting(node: &Shared<Node>, depth: usize, steps: &mut usize) {
    assert!(depth <= 2 * 32, "a node is inside itself, or too deep");
    let node = node.borrow();
    node.at.iter().for_each(check_location);
    for child in node.nodes.iter().chain(&node.first) {
        // Shared nodes can make exponentially many paths.
        *steps += 1;
        if *steps < 10_000 {
            check_nesting(child, depth + 1, steps);
        }
    }
}

fn check_location(location: &Location) {
    let text: &str = location.file_text();
    assert!(text.get(location.span()).is_some(), "a span lies outside its source");
    let before: String = text[..location.span().start].replace("\r\n", "\n");
    let lines: Vec<&str> = before.split(['\n', '\r']).collect();
    // A span may start between a CR and its LF, which is still on the earlier line.
    if !(before.ends_with('\r') && text[location.span().start..].starts_with('\n')) {
        assert_eq!((location.line(), location.column()), (lines.len(), lines[lines.len() - 1].chars().count() + 1));
    }
}

fn check_diagnostics(diagnostics: &Diagnostics) {
    for diagnostic in diagnostics {
        check_location(diagnostic.location().expect("each mistake in a document has a place"));
        diagnostic.notes().for_each(|(_, location)| check_location(location));
    }
    assert!(diagnostics.render().chars().all(|c| c == '\n' || !c.is_control()), "a control character is not escaped");
}

fn input(bytes: &[u8]) -> Input<'_> {
    with_files(Input::bytes(bytes), bytes)
}

/// The bytes can name themselves and a few other files, and the limits are low.
fn with_files<'a>(input: Input<'a>, bytes: &[u8]) -> Input<'a> {
    let dtd = "<!ENTITY % p '(a|b)*'><!ELEMENT a %p;><!ATTLIST a k (x|y) 'x' i ID #IMPLIED><!ENTITY e '<b/>'>";
    let files =
        MemoryResolver::new().file("self", bytes).file("part", "<node id='p'><value v='x'/></node>").file("dtd", dtd);
    let limits: Limits = Limits::new().depth(32).attributes(16).namespaces(4).entity_bytes(20_000).repeat_bytes(20_000);
    input.name("self").resolver(files).limits(limits).local_text("local", "<!ENTITY e 'x'>")
}

/// Loads any bytes leniently, with the common library on, and says whether an object came of them.
///
/// # Panics
/// If cookxml does, or if it breaks a promise about diagnostics or nesting.
pub fn exercise(bytes: &[u8]) -> bool {
    static LIBRARY: LazyLock<InheritableTagLibrary> =
        LazyLock::new(|| cookxml::library_for::<Node>().expect("the library is sound"));
    let loader = LIBRARY.loader().lenient(true).translate(|key| (key.len() == 1).then(|| "1".to_owned()));
    match loader.load::<Shared<Node>>(input(bytes)) {
        Ok(loaded) => {
            check_diagnostics(&loaded.diagnostics);
            check_nesting(&loaded.value, 1, &mut 0);
            true
        }
        Err(error) => {
            assert!(error.diagnostics().has_errors(), "a load failed without a reason");
            check_diagnostics(error.diagnostics());
            false
        }
    }
}
