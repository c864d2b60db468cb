//! CookSwing's tags that have no counterpart here. Each loads with a warning that names it.

use cookxml::{BoxError, Context, LibraryBuilder};
use egui::{Align, Vec2};

use super::component::note_setup;
use super::{family, heir, warn_once};
use crate::border::{Border, Matte};
use crate::controls::TextKind;
use crate::{Label, TextField, Widget};

const WIDGETS: &str = "applet desktoppane filechooser internalframe rootpane scrollbar tableheader tooltip";

const OTHERS: &str = "clientproperty dateformatter defaultformatter defaultformatterfactory internationalformatter \
    maskformatter numberformatter rectangle spinner-dateeditor spinner-defaulteditor spinner-listeditor spinner-numbereditor \
    spinnerdatemodel spinnerlistmodel spring springconstraint syncbuttonstate uimanager";

/// The items that only the system's own menus have.
const NATIVE_ITEMS: &str = "about actualsize bringalltofront delete emojiandsymbols hide hideothers pasteandmatchstyle \
    sectionheader services showall startdictation startspeaking stopspeaking zoomin zoomout";

fn leave_out(cx: &mut Context<'_>, result: &str) -> Result<(), BoxError> {
    let name: String = cx.take_element()?.name().to_owned();
    cx.warn(format_args!("<{name}> has no counterpart in egui; {result}"));
    Ok(())
}

pub(super) fn register(tags: &mut LibraryBuilder) {
    for name in WIDGETS.split_whitespace() {
        tags.tag_with(name, move |cx| {
            leave_out(cx, "a placeholder is drawn, and its attributes and content are left out")?;
            let label: Label = Label { text: format!("<{name}>"), align: [Some(Align::Center); 2], ..Label::default() };
            let widget: Widget = Widget::new(name, cx.location(), label);
            widget.state_mut().border = Some(Border::Line(Matte::thin_line()));
            widget.state_mut().minimum_size = Some(Vec2::ZERO);
            Ok(widget)
        })
        .handle()
        .on_start(note_setup)
        .open_content()
        .ignore("*")
        .doc("Not honoured: a warning, and a placeholder is drawn.");
    }
    for name in OTHERS.split_whitespace().chain(NATIVE_ITEMS.split_whitespace()) {
        tags.tag_with(name, |cx| leave_out(cx, "it is left out"))
            .no_add()
            .open_content()
            .ignore("*")
            .doc("Not honoured: a warning.");
    }

    tags.tag_with("defaulttablemodel", |cx| {
        cx.take_element()?;
        cx.warn("this model is in no <table> or <noadd>; it is left out");
        Ok(())
    })
    .no_add()
    .open_content()
    .ignore("*")
    .doc("Outside a `table` or `noadd`, a warning.");

    let standing_in = |result: &'static str| {
        move |cx: &mut Context<'_>| {
            warn_once(cx, format!("<{}> has no counterpart in egui; {result}", cx.element().name()));
            Ok(())
        }
    };
    let plain = standing_in("its text is plain");
    family(tags, "styled-text", "textarea")
        .doc("Not honoured: a warning, and the text is plain.")
        .on_start(move |_, cx| plain(cx));
    for name in ["editorpane", "textpane"] {
        super::unhonoured(
            heir(tags, name, "styled-text", || TextField::new(TextKind::Area))
                .doc("Drawn as a `textarea`, with a warning."),
            "contenttype page",
        );
    }
    let formatted = heir(tags, "formattedtextfield", "textfield", || TextField::new(TextKind::Line))
        .doc("Drawn as a `textfield`, with a warning.")
        .on_start(move |_, cx| plain(cx));
    super::unhonoured(formatted, "focuslostbehavior value");
    let flowing = standing_in("its widgets flow");
    tags.tag::<()>("springlayout")
        .no_add()
        .doc("Not honoured: a warning, and the widgets flow.")
        .on_start(move |_, cx| flowing(cx))
        .adder_with(|_, child: Widget, cx| cx.add_to_ancestor(child));
}
