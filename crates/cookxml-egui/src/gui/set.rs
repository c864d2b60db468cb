//! Sets one attribute of a loaded widget, or of an element that is part of it, through the tag's own setter.

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Diagnostics, Error, Instance, Shared};
use cookxml_gui::Setup;

use super::edit::reopen;
use super::{Gui, WidgetRef};
use crate::border::Border;
use crate::controls::Column;
use crate::layout::{Cell, Layout, Place, Tab};
use crate::tags::{check_place, implied_pane, with_control};
use crate::{Table, Widget};

/// # Setting attributes
impl<A: 'static> Gui<A> {
    /// Sets an attribute as a document would. The value is taken as it is: `@key` is not translated.
    ///
    /// ```
    /// let mut gui = cookxml_egui::Gui::load(r#"<label id="status"/>"#)?;
    /// gui.set("status", "foreground", "red")?;
    /// assert!(gui.set("status", "foreground", "reddish").is_err());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// The widget's layout, borders and table columns, and the tab or constraint that it stands in, are named by their
    /// tags. Of several with one tag, an index chooses one, counted from 0.
    ///
    /// ```
    /// let mut gui = cookxml_egui::Gui::load(
    ///     r#"<table id="stock">
    ///          <titledborder title="Stock"/>
    ///          <tablecolumn headervalue="Fruit"/><tablecolumn headervalue="Kilos"/>
    ///        </table>"#,
    /// )?;
    /// gui.set("stock", "titledborder.title", "Stock in May")?;
    /// gui.set("stock", "tablecolumn[1].headervalue", "Pounds")?;
    /// assert_eq!(gui.get::<cookxml_egui::Table>("stock")?.headers(), ["Fruit", "Pounds"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such widget, element or attribute, the value is refused, or the widget's control is borrowed. If
    /// only a check of the whole widget fails, as for a `minimum` above the `maximum`, the value stays set.
    pub fn set<'w>(
        &mut self,
        widget: impl Into<WidgetRef<'w>>,
        attribute: &str,
        value: impl ToString,
    ) -> Result<(), Error> {
        let (widget, value) = (self.unborrowed(widget.into())?, value.to_string());
        let setup: &Setup = self.setup(&widget)?;
        let literal: String = if value.starts_with('@') { format!("@{value}") } else { value };
        let element: String = format!("<{}/>", widget.tag());
        let listeners: usize = widget.state().listeners.len();
        let loaded = self
            .loader(setup)
            .translate(|_| None)
            .run(setup.environment().input(&element), |cx| set_on(cx, &widget, attribute, &literal));
        // A document's second listener is heard beside the first. Here it takes its place.
        let added = widget.state().listeners.get(listeners).cloned();
        if let Some(added) = added {
            widget.state_mut().listeners.retain(|old| old.attribute != added.attribute);
            widget.state_mut().listeners.push(added);
        }
        let placed = |found: Diagnostics| -> Diagnostics {
            found
                .into_iter()
                .map(|it| it.at(widget.location().clone()).after(format_args!("in setting `{attribute}`: ")))
                .collect()
        };
        self.add_warnings(placed(loaded.map_err(|error| placed(error.into_diagnostics()))?.diagnostics));
        Ok(())
    }
}

fn set_on(cx: &mut Context<'_>, widget: &Widget, attribute: &str, value: &str) -> Result<(), BoxError> {
    let own = Assignment { tag: widget.tag(), name: attribute, value };
    let mut instance: Instance = reopen(cx, widget)?;
    // A tag from another library may have a dot in an attribute's name, so the widget is asked first.
    let Err(unknown) = own.set(cx, &mut instance) else { return cx.finish(instance).map(drop) };
    let Some((path, name)) = attribute.split_once('.') else { return Err(unknown.into()) };
    let (tag, part) = find_part(widget, path)?;
    part.set(cx, widget, Assignment { tag, name, value })
}

#[derive(Clone, Copy)]
struct Assignment<'a> {
    tag: &'a str,
    name: &'a str,
    value: &'a str,
}

impl Assignment<'_> {
    fn set(self, cx: &mut Context<'_>, instance: &mut Instance) -> Result<(), Diagnostic> {
        let Assignment { tag, name, value } = self;
        cx.set(instance, name, value).map_err(|unknown| {
            let message: String = format!("<{tag}> has no attribute `{name}`");
            Diagnostic::new(DiagnosticKind::UnknownAttribute, message).suggesting(name, unknown.suggestion())
        })
    }

    /// What the tag makes of `object` once it has the value.
    fn apply<T: 'static, Made: 'static>(self, cx: &mut Context<'_>, object: T) -> Result<Made, BoxError> {
        let mut instance: Instance = cx.reopen(self.tag, object)?;
        self.set(cx, &mut instance)?;
        let instance: Instance = cx.finish(instance)?;
        cx.cast(instance)
    }
}

/// An element that is no widget, and whose attributes a widget keeps.
enum Part {
    Tab(Box<Tab>),
    Cell(Cell),
    /// With the container, and the location in it.
    Constraint(Widget, String),
    /// With the widget that holds it, which for a window is its pane.
    Layout(Widget, Layout),
    /// By its number among the widget's borders, in document order.
    Border(usize),
    Column(usize, Column),
}

