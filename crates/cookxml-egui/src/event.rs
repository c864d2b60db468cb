//! What the application hears from its widgets.

use cookxml_gui::EventType;

use crate::Widget;

/// What happened. Each kind has the listener attribute that asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// `actionlistener`: a button or menu item was activated, Enter was pressed in a text field, a combo box's item
    /// was chosen, or a row of a list, table or tree was double-clicked or given Enter.
    Action,
    /// `itemlistener`: a toggle, check box, radio button or combo box changed.
    Item,
    /// `changelistener`: a slider, spinner, toggle, colour or the shown tab changed.
    Change,
    /// `listselectionlistener`: the selection of a list or table changed. A tree's is `treeselectionlistener`.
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
    /// `tablemodellistener`: a cell was edited. For a tree's node it is `treemodellistener`.
    Edit,
    /// `treeexpansionlistener`: a node was expanded, or collapsed.
    Expansion(bool),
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
            EventKind::Edit => "tablemodellistener",
            EventKind::Expansion(_) => "treeexpansionlistener",
        }
    }
}

/// A listener attribute of a widget.
#[derive(Clone)]
pub(crate) struct Listener {
    pub(crate) attribute: &'static str,
    pub(crate) kind: EventKind,
    /// What it calls its events.
    pub(crate) name: String,
}

impl Listener {
    pub(crate) fn hears(&self, kind: EventKind) -> bool {
        std::mem::discriminant(&self.kind) == std::mem::discriminant(&kind)
    }
}

/// Something that the user did to a widget with a listener attribute. [`Gui::show`](crate::Gui::show) returns them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Event<A = String> {
    /// The listener attribute's value: `save` for `actionlistener="save"`, or that variant of the
    /// application's [enum](crate::Gui::load_typed).
    pub name: A,
    /// What happened.
    pub kind: EventKind,
    /// The widget's `actioncommand`, or else a button's text. For a tree it is the node's.
    pub command: Option<String>,
    /// The widget.
    pub source: Widget,
    /// Where in the widget: the row and column of a table's cell that was activated or edited, or the path of a
    /// tree's node. It is empty for other events.
    pub path: Vec<usize>,
}

impl Event {
    /// None only for a widget from another load, whose names were not checked.
    pub(crate) fn named<A: 'static>(self, events: &EventType<A>) -> Option<Event<A>> {
        let Event { name, kind, command, source, path } = self;
        Some(Event { name: events.read(&name)?, kind, command, source, path })
    }
}
