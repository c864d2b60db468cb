//! Which window is active, and where the focus goes when a window or menu opens or closes.

use egui::text::CCursorRange;
use egui::text_edit::TextEditState;
use egui::{Context, Id, IdMap, Key, LayerId, Memory};

use super::{claims, take_key};
use crate::command::Command;
use crate::controls::{ButtonKind, RangeKind, is_in_menu};
use crate::draw::Pass;
use crate::{Button, Choice, Range, TextField, Widget, Window};

/// It is kept in egui's memory and names all by id, so it outlives a reload.
#[derive(Clone, Default)]
pub(crate) struct Focus {
    /// The windows that are shown, in the order in which they were last opened or used.
    order: Vec<Id>,
    /// What last had the focus in each window, menus aside.
    last: IdMap<Place>,
    /// Whether the active window is to get the focus as soon as it can take it.
    is_owed: bool,
    /// For how many frames more to repaint while it is owed. A window may be out of reach for long.
    tries: u8,
    was_in_menu: bool,
    /// Whether something that is not the tree's had the focus in the last frame.
    was_elsewhere: bool,
    /// Whether, in the last frame, a modal dialog that is not the tree's lay above all its windows.
    is_blocked: bool,
    /// The id by which one of the tree's widgets had the focus in the last frame.
    held: Option<Id>,
    /// It waits until its menu has closed, and the focus is back.
    command: Option<Command>,
}

/// What has the focus, with its selection if it is a field. egui drops that when the focus leaves.
#[derive(Clone, Copy)]
struct Place {
    id: Id,
    selection: Option<CCursorRange>,
    /// The id of its widget, unless it is the application's own. A table takes the focus when its editor has gone.
    owner: Option<Id>,
}

impl Place {
    fn of(ctx: &Context, id: Id, owner: Option<Id>) -> Place {
        Place { id, owner, selection: TextEditState::load(ctx, id).and_then(|state| state.cursor.char_range()) }
    }

    /// Where the focus can go back to. What the application draws after the tree is known only from the last frame.
    fn present(self, ctx: &Context) -> Option<Place> {
        let Some(owner) = self.owner else { return Some(self) };
        [self.id, owner].into_iter().find(|&id| is_drawn(ctx, id)).map(|id| Place { id, ..self })
    }

    fn restore(self, ctx: &Context) {
        if let Some(mut state) = TextEditState::load(ctx, self.id) {
            state.cursor.set_char_range(self.selection);
            state.store(ctx, self.id);
        }
        give(ctx, self.id);
    }
}

fn is_modal(window: &Widget) -> bool {
    window.control::<Window>().is_some_and(|window| window.is_modal)
}

impl Focus {
    /// Notes which windows have opened and closed. `windows` are those that are shown, the root first.
    pub(crate) fn begin(ctx: &Context, windows: &[Widget], pass: &Pass) -> Focus {
        let mut focus: Focus = ctx.data_mut(|data| data.remove_temp(pass.salt)).unwrap_or_default();
        let (ids, before): (Vec<Id>, Vec<Id>) = (windows.iter().map(|it| pass.id(it)).collect(), focus.order.clone());
        focus.order.retain(|id| ids.contains(id));
        let mut opened: Vec<&Widget> = windows.iter().filter(|window| !before.contains(&pass.id(window))).collect();
        opened.sort_by_key(|window| (windows.first() != Some(window), window.state().shown_at));
        focus.order.extend(opened.into_iter().map(|window| pass.id(window)));
        focus.last.retain(|id, _| ids.contains(id));
        // A tree that is part of a larger application leaves it the focus.
        let is_guest: bool = before.is_empty() && ids.len() == 1 && ctx.memory(|memory| memory.focused().is_some());
        // Escape, or a click on nothing, drops the focus. Tab then starts where it was, and not at the menu bar.
        let is_dropped: bool = ctx.memory(|memory| memory.focused().is_none()) && !focus.was_in_menu;
        let resumes = || {
            is_dropped && focus.order.last().is_some_and(|id| focus.last.contains_key(id)) && take_key(ctx, Key::Tab)
        };
        if (focus.order.last() != before.last() && !is_guest) || resumes() {
            focus.owe();
        }
        focus
    }

