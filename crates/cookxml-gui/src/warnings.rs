//! Warnings of what a toolkit cannot do.

use std::collections::HashSet;

use cookxml::{Context, TagBuilder};

/// The warnings that a load has given.
#[derive(Default)]
struct Warned(HashSet<String>);

/// Warns at the first place where something occurs. A form may ask for the same thing on every line.
pub fn warn_once(cx: &mut Context<'_>, message: String) {
    if cx.scope_mut().value_or_default::<Warned>().0.insert(message.clone()) {
        cx.warn(message);
    }
}

/// Adds attributes that a toolkit cannot honour. Each is accepted with a warning. `names` are separated by spaces.
///
/// ```
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// cookxml_gui::unhonoured(tags.tag::<()>("label"), "a terminal", "font icon");
/// let loaded = tags.build()?.loader().load::<()>(r#"<label font="Serif"/>"#)?;
/// assert_eq!(loaded.diagnostics[0].message(), "`font` has no effect in a terminal");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub fn unhonoured<'b, T: 'static>(
    tag: TagBuilder<'b, T>,
    toolkit: &'static str,
    names: &'static str,
) -> TagBuilder<'b, T> {
    names.split_whitespace().fold(tag, |tag, name| {
        tag.setter_with(name, move |_, _: String, cx| {
            warn_once(cx, format!("`{name}` has no effect in {toolkit}"));
            Ok(())
        })
        .setter_doc(name, "Not honoured: a warning.")
    })
}
