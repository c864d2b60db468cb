//! The contacts example, from the keyboard alone.

#[path = "../../examples/contacts/app.rs"]
mod example;

use cookxml_egui::egui::accesskit::Role;
use cookxml_egui::egui::{Event, ViewportCommand};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use example::Contacts;

use crate::{focus, press, type_text};

type App = Harness<'static, Contacts>;

fn rows(app: &App) -> String {
    let cells = app.query_all_by_role(Role::Cell).filter_map(|cell| cell.accesskit_node().label());
    cells.filter(|text| text != "(empty)").collect::<Vec<_>>().join(" ")
}

fn open(app: &mut App, path: &std::path::Path) {
    press(app, "Ctrl+O Ctrl+A");
    type_text(app, path.to_str().unwrap());
    press(app, "Enter");
}

#[test]
fn all_of_it_is_driven_by_the_keyboard() {
    let folder = tempfile::tempdir().unwrap();
    let (home, other) = (folder.path().join("home.json"), folder.path().join("other.json"));
    std::fs::write(&other, r#"[{"name":"Plumber","email":"","age":null,"group":"Work"}]"#).unwrap();
    let builder = Harness::builder().with_size([680.0, 340.0]).with_max_steps(20).allow_missing_glyphs();
    let mut app: App =
        builder.build_ui_state(|ui, contacts: &mut Contacts| contacts.show(ui), Contacts::new().unwrap());
    app.state().gui.viewport();
    app.run();
    open(&mut app, &home);

    // The form: both kinds of message, and then two contacts.
    assert_eq!(focus(&app), "TextInput Name");
    press(&mut app, "Enter");
    assert!(app.query_by_label("Enter a name.").is_some());
    type_text(&mut app, "Vet");
    press(&mut app, "Tab");
    app.event(Event::Paste("vet@example.org".into()));
    press(&mut app, "Tab");
    type_text(&mut app, "41x");
    press(&mut app, "Tab Down Enter");
    assert!(
        app.query_by_label("Enter an age in years, or nothing.").is_some()
            && app.query_by_label("Enter a name.").is_none()
    );
    assert_eq!((focus(&app).as_str(), rows(&app).as_str()), ("TextInput Age", ""));
    press(&mut app, "Backspace Enter Ctrl+N");
    type_text(&mut app, "Baker");
    press(&mut app, "Tab Tab");
    type_text(&mut app, "9");
    press(&mut app, "Enter");
    assert_eq!(rows(&app), "Vet vet@example.org 41 Baker 9");

    // The table: sorted by age, and bound to the form.
    press(&mut app, "Shift+Tab Shift+Tab Shift+Tab Right Right F8 End");
    assert_eq!(rows(&app), "Baker 9 Vet vet@example.org 41");
    assert_eq!(app.get_by_role(Role::ComboBox).value().as_deref(), Some("Work"));

    // Japanese keeps the order, the selection and the form.
    press(&mut app, "Alt+L Down");
    app.key_down(cookxml_egui::egui::Key::Enter);
    app.run_steps(2);
    let commands = &app.output().viewport_output.values().next().unwrap().commands;
    assert!(commands.contains(&ViewportCommand::Title("連絡先".into())));
    app.key_up(cookxml_egui::egui::Key::Enter);
    app.run();
    assert_eq!(app.get_by_role(Role::ComboBox).value().as_deref(), Some("仕事"));
    assert_eq!((rows(&app).as_str(), focus(&app).as_str()), ("Baker 9 Vet vet@example.org 41", "Cell 41"));

    // The dialog: Enter cancels, and the other button deletes.
    press(&mut app, "Alt+D");
    assert_eq!(focus(&app), "Button キャンセル");
    press(&mut app, "Enter");
    assert_eq!(focus(&app), "Cell 41");
    press(&mut app, "Alt+D Tab Enter");
    assert_eq!(rows(&app), "Baker 9");

    // The recent files, the latest first.
    open(&mut app, &other);
    assert_eq!(rows(&app), "Plumber");
    press(&mut app, "Alt+F R Down");
    assert_eq!(focus(&app), format!("MenuItem {}", home.display()));
    press(&mut app, "Enter");
    assert_eq!(rows(&app), "Baker 9");
}
