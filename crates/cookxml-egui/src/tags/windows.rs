//! Frames, dialogs and windows.

use cookxml::{BoxError, Constants, Context, Diagnostic, DiagnosticKind, LibraryBuilder, Severity};

use super::containers::{add_placed, set_layout};
use super::{Placed, WidgetTag, family, heir, unhonoured, with_control};
use crate::controls::{MenuBar, OnClose, Panel, Windows};
use crate::layout::{Layout, LayoutKind, Place, Side};
use crate::{EventKind, Widget, Window};

pub(super) fn register(tags: &mut LibraryBuilder) {
    let on_close: Constants<OnClose> = Constants::new([
        ("HIDE_ON_CLOSE", OnClose::Hide),
        ("DISPOSE_ON_CLOSE", OnClose::Hide),
        ("DO_NOTHING_ON_CLOSE", OnClose::Nothing),
        ("EXIT_ON_CLOSE", OnClose::Exit),
    ]);
    let window = family(tags, "window-constants", "component")
        .doc("A window holds a `menubar` and one widget, or a layout. Unless it is the root, it floats, and is hidden until `visible` is set.")
        .setter_doc("title", "The text in its title bar.")
        .setter_doc("size", "The size of its content. A floating window shrinks or scrolls if that does not fit.")
        .setter_doc("location", "Its top left corner. A modal dialog is always centred.")
        .setter_doc("resizable", "Whether the user can change its size. That of a modal dialog cannot be changed.")
        .setter_doc("decorated", "Whether it has a title bar.")
        .setter_doc("undecorated", "The opposite of `decorated`.")
        .setter_doc("alwaysontop", "Whether it stays above other windows.")
        .setter_doc("defaultcloseoperation", "What closing it does. It starts as `HIDE_ON_CLOSE`.")
        .setter_doc("contentpane", "The widget that fills it.")
        .setter_doc("jmenubar", "Its menu bar.")
        .control_setter("title", |window: &mut Window, title| window.title = title)
        .control_setter("size", |window: &mut Window, size| window.size = Some(size))
        .control_setter("location", |window: &mut Window, corner| window.position = Some(corner))
        .control_setter("packed", |window: &mut Window, packed| window.is_packed = packed)
        .setter_doc("packed", "Whether it takes its content's preferred size, whatever `size` says.")
        .control_setter("resizable", |window: &mut Window, resizable: bool| window.is_fixed = !resizable)
        .control_setter("decorated", |window: &mut Window, decorated: bool| window.is_bare = !decorated)
        .control_setter("undecorated", |window: &mut Window, bare| window.is_bare = bare)
        .control_setter("alwaysontop", |window: &mut Window, on_top| window.is_on_top = on_top)
        .control_setter_via("defaultcloseoperation", on_close, |window: &mut Window, action| window.on_close = action)
        .listener(EventKind::Closing)
        .on_start(|window, cx| {
            window.set_visible(false);
            window.state_mut().owner = cx.ancestor::<Widget>().map(|owner| owner.downgrade());
            cx.scope_mut().value_or_default::<Windows>().0.push(window.clone());
            warn_if_out_of_reach(window, cx);
            Ok(())
        })
        .setter_with("contentpane", |window, child, _| add_part(window, child))
        .setter_with("jmenubar", |window, child, _| add_part(window, child))
        .adder_with(|window, child, _| add_part(window, child))
        .adder_with(|window, placed: Placed, cx| add_placed(&mut content_pane(window)?, placed, cx))
        .adder_with(|window, layout: Layout, _| set_layout(&mut content_pane(window)?, layout));
    unhonoured(window, "iconimage locationbyplatform locationrelativeto");

    heir(tags, "frame", "window-constants", Window::default).no_add().doc("An application's window.");
    heir(tags, "window", "window-constants", Window::bare).no_add().doc("A window without a title bar.");
    let dialog = heir(tags, "dialog", "window-constants", Window::default)
        .no_add()
        .doc("A window that the application opens with `set_visible`.")
        .control_setter("modal", |window: &mut Window, modal| window.is_modal = modal)
        .setter_doc("modal", "Whether nothing else takes input while it is open.");
    unhonoured(dialog, "ctor");
}

/// A window that is neither the root nor named nor visible could never be shown.
fn warn_if_out_of_reach(window: &Widget, cx: &mut Context<'_>) {
    let (window, node) = (window.clone(), cx.element().node());
    if node.parent_element().is_some() && !node.has_attribute("id") && !node.has_attribute("var") {
        cx.defer(move |_| match window.is_visible() {
            true => Ok(()),
            false => Err(Diagnostic::new(
                DiagnosticKind::Unsupported,
                format_args!("this <{}> is never shown", window.tag()),
            )
            .with_help("give it an `id` for the application to open it by, or visible=\"true\"")
            .with_severity(Severity::Warning)
            .into()),
        });
    }
}

fn add_part(window: &mut Widget, child: Widget) -> Result<(), BoxError> {
    with_control(window, |_: &mut Window| ())?;
    let (side, what): (Side, &str) =
        if child.is::<MenuBar>() { (Side::North, "a menu bar") } else { (Side::Center, "its content") };
    if let Some(first) = window.children().iter().find(|other| other.state().place.side() == Some(side)) {
        let twice: Diagnostic = Diagnostic::new(DiagnosticKind::Duplicate, format_args!("it has {what} already"))
            .with_note("that is here", first.location().clone());
        return Err(if side == Side::Center {
            twice.with_help("put the widgets in a <panel> or a layout")
        } else {
            twice
        }
        .into());
    }
    Ok(window.add(child, Place::Named(side.name().to_owned()))?)
}

/// The panel that a layout written directly in a window is for. As in Swing, it starts with a border layout.
fn content_pane(window: &mut Widget) -> Result<Widget, BoxError> {
    if let Some(pane) = implied_pane(window) {
        return Ok(pane);
    }
    let pane: Widget = Widget::new("panel", window.location().clone(), Panel);
    pane.state_mut().layout = Some(Layout::new(LayoutKind::Border));
    add_part(window, pane.clone())?;
    Ok(pane)
}

/// The panel that [`content_pane`] has made for a window, if any. It has no element of its own.
pub(crate) fn implied_pane(window: &Widget) -> Option<Widget> {
    window.children().into_iter().find(|child| child.is_copy_of(window) && child.tag() != window.tag())
}
