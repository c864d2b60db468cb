//! Attributes that are set on a loaded tree.

use cookxml_egui::{Gui, Range, Table, Window, egui};
use egui_kittest::kittest::Queryable;

use crate::{App, app, events, press};

#[test]
fn any_attribute_is_set_as_in_a_document() {
    let mut app = app(
        "<frame id='f'><panel><button id='b' text='Go' actionlistener='old'/><slider id='s'/><label id='l'/></panel></frame>",
    );
    let gui = &mut app.state_mut().0;
    for (name, attribute, value) in [
        ("b", "action", "new"),
        ("b", "accelerator", "control G"),
        ("b", "preferredsize", "90,40"),
        ("s", "maximum", "20"),
        ("f", "title", " @a\n\u{1}<&> ${b} "),
        ("l", "labelfor", "s"),
        ("l", "alignmentx", "0"),
        ("l", "alignmentx", "0"),
    ] {
        gui.set(name, attribute, value).unwrap();
    }
    assert_eq!((gui.get::<Range>("s").unwrap().value, gui.diagnostics().len()), (20.0, 1));
    assert_eq!(gui.get::<Window>("f").unwrap().title, " @a\n\u{1}<&> ${b} ");
    assert_eq!(gui.set("b", "txet", "").unwrap_err().diagnostics()[0].suggestion(), Some("text"));
    let error = gui.set("b", "font", "big").unwrap_err().to_string();
    assert!(error.starts_with("<input>:1:23: in setting `font`: invalid value `big`"), "{error}");
    press(&mut app, "Ctrl+G");
    assert_eq!(
        (events(&mut app).as_str(), app.state().0.widget("b").unwrap().rect().unwrap().width()),
        ("new:Action", 90.0)
    );
}

#[test]
fn a_widgets_tab_or_cell_is_set_through_it() {
    let mut app = app(
        "<tabbedpane><tab title='Notes'><panel id='p'><gridbaglayout><gridbagconstraints><label id='l'/></gridbagconstraints></gridbaglayout></panel></tab></tabbedpane>",
    );
    let gui = &mut app.state_mut().0;
    gui.set("p", "tab.title", "Notes*").unwrap();
    gui.set("l", "gridbagconstraints.gridx", 3).unwrap();
    assert_eq!(gui.widget("l").unwrap().grid_cell().unwrap()[0], 3);
    assert!(gui.set("l", "tab.title", "").unwrap_err().to_string().contains("this <label> has no <tab>"));
    app.run();
    assert!(app.query_by_label("Notes*").is_some());
}

/// Where a glyph is in the font's texture depends on what was drawn before, so that is left out.
fn painted(app: &App) -> Vec<String> {
    let describe = |shape: &egui::Shape| match shape {
        egui::Shape::Text(text) => format!("{:?} {:?}", text.pos, text.galley.job),
        other => format!("{other:?}"),
    };
    app.output().shapes.iter().map(|clipped| describe(&clipped.shape)).collect()
}

#[test]
fn a_part_that_is_set_is_drawn_as_if_the_document_had_said_so() {
    let labels = "<button text='a'/><button text='b'/><button text='c'/>";
    let layout = |tag: &str, more: &str| format!("<panel id='w'><{tag} {more} ?>{labels}</{tag}></panel>");
    let border = |xml: &str| format!("<panel id='w'>{xml}{labels}</panel>");
    let in_window = "<frame id='w'><borderlayout ?><constraint location='West'><button text='a'/></constraint><button text='b'/></borderlayout></frame>";
    let nested = "<compoundborder><titledborder title='t'><lineborder/></titledborder><emptyborder top='3'/><lineborder ?/></compoundborder>";
    for (xml, attribute, value) in [
        (layout("flowlayout", "hgap='20'"), "flowlayout.alignment", "LEFT"),
        (layout("flowlayout", "alignment='RIGHT'"), "flowlayout.hgap", "30"),
        (layout("gridlayout", "hgap='4'"), "gridlayout.columns", "2"),
        (layout("springgridlayout", "columns='2' initialx='9'"), "springgridlayout.initialy", "7"),
        (layout("cardlayout", ""), "cardlayout.vgap", "12"),
        (in_window.into(), "borderlayout.hgap", "25"),
        (border("<titledborder titleposition='BOTTOM' ?><lineborder/></titledborder>"), "titledborder.title", "Hi"),
        (border("<titledborder title='t'><lineborder ?/></titledborder>"), "lineborder.thickness", "6"),
        (border("<emptyborder left='40' ?/>"), "emptyborder.top", "30"),
        (border("<matteborder insets='1,2,3,4' ?/>"), "matteborder.mattecolor", "red"),
        (border("<etchedborder ?/>"), "etchedborder.type", "RAISED"),
        (border("<bevelborder type='RAISED' ?/>"), "bevelborder.shadow", "blue"),
        (border(nested), "lineborder[1].color", "red"),
        (
            "<table id='w'><tablecolumn/><tablecolumn headervalue='h' ?/></table>".into(),
            "tablecolumn[1].preferredwidth",
            "40",
        ),
        ("<table id='w'><tablecolumn ?/></table>".into(), "tablecolumn.headervalue", "Only"),
    ] {
        let written = format!("{}='{value}'", attribute.split_once('.').unwrap().1);
        let (mut changed, expected) = (app(&xml.replace('?', "")), painted(&app(&xml.replace('?', &written))));
        assert!(painted(&changed) != expected, "{attribute} changes nothing");
        changed.state_mut().0.set("w", attribute, value).unwrap();
        changed.run();
        assert!(painted(&changed) == expected, "{attribute} in {xml}");
    }
}

