//! Shares the keys out among several trees in one application.
//!
//! A tree that is drawn first sees each key first. So the one that last had the focus says which keys it has a use
//! for, and the others leave those alone. Any other key is theirs, since a menu bar may be a tree of its own.

use egui::{Context, Id, Key, KeyboardShortcut, Modifiers};

use crate::controls::MenuBar;
use crate::{Button, Widget};

#[derive(Clone)]
struct Claims {
    tree: Id,
    /// When that tree was last drawn.
    pass: u64,
    keys: Vec<KeyboardShortcut>,
}

fn current(ctx: &Context) -> Option<Claims> {
    ctx.data(|data| data.get_temp::<Claims>(Id::NULL)).filter(|claims| claims.pass + 1 >= ctx.cumulative_pass_nr())
}

/// Alt with a widget's mnemonic.
pub(super) fn mnemonic_keys(widget: &Widget) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::ALT, Key::from_name(&widget.state().mnemonic?.0.to_string())?))
}

pub(super) const MENU_KEY: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::F10);
pub(super) const ENTER: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::Enter);

/// Claims the keys of these widgets, if their tree has the focus or was the last to.
pub(super) fn renew(ctx: &Context, tree: Id, widgets: &[Widget], has_focus: bool) {
    if has_focus || current(ctx).is_some_and(|claims| claims.tree == tree) {
        let own = |widget: &Widget| {
            let accelerator = widget.control::<Button>().and_then(|button| button.accelerator);
            [accelerator, mnemonic_keys(widget), widget.is::<MenuBar>().then_some(MENU_KEY)]
        };
        let keys: Vec<KeyboardShortcut> = widgets.iter().flat_map(own).flatten().chain([ENTER]).collect();
        let claims = Claims { tree, pass: ctx.cumulative_pass_nr(), keys };
        ctx.data_mut(|data| data.insert_temp(Id::NULL, claims));
    }
}

/// The keys that another tree has claimed.
pub(super) fn of_others(ctx: &Context, tree: Id) -> Vec<KeyboardShortcut> {
    current(ctx).filter(|claims| claims.tree != tree).map(|claims| claims.keys).unwrap_or_default()
}
