//! Buttons, menus and their items, and button groups.

use cookxml::{Diagnostic, DiagnosticKind, LibraryBuilder, Severity};

use super::accelerators::set_accelerator;
use super::{WidgetTag, family, heir, horizontal, unhonoured, warn_of_html, with_control};
use crate::controls::{ButtonKind, Group, Menu};
use crate::{Button, EventKind, Widget};

pub(super) fn register(tags: &mut LibraryBuilder) {
    tags.abstract_tag::<Widget>("mnemonic-owner")
        .doc("It can be activated from the keyboard.")
        .setter("mnemonic", |widget, letter| widget.state_mut().mnemonic = Some(letter))
        .setter_doc("mnemonic", "The letter that activates it with Alt, or alone in an open menu.");

    let button = family(tags, "abstractbutton", "component")
        .inherit("mnemonic-owner", |widget| widget)
        .doc("What buttons and menu items have.")
        .setter_doc("text", "What it says.")
        .setter_doc("icon", "The picture before its text.")
        .setter_doc("selected", "Whether a toggle, check box or radio button is on.")
        .setter_doc("margin", "The room around a button's text. Opposite sides share theirs equally.")
        .setter_doc("contentareafilled", "Whether a button has a face while the pointer is elsewhere.")
        .setter_doc("horizontalalignment", "Where its text stands.")
        .on_end(warn_of_html)
        .control_setter("text", |button: &mut Button, text| button.text = text)
        .alias("text", "label")
        .control_setter("icon", |button: &mut Button, icon| button.icon = Some(icon))
        .control_setter("selected", Button::set_selected)
        .setter_with("accelerator", set_accelerator)
        .setter_doc("accelerator", "The keys that activate it, even while its menu is closed.")
        .control_setter("margin", |button: &mut Button, margin| button.margin = Some(margin))
        .control_setter("contentareafilled", |button: &mut Button, filled: bool| button.is_flat = !filled)
        .control_setter_via("horizontalalignment", horizontal(), |button: &mut Button, align| {
            button.align = Some(align)
        })
        .setter("actioncommand", |button, command| button.state_mut().command = Some(command))
        .setter_doc("actioncommand", "The `command` of its events, in place of its text.")
        .listener(EventKind::Action)
        .alias("actionlistener", "action")
        .listener(EventKind::Item)
        .listener(EventKind::Change);
    unhonoured(
        button,
        "borderpainted defaultcapable disabledicon displayedmnemonicindex focuspainted horizontaltextposition icontextgap \
         pressedicon rolloverenabled rollovericon selectedicon verticalalignment verticaltextposition",
    );
    for (name, kind, doc) in [
        ("button", ButtonKind::Push, "A button."),
        ("togglebutton", ButtonKind::Toggle, "A button that stays down."),
        ("checkbox", ButtonKind::Check, "A box to tick."),
        ("radiobutton", ButtonKind::Radio, "One choice of a `buttongroup`."),
        ("menuitem", ButtonKind::Push, "An item in a menu."),
        ("checkboxmenuitem", ButtonKind::Check, "An item with a box to tick."),
        ("radiobuttonmenuitem", ButtonKind::Radio, "An item that is one choice of a `buttongroup`."),
    ] {
        heir(tags, name, "abstractbutton", move || Button::new(kind)).doc(doc);
    }
    tags.extend_tag::<Widget>("button")
        .control_setter("defaultbutton", |button: &mut Button, is_default| button.is_default = is_default)
        .setter_doc(
            "defaultbutton",
            "Whether Enter presses it while the focus is in its window, on a widget that has no use for Enter.",
        );
    tags.extend_tag::<Widget>("checkboxmenuitem").alias("selected", "state");

    heir(tags, "menu", "menus", Menu::default)
        .inherit("mnemonic-owner", |widget| widget)
        .doc("A menu, in a bar or in another menu.")
        .setter_doc("text", "What it says.")
        .setter_doc("icon", "The picture before its text.")
        .control_setter("text", |menu: &mut Menu, text| menu.text = text)
        .alias("text", "label")
        .control_setter("icon", |menu: &mut Menu, icon| menu.icon = Some(icon))
        .on_end(warn_of_html)
        .listener(EventKind::MenuOpened);

    tags.tag::<Group>("buttongroup")
        .handle()
        .no_add()
        .doc("Lets only one of its buttons be selected. It puts them in no container, so name them with `idref`.")
        .adder_with(|group, member: Widget, cx| {
            with_control(&member, |button: &mut Button| button.join(group))?;
            group.members.borrow_mut().push(member.downgrade());
            cx.defer(move |_| match member.parent() {
                Some(_) => Ok(()),
                None => {
                    Err(Diagnostic::new(DiagnosticKind::Unsupported, "this button is in a group, but in no container")
                        .with_help("write it in its container with an `id`, and name it here with <idref>")
                        .with_severity(Severity::Warning)
                        .into())
                }
            });
            Ok(())
        });
}
