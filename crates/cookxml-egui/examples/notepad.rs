//! A notepad with menus and a settings dialog: `cargo run -p cookxml-egui --features viewer --example notepad`.

use cookxml_egui::cookxml::{Diagnostic, Input, MemoryResolver};
use cookxml_egui::{Button, Gui, Label, TextField, eframe, egui};

struct Notepad(Gui);

impl Notepad {
    fn answer(&self, event: &str, ctx: &egui::Context) -> Result<(), Diagnostic> {
        let Notepad(gui) = self;
        let mut text = gui.get::<TextField>("text")?;
        match event {
            "new" => text.text.clear(),
            "settings" => gui.widget("settings")?.set_visible(true),
            "apply" => {
                text.wraps = gui.get::<Button>("wrap")?.is_selected();
                gui.widget("settings")?.set_visible(false);
            }
            "quit" => ctx.send_viewport_cmd(egui::ViewportCommand::Close),
            _ => {}
        }
        let path: String = gui.get::<TextField>("path")?.text.clone();
        gui.get::<Label>("status")?.text = match (event == "save").then(|| std::fs::write(&path, &text.text)) {
            Some(Ok(())) => format!("Saved {path}"),
            Some(Err(error)) => format!("Cannot save {path}: {error}"),
            None => format!("{} words", text.text.split_whitespace().count()),
        };
        Ok(())
    }
}

impl eframe::App for Notepad {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        egui::CentralPanel::default().show(ui, |ui| {
            for event in self.0.show(ui) {
                self.answer(&event.name, ui.ctx()).unwrap_or_else(|error| eprintln!("{error}"));
            }
        });
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let files: MemoryResolver = MemoryResolver::new().file("settings.xml", include_str!("settings.xml"));
    let gui: Gui = Gui::load(Input::text(include_str!("notepad.xml")).name("notepad.xml").resolver(files))?;
    let options: eframe::NativeOptions = eframe::NativeOptions { viewport: gui.viewport(), ..Default::default() };
    Ok(eframe::run_native("notepad", options, Box::new(|_| Ok(Box::new(Notepad(gui)))))?)
}
