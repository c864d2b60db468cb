//! A tree that loads itself again when its files are saved.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use cookxml::{BoxError, Diagnostics, FolderResolver, InheritableTagLibrary, Input, Resolver};
use egui::{Label, Panel, RichText, ScrollArea, Ui};

use crate::{Event, Gui, library};

/// How often the files are looked at. Polling also sees the editors that save by renaming.
const INTERVAL: Duration = Duration::from_millis(250);

/// What tells that a file has been saved. An absent file has none.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata: std::fs::Metadata = std::fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// What the last load depended on.
#[derive(Default)]
struct Watched {
    files: Vec<(PathBuf, Stamp)>,
    /// The references that led nowhere, each with the file that holds it.
    missing: Vec<(String, Option<PathBuf>)>,
}

struct Recorder {
    inner: Box<dyn Resolver>,
    watched: Mutex<Watched>,
}

impl Recorder {
    fn watched(&self) -> MutexGuard<'_, Watched> {
        self.watched.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_stale(&self) -> bool {
        let watched: MutexGuard<'_, Watched> = self.watched();
        watched.files.iter().any(|(path, before)| stamp(path) != *before)
            || watched.missing.iter().any(|(reference, from)| self.inner.resolve(reference, from.as_deref()).is_ok())
    }
}

impl Resolver for Recorder {
    fn resolve(&self, reference: &str, from: Option<&Path>) -> Result<PathBuf, BoxError> {
        self.inner
            .resolve(reference, from)
            .inspect_err(|_| self.watched().missing.push((reference.to_owned(), from.map(Path::to_owned))))
    }

    fn open(&self, name: &Path) -> Result<Box<dyn Read + '_>, BoxError> {
        // Stamped before it is read, so that a save in between is not missed.
        self.watched().files.push((name.to_owned(), stamp(name)));
        self.inner.open(name)
    }
}

/// A [`Gui`] that reloads when its file, an include or an icon is saved.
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
pub struct LiveGui {
    path: PathBuf,
    library: InheritableTagLibrary,
    recorder: Arc<Recorder>,
    is_lenient: bool,
    /// Whether the last load was not good enough, so that its diagnostics are shown.
    is_failing: bool,
    gui: Option<Gui>,
    diagnostics: Diagnostics,
    /// When, by egui's clock, the files were last looked at.
    polled: f64,
}

impl LiveGui {
    /// Watches a file. It is first loaded by [`poll`](Self::poll) or [`show`](Self::show).
    pub fn new(path: impl Into<PathBuf>) -> LiveGui {
        let path: PathBuf = path.into();
        let inner: Box<dyn Resolver> = Box::new(FolderResolver::new(path.parent().unwrap_or(&path)));
        let recorder: Arc<Recorder> = Arc::new(Recorder { inner, watched: Mutex::default() });
        LiveGui {
            path,
            library: library().clone(),
            recorder,
            is_lenient: false,
            is_failing: false,
            gui: None,
            diagnostics: Diagnostics::default(),
            polled: f64::NEG_INFINITY,
        }
    }

    /// Loads with a library that extends this crate's.
    #[must_use]
    pub fn library(self, library: &InheritableTagLibrary) -> LiveGui {
        LiveGui { library: library.clone(), ..self }
    }

    /// Reads includes and icons through another resolver than that of the file's folder.
    #[must_use]
    pub fn resolver(self, resolver: impl Resolver + 'static) -> LiveGui {
        LiveGui { recorder: Arc::new(Recorder { inner: Box::new(resolver), watched: Mutex::default() }), ..self }
    }

    /// Whether a tree with errors is good enough. The diagnostics are then shown only if nothing could be built.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> LiveGui {
        LiveGui { is_lenient: lenient, ..self }
    }

    /// The tree that is shown.
    pub fn gui(&self) -> Option<&Gui> {
        self.gui.as_ref()
    }

    /// The diagnostics of the last load, whether or not its tree is shown.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// Loads the document if it has not been loaded or has changed, and says whether it did.
    pub fn poll(&mut self) -> bool {
        let is_new: bool = self.recorder.watched().files.is_empty();
        if !is_new && !self.recorder.is_stale() {
            return false;
        }
        *self.recorder.watched() = Watched { files: vec![(self.path.clone(), stamp(&self.path))], missing: Vec::new() };
        match self
            .library
            .loader()
            .lenient(true)
            .load(Input::path(&self.path).resolver(self.recorder.clone()))
            .map(Gui::from)
        {
            Ok(new) => {
                self.diagnostics = new.diagnostics().clone();
                let has_good_tree: bool = self.gui.as_ref().is_some_and(|old| !old.diagnostics().has_errors());
                self.is_failing = !self.is_lenient && self.diagnostics.has_errors();
                if !(self.is_failing && has_good_tree) {
                    self.gui.iter().for_each(|old| new.keep_input(old));
                    self.gui = Some(new);
                }
            }
            Err(error) => (self.diagnostics, self.is_failing) = (error.into_diagnostics(), true),
        }
        true
    }

    /// Polls a few times a second, and draws the tree and any errors.
    pub fn show(&mut self, ui: &mut Ui) -> Vec<Event> {
        let now: f64 = ui.input(|input| input.time);
        if now - self.polled >= INTERVAL.as_secs_f64() {
            self.polled = now;
            self.poll();
        }
        ui.ctx().request_repaint_after(INTERVAL);
        if self.is_failing {
            let height: f32 = if self.gui.is_some() { ui.available_height() / 3.0 } else { ui.available_height() };
            Panel::bottom(ui.scope_id().with(&self.path).with("diagnostics")).exact_size(height).show(ui, |ui| {
                let text: RichText =
                    RichText::new(self.diagnostics.render()).monospace().color(ui.visuals().error_fg_color);
                ScrollArea::both().auto_shrink(false).show(ui, |ui| ui.add(Label::new(text).extend()));
            });
        }
        self.gui.as_ref().map_or(Vec::new(), |gui| gui.show(ui))
    }
}

impl fmt::Debug for LiveGui {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LiveGui").field("path", &self.path).field("gui", &self.gui).finish_non_exhaustive()
    }
}
