//! Trees and their nodes.

use cookxml::LibraryBuilder;

use super::choices::selection_modes;
use super::{WidgetTag, forgive, listener_named, unhonoured, widget_tag, with_control};
use crate::{EventKind, Tree, TreeNode};

pub(super) fn register(tags: &mut LibraryBuilder) {
    let tree = widget_tag(tags, "tree", Tree::new)
        .doc("Nodes that open and close. It takes `treenode`s.")
        .setter_doc("visiblerowcount", "Its preferred height, in rows. It starts at 8.")
        .setter_doc("selectionmode", "Whether several rows can be selected, as at first.")
        .setter_doc("rootvisible", "Whether the top nodes are shown, or only what is below them.")
        .setter_doc("editable", "Whether F2 renames a node.")
        .on_start(forgive)
        .adder_with(|tree, node, _| with_control(tree, |tree: &mut Tree| _ = tree.insert(&[tree.nodes().len()], node)))
        .setter_via_with("selectionmode", selection_modes(), |tree, mode, cx| {
            with_control(tree, |tree: &mut Tree| tree.selection.is_multiple = mode.is_multiple(cx))
        })
        .control_setter("rootvisible", Tree::show_top)
        .control_setter("editable", |tree: &mut Tree, editable| tree.is_editable = editable)
        .control_setter("visiblerowcount", |tree: &mut Tree, rows| tree.visible_rows = rows)
        .listener(EventKind::Action)
        .listener(EventKind::Expansion(true));
    let tree = listener_named(tree, "treeselectionlistener", EventKind::Selection);
    let tree = listener_named(tree, "treemodellistener", EventKind::Edit);
    unhonoured(tree, "dragenabled largemodel model rowheight scrollsonexpand showsroothandles toggleclickcount");

    tags.tag::<TreeNode>("treenode")
        .cloneable()
        .doc("A node of a tree. It takes `treenode`s.")
        .setter_doc("text", "What it says.")
        .setter_doc("actioncommand", "The `command` of its events, in place of its text.")
        .setter_doc("expanded", "Whether its children are shown.")
        .setter("text", |node, text| node.text = text)
        .setter("actioncommand", |node, command| node.command = Some(command))
        .setter("expanded", |node, expanded| node.is_expanded = expanded)
        .adder(|node, child| node.children.push(child));
}
