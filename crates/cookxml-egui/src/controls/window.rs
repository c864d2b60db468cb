//! Frames, dialogs and windows. The root fills the application's `Ui`; the others float above it.

use egui::{
    Align2, Context, Key, Modal, Order, Popup, Pos2, Rect, Response, ScrollArea, Ui, UiBuilder, Vec2, ViewportBuilder,
    ViewportCommand,
};

use crate::draw::Pass;
use crate::keyboard::take_key;
use crate::layout::{Item, Layout, LayoutKind};
use crate::{Control, EventKind, Size, View, Widget};

/// All the windows of a load.
#[derive(Default)]
pub(crate) struct Windows(pub(crate) Vec<Widget>);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum OnClose {
    #[default]
    Hide,
    Nothing,
    Exit,
}

/// The control of `<frame>`, `<dialog>` and `<window>`.
#[derive(Debug, Default)]
pub struct Window {
    /// Its title. The root's reaches the native window through [`Gui::viewport`](crate::Gui::viewport).
    pub title: String,
    pub(crate) size: Option<Vec2>,
    pub(crate) position: Option<Pos2>,
    pub(crate) is_packed: bool,
    pub(crate) is_modal: bool,
    pub(crate) is_fixed: bool,
    pub(crate) is_bare: bool,
    pub(crate) is_on_top: bool,
    pub(crate) on_close: OnClose,
}

impl Window {
    pub(crate) fn bare() -> Window {
        Window { is_bare: true, ..Window::default() }
    }

    fn given_size(&self) -> Option<Vec2> {
        self.size.filter(|_| !self.is_packed)
    }

    pub(crate) fn viewport(&self, plain: ViewportBuilder) -> ViewportBuilder {
        let viewport: ViewportBuilder =
            ViewportBuilder { inner_size: self.given_size().or(plain.inner_size), position: self.position, ..plain };
        let viewport: ViewportBuilder =
            viewport.with_title(&self.title).with_resizable(!self.is_fixed).with_decorations(!self.is_bare);
        if self.is_on_top { viewport.with_always_on_top() } else { viewport }
    }
}

/// The menu bar is a window's north, and its content the centre.
fn parts(window: &Widget) -> (Layout, Vec<Widget>, Vec<Item>) {
    let (children, items) = Item::inside(window);
    (Layout::new(LayoutKind::Border), children, items)
}

impl Control for Window {
    fn size(&self, view: &mut View<'_>) -> Size {
        let (layout, _, items) = parts(view.widget);
        layout.size(&items)
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let (layout, children, items) = parts(view.widget);
        for (child, rect) in children.iter().zip(layout.arrange(&items, view.rect())) {
            view.pass.draw(view.ui, child, rect);
        }
        None
    }
}

/// Tells a root window that the user wants to close the native one. One that does nothing on
/// closing keeps the native window open until the application hides the root.
pub(crate) fn watch_viewport(ctx: &Context, root: &Widget, pass: &mut Pass) {
    if let Some(window) = root.control::<Window>().filter(|_| ctx.input(|input| input.viewport().close_requested())) {
        pass.emit(root, EventKind::Closing, None);
        if window.on_close == OnClose::Nothing && root.is_visible() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
        }
    }
}

/// The room that is left around a floating window for its frame and title bar.
const FRAME: Vec2 = Vec2::new(32.0, 64.0);

/// Draws a floating window into `room`. If it needs more, it scrolls.
fn show_content(ui: &mut Ui, window: &Widget, room: Vec2, needed: Vec2, pass: &mut Pass) {
    let (_, rect) = ui.allocate_space(room);
    let area = ScrollArea::new([needed.x > room.x, needed.y > room.y]).min_scrolled_width(0.0).min_scrolled_height(0.0);
    area.auto_shrink(false).show(&mut ui.new_child(UiBuilder::new().max_rect(rect)), |ui| {
        let whole = Rect::from_min_size(ui.max_rect().min, room.max(needed));
        ui.expand_to_include_rect(whole);
        pass.draw_window(ui, window, whole);
    });
}

pub(crate) fn show_floating(ui: &mut Ui, widget: &Widget, is_active: bool, pass: &mut Pass) {
    pass.measure(ui, widget);
    let Some(window) = widget.control::<Window>() else { return };
    let Window { position, is_modal, is_fixed, is_bare, is_on_top, on_close, .. } = *window;
    let (title, Size { preferred, minimum, .. }): (String, Size) = (window.title.clone(), widget.state().size);
    let (id, given_size): (egui::Id, Option<Vec2>) = (pass.id(widget).with("window"), window.given_size());
    let size: Vec2 = given_size.unwrap_or(preferred);
    drop(window);
    let most: Vec2 = (ui.ctx().content_rect().size() - FRAME).max(Vec2::splat(24.0));
    let (needed, size): (Vec2, Vec2) = (if is_modal || is_fixed { minimum.min(size) } else { minimum }, size.min(most));

    let (mut is_open, has_popup) = (true, Popup::is_any_open(ui.ctx()));
    if is_modal {
        let shown = Modal::new(id).show(ui.ctx(), |ui| {
            ui.set_width(size.x);
            if !is_bare {
                let close = |ui: &mut Ui| ui.small_button("x").accessible_name("Close window").clicked();
                is_open = !egui::Sides::new()
                    .shrink_left()
                    .show(ui, |ui| ui.add(egui::Label::new(egui::RichText::new(title).strong()).truncate()), close)
                    .1;
                ui.separator();
            }
            show_content(ui, widget, size, needed, pass);
        });
        // A click beside a Swing dialog does not close it.
        is_open &= !shown.should_close() || shown.backdrop_response.clicked();
    } else {
        // egui remembers a window's place and size by its id, and would pass over new ones.
        let frame = egui::Window::new(title)
            .id(id.with(format!("{given_size:?} {position:?}")))
            .open(&mut is_open)
            .collapsible(false)
            .title_bar(!is_bare)
            .resizable(!is_fixed);
        let frame = frame
            .default_size(size)
            .min_size(minimum.min(most))
            .max_size(most.max(size) + FRAME)
            .order(if is_on_top { Order::Foreground } else { Order::Middle });
        let (pivot, at): (Align2, Pos2) = position
            .map_or((Align2::CENTER_CENTER, ui.ctx().content_rect().center()), |corner| (Align2::LEFT_TOP, corner));
        frame.pivot(pivot).default_pos(at).show(ui.ctx(), |ui| {
            let room: Vec2 =
                if is_fixed || ui.is_sizing_pass() { size } else { ui.available_size().max(minimum).min(most) };
            show_content(ui, widget, room, needed, pass);
        });
        is_open &= !(is_active && widget.tag() == "dialog" && !has_popup && take_key(ui.ctx(), Key::Escape));
    }
    if !is_open {
        pass.emit(widget, EventKind::Closing, None);
        ui.ctx().request_repaint();
        match on_close {
            OnClose::Hide => widget.set_visible(false),
            OnClose::Exit => ui.ctx().send_viewport_cmd(ViewportCommand::Close),
            OnClose::Nothing => {}
        }
    }
}
