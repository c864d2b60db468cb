//! Writes a library's reference as Markdown.

use super::notes::{setter_notes, spelt};
use super::{SetterInfo, TagInfo};
use crate::library::{InheritableTagLibrary, Syntax};
use crate::name::Name;
use crate::report::wording::push_printable;

pub(super) fn write(library: &InheritableTagLibrary) -> String {
    library
        .tags()
        .filter(|info| !info.tag.is_common() && !is_catch_all(info))
        .map(section)
        .collect::<Vec<String>>()
        .join("\n")
}

fn is_catch_all(info: &TagInfo<'_>) -> bool {
    info.tag.is_nameless && case_of(*info).is_none()
}

/// The attribute and value that pick this tag, if it is a case.
fn case_of(tag: TagInfo<'_>) -> Option<String> {
    let mut switches =
        tag.library.tags.iter().filter(|_| tag.tag.is_nameless).filter_map(|it| Some((it, it.switch.as_ref()?)));
    switches.find_map(|(owner, switch)| {
        let (value, _) = switch.cases.iter().find(|(_, case)| *case == tag.tag.index)?;
        Some(code(&format!("<{} {}=\"{value}\">", owner.name, spelt(&switch.attribute))))
    })
}

fn section(tag: TagInfo<'_>) -> String {
    let mut blocks: Vec<String> =
        vec![format!("## {}{}", shown(tag), if tag.is_abstract() { " (abstract)" } else { "" })];
    blocks.extend(tag.doc().into_iter().flat_map(|doc| doc.split("\n\n")).map(text));

    let mut facts: Vec<String> = Vec::new();
    let mut fact = |label: &str, items: Vec<String>| {
        facts.extend((!items.is_empty()).then(|| format!("- {label}: {}", items.join(", "))))
    };
    fact("Stands inside", tag.scoped_to().map(shown).into_iter().collect());
    fact("Inherits from", tag.ancestors().map(shown).collect());
    fact("Can contain", tag.children().map(shown).collect());
    let takes_any = tag.library.otherwise_in(tag.tag).is_some();
    let other_cases = tag.tag.switch.iter().flat_map(|switch| switch.otherwise).map(|_| "any other".to_owned());
    let unknown = tag.ignores_unknown().map(|ignores| if ignores { "passed over" } else { "refused" }.to_owned());
    fact(
        &format!("By its {}", code(&spelt(tag.switch_attribute().unwrap_or("")))),
        tag.cases().map(|(value, _)| code(value)).chain(other_cases).collect(),
    );
    fact(
        "Text",
        tag.text()
            .map(|it| {
                [value(it), text(&setter_notes(it.setter).join(" "))].join(". ").trim_end_matches(". ").to_owned()
            })
            .into_iter()
            .collect(),
    );
    fact(
        "Any other element",
        tag.element_setter().map(value).or(takes_any.then(|| "accepted".to_owned())).into_iter().collect(),
    );
    fact("What is unknown, here and below", unknown.into_iter().collect());
    fact("Any other attribute", tag.wildcard().map(value).into_iter().collect());
    fact("Adders for `func`", tag.named_adders().map(code).collect());
    blocks.extend((!facts.is_empty()).then(|| facts.join("\n")));

    let paths = tag.tag.setters.iter().filter(|setter| setter.within.is_some() && !setter.is_ignored());
    let setters = tag.setters().chain(paths.map(|setter| tag.setter_at(setter.index)));
    let rows: Vec<String> = setters
        .filter(|setter| setter.defined_by().is_none_or(|owner| owner == tag))
        .map(|setter| row(tag, setter))
        .collect();
    blocks.extend(
        (!rows.is_empty()).then(|| format!("| Attribute | Value | Description |\n|---|---|---|\n{}", rows.join("\n"))),
    );
    blocks.join("\n\n") + "\n"
}

fn row(tag: TagInfo<'_>, setter: SetterInfo<'_>) -> String {
    let names: Vec<String> =
        [code(&tag.tag.path_of(setter.setter))].into_iter().chain(setter.aliases().map(code)).collect();
    let required: &str = if setter.is_required() { " (required)" } else { "" };
    let words = setter
        .doc()
        .map(str::to_owned)
        .into_iter()
        .chain(setter_notes(setter.setter))
        .collect::<Vec<String>>()
        .join(" ");
    let cells = [names.join(", ") + required, value(setter), text(&words)];
    // A table's bars count even inside code, where they were not escaped yet.
    format!("| {} |", cells.map(|cell| cell.replace("\\|", "|").replace('|', "\\|")).join(" | "))
}

fn value(setter: SetterInfo<'_>) -> String {
    let one: String = match setter.syntax() {
        Some(syntax) => words(syntax),
        None => match setter.value_tags().map(shown).collect::<Vec<String>>().join(", ") {
            tags if tags.is_empty() && setter.setter.value_tag.is_some() => "any XML".to_owned(),
            tags if tags.is_empty() => code(&setter.type_name()),
            tags => format!("an element: {tags}"),
        },
    };
    if setter.setter.is_list() { format!("a list, each item {one}") } else { one }
}

/// Unlike a diagnostic, a reference lists every constant.
fn words(syntax: &Syntax) -> String {
    match syntax {
        Syntax::ExactConstants(names) => format!("exactly {}", words(&Syntax::Constants(names.clone()))),
        Syntax::Constants(names) => names.iter().map(|name| code(name)).collect::<Vec<String>>().join(", "),
        Syntax::Either(forms) => forms.iter().map(words).collect::<Vec<String>>().join(", or "),
        Syntax::Optional(inner) => words(inner),
        other => text(&other.to_string()),
    }
}

fn shown(tag: TagInfo<'_>) -> String {
    if let Some(case) = case_of(tag) {
        case
    } else if tag.is_abstract() || !Name::is_writable(tag.name()) {
        code(tag.name())
    } else {
        code(&format!("<{}>", tag.name()))
    }
}

fn code(name: &str) -> String {
    text(&format!("`{name}`"))
}

/// One line that Markdown shows as written, but for plain `code` spans, which are kept.
fn text(written: &str) -> String {
    let line: String = written.split_whitespace().collect::<Vec<&str>>().join(" ");
    let keeps_code: bool = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let mut out = String::new();
    let mut in_code: bool = false;
    for (at, c) in line.char_indices() {
        let starts_block: bool = (at == 0 && "-+=".contains(c))
            || (".)".contains(c) && at > 0 && line[..at].bytes().all(|byte| byte.is_ascii_digit()));
        if c == '`' && keeps_code {
            in_code = !in_code;
        } else if !in_code && ("\\`*_[]<>&#|~".contains(c) || starts_block) {
            out.push('\\');
        }
        push_printable(&mut out, c);
    }
    out
}
