//! A tree's nodes and selection.

mod show;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::fmt;

use crate::rows::{Editor, Rows, Selection, after_insert, after_remove, follow};

/// A node of a [`Tree`], with those below it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeNode {
    /// What it says.
    pub text: String,
    /// The `command` of its events, in place of its text.
    pub command: Option<String>,
    /// Whether its children are shown.
    pub is_expanded: bool,
    /// The nodes below it.
    pub children: Vec<TreeNode>,
}

impl TreeNode {
    /// A node without children.
    pub fn new(text: impl Into<String>) -> TreeNode {
        TreeNode { text: text.into(), ..TreeNode::default() }
    }

    /// Adds children.
    #[must_use]
    pub fn with_children(mut self, children: impl IntoIterator<Item = TreeNode>) -> TreeNode {
        self.children.extend(children);
        self
    }

    /// What it is known by when the nodes are replaced.
    fn name(&self) -> &str {
        self.command.as_deref().unwrap_or(&self.text)
    }
}

type Path = Vec<usize>;

/// The nodes, and which of them are shown.
#[derive(Default)]
struct Model {
    /// Its children are the tree's top nodes.
    above: TreeNode,
    hides_top: bool,
    /// In the order of the rows, which is also that of the paths. It is worked out once after any changes.
    shown: OnceCell<Vec<Path>>,
}

impl Model {
    fn node(&self, path: &[usize]) -> Option<&TreeNode> {
        path.iter().try_fold(&self.above, |node, &index| node.children.get(index))
    }

    fn node_mut(&mut self, path: &[usize]) -> Option<&mut TreeNode> {
        self.shown.take();
        path.iter().try_fold(&mut self.above, |node, &index| node.children.get_mut(index))
    }

    /// How many steps of a path are above the nodes that are shown at the left edge.
    fn hidden_levels(&self) -> usize {
        usize::from(self.hides_top)
    }

    fn shown(&self) -> &[Path] {
        self.shown.get_or_init(|| {
            let (mut shown, mut pending) = (Vec::new(), vec![(Path::new(), &self.above)]);
            while let Some((path, node)) = pending.pop() {
                let is_hidden: bool = path.len() <= self.hidden_levels();
                if is_hidden || node.is_expanded {
                    pending.extend(
                        node.children.iter().enumerate().rev().map(|(at, it)| ([&path[..], &[at]].concat(), it)),
                    );
                }
                shown.extend((!is_hidden).then_some(path));
            }
            shown
        })
    }
}

impl Rows for Model {
    type Key = Path;

    fn count(&self) -> usize {
        self.shown().len()
    }

    fn key(&self, position: usize) -> Path {
        self.shown()[position].clone()
    }

    fn position(&self, path: &Path) -> Option<usize> {
        self.shown().binary_search(path).ok()
    }

    fn text(&self, position: usize) -> &str {
        self.node(&self.shown()[position]).map_or("", |node| &node.text)
    }
}

/// The control of `<tree>`.
///
/// A path leads to a node: `[0, 2]` is the third child of the first top node.
///
/// ```
/// use cookxml_egui::{Gui, Tree, TreeNode};
///
/// let gui = Gui::load(r#"<tree id="files"><treenode text="src"><treenode text="lib.rs"/></treenode></tree>"#)?;
/// let mut files = gui.get::<Tree>("files")?;
/// files.select([vec![0, 0]]);
/// files.insert(&[0], TreeNode::new("docs").with_children([TreeNode::new("guide.md")]));
///
/// assert_eq!(files.selected(), [[1, 0]]);
/// assert_eq!(files.node(&[1, 0]).unwrap().text, "lib.rs");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Tree {
    model: Model,
    pub(crate) selection: Selection<Path>,
    editor: Option<Editor<Path>>,
    /// The nodes from before a reload, until the application has filled it again.
    former: Option<TreeNode>,
    pub(crate) is_editable: bool,
    pub(crate) visible_rows: u16,
    is_touched: bool,
}

impl Tree {
    pub(crate) fn new() -> Tree {
        let (model, selection) = (Model::default(), Selection::new(true));
        Tree { model, selection, editor: None, former: None, is_editable: false, visible_rows: 8, is_touched: false }
    }

    pub(crate) fn show_top(&mut self, shows: bool) {
        (self.model.hides_top, self.model.shown) = (!shows, OnceCell::new());
    }

    pub(crate) fn is_editing(&self) -> bool {
        self.editor.is_some()
    }

    /// The top nodes.
    pub fn nodes(&self) -> &[TreeNode] {
        &self.model.above.children
    }

    /// The node at a path.
    pub fn node(&self, path: &[usize]) -> Option<&TreeNode> {
        self.model.node(path).filter(|_| !path.is_empty())
    }

