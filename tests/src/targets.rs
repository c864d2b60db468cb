//! The fuzz targets other than the walk. Each says whether the bytes were accepted, and panics if a promise is broken.

use cookxml::{Cook, Document, Input, MemoryResolver, XmlElement, XmlNode};
use cookxml_digester::{Create, RuleSet};

use crate::{check_diagnostics, input};

fn halves(bytes: &[u8]) -> (&[u8], &[u8]) {
    let bar: usize = bytes.iter().position(|byte| *byte == b'^').unwrap_or(bytes.len());
    (&bytes[..bar], bytes.get(bar + 1..).unwrap_or_default())
}

/// A valid document must read the same without validation. What follows a `^` is the file `ext`.
pub fn validate(bytes: &[u8]) -> bool {
    let (xml, external) = halves(bytes);
    let read = |validates: bool| {
        let input = if external.is_empty() {
            input(xml)
        } else {
            input(xml).resolver(MemoryResolver::new().file("ext", external))
        };
        let document =
            Document::parse(input.validate(validates)).inspect_err(|it| check_diagnostics(it.diagnostics())).ok()?;
        check_diagnostics(document.warnings());
        Some(XmlElement::copy(document.root()))
    };
    let (valid, plain) = (read(true), read(false));
    assert!(valid.is_none() || valid == plain, "validation changed a document");
    valid.is_some()
}

#[derive(Clone, Default, Cook)]
#[cook(rename = "B")]
struct Bean {
    #[cook(required)]
    name: String,
    size: Option<u8>,
    tags: Vec<String>,
    #[cook(children)]
    beans: Vec<Bean>,
}

/// The bytes are a rule file, a `^`, and a document.
pub fn rule_file(bytes: &[u8]) -> bool {
    let (file, xml) = halves(bytes);
    let mut rules = RuleSet::builder();
    rules.register::<Bean>().constructor("B", |(name, tags): (String, Vec<String>)| Bean {
        name,
        tags,
        ..Bean::default()
    });
    rules
        .tags()
        .tag::<u8>("S")
        .shared()
        .method("put", |_, _: (Option<u8>, Vec<Bean>)| {})
        .named_adder("node", |_, _: XmlElement| {});
    rules
        .variable("v", "1")
        .named_rule("n", Create::fragment().unlinked())
        .source("s", |it| _ = it.at("s").set_properties());
    let built = rules.rule_file(input(file)).map(drop).and_then(|()| rules.build());
    let Ok(rules) = built.inspect_err(|error| check_diagnostics(error.diagnostics())) else { return false };
    check_diagnostics(rules.warnings());
    let (loaded, coverage) = rules.loader().lenient(true).load_with_coverage::<()>(input(xml));
    assert!(coverage.to_string().chars().all(|c| c == '\n' || !c.is_control()), "a control character is not escaped");
    check_diagnostics(loaded.as_ref().map_or_else(|error| error.diagnostics(), |loaded| &loaded.diagnostics));
    // As a stream, the rules may fail otherwise, but must come to an end.
    let path: &str = ["*", "*/*", "r/c/*"][xml.len() % 3];
    _ = rules.loader().lenient(true).records::<()>(input(xml), path).rootless(xml.len() % 2 == 0).count();
    loaded.is_ok()
}

/// What is captured must, written out and captured again, be the same.
pub fn capture(bytes: &[u8]) -> bool {
    let load = |create: Create, input: Input<'_>| {
        let mut rules = RuleSet::builder();
        rules.at("?").rule(create);
        rules.build().and_then(|rules| rules.load::<XmlElement>(input))
    };
    let Ok(whole) = load(Create::element(), input(bytes)) else { return false };
    let written = format!("<?xml version='1.1'?>{whole}");
    let again: XmlElement = load(Create::element(), Input::text(&written)).expect("a copy is well-formed");
    assert_eq!(again.to_string(), whole.to_string());
    let dense: XmlElement = load(Create::element().drop_blank_text(), input(bytes)).expect("it loaded before");
    assert_eq!(letters(&dense), letters(&whole));
    true
}

fn letters(element: &XmlElement) -> String {
    let of_node = |node: &XmlNode| match node {
        XmlNode::Element(inner) => letters(inner),
        XmlNode::Text(text) | XmlNode::CData(text) => text.split_ascii_whitespace().collect(),
        _ => String::new(),
    };
    element.children.iter().map(of_node).collect()
}
