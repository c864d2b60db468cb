//! What lists, tables and trees do alike when their rows change under the user's hands.

use cookxml_egui::egui::accesskit::Role;
use cookxml_egui::{Choice, Table, Tree, TreeNode};
use egui_kittest::kittest::Queryable;

use crate::{App, app, click, click_at, events, press, type_text};

const LIST: &str = "<list id='w' actionlistener='open'/>";
const TABLE: &str = "<table id='w' actionlistener='open' tablemodellistener='edited'><tablecolumn/></table>";
const TREE: &str = "<tree id='w' actionlistener='open' treemodellistener='edited'/>";

fn insert_first(app: &mut App, text: &str) {
    let widget = app.state().0.widget("w").unwrap();
    widget.control::<Choice>().into_iter().for_each(|mut list| list.insert(0, text));
    widget.control::<Table>().into_iter().for_each(|mut table| table.insert_row(0, [text]));
    widget.control::<Tree>().into_iter().for_each(|mut tree| _ = tree.insert(&[0], TreeNode::new(text)));
}

#[test]
fn two_clicks_on_one_spot_are_a_double_click_only_if_the_row_is_the_same() {
    for xml in [LIST, TABLE, TREE] {
        for (moves, expected) in [(false, "open:Action"), (true, "")] {
            let mut app = app(xml);
            insert_first(&mut app, "meant");
            app.run();
            let spot = app.get_by_label("meant").rect().center();
            click_at(&mut app, spot);
            if moves {
                insert_first(&mut app, "other");
            }
            click_at(&mut app, spot);
            assert_eq!(events(&mut app), expected, "{xml}");
        }
    }
}

#[test]
fn an_editor_that_is_not_typed_in_follows_its_text_and_writes_nothing() {
    for xml in [TABLE, TREE] {
        for (typed, expected, told) in [("", "newer", ""), ("mine", "mine", "edited:Edit")] {
            let mut app = app(&xml.replace("id='w'", "id='w' editable='true'"));
            insert_first(&mut app, "old");
            app.run();
            click(&mut app, "old");
            press(&mut app, "F2");
            let widget = app.state().0.widget("w").unwrap().clone();
            let change = |text: &str| {
                widget.control::<Table>().into_iter().for_each(|mut table| _ = table.set_cell(0, 0, text));
                widget.control::<Tree>().into_iter().for_each(|mut tree| _ = tree.set_text(&[0], text));
            };
            change("new");
            app.run();
            assert_eq!(app.get_by_role(Role::TextInput).value().unwrap(), "new");
            if !typed.is_empty() {
                type_text(&mut app, typed);
            }
            change("newer");
            press(&mut app, "Enter");
            assert_eq!(events(&mut app), told, "{xml}");
            assert!(app.query_by_label(expected).is_some(), "{xml}");
        }
    }
}
