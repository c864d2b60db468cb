//! Menus, accelerators, mnemonics and dialogs.

use cookxml_egui::egui::{Key, Modifiers};
use cookxml_egui::{Button, TextField};
use egui_kittest::kittest::Queryable;

use crate::{app, click, events, focus, press};

const MENUS: &str = r#"<frame>
  <menubar>
    <menu text="File" mnemonic="VK_F" menulistener="opened">
      <menuitem text="Save" accelerator="control S" actionlistener="save"/>
      <menuitem text="Save all" accelerator="Ctrl+Shift+S" actionlistener="all"/>
      <menuitem text="Print" accelerator="control P" enabled="false" actionlistener="print"/>
      <menuitem text="Select" accelerator="control A" actionlistener="select"/>
      <separator/>
      <menu text="Recent" mnemonic="R">
        <menuitem text="notes.txt" mnemonic="N" actioncommand="/notes" actionlistener="open"/>
        <checkboxmenuitem id="keep" text="Keep" state="true" accelerator="F2" itemlistener="keep"/>
      </menu>
    </menu>
  </menubar>
  <panel>
    <label text="Name" displayedmnemonic="M" labelfor="id:name"/>
    <textfield id="name" columns="10"/>
    <button text="Go" mnemonic="G" actionlistener="go">
      <popupmenu><menuitem text="Cut" actionlistener="cut"/></popupmenu>
    </button>
  </panel>
  <dialog id="about" title="About" modal="true" windowlistener="closing"><button text="Fine" actionlistener="fine"/></dialog>
  <dialog id="tools" title="Tools"><button text="Hammer" actionlistener="hammer"/></dialog>
</frame>"#;

#[test]
fn a_click_through_a_nested_menu_sends_the_items_event_and_closes_it() {
    let mut app = app(MENUS);
    assert!(app.query_by_label("notes.txt").is_none());
    for label in ["File", "Recent", "notes.txt"] {
        app.get_by_label(label).click();
        app.run();
    }
    assert_eq!(app.state().1.last().unwrap().command.as_deref(), Some("/notes"));
    assert_eq!(events(&mut app), "opened:MenuOpened open:Action");
    assert!(app.query_by_label("Recent").is_none());
}

#[test]
fn accelerators_work_while_the_menu_is_closed_and_match_exactly() {
    let mut app = app(MENUS);
    let mut press = |modifiers, key| {
        app.key_press_modifiers(modifiers, key);
        events(&mut app)
    };
    assert_eq!(press(Modifiers::CTRL, Key::S), "save:Action");
    assert_eq!(press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S), "all:Action");
    assert_eq!([press(Modifiers::NONE, Key::S), press(Modifiers::CTRL, Key::P)], ["", ""]);
    assert_eq!(press(Modifiers::NONE, Key::F2), "keep:Item");
    assert!(!app.state().0.get::<Button>("keep").unwrap().is_selected());
}

#[test]
fn mnemonics_open_menus_choose_items_press_buttons_and_focus_fields() {
    let mut app = app(MENUS);
    for (modifiers, key) in [
        (Modifiers::ALT, Key::F),
        (Modifiers::NONE, Key::R),
        (Modifiers::NONE, Key::N),
        (Modifiers::ALT, Key::G),
        (Modifiers::ALT, Key::M),
    ] {
        app.key_press_modifiers(modifiers, key);
        app.run();
    }
    assert_eq!(events(&mut app), "opened:MenuOpened open:Action go:Action");
    assert!(app.query_by_label("Recent").is_none());
    app.event(cookxml_egui::egui::Event::Text("Ada".into()));
    // A field that has the focus keeps its own editing keys.
    app.key_press_modifiers(Modifiers::COMMAND, Key::A);
    assert_eq!((events(&mut app).as_str(), app.state().0.get::<TextField>("name").unwrap().text.as_str()), ("", "Ada"));
}

