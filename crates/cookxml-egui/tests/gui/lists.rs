//! Lists and combo boxes.

use cookxml_egui::egui::accesskit::Role;
use cookxml_egui::egui::{Event, OutputCommand};
use cookxml_egui::{Choice, Gui};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::{App, app, click, events, focus, press, type_text};

fn selected(app: &App, name: &str) -> Vec<usize> {
    app.state().0.get::<Choice>(name).unwrap().selected()
}

fn numbers(xml: &str) -> App {
    let mut app = app(xml);
    app.state().0.get::<Choice>("it").unwrap().set_items((0..100).map(|n| format!("n{n}")).chain(["zed".into()]));
    app.run();
    app
}

#[test]
fn a_list_is_one_tab_stop_that_follows_its_keys() {
    let mut app = numbers(
        "<panel><button text='Before'/><list id='it' visiblerowcount='5' actionlistener='open'/><button text='After'/></panel>",
    );
    assert_eq!(focus(&app), "ListBox it");
    for (keys, expected) in [
        ("Down Down", vec![1]),
        ("Shift+Down Shift+Down Shift+Up", vec![1, 2]),
        ("Ctrl+Down Ctrl+Down Ctrl+Space", vec![1, 2, 4]),
        ("End Down", vec![100]),
        ("PageUp", vec![95]),
        ("Home Up", vec![0]),
    ] {
        press(&mut app, keys);
        assert_eq!(selected(&app, "it"), expected, "{keys}");
    }
    type_text(&mut app, "Z");
    let list = app.get_by_role(Role::ListBox);
    let last = list.get_by_role_and_label(Role::ListBoxOption, "zed");
    assert!(list.rect().contains_rect(last.rect()) && last.accesskit_node().is_selected() == Some(true));
    assert!(list.query_all_by_role(Role::ListBoxOption).count() < 9);
    press(&mut app, "Enter Tab");
    assert_eq!((events(&mut app).as_str(), focus(&app).as_str()), ("open:Action", "Button After"));
    press(&mut app, "Shift+Tab Shift+Tab");
    assert_eq!(focus(&app), "Button Before");

    app.state().0.get::<Choice>("it").unwrap().select([50, 51]);
    press(&mut app, "Tab");
    assert!(app.get_by_role(Role::ListBox).rect().contains_rect(app.get_by_label("n50").rect()));
    app.input_mut().events.push(Event::Copy);
    app.step();
    assert_eq!(app.output().platform_output.commands, [OutputCommand::CopyText("n50\nn51".into())]);
}

#[test]
fn a_list_tells_of_its_focus_and_keys() {
    let mut app = numbers("<panel><textfield/><list id='it' keylistener='key' focuslistener='focus'/></panel>");
    click(&mut app, "n1");
    press(&mut app, "Delete Down");
    assert_eq!(events(&mut app), "focus:Focus(true) key:Key(Delete) key:Key(ArrowDown)");
}

#[test]
fn a_combo_box_follows_the_arrows_open_or_closed() {
    let mut app = numbers("<panel><combobox id='it' itemlistener='item'/><button text='After'/></panel>");
    press(&mut app, "Down Down Up");
    assert_eq!((selected(&app, "it"), events(&mut app).as_str()), (vec![1], "item:Item item:Item item:Item"));
    for (open, close) in [("Space", "Enter"), ("Alt+Down", "Escape"), ("Enter", "Tab Shift+Tab")] {
        press(&mut app, &format!("Home {open} End Up"));
        assert!(app.query_by_role_and_label(Role::ListBoxOption, "n99").is_some(), "{open}");
        press(&mut app, close);
        assert!(app.query_by_role(Role::ListBoxOption).is_none(), "{close}");
        assert_eq!((selected(&app, "it"), focus(&app).as_str()), (vec![99], "ComboBox it"));
    }
}

#[test]
fn the_selection_stays_on_its_item_in_each_widget_of_a_model() {
    let gui = Gui::load(
        "<panel>
           <list id='list' selectedindex='1'><defaultlistmodel id='m'><string text='a'/><string text='b'/></defaultlistmodel></list>
           <combobox id='combo'><idref ctor='m'/></combobox>
         </panel>",
    )
    .unwrap();
    let change = |work: &dyn Fn(&mut Choice)| {
        work(&mut gui.get::<Choice>("list").unwrap());
        ["list", "combo"].map(|name| gui.get::<Choice>(name).unwrap().selected_item().unwrap_or_default()).join(",")
    };
    assert_eq!(change(&|list| list.insert(0, "z")), "b,a");
    assert_eq!(change(&|list| list.insert(99, "end")), "b,a");
    assert_eq!(change(&|list| list.set_items(["b", "x", "a"])), "b,a");
    assert_eq!(change(&|list| list.set_items(["x", "b", "a"])), "b,a");
    assert_eq!(change(&|list| drop(list.remove(1))), ",a");
    assert_eq!(change(&|list| assert_eq!(list.remove(7), None)), ",a");
    assert_eq!(change(&|list| list.set_items(["p", "q"])), ",");
}

#[test]
fn a_reload_keeps_the_chosen_item_wherever_it_now_stands() {
    let mut app = app("<list id='it'><option value='1' text='a'/><option value='2' text='b'/></list>");
    click(&mut app, "b");
    for (items, expected) in [
        ("<string text='eins'/><string text='zwo'/>", Some("zwo")),
        ("<option value='2' text='zwei'/><option value='3' text='b'/><option value='1' text='a'/>", Some("zwei")),
        ("<option value='1' text='a'/>", None),
    ] {
        let new = Gui::load(format!("<list id='it'>{items}</list>")).unwrap();
        new.keep_input(&app.state().0);
        assert_eq!(new.get::<Choice>("it").unwrap().selected_item().as_deref(), expected);
    }
}

#[test]
fn a_selected_index_beyond_the_items_is_a_warning() {
    for (tag, item) in [("list", "<string text='a'/>"), ("combobox", "<int value='1'/>"), ("tabbedpane", "<label/>")] {
        let load = |index: u8, count: usize| {
            Gui::load(format!("<{tag} id='w' selectedindex='{index}'>{}</{tag}>", item.repeat(count)).as_str()).unwrap()
        };
        let told = load(2, 2).diagnostics().to_string();
        assert!(
            told.starts_with("<input>:1:") && told.contains("nothing at 2 to select; the indexes go from 0 to 1"),
            "{told}"
        );
        assert!(load(2, 0).diagnostics().is_empty(), "the application may fill it");

        let mut gui = load(1, 2);
        gui.replace_children("w", item).unwrap();
        assert!(gui.diagnostics().is_empty());
        gui.set("w", "selectedindex", 1).unwrap();
        assert_eq!(gui.diagnostics().len(), 1);
    }
}
