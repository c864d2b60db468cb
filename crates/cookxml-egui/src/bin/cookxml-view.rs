//! Shows, checks and dumps cookxml-egui documents.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use cookxml::Diagnostics;
use cookxml_egui::egui::{self, Ui, Vec2, ViewportBuilder, ViewportCommand};
use cookxml_egui::{ClassPathResolver, Gui, LiveGui, NAMESPACE, Widget, Window, library};
use serde_json::{Map, Value};

/// Shows, checks and dumps GUI documents in CookSwing's vocabulary.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    #[command(subcommand)]
    command: Command,
}

#[derive(Args)]
struct Options {
    /// The folder that class-path style includes, icons and bundles are under
    #[arg(long, global = true, value_name = "FOLDER")]
    root: Option<PathBuf>,
    /// The language of resource bundles, as `ja` or `pt_BR`
    #[arg(long, global = true)]
    locale: Option<String>,
    /// A resource bundle that the document does not name itself, as `messages`
    #[arg(long, global = true, value_name = "BASE")]
    bundle: Option<String>,
    /// A variable, for `<varref>` and for ${NAME} in a value; may be repeated
    #[arg(long, global = true, value_name = "NAME=TEXT", value_parser = variable)]
    var: Vec<(String, String)>,
}

fn variable(argument: &str) -> Result<(String, String), &'static str> {
    argument.split_once('=').map(|(name, text)| (name.to_owned(), text.to_owned())).ok_or("it has no `=`")
}

impl Options {
    fn watch(&self, file: &Path) -> LiveGui {
        let class_path = |root: &PathBuf| ClassPathResolver::new(file.parent().unwrap_or(file), root);
        let live: LiveGui = self.root.iter().map(class_path).fold(LiveGui::new(file), LiveGui::resolver);
        let live: LiveGui = self.locale.as_deref().into_iter().fold(live, LiveGui::locale);
        let live: LiveGui = self.bundle.as_deref().into_iter().fold(live, LiveGui::bundle);
        self.var.iter().fold(live, |live, (name, text)| live.var(name, text.clone()))
    }

    /// Loads as much as can be built, and prints the diagnostics.
    fn load(&self, file: &Path) -> LiveGui {
        let mut live: LiveGui = self.watch(file);
        live.poll();
        print_diagnostics(live.diagnostics());
        live
    }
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

fn print_diagnostics(diagnostics: &Diagnostics) {
    if !diagnostics.is_empty() {
        eprintln!("{}\n", diagnostics.render());
    }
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

fn show(file: &Path, options: &Options, lenient: bool) -> bool {
    let mut live: LiveGui = options.watch(file).lenient(lenient);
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
    let Arguments { options, command } = Arguments::parse();
    let print = |text: String| writeln!(std::io::stdout(), "{}", text.trim_end()).is_ok();
    let is_fine: bool = match command {
        Command::Show { file, lenient } => show(&file, &options, lenient),
        Command::Check { files } => {
            files.iter().filter(|file| options.load(file).diagnostics().has_errors()).count() == 0
        }
        Command::Schema { namespaced: true } => print(library().xml_schema_for(NAMESPACE)),
        Command::Schema { namespaced: false } => print(library().xml_schema()),
        Command::Dump { file } => {
            options.load(&file).gui().is_some_and(|gui| print(format!("{:#}", to_json(gui.root()))))
        }
    };
    if is_fine { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
