//! A loaded tree with its names, as the application uses it.

use std::cell::RefMut;
use std::collections::{BTreeMap, HashMap};
use std::fmt;

use cookxml::{Diagnostic, DiagnosticKind, Diagnostics, Error, Input, Loaded, Scope};
use egui::{Rect, Ui, Vec2, ViewportBuilder};

use crate::controls::{Windows, show_floating, watch_viewport};
use crate::draw::Pass;
use crate::keyboard::{self, Focus};
use crate::{Control, Event, Widget, Window, library};

/// A tree of widgets that an application draws in each frame, and reads and writes by `id` or `var`.
///
/// ```
/// use cookxml_egui::{Gui, Label, TextField, egui};
///
/// let gui = Gui::load(
///     r#"<panel>
///          <textfield id="name" text="Ada" columns="12"/>
///          <button text="Greet" actionlistener="greet"/>
///          <label id="greeting"/>
///        </panel>"#,
/// )?;
///
/// fn frame(gui: &Gui, ui: &mut egui::Ui) -> Result<(), cookxml::Diagnostic> {
///     for event in gui.show(ui) {
///         if event.name == "greet" {
///             gui.get::<Label>("greeting")?.text = format!("Hello, {}", gui.get::<TextField>("name")?.text);
///         }
///     }
///     Ok(())
/// }
///
/// egui::__run_test_ui(|ui| frame(&gui, ui).unwrap());
/// assert!(gui.widget("name")?.rect().is_some());
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Gui {
    root: Widget,
    /// The windows other than the root.
    windows: Vec<Widget>,
    named: BTreeMap<String, Widget>,
    diagnostics: Diagnostics,
    scope: Scope,
}

/// For a load with options, or with a library that extends this one.
///
/// ```
/// let loader = cookxml_egui::library().loader().lenient(true);
/// let gui = cookxml_egui::Gui::from(loader.load("<panel><label/><lable/></panel>")?);
/// assert_eq!((gui.root().children().len(), gui.diagnostics().len()), (1, 1));
/// # Ok::<(), cookxml::Error>(())
/// ```
impl From<Loaded<Widget>> for Gui {
    fn from(Loaded { value: root, diagnostics, mut scope, .. }: Loaded<Widget>) -> Gui {
        let Windows(mut windows) = scope.take_value().unwrap_or_default();
        windows.retain(|window| *window != root);
        let vars = scope.vars().filter_map(|name| Some((name.to_owned(), scope.var(name).ok()?)));
        let named: BTreeMap<String, Widget> =
            vars.chain(scope.ids().filter_map(|name| Some((name.to_owned(), scope.id(name).ok()?)))).collect();
        root.set_visible(true);
        let gui: Gui = Gui { root, windows, named, diagnostics, scope };
        gui.assign_keys();
        gui
    }
}

