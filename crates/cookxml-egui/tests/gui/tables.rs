//! Tables.

use std::cell::RefMut;

use cookxml_egui::egui::accesskit::Role;
use cookxml_egui::egui::{Event, OutputCommand, Vec2};
use cookxml_egui::{Gui, SortOrder, Table};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::{App, app, click, events, focus, press, reload, type_text};

const STOCK: &str = r#"<frame><borderlayout>
  <scrollpane><table id="t" listselectionlistener="picked" tablemodellistener="edited" actionlistener="open">
    <tablecolumn headervalue="Fruit" editable="true"/>
    <defaulttablemodel>
      <vector setas="columnidentifiers"><string text="Name"/><string text="Kilos"/></vector>
      <vector><string text="pears"/><int value="12"/></vector>
      <vector><string text="Figs"/><double value="3.5"/><null/></vector>
      <map><mapentry key="Quinces" value="100"/><mapentry key="Apples" value="none"/></map>
    </defaulttablemodel>
  </table></scrollpane>
  <constraint location="South"><button text="After"/></constraint>
</borderlayout></frame>"#;

fn table(app: &App) -> RefMut<'_, Table> {
    app.state().0.get("t").unwrap()
}

/// The first cell of each row, as a screen reader finds them.
fn shown(app: &App) -> String {
    let rows = app.get_by_role(Role::Table).query_all_by_role(Role::Row);
    rows.filter_map(|row| row.query_all_by_role(Role::Cell).next()?.accesskit_node().label())
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_model_gives_headers_and_rows() {
    let app = app(STOCK);
    assert!(app.state().0.diagnostics().is_empty(), "{:?}", app.state().0.diagnostics());
    assert_eq!(table(&app).headers(), ["Fruit", "Kilos", "C"]);
    assert_eq!(table(&app).rows().concat(), ["pears", "12", "Figs", "3.5", "", "Apples", "none", "Quinces", "100"]);
    assert_eq!(shown(&app), "pears Figs Apples Quinces");
    assert_eq!(app.query_all_by_role(Role::ColumnHeader).count(), 3);
}

#[test]
fn a_model_may_be_defined_apart_from_its_table() {
    let model = "<noadd><defaulttablemodel id='m' rowcount='2' columncount='3'/></noadd>";
    let app = app(&format!("<panel>{model}<table id='t'><idref ctor='m' setas='model'/></table></panel>"));
    let table = table(&app);
    assert_eq!((table.rows().len(), table.headers().len(), app.state().0.diagnostics().len()), (2, 3, 0));
}

#[test]
fn sorting_keeps_the_selection_and_the_applications_indexes() {
    let mut app = app(STOCK);
    ["Figs", "Fruit"].into_iter().for_each(|label| click(&mut app, label));
    assert_eq!(shown(&app), "Apples Figs pears Quinces");
    press(&mut app, "Right F8");
    assert_eq!(shown(&app), "Figs pears Quinces Apples");
    press(&mut app, "F8 Shift+Up");
    assert_eq!((shown(&app).as_str(), table(&app).selected()), ("Apples Quinces pears Figs", vec![0, 1]));
    press(&mut app, "Enter");
    assert_eq!(app.state().1.last().unwrap().path, [0, 1]);
    assert_eq!(events(&mut app), "picked:Selection picked:Selection open:Action");
    table(&app).set_cell(0, 0, "a\t\"b\"");
    app.input_mut().events.push(Event::Copy);
    app.step();
    assert_eq!(
        app.output().platform_output.commands,
        [OutputCommand::CopyText("\"a\t\"\"b\"\"\"\t12\nFigs\t3.5\t".into())]
    );
    press(&mut app, "Tab");
    assert_eq!(focus(&app), "Button After");
    press(&mut app, "Shift+Tab");
    assert_eq!(focus(&app), "Cell 12");
}

#[test]
fn an_edit_is_kept_on_enter_or_a_click_elsewhere_and_dropped_on_escape() {
    let mut app = app(&format!(
        "<frame><dialog visible='true' modal='true' size='400,200'>{}</dialog></frame>",
        STOCK.replace("frame>", "panel>")
    ));
    click(&mut app, "Fruit");
    press(&mut app, "Home F2");
    type_text(&mut app, "Zest");
    press(&mut app, "Enter");
    assert_eq!((shown(&app).as_str(), focus(&app).as_str()), ("Figs pears Quinces Zest", "Cell Zest"));
    assert_eq!(app.state().1.last().unwrap().path, [2, 0]);
    press(&mut app, "F2");
    type_text(&mut app, "Lost");
    press(&mut app, "Escape Right F2");
    assert_eq!(focus(&app), "Cell none");
    press(&mut app, "Left F2");
    type_text(&mut app, "Dates");
    click(&mut app, "pears");
    assert_eq!((shown(&app).as_str(), table(&app).selected()), ("Dates Figs pears Quinces", vec![0]));
    assert_eq!(events(&mut app), "picked:Selection edited:Edit edited:Edit picked:Selection");
}

#[test]
fn a_dragged_column_and_all_else_that_the_user_did_outlive_a_reload() {
    let mut app = app(STOCK);
    let header = |app: &App, label| app.get_by_label(label).rect();
    let (before, right) = (header(&app, "Fruit"), header(&app, "C").right());
    let edge = before.right_center() - Vec2::new(3.0, 0.0);
    app.hover_at(edge);
    app.drag_at(edge);
    app.hover_at(edge + Vec2::new(60.0, 0.0));
    app.drop_at(edge + Vec2::new(60.0, 0.0));
    app.run();
    ["Kilos", "pears"].into_iter().for_each(|label| click(&mut app, label));
    press(&mut app, "F2");
    type_text(&mut app, "Plums");
    press(&mut app, "Enter");

    reload(&mut app, STOCK);
    app.run();
    assert!(
        (header(&app, "Fruit").width() - before.width() - 60.0).abs() < 1.5
            && (header(&app, "C").right() - right).abs() < 1.0
    );
    assert_eq!((shown(&app).as_str(), table(&app).selected()), ("Figs Plums Quinces Apples", vec![0]));

    app.state_mut().0.set("t", "tablecolumn[0].editable", false).unwrap();
    app.run();
    assert!((header(&app, "Fruit").width() - before.width() - 60.0).abs() < 1.5);
    app.state_mut().0.set("t", "tablecolumn[0].preferredwidth", 200).unwrap();
    app.run();
    assert!((header(&app, "Fruit").width() - 2.0 * header(&app, "C").width()).abs() < 1.5, "a share, beside 100");
}

#[test]
fn only_the_rows_in_sight_are_drawn_and_changes_keep_the_selection() {
    let mut app = app("<table id='t'/>");
    table(&app).set_rows((0..100_000_u64).map(|n| [(1 << 60) + n]));
    table(&app).sort_by(Some((0, SortOrder::Descending)));
    app.run();
    press(&mut app, "End Up");
    assert!(app.query_all_by_role(Role::Row).count() < 20);
    assert!(app.get_by_role(Role::Table).rect().contains_rect(app.get_by_label("1152921504606846977").rect()));

    let mut table = table(&app);
    table.insert_row(0, ["first"]);
    assert_eq!(table.selected(), [2]);
    table.remove_row(1);
    table.set_rows([["x"], ["y"], ["z"], ["1152921504606846977"]]);
    assert_eq!((table.selected(), table.set_cell(9, 0, "none"), table.remove_row(9)), (vec![3], None, None));
}

#[test]
fn what_the_placeholders_took_still_loads() {
    for tag in ["table", "tree", "colorchooser"] {
        let xml = format!(
            "<panel><{tag} id='it' font='bad' model='m' size='1' nothing=''>text<varref ctor='m' setas='model'/><tableheader/><other/></{tag}>
               <defaulttablemodel rowcount='x'><object ctor='com.acme.Row'/></defaulttablemodel></panel>"
        );
        let gui = Gui::load(&xml).unwrap();
        assert!(gui.widget("it").is_ok() && gui.diagnostics().len() >= 9, "{:?}", gui.diagnostics());
    }
}

const EDITOR: &str = r#"<frame>
  <menubar><menu text="Edit" mnemonic="E"><cut/><menuitem text="Save" accelerator="control S" actionlistener="save"/></menu></menubar>
  <tabbedpane>
    <tab title="Rows"><table id="t" editable="true" tablemodellistener="edited"><tablecolumn/><tablecolumn key="true"/></table></tab>
    <tab title="Other" mnemonic="O"><label/></tab>
  </tabbedpane>
</frame>"#;

fn editing(xml: &str) -> App {
    let mut app = app(xml);
    table(&app).set_rows([["fig", "1"], ["pear", "2"]]);
    press(&mut app, "Home F2");
    type_text(&mut app, "new");
    app
}

#[test]
fn an_edit_is_committed_before_the_application_acts_or_the_table_is_hidden() {
    for (keys, label, expected) in [
        ("Ctrl+S", "", "edited:Edit save:Action"),
        ("Alt+E End Enter", "", "edited:Edit save:Action"),
        ("Alt+O", "", "edited:Edit"),
        ("", "Other", "edited:Edit"),
        ("", "B", "edited:Edit"),
        ("Tab", "", "edited:Edit"),
    ] {
        let mut app = editing(EDITOR);
        press(&mut app, keys);
        label.split_whitespace().for_each(|label| click(&mut app, label));
        assert_eq!((events(&mut app).as_str(), table(&app).rows()[0][0].as_str()), (expected, "new"), "{keys}{label}");
        assert!(app.state().0.root().has_focus() || keys == "Alt+O" || label == "Other", "{keys}{label}");
    }
}

#[test]
fn an_edit_outlives_a_menu_and_a_reload() {
    let mut app = editing(EDITOR);
    press(&mut app, "Shift+Left Alt+E Enter Alt+E Escape");
    reload(&mut app, EDITOR);
    app.step();
    table(&app).set_rows([["fig", "1"]]);
    app.run();
    type_text(&mut app, "t");
    press(&mut app, "Enter");
    assert_eq!((events(&mut app).as_str(), table(&app).rows()[0][0].as_str()), ("edited:Edit", "net"));
}

#[test]
fn an_edit_and_a_selection_follow_the_key_and_never_land_on_another_record() {
    for (xml, rows, expected) in [
        (EDITOR.to_owned(), [["Birne", "2"], ["Feige", "1"]], "Birne 2 new 1 [1]"),
        (EDITOR.to_owned(), [["other", "9"], ["pear", "2"]], "other 9 pear 2 []"),
        (EDITOR.replace(" key=\"true\"", ""), [["other", "1"], ["pear", "2"]], "other 1 pear 2 []"),
    ] {
        let mut app = editing(&xml);
        table(&app).set_rows(rows);
        app.run();
        press(&mut app, "Enter");
        let table = table(&app);
        assert_eq!(format!("{} {:?}", table.rows().concat().join(" "), table.selected()), expected);
    }
}
