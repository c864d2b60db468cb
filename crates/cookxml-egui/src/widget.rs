//! The retained tree: a handle to one widget.

use std::any::Any;
use std::cell::{Ref, RefCell, RefMut};
use std::fmt;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicU64, Ordering};

use cookxml::{Diagnostic, DiagnosticKind, Location};
use egui::Rect;

use crate::layout::{Cell, LayoutKind, Place};
use crate::state::State;
use crate::{Control, EventKind};

struct Node {
    tag: String,
    location: Location,
    state: RefCell<State>,
    control: RefCell<Box<dyn Control>>,
}

/// A handle to a widget. Clones lead to the same widget, and `==` tells whether two handles do.
///
/// What is particular to a kind of widget is in its [`control`](Self::control).
///
/// ```
/// use cookxml_egui::{Gui, Label};
///
/// let gui = Gui::load(r#"<panel><label id="status" text="Ready"/></panel>"#)?;
/// let status = gui.widget("status")?;
/// status.control::<Label>().unwrap().text = "Busy".into();
///
/// assert_eq!(gui.root().children(), [status.clone()]);
/// assert_eq!((status.tag(), status.text().as_deref()), ("label", Some("Busy")));
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone)]
pub struct Widget(Rc<Node>);

/// A handle that does not keep its widget alive, for references that could otherwise form a circle.
pub(crate) struct WeakWidget(Weak<Node>);

impl WeakWidget {
    pub(crate) fn upgrade(&self) -> Option<Widget> {
        self.0.upgrade().map(Widget)
    }
}

impl Widget {
    pub(crate) fn downgrade(&self) -> WeakWidget {
        WeakWidget(Rc::downgrade(&self.0))
    }

    pub(crate) fn new(tag: &str, location: Location, control: impl Control) -> Widget {
        Widget(Rc::new(Node {
            tag: tag.to_owned(),
            location,
            state: RefCell::default(),
            control: RefCell::new(Box::new(control)),
        }))
    }

