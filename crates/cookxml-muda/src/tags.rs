//! CookSwing's menu tags as a tag library. It uses only cookxml's public API.

use std::sync::LazyLock;

use cookxml::{BoxError, Context, InheritableTagLibrary, LibraryBuilder, TagBuilder};
use cookxml_gui::{EventName, NAMESPACE, Picture, resource_bundle, unhonoured};
use muda::accelerator::KeyAccelerator;
use muda::{CheckMenuItem, Icon, Menu, MenuItemKind, PredefinedMenuItem, Submenu};

use crate::keys::Accelerators;
use crate::spec::Spec;
use crate::wiring::{Group, Wiring};

pub(crate) const TOOLKIT: &str = "muda";

/// The tag library, with the common library on.
///
/// `<menubar>` and `<popupmenu>` give a [`Menu`], and `<menu>` a [`Submenu`]. A menu takes any tag that gives a
/// [`MenuItemKind`], so another crate can add items of its own.
///
/// ```
/// use cookxml_muda::muda::{IsMenuItem, Menu, MenuItem};
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.extend(cookxml_muda::library());
/// tags.tag_with("version", |_| Ok(MenuItem::new(env!("CARGO_PKG_VERSION"), false, None).kind()));
///
/// let menu: Menu = tags.build()?.load_str("<popupmenu><version/><separator/><copy/></popupmenu>")?;
/// assert_eq!(menu.items().len(), 3);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub fn library() -> &'static InheritableTagLibrary {
    static LIBRARY: LazyLock<InheritableTagLibrary> = LazyLock::new(|| {
        let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
        tags.common().namespace(NAMESPACE);
        for register in [values, menus, items, crate::stock::register, egui_only] {
            register(&mut tags);
        }
        tags.build().expect("the menu library is sound")
    });
    &LIBRARY
}

fn values(tags: &mut LibraryBuilder) {
    cookxml_gui::converters(tags);
    tags.converter_impl(Accelerators);
    // muda's clones are handles to one object. As `cloneable`, they can have an `id` and be named again.
    tags.cloneable::<Menu>().cloneable::<Submenu>().cloneable::<MenuItemKind>();
    tags.cloneable::<CheckMenuItem>().cloneable::<PredefinedMenuItem>();
    tags.upcast(MenuItemKind::Submenu).upcast(MenuItemKind::Check).upcast(MenuItemKind::Predefined);

    cookxml_gui::value_tag::<KeyAccelerator>(tags, "keystroke", "string", "A key with its modifiers.");
    for name in ["icon", "imageicon", "image"] {
        cookxml_gui::value_tag::<Picture>(tags, name, "src", "A picture.");
    }
}

/// A translation can hold a NUL, at which the systems' strings end.
pub(crate) fn plain_text(text: String) -> Result<String, BoxError> {
    if text.contains('\0') { Err("a menu cannot show the character NUL".into()) } else { Ok(text) }
}

