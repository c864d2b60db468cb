//! Sets one attribute of a loaded widget, or of an element that is part of it, through the tag's own setter.

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Diagnostics, Error, Instance, SetterForm, Shared};
use cookxml_gui::Setup;

use super::edit::reopen;
use super::parts::{Part, find_part, parts};
use super::{Gui, WidgetRef};
use crate::border::Border;
use crate::controls::Column;
use crate::layout::{Cell, LayoutKind, Place};
use crate::tags::{check_place, with_control};
use crate::{Table, Widget, library};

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
        let dotted: Option<Dotted<'_>> = attribute.split_once('.').map(|(path, name)| (find_part(&widget, path), name));
        // Messages name the element that the load is on.
        let tag: &str = if let Some((Ok((tag, _)), _)) = dotted { tag } else { widget.tag() };
        let element: String = format!("<{tag}/>");
        let listeners: usize = widget.state().listeners.len();
        let loaded = self
            .loader(setup)
            .translate(|_| None)
            .run(setup.environment().input(&element), |cx| set_on(cx, &widget, attribute, dotted, &literal));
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

/// What stands before a dot, as a part with its tag, and the attribute's name after it.
type Dotted<'a> = (Result<(&'static str, Part), Diagnostic>, &'a str);

fn set_on(
    cx: &mut Context<'_>,
    widget: &Widget,
    attribute: &str,
    dotted: Option<Dotted<'_>>,
    value: &str,
) -> Result<(), BoxError> {
    let own = Assignment { tag: widget.tag(), name: attribute, value };
    let mut instance: Instance = reopen(cx, widget)?;
    // A tag from another library may have a dot in an attribute's name, so the widget is asked first.
    let Err(unknown) = own.set(cx, &mut instance) else { return cx.finish(instance).map(drop) };
    let (found, name) = dotted.ok_or_else(|| pointing_to_part(unknown, widget, attribute))?;
    let (tag, part) = found?;
    part.set(cx, widget, Assignment { tag, name, value })
}

/// If one of the widget's parts has the attribute that the widget lacks, says how to name it.
fn pointing_to_part(unknown: Diagnostic, widget: &Widget, attribute: &str) -> Diagnostic {
    let has_it =
        |tag: &&str| library().tag(tag).is_some_and(|tag| tag.setter(attribute, SetterForm::Attribute).is_some());
    let mut tags = parts(widget).into_iter().map(|(tag, _)| tag).filter(has_it);
    let Some(tag) = tags.next() else { return unknown };
    let index: &str = if tags.any(|other| other == tag) { "[0]" } else { "" };
    Diagnostic::new(unknown.kind(), unknown.message())
        .with_help(format_args!("for that of its <{tag}>, write `{tag}{index}.{attribute}`"))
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
        self.set(cx, &mut instance).map_err(|unknown| match unknown.suggestion() {
            Some(_) => unknown,
            None => {
                let setters = library().tag(self.tag).into_iter().flat_map(|tag| tag.setters());
                let names: Vec<String> = setters.map(|setter| format!("`{}`", setter.name())).collect();
                unknown.with_help(format_args!(
                    "it has {}",
                    if names.is_empty() { "none".into() } else { names.join(", ") }
                ))
            }
        })?;
        let instance: Instance = cx.finish(instance)?;
        cx.cast(instance)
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
            Part::Column(index) => {
                let column: Column = with_control(widget, |table: &mut Table| table.columns[index].clone())?;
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
    let namesake: Option<&Widget> = others.iter().find(|other| other.state().place.name() == Some(new));
    if let Some(other) = namesake.filter(|_| new != old && container.state().layout_kind() == Some(LayoutKind::Card)) {
        let twice = Diagnostic::new(DiagnosticKind::Duplicate, format_args!("a card is named `{new}` already"));
        return Err(twice.with_note("that is here", other.location().clone()));
    }
    // The card that is shown is known by its name, and the first of that name counts.
    let first: Option<&Widget> = children.iter().find(|child| child.state().place.name() == Some(old));
    if first == Some(widget) && container.state().card.as_deref() == Some(old) {
        container.state_mut().card = Some(new.to_owned());
    }
    widget.state_mut().place = place;
    Ok(())
}
