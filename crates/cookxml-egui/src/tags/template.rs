//! Templates: elements that are built only when the application asks for a copy.

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Element, LibraryBuilder, Severity};
use cookxml_gui::Setup;

use super::Placed;
use crate::Widget;
use crate::fragment::Template;

/// Marks the load that tries a template out, and holds whether its root is yet to come.
struct Trial(bool);

/// How many templates a load has tried.
#[derive(Default)]
struct Tried(usize);

/// Each trial has a load's limits to itself. The mistakes of any further template show when it is used.
const MOST_TRIED: usize = 100;

pub(super) fn register(tags: &mut LibraryBuilder) {
    tags.tag_with("template", create)
        .cloneable()
        .no_add()
        .open_content()
        .doc(
            "Elements that the application adds copies of, by the template's `id`. `${name}` in a value is a variable.",
        )
        .adder(|_, _: Widget| {})
        .adder(|_, _: Placed| {});
}

fn create(cx: &mut Context<'_>) -> Result<Template, BoxError> {
    match cx.scope_mut().value_mut().map(|Trial(is_root)| std::mem::take(is_root)) {
        Some(true) => {}
        Some(false) => _ = cx.take_content()?,
        None if cx.element().attribute("id").is_none() => return Err("it needs an `id` to be found by".into()),
        None => try_out(cx.take_content()?, cx),
    }
    Ok(Template(cx.element().location()))
}

/// Builds a copy apart from the document, to report now the mistakes that do not depend on where it goes.
fn try_out(template: Element<'_>, cx: &mut Context<'_>) {
    let names = template
        .node()
        .descendants()
        .flat_map(|node| node.attributes())
        .filter(|it| ["id", "var"].contains(&it.name()));
    for name in names.filter(|name| name.value().contains("${")) {
        let refusal = Diagnostic::new(DiagnosticKind::InvalidValue, "a name takes no variables")
            .at(template.value_location(name));
        cx.report(refusal.with_help("give it a plain one, and look for it in each copy with `Widget::find`"));
    }
    let Tried(count) = cx.scope_mut().value_or_default();
    *count += 1;
    if *count <= MOST_TRIED {
        let loaded = Setup::of(cx).loader().lenient(true).value(Trial(true)).load::<Template>(template);
        let found = loaded.map_or_else(|error| error.into_diagnostics(), |loaded| loaded.diagnostics);
        found.into_iter().filter(is_certain).for_each(|mistake| cx.report(mistake));
    }
}

fn is_certain(mistake: &Diagnostic) -> bool {
    let written: &str = mistake.location().map_or("", |location| location.text());
    let is_sure: bool = match mistake.kind() {
        DiagnosticKind::UnknownTag | DiagnosticKind::UnknownAttribute | DiagnosticKind::UnexpectedText => true,
        DiagnosticKind::Limit => true,
        DiagnosticKind::InvalidValue | DiagnosticKind::Io => !written.contains("${") && !written.starts_with('@'),
        DiagnosticKind::Reference => written.starts_with('@'),
        _ => false,
    };
    is_sure && mistake.severity() == Severity::Error
}
