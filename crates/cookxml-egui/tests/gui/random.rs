//! Random keys, clicks and changes, mixed: nothing panics, and what an event names is there.

use cookxml_egui::egui::{self, Event, Key, Modifiers, PointerButton, Pos2};
use cookxml_egui::{Choice, Fragment, Gui, SortOrder, Table, Tree, TreeNode};
use fastrand::Rng;

const XML: &str = r#"<frame>
  <menubar><menu id="menu" text="M" mnemonic="M"><copy/><cut/><menu text="Empty"/></menu><menu text="N"/></menubar>
  <gridlayout rows="2">
    <table id="table" editable="true" tablemodellistener="edit"><popupmenu><selectall/></popupmenu></table>
    <tree id="tree" editable="true" treeexpansionlistener="turn"/>
    <panel><list id="list" visiblerowcount="3"><defaultlistmodel id="model"/></list><combobox id="combo"><idref ctor="model"/></combobox><spinner maximum="50"/><slider paintlabels="true" preferredsize="90,20"/></panel>
    <tabbedpane id="tabs"/>
  </gridlayout>
  <template id="page"><tab title="${n}"><textfield id="field"/></tab></template>
  <dialog id="modal" modal="true"><button text="OK" defaultbutton="true"/></dialog>
  <dialog id="tool" size="60,60"><table editable="true"><vector><int value="1"/></vector></table></dialog>
</frame>"#;

fn change(rng: &mut Rng, gui: &mut Gui) {
    let (a, b) = (rng.usize(..4), rng.usize(..3));
    let node = |n: usize| TreeNode::new(n.to_string()).with_children((0..b).map(|n| TreeNode::new(n.to_string())));
    match rng.u8(..17) {
        0 => gui.get::<Table>("table").unwrap().set_rows((0..a * 9).map(|n| vec![n % 5; b + 1])),
        1 => gui.get::<Table>("table").unwrap().insert_row(a, vec![a; b]),
        2 => drop(gui.get::<Table>("table").unwrap().remove_row(a)),
        3 => gui.get::<Table>("table").unwrap().sort_by(Some((a, SortOrder::Descending))),
        4 => gui.get::<Table>("table").unwrap().select([a, usize::MAX]),
        5 => gui.get::<Tree>("tree").unwrap().set_nodes((0..a * 2).map(node)),
        6 => _ = gui.get::<Tree>("tree").unwrap().insert(&[0, a][..b], node(a)),
        7 => drop(gui.get::<Tree>("tree").unwrap().remove(&[0, a][..b])),
        8 => gui.get::<Tree>("tree").unwrap().select([vec![a; b]]),
        9 => gui.get::<Choice>("list").unwrap().set_items((0..a).map(|n| (n + b).to_string())),
        10 => drop(gui.get::<Choice>("combo").unwrap().remove(b)),
        11 => drop(gui.insert("tabs", a, Fragment::template("page").var("n", a)).unwrap()),
        12 => drop(gui.replace_children("tabs", "").unwrap()),
        13 => gui.set(["modal", "tool", "tool"][b], "visible", a == 0).unwrap(),
        14 => gui.set("tree", "rootvisible", a > 0).unwrap(),
        15 => gui.widget(["table", "tree", "list", "combo"][a]).unwrap().request_focus(),
        _ => {
            let old = std::mem::replace(gui, Gui::load(XML).unwrap());
            gui.keep_input(&old);
        }
    }
}

fn input(rng: &mut Rng) -> Vec<Event> {
    use Key::*;
    let modifiers =
        [Modifiers::SHIFT, Modifiers::COMMAND, Modifiers::ALT].get(rng.usize(..12)).copied().unwrap_or_default();
    let keys = [
        ArrowDown, ArrowDown, ArrowUp, ArrowLeft, ArrowRight, Home, End, PageDown, Tab, Enter, Escape, Space, F2, F2,
        F8, F10, A,
    ];
    let (key, pos) = (rng.choice(keys).unwrap(), Pos2::new(rng.f32() * 400.0, rng.f32() * rng.f32() * 300.0));
    let button = if rng.u8(..8) == 0 { PointerButton::Secondary } else { PointerButton::Primary };
    match rng.u8(..8) {
        0 => vec![Event::Text(rng.digit(10).into())],
        1 => vec![Event::Copy],
        2 | 3 => [Event::PointerMoved(pos)]
            .into_iter()
            .chain([true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers }))
            .collect(),
        _ => [true, false]
            .map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
            .into(),
    }
}

#[test]
fn no_mix_of_input_and_changes_breaks_a_control() {
    let mut heard = 0;
    for seed in 0..12 {
        let (mut rng, mut gui, ctx) = (Rng::with_seed(seed), Gui::load(XML).unwrap(), egui::Context::default());
        ctx.enable_accesskit();
        for _ in 0..150 {
            if rng.u8(..3) == 0 {
                change(&mut rng, &mut gui);
            }
            let events = (0..rng.u8(..3)).flat_map(|_| input(&mut rng)).collect();
            let screen_rect = Some(egui::Rect::from_min_max(Pos2::ZERO, Pos2::new(400.0, 300.0)));
            let frame = |ui: &mut egui::Ui| {
                for event in gui.show(ui) {
                    heard += 1;
                    let is_there = match event.name.as_str() {
                        "edit" => event.path[1] < gui.get::<Table>("table").unwrap().rows()[event.path[0]].len(),
                        _ => gui.get::<Tree>("tree").unwrap().node(&event.path).is_some(),
                    };
                    assert!(is_there, "seed {seed}: {event:?}");
                }
            };
            ctx.run_ui(egui::RawInput { events, screen_rect, ..Default::default() }, frame)
                .drop_without_applying_deltas();
        }
    }
    assert!(heard > 0);
}
