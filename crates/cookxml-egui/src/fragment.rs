//! XML that is added to a tree at run time.

use std::fmt;

use cookxml::{Diagnostic, DiagnosticKind, Document, Element, Error, Input, Location, Scope};
use cookxml_gui::Setup;

/// What [`Gui::append`](crate::Gui::append) and its kin add: XML text, a copy of one of the document's
/// `<template>`s, or several of these, collected.
///
/// ```
/// use cookxml_egui::{Fragment, Gui};
///
/// let mut gui = Gui::load(
///     r#"<menu id="recent" text="Open Recent">
///          <template id="file"><menuitem text="${path}" actionlistener="open"/></template>
///        </menu>"#,
/// )?;
///
/// let paths = ["a.txt", "<b> & c.txt"];
/// let items: Fragment = paths.iter().map(|path| Fragment::template("file").var("path", path)).collect();
/// gui.replace_children("recent", items)?;
/// assert_eq!(gui.root().children()[1].text().unwrap(), "<b> & c.txt");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Fragment {
    pub(crate) parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) source: Source,
    pub(crate) vars: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    Xml(String),
    Template(String),
}

/// What a `<template>` leaves in its load's scope: where it stands, and so the text of its file.
#[derive(Clone)]
pub(crate) struct Template(pub(crate) Location);

impl Fragment {
    /// Elements, as they would be written in the container. Give users' text with [`var`](Self::var), and never
    /// with `format!`.
    pub fn xml(xml: impl Into<String>) -> Fragment {
        Fragment { parts: vec![Part { source: Source::Xml(xml.into()), vars: Vec::new() }] }
    }

    /// What is inside the `<template>` with this `id`.
    pub fn template(id: impl Into<String>) -> Fragment {
        Fragment { parts: vec![Part { source: Source::Template(id.into()), vars: Vec::new() }] }
    }

    /// Sets what `${name}` stands for in its values. The text is taken as it is, whatever it holds.
    #[must_use]
    pub fn var(mut self, name: &str, value: impl fmt::Display) -> Fragment {
        self.parts.iter_mut().for_each(|part| part.vars.push((name.to_owned(), value.to_string())));
        self
    }
}

impl From<&str> for Fragment {
    fn from(xml: &str) -> Fragment {
        Fragment::xml(xml)
    }
}

impl From<String> for Fragment {
    fn from(xml: String) -> Fragment {
        Fragment::xml(xml)
    }
}

impl FromIterator<Fragment> for Fragment {
    fn from_iter<I: IntoIterator<Item = Fragment>>(fragments: I) -> Fragment {
        Fragment { parts: fragments.into_iter().flat_map(|fragment| fragment.parts).collect() }
    }
}

impl Source {
    /// Parses it, and lends `work` an element and those to add.
    pub(crate) fn with_elements<R>(
        &self,
        setup: &Setup,
        scope: &Scope,
        work: impl FnOnce(Element<'_>, &[Element<'_>]) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let input = |xml| setup.environment().input(xml);
        match self {
            Source::Xml(text) if !text.contains('<') && !text.trim().is_empty() => {
                let refusal = Diagnostic::new(DiagnosticKind::Syntax, format_args!("`{text}` is no XML"));
                Err(refusal.with_help("for a template's `id`, use `Fragment::template`").into())
            }
            Source::Xml(xml) => {
                // Several elements, or none, make no document. A single one keeps its columns and its prolog.
                let wrapped: String = format!("<base>{xml}</base>");
                let document = Document::parse(input(xml)).or_else(|alone| {
                    // A mistake after the first element shows only among several.
                    let offset = |error: &Error| {
                        error.diagnostics().first().and_then(|it| it.location()).map_or(0, |it| it.span().start)
                    };
                    let later = offset(&alone) + "<base>".len() + 1..wrapped.len() - "</base>".len();
                    Document::parse(input(&wrapped))
                        .map_err(|among| if later.contains(&offset(&among)) { among } else { alone })
                })?;
                work(document.root(), &[document.root()])
            }
            Source::Template(id) => {
                let Template(place) = scope.id(id)?;
                let has_name: bool = place.file() != "<input>";
                let file: Input<'_> = input(place.file_text());
                let document = Document::parse(if has_name { file.name(place.file()) } else { file })?;
                let template: Element<'_> = find(document.root(), &place)?;
                work(template, &template.children().collect::<Vec<Element<'_>>>())
            }
        }
    }
}

fn find<'a>(root: Element<'a>, place: &Location) -> Result<Element<'a>, Diagnostic> {
    let mut pending: Vec<Element<'a>> = vec![root];
    while let Some(element) = pending.pop() {
        if element.name() == "template" && element.location() == *place {
            return Ok(element);
        }
        pending.extend(element.children());
    }
    Err(place.error("this template cannot be read again"))
}
