//! An address book: `cargo run -p cookxml-egui --features viewer --example contacts`.

mod app;

use cookxml_egui::{eframe, egui};

impl eframe::App for app::Contacts {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        egui::CentralPanel::default().show(ui, |ui| self.show(ui));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let app = app::Contacts::new()?;
    let options = eframe::NativeOptions { viewport: app.gui.viewport(), ..Default::default() };
    Ok(eframe::run_native("contacts", options, Box::new(|_| Ok(Box::new(app))))?)
}
