//! What documents are told, and that none can break the drawing.

use cookxml::{Input, MemoryResolver};
use cookxml_egui::{Gui, library};
use fastrand::Rng;

use crate::show;

fn told(xml: &str) -> String {
    Gui::load(xml).map_or_else(|error| error.to_string(), |gui| gui.diagnostics().to_string()).replace("<input>:", "")
}

#[test]
fn a_widget_has_one_parent_and_is_never_inside_itself() {
    assert_eq!(
        told("<panel><label id='a'/><panel><idref ctor='a'/></panel></panel>"),
        "1:31: cannot add <idref> to <panel>: a widget has only one parent (it is already in this <panel>: 1:2)"
    );
    assert!(
        told("<panel id='a'><flowlayout><panel><idref ctor='a'/></panel></flowlayout></panel>")
            .contains("inside itself")
    );
    let theirs = Gui::load("<panel><panel/></panel>").unwrap();
    let loader = library().loader().id("outer", theirs.root().clone()).id("inner", theirs.root().children()[0].clone());
    let error = loader.load::<cookxml_egui::Widget>("<panel idref='inner'><idref ctor='outer'/></panel>").unwrap_err();
    assert!(error.to_string().ends_with("this would put a widget inside itself"));
}

#[test]
fn what_egui_cannot_honour_is_a_warning_that_names_it() {
    assert_eq!(
        told(
            "<panel alignmentx='0'>\n<tooltip tiptext='false'/>\n<label font='Serif,bold,12' caretlistener='x'/><label font='Serif,bold,12'/>\n<dialog/><buttongroup><radiobutton/></buttongroup></panel>"
        ),
        "1:20: warning: `alignmentx` has no effect in egui\n\
         2:2: warning: <tooltip> has no counterpart in egui; a placeholder is drawn, and its attributes and content are left out\n\
         3:14: warning: egui has no font `Serif`; its proportional font is used\n\
         3:14: warning: egui has no bold face; bold text is drawn in its strong colour\n\
         3:44: warning: `caretlistener` has no effect in egui\n\
         4:2: warning: this <dialog> is never shown; give it an `id` for the application to open it by, or visible=\"true\"\n\
         4:24: warning: this button is in a group, but in no container; write it in its container with an `id`, and name it here with <idref>"
    );
}

#[test]
fn html_is_a_warning_where_swing_would_render_it() {
    for tag in ["label", "checkbox", "menu"] {
        assert_eq!(
            told(&format!("<{tag} text='&lt;HTML>a'/>")),
            "1:2: warning: egui shows HTML in a text as it is written"
        );
    }
    assert_eq!(told("<panel><textfield text='&lt;html>'/><label text='ééé &lt;html>'/></panel>"), "");
}

#[test]
fn what_swing_drops_in_silence_is_an_error() {
    for (xml, expected) in [
        ("<frame><label/><label/></frame>", "it has its content already"),
        ("<panel><borderlayout><label/><label/></borderlayout></panel>", "Center has a widget already"),
        (
            "<panel><borderlayout><constraint location='Nroth'><label/></constraint></borderlayout></panel>",
            "did you mean `North`?",
        ),
        ("<panel><gridbagconstraints><label/></gridbagconstraints></panel>", "need a <gridbaglayout>"),
        ("<panel><tab><label/></tab></panel>", "needs a <tabbedpane>"),
        ("<panel><flowlayout/><gridlayout/></panel>", "it has a layout already"),
        ("<panel><boxlayout><label/></boxlayout></panel>", "<boxlayout> needs `ctor`"),
        ("<splitpane><label/><label/><label/></splitpane>", "holds only one widget"),
        ("<label><label/></label>", "<label> cannot contain <label>"),
        ("<label labelfor='id:nobody'/>", "there is no id `nobody`"),
        ("<label foreground='lightish'/>", "expected a colour"),
        ("<label preferredsize='1,2,3'/>", "expected a width and a height"),
        ("<label preferredsize='NaN,1'/>", "expected a width and a height"),
        ("<label font='Dialog,blod,12'/>", "expected a family"),
        ("<menuitem accelerator='contrl X'/>", "expected modifiers and a key"),
        ("<slider minimum='9' maximum='1'/>", "is above the maximum"),
        ("<label tag='slider' value='1'/>", "a <label> does not take this"),
    ] {
        let error = Gui::load(xml).unwrap_err();
        assert!(error.diagnostics()[0].to_string().contains(expected), "{xml}: {error}");
    }
}

#[test]
fn converters_read_swings_forms() {
    use cookxml_egui::egui::{Color32, Key, KeyboardShortcut, Modifiers};
    let color = |text: &str| library().load_str::<Color32>(&format!("<color value='{text}'/>")).unwrap().to_array();
    assert_eq!(["#f00", "FF0000", "255, 0, 0", "RED", "#ff0000ff"].map(color), [[255, 0, 0, 255]; 5]);
    assert_eq!(color("darkGray"), [64, 64, 64, 255]);
    let keys = |text: &str| library().load_str::<KeyboardShortcut>(&format!("<keystroke string='{text}'/>")).unwrap();
    assert_eq!(
        ["control shift PAGE_UP", "Shift+Ctrl+PageUp"].map(keys),
        [KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, Key::PageUp); 2]
    );
    assert_eq!(keys("alt x"), KeyboardShortcut::new(Modifiers::ALT, Key::X));
    assert_eq!(Gui::load("<frame size='640x480'/>").unwrap().viewport().inner_size, Some([640.0, 480.0].into()));
}

