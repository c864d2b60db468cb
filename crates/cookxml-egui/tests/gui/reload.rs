//! Live reload.

use std::fs;

use cookxml_egui::egui::ViewportCommand;
use cookxml_egui::{Button, Choice, LiveGui, TextField};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

#[test]
fn a_save_reloads_keeps_input_and_an_error_keeps_the_last_good_tree() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, xml: &str| fs::write(folder.path().join(name), xml).unwrap();
    save(
        "main.xml",
        "<panel><textfield name='typed' columns='9'/><textfield id='left' text='old'/><checkbox id='box' text='Box'/><include ctor='part.xml'/></panel>",
    );
    save("part.xml", "<label text='One'/>");
    let mut app = Harness::new_ui_state(
        |ui, live: &mut LiveGui| drop(live.show(ui)),
        LiveGui::new(folder.path().join("main.xml")),
    );
    let settle = |app: &mut Harness<'_, LiveGui>| app.run_steps(4);
    for label in ["Box", "typed"] {
        app.get_by_label(label).click();
        settle(&mut app);
    }
    app.get_by_label("typed").type_text("mine");
    settle(&mut app);

    save("part.xml", "<label text='Second'/>");
    settle(&mut app);
    assert!(app.query_by_label("Second").is_some() && app.query_by_label("One").is_none());
    assert!(app.get_by_label("typed").is_focused());

    let main = "<panel><label text='New'/><textfield name='typed'/><textfield id='left' text='newer'/><checkbox id='box'/><include ctor='absent.xml'/></panel>";
    save("main.xml", main);
    settle(&mut app);
    assert!(app.query_by_label("Second").is_some() && app.query_by_label("New").is_none());
    assert!(app.query_by_label_contains("cannot read `absent.xml`").is_some());

    save("absent.xml", "<label text='Found'/>");
    settle(&mut app);
    assert!(app.query_by_label("Found").is_some() && app.query_by_label_contains("cannot read").is_none());
    let gui = app.state().gui().unwrap();
    assert_eq!(
        [gui.root().children()[1].text().unwrap(), gui.get::<TextField>("left").unwrap().text.clone()],
        ["mine", "newer"]
    );
    assert!(gui.get::<Button>("box").unwrap().is_selected());
    assert!(!app.state_mut().poll());
}

#[test]
fn the_application_is_told_of_a_reload_and_the_window_follows_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("main.xml");
    let save = |window: &str| fs::write(&path, format!("<frame {window}><list id='rows'/></frame>")).unwrap();
    save("title='One' size='300,200'");
    let frame = |ui: &mut cookxml_egui::egui::Ui, live: &mut LiveGui| {
        live.show(ui);
        live.take_reloaded().into_iter().for_each(|gui| gui.get::<Choice>("rows").unwrap().set_items(["a", "b"]));
    };
    let mut app = Harness::new_ui_state(frame, LiveGui::new(&path));
    let commands = |app: &mut Harness<'_, LiveGui>| -> Vec<ViewportCommand> {
        let step = |_| {
            app.step();
            app.output().viewport_output.values().flat_map(|output| output.commands.clone()).collect::<Vec<_>>()
        };
        (0..4).flat_map(step).collect()
    };
    app.get_by_label("b").click();
    assert_eq!(commands(&mut app), []);

    save("title='Second' size='500,400'");
    assert_eq!(
        commands(&mut app),
        [ViewportCommand::Title("Second".into()), ViewportCommand::InnerSize([500.0, 400.0].into())]
    );
    assert_eq!(app.state().gui().unwrap().get::<Choice>("rows").unwrap().selected_item().unwrap(), "b");
}
