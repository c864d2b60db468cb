//! A diagnostic as a compiler would print it.

use super::{Diagnostic, Severity};

#[cfg(not(feature = "snippets"))]
pub(super) fn render(diagnostic: &Diagnostic) -> String {
    match diagnostic.severity() {
        Severity::Error => format!("error: {diagnostic}"),
        Severity::Warning => diagnostic.to_string(),
    }
}

#[cfg(feature = "snippets")]
pub(super) use snippets::render;

#[cfg(feature = "snippets")]
mod snippets {
    use std::ops::Range;

    use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

    use super::{Diagnostic, Severity};
    use crate::report::Location;
    use crate::report::wording::push_printable;

    /// The most characters of a line that are shown before, inside and after a span.
    const CONTEXT: usize = 60;

    pub(in crate::report) fn render(diagnostic: &Diagnostic) -> String {
        let level: Level<'_> = match diagnostic.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut main: Group<'_> = Group::with_title(level.primary_title(diagnostic.message()));
        let suggestion: Option<String> = diagnostic.suggestion().map(|name| format!("did you mean `{name}`?"));
        match diagnostic.location() {
            Some(location) => main = with_excerpt(main, location, suggestion),
            None => main = main.elements(suggestion.map(|text| Level::HELP.message(text))),
        }
        let mut groups: Vec<Group<'_>> = vec![main.elements(diagnostic.help().map(|help| Level::HELP.message(help)))];
        for (note, location) in diagnostic.notes() {
            groups.push(with_excerpt(Group::with_title(Level::NOTE.secondary_title(note)), location, None));
        }
        // Excerpts are already short, so the renderer must not cut them again.
        let rendered: String = Renderer::plain().term_width(4096).render(&groups);
        // An excerpt whose origin is given apart from it gets an empty origin line of its own.
        rendered.lines().filter(|line| line.trim() != ":::").collect::<Vec<&str>>().join("\n")
    }

    fn with_excerpt<'a>(group: Group<'a>, location: &'a Location, label: Option<String>) -> Group<'a> {
        let (line, span) = excerpt(location);
        // The renderer would count the column in the excerpt, which may be cut or escaped.
        let origin: Origin<'_> = Origin::path(location.file()).line(location.line()).char_column(location.column());
        let annotation = AnnotationKind::Primary.span(span).label(label);
        group.element(origin).element(Snippet::source(line).line_start(location.line()).annotation(annotation))
    }

    /// The printable surroundings of a span on its first line, and the span's place in them.
    fn excerpt(location: &Location) -> (String, Range<usize>) {
        let (text, span) = (location.file_text(), location.span());
        let in_line = |c: &char| !matches!(c, '\n' | '\r');
        let mut before: Vec<char> = text[..span.start].chars().rev().take_while(in_line).take(CONTEXT + 1).collect();
        let mut line: String = String::new();
        if before.len() > CONTEXT {
            before.pop();
            line.push_str("...");
        }
        before.iter().rev().for_each(|&c| push(&mut line, c));

        let mut marked: Range<usize> = line.len()..line.len();
        let mut after: usize = 0;
        for (count, (offset, c)) in text[span.start..].char_indices().take_while(|(_, c)| in_line(c)).enumerate() {
            if after == CONTEXT {
                line.push_str("...");
                break;
            }
            push(&mut line, c);
            if offset < span.len() && count < CONTEXT {
                marked.end = line.len();
            } else {
                after += 1;
            }
        }
        (line, marked)
    }

    fn push(line: &mut String, c: char) {
        if c == '\t' { line.push(c) } else { push_printable(line, c) }
    }
}