pub(crate) fn labelled(tag: TagBuilder<'_, Spec>) -> TagBuilder<'_, Spec> {
    tag.inherit("component", |spec| spec)
        .setter_with("text", |spec, text, _| plain_text(text).map(|text| spec.text = Some(text)))
        .alias("text", "label")
        .setter_doc("text", "What it says. A `&` stays a `&`.")
        .setter("mnemonic", |spec, letter| spec.mnemonic = Some(letter))
        .setter_doc("mnemonic", "The letter of its text that activates it. macOS has none.")
}

fn switchable(tag: TagBuilder<'_, Spec>) -> TagBuilder<'_, Spec> {
    labelled(tag)
        .setter("enabled", |spec, enabled: bool| spec.is_disabled = !enabled)
        .setter_doc("enabled", "Whether it can be chosen.")
}

fn pictured(tag: TagBuilder<'_, Spec>) -> TagBuilder<'_, Spec> {
    tag.setter_with("icon", |spec, Picture { rgba, width, height, .. }, _| {
        spec.icon = Some(Icon::from_rgba(rgba, width, height)?);
        Ok(())
    })
    .setter_doc("icon", "The picture before its text.")
}

fn menus(tags: &mut LibraryBuilder) {
    resource_bundle(tags.extend_tag::<()>("noadd"));
    unhonoured(
        resource_bundle(tags.abstract_tag::<Spec>("component")).doc("What every menu and item has."),
        TOOLKIT,
        "background cursor enabled focused focuslistener font foreground horizontalalignment keylistener margin maximumsize \
         menulistener minimumsize mouselistener name opaque orientation popupmenulistener preferredsize tooltiptext visible",
    );
    let add = |spec: &mut Spec, item: MenuItemKind| spec.children.push(item);
    tags.tag::<Spec>("menubar")
        .inherit("component", |spec| spec)
        .doc("A row of menus.")
        .adder_with(move |bar, item: MenuItemKind, cx| {
            if item.as_submenu().is_none() {
                cx.warn("a menu bar on macOS holds only menus, and would not show this");
            }
            add(bar, item);
            Ok(())
        })
        .finish_with(Spec::into_menu);
    tags.tag::<Spec>("popupmenu")
        .inherit("component", |spec| spec)
        .doc("A context menu, or that of a tray icon.")
        .adder(add)
        .finish_with(Spec::into_menu);
    pictured(switchable(tags.tag("menu")))
        .doc("A menu, in a bar or in another menu.")
        .adder(add)
        .finish_with(Spec::into_submenu);
    for name in ["separator", "menusplit"] {
        tags.tag::<Spec>(name)
            .inherit("component", |spec| spec)
            .doc("A line.")
            .finish(|_| PredefinedMenuItem::separator());
    }
}

fn items(tags: &mut LibraryBuilder) {
    switchable(tags.abstract_tag("abstractbutton"))
        .doc("What menu items have.")
        .setter_with("accelerator", |spec, keys, cx| {
            spec.accelerator = Some((keys, cx.location()));
            Ok(())
        })
        .setter_doc("accelerator", "The keys that activate it. `control` is Cmd on macOS.")
        .setter("actionlistener", |spec, EventName(name)| spec.action.on_action = Some(name))
        .alias("actionlistener", "action")
        .setter_doc("actionlistener", "The name of its events, and its `MenuId`.")
        .setter("actioncommand", |spec, command| spec.action.command = Some(command))
        .setter_doc("actioncommand", "The `command` of its events, in place of its text.");
    let item = pictured(tags.tag("menuitem")).inherit("abstractbutton", |spec| spec).doc("An item in a menu.");
    unhonoured(item.finish_with(Spec::into_item), TOOLKIT, "changelistener itemlistener selected");

    for (name, doc) in [
        ("checkboxmenuitem", "An item with a tick."),
        ("radiobuttonmenuitem", "An item that is one choice of a `buttongroup`. It is shown with a tick."),
    ] {
        let item = tags
            .tag::<Spec>(name)
            .inherit("abstractbutton", |spec| spec)
            .doc(doc)
            .setter("selected", |spec, selected| spec.is_selected = selected)
            .alias("selected", "state")
            .setter_doc("selected", "Whether it is ticked.")
            .setter("itemlistener", |spec, EventName(name)| spec.action.on_item = Some(name))
            .setter_doc("itemlistener", "The name of the event that is sent when its tick changes.")
            .setter("changelistener", |spec, EventName(name)| spec.action.on_change = Some(name))
            .setter_doc("changelistener", "Like `itemlistener`.")
            .finish_with(Spec::into_check_item);
        unhonoured(item, TOOLKIT, "icon");
    }

    tags.tag::<Group>("buttongroup")
        .handle()
        .no_add()
        .doc("Lets only one of its items be selected. It puts them in no menu, so name them with `idref`.")
        .adder_with(|group, item: CheckMenuItem, cx| {
            let element = cx.element();
            if element.name().ends_with("menuitem") && ["id", "var", "idref", "varref"].iter().all(|it| element.attribute(it).is_none()) {
                cx.warn("this item is in a group, but in no menu; write it in its menu with an `id`, and name it here with <idref>");
            }
            Wiring::of(cx).join(group, item);
            Ok(())
        });
}

/// What else a menu of `cookxml-egui` is likely to hold.
fn egui_only(tags: &mut LibraryBuilder) {
    for name in "button checkbox combobox label panel radiobutton slider template textfield togglebutton".split(' ') {
        let leave_out = move |cx: &mut Context<'_>| {
            cx.take_element()?;
            cx.warn(format_args!("<{name}> has no counterpart in muda; it is left out"));
            Ok(())
        };
        tags.tag_with(name, leave_out).no_add().open_content().ignore("*").doc("Not honoured: a warning.");
    }
}