    /// Carries out a stock item's command, once the widget that it is meant for has the focus again.
    pub(crate) fn run_command(&mut self, ctx: &Context) {
        let is_back: bool =
            ctx.memory(|memory| memory.focused()).is_some_and(|id| self.last.values().any(|last| last.id == id));
        if let Some(command) = self.command.take_if(|_| !self.was_in_menu && !self.is_owed)
            && (is_back || command.keys().is_none())
        {
            command.run(ctx);
        }
    }

    pub(super) fn was_elsewhere(&self) -> bool {
        self.was_elsewhere
    }

    pub(super) fn is_blocked(&self) -> bool {
        self.is_blocked
    }

    fn owe(&mut self) {
        (self.is_owed, self.tries) = (true, 4);
    }

    /// The windows that take keys, the active one first: the top modal one alone, or else all.
    pub(crate) fn listening(&self, windows: &[Widget], pass: &Pass) -> Vec<Widget> {
        let latest_first = || self.order.iter().rev().filter_map(|&id| windows.iter().find(|it| pass.id(it) == id));
        let top_modal: Option<&Widget> = latest_first().find(|it| is_modal(it) && windows.first() != Some(it));
        top_modal.map_or_else(|| latest_first().cloned().collect(), |modal| vec![modal.clone()])
    }

    /// Moves the focus as this frame calls for, once all is drawn. Says whether it is in a menu, or on its way back.
    pub(crate) fn end(mut self, ctx: &Context, windows: &[Widget], pass: &mut Pass) -> bool {
        let widgets: Vec<Widget> = windows.iter().flat_map(|window| window.descendants(Widget::is_visible)).collect();
        // In a toolbar too, <copy/> is about what had the focus before it.
        let is_stock = |widget: &Widget| widget.control::<Button>().is_some_and(|button| button.command.is_some());
        let is_aside: bool = super::focused(ctx, &widgets).is_some_and(|widget| is_in_menu(widget) || is_stock(widget));
        let is_in_menu: bool = pass.has_open_popup || is_aside || pass.command.is_some();
        if let Some(command) = pass.command {
            self.command = Some(command);
            if is_aside {
                ctx.memory_mut(Memory::stop_text_input);
            }
        }
        if self.command.is_some() {
            ctx.request_repaint();
        }
        let has_menu_closed: bool = std::mem::replace(&mut self.was_in_menu, is_in_menu) && !is_in_menu;
        let active: Option<Widget> = self.listening(windows, pass).into_iter().next();

        if let Some(id) = take_request(ctx, &widgets) {
            give(ctx, id);
        }
        self.notice_loss(ctx, &widgets, is_in_menu);
        let focused: Option<Id> = ctx.memory(|memory| memory.focused());
        let holder: Option<Id> = focused.and_then(|id| pass.window_in(layer_of(ctx, id)?));
        if has_menu_closed && holder.is_none() {
            self.owe();
        }
        match active.filter(|_| self.is_owed) {
            Some(window) => self.pay(ctx, &window, windows.first() == Some(&window), holder, pass),
            None => {
                let owner: Option<Id> = super::focused(ctx, &widgets).map(|widget| pass.id(widget));
                self.follow(ctx, holder.zip(focused.filter(|_| !is_in_menu).map(|id| Place::of(ctx, id, owner))), pass);
            }
        }
        let is_ours: bool = super::focused(ctx, &widgets).is_some();
        self.was_elsewhere = !is_ours && ctx.memory(|memory| memory.focused().is_some());
        self.is_blocked = !self.is_owed
            && ctx.memory(Memory::top_modal_layer).is_some()
            && windows.iter().all(|window| pass.layer_of(pass.id(window)).is_none());
        claims::renew(ctx, pass.salt, &widgets, is_ours);
        let is_lent: bool = is_in_menu || self.is_owed;
        ctx.data_mut(|data| data.insert_temp(pass.salt, self));
        is_lent
    }

    /// If what had the focus has been removed, hidden or disabled, its window starts again at the first field.
    fn notice_loss(&mut self, ctx: &Context, widgets: &[Widget], is_in_menu: bool) {
        if let Some(gone) = self.held.filter(|&id| !is_drawn(ctx, id) && !is_in_menu && !self.is_owed) {
            ctx.memory_mut(|memory| memory.surrender_focus(gone));
            if ctx.memory(|memory| memory.focused().is_none()) {
                self.owe();
            }
        }
        self.held = super::focused(ctx, widgets).filter(|_| !is_in_menu).and_then(|widget| widget.state().focus_id);
    }