    /// Replaces the nodes. One that is still there, by its command or else its text, stays selected and expanded.
    pub fn set_nodes(&mut self, nodes: impl IntoIterator<Item = TreeNode>) {
        let old: TreeNode = std::mem::replace(&mut self.model.above, TreeNode::default().with_children(nodes));
        let old: TreeNode = self.former.take().unwrap_or(old);
        self.take_over(&old);
    }

    /// Puts a node at a path, and says whether there is such a place.
    pub fn insert(&mut self, path: &[usize], node: TreeNode) -> bool {
        let Some((&at, parent)) = path.split_last() else { return false };
        let Some(siblings) = self.model.node_mut(parent).map(|it| &mut it.children).filter(|it| at <= it.len()) else {
            return false;
        };
        siblings.insert(at, node);
        self.move_children(parent, |index| Some(after_insert(index, at)));
        true
    }

    /// Takes out the node at a path, with those below it.
    pub fn remove(&mut self, path: &[usize]) -> Option<TreeNode> {
        let (&at, parent) = path.split_last()?;
        let node: TreeNode = self.model.node_mut(parent).filter(|it| at < it.children.len())?.children.remove(at);
        self.move_children(parent, |index| after_remove(index, at));
        Some(node)
    }

    /// Changes a node's text, and gives the old one if there is such a node.
    pub fn set_text(&mut self, path: &[usize], text: impl Into<String>) -> Option<String> {
        Some(std::mem::replace(&mut self.model.node_mut(path).filter(|_| !path.is_empty())?.text, text.into()))
    }

    /// Shows or hides a node's children. A selection among hidden ones moves to the node. No event is sent.
    pub fn set_expanded(&mut self, path: &[usize], expanded: bool) {
        self.model.node_mut(path).into_iter().for_each(|node| node.is_expanded = expanded);
        if !expanded && path.len() > self.model.hidden_levels() {
            self.selection.remap(|it| Some(if it.starts_with(path) { path.to_vec() } else { it.clone() }));
        }
    }

    /// The paths of the selected nodes, from the top.
    pub fn selected(&self) -> Vec<Vec<usize>> {
        self.selection.keys.iter().filter(|path| self.node(path).is_some()).cloned().collect()
    }

    /// Selects these nodes and no others, expands those above them, and scrolls to the first. No event is sent.
    pub fn select(&mut self, paths: impl IntoIterator<Item = Vec<usize>>) {
        self.selection.set(paths);
        for path in self.selected() {
            (1..path.len()).for_each(|length| self.set_expanded(&path[..length], true));
        }
    }

    fn move_paths(&mut self, moved: impl Fn(&Path) -> Option<Path>) {
        self.selection.remap(&moved);
        self.editor = self.editor.take().and_then(|editor| editor.remap(moved));
    }

    fn move_children(&mut self, parent: &[usize], moved: impl Fn(usize) -> Option<usize>) {
        self.former = None;
        self.move_paths(|path| match path.strip_prefix(parent).and_then(<[usize]>::split_first) {
            Some((&index, below)) => Some([parent, &[moved(index)?], below].concat()),
            None => Some(path.clone()),
        });
    }

    /// Finds the old nodes among the present ones, level by level, and moves to them what was open and selected.
    fn take_over(&mut self, old: &TreeNode) {
        fn names(node: &TreeNode) -> Vec<&str> {
            node.children.iter().map(TreeNode::name).collect()
        }
        let (mut moves, mut pending) = (HashMap::<Path, Path>::new(), vec![(Path::new(), Path::new(), old)]);
        while let Some((from, to, old)) = pending.pop() {
            let Some(new) = self.model.node_mut(&to) else { continue };
            new.is_expanded = if old.children.is_empty() { new.is_expanded } else { old.is_expanded };
            for (index, (child, place)) in old.children.iter().zip(follow(&names(old), &names(new))).enumerate() {
                pending
                    .extend(place.map(|place| ([&from[..], &[index]].concat(), [&to[..], &[place]].concat(), child)));
            }
            moves.insert(from, to);
        }
        self.move_paths(|path| moves.get(path).cloned());
    }

    fn keep(&mut self, old: &Tree) {
        if old.is_touched || !old.selection.keys.is_empty() {
            self.selection.set(old.selection.keys.iter().cloned());
            (self.editor, self.is_touched) = (old.editor.as_ref().map(Editor::resumed), true);
            let before: &TreeNode = old.former.as_ref().unwrap_or(&old.model.above);
            if self.nodes().is_empty() { self.former = Some(before.clone()) } else { self.take_over(before) }
        }
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree")
            .field("nodes", &self.nodes().len())
            .field("selected", &self.selected())
            .finish_non_exhaustive()
    }
}
