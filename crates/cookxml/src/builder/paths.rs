//! Puts each setter whose name is a path inside the setters for its steps, which paths may share.

use crate::library::{AnySetter, Matching, Reading, SetterForm, SetterKind, Tag};
use crate::name::{Name, folded};
use crate::object::{Type, handler};
use crate::report::sort_few;

/// The names between the `/`s. Those in a `{uri}` do not count.
fn steps(path: &str) -> Vec<String> {
    let mut is_in_uri = false;
    let ends_step = |c: char| {
        is_in_uri = c == '{' || (is_in_uri && c != '}');
        c == '/' && !is_in_uri
    };
    path.split(ends_step).map(Name::expanded).collect()
}

pub(super) fn lay_paths(tag: &mut Tag, setters: &[usize]) {
    let mut paths: Vec<(usize, Vec<String>)> =
        setters.iter().map(|&index| (index, steps(&tag.setters[index].name))).collect();
    // One path may end where a longer one has a step.
    sort_few(&mut paths, |a, b| a.1.len() < b.1.len());
    for (index, mut names) in paths {
        let name: String = names.pop().unwrap_or_default();
        let within: Option<usize> = names.iter().fold(None, |within, name| Some(step(tag, within, name)));
        let setter = &mut tag.setters[index];
        (setter.name, setter.within, setter.matching, setter.reading) = (name, within, Matching::Exact, Reading::Text);
    }
}

/// The setter for an element on a path: a field's, or else one that only leads on.
fn step(tag: &mut Tag, within: Option<usize>, name: &str) -> usize {
    let takes_it = |setter: &AnySetter| {
        let is_alike = || setter.matching != Matching::Exact && folded(&setter.name) == folded(name);
        setter.within == within
            && setter.form != SetterForm::Attribute
            && (setter.names().any(|it| it == name) || is_alike())
    };
    let index: usize = tag.setters.iter().position(takes_it).unwrap_or(tag.setters.len());
    if index == tag.setters.len() {
        let step = AnySetter::new(name, SetterKind::Ignored, Type::of::<String>(), handler(|_, _, _| Ok(())));
        tag.setters.push(AnySetter { index, within, form: SetterForm::Element, matching: Matching::Exact, ..step });
    }
    let setter = &mut tag.setters[index];
    (setter.step, setter.reading) = (Some(Box::default()), Reading::Text);
    index
}
