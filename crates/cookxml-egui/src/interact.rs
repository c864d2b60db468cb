//! What every widget does once it is drawn, whatever its control is.

use egui::containers::menu::menu_style;
use egui::{
    Align, Key, KeyboardShortcut, Layout, Memory, Modifiers, PointerButton, Popup, PopupKind, Pos2, Rect, Response,
    Sense, SetOpenCommand, StrokeKind, Ui,
};

use crate::controls::{ButtonKind, RangeKind, entries, is_entry, is_in_menu};
use crate::draw::{Pass, takes_input};
use crate::keyboard::{take, take_key};
use crate::{Button, Choice, ColorChooser, EventKind, Range, Tabs, Widget};

/// egui marks these only by a shade, which is too little to work by.
fn shows_no_focus(widget: &Widget) -> bool {
    is_entry(widget)
        || widget.is::<Tabs>()
        || widget.is::<ColorChooser>()
        || widget.control::<Choice>().is_some_and(|it| !it.is_list)
}

/// egui gives these no focus on a click. A plain button leaves it alone, since in a toolbar it acts on another widget.
fn takes_focus_on_click(widget: &Widget) -> bool {
    widget.control::<Range>().is_some_and(|range| range.kind == RangeKind::Slider)
        || (!is_in_menu(widget) && widget.control::<Button>().is_some_and(|button| button.kind != ButtonKind::Push))
}

impl Pass {
    /// Its tooltip, cursor and popup menu, and the listeners for keys, focus and clicks.
    pub(crate) fn interact(&mut self, ui: &Ui, widget: &Widget, rect: Rect, response: Option<Response>) {
        widget.state_mut().rect = Some(rect);
        let is_under_pointer: bool = ui.is_enabled() && ui.rect_contains_pointer(rect);
        if let Some(tooltip) = &widget.state().tooltip {
            response
                .clone()
                .unwrap_or_else(|| ui.interact(rect, self.id(widget).with("tooltip"), Sense::hover()))
                .on_hover_text(tooltip);
        }
        if let Some(cursor) = widget.state().cursor.filter(|_| is_under_pointer) {
            ui.ctx().set_cursor_icon(cursor);
        }
        if is_under_pointer && ui.input(|input| input.pointer.primary_clicked()) {
            let is_double: bool = ui.input(|input| input.pointer.button_double_clicked(PointerButton::Primary));
            self.emit(widget, EventKind::Click(1 + u8::from(is_double)), None);
        }
        self.keyboard(ui, widget, response.as_ref());
        if let Some(popup) = widget.popup().filter(Widget::is_visible) {
            self.popup_menu(ui, widget, &popup, rect, is_under_pointer);
        }
    }

    fn popup_menu(&mut self, ui: &Ui, owner: &Widget, popup: &Widget, rect: Rect, is_under_pointer: bool) {
        let clicked = ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.secondary_clicked()));
        let is_typed: bool = owner.has_focus()
            && (take(ui.ctx(), KeyboardShortcut::new(Modifiers::SHIFT, Key::F10)) || take_key(ui.ctx(), Key::Menu));
        let opens_at: Option<Pos2> = (clicked.filter(|_| is_under_pointer))
            .or(is_typed.then(|| rect.center()))
            .filter(|_| !std::mem::replace(&mut self.has_popped_up, true));
        if let Some(at) = opens_at {
            owner.state_mut().popup_at = at;
            ui.memory_mut(Memory::stop_text_input);
            entries(popup).iter().take(usize::from(is_typed)).for_each(Widget::request_focus);
        }
        let at: Pos2 = owner.state().popup_at;
        let shown = Popup::new(self.id(popup), ui.ctx().clone(), at, ui.layer_id())
            .kind(PopupKind::Menu)
            .layout(Layout::top_down_justified(Align::Min))
            .style(menu_style)
            .open_memory(opens_at.map(|_| SetOpenCommand::Bool(true)))
            .show(|ui| self.draw_entries(ui, popup));
        self.has_open_popup |= shown.is_some();
    }

    /// A container has the focus, and hears the keys, while a widget inside it does.
    fn keyboard(&mut self, ui: &Ui, widget: &Widget, response: Option<&Response>) {
        let had_focus: bool = widget.has_focus();
        let response: Option<&Response> =
            response.filter(|it| it.sense.is_focusable() && it.enabled() && takes_input(ui));
        if let Some(response) = response {
            widget.state_mut().focus_id = Some(response.id);
            if (response.clicked() || response.drag_started()) && takes_focus_on_click(widget) {
                response.request_focus();
            }
            // egui's fields give the focus up on Enter.
            let is_dropped: bool = response.lost_focus() && ui.memory(|memory| memory.focused().is_none());
            if is_dropped && !is_entry(widget) && ui.input(|input| input.key_pressed(Key::Enter)) {
                response.request_focus();
            }
            if response.has_focus() && shows_no_focus(widget) {
                let (corners, color) =
                    (ui.visuals().widgets.inactive.corner_radius, ui.visuals().selection.stroke.color);
                ui.painter().rect_stroke(response.rect.expand(1.0), corners, (2.0, color), StrokeKind::Middle);
            }
            if response.has_focus() && !had_focus && !ui.input(|it| it.pointer.any_down() || it.pointer.any_click()) {
                response.scroll_to_me(None);
            }
        }
        let is_inside: bool = widget.state().children.iter().any(|child| child.has_focus() && child.rect().is_some());
        let has_focus: bool = is_inside || response.is_some_and(Response::has_focus);
        self.set_focus(widget, has_focus);
        if had_focus || has_focus {
            let pressed = |event: &egui::Event| {
                if let egui::Event::Key { key, pressed: true, .. } = event { Some(*key) } else { None }
            };
            let keys: Vec<Key> = ui.input(|input| input.raw.events.iter().filter_map(pressed).collect());
            keys.into_iter().for_each(|key| self.emit(widget, EventKind::Key(key), None));
        }
    }

    pub(crate) fn set_focus(&mut self, widget: &Widget, has_focus: bool) {
        if std::mem::replace(&mut widget.state_mut().has_focus, has_focus) != has_focus {
            self.emit(widget, EventKind::Focus(has_focus), None);
        }
    }
}
