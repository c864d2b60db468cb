//! Shows, checks and dumps cookxml-egui documents.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use cookxml::{Diagnostics, Error, Input};
use cookxml_egui::egui::{self, Ui, Vec2, ViewportBuilder, ViewportCommand};
use cookxml_egui::{ClassPathResolver, Gui, LiveGui, NAMESPACE, Widget, Window, library};
use serde_json::{Map, Value};

/// Shows, checks and dumps GUI documents in CookSwing's vocabulary.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The folder that class-path style includes and icons are under
    #[arg(long, global = true, value_name = "FOLDER")]
    root: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Open the document in a window, reload it when it is saved, and print its events
    Show {
        file: PathBuf,
        /// Show what can be built of a document with errors, and print them only to standard error
        #[arg(long)]
        lenient: bool,
    },
    /// Print the diagnostics of each file, and exit with 1 if any is an error
    Check {
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
    /// Print the XML Schema, for completion in editors
    Schema {
        /// For documents that declare CookSwing's namespace
        #[arg(long)]
        namespaced: bool,
    },
    /// Print the widget tree as JSON, as far as it can be built
    Dump { file: PathBuf },
}

fn class_path(file: &Path, root: &Path) -> ClassPathResolver {
    ClassPathResolver::new(file.parent().unwrap_or(file), root)
}

fn print_diagnostics(diagnostics: &Diagnostics) {
    if !diagnostics.is_empty() {
        eprintln!("{}\n", diagnostics.render());
    }
}

/// Loads leniently, and prints the diagnostics.
fn load(file: &Path, root: Option<&Path>) -> Option<Gui> {
    let input: Input<'_> =
        root.into_iter().fold(Input::path(file), |input, root| input.resolver(class_path(file, root)));
    let loaded: Result<Gui, Error> = library().loader().lenient(true).load(input).map(Gui::from);
    print_diagnostics(loaded.as_ref().map_or_else(|error| error.diagnostics(), Gui::diagnostics));
    loaded.ok()
}

fn to_json(widget: &Widget) -> Value {
    let children: Vec<Value> = widget.children().iter().chain(&widget.popup()).map(to_json).collect();
    let fields: [(&str, Option<Value>); 5] = [
        ("tag", Some(widget.tag().into())),
        ("text", widget.text().filter(|text| !text.is_empty()).map(Value::from)),
        (
            "title",
            widget
                .control::<Window>()
                .map(|window| window.title.clone())
                .filter(|title| !title.is_empty())
                .map(Value::from),
        ),
        ("at", widget.border_location().map(Value::from).or(widget.grid_cell().map(Value::from))),
        ("children", (!children.is_empty()).then(|| children.into())),
    ];
    fields
        .into_iter()
        .filter_map(|(name, value)| Some((name.to_owned(), value?)))
        .collect::<Map<String, Value>>()
        .into()
}

struct Viewer {
    live: LiveGui,
    /// The document gives no size, so the window takes its content's after the first frame.
    needs_packing: bool,
    printed: String,
}

impl eframe::App for Viewer {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        egui::CentralPanel::default().frame(egui::Frame::central_panel(ui.style()).inner_margin(4)).show(ui, |ui| {
            for event in self.live.show(ui) {
                // A closed pipe is no reason to close the window.
                _ = writeln!(std::io::stdout(), "{:?}: {:?} from {:?}", event.name, event.kind, event.source);
            }
        });
        if let Some(gui) = self.live.gui().filter(|_| std::mem::take(&mut self.needs_packing)) {
            let size: Vec2 =
                (gui.preferred_size() + Vec2::splat(8.0)).clamp(Vec2::new(240.0, 80.0), Vec2::new(1600.0, 1000.0));
            ui.ctx().send_viewport_cmd(ViewportCommand::InnerSize(size));
        }
        let diagnostics: String = self.live.diagnostics().to_string();
        if diagnostics != self.printed {
            print_diagnostics(self.live.diagnostics());
            self.printed = diagnostics;
        }
    }
}

fn show(file: &Path, root: Option<&Path>, lenient: bool) -> bool {
    let mut live: LiveGui =
        root.into_iter().fold(LiveGui::new(file).lenient(lenient), |live, root| live.resolver(class_path(file, root)));
    live.poll();
    if !file.is_file() {
        print_diagnostics(live.diagnostics());
        return false;
    }
    let mut viewport: ViewportBuilder = live.gui().map(Gui::viewport).unwrap_or_default().with_resizable(true);
    viewport.title = viewport.title.filter(|title| !title.is_empty()).or(Some(file.display().to_string()));
    let needs_packing: bool = viewport.inner_size.is_none() && !live.diagnostics().has_errors();
    viewport.inner_size = viewport.inner_size.map(|size| size.clamp(Vec2::splat(40.0), Vec2::splat(4096.0)));
    let options: eframe::NativeOptions = eframe::NativeOptions { viewport, ..Default::default() };
    let viewer: Viewer = Viewer { live, needs_packing, printed: String::new() };
    eframe::run_native("cookxml-view", options, Box::new(|_| Ok(Box::new(viewer))))
        .inspect_err(|error| eprintln!("cannot open a window: {error}"))
        .is_ok()
}

fn main() -> ExitCode {
    let Arguments { root, command } = Arguments::parse();
    let root: Option<&Path> = root.as_deref();
    let print = |text: String| writeln!(std::io::stdout(), "{}", text.trim_end()).is_ok();
    let is_fine: bool = match command {
        Command::Show { file, lenient } => show(&file, root, lenient),
        Command::Check { files } => {
            files.iter().filter(|file| load(file, root).is_none_or(|gui| gui.diagnostics().has_errors())).count() == 0
        }
        Command::Schema { namespaced: true } => print(library().xml_schema_for(NAMESPACE)),
        Command::Schema { namespaced: false } => print(library().xml_schema()),
        Command::Dump { file } => load(&file, root).is_some_and(|gui| print(format!("{:#}", to_json(gui.root())))),
    };
    if is_fine { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