impl Gui {
    /// Loads a document strictly, with this crate's [`library`].
    ///
    /// # Errors
    /// With all of the document's mistakes. What egui cannot honour is no error, but a [warning](Self::diagnostics).
    pub fn load<'a>(input: impl Into<Input<'a>>) -> Result<Gui, Error> {
        library().loader().load(input).map(Gui::from)
    }

    /// The root widget.
    pub fn root(&self) -> &Widget {
        &self.root
    }

    /// The load's warnings and, if it was lenient, its errors.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// All the load's ids and variables. A list model there is a `Shared<Vec<String>>`.
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// The widget with this `id`, or else this `var`.
    ///
    /// # Errors
    /// If no widget has that name.
    pub fn widget(&self, name: &str) -> Result<&Widget, Diagnostic> {
        self.named.get(name).ok_or_else(|| {
            Diagnostic::new(DiagnosticKind::Reference, format_args!("no widget is named `{name}`"))
                .suggesting(name, self.named.keys().map(String::as_str))
        })
    }

    /// The control of the [widget](Self::widget) of this name, to read or change.
    ///
    /// # Errors
    /// If no widget has that name, or its control is no `C` or is borrowed already.
    pub fn get<C: Control>(&self, name: &str) -> Result<RefMut<'_, C>, Diagnostic> {
        let widget: &Widget = self.widget(name)?;
        widget.control().ok_or_else(|| {
            let wanted: &str = std::any::type_name::<C>().rsplit("::").next().unwrap_or("");
            let why: String = if widget.any_control().is_some() {
                format!("a <{}>, which is no `{wanted}`", widget.tag())
            } else {
                "borrowed already".to_owned()
            };
            widget.location().error(format_args!("the widget `{name}` is {why}"))
        })
    }

    /// Draws the root into all the room that `ui` has left, and any other visible windows above it.
    /// Returns what the user did.
    pub fn show(&self, ui: &mut Ui) -> Vec<Event> {
        // Not an automatic id, which would change with what is drawn before, and lose the focus.
        self.show_as(ui.scope_id().with(self.root.location().file()), ui)
    }

    /// Like [`show`](Self::show), for one of several trees from the same file, or from strings, in the same `Ui`.
    pub fn show_as(&self, id: egui::Id, ui: &mut Ui) -> Vec<Event> {
        let mut pass: Pass = Pass::new(id.with("cookxml"));
        let floating = self.windows.iter().filter(|window| window.is_visible());
        let windows: Vec<Widget> = [&self.root].into_iter().chain(floating).cloned().collect();
        let mut focus = Focus::begin(ui.ctx(), &windows, &pass);
        let listening: Vec<Widget> = focus.listening(&windows, &pass);
        keyboard::dispatch(ui.ctx(), &listening, &mut pass);
        focus.run_command(ui.ctx());
        let widgets: Vec<Widget> = self.widgets().collect();
        for mut state in widgets.iter().map(Widget::state_mut) {
            (state.rect, state.focus_id) = (None, None);
        }

        pass.measure(ui, &self.root);
        let (room, preferred): (Rect, Vec2) = (ui.available_rect_before_wrap(), self.root.state().size.preferred);
        let side = |axis: usize| {
            if room.size()[axis].is_finite() && !ui.is_sizing_pass() { room.size()[axis] } else { preferred[axis] }
        };
        let (_, rect) = ui.allocate_space(Vec2::new(side(0), side(1)));
        if self.root.is_visible() {
            pass.draw_window(ui, &self.root, rect);
        }
        watch_viewport(ui.ctx(), &self.root, &mut pass);
        for window in &windows[1..] {
            show_floating(ui, window, listening.first() == Some(window), &mut pass);
        }
        widgets.iter().filter(|widget| widget.rect().is_none()).for_each(|widget| pass.set_focus(widget, false));
        focus.end(ui.ctx(), &windows, &mut pass);
        if !pass.events.is_empty() {
            // The application answers after this frame is drawn.
            ui.ctx().request_repaint();
        }
        pass.events
    }

    /// The size that the root asked for in the last frame.
    pub fn preferred_size(&self) -> Vec2 {
        self.root.state().size.preferred
    }

    /// A native window with the root's title, size and other settings.
    pub fn viewport(&self) -> ViewportBuilder {
        let state = self.root.state();
        let plain = ViewportBuilder {
            inner_size: state.preferred_size,
            min_inner_size: state.minimum_size,
            max_inner_size: state.maximum_size,
            ..ViewportBuilder::default()
        };
        self.root.control::<Window>().map_or(plain.clone(), |window| window.viewport(plain))
    }

    /// Takes over from an earlier load of the same document what the user has typed and chosen.
    ///
    /// Widgets are matched by `id` or `var`, or else by their order among the unnamed ones of their tag.
    pub fn keep_input(&self, old: &Gui) {
        let before: HashMap<String, Widget> =
            old.widgets().map(|widget| (widget.state().key.clone(), widget.clone())).collect();
        for widget in self.widgets() {
            let key: String = widget.state().key.clone();
            if let Some((old, mut control)) = before.get(&key).zip(widget.any_control()) {
                control.keep_input(old);
            }
        }
        for window in &self.windows {
            let key: String = window.state().key.clone();
            window.set_visible(window.is_visible() || before.get(&key).is_some_and(Widget::is_visible));
        }
    }

    fn widgets(&self) -> impl Iterator<Item = Widget> {
        [&self.root].into_iter().chain(&self.windows).flat_map(|window| window.descendants(|_| true))
    }

    fn assign_keys(&self) {
        for (name, widget) in &self.named {
            widget.state_mut().key.clone_from(name);
        }
        let mut counts: HashMap<String, usize> = HashMap::new();
        for widget in self.widgets().filter(|widget| widget.state().key.is_empty()) {
            let count: &mut usize = counts.entry(widget.tag().to_owned()).or_default();
            *count += 1;
            widget.state_mut().key = format!("{} {count}", widget.tag());
        }
    }
}

impl fmt::Debug for Gui {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gui").field("root", &self.root).field("named", &self.named.keys()).finish_non_exhaustive()
    }
}
