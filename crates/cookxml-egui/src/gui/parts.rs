//! Finds the elements around and inside a widget that are no widgets themselves, by paths such as `tablecolumn[1]`.

use cookxml::{Diagnostic, DiagnosticKind};

use crate::border::Border;
use crate::controls::{Panel, tab};
use crate::layout::{Cell, Layout, LayoutKind, Place, Tab};
use crate::tags::implied_pane;
use crate::{Table, Tabs, Widget};

/// An element that is no widget, and whose attributes a widget keeps.
pub(super) enum Part {
    Tab(Box<Tab>),
    Cell(Cell),
    /// With the container, and the location in it.
    Constraint(Widget, String),
    /// With the widget that holds it, which for a window is its pane.
    Layout(Widget, Layout),
    /// By its number among the widget's borders, in document order.
    Border(usize),
    Column(usize),
}

/// The element that the widget stands in, or that its container takes it to stand in.
fn place(widget: &Widget) -> Option<(&'static str, Part)> {
    let container: Widget = widget.parent()?;
    let (place, kind) = (widget.state().place.clone(), container.state().layout_kind());
    match (place, kind) {
        _ if container.is::<Tabs>() => Some(("tab", Part::Tab(Box::new(tab(widget))))),
        (Place::Tab(tab), _) => Some(("tab", Part::Tab(tab))),
        (place, Some(LayoutKind::GridBag)) => Some(("gridbagconstraints", Part::Cell(place.cell()))),
        // Split panes and windows name their children's places too, but have no layout.
        (place, Some(LayoutKind::Border | LayoutKind::Card | LayoutKind::Overlay)) => {
            Some(("constraint", Part::Constraint(container, place.name().unwrap_or_default().to_owned())))
        }
        _ => None,
    }
}

/// The widget's parts, each with its tag.
pub(super) fn parts(widget: &Widget) -> Vec<(&'static str, Part)> {
    let mut parts: Vec<(&'static str, Part)> = place(widget).into_iter().collect();
    let holder: Widget = implied_pane(widget).unwrap_or_else(|| widget.clone());
    // A toolbar's box follows its `orientation`.
    let has_layout: bool = holder.state().has_own_layout || (holder.is::<Panel>() && holder.tag() == "panel");
    let layout: Layout = holder.state().layout.unwrap_or_default();
    parts.extend(has_layout.then(|| (layout.kind.tag(), Part::Layout(holder, layout))));
    let borders: Vec<&'static str> = widget.state().border.as_ref().map(Border::tags).unwrap_or_default();
    parts.extend(borders.into_iter().enumerate().map(|(number, tag)| (tag, Part::Border(number))));
    let columns: usize = widget.control::<Table>().map_or(0, |table| table.columns.len());
    parts.extend((0..columns).map(|index| ("tablecolumn", Part::Column(index))));
    parts
}

/// The part that `tag` or `tag[index]` names.
pub(super) fn find_part(widget: &Widget, path: &str) -> Result<(&'static str, Part), Diagnostic> {
    let indexed: Option<(&str, &str)> = path.strip_suffix(']').and_then(|path| path.split_once('['));
    let (tag, index) = indexed.map_or((path, None), |(tag, index)| (tag, Some(index)));
    let (mut found, others): (Vec<_>, Vec<_>) = parts(widget).into_iter().partition(|(own, _)| *own == tag);
    let refusal =
        |has: &str| Diagnostic::new(DiagnosticKind::Reference, format_args!("this <{}> has {has}", widget.tag()));
    let Some(last) = found.len().checked_sub(1) else {
        return Err(refusal(&format!("no <{tag}>")).with_help(where_to_look(widget, tag, &others)));
    };
    let range: String = if last == 0 { format!("`{tag}[0]`") } else { format!("`{tag}[0]` to `{tag}[{last}]`") };
    match index.map(|index| index.parse().ok().filter(|&index| index <= last)) {
        Some(Some(index)) => Ok(found.swap_remove(index)),
        Some(None) => Err(refusal(&format!("no `{path}`, only {range}"))),
        None if last == 0 => Ok(found.swap_remove(0)),
        None => Err(refusal(&format!("more than one <{tag}>")).with_help(format_args!("write one of {range}"))),
    }
}

/// Advice for a part that the widget lacks. `own` are those that it has.
fn where_to_look(widget: &Widget, tag: &str, own: &[(&str, Part)]) -> String {
    let has_it = |other: &Widget| parts(other).iter().any(|(its, _)| *its == tag);
    let mut tags: Vec<String> = own.iter().map(|(tag, _)| format!("<{tag}>")).collect();
    tags.dedup();
    if widget.children().iter().any(has_it) {
        format!("name the widget in it whose <{tag}> is meant")
    } else if let Some(outer) = widget.ancestors().find(has_it) {
        format!("name the <{}> around it, which has one", outer.tag())
    } else if tags.is_empty() {
        "only its own attributes can be set".to_owned()
    } else {
        format!("what can be set through it is {}", tags.join(", "))
    }
}
