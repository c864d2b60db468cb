//! One file means the same to this crate and to `cookxml-egui`.
#![cfg(not(target_vendor = "apple"))]

use cookxml_egui::egui::{Key, Modifiers};
use cookxml_egui::{Button, Gui, Widget};
use cookxml_muda::Menus;
use cookxml_muda::muda::{MenuEvent, MenuItemKind, accelerator};
use egui_kittest::Harness;

const XML: &str = include_str!("../examples/menu.xml");

fn egui_outline(menu: &Widget) -> String {
    let line = |item: &Widget| {
        let is_selected = item.control::<Button>().is_some_and(|button| button.is_selected());
        format!("{} {} {is_selected} [{}]", item.text().unwrap_or_default(), item.is_enabled(), egui_outline(item))
    };
    menu.children().iter().map(line).collect::<Vec<_>>().join(", ")
}

fn muda_outline(items: &[MenuItemKind]) -> String {
    let line = |item: &MenuItemKind| {
        let (text, is_enabled, is_selected, inside) = match item {
            MenuItemKind::MenuItem(it) => (it.text(), it.is_enabled(), false, vec![]),
            MenuItemKind::Icon(it) => (it.text(), it.is_enabled(), false, vec![]),
            MenuItemKind::Check(it) => (it.text(), it.is_enabled(), it.is_checked(), vec![]),
            MenuItemKind::Submenu(it) => (it.text(), it.is_enabled(), false, it.items()),
            MenuItemKind::Predefined(it) => (it.text(), true, false, vec![]),
        };
        let shown = text.split("&&").map(|part| part.replace('&', "")).collect::<Vec<_>>().join("&");
        format!("{shown} {is_enabled} {is_selected} [{}]", muda_outline(&inside))
    };
    items.iter().map(line).collect::<Vec<_>>().join(", ")
}

fn egui_accelerators(menu: &Widget) -> usize {
    let own = usize::from(menu.control::<Button>().is_some_and(|button| button.accelerator().is_some()));
    own + menu.children().iter().map(egui_accelerators).sum::<usize>()
}

#[test]
fn both_have_the_same_texts_states_shortcuts_and_events() {
    let (gui, menus) = (Gui::load(XML).unwrap(), Menus::load(XML).unwrap());
    assert!(gui.diagnostics().is_empty() && menus.diagnostics().is_empty());
    assert!(egui_outline(gui.root()).contains("Save & Close true false [], Print false false []"));
    assert_eq!((menus.accelerators().count(), egui_accelerators(gui.root())), (7, 7));

    // Each of muda's shortcuts is pressed in egui, twice, and its item is chosen in muda.
    let mut app = Harness::new_ui_state(|ui, events: &mut Vec<_>| events.extend(gui.show(ui)), Vec::new());
    let mut names = Vec::new();
    for (item, keys) in menus.accelerators().flat_map(|it| [it, it]) {
        assert_eq!(egui_outline(gui.root()), muda_outline(&menus.root().items()));
        let [command, alt, shift] =
            [accelerator::CMD_OR_CTRL, accelerator::Modifiers::ALT, accelerator::Modifiers::SHIFT]
                .map(|modifier| keys.modifiers().contains(modifier));
        app.key_press_modifiers(
            Modifiers { command, alt, shift, ..Modifiers::NONE },
            Key::from_name(&keys.key().to_string()).unwrap(),
        );
        app.run();
        let from_egui: Vec<_> = app.state_mut().drain(..).map(|event| (event.name, event.command)).collect();

        item.as_check_menuitem().into_iter().for_each(|item| item.set_checked(!item.is_checked()));
        let sent = item.as_menuitem().is_none_or(|item| item.is_enabled()).then(|| MenuEvent { id: item.id().clone() });
        let from_muda: Vec<_> =
            sent.iter().flat_map(|event| menus.handle(event)).map(|event| (event.name, event.command)).collect();
        assert_eq!(from_egui, from_muda);
        names.extend(from_muda.into_iter().map(|(name, _)| name));
    }
    assert_eq!(egui_outline(gui.root()), muda_outline(&menus.root().items()));
    assert_eq!(names.join(" "), "open open save save quit quit toolbar toolbar size size size size");
}

#[test]
fn egui_takes_each_tag_and_each_honoured_attribute_of_this_crate() {
    let own = cookxml_muda::library().tags().filter(|tag| tag.namespace() == Some(cookxml_muda::NAMESPACE));
    for tag in own.filter(|tag| !tag.is_abstract()) {
        let theirs = cookxml_egui::library().tag(tag.name()).unwrap_or_else(|| panic!("<{}>", tag.name()));
        for setter in tag.setters().filter(|it| !it.doc().unwrap().starts_with("Not honoured")) {
            let has = theirs.setters().any(|it| it.name() == setter.name());
            assert!(has || theirs.doc() == Some("Not honoured: a warning."), "<{} {}>", tag.name(), setter.name());
        }
    }
}