    /// Makes the window that the user works in the active one.
    fn follow(&mut self, ctx: &Context, focused: Option<(Id, Place)>, pass: &Pass) {
        self.last.extend(focused);
        let pressed = ctx.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.any_pressed()));
        let pressed: Option<Id> =
            pressed.and_then(|at| pass.window_in(ctx.layer_id_at(at).unwrap_or(LayerId::background())));
        if let Some(used) = pressed.or(focused.map(|(window, _)| window)) {
            self.order.sort_by_key(|&id| id == used);
        }
    }

    /// Gives the focus to what last had it in the window, or else to its first field.
    fn pay(&mut self, ctx: &Context, window: &Widget, is_root: bool, holder: Option<Id>, pass: &Pass) {
        let id: Id = pass.id(window);
        if !is_root && is_modal(window) {
            ctx.move_to_top(LayerId::new(egui::Order::Foreground, id.with("window")));
        }
        self.is_owed = pass.layer_of(id).is_none();
        if self.is_owed {
            self.tries = self.tries.saturating_sub(1);
        } else if holder != Some(id) {
            let last: Option<Place> = self.last.get(&id).and_then(|last| last.present(ctx));
            match last.filter(|last| layer_of(ctx, last.id) == pass.layer_of(id)) {
                Some(last) => last.restore(ctx),
                None => first_field(window, !is_root).into_iter().for_each(|first| give(ctx, first)),
            }
        }
        if self.tries > 0 {
            ctx.request_repaint();
        }
    }
}

fn is_drawn(ctx: &Context, id: Id) -> bool {
    ctx.viewport(|viewport| {
        viewport.this_pass.widgets.get(id).is_some_and(|widget| widget.enabled && widget.sense.is_focusable())
    })
}

fn give(ctx: &Context, id: Id) {
    ctx.memory_mut(|memory| memory.request_focus(id));
    ctx.request_repaint();
}

/// The layer of what has this id, if that can take the focus.
fn layer_of(ctx: &Context, id: Id) -> Option<LayerId> {
    // Not `read_response`, which takes the focus away in the frame of a click.
    ctx.viewport(|viewport| {
        let widget = viewport.this_pass.widgets.get(id).or_else(|| viewport.prev_pass.widgets.get(id))?;
        widget.enabled.then_some(widget.layer_id)
    })
}

/// What a widget that asked for the focus can give it to. One that cannot yet goes on asking.
fn take_request(ctx: &Context, widgets: &[Widget]) -> Option<Id> {
    let mut granted: Option<Id> = None;
    for widget in widgets.iter().filter(|widget| widget.state().wants_focus) {
        let own: Option<Id> = widget.state().focus_id;
        if let Some(id) = own.or_else(|| first_field(widget, true)).filter(|&id| layer_of(ctx, id).is_some()) {
            (widget.state_mut().wants_focus, granted) = (false, Some(id));
        }
    }
    granted
}

/// Where the focus starts inside a widget. Space would press a plain button, so the root starts on none.
fn first_field(within: &Widget, takes_buttons: bool) -> Option<Id> {
    let rank = |widget: &Widget| -> Option<u8> {
        let is_field: bool = widget.control::<TextField>().is_some_and(|field| !field.is_read_only)
            || widget.control::<Range>().is_some_and(|range| range.kind == RangeKind::Spinner)
            || widget.control::<Choice>().is_some_and(|choice| !choice.is_list);
        match widget.control::<Button>().filter(|button| button.kind == ButtonKind::Push) {
            _ if widget.state().starts_focused => Some(0),
            _ if is_field => Some(1),
            None => Some(2),
            Some(button) if button.is_default => Some(3),
            Some(_) => takes_buttons.then_some(4),
        }
    };
    let widgets: Vec<Widget> = within.descendants(|widget| widget.is_visible() && !is_in_menu(widget));
    let ranked = widgets.iter().filter_map(|widget| Some((rank(widget)?, widget.state().focus_id?)));
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, id)| id)
}
