//! The keys that move through menus. egui has Up and Down, and the way into and out of a submenu; the rest is here.

use egui::{Context, Key};

use super::claims::MENU_KEY;
use super::{focused, take, take_key};
use crate::Widget;
use crate::controls::{Menu, MenuBar, entries, is_in_menu};

fn is_bar(widget: &Widget) -> bool {
    widget.is::<MenuBar>()
}

fn is_open(menu: &Widget) -> bool {
    menu.control::<Menu>().is_some_and(|menu| menu.was_open)
}

fn bar_of(menu: &Widget) -> Option<Widget> {
    menu.parent().filter(|parent| is_bar(parent) && menu.is::<Menu>())
}

fn open(menu: &Widget) {
    menu.state_mut().is_triggered = true;
}

pub(super) fn navigate(ctx: &Context, widgets: &[Widget], may_open: bool) {
    let in_bar = || widgets.iter().filter(|widget| widget.rect().is_some() && bar_of(widget).is_some());
    if let Some(first) = in_bar().next().filter(|_| may_open && take(ctx, MENU_KEY)) {
        return open(first);
    }
    if ctx.text_edit_focused() {
        return;
    }
    let entry: Option<&Widget> = focused(ctx, widgets).filter(|widget| is_in_menu(widget));
    let opened: Option<&Widget> = in_bar().find(|menu| is_open(menu));
    // The menu or bar that the keys move in.
    let level: Option<Widget> = entry.and_then(Widget::parent).filter(|it| opened.is_none() || !is_bar(it));
    let Some(level) = level.or(opened.cloned()) else { return };
    let siblings: Vec<Widget> = entries(&level);
    for (key, end) in [(Key::Home, siblings.first()), (Key::End, siblings.last())] {
        end.into_iter().filter(|_| take_key(ctx, key)).for_each(Widget::request_focus);
    }

    let Some((top, bar)) = opened.or(entry).and_then(|top| Some((top, bar_of(top)?))) else { return };
    if opened.is_none() && [Key::ArrowDown, Key::Enter, Key::Space].into_iter().any(|key| take_key(ctx, key)) {
        return open(top);
    }
    let menus: Vec<Widget> = entries(&bar).into_iter().filter(|it| it.is::<Menu>()).collect();
    let at: usize = menus.iter().position(|menu| menu == top).unwrap_or(0);
    let leads_in: bool = entry.is_some_and(|entry| entry != top && entry.is::<Menu>());
    let leads_out: bool = level != *top && level != bar;
    for (key, is_for_egui, step) in
        [(Key::ArrowRight, leads_in, 1), (Key::ArrowLeft, leads_out, menus.len().saturating_sub(1))]
    {
        if let Some(next) = menus.iter().cycle().nth(at + step).filter(|_| !is_for_egui && take_key(ctx, key)) {
            if opened.is_some() { open(next) } else { next.request_focus() }
        }
    }
}
