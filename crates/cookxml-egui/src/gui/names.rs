//! The names that the application finds widgets by, and the keys that egui knows them by.

use std::collections::{BTreeMap, HashMap, HashSet};

use cookxml::{Diagnostic, DiagnosticKind, Scope};

use crate::Widget;

/// A widget, by its `id` or `var` or by its handle. The methods that change a [`Gui`](crate::Gui) take either.
#[derive(Clone, Copy, Debug)]
pub struct WidgetRef<'a>(Way<'a>);

#[derive(Clone, Copy, Debug)]
enum Way<'a> {
    Name(&'a str),
    Handle(&'a Widget),
}

impl<'a> From<&'a str> for WidgetRef<'a> {
    fn from(name: &'a str) -> WidgetRef<'a> {
        WidgetRef(Way::Name(name))
    }
}

impl<'a> From<&'a String> for WidgetRef<'a> {
    fn from(name: &'a String) -> WidgetRef<'a> {
        WidgetRef(Way::Name(name))
    }
}

impl<'a> From<&'a Widget> for WidgetRef<'a> {
    fn from(widget: &'a Widget) -> WidgetRef<'a> {
        WidgetRef(Way::Handle(widget))
    }
}

/// The widgets of each name. There are several only for the copies of one element.
#[derive(Clone, Default)]
pub(super) struct Names(BTreeMap<String, Vec<Widget>>);

/// The widgets that a load names, each of which is told so. Of a `var` and an `id` that are alike, the `id` counts.
pub(super) fn name_widgets(scope: &Scope) -> BTreeMap<String, Widget> {
    let vars = scope.vars().filter_map(|name| Some((name.to_owned(), scope.var(name).ok()?)));
    let named: BTreeMap<String, Widget> =
        vars.chain(scope.ids().filter_map(|name| Some((name.to_owned(), scope.id(name).ok()?)))).collect();
    for (name, widget) in named.iter().filter(|(name, widget)| !widget.is_named(name)) {
        widget.state_mut().names.push(name.clone());
    }
    named
}

impl Names {
    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub(super) fn get(&self, name: &str) -> Result<&Widget, Diagnostic> {
        let refusal = |message: String| Diagnostic::new(DiagnosticKind::Reference, message);
        match self.0.get(name).map_or(&[][..], Vec::as_slice) {
            [only] => Ok(only),
            [] => Err(refusal(format!("no widget is named `{name}`")).suggesting(name, self.all())),
            copies => Err(refusal(format!("{} widgets are named `{name}`", copies.len()))
                .at(copies[0].location().clone())
                .with_help("look for it in one copy, with `Widget::find`")),
        }
    }

    pub(super) fn resolve(&self, WidgetRef(way): WidgetRef<'_>) -> Result<Widget, Diagnostic> {
        match way {
            Way::Name(name) => self.get(name).cloned(),
            Way::Handle(widget) => Ok(widget.clone()),
        }
    }

    /// Refuses a name that another element has.
    pub(super) fn check(&self, name: &str, widget: &Widget) -> Result<(), Diagnostic> {
        let other: Option<&Widget> = self.0.get(name).and_then(|widgets| widgets.first());
        other.filter(|other| !other.is_copy_of(widget)).map_or(Ok(()), |other| {
            let twice = Diagnostic::new(DiagnosticKind::Duplicate, format_args!("a widget is named `{name}` already"));
            Err(twice.at(widget.location().clone()).with_note("that is here", other.location().clone()))
        })
    }

    pub(super) fn add(&mut self, name: &str, widget: &Widget) {
        let widgets: &mut Vec<Widget> = self.0.entry(name.to_owned()).or_default();
        if !widgets.contains(widget) {
            widgets.push(widget.clone());
        }
    }

    pub(super) fn remove(&mut self, leaving: &HashSet<usize>) {
        self.0.retain(|_, widgets| {
            widgets.retain(|widget| !leaving.contains(&widget.address()));
            !widgets.is_empty()
        });
    }
}

/// Gives a key to each widget that has none: its name, or else its tag and a number. `mark` sets the numbers of
/// later widgets apart from those that a reload would give.
pub(super) fn assign_keys(widgets: &[Widget], mark: &str) {
    if widgets.iter().all(|widget| !widget.state().key.is_empty()) {
        return;
    }
    let mut used: HashSet<String> = widgets.iter().map(|widget| widget.state().key.clone()).collect();
    let mut counts: HashMap<String, usize> = HashMap::new();
    for widget in widgets.iter().filter(|widget| widget.state().key.is_empty()) {
        let mut key: String = widget.state().names.last().cloned().unwrap_or_default();
        let base: String = if key.is_empty() { widget.tag().to_owned() } else { key.clone() };
        while key.is_empty() || !used.insert(key.clone()) {
            let count: &mut usize = counts.entry(base.clone()).or_default();
            *count += 1;
            key = format!("{base} {mark}{count}");
        }
        widget.state_mut().key = key;
    }
}
