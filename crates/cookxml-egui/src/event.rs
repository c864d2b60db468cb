//! What the application hears from its widgets.

use crate::Widget;

/// What happened. Each kind has the listener attribute that asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// `actionlistener`: a button or menu item was activated, Enter was pressed in a text field, or a combo box's item was chosen.
    Action,
    /// `itemlistener`: a toggle, check box, radio button or combo box changed.
    Item,
    /// `changelistener`: a slider, spinner, toggle or the shown tab changed.
    Change,
    /// `listselectionlistener`: a list's selection changed.
    Selection,
    /// `documentlistener`: the text of a field or area changed.
    Text,
    /// `keylistener`: a key was pressed while the widget had the focus.
    Key(egui::Key),
    /// `mouselistener`: the widget was clicked, once or twice.
    Click(u8),
    /// `focuslistener`: the widget gained the focus, or lost it.
    Focus(bool),
    /// `menulistener`: the menu opened.
    MenuOpened,
    /// `windowlistener`: the user asked to close the window.
    Closing,
}

impl EventKind {
    /// The attribute that names events of this kind.
    pub(crate) fn listener(self) -> &'static str {
        match self {
            EventKind::Action => "actionlistener",
            EventKind::Item => "itemlistener",
            EventKind::Change => "changelistener",
            EventKind::Selection => "listselectionlistener",
            EventKind::Text => "documentlistener",
            EventKind::Key(_) => "keylistener",
            EventKind::Click(_) => "mouselistener",
            EventKind::Focus(_) => "focuslistener",
            EventKind::MenuOpened => "menulistener",
            EventKind::Closing => "windowlistener",
        }
    }
}

/// Something that the user did to a widget with a listener attribute. [`Gui::show`](crate::Gui::show) returns them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Event {
    /// The listener attribute's value: `save` for `actionlistener="save"`.
    pub name: String,
    /// What happened.
    pub kind: EventKind,
    /// The widget's `actioncommand`, or else a button's text.
    pub command: Option<String>,
    /// The widget.
    pub source: Widget,
}
