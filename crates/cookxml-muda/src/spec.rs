//! What an element has said, until its end tag makes a muda object of it.
//!
//! muda takes an item's id, and whether it has an icon, only when it makes the item. So each tag fills a `Spec`,
//! and has a finish step.

use cookxml::{BoxError, Context, Location};
use cookxml_gui::Mnemonic;
use muda::accelerator::KeyAccelerator;
use muda::{AboutMetadata, CheckMenuItem, Icon, IconMenuItem, IsMenuItem, Menu, MenuItem, MenuItemKind, Submenu};

use crate::wiring::{Action, Wiring};

#[derive(Default)]
pub(crate) struct Spec {
    pub(crate) text: Option<String>,
    pub(crate) mnemonic: Option<Mnemonic>,
    pub(crate) icon: Option<Icon>,
    pub(crate) accelerator: Option<(KeyAccelerator, Location)>,
    pub(crate) is_disabled: bool,
    pub(crate) is_selected: bool,
    pub(crate) action: Action,
    pub(crate) children: Vec<MenuItemKind>,
    pub(crate) about: AboutMetadata,
}

fn as_item(kind: &MenuItemKind) -> &dyn IsMenuItem {
    match kind {
        MenuItemKind::MenuItem(item) => item,
        MenuItemKind::Submenu(item) => item,
        MenuItemKind::Predefined(item) => item,
        MenuItemKind::Check(item) => item,
        MenuItemKind::Icon(item) => item,
    }
}

impl Spec {
    /// The text as muda reads it: `&` marks the mnemonic, and `&&` is a plain one.
    pub(crate) fn label(&self, cx: &mut Context<'_>) -> String {
        let text: &str = self.text.as_deref().unwrap_or_default();
        let at: Option<usize> = self.mnemonic.and_then(|mnemonic| text.find(|letter| mnemonic.matches(letter)));
        if let (Some(Mnemonic(letter)), None) = (self.mnemonic, at) {
            cx.warn(format_args!("the mnemonic `{letter}` has no effect in muda, because it is not in the `text`"));
        }
        let (before, after) = text.split_at(at.unwrap_or(text.len()));
        [before, after].map(|part| part.replace('&', "&&")).join(if at.is_some() { "&" } else { "" })
    }

    fn items(&self) -> Vec<&dyn IsMenuItem> {
        self.children.iter().map(as_item).collect()
    }

    pub(crate) fn into_menu(self, _: &mut Context<'_>) -> Result<Menu, BoxError> {
        Ok(Menu::with_items(&self.items())?)
    }

    pub(crate) fn into_submenu(self, cx: &mut Context<'_>) -> Result<Submenu, BoxError> {
        let menu = Submenu::with_items(self.label(cx), !self.is_disabled, &self.items())?;
        self.icon.into_iter().for_each(|icon| menu.set_icon(Some(icon)));
        Ok(menu)
    }

    pub(crate) fn into_item(self, cx: &mut Context<'_>) -> Result<MenuItemKind, BoxError> {
        let (label, is_enabled, keys) =
            (self.label(cx), !self.is_disabled, self.accelerator.clone().map(|(keys, _)| keys));
        let id = Wiring::of(cx).id_for(&self.action, false);
        let item: MenuItemKind = if self.icon.is_some() {
            let item = IconMenuItem::with_id(id, label, is_enabled, self.icon.clone(), None);
            item.set_key_accelerator(keys).map(|()| item.kind())?
        } else {
            let item = MenuItem::with_id(id, label, is_enabled, None);
            item.set_key_accelerator(keys).map(|()| item.kind())?
        };
        Wiring::add(cx, &item, self);
        Ok(item)
    }

    pub(crate) fn into_check_item(self, cx: &mut Context<'_>) -> Result<CheckMenuItem, BoxError> {
        let id = Wiring::of(cx).id_for(&self.action, true);
        let item = CheckMenuItem::with_id(id, self.label(cx), !self.is_disabled, self.is_selected, None);
        item.set_key_accelerator(self.accelerator.clone().map(|(keys, _)| keys))?;
        Wiring::add(cx, &item.kind(), self);
        Ok(item)
    }
}
