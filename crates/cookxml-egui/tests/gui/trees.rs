//! Trees.

use std::cell::RefMut;

use cookxml_egui::egui::accesskit::Role;
use cookxml_egui::{Tree, TreeNode};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::{App, app, click, events, focus, press, reload, type_text};

const FILES: &str = r#"<tree id="t" editable="true" treeselectionlistener="picked" treeexpansionlistener="turned"
                             treemodellistener="named" actionlistener="open">
  <treenode text="src"><treenode text="bin"><treenode text="main" actioncommand="/main"/></treenode><treenode text="lib"/></treenode>
  <treenode text="docs" expanded="true"><treenode text="guide"/></treenode>
</tree>"#;

fn tree(app: &App) -> RefMut<'_, Tree> {
    app.state().0.get("t").unwrap()
}

fn shown(app: &App) -> String {
    let items = app.get_by_role(Role::Tree).query_all_by_role(Role::TreeItem).map(|item| {
        let node = item.accesskit_node();
        format!("{}{}", node.label().unwrap(), if node.is_selected() == Some(true) { "*" } else { "" })
    });
    items.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_arrows_open_close_and_climb() {
    let mut app = app(FILES);
    for (keys, expected) in [
        ("Down Right", "src* bin lib docs guide"),
        ("Right Right Right Right Enter", "src bin main* lib docs guide"),
        ("Left Left", "src bin* lib docs guide"),
        ("End Left Left Left", "src bin lib docs*"),
    ] {
        press(&mut app, keys);
        assert_eq!(shown(&app), expected, "{keys}");
    }
    let opened = app.state().1.iter().find(|event| event.name == "open").unwrap();
    assert_eq!((&opened.path[..], opened.command.as_deref()), (&[0, 0, 0][..], Some("/main")));
    assert!(events(&mut app).ends_with("picked:Selection turned:Expansion(false)"));

    press(&mut app, "F2");
    type_text(&mut app, "book");
    press(&mut app, "Enter");
    assert_eq!(
        (shown(&app).as_str(), events(&mut app).as_str(), focus(&app).as_str()),
        ("src bin lib book*", "named:Edit", "TreeItem book")
    );
}

#[test]
fn closing_a_node_with_the_pointer_moves_the_selection_up_to_it() {
    let mut app = app(FILES);
    click(&mut app, "guide");
    let arrow = app.get_by_label("docs").rect().left_center() + [8.0, 0.0].into();
    app.hover_at(arrow);
    app.drag_at(arrow);
    app.drop_at(arrow);
    assert_eq!(events(&mut app), "picked:Selection turned:Expansion(false) picked:Selection");
    assert_eq!(shown(&app), "src docs*");
}

#[test]
fn the_applications_changes_keep_what_is_open_and_selected() {
    let node = |text, children: &[&str]| TreeNode::new(text).with_children(children.iter().copied().map(TreeNode::new));
    let mut app = app("<tree id='t'/>");
    tree(&app).set_nodes([node("a", &["1"]), node("b", &["2", "3"])]);
    app.run();
    press(&mut app, "End Right End");
    assert!(tree(&app).insert(&[1, 0], node("0", &[])) && !tree(&app).insert(&[1, 9], node("far", &[])));
    assert_eq!(tree(&app).remove(&[0]).unwrap().text, "a");
    assert_eq!(tree(&app).selected(), [[0, 2]]);

    reload(&mut app, "<tree id='t'/>");
    app.run();
    tree(&app).set_nodes([node("c", &["4"]), node("b", &["3"])]);
    app.run();
    assert_eq!(shown(&app), "c b 3*");
}

#[test]
fn a_hidden_root_shows_its_children_and_only_those_in_sight() {
    let mut app = app("<tree id='t' rootvisible='false'/>");
    tree(&app).set_nodes([TreeNode::new("root").with_children((0..100_000).map(|n| TreeNode::new(n.to_string())))]);
    app.run();
    assert!(shown(&app).starts_with("0 1 "));
    press(&mut app, "End Left");
    assert!(shown(&app).ends_with(" 99998 99999*") && app.query_all_by_role(Role::TreeItem).count() < 20);
}

#[test]
fn a_name_that_is_being_typed_is_kept_when_its_node_is_hidden() {
    let mut app = app(FILES);
    press(&mut app, "End F2");
    type_text(&mut app, "manual");
    tree(&app).set_expanded(&[1], false);
    assert!(events(&mut app).ends_with("named:Edit") && tree(&app).node(&[1, 0]).unwrap().text == "manual");
}