#[test]
fn a_right_click_opens_a_popup_menu() {
    let mut app = app(MENUS);
    app.get_by_label("Go").click_secondary();
    app.run();
    app.get_by_label("Cut").click();
    assert_eq!(events(&mut app), "cut:Action");
}

#[test]
fn dialogs_start_hidden_and_a_modal_one_takes_all_input() {
    let mut app = app(MENUS);
    assert!(app.query_by_label("Fine").is_none() && app.query_by_label("Hammer").is_none());
    app.state().0.widget("about").unwrap().set_visible(true);
    app.run();
    app.key_press_modifiers(Modifiers::CTRL, Key::S);
    app.get_by_label("Go").click();
    app.run();
    app.get_by_label("Fine").click();
    app.run();
    app.get_by_label("Close window").click();
    assert_eq!(events(&mut app), "fine:Action closing:Closing");
    assert!(app.query_by_label("Fine").is_none());

    app.state().0.widget("tools").unwrap().set_visible(true);
    app.run();
    app.get_by_label("Hammer").click();
    app.key_press_modifiers(Modifiers::CTRL, Key::S);
    assert_eq!(events(&mut app), "hammer:Action save:Action");
}

#[test]
fn stock_items_act_on_the_field_that_had_the_focus() {
    let mut app = app(r#"<frame>
      <menubar><menu text="Edit" mnemonic="E"><cut/><copy mnemonic="C"/><paste/><selectall mnemonic="A"/><undo/><quit/></menu></menubar>
      <panel><textfield text="other"/><textfield id="field" text="words"/><toolbar><copy text="Take"/></toolbar></panel>
    </frame>"#);
    // What egui is asked to do in the frames after a click or key.
    let asked = |app: &mut crate::App| {
        let mut all = String::new();
        for _ in 0..8 {
            app.step();
            all.extend(app.output().platform_output.commands.iter().map(|it| format!("{it:?}")));
            all.extend(app.output().viewport_output.values().flat_map(|it| &it.commands).map(|it| format!("{it:?}")));
        }
        all
    };
    let choose = |app: &mut crate::App, item: &str| {
        click(app, "Edit");
        app.get_by_label(item).click();
        asked(app)
    };
    press(&mut app, "Tab Alt+E A Alt+E");
    app.key_press(Key::C);
    assert!(asked(&mut app).contains(r#"CopyText("words")"#));
    press(&mut app, "Tab");
    app.key_press(Key::Space);
    assert!(asked(&mut app).contains(r#"CopyText("words")"#));
    assert!(choose(&mut app, "Cut").contains(r#"CopyText("words")"#));
    assert_eq!(app.state().0.widget("field").unwrap().text().unwrap(), "");
    choose(&mut app, "Undo");
    assert_eq!(app.state().0.widget("field").unwrap().text().unwrap(), "words");
    assert!(choose(&mut app, "Paste").contains("RequestPaste") && focus(&app) == "TextInput field");
    assert!(choose(&mut app, "Quit").contains("Close"));
}

#[test]
fn an_applications_own_tag_wins_over_one_of_the_same_name() {
    #[derive(Default)]
    struct Own;
    impl cookxml_egui::Control for Own {
        fn size(&self, _: &mut cookxml_egui::View<'_>) -> cookxml_egui::Size {
            Default::default()
        }
        fn show(&mut self, _: &mut cookxml_egui::View<'_>) -> Option<cookxml_egui::egui::Response> {
            None
        }
    }
    let names = ["copy", "about", "option", "template", "table"];
    let mut tags = cookxml::InheritableTagLibrary::builder();
    tags.extend(cookxml_egui::library());
    names.iter().for_each(|name| _ = cookxml_egui::widget_tag(&mut tags, name, Own::default));
    let xml = format!("<panel>{}</panel>", names.map(|name| format!("<{name}/>")).concat());
    let root: cookxml_egui::Widget = tags.build().unwrap().load_str(&xml).unwrap();
    assert_eq!(root.children().iter().filter(|child| child.control::<Own>().is_some()).count(), names.len());
}
