//! One frame of a whole tree: its keys, its windows, its focus, and the native window.

use egui::{Context, Rect, Ui, Vec2, ViewportBuilder, ViewportCommand};

use super::Gui;
use super::names::assign_keys;
use crate::Widget;
use crate::controls::{show_floating, watch_viewport};
use crate::draw::Pass;
use crate::keyboard::{self, Focus};
use crate::rows::Ending;
use crate::{Event, EventKind, Table, Tree, Window};

/// Commits the edits of cells and nodes that this frame ends. Their events go first, so that a Save sees them.
fn end_edits(ctx: &Context, widgets: &[Widget], is_focus_lent: bool, pass: &mut Pass) {
    let later: Vec<Event> = std::mem::take(&mut pass.events);
    let is_acted_on: bool = later.iter().any(|event| matches!(event.kind, EventKind::Action | EventKind::Closing));
    for widget in widgets {
        let ending: Ending = match (is_acted_on || widget.rect().is_none(), is_focus_lent) {
            (true, _) => Ending::Always,
            (_, false) => Ending::IfLeft,
            (_, true) => Ending::Never,
        };
        widget.control::<Table>().into_iter().for_each(|mut table| table.end_edit(ctx, widget, pass, ending));
        widget.control::<Tree>().into_iter().for_each(|mut tree| tree.end_edit(ctx, widget, pass, ending));
    }
    pass.events.extend(later);
}

/// # Drawing
impl<A: 'static> Gui<A> {
    /// Draws the root into all the room that `ui` has left, and any other visible windows above it.
    /// Returns what the user did.
    pub fn show(&self, ui: &mut Ui) -> Vec<Event<A>> {
        // Not an automatic id, which would change with what is drawn before, and lose the focus.
        self.show_as(ui.scope_id().with(self.root.location().file()), ui)
    }

    /// Like [`show`](Self::show), for one of several trees from the same file, or from strings, in the same `Ui`.
    pub fn show_as(&self, id: egui::Id, ui: &mut Ui) -> Vec<Event<A>> {
        let (mut pass, widgets) = (Pass::new(id.with("cookxml")), self.widgets());
        // A load of the application's own may have put widgets into the tree.
        assign_keys(&widgets, "+");
        let floating = self.windows.iter().filter(|window| window.is_visible());
        let windows: Vec<Widget> = [&self.root].into_iter().chain(floating).cloned().collect();
        let mut focus = Focus::begin(ui.ctx(), &windows, &pass);
        let listening: Vec<Widget> = focus.listening(&windows, &pass);
        keyboard::dispatch(ui.ctx(), &listening, &focus, &mut pass);
        focus.run_command(ui.ctx());
        for mut state in widgets.iter().map(Widget::state_mut) {
            (state.rect, state.focus_id) = (None, None);
        }

        pass.measure(ui, &self.root);
        let (room, preferred): (Rect, Vec2) = (ui.available_rect_before_wrap(), self.root.state().size.preferred);
        let side = |axis: usize| {
            if room.size()[axis].is_finite() && !ui.is_sizing_pass() { room.size()[axis] } else { preferred[axis] }
        };
        let (_, rect) = ui.allocate_space(Vec2::new(side(0), side(1)));
        if self.root.is_visible() {
            pass.draw_window(ui, &self.root, rect);
        }
        watch_viewport(ui.ctx(), &self.root, &mut pass);
        for window in &windows[1..] {
            show_floating(ui, window, listening.first() == Some(window), &mut pass);
        }
        widgets.iter().filter(|widget| widget.rect().is_none()).for_each(|widget| pass.set_focus(widget, false));
        let is_focus_lent: bool = focus.end(ui.ctx(), &windows, &mut pass);
        end_edits(ui.ctx(), &widgets, is_focus_lent, &mut pass);
        if !pass.events.is_empty() {
            // The application answers after this frame is drawn.
            ui.ctx().request_repaint();
        }
        self.follow_viewport(ui.ctx());
        let mut former = self.former.borrow_mut();
        if std::mem::replace(&mut former.was_drawn, true) {
            former.by_key.clear();
        }
        pass.events.into_iter().filter_map(|event| event.named(&self.events)).collect()
    }

    /// The size that the root asked for in the last frame.
    pub fn preferred_size(&self) -> Vec2 {
        self.root.state().size.preferred
    }

    /// A native window with the root's title, size and other settings.
    ///
    /// Once this has been called, the native window follows each change to them.
    pub fn viewport(&self) -> ViewportBuilder {
        let viewport: ViewportBuilder = self.wanted_viewport();
        self.native.replace(Some(viewport.clone()));
        viewport
    }

    fn wanted_viewport(&self) -> ViewportBuilder {
        let state = self.root.state();
        let plain = ViewportBuilder {
            inner_size: state.preferred_size,
            min_inner_size: state.minimum_size,
            max_inner_size: state.maximum_size,
            ..ViewportBuilder::default()
        };
        self.root.control::<Window>().map_or(plain.clone(), |window| window.viewport(plain))
    }

    fn follow_viewport(&self, ctx: &Context) {
        let mut native = self.native.borrow_mut();
        let Some(told) = native.as_mut() else { return };
        for command in told.patch(self.wanted_viewport()).0 {
            ctx.send_viewport_cmd(match command {
                // A size that is half typed must not ask for a surface that no graphics card has.
                ViewportCommand::InnerSize(size) => {
                    ViewportCommand::InnerSize(size.clamp(Vec2::splat(40.0), Vec2::splat(4096.0)))
                }
                other => other,
            });
        }
    }
}
