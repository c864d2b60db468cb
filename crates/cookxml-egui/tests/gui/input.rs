//! What the user enters, and how the application reads and writes it.

use cookxml_egui::egui::{Key, Modifiers};
use cookxml_egui::{Button, Choice, Label, Range, Tabs, TextField};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::{app, click, events, press, type_text};

#[test]
fn typed_text_is_read_back_and_written_text_is_shown() {
    let mut app = app(r#"<panel>
          <textfield var="user" columns="10" documentlistener="typed" actionlistener="enter" keylistener="key" focuslistener="focus"/>
          <passwordfield id="secret" columns="10"/><textarea id="notes" rows="3" columns="10"/>
          <textfield id="fixed" name="Fixed" text="as it was" editable="false"/><label id="out"/>
        </panel>"#);
    for (name, text) in [("secret", "pw"), ("notes", "a"), ("Fixed", "x"), ("user", "Ada")] {
        click(&mut app, name);
        app.get_by_label(name).type_text(text);
        app.run();
    }
    app.key_press(Key::Enter);
    // It has the focus at the start, and keeps it after Enter.
    let expected = "focus:Focus(true) focus:Focus(false) focus:Focus(true) typed:Text enter:Action key:Key(Enter)";
    assert_eq!(events(&mut app), expected);
    let gui = &app.state().0;
    assert_eq!(
        ["user", "secret", "notes", "fixed"].map(|name| gui.get::<TextField>(name).unwrap().text.clone()),
        ["Ada", "pw", "a", "as it was"]
    );
    gui.get::<Label>("out").unwrap().text = "Hello".into();
    app.run();
    assert!(app.query_by_label("Hello").is_some());
}

#[test]
fn a_wrong_name_or_type_is_an_error_that_says_so() {
    let gui = cookxml_egui::Gui::load("<label id='status'/>").unwrap();
    assert_eq!(gui.widget("stauts").unwrap_err().to_string(), "no widget is named `stauts`; did you mean `status`?");
    assert_eq!(
        gui.get::<Button>("status").unwrap_err().to_string(),
        "<input>:1:2: the widget `status` is a <label>, which is no `Button`"
    );
}

#[test]
fn toggles_check_boxes_and_groups_keep_their_state() {
    let mut app = app(r#"<panel>
          <togglebutton id="t" text="Bold" itemlistener="t"/><checkbox id="c" text="Tick" selected="true" actionlistener="c"/>
          <radiobutton id="a" text="A" selected="true" itemlistener="a"/><radiobutton id="b" text="B" itemlistener="b"/>
          <button text="Off" enabled="false" actionlistener="off"/>
          <noadd><buttongroup><idref ctor="a"/><idref ctor="b"/></buttongroup></noadd>
        </panel>"#);
    ["Bold", "Tick", "B", "B", "Off"].into_iter().for_each(|label| click(&mut app, label));
    assert_eq!(events(&mut app), "t:Item c:Action b:Item");
    assert_eq!(
        ["t", "c", "a", "b"].map(|name| app.state().0.get::<Button>(name).unwrap().is_selected()),
        [true, false, false, true]
    );
}

#[test]
fn combo_boxes_and_lists_select_from_their_models() {
    let mut app = app(r#"<panel>
          <combobox id="combo" itemlistener="combo"><string text="Small"/><string text="Large"/></combobox>
          <scrollpane><list id="list" listselectionlistener="list">
            <defaultlistmodel var="model" setas="model"><int value="1"/><int value="2"/></defaultlistmodel>
          </list></scrollpane>
        </panel>"#);
    app.state().0.scope().var::<cookxml::Shared<Vec<String>>>("model").unwrap().borrow_mut().push("3".into());
    ["combo", "Large", "1"].into_iter().for_each(|label| click(&mut app, label));
    app.get_by_label("3").click_modifiers(Modifiers::COMMAND);
    assert_eq!(events(&mut app), "combo:Item list:Selection list:Selection");
    let gui = &app.state().0;
    assert_eq!(
        (gui.get::<Choice>("combo").unwrap().selected_item().unwrap(), gui.get::<Choice>("list").unwrap().selected()),
        ("Large".into(), vec![0, 2])
    );
}

#[test]
fn sliders_and_spinners_stay_within_their_bounds() {
    let mut app = app(r#"<panel>
          <slider id="slider" value="7" minimum="0" maximum="10" changelistener="slid"/>
          <spinner id="spinner" changelistener="spun"><spinnernumbermodel value="1" maximum="1.75" stepsize="0.5"/></spinner>
          <progressbar id="bar" value="900" stringpainted="true"/>
        </panel>"#);
    ["slider", "Increase spinner", "Increase spinner", "Increase spinner"]
        .into_iter()
        .for_each(|label| click(&mut app, label));
    assert_eq!(events(&mut app), "slid:Change spun:Change spun:Change");
    assert_eq!(
        ["slider", "spinner", "bar"].map(|name| app.state().0.get::<Range>(name).unwrap().value),
        [5.0, 1.75, 100.0]
    );
}

#[test]
fn a_tab_shows_its_page_alone() {
    let mut app = app(r#"<tabbedpane id="tabs" changelistener="turned">
          <tab title="One"><label text="first"/></tab><tab title="Two"><label text="second" mouselistener="poked"/></tab>
        </tabbedpane>"#);
    ["Two", "second"].into_iter().for_each(|label| click(&mut app, label));
    assert_eq!(
        (events(&mut app).as_str(), app.state().0.get::<Tabs>("tabs").unwrap().selected),
        ("turned:Change poked:Click(1)", 1)
    );
    assert!(app.query_by_label("first").is_none());
}

#[test]
fn a_value_between_two_steps_is_kept_and_sends_no_event() {
    let mut app = app(r#"<panel>
          <slider id="a" maximum="1" value="0.4" changelistener="a"/><slider id="b" changelistener="b" paintlabels="true"/>
          <spinner id="c" value="2.5" changelistener="c"/><spinner id="d" stepsize="0.1" value="0.123456789" changelistener="d"/>
        </panel>"#);
    app.state().0.get::<Range>("b").unwrap().value = 33.3;
    // Each field is entered and left, which makes egui read its text back.
    press(&mut app, "Tab Tab Tab Tab Tab Tab Tab");
    assert_eq!(events(&mut app), "");
    let values = ["a", "b", "c", "d"].map(|name| app.state().0.get::<Range>(name).unwrap().value);
    assert_eq!(values, [0.4, 33.3, 2.5, 0.123456789]);
}

#[test]
fn the_arrows_move_a_spinner_by_whole_steps() {
    let mut app = app("<spinner id='n' stepsize='0.1'/>");
    click(&mut app, "n");
    press(&mut app, "Up Up Up Up Down");
    assert_eq!(app.state().0.get::<Range>("n").unwrap().value, 0.3);
    press(&mut app, "Ctrl+A");
    type_text(&mut app, "7.25");
    assert_eq!(app.state().0.get::<Range>("n").unwrap().value, 7.25);
}

#[test]
fn a_written_value_that_is_out_of_bounds_is_a_warning() {
    let told = |xml| cookxml_egui::Gui::load(xml).unwrap().diagnostics().to_string();
    assert_eq!(
        told("<slider maximum='9' value='12'/>"),
        "<input>:1:2: warning: the value 12 is out of bounds; it is 9"
    );
    assert_eq!(told("<slider maximum='9'/>"), "");
}

#[test]
fn an_empty_field_shows_its_placeholder() {
    let app = app("<textfield id='city' placeholder='Where to?'/>");
    assert_eq!(app.get_by_label("city").accesskit_node().placeholder(), Some("Where to?"));
    assert_eq!(app.state().0.get::<TextField>("city").unwrap().text, "");
}

#[test]
fn a_colour_is_kept_exactly_until_another_is_picked() {
    let mut app = app("<panel><colorchooser id='ink' color='#12345678' changelistener='picked'/></panel>");
    let color = |app: &crate::App| app.state().0.get::<cookxml_egui::ColorChooser>("ink").unwrap().color;
    let written = cookxml_egui::egui::Color32::from_hex("#12345678").unwrap();
    app.ctx.set_missing_glyph_policy(cookxml_egui::egui::MissingGlyphPolicy::Tofu);
    click(&mut app, "ink");
    assert_eq!((color(&app), events(&mut app).as_str()), (written, ""));
    app.query_all_by_role(cookxml_egui::egui::accesskit::Role::SpinButton).next().unwrap().focus();
    app.run();
    type_text(&mut app, "200");
    assert!(color(&app) != written && events(&mut app) == "picked:Change");
}

#[test]
fn a_spinner_that_is_left_with_no_number_goes_back_to_its_value() {
    let mut app = app("<panel><spinner id='n' value='3'/><textfield/></panel>");
    press(&mut app, "Ctrl+A");
    ["1", ",", "5"].into_iter().for_each(|letter| type_text(&mut app, letter));
    press(&mut app, "Tab");
    assert_eq!(app.state().0.get::<Range>("n").unwrap().value, 3.0);
}
