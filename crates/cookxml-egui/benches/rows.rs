//! The cost of a frame with few rows and with many: `cargo bench -p cookxml-egui`.

use std::hint::black_box;
use std::time::Instant;

use cookxml_egui::egui::{Context, Pos2, RawInput, Rect, Vec2};
use cookxml_egui::{Choice, Gui, SortOrder, Table, Tree, TreeNode};

const ROUNDS: usize = 21;
const FRAMES: u32 = 100;

/// A control with `count` rows, scrolled to the middle one. The rows' texts are equally long whatever their number.
fn filled(tag: &str, count: usize) -> Result<Gui, cookxml::Error> {
    let gui: Gui = Gui::load(format!("<{tag} id='it'/>"))?;
    let name = |row: usize| format!("Row {row:06}");
    match tag {
        "table" => {
            let mut table = gui.get::<Table>("it")?;
            table.set_rows((0..count).map(|row| [name(row), name(row % 7), name(count - row), name(row / 3)]));
            table.sort_by(Some((2, SortOrder::Ascending)));
            table.select([count / 2]);
        }
        "tree" => {
            let mut tree = gui.get::<Tree>("it")?;
            tree.set_nodes([TreeNode::new("All").with_children((0..count).map(name).map(TreeNode::new))]);
            tree.select([vec![0, count / 2]]);
        }
        _ => {
            let mut list = gui.get::<Choice>("it")?;
            list.set_items((0..count).map(name));
            list.select([count / 2]);
        }
    }
    Ok(gui)
}

/// The microseconds that a frame takes, from input to triangles.
fn frame_time(gui: &Gui, ctx: &Context) -> f64 {
    let input =
        RawInput { screen_rect: Some(Rect::from_min_size(Pos2::ZERO, Vec2::new(800.0, 600.0))), ..RawInput::default() };
    let start = Instant::now();
    for _ in 0..FRAMES {
        let mut output = ctx.run_ui(input.clone(), |ui| drop(gui.show(ui)));
        black_box(ctx.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        output.drop_without_applying_deltas();
    }
    start.elapsed().as_secs_f64() * 1e6 / f64::from(FRAMES)
}

fn main() -> Result<(), cookxml::Error> {
    println!("| Control | 100 rows | 100,000 rows | Ratio |\n|---|--:|--:|--:|");
    for tag in ["table", "tree", "list"] {
        let cases: [(Gui, Context); 2] =
            [(filled(tag, 100)?, Context::default()), (filled(tag, 100_000)?, Context::default())];
        // The two take turns, so that a busy spell falls on both.
        let rounds: Vec<[f64; 2]> =
            (0..ROUNDS).map(|_| cases.each_ref().map(|(gui, ctx)| frame_time(gui, ctx))).collect();
        let [few, many] = [0, 1].map(|case| {
            let mut times: Vec<f64> = rounds.iter().map(|round| round[case]).collect();
            times.sort_by(f64::total_cmp);
            times[ROUNDS / 2]
        });
        println!("| {tag} | {few:.0} µs | {many:.0} µs | {:.2} |", many / few);
    }
    Ok(())
}
