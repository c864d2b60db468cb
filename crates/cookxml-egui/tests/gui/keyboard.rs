//! Work without a mouse: the focus, the default button, and whose a key is.

use cookxml_egui::egui::accesskit::Role;
use cookxml_egui::egui::os::OperatingSystem;
use cookxml_egui::egui::{Event, Key, Modifiers};
use cookxml_egui::{Gui, TextField};
use egui_kittest::kittest::Queryable;

use crate::{App, app, click, events, focus, press};

const WINDOW: &str = r#"<frame>
  <menubar>
    <menu text="File" mnemonic="F">
      <menuitem text="New" actionlistener="new"/><menuitem text="Off" enabled="false"/>
      <menu text="Recent"><menuitem text="One" actionlistener="one"/><menuitem text="Two"/></menu>
      <separator/><menuitem text="Save" accelerator="control S" actionlistener="save"/>
    </menu>
    <menu text="Dead" enabled="false"><menuitem text="Never"/></menu>
    <menu text="View"><checkboxmenuitem text="Grid" actionlistener="grid"/><radiobuttonmenuitem text="Öl" mnemonic="Ö" actionlistener="oil"/></menu>
  </menubar>
  <panel keylistener="heard">
    <button text="Look" mnemonic="L" actionlistener="look"/><textfield id="fixed" editable="false"/>
    <textfield id="a" columns="5"><popupmenu><menuitem text="Clear" actionlistener="clear"/></popupmenu></textfield>
    <textfield id="b" columns="5" actionlistener="own"/><textarea id="notes"/><checkbox text="Tick" itemlistener="tick"/>
    <button text="Über" mnemonic="Ü" actionlistener="over"/><button text="Go" mnemonic="G" defaultbutton="true" actionlistener="go"/>
    <tabbedpane changelistener="tab"><tab title="1"><label/></tab><tab title="2" mnemonic="2"><label/></tab></tabbedpane>
  </panel>
  <dialog id="first" modal="true"><panel><button text="Yes" mnemonic="G" actionlistener="first"/><textfield id="why"/></panel></dialog>
  <dialog id="second" modal="true"><panel><button text="No"/><button text="Sure" mnemonic="G" defaultbutton="true" actionlistener="second"/></panel></dialog>
  <dialog id="tools" location="500,400"><panel><textfield/><button text="Grind" mnemonic="G" focused="true" actionlistener="tools"/></panel></dialog>
</frame>"#;

fn window() -> App {
    app(&WINDOW.replace(" keylistener=\"heard\"", ""))
}

fn set_visible(app: &mut App, name: &str, visible: bool) {
    app.state().0.widget(name).unwrap().set_visible(visible);
    app.run();
}

fn go_to(app: &mut App, name: &str) {
    app.state().0.widget(name).unwrap().request_focus();
    app.run();
}

fn text(app: &App, name: &str) -> String {
    app.state().0.get::<TextField>(name).unwrap().text.clone()
}

/// Sends keys, each with the text that it types, in one frame.
fn one_frame(app: &mut App, presses: &[(Modifiers, Key, &str)]) -> String {
    for &(modifiers, key, text) in presses {
        let key = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        let typed = (!text.is_empty()).then(|| Event::Text(text.into()));
        app.input_mut().events.extend([Some(key(true)), typed, Some(key(false))].into_iter().flatten());
    }
    events(app)
}

#[test]
fn the_focus_starts_in_the_first_field_and_comes_back_from_dialogs() {
    let mut app = window();
    assert_eq!(focus(&app), "TextInput a");
    press(&mut app, "Tab");
    for _ in 0..2 {
        set_visible(&mut app, "first", true);
        assert_eq!(focus(&app), "TextInput why");
        set_visible(&mut app, "second", true);
        assert_eq!(focus(&app), "Button Sure");
        press(&mut app, "Escape");
        assert_eq!(focus(&app), "TextInput why");
        set_visible(&mut app, "first", false);
        assert_eq!(focus(&app), "TextInput b");
    }
    set_visible(&mut app, "tools", true);
    assert_eq!(focus(&app), "Button Grind");
    press(&mut app, "Escape");
    assert_eq!((focus(&app).as_str(), app.state().0.widget("tools").unwrap().is_visible()), ("TextInput b", false));
}

#[test]
fn a_tree_inside_an_application_does_not_take_its_focus() {
    let gui = Gui::load("<textfield id='ours'/>").unwrap();
    let mut app = egui_kittest::Harness::new_ui(|ui| {
        let theirs = ui.button("Theirs");
        if ui.ctx().cumulative_pass_nr() == 0 {
            theirs.request_focus();
        }
        gui.show(ui);
    });
    app.run();
    assert_eq!(focus(&app), "Button Theirs");
}