#[test]
fn a_widget_moves_to_a_free_side_and_a_renamed_card_stays_in_sight() {
    let mut app = app("<frame><borderlayout>
          <constraint location='North'><label id='a'/></constraint>
          <constraint location='South'><panel id='cards'><cardlayout>
            <constraint name='one'><label id='one'/></constraint><constraint name='two'><label id='two'/></constraint>
          </cardlayout></panel></constraint>
        </borderlayout></frame>");
    let gui = &mut app.state_mut().0;
    for (location, expected) in
        [("South", "South has a widget already"), ("Wets", "did you mean `West`?"), ("Left", "`East`")]
    {
        let error = gui.set("a", "constraint.location", location).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
        assert_eq!(gui.widget("a").unwrap().border_location(), Some("North"));
    }
    for location in ["West", "West"] {
        gui.set("a", "constraint.location", location).unwrap();
        assert_eq!(gui.widget("a").unwrap().border_location(), Some("West"));
    }
    assert!(gui.widget("cards").unwrap().show_card("two"));
    assert!(gui.set("two", "constraint.name", "one").unwrap_err().to_string().contains("a card is named `one`"));
    gui.set("two", "constraint.name", "second").unwrap();
    app.run();
    assert_eq!(["one", "two"].map(|name| app.state().0.widget(name).unwrap().rect().is_some()), [false, true]);
}

#[test]
fn a_part_that_is_not_named_clearly_is_an_error_and_nothing_changes() {
    let mut app = app(
        "<tabbedpane id='tabs'><splitpane><table id='t'><titledborder title='x'/><tablecolumn/><tablecolumn/></table><label id='l'/></splitpane></tabbedpane>",
    );
    let before = painted(&app);
    for (name, attribute, value, expected) in [
        ("t", "tablecolumn.headervalue", "h", "write one of `tablecolumn[0]` to `tablecolumn[1]`"),
        ("t", "tablecolumn[2].headervalue", "h", "has no `tablecolumn[2]`, only `tablecolumn[0]` to `tablecolumn[1]`"),
        ("t", "tablecolumn[-1].headervalue", "h", "has no `tablecolumn[-1]`"),
        ("t", "titledborder[1].title", "h", "has no `titledborder[1]`, only `titledborder[0]`"),
        ("t", "headervalue", "h", "write `tablecolumn[0].headervalue`"),
        ("t", "title", "h", "write `titledborder.title`"),
        ("t", "tablecolumn[0].width", "9", "`preferredwidth`"),
        ("tabs", "tab.title", "h", "name the widget in it whose <tab> is meant"),
        ("t", "tab.title", "h", "name the <splitpane> around it"),
        ("t", "lineborder.color", "red", "what can be set through it is <titledborder>, <tablecolumn>"),
        ("t", "titledborder.titel", "h", "did you mean `title`?"),
        ("t", "titledborder.titlecolor", "reddish", "invalid value `reddish`"),
        ("t", "tablecolumn[0].preferredwidth", "wide", "invalid value `wide` for <tablecolumn>"),
        ("l", "constraint.location", "North", "this <label> has no <constraint>"),
        ("l", ".", "", "only its own attributes"),
    ] {
        let error = app.state_mut().0.set(name, attribute, value).unwrap_err();
        assert!(error.to_string().contains(expected) && error.diagnostics().len() == 1, "{error}");
        app.run();
        assert!(painted(&app) == before, "{attribute}");
    }
}

#[test]
fn the_parts_of_one_copy_are_its_own() {
    let mut gui =
        Gui::load("<panel id='p'><template id='t'><table><tablecolumn headervalue='a'/></table></template></panel>")
            .unwrap();
    let copies = [0, 1].map(|_| gui.append("p", cookxml_egui::Fragment::template("t")).unwrap().remove(0));
    gui.set(&copies[1], "tablecolumn.headervalue", "@b").unwrap();
    assert_eq!(copies.map(|table| table.control::<Table>().unwrap().headers()), [["a"], ["@b"]]);
}

#[test]
fn a_copy_inside_a_copy_of_the_same_template_keeps_its_layout() {
    let xml = "<panel id='p'><template id='t'><panel><gridlayout/></panel></template></panel>";
    let mut app = app(xml);
    let gui = &mut app.state_mut().0;
    let outer = gui.append("p", cookxml_egui::Fragment::template("t")).unwrap().remove(0);
    let inner = gui.append(&outer, cookxml_egui::Fragment::template("t")).unwrap().remove(0);
    let sibling = gui.append(&outer, "<button/>").unwrap().remove(0);
    gui.set(&outer, "gridlayout.columns", 1).unwrap();
    app.run();
    assert!(inner.rect().unwrap().bottom() <= sibling.rect().unwrap().top());
}

#[test]
fn an_element_that_a_document_may_leave_out_is_set_all_the_same() {
    let button = "<button id='w' text='a'/>";
    for (xml, tag, attribute, value) in [
        ("<tabbedpane>?</tabbedpane>", "tab", "title", "First"),
        ("<frame><borderlayout>?</borderlayout></frame>", "constraint", "location", "East"),
        ("<panel><gridbaglayout>?</gridbaglayout></panel>", "gridbagconstraints", "ipadx", "50"),
        ("<panel id='p'>?</panel>", "flowlayout", "alignment", "LEFT"),
    ] {
        let expected = painted(&app(&xml.replace('?', &format!("<{tag} {attribute}='{value}'>{button}</{tag}>"))));
        let mut app = app(&xml.replace('?', button));
        app.state_mut()
            .0
            .set(if tag == "flowlayout" { "p" } else { "w" }, &format!("{tag}.{attribute}"), value)
            .unwrap();
        app.run();
        assert!(painted(&app) == expected, "{tag}");
    }
}