#[test]
fn icons_come_through_the_resolver() {
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbaImage::new(30, 40).write_to(&mut png, image::ImageFormat::Png).unwrap();
    let files = MemoryResolver::new().file("a.png", png.get_ref()).file("bad.png", "no picture");
    let load = |xml: &str| Gui::load(Input::text(xml).resolver(files.clone()));
    let app = show(
        load("<panel><label id='a' icon='a.png'/><button><imageicon src='a.png' setas='icon'/></button></panel>")
            .unwrap(),
    );
    assert_eq!(app.state().0.widget("a").unwrap().rect().unwrap().size(), [30.0, 40.0].into());
    assert!(load("<label icon='bad.png'/>").is_err() && Gui::load("<label icon='Cargo.toml'/>").is_err());
}

/// Random elements from the library's own account of itself.
fn element(rng: &mut Rng, tag: cookxml::TagInfo<'static>, depth: usize, xml: &mut String) {
    let values = [
        "0",
        "1",
        "-1",
        "1000",
        "16384",
        "true",
        "1e-30",
        "0,0",
        "16384,16384",
        "9,9,9,9",
        "a",
        "X_AXIS",
        "VERTICAL",
        "North",
        "REMAINDER",
        "BOTH",
        "red",
        "LOWERED",
    ];
    let setters: Vec<_> = tag
        .setters()
        .filter(|it| !it.name().ends_with("listener") && it.doc() != Some("Not honoured: a warning."))
        .collect();
    let chosen: std::collections::BTreeSet<_> =
        (0..6).filter_map(|_| rng.choice(&setters)).map(|it| it.name()).chain(["id"]).collect();
    let attributes: String = chosen.iter().map(|name| format!(" {name}='{}'", rng.choice(values).unwrap())).collect();
    xml.push_str(&format!("<{}{attributes}>", tag.name()));
    let children: Vec<_> = tag
        .children()
        .chain(
            ["idref", "constraint", "gridbagconstraints", "tab", "string", "dialog"]
                .map(|name| library().tag(name).unwrap()),
        )
        .collect();
    for _ in 0..rng.usize(..=depth) {
        let child = *rng.choice(&children).unwrap();
        element(rng, child, depth - 1, xml);
    }
    xml.push_str(&format!("</{}>", tag.name()));
}

#[test]
fn no_random_document_breaks_the_drawing() {
    let mut drawn = 0;
    let ctx = cookxml_egui::egui::Context::default();
    for seed in 0..400 {
        let (mut rng, mut xml) = (Rng::with_seed(seed), String::new());
        let root = rng
            .choice(["panel", "frame", "toolbar", "menubar", "popupmenu", "splitpane", "scrollpane", "tabbedpane"])
            .unwrap();
        element(&mut rng, library().tag(root).unwrap(), 6, &mut xml);
        let gui = Gui::from(library().loader().lenient(true).load(&xml).unwrap());
        for _ in 0..2 {
            ctx.run_ui(Default::default(), |ui| drop(gui.show(ui))).drop_without_applying_deltas();
        }
        drawn += gui.root().children().iter().filter(|child| child.rect().is_some_and(|rect| rect.is_finite())).count();
    }
    assert!(drawn > 100, "{drawn}");
}

#[test]
fn a_tree_at_the_depth_limit_is_drawn_on_a_main_threads_stack() {
    let work = || {
        for tag in ["panel", "scrollpane", "tabbedpane", "splitpane", "menubar"] {
            let xml =
                format!("{}<label id='deep'/>{}", format!("<{tag}>").repeat(255), format!("</{tag}>").repeat(255));
            let gui = Gui::load(&xml).unwrap();
            cookxml_egui::egui::__run_test_ui(|ui| drop(gui.show(ui)));
            assert!(gui.widget("deep").unwrap().rect().is_some());
        }
    };
    std::thread::Builder::new().stack_size(8 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn real_forms_habits_load() {
    let cells = "<gridbagconstraints id='c' gridx='1'/><gridbagconstraints id='c' gridx='2'/><idref ctor='c'><label id='l'/></idref>";
    let gui = Gui::load(format!("<panel><gridbaglayout>{cells}</gridbaglayout></panel>")).unwrap();
    assert_eq!((gui.widget("l").unwrap().grid_cell().unwrap()[0], gui.diagnostics().len()), (2, 1));
    assert!(Gui::load("<panel><label id='c'/><gridbagconstraints id='c'/></panel>").is_err());
    assert_eq!(Gui::load("<button label='Öffnen' mnemonic='Ö'/>").unwrap().root().text().unwrap(), "Öffnen");
}
