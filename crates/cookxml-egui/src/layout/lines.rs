//! The flow, box and border layouts.

use egui::{Align, Pos2, Rect, Vec2};

use super::{Axis, Item, Side, Which, shrunk};

/// The size of a line of sizes along `axis`.
pub(super) fn extent(sizes: impl Iterator<Item = Vec2>, axis: Axis, gap: f32) -> Vec2 {
    sizes.enumerate().fold(Vec2::ZERO, |mut whole, (index, size)| {
        whole[axis] += size[axis] + if index > 0 { gap } else { 0.0 };
        whole[1 - axis] = whole[1 - axis].max(size[1 - axis]);
        whole
    })
}

/// Rows of preferred sizes, wrapped like words.
pub(super) fn flow(items: &[Item], room: Rect, align: Align, gap: Vec2) -> Vec<Rect> {
    let width: f32 = room.width() - 2.0 * gap.x;
    let mut rects: Vec<Rect> = Vec::new();
    let mut top: f32 = room.top() + gap.y;
    while rects.len() < items.len() {
        let rest = || items[rects.len()..].iter().map(|item| item.size.preferred);
        let ends = rest().scan(-gap.x, |end, size| Some(*end + gap.x + size.x).inspect(|next| *end = *next));
        // Half a point of slack, since the room has been rounded to whole points.
        let row: Vec<Vec2> = rest().take(ends.take_while(|end| *end <= width + 0.5).count().max(1)).collect();
        let whole: Vec2 = extent(row.iter().copied(), 0, gap.x);
        let mut left: f32 = room.left() + gap.x + (width - whole.x).max(0.0) * align.to_factor();
        for size in row {
            rects.push(Rect::from_min_size(Pos2::new(left, top + (whole.y - size.y) / 2.0), size));
            left += size.x + gap.x;
        }
        top += whole.y + gap.y;
    }
    rects
}

/// One line. Those that can stretch share the spare room; across a row they are centred, and across a column at its start.
pub(super) fn line(items: &[Item], room: Rect, axis: Axis, gap: f32) -> Vec<Rect> {
    let along = |which: Which| items.iter().map(|item| which(&item.size)[axis]).collect::<Vec<f32>>();
    let length: f32 = room.size()[axis] - gap * items.len().saturating_sub(1) as f32;
    let lengths: Vec<f32> = shrunk(&along(|size| size.preferred), &along(|size| size.minimum), length);
    let spare: f32 = (length - lengths.iter().sum::<f32>()).max(0.0);
    let stretches: Vec<f32> =
        along(|size| size.maximum - size.preferred).into_iter().map(|stretch| stretch.min(spare)).collect();
    let share: f32 = spare / stretches.iter().sum::<f32>().max(spare).max(f32::EPSILON);
    let mut next: Pos2 = room.min;
    let place = |((item, length), stretch): ((&Item, f32), f32)| {
        let mut size: Vec2 = item.size.maximum.min(room.size());
        size[axis] = length + stretch * share;
        let rect: Rect = Rect::from_min_size(
            next + Vec2::new(0.0, if axis == 0 { (room.height() - size.y) / 2.0 } else { 0.0 }),
            size,
        );
        next[axis] += size[axis] + gap;
        rect
    };
    items.iter().zip(lengths).zip(stretches).map(place).collect()
}

fn at(items: &[Item], side: Side) -> Option<usize> {
    items.iter().rposition(|item| item.place.side() == Some(side))
}

pub(super) fn border_extent(items: &[Item], gap: Vec2, which: Which) -> Vec2 {
    let size = |side: Side| at(items, side).map(|index| which(&items[index].size));
    let row: [Option<Vec2>; 3] = [Side::West, Side::Center, Side::East].map(size);
    let middle: Option<Vec2> = row.iter().any(Option::is_some).then(|| extent(row.into_iter().flatten(), 0, gap.x));
    extent([size(Side::North), middle, size(Side::South)].into_iter().flatten(), 1, gap.y)
}

/// Each side is cut off the room in turn, and the centre takes what is left.
pub(super) fn border(items: &[Item], mut room: Rect, gap: Vec2) -> Vec<Rect> {
    let mut rects: Vec<Rect> = vec![Rect::from_min_size(room.min, Vec2::ZERO); items.len()];
    for (side, index) in Side::ALL.into_iter().filter_map(|side| Some((side, at(items, side)?))) {
        let axis: Axis = usize::from(matches!(side, Side::North | Side::South));
        let length: f32 = items[index].size.preferred[axis].min(room.size()[axis]);
        let mut rect: Rect = room;
        match side {
            Side::North | Side::West => {
                rect.max[axis] = rect.min[axis] + length;
                room.min[axis] = (rect.max[axis] + gap[axis]).min(room.max[axis]);
            }
            Side::South | Side::East => {
                rect.min[axis] = rect.max[axis] - length;
                room.max[axis] = (rect.min[axis] - gap[axis]).max(room.min[axis]);
            }
            Side::Center => {}
        }
        rects[index] = rect;
    }
    rects
}
