//! A loaded tree with its names, as the application uses it.

mod edit;
mod frame;
mod names;
mod parts;
mod set;

use std::cell::{RefCell, RefMut};
use std::collections::HashMap;
use std::fmt;

use cookxml::{Cook, Diagnostic, DiagnosticKind, Diagnostics, Error, Input, Loaded, Loader, Scope};
use cookxml_gui::{EventType, Setup};
use egui::ViewportBuilder;
pub use names::WidgetRef;
use names::{Names, assign_keys, name_widgets};

use crate::controls::Windows;
use crate::{Control, Widget, library};

/// A tree of widgets that an application draws in each frame, and reads and writes by `id` or `var`.
///
/// `A` is the type of its events' names: the application's enum, or else a `String`.
///
/// ```
/// use cookxml::Cook;
/// use cookxml_egui::{Gui, Label, TextField, egui};
///
/// #[derive(Cook)]
/// enum Action { Greet }
///
/// let gui = Gui::<Action>::load_typed(
///     r#"<panel>
///          <textfield id="name" text="Ada" columns="12"/>
///          <button text="Greet" actionlistener="greet"/>
///          <label id="greeting"/>
///        </panel>"#,
/// )?;
///
/// fn frame(gui: &Gui<Action>, ui: &mut egui::Ui) -> Result<(), cookxml::Diagnostic> {
///     for event in gui.show(ui) {
///         match event.name {
///             Action::Greet => {
///                 gui.get::<Label>("greeting")?.text = format!("Hello, {}", gui.get::<TextField>("name")?.text);
///             }
///         }
///     }
///     Ok(())
/// }
///
/// egui::__run_test_ui(|ui| frame(&gui, ui).unwrap());
/// assert!(gui.widget("name")?.rect().is_some());
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Gui<A = String> {
    root: Widget,
    /// The windows other than the root.
    windows: Vec<Widget>,
    names: Names,
    diagnostics: Diagnostics,
    scope: Scope,
    /// None if no tag of this crate made a widget.
    setup: Option<Setup>,
    events: EventType<A>,
    former: RefCell<Former>,
    /// What the native window has been told, if it is this tree's.
    pub(crate) native: RefCell<Option<ViewportBuilder>>,
}

/// An earlier load's widgets, kept for those that the application is about to add again.
#[derive(Default)]
struct Former {
    by_key: HashMap<String, Widget>,
    /// Whether a frame has been drawn since the reload.
    was_drawn: bool,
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
    fn from(loaded: Loaded<Widget>) -> Gui {
        Gui::new(loaded, EventType::default())
    }
}

impl Gui {
    /// Loads a document strictly, with this crate's [`library`]. Its events are named by strings.
    ///
    /// # Errors
    /// With all of the document's mistakes. What egui cannot honour is no error, but a [warning](Self::diagnostics).
    pub fn load<'a>(input: impl Into<Input<'a>>) -> Result<Gui, Error> {
        library().loader().load(input).map(Gui::from)
    }
}

impl<A: Cook> Gui<A> {
    /// Like [`load`](Gui::load), for events that are the variants of an enum. `save-as`, `save_as` and `saveAs` all
    /// name `SaveAs`.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// enum Action { Open, Save }
    ///
    /// let error = cookxml_egui::Gui::<Action>::load_typed(r#"<button actionlistener="svae"/>"#).unwrap_err();
    /// assert_eq!(error.diagnostics()[0].suggestion(), Some("save"));
    /// ```
    ///
    /// # Errors
    /// With all of the document's mistakes, among them each listener's name that is no variant.
    pub fn load_typed<'a>(input: impl Into<Input<'a>>) -> Result<Gui<A>, Error> {
        Gui::load_typed_with(library().loader(), input)
    }

    /// Like [`load_typed`](Self::load_typed), with a loader that has options or another library.
    ///
    /// ```
    /// use cookxml::{Input, MemoryResolver};
    /// use cookxml_egui::{Gui, Locale, library};
    ///
    /// #[derive(cookxml::Cook)]
    /// enum Action { Open }
    ///
    /// let files = MemoryResolver::new().file("app_fr.properties", "open = Ouvrir");
    /// let input = Input::text(r#"<button resourcebundle="app" text="@open" actionlistener="open"/>"#).resolver(files);
    /// let gui = Gui::<Action>::load_typed_with(library().loader().value(Locale::new("fr")), input)?;
    /// assert_eq!(gui.root().text().unwrap(), "Ouvrir");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `load_typed`.
    pub fn load_typed_with<'a>(loader: Loader, input: impl Into<Input<'a>>) -> Result<Gui<A>, Error> {
        Gui::load_as(EventType::new()?, loader, input.into())
    }
}

