//! What every widget has, and labels.

use cookxml::{BoxError, Constants, Context, Diagnostic, DiagnosticKind, LibraryBuilder, Scope, TagBuilder};
use cookxml_gui::{Setup, resource_bundle};
use egui::{Align, Key};

use super::{WidgetTag, horizontal, unhonoured, warn_of_html, widget_tag, with_control};
use crate::border::Border;
use crate::controls::PopupMenu;
use crate::values::chosen;
use crate::{EventKind, Label, Widget};

/// The listeners that no widget here serves, and those that only some do and register again.
const LISTENERS: &str = "actionlistener adjustmentlistener ancestorlistener awteventlistener caretlistener celleditorlistener \
    changelistener componentlistener containerlistener documentlistener exceptionlistener hierarchyboundslistener hierarchylistener \
    hyperlinklistener inputmethodlistener internalframelistener itemlistener listdatalistener listselectionlistener \
    menudragmouselistener menukeylistener menulistener mouseinputlistener mousemotionlistener mousewheellistener popupmenulistener \
    propertychangelistener tablecolumnmodellistener tablemodellistener textlistener treeexpansionlistener treemodellistener \
    treeselectionlistener treewillexpandlistener undoableeditlistener vetoablechangelistener windowfocuslistener windowlistener \
    windowstatelistener";