#[test]
fn the_arrows_home_and_end_move_through_the_menus() {
    let mut app = window();
    for (keys, expected) in [
        ("F10", "MenuItem New"),
        ("End", "MenuItem Save"),
        ("Home Down", "MenuItem Recent"),
        ("Right", "MenuItem One"),
        ("End", "MenuItem Two"),
        ("Left", "MenuItem Recent"),
        ("Home Right", "MenuItemCheckBox Grid"),
        ("Down", "MenuItemRadio Öl"),
        ("Right", "MenuItem New"),
        ("Left", "MenuItemCheckBox Grid"),
        ("Escape", "TextInput a"),
        ("Shift+Tab Shift+Tab Shift+Tab", "MenuItem View"),
        ("Home", "MenuItem File"),
        ("Left", "MenuItem View"),
        ("Down", "MenuItemCheckBox Grid"),
        ("Enter", "Button Look"),
        ("Tab Tab Alt+F Down Right Enter", "TextInput a"),
        ("Shift+F10", "MenuItem Clear"),
        ("Enter", "TextInput a"),
    ] {
        press(&mut app, keys);
        assert_eq!(focus(&app), expected, "after {keys}");
    }
    assert_eq!(events(&mut app), "grid:Action one:Action clear:Action");
    ["View", "Grid"].into_iter().for_each(|label| click(&mut app, label));
    assert_eq!(focus(&app), "TextInput a");
    assert_eq!(app.get_by_role(Role::MenuBar).query_all_by_role(Role::MenuItem).count(), 3);
}

#[test]
fn enter_goes_to_the_default_button_unless_the_widget_has_a_use_for_it() {
    let mut app = window();
    press(&mut app, "Enter Tab Enter");
    assert_eq!((events(&mut app).as_str(), focus(&app).as_str()), ("go:Action own:Action", "TextInput b"));
    press(&mut app, "Tab Enter Tab Enter Space Tab Enter");
    assert_eq!((events(&mut app).as_str(), text(&app, "notes").as_str()), ("go:Action tick:Item over:Action", "\n"));
}

#[test]
fn a_shortcut_drops_only_its_own_text() {
    let mut app = window();
    let (none, ctrl, alt) = (Modifiers::NONE, Modifiers::CTRL, Modifiers::ALT);
    let presses =
        [(none, Key::S, "s"), (ctrl, Key::S, ""), (none, Key::X, "x"), (alt, Key::G, "g"), (none, Key::G, "g")];
    assert_eq!((one_frame(&mut app, &presses).as_str(), text(&app, "a").as_str()), ("save:Action go:Action", "sxg"));
    assert_eq!(
        (one_frame(&mut app, &[(ctrl, Key::S, "y")]).as_str(), text(&app, "a").as_str()),
        ("save:Action", "sxgy")
    );
}

#[test]
fn option_types_in_a_field_and_any_letter_is_a_mnemonic() {
    let mut app = window();
    let alt = Modifiers::ALT;
    assert_eq!(one_frame(&mut app, &[(alt, Key::L, "@"), (alt, Key::G, "©")]), "");
    assert_eq!(one_frame(&mut app, &[(alt, Key::OpenBracket, "ü"), (alt, Key::L, "д")]), "look:Action over:Action");
    app.ctx.set_os(OperatingSystem::Mac);
    assert_eq!((one_frame(&mut app, &[(alt, Key::G, "")]).as_str(), text(&app, "a").as_str()), ("", "@©"));
    press(&mut app, "F10 Right");
    assert_eq!(one_frame(&mut app, &[(Modifiers::NONE, Key::Semicolon, "ö")]), "oil:Action");
    press(&mut app, "Shift+Tab Shift+Tab");
    assert_eq!(one_frame(&mut app, &[(alt, Key::L, "@")]), "look:Action");
}

#[test]
fn a_key_goes_to_the_top_modal_dialog_or_else_the_focused_window() {
    let mut app = window();
    for order in [["first", "second"], ["second", "first"]] {
        order.iter().for_each(|name| set_visible(&mut app, name, true));
        press(&mut app, "Alt+G Alt+2 Ctrl+S Escape Alt+G Escape");
        assert_eq!(events(&mut app), format!("{}:Action {}:Action", order[1], order[0]));
    }
    set_visible(&mut app, "tools", true);
    press(&mut app, "Alt+G");
    go_to(&mut app, "a");
    press(&mut app, "Alt+G Alt+2");
    click(&mut app, "Grind");
    press(&mut app, "Alt+G");
    assert_eq!(events(&mut app), "tools:Action go:Action tab:Change tools:Action tools:Action");
}

#[test]
fn a_container_hears_the_keys_of_what_is_inside_it() {
    let mut app = app(WINDOW);
    press(&mut app, "F5");
    assert_eq!(events(&mut app), "heard:Key(F5)");
}

#[test]
fn an_accelerator_that_its_window_has_already_is_a_warning() {
    let item = |keys| format!("<menuitem accelerator='{keys}'/>");
    let (a, b) = (item("control S"), item("Ctrl+s"));
    let gui = Gui::load(format!("<frame><menubar>{a}\n{b}</menubar><dialog id='d'>{a}</dialog></frame>")).unwrap();
    assert_eq!(gui.diagnostics().len(), 1);
    assert!(gui.diagnostics().to_string().starts_with("<input>:2:24: warning: another item has this accelerator"));
}

