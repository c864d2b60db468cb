//! Menu bars, menus and separators.

use egui::accesskit::{HasPopup, Role};
use egui::containers::menu::{self, MenuButton, MenuState, SubMenu, SubMenuButton};
use egui::{Atoms, Key, Modifiers, Popup, Response, Ui, Vec2};

use super::label::{caption, caption_size};
use crate::icon::Icon;
use crate::keyboard::take_mnemonic;
use crate::layout::Axis;
use crate::{Button, Control, EventKind, Size, View, Widget};

/// Whether egui should lay this widget out when it stands in a menu.
pub(crate) fn is_entry(widget: &Widget) -> bool {
    widget.is::<Button>() || widget.is::<Menu>() || widget.is::<Separator>()
}

/// Whether it is an entry of a menu, a popup menu or a menu bar.
pub(crate) fn is_in_menu(widget: &Widget) -> bool {
    is_entry(widget) && widget.parent().is_some_and(|parent| matches!(parent.tag(), "menu" | "popupmenu" | "menubar"))
}

/// The entries of a menu that the focus can rest on.
pub(crate) fn entries(menu: &Widget) -> Vec<Widget> {
    let is_stop = |it: &Widget| it.is_visible() && it.is_enabled() && is_entry(it) && !it.is::<Separator>();
    menu.children().into_iter().filter(is_stop).collect()
}

/// Whether this is an entry of an open menu, and not of the bar.
fn is_in_popup(view: &View<'_>) -> bool {
    view.is_entry && view.widget.parent().is_some_and(|parent| parent.tag() != "menubar")
}

/// Uses up a press of an entry's mnemonic, without Alt, if its menu is the innermost open one.
pub(super) fn takes_letter(view: &View<'_>) -> bool {
    let mnemonic = view.widget.state().mnemonic;
    is_in_popup(view)
        && view.ui.is_enabled()
        && MenuState::from_ui(view.ui, |state, _| state.open_item.is_none())
        && take_mnemonic(view.ui.ctx(), mnemonic, Modifiers::NONE)
}

#[derive(Default)]
pub(crate) struct MenuBar;

impl Control for MenuBar {
    fn size(&self, view: &mut View<'_>) -> Size {
        let gap: f32 = view.ui.spacing().item_spacing.x;
        let sizes =
            view.widget.children().into_iter().filter(Widget::is_visible).map(|child| child.state().size.preferred);
        let size: Vec2 = sizes.fold(Vec2::new(0.0, view.ui.spacing().interact_size.y), |whole, size| {
            Vec2::new(whole.x + size.x + gap, whole.y.max(size.y))
        });
        Size { maximum: Vec2::new(f32::INFINITY, size.y + 4.0), ..Size::fixed(size + Vec2::splat(4.0)) }
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let builder =
            egui::UiBuilder::new().max_rect(view.rect().shrink(2.0)).layout(egui::Layout::top_down(egui::Align::Min));
        view.ui.scope_builder(builder, |ui| {
            menu::MenuBar::new().ui(ui, |ui| {
                ui.ctx().accesskit_node_builder(ui.unique_id(), |node| node.set_role(Role::MenuBar));
                view.pass.draw_entries(ui, view.widget);
            })
        });
        None
    }
}

#[derive(Default)]
pub(crate) struct Menu {
    pub(crate) text: String,
    pub(crate) icon: Option<Icon>,
    pub(crate) was_open: bool,
    is_opened_by_key: bool,
}

impl Control for Menu {
    fn size(&self, view: &mut View<'_>) -> Size {
        Size::fixed(
            caption_size(view, self.icon.as_ref(), &self.text)
                + view.ui.spacing().button_padding * 2.0
                + Vec2::splat(2.0),
        )
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let atoms: Atoms<'static> = caption(view, self.icon.as_ref(), &self.text);
        let (is_typed, is_nested): (bool, bool) = (view.take_trigger() || takes_letter(view), is_in_popup(view));
        let content = |ui: &mut Ui| view.pass.draw_entries(ui, view.widget);
        let (response, open) = if is_nested {
            SubMenuButton::new(atoms).ui(view.ui, content)
        } else {
            MenuButton::new(atoms).ui(view.ui, content)
        };
        if is_typed {
            if is_nested {
                let id: egui::Id = SubMenu::id_from_widget_id(response.id);
                MenuState::mark_shown(view.ui.ctx(), id);
                MenuState::from_ui(view.ui, |state, _| state.open_item = Some(id));
            } else {
                Popup::open_id(view.ui.ctx(), Popup::default_response_id(&response));
            }
            // The letters that follow are for the menu, not for a text field.
            view.ui.memory_mut(egui::Memory::stop_text_input);
            view.ui.ctx().request_repaint();
        }
        // The application may have replaced the entries, as it often does when it hears that the menu has opened.
        self.is_opened_by_key = is_typed || (self.is_opened_by_key && open.is_some());
        let is_closing: bool = view.ui.input(|input| input.key_pressed(Key::Escape) || input.pointer.any_click());
        if self.is_opened_by_key && !is_closing && view.ui.memory(|memory| memory.focused().is_none()) {
            entries(view.widget).iter().take(1).for_each(Widget::request_focus);
        }
        view.pass.has_open_popup |= is_typed || open.is_some();
        view.ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_role(Role::MenuItem);
            node.set_has_popup(HasPopup::Menu);
            node.set_expanded(open.is_some());
        });
        if !std::mem::replace(&mut self.was_open, open.is_some()) && open.is_some() {
            view.emit(EventKind::MenuOpened);
        }
        Some(response.accessible_name(view.name_from(&self.text)))
    }

    fn text(&self) -> Option<&str> {
        Some(&self.text)
    }
}

/// Its owner draws its entries. As a document's root it shows them in place, to be looked at.
#[derive(Default)]
pub(crate) struct PopupMenu;

impl Control for PopupMenu {
    fn size(&self, view: &mut View<'_>) -> Size {
        Size::flexible(
            Vec2::new(160.0, view.ui.spacing().interact_size.y * 1.5 * view.widget.children().len() as f32),
            Vec2::ZERO,
        )
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let info = egui::UiStackInfo::new(egui::UiKind::Menu)
            .with_tag_value(menu::MenuConfig::MENU_CONFIG_TAG, menu::MenuConfig::default());
        let builder = egui::UiBuilder::new()
            .closable()
            .ui_stack_info(info)
            .layout(egui::Layout::top_down_justified(egui::Align::Min));
        view.ui.scope_builder(builder, |ui| view.pass.draw_entries(ui, view.widget));
        None
    }
}

#[derive(Default)]
pub(crate) struct Separator {
    /// The way in which its line runs.
    pub(crate) axis: Axis,
}

impl Control for Separator {
    fn size(&self, _: &mut View<'_>) -> Size {
        let mut size: Size = Size::fixed(Vec2::splat(6.0));
        size.maximum[self.axis] = f32::INFINITY;
        size
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let (rect, stroke) = (view.rect(), view.ui.visuals().widgets.noninteractive.bg_stroke);
        match (view.is_entry, self.axis) {
            (true, _) => _ = view.ui.separator(),
            (false, 0) => _ = view.ui.painter().hline(rect.x_range(), rect.center().y, stroke),
            (false, _) => _ = view.ui.painter().vline(rect.center().x, rect.y_range(), stroke),
        }
        None
    }
}
