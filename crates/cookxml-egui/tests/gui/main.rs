//! Headless tests of `cookxml-egui`, one module for each feature.

mod changes;
#[cfg(feature = "serde")]
mod contacts;
mod documents;
#[cfg(feature = "serde")]
mod forms;
mod input;
mod keyboard;
mod layouts;
mod lists;
mod looks;
mod menus;
#[cfg(feature = "serde")]
mod numbers;
mod random;
mod reload;
mod rows;
mod set;
mod tables;
mod translations;
mod trees;
mod typed;

use cookxml_egui::egui::{self, Vec2};
use cookxml_egui::{Event, Gui};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

type App = Harness<'static, (Gui, Vec<Event>)>;

/// Shows a tree in a 400 by 300 area whose corner is the origin.
fn show(gui: Gui) -> App {
    let draw = |ui: &mut egui::Ui, (gui, events): &mut (Gui, Vec<Event>)| {
        let area = egui::Rect::from_min_size(egui::Pos2::ZERO, Vec2::new(400.0, 300.0));
        let mut inner = ui.new_child(egui::UiBuilder::new().max_rect(area));
        inner.set_clip_rect(area);
        events.extend(gui.show(&mut inner));
    };
    let mut app =
        Harness::builder().with_size([800.0, 600.0]).with_max_steps(20).build_ui_state(draw, (gui, Vec::new()));
    app.run();
    app
}

fn app(xml: &str) -> App {
    show(Gui::load(xml).unwrap())
}

/// Puts a new load in the tree's place, with the user's input. It is not drawn yet.
fn reload(app: &mut App, xml: &str) {
    let new = Gui::load(xml).unwrap();
    new.keep_input(&app.state().0);
    app.state_mut().0 = new;
}

/// Runs until all is drawn, and takes the events so far as `name:Kind`.
fn events(app: &mut App) -> String {
    app.run();
    app.state_mut().1.drain(..).map(|event| format!("{}:{:?}", event.name, event.kind)).collect::<Vec<_>>().join(" ")
}

/// Presses keys in turn, each written as in `accelerator`, with `+`.
fn press<S>(app: &mut Harness<'_, S>, keys: &str) {
    for keys in keys.split_whitespace() {
        let xml = format!("<keystroke string='{keys}'/>");
        let keys: egui::KeyboardShortcut = cookxml_egui::library().load_str(&xml).unwrap();
        app.key_press_modifiers(keys.modifiers, keys.logical_key);
        app.run();
    }
}

fn type_text<S>(app: &mut Harness<'_, S>, text: &str) {
    app.event(egui::Event::Text(text.into()));
    app.run();
}

fn click<S>(app: &mut Harness<'_, S>, label: &str) {
    app.get_by_label(label).click();
    app.run();
}

/// Clicks without waiting, so that a second call makes a double click.
fn click_at<S>(app: &mut Harness<'_, S>, pos: egui::Pos2) {
    let (button, modifiers) = (egui::PointerButton::Primary, egui::Modifiers::NONE);
    let presses = [true, false].map(|pressed| egui::Event::PointerButton { pos, button, pressed, modifiers });
    app.input_mut().events.extend([egui::Event::PointerMoved(pos)].into_iter().chain(presses));
    app.step();
}

/// The role and name of what has the focus, as a screen reader is told them.
fn focus<S>(app: &Harness<'_, S>) -> String {
    let focused = app.query_all_by(|node| node.is_focused()).last().unwrap();
    format!("{:?} {}", focused.accesskit_node().role(), focused.accesskit_node().label().unwrap_or_default())
}
