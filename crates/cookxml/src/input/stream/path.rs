//! The path at which records lie, such as `mediawiki/page`.

use crate::input::Element;
use crate::name::Name;
use crate::report::wording::quoted;
use crate::report::{Diagnostic, DiagnosticKind};

pub(super) struct Step {
    /// `{uri}`, if the step begins so.
    namespace: Option<String>,
    /// `*`, a local name, or a name with the prefix that the document writes.
    pub(super) name: String,
}

impl Step {
    /// Whether it fits a name as it is written. That tells all but the namespace.
    #[inline]
    pub(super) fn fits(&self, written: &str) -> bool {
        let is_local = |lead: &str| lead.is_empty() || lead.ends_with(':');
        self.name == "*" || written.strip_suffix(&self.name).is_some_and(is_local)
    }

    pub(super) fn fits_namespace(&self, element: &Element<'_>) -> bool {
        self.namespace.as_deref().is_none_or(|uri| uri == element.namespace().unwrap_or(""))
    }
}

pub(super) fn parse(path: &str) -> Result<Vec<Step>, Diagnostic> {
    let (mut steps, mut rest) = (Vec::new(), Some(path.strip_prefix('/').unwrap_or(path)));
    while let Some(text) = rest {
        let (namespace, text) = text
            .strip_prefix('{')
            .and_then(|it| it.split_once('}'))
            .map_or((None, text), |(uri, text)| (Some(uri), text));
        let name: &str;
        (name, rest) = text.split_once('/').map_or((text, None), |(name, rest)| (name, Some(rest)));
        if name != "*" && !name.splitn(2, ':').all(Name::is_writable) {
            let what: String =
                if name.is_empty() { "an empty step".to_owned() } else { format!("the step {}", quoted(name)) };
            return Err(Diagnostic::new(DiagnosticKind::Library, format_args!("the path {} has {what}", quoted(path)))
                .with_help("write a name or `*` for each level from the root to the records, as in `feed/entry`"));
        }
        steps.push(Step { namespace: namespace.map(str::to_owned), name: name.to_owned() });
    }
    Ok(steps)
}