    pub(crate) fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub(crate) fn state(&self) -> Ref<'_, State> {
        self.0.state.borrow()
    }

    pub(crate) fn state_mut(&self) -> RefMut<'_, State> {
        self.0.state.borrow_mut()
    }

    /// None while the application holds the control.
    pub(crate) fn any_control(&self) -> Option<RefMut<'_, Box<dyn Control>>> {
        self.0.control.try_borrow_mut().ok()
    }

    /// The name of its tag.
    pub fn tag(&self) -> &str {
        &self.0.tag
    }

    /// Where its element stands.
    pub fn location(&self) -> &Location {
        &self.0.location
    }

    /// Its control, if that is a `C` and is not borrowed already. A widget is not drawn while its control is borrowed.
    pub fn control<C: Control>(&self) -> Option<RefMut<'_, C>> {
        RefMut::filter_map(self.any_control()?, |control| (&mut **control as &mut dyn Any).downcast_mut()).ok()
    }

    pub(crate) fn is<C: Control>(&self) -> bool {
        self.control::<C>().is_some()
    }

    /// The text that it shows, if it has one.
    pub fn text(&self) -> Option<String> {
        self.any_control()?.text().map(str::to_owned)
    }

    /// The widgets directly inside it. A popup menu is not among them.
    pub fn children(&self) -> Vec<Widget> {
        self.state().children.clone()
    }

    /// The first widget with this `id` or `var`, of itself and all inside it. This tells a template's copies apart.
    pub fn find(&self, name: &str) -> Option<Widget> {
        self.descendants(|_| true).into_iter().find(|widget| widget.is_named(name))
    }

    pub(crate) fn is_named(&self, name: &str) -> bool {
        self.state().names.iter().any(|own| own == name)
    }

    /// Whether both come from one element. All XML that the application passes has the same file name.
    pub(crate) fn is_copy_of(&self, other: &Widget) -> bool {
        self.location() == other.location() && self.location().file_text() == other.location().file_text()
    }

    /// Its popup menu.
    pub fn popup(&self) -> Option<Widget> {
        self.state().popup.clone()
    }

    /// The widget that it is inside.
    pub fn parent(&self) -> Option<Widget> {
        self.state().parent.as_ref()?.upgrade()
    }

    /// Whether it takes input. Nothing inside a disabled widget does.
    pub fn is_enabled(&self) -> bool {
        !self.state().is_disabled
    }

    /// Enables or disables it.
    pub fn set_enabled(&self, enabled: bool) {
        self.state_mut().is_disabled = !enabled;
    }

    /// Whether it is drawn when its parent is. A window other than the root starts hidden.
    pub fn is_visible(&self) -> bool {
        !self.state().is_hidden
    }

    /// Shows or hides it. This is how a dialog is opened.
    pub fn set_visible(&self, visible: bool) {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let state: &mut State = &mut self.state_mut();
        (state.is_hidden, state.shown_at) = (!visible, COUNT.fetch_add(1, Ordering::Relaxed));
    }

    /// Outlines it and shows a message below it, until the user changes it or this is called with `None`.
    ///
    /// ```
    /// let gui = cookxml_egui::Gui::load(r#"<textfield id="user"/>"#)?;
    /// gui.widget("user")?.set_error(Some("That name is taken."));
    /// assert_eq!(gui.widget("user")?.error().unwrap(), "That name is taken.");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn set_error(&self, message: Option<&str>) {
        let error: &mut Option<(String, f32)> = &mut self.state_mut().error;
        *error = message.map(|message| (message.to_owned(), error.as_ref().map_or(0.0, |&(_, height)| height)));
    }

    /// The message that is shown below it.
    pub fn error(&self) -> Option<String> {
        self.state().error.as_ref().map(|(message, _)| message.clone())
    }

    /// Gives it the focus as soon as it is drawn and enabled. A container gives it to its first field.
    ///
    /// ```
    /// use cookxml_egui::{Gui, egui};
    ///
    /// let gui = Gui::load(r#"<panel><textfield id="user"/><passwordfield id="password"/></panel>"#)?;
    /// gui.widget("password")?.request_focus();
    ///
    /// let mut app = egui_kittest::Harness::new_ui(|ui| drop(gui.show(ui)));
    /// app.run();
    /// assert!(gui.widget("password")?.has_focus());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn request_focus(&self) {
        self.state_mut().wants_focus = true;
    }

    /// Whether it, or a widget inside it, had the focus in the last frame.
    pub fn has_focus(&self) -> bool {
        self.state().has_focus
    }

    pub(crate) fn listens_to(&self, kind: EventKind) -> bool {
        self.state().listeners.iter().any(|listener| listener.hears(kind))
    }

    /// Shows the card of this name in a card layout, and says whether there is one.
    pub fn show_card(&self, name: &str) -> bool {
        let exists: bool = self.children().iter().any(|child| child.state().place.name() == Some(name));
        if exists {
            self.state_mut().card = Some(name.to_owned());
        }
        exists
    }

    /// Where it was drawn in the last frame, border included, if it was.
    pub fn rect(&self) -> Option<Rect> {
        self.state().rect
    }

    /// `North`, `South`, `East`, `West` or `Center`, if its parent has a border layout.
    pub fn border_location(&self) -> Option<&'static str> {
        (self.parent()?.state().layout_kind() == Some(LayoutKind::Border))
            .then(|| self.state().place.side())?
            .map(|side| side.name())
    }

    /// Its `gridx`, `gridy`, `gridwidth` and `gridheight`, if its parent has a grid-bag layout.
    /// As in AWT, -1 is `RELATIVE` and a span of 0 is `REMAINDER`.
    pub fn grid_cell(&self) -> Option<[i32; 4]> {
        let Cell { at: [x, y], span: [width, height], .. } = self.state().place.cell();
        (self.parent()?.state().layout_kind() == Some(LayoutKind::GridBag)).then_some([x, y, width, height])
    }

    /// Makes `child` this widget's, without listing it among the children.
    pub(crate) fn adopt(&self, child: &Widget) -> Result<(), Diagnostic> {
        if let Some(parent) = child.parent() {
            let twice: Diagnostic = Diagnostic::new(DiagnosticKind::Duplicate, "a widget has only one parent");
            return Err(
                twice.with_note(format_args!("it is already in this <{}>", parent.tag()), parent.location().clone())
            );
        }
        // The core refuses the cycles that a document makes alone, but not those through widgets that the application supplied.
        if self.ancestors().any(|outer| outer == *child) {
            return Err(Diagnostic::new(DiagnosticKind::Cycle, "this would put a widget inside itself"));
        }
        child.state_mut().parent = Some(self.downgrade());
        Ok(())
    }

    pub(crate) fn add(&self, child: Widget, place: Place) -> Result<(), Diagnostic> {
        self.adopt(&child)?;
        child.state_mut().place = place;
        self.state_mut().children.push(child);
        Ok(())
    }

    /// Replaces its children, whose places stay as they were.
    pub(crate) fn set_children(&self, children: Vec<Widget>) {
        self.children().iter().for_each(Widget::orphan);
        children.iter().for_each(|child| child.state_mut().parent = Some(self.downgrade()));
        self.state_mut().children = children;
    }

    pub(crate) fn orphan(&self) {
        self.state_mut().parent = None;
    }

    /// This widget and all that it is inside, innermost first.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = Widget> + use<> {
        std::iter::successors(Some(self.clone()), Widget::parent)
    }

    /// This widget and all inside it, popup menus too, each before its children. `enter` can leave a subtree out.
    pub(crate) fn descendants(&self, enter: impl Fn(&Widget) -> bool) -> Vec<Widget> {
        let (mut all, mut pending): (Vec<Widget>, Vec<Widget>) = (Vec::new(), vec![self.clone()]);
        while let Some(widget) = pending.pop() {
            if enter(&widget) {
                pending.extend(widget.popup().into_iter().chain(widget.children().into_iter().rev()));
                all.push(widget);
            }
        }
        all
    }
}

impl PartialEq for Widget {
    fn eq(&self, other: &Widget) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Widget {}

impl fmt::Debug for Widget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}> at {}", self.tag(), self.location())
    }
}
