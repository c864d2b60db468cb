//! Changes to a loaded tree.

use cookxml::{Input, MemoryResolver};
use cookxml_egui::{Button, Fragment, Gui, Tabs, Widget, library};
use egui_kittest::kittest::Queryable;

use crate::{app, click, events, press, reload, show, type_text};

fn texts(gui: &Gui, container: &str) -> String {
    gui.widget(container).unwrap().children().iter().filter_map(Widget::text).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_recent_files_menu_is_made_from_a_template_and_any_text() {
    let xml = "<frame resourcebundle='app'><menubar><menu id='recent' text='Recent'><include ctor='parts/item.xml'/></menu></menubar></frame>";
    let files = MemoryResolver::new()
        .file("app.properties", "item=${n}. ${path}")
        .file("parts/item.xml", "<template id='item'><menuitem text='@item' actioncommand='${path}' actionlistener='open'><text setas='tooltiptext' src='tip.txt'/></menuitem></template>")
        .file("parts/tip.txt", "Opens it");
    let mut app = show(Gui::load(Input::text(xml).resolver(files)).unwrap());
    for paths in [&["old"][..], &["a", "@b ${n} <&'\">"]] {
        let items = paths.iter().zip(1..).map(|(path, n)| Fragment::template("item").var("n", n).var("path", path));
        app.state_mut().0.replace_children("recent", items.collect::<Fragment>()).unwrap();
    }
    assert_eq!(texts(&app.state().0, "recent"), "1. a 2. @b ${n} <&'\">");
    press(&mut app, "F10 End Enter");
    assert_eq!(app.state().1[0].command.as_deref(), Some("@b ${n} <&'\">"));
}

#[test]
fn added_widgets_have_ids_and_names_of_their_own() {
    let mut app = app(
        "<panel id='p'><template id='row'><panel><label text='${n}' labelfor='field'/><textfield id='field'/></panel></template></panel>",
    );
    let gui = &mut app.state_mut().0;
    let rows = gui
        .append("p", ["one", "two"].map(|n| Fragment::template("row").var("n", n)).into_iter().collect::<Fragment>())
        .unwrap();
    // As a program of version 0.1.0 adds them.
    let loader = library().loader().id("p", gui.root().clone());
    loader
        .load::<Widget>(
            "<panel idref='p'><button text='A' actionlistener='a'/><button text='B' actionlistener='b'/></panel>",
        )
        .unwrap();
    rows[1].request_focus();
    app.run();
    type_text(&mut app, "typed");
    ["A", "B"].into_iter().for_each(|label| click(&mut app, label));
    assert_eq!(events(&mut app), "a:Action b:Action");
    assert_eq!(rows.iter().map(|row| row.find("field").unwrap().text().unwrap()).collect::<Vec<_>>(), ["", "typed"]);

    let gui = &mut app.state_mut().0;
    assert_eq!(gui.widget("field").unwrap_err().message(), "2 widgets are named `field`");
    gui.remove(&rows[0]).unwrap();
    assert_eq!(gui.widget("field").unwrap().text().unwrap(), "typed");
}

#[test]
fn children_are_inserted_replaced_removed_and_moved() {
    let mut gui = Gui::load(
        "<panel><panel id='p'><label id='a' text='a'/><label id='b' text='b'/></panel><toolbar id='q'/></panel>",
    )
    .unwrap();
    gui.insert("p", 1, "<label text='1'/><label id='two' text='2'/>").unwrap();
    gui.replace("a", "<button id='a' text='A'/>").unwrap();
    gui.remove("two").unwrap();
    gui.remove("b").unwrap();
    assert!(gui.widget("b").is_err() && gui.get::<Button>("a").is_ok());
    gui.append("q", "<idref ctor='b' text='B'/><label id='two' text='${as} written'/>").unwrap();
    assert_eq!([texts(&gui, "p"), texts(&gui, "q")], ["A 1", "B ${as} written"]);
    assert_eq!(gui.widget("b").unwrap().parent().as_ref(), gui.widget("q").ok());
    assert_eq!((gui.replace_children("p", "").unwrap().len(), texts(&gui, "p").as_str()), (0, ""));
    let root = gui.root().clone();
    assert!(gui.remove(&root).is_err());
}

#[test]
fn a_fragment_goes_through_its_containers_own_adders() {
    let mut app = app("<frame id='f'><borderlayout>
          <tabbedpane id='tabs' selectedindex='1'><tab title='a'><label id='a'/></tab><tab title='b'><label id='b'><popupmenu id='pop'/></label></tab></tabbedpane>
        </borderlayout><buttongroup id='group'/></frame>");
    let gui = &mut app.state_mut().0;
    gui.append("f", "<constraint location='South'><label id='status'/></constraint><dialog id='ask' visible='true'><label text='Sure?'/></dialog>").unwrap();
    gui.insert("tabs", 0, "<tab title='new'><label/></tab>").unwrap();
    gui.append("pop", "<radiobuttonmenuitem id='x' selected='true'/><radiobuttonmenuitem id='y'/><idref ctor='group'><idref ctor='x'/><idref ctor='y'/></idref>").unwrap();
    gui.get::<Button>("y").unwrap().set_selected(true);
    assert!(!gui.get::<Button>("x").unwrap().is_selected());
    assert_eq!(
        (gui.widget("status").unwrap().border_location(), gui.get::<Tabs>("tabs").unwrap().selected),
        (Some("South"), 2)
    );
    app.run();
    assert!(app.query_by_label("Sure?").is_some());

    let gui = &mut app.state_mut().0;
    ["a", "pop", "ask"].into_iter().for_each(|name| gui.remove(name).unwrap());
    assert!(gui.get::<Tabs>("tabs").unwrap().selected == 1 && gui.widget("x").is_err());
    for _ in 0..2 {
        gui.replace_children("tabs", "<panel><dialog id='inner'/></panel><dialog id='outer'/>").unwrap();
    }
    assert!(gui.widget("inner").is_ok() && gui.widget("outer").is_ok());
    app.run();
    assert!(app.query_by_label("Sure?").is_none());
}

#[test]
fn a_fragment_with_a_mistake_changes_nothing() {
    let mut gui = Gui::load("<panel id='top'><panel id='p'><label id='a' text='a'/></panel><template id='row'>\n<label text='${who}'/></template></panel>").unwrap();
    for (fragment, expected) in [
        (Fragment::xml("<label id='new'/><lable/>"), "did you mean `label`?"),
        (Fragment::xml("<label>"), "<input>:1:2: <label> is never closed"),
        (Fragment::xml("<label id='p'/>"), "<input>:1:2: a widget is named `p` already"),
        (Fragment::xml("<tab><label/></tab>"), "needs a <tabbedpane>"),
        (Fragment::xml("<idref ctor='top'/>"), "inside itself"),
        (Fragment::xml("row"), "use `Fragment::template`"),
        (Fragment::xml("<label/><label a=b/>"), "quot"),
        (Fragment::template("rwo"), "there is no id `rwo`; did you mean `row`?"),
        (
            Fragment::template("row").var("hwo", 1),
            "<input>:2:14: invalid value `${who}` for `text`: there is no variable `who`",
        ),
    ] {
        let error = gui.replace_children("p", fragment).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
        assert!(texts(&gui, "p") == "a" && gui.widget("a").unwrap().parent().is_some() && gui.widget("new").is_err());
    }
}

#[test]
fn a_templates_mistakes_are_found_when_the_document_loads() {
    let told = |content: &str| {
        let files = MemoryResolver::new().file("self.xml", "<template id='self'><include ctor='self.xml'/></template>");
        let xml = format!("<panel><template id='t'>{content}</template></panel>");
        Gui::load(Input::text(&xml).resolver(files))
            .map_or_else(|error| error.to_string(), |gui| gui.diagnostics().to_string())
    };
    assert_eq!(
        told(
            "<tab title='${a}'><label font='${b}' icon='${c}' labelfor='elsewhere'/></tab><string text=''/><include ctor='self.xml'/>"
        ),
        ""
    );
    for (content, expected) in
        [("<lable/>", "`label`"), ("<label txet=''/>", "`text`"), ("<label font='x'/>", "expected a family")]
    {
        assert!(told(content).contains(expected), "{}", told(content));
    }
    assert!(told("<label id='row${n}'/>").contains("a name takes no variables"));
    assert!(Gui::load("<panel><template/></panel>").is_err());
}

#[test]
fn a_combo_boxes_options_are_replaced_and_its_choice_follows_its_value() {
    let mut gui = Gui::load("<panel><combobox id='c' selectedindex='1'><option value='1' text='a'/><option value='2' text='b'/></combobox><table id='t'/></panel>").unwrap();
    gui.replace_children("c", "<option value='2' text='B'/><option value='3' text='a'/>").unwrap();
    assert!(
        gui.replace_children("c", "<string text='x'/><option/>").is_err() && gui.replace_children("t", "").is_err()
    );
    let choice = gui.get::<cookxml_egui::Choice>("c").unwrap();
    assert_eq!((choice.model.borrow().concat().as_str(), choice.selected_value().as_deref()), ("Ba", Some("2")));
}

#[test]
fn widgets_that_are_added_again_after_a_reload_keep_their_input() {
    let xml = "<tabbedpane id='tabs'><template id='page'><tab title='${n}'><textarea id='notes'/></tab></template></tabbedpane>";
    let add_pages = |app: &mut crate::App| {
        let pages =
            [1, 2].map(|n| app.state_mut().0.append("tabs", Fragment::template("page").var("n", n)).unwrap().remove(0));
        app.run();
        pages
    };
    let mut app = app(xml);
    let pages = add_pages(&mut app);
    click(&mut app, "2");
    pages[1].request_focus();
    app.run();
    type_text(&mut app, "mine");

    reload(&mut app, xml);
    app.step();
    assert_eq!(
        add_pages(&mut app).map(|page| (page.text().unwrap(), page.rect().is_some())),
        [("".into(), false), ("mine".into(), true)]
    );
}