pub(super) fn register(tags: &mut LibraryBuilder) {
    unhonoured(tags.abstract_tag::<Widget>("listeners"), LISTENERS)
        .doc("Swing's listeners. A tag that serves one lists it again.");
    translating(tags.extend_tag::<()>("noadd"));
    let component = translating(tags.abstract_tag::<Widget>("component"))
        .doc("What every widget has. It takes a border and a `popupmenu` as children.")
        .inherit("listeners", |widget| widget)
        .setter("name", |widget, name| widget.state_mut().name = Some(name))
        .setter_doc("name", "Its name for screen readers.")
        .setter_doc("enabled", "Whether it, and all inside it, takes input.")
        .setter_doc("visible", "Whether it is drawn and takes room.")
        .setter_doc("focused", "Whether it has the focus when its window opens, in place of the first field.")
        .setter_doc("font", "The font of its own text.")
        .setter_doc(
            "foreground",
            "The colour of its own text. If that could not be read, the other theme's background is put behind it.",
        )
        .setter_doc(
            "background",
            "The colour behind it. Text on it is black or white, whichever is clearer, unless `foreground` is given.",
        )
        .setter_doc("opaque", "Whether its `background` is painted.")
        .setter_doc("tooltiptext", "What is shown while the pointer rests on it.")
        .setter_doc(
            "errortext",
            "What a form shows below it when its text does not convert, in place of the English message.",
        )
        .setter_doc("cursor", "The pointer's shape over it.")
        .setter_doc("preferredsize", "The room that it asks its layout for. On the root, the native window's size.")
        .setter_doc("minimumsize", "What it can shrink to. On the root, the native window's least size.")
        .setter_doc(
            "maximumsize",
            "What a box or overlay layout can stretch it to. On the root, the native window's greatest size.",
        )
        .setter_doc("border", "Its border.")
        .setter_doc("componentpopupmenu", "The menu that a right click or Shift+F10 opens.")
        .setter("enabled", |widget, enabled| widget.set_enabled(enabled))
        .setter("visible", |widget, visible| widget.set_visible(visible))
        .setter("focused", |widget, focused| widget.state_mut().starts_focused = focused)
        .setter("font", |widget, font| widget.state_mut().font = Some(font))
        .setter("foreground", |widget, color| widget.state_mut().foreground = chosen(color))
        .setter("background", |widget, color| widget.state_mut().background = chosen(color))
        .setter("opaque", |widget, opaque: bool| widget.state_mut().is_transparent = !opaque)
        .setter("tooltiptext", |widget, text| widget.state_mut().tooltip = Some(text))
        .setter("errortext", |widget, text| widget.state_mut().error_text = Some(text))
        .setter("cursor", |widget, cursor| widget.state_mut().cursor = Some(cursor))
        .setter("preferredsize", |widget, size| widget.state_mut().preferred_size = Some(size))
        .setter("minimumsize", |widget, size| widget.state_mut().minimum_size = Some(size))
        .setter("maximumsize", |widget, size| widget.state_mut().maximum_size = Some(size))
        .setter("border", |widget, border| widget.state_mut().border = Some(border))
        .adder_with(|widget, border: Border, _| match widget.state_mut().border.replace(border) {
            Some(_) => Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a border already")
                .with_help("put both in a <compoundborder>")
                .into()),
            None => Ok(()),
        })
        .setter_with("componentpopupmenu", |widget, popup, _| set_popup(widget, popup))
        .adder_with(|widget, popup, _| set_popup(widget, popup))
        .listener(EventKind::Key(Key::Enter))
        .listener(EventKind::Click(1))
        .listener(EventKind::Focus(true));
    unhonoured(
        component,
        "alignmentx alignmenty autoscrolls bounds componentorientation doublebuffered focusable locale location requestfocusenabled size",
    );

    // It has a type of its own, so that a container's adder for widgets does not take it.
    tags.tag_with("popupmenu", |cx| Ok(Popup(Widget::new("popupmenu", cx.location(), PopupMenu))))
        .doc("The menu that a right click on its parent opens.")
        .handle()
        .inherit("menus", |popup| &mut popup.0);
    tags.upcast(|Popup(widget)| widget);

    let vertical: Constants<Align> =
        Constants::new([("TOP", Align::Min), ("CENTER", Align::Center), ("BOTTOM", Align::Max)]);
    let label = widget_tag(tags, "label", Label::default)
        .doc("A text, an icon, or both. HTML in the text is not interpreted.")
        .setter_doc("text", "What it says.")
        .setter_doc("icon", "The picture before its text.")
        .setter_doc("horizontalalignment", "Where it stands in its room. It starts at the left.")
        .setter_doc("verticalalignment", "Where it stands in its room. It starts in the middle.")
        .setter_doc("displayedmnemonic", "The letter that, with Alt, gives the focus to its `labelfor`.")
        .on_end(warn_of_html)
        .control_setter("text", |label: &mut Label, text| label.text = text)
        .control_setter("icon", |label: &mut Label, icon| label.icon = Some(icon))
        .control_setter_via("horizontalalignment", horizontal(), |label: &mut Label, align| {
            label.align[0] = Some(align)
        })
        .control_setter_via("verticalalignment", vertical, |label: &mut Label, align| label.align[1] = Some(align))
        .setter("displayedmnemonic", |label, letter| label.state_mut().mnemonic = Some(letter))
        .setter_with("labelfor", |label, reference: String, cx| {
            let label: Widget = label.clone();
            cx.defer(move |scope| {
                let target: Widget = find(scope, &reference)?;
                target.state_mut().label = label.text();
                with_control(&label, |label: &mut Label| label.target = Some(target.downgrade()))
            });
            Ok(())
        })
        .setter_doc(
            "labelfor",
            "`id:name` or `var:name` of the widget that its mnemonic focuses, which may come later.",
        );
    unhonoured(
        label,
        "focuslistener keylistener disabledicon displayedmnemonicindex horizontaltextposition icontextgap verticaltextposition",
    );
}

/// Gives a tag `resourcebundle`, and notes for what is loaded later how the load is now set up.
fn translating<T: 'static>(tag: TagBuilder<'_, T>) -> TagBuilder<'_, T> {
    resource_bundle(tag).on_start(note_setup)
}

pub(super) fn note_setup<T>(_: &mut T, cx: &mut Context<'_>) -> Result<(), BoxError> {
    let setup = Setup::of(cx);
    cx.scope_mut().set_value(setup);
    Ok(())
}

#[derive(Clone)]
pub(crate) struct Popup(pub(crate) Widget);

fn set_popup(widget: &mut Widget, Popup(popup): Popup) -> Result<(), BoxError> {
    if widget.popup().is_some() {
        return Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a popup menu already").into());
    }
    widget.adopt(&popup)?;
    widget.state_mut().popup = Some(popup);
    Ok(())
}

/// The widget that `id:name`, `var:name` or a bare id names.
fn find(scope: &Scope, reference: &str) -> Result<Widget, Diagnostic> {
    reference
        .strip_prefix("var:")
        .map_or_else(|| scope.id(reference.strip_prefix("id:").unwrap_or(reference)), |name| scope.var(name))
}