#[test]
fn the_focus_goes_to_the_first_field_when_its_widget_goes() {
    let changes: [fn(&mut Gui); 3] = [
        |gui| gui.remove("b").unwrap(),
        |gui| gui.set("b", "enabled", false).unwrap(),
        |gui| gui.set("b", "visible", false).unwrap(),
    ];
    for change in changes {
        let mut app = window();
        go_to(&mut app, "b");
        change(&mut app.state_mut().0);
        app.run();
        assert_eq!(focus(&app), "TextInput a");
    }
}

#[test]
fn each_of_eguis_keys_is_read_by_its_name() {
    for &key in Key::ALL {
        let read =
            cookxml_egui::library().load_str(&format!("<keystroke string='alt {}'/>", key.name().to_uppercase()));
        assert_eq!(read.ok(), Some(cookxml_egui::egui::KeyboardShortcut::new(Modifiers::ALT, key)));
    }
}

#[test]
fn tab_goes_on_from_where_escape_dropped_the_focus() {
    let mut app = window();
    press(&mut app, "Tab Escape Tab");
    assert_eq!(focus(&app), "TextInput b");
}

#[test]
fn control_tab_turns_the_pages_and_takes_the_focus_along() {
    let page = |name, enabled| format!("<tab enabled='{enabled}'><textfield id='{name}'/></tab>");
    let mut app = app(&format!("<tabbedpane>{}{}{}</tabbedpane>", page("a", true), page("b", false), page("c", true)));
    for (keys, expected) in
        [("Ctrl+Tab", "TextInput c"), ("Ctrl+Tab", "TextInput a"), ("Ctrl+Shift+Tab", "TextInput c")]
    {
        press(&mut app, keys);
        assert_eq!(focus(&app), expected);
    }
}

#[test]
fn of_several_trees_the_one_with_the_focus_gets_the_keys_that_it_has() {
    let load = |name: &str, more: &str| {
        Gui::load(format!(
            "<frame><menubar><menu text='{name}'><menuitem text='{name} save' accelerator='control S' actionlistener='{name}-save'/>{more}</menu></menubar>
               <panel><textfield id='field'/><button text='Go' defaultbutton='true' mnemonic='G' actionlistener='{name}-go'/></panel>
               <dialog id='ask' modal='true'><button text='OK'/></dialog></frame>"
        ))
        .unwrap()
    };
    let guis = [load("left", "<menuitem accelerator='control P' actionlistener='print'/>"), load("right", "")];
    let frame = |ui: &mut cookxml_egui::egui::Ui, heard: &mut Vec<String>| {
        ui.text_edit_singleline(&mut String::new()).accessible_name("Theirs");
        ui.columns(2, |columns| {
            for (index, (ui, gui)) in columns.iter_mut().zip(&guis).enumerate() {
                heard.extend(gui.show_as(ui.scope_id().with(index), ui).into_iter().map(|event| event.name));
            }
        });
    };
    let mut app = egui_kittest::Harness::new_ui_state(frame, Vec::new());
    guis[1].widget("field").unwrap().request_focus();
    app.run();
    press(&mut app, "Ctrl+S Alt+G Enter Ctrl+P F10 Enter");
    guis[1].widget("ask").unwrap().set_visible(true);
    app.run();
    press(&mut app, "Ctrl+S Ctrl+P Escape");
    guis[0].widget("field").unwrap().request_focus();
    app.run();
    press(&mut app, "Ctrl+S");
    click(&mut app, "Theirs");
    press(&mut app, "Enter");
    assert_eq!(app.state().join(" "), "right-save right-go right-go print right-save left-save");
}

#[test]
fn modal_dialogs_that_open_in_one_frame_stack_in_the_order_of_the_calls() {
    let mut app = window();
    for order in [["second", "first"], ["first", "second"], ["second", "first"]] {
        order.iter().for_each(|name| app.state().0.widget(name).unwrap().set_visible(true));
        app.run();
        press(&mut app, "Alt+G Escape Alt+G Escape");
        assert_eq!(events(&mut app), format!("{}:Action {}:Action", order[1], order[0]));
    }
}

#[test]
fn a_menu_that_changes_while_it_is_open_keeps_the_focus_or_closes() {
    let mut app = app(
        "<frame><menubar><menu id='m' text='M'><menuitem text='Old'/></menu></menubar><checkbox text='Tick' itemlistener='tick'/></frame>",
    );
    press(&mut app, "F10");
    app.state_mut().0.replace_children("m", "<separator/><menuitem text='New' actionlistener='new'/>").unwrap();
    app.run();
    assert_eq!(focus(&app), "MenuItem New");
    app.state_mut().0.set("m", "enabled", false).unwrap();
    app.run();
    assert!(app.query_by_label("New").is_none());
    click(&mut app, "Tick");
    press(&mut app, "Space");
    assert_eq!(events(&mut app), "tick:Item tick:Item");
}
