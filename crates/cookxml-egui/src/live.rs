//! A tree that loads itself again when its files are saved.

use std::any::Any;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use cookxml::{Cook, Diagnostics, Error, FolderResolver, InheritableTagLibrary, Input, Loader, Resolver};
use cookxml_gui::EventType;
use egui::{Label, Panel, RichText, ScrollArea, Ui, ViewportBuilder};

use crate::recorder::Recorder;
use crate::{Bundle, Event, Gui, Locale, library};

/// How often the files are looked at. Polling also sees the editors that save by renaming.
const INTERVAL: Duration = Duration::from_millis(250);

/// A [`Gui`] that reloads when its file, an include, an icon or a bundle is saved.
///
/// A reload [keeps what the user has entered](Gui::keep_input). If it has errors, the last good
/// tree stays and the diagnostics are shown below it. While there has been no good tree, what
/// could be built is shown.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("main.xml");
/// std::fs::write(&path, r#"<label text="One"/>"#).unwrap();
/// let mut live = cookxml_egui::LiveGui::new(&path);
/// live.poll();
///
/// std::fs::write(&path, r#"<label txet="Three"/>"#).unwrap();
/// assert!(live.poll() && live.diagnostics().has_errors());
/// assert_eq!(live.gui().unwrap().root().text().unwrap(), "One");
/// ```
pub struct LiveGui<A = String> {
    recipe: Recipe,
    events: fn() -> Result<EventType<A>, Error>,
    /// Whether there is a tree that the application has not been told of.
    is_reloaded: bool,
    /// Whether the last load was not good enough, so that its diagnostics are shown.
    is_failing: bool,
    gui: Option<Gui<A>>,
    diagnostics: Diagnostics,
    /// When, by egui's clock, the files were last looked at.
    polled: f64,
}

/// What each load is made from.
struct Recipe {
    path: PathBuf,
    library: InheritableTagLibrary,
    recorder: Arc<Recorder>,
    is_lenient: bool,
    locale: Locale,
    options: Vec<Box<dyn Fn(Loader) -> Loader>>,
}

impl LiveGui {
    /// Watches a file. It is first loaded by [`poll`](Self::poll) or [`show`](Self::show).
    pub fn new(path: impl Into<PathBuf>) -> LiveGui {
        let path: PathBuf = path.into();
        let recorder: Arc<Recorder> = Recorder::new(FolderResolver::new(path.parent().unwrap_or(&path)));
        let (library, locale) = (library().clone(), Locale::default());
        let recipe = Recipe { path, library, recorder, is_lenient: false, locale, options: Vec::new() };
        LiveGui::of(recipe, || Ok(EventType::default()))
    }

    /// Gets its events as the variants of an enum, which each load [checks](Gui::load_typed).
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// enum Action { Open, Save }
    ///
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("main.xml");
    /// std::fs::write(&path, r#"<button actionlistener="svae"/>"#).unwrap();
    /// let mut live = cookxml_egui::LiveGui::new(&path).typed::<Action>();
    /// live.poll();
    /// assert_eq!(live.diagnostics()[0].suggestion(), Some("save"));
    /// ```
    #[must_use]
    pub fn typed<A: Cook>(self) -> LiveGui<A> {
        LiveGui::of(self.recipe, EventType::new)
    }
}