/// The widget's parts, each with its tag.
fn parts(widget: &Widget) -> Vec<(&'static str, Part)> {
    let mut parts: Vec<(&'static str, Part)> = Vec::new();
    // Split panes and windows name their children's places too, but have no layout.
    let container: Option<Widget> = widget.parent().filter(|parent| parent.state().layout.is_some());
    match (widget.state().place.clone(), container) {
        (Place::Tab(tab), _) => parts.push(("tab", Part::Tab(tab))),
        (Place::Cell(cell), _) => parts.push(("gridbagconstraints", Part::Cell(cell))),
        (Place::Named(name), Some(container)) => parts.push(("constraint", Part::Constraint(container, name))),
        _ => {}
    }
    let holder: Widget = implied_pane(widget).unwrap_or_else(|| widget.clone());
    let layout: Option<Layout> = holder.state().layout.filter(|_| holder.state().has_own_layout);
    parts.extend(layout.map(|layout| (layout.kind.tag(), Part::Layout(holder, layout))));
    let borders: Vec<&'static str> = widget.state().border.as_ref().map(Border::tags).unwrap_or_default();
    parts.extend(borders.into_iter().enumerate().map(|(number, tag)| (tag, Part::Border(number))));
    let columns: Vec<Column> = widget.control::<Table>().map(|table| table.columns.clone()).unwrap_or_default();
    parts.extend(columns.into_iter().enumerate().map(|(index, column)| ("tablecolumn", Part::Column(index, column))));
    parts
}

/// The part that `tag` or `tag[index]` names.
fn find_part(widget: &Widget, path: &str) -> Result<(&'static str, Part), Diagnostic> {
    let indexed: Option<(&str, &str)> = path.strip_suffix(']').and_then(|path| path.split_once('['));
    let (tag, index) = indexed.map_or((path, None), |(tag, index)| (tag, Some(index)));
    let (mut found, others): (Vec<_>, Vec<_>) = parts(widget).into_iter().partition(|(own, _)| *own == tag);
    let count: usize = found.len();
    let refusal = |has: String| {
        Diagnostic::new(DiagnosticKind::Reference, format_args!("this <{}> has {has} <{tag}>", widget.tag()))
    };
    match index.map_or(Some(0).filter(|_| count == 1), |index| index.parse().ok().filter(|&index| index < count)) {
        Some(index) => Ok(found.swap_remove(index)),
        None if count == 0 => {
            let mut tags: Vec<String> = others.iter().map(|(tag, _)| format!("<{tag}>")).collect();
            tags.dedup();
            Err(refusal("no".to_owned()).with_help(if tags.is_empty() {
                "only its own attributes can be set".to_owned()
            } else {
                format!("what can be set through it is {}", tags.join(", "))
            }))
        }
        None if count == 1 => Err(refusal("one".to_owned()).with_help(format_args!("write `{tag}`, with no index"))),
        None => Err(refusal("more than one".to_owned())
            .with_help(format_args!("write one of `{tag}[0]` to `{tag}[{}]`", count - 1))),
    }
}

impl Part {
    fn set(self, cx: &mut Context<'_>, widget: &Widget, assignment: Assignment<'_>) -> Result<(), BoxError> {
        match self {
            Part::Tab(tab) => widget.state_mut().place = Place::Tab(Box::new(assignment.apply(cx, *tab)?)),
            Part::Cell(cell) => {
                let cell: Shared<Cell> = assignment.apply(cx, Shared::new(cell))?;
                widget.state_mut().place = Place::Cell(*cell.borrow());
            }
            Part::Constraint(container, old) => {
                let new: Shared<String> = assignment.apply(cx, Shared::new(old.clone()))?;
                relocate(&container, widget, &old, &new.borrow())?;
            }
            Part::Layout(holder, layout) => holder.state_mut().layout = Some(assignment.apply(cx, layout)?),
            Part::Border(number) => {
                let mut whole: Option<Border> = widget.state().border.clone();
                if let Some(border) = whole.as_mut().and_then(|whole| whole.nth_mut(number)) {
                    *border = set_on_border(cx, border.clone(), assignment)?;
                }
                widget.state_mut().border = whole;
            }
            Part::Column(index, column) => {
                let column: Column = assignment.apply(cx, column.without_width())?;
                with_control(widget, |table: &mut Table| table.set_column(index, column))?;
            }
        }
        Ok(())
    }
}

fn set_on_border(cx: &mut Context<'_>, border: Border, assignment: Assignment<'_>) -> Result<Border, BoxError> {
    match border {
        Border::Empty(insets) => assignment.apply(cx, insets),
        Border::Matte(matte) | Border::Line(matte) => assignment.apply(cx, matte),
        Border::Etched(relief) | Border::Bevel(relief) => assignment.apply(cx, relief),
        Border::Titled(title) => assignment.apply(cx, *title),
        Border::Compound(all) => assignment.apply(cx, all),
    }
}

/// Moves a widget to another border location, or renames its card.
fn relocate(container: &Widget, widget: &Widget, old: &str, new: &str) -> Result<(), Diagnostic> {
    let (place, children) = (Place::Named(new.to_owned()), container.children());
    let others: Vec<Widget> = children.iter().filter(|other| *other != widget).cloned().collect();
    check_place(container, widget, &place, &others)?;
    // The card that is shown is known by its name, and the first of that name counts.
    let first: Option<&Widget> = children.iter().find(|child| child.state().place.name() == Some(old));
    if first == Some(widget) && container.state().card.as_deref() == Some(old) {
        container.state_mut().card = Some(new.to_owned());
    }
    widget.state_mut().place = place;
    Ok(())
}