impl<A: 'static> Gui<A> {
    pub(crate) fn load_as(events: EventType<A>, loader: Loader, input: Input<'_>) -> Result<Gui<A>, Error> {
        Ok(Gui::new(events.check(loader).load(input)?, events))
    }

    fn new(Loaded { value: root, diagnostics, mut scope, .. }: Loaded<Widget>, events: EventType<A>) -> Gui<A> {
        let Windows(mut windows) = scope.take_value().unwrap_or_default();
        windows.retain(|window| *window != root);
        root.set_visible(true);
        let mut names = Names::default();
        name_widgets(&scope).iter().for_each(|(name, widget)| names.add(name, widget));
        let setup: Option<Setup> = scope.take_value();
        let gui = Gui {
            root,
            windows,
            names,
            diagnostics,
            scope,
            setup,
            events,
            former: RefCell::default(),
            native: RefCell::default(),
        };
        assign_keys(&gui.widgets(), "");
        gui
    }

    /// The root widget.
    pub fn root(&self) -> &Widget {
        &self.root
    }

    /// The load's warnings and, if it was lenient, its errors. The warnings of later changes follow them.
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
        self.names.get(name)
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

    /// What `@key` stands for in the document, for the application's own texts.
    ///
    /// # Errors
    /// If the load's translations lack the key.
    pub fn translation(&self, key: &str) -> Result<String, Diagnostic> {
        let text: Option<String> = self.setup.as_ref().and_then(|setup| setup.environment().translation(key));
        text.ok_or_else(|| {
            Diagnostic::new(DiagnosticKind::Reference, format_args!("there is no translation for `{key}`"))
        })
    }

    /// Takes over from an earlier load of the same document what the user has typed and chosen.
    ///
    /// Widgets are matched by `id` or `var`, or else by their order among the unnamed ones of their tag. Those
    /// that were added at run time are matched too, if they are added again before the second frame from now.
    pub fn keep_input(&self, old: &Gui<A>) {
        let key = |widget: &Widget| widget.state().key.clone();
        let by_key: HashMap<String, Widget> = old.widgets().iter().map(|it| (key(it), it.clone())).collect();
        self.former.replace(Former { by_key, was_drawn: false });
        self.native.replace(old.native.borrow().clone());
        self.take_former_input();
    }

    fn take_former_input(&self) {
        let former: &mut HashMap<String, Widget> = &mut self.former.borrow_mut().by_key;
        if former.is_empty() {
            return;
        }
        for widget in self.widgets() {
            let Some(old) = former.remove(&widget.state().key) else { continue };
            widget.any_control().into_iter().for_each(|mut control| control.keep_input(&old));
            if self.windows.contains(&widget) && old.is_visible() {
                widget.set_visible(true);
            }
        }
    }

    pub(crate) fn widget_names(&self) -> impl Iterator<Item = &str> {
        self.names.all()
    }

    fn widgets(&self) -> Vec<Widget> {
        [&self.root].into_iter().chain(&self.windows).flat_map(|window| window.descendants(|_| true)).collect()
    }
}

impl<A: 'static> fmt::Debug for Gui<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gui")
            .field("root", &self.root)
            .field("named", &self.widget_names().collect::<Vec<&str>>())
            .finish_non_exhaustive()
    }
}