impl<A: 'static> LiveGui<A> {
    fn of(recipe: Recipe, events: fn() -> Result<EventType<A>, Error>) -> LiveGui<A> {
        recipe.recorder.start(None);
        let (diagnostics, polled) = (Diagnostics::default(), f64::NEG_INFINITY);
        LiveGui { recipe, events, is_reloaded: false, is_failing: false, gui: None, diagnostics, polled }
    }

    /// Loads with a library that extends this crate's.
    #[must_use]
    pub fn library(mut self, library: &InheritableTagLibrary) -> LiveGui<A> {
        self.recipe.library = library.clone();
        self
    }

    /// Reads includes, icons and bundles through another resolver than that of the file's folder.
    #[must_use]
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> LiveGui<A> {
        self.recipe.recorder = Recorder::new(resolver);
        self
    }

    /// Whether a tree with errors is good enough. The diagnostics are then shown only if nothing could be built.
    #[must_use]
    pub fn lenient(mut self, lenient: bool) -> LiveGui<A> {
        self.recipe.is_lenient = lenient;
        self
    }

    /// The [language](Locale) of its bundles, such as `ja` or `pt_BR`.
    #[must_use]
    pub fn locale(mut self, locale: &str) -> LiveGui<A> {
        self.set_locale(locale);
        self
    }

    /// A [bundle](Bundle) that the document need not name.
    #[must_use]
    pub fn bundle(mut self, base: &str) -> LiveGui<A> {
        let bundle = Bundle::new(base);
        self.recipe.options.push(Box::new(move |loader| loader.value(bundle.clone())));
        self
    }

    /// Gives each load a variable, for `<varref>`. A string or number is also what `${name}` stands for in a value.
    #[must_use]
    pub fn var<T: Clone + 'static>(mut self, name: &str, value: T) -> LiveGui<A> {
        let name: String = name.to_owned();
        // Setters take a `String`, and a literal is none.
        let text: Option<String> = (&value as &dyn Any).downcast_ref::<&str>().map(|&text| text.to_owned());
        self.recipe.options.push(Box::new(move |loader| match &text {
            Some(text) => loader.interpolate(true).var(&name, text.clone()),
            None => loader.interpolate(true).var(&name, value.clone()),
        }));
        self
    }

    /// Changes the language, so that the next [`poll`](Self::poll) or [`show`](Self::show) loads again.
    pub fn set_locale(&mut self, locale: &str) {
        (self.recipe.locale, self.polled) = (Locale::new(locale), f64::NEG_INFINITY);
        self.recipe.recorder.start(None);
    }

    /// The tree that is shown.
    pub fn gui(&self) -> Option<&Gui<A>> {
        self.gui.as_ref()
    }

    /// The tree that is shown, to add and remove widgets.
    pub fn gui_mut(&mut self) -> Option<&mut Gui<A>> {
        self.gui.as_mut()
    }

    /// The tree, once after each load that has replaced it, the first too. Give it the application's rows and texts.
    ///
    /// ```
    /// use cookxml_egui::{Choice, LiveGui, egui};
    ///
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("main.xml");
    /// std::fs::write(&path, r#"<list id="fruit"/>"#).unwrap();
    /// let mut live = LiveGui::new(&path);
    /// egui::__run_test_ui(|ui| {
    ///     live.show(ui);
    ///     if let Some(gui) = live.take_reloaded() {
    ///         gui.get::<Choice>("fruit").unwrap().set_items(["Pears", "Figs"]);
    ///     }
    /// });
    /// assert!(live.take_reloaded().is_none());
    /// ```
    pub fn take_reloaded(&mut self) -> Option<&mut Gui<A>> {
        self.gui.as_mut().filter(|_| std::mem::take(&mut self.is_reloaded))
    }

    /// The diagnostics of the last load, whether or not its tree is shown.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// Loads the document if it has not been loaded or has changed, and says whether it did.
    pub fn poll(&mut self) -> bool {
        let Recipe { path, library, recorder, is_lenient, locale, options } = &self.recipe;
        if !recorder.is_stale() {
            return false;
        }
        recorder.start(Some(path));
        let loader: Loader = library.loader().lenient(true).value(locale.clone());
        let loader: Loader = options.iter().fold(loader, |loader, option| option(loader));
        match (self.events)()
            .and_then(|events| Gui::load_as(events, loader, Input::path(path).resolver(recorder.clone())))
        {
            Ok(new) => {
                self.diagnostics = new.diagnostics().clone();
                let has_good_tree: bool = self.gui.as_ref().is_some_and(|old| !old.diagnostics().has_errors());
                let had_failed = std::mem::replace(&mut self.is_failing, !is_lenient && self.diagnostics.has_errors());
                if !(self.is_failing && has_good_tree) {
                    match &self.gui {
                        Some(old) => new.keep_input(old),
                        // The window has been opened without a document.
                        None if had_failed => _ = new.native.replace(Some(ViewportBuilder::default())),
                        None => _ = new.viewport(),
                    }
                    (self.gui, self.is_reloaded) = (Some(new), true);
                }
            }
            Err(error) => (self.diagnostics, self.is_failing) = (error.into_diagnostics(), true),
        }
        true
    }

    /// Polls a few times a second, and draws the tree and any errors.
    pub fn show(&mut self, ui: &mut Ui) -> Vec<Event<A>> {
        let now: f64 = ui.input(|input| input.time);
        if now - self.polled >= INTERVAL.as_secs_f64() {
            self.polled = now;
            if self.poll() {
                // The application fills the new tree after this frame is drawn.
                ui.ctx().request_repaint();
            }
        }
        ui.ctx().request_repaint_after(INTERVAL);
        if self.is_failing {
            let height: f32 = if self.gui.is_some() { ui.available_height() / 3.0 } else { ui.available_height() };
            Panel::bottom(ui.scope_id().with(&self.recipe.path).with("diagnostics")).exact_size(height).show(
                ui,
                |ui| {
                    let text: RichText =
                        RichText::new(self.diagnostics.render()).monospace().color(ui.visuals().error_fg_color);
                    ScrollArea::both().auto_shrink(false).show(ui, |ui| ui.add(Label::new(text).extend()));
                },
            );
        }
        self.gui.as_ref().map_or(Vec::new(), |gui| gui.show(ui))
    }
}

impl<A: 'static> fmt::Debug for LiveGui<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LiveGui").field("path", &self.recipe.path).field("gui", &self.gui).finish_non_exhaustive()
    }
}
