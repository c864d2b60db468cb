//! The grid and grid-bag layouts. A plain grid is a grid bag whose cells all fill and weigh alike.

use std::ops::Range;

use egui::{Rect, Vec2};

use super::{Axis, Cell, Item, Layout, LayoutKind, Which, shrunk};

/// The most tracks on an axis. Relative cells with wide spans could otherwise ask for millions.
const MOST_TRACKS: usize = 1 << 16;

/// The columns and rows that a cell covers.
type Area = [Range<usize>; 2];

pub(super) struct Grid<'a> {
    items: &'a [Item],
    cells: Vec<Cell>,
    areas: Vec<Area>,
    counts: [usize; 2],
    gap: Vec2,
    margin: Vec2,
    is_uniform: bool,
}

impl<'a> Grid<'a> {
    pub(super) fn new(layout: &Layout, items: &'a [Item]) -> Grid<'a> {
        if layout.kind == LayoutKind::GridBag {
            let cells: Vec<Cell> = items.iter().map(|item| item.place.cell()).collect();
            // Spans that reach the end need to know where that is.
            let counts: [usize; 2] = counts(&place(&cells, None));
            let areas: Vec<Area> = place(&cells, Some(counts));
            return Grid {
                items,
                counts: self::counts(&areas),
                cells,
                areas,
                gap: Vec2::ZERO,
                margin: Vec2::ZERO,
                is_uniform: false,
            };
        }
        let Layout { rows, columns, gap, margin, is_compact, .. } = *layout;
        let rows: usize = if rows + columns == 0 { 1 } else { rows };
        // As in AWT, the number of rows decides, if it is given.
        let columns: usize = if rows > 0 { items.len().div_ceil(rows) } else { columns }.max(1);
        let areas: Vec<Area> =
            (0..items.len()).map(|index| [index % columns, index / columns].map(|track| track..track + 1)).collect();
        let cell: Cell = Cell { weight: Vec2::splat(1.0), fill: [true; 2], ..Cell::default() };
        let counts: [usize; 2] = [columns, rows.max(items.len().div_ceil(columns))];
        Grid { items, cells: vec![cell; items.len()], areas, counts, gap, margin, is_uniform: !is_compact }
    }

    /// The room on an axis that no track has.
    fn spacing(&self, axis: Axis) -> f32 {
        self.gap[axis] * self.counts[axis].saturating_sub(1) as f32 + 2.0 * self.margin[axis]
    }

    /// Each track's length and weight.
    fn tracks(&self, axis: Axis, which: Which) -> (Vec<f32>, Vec<f32>) {
        let (mut lengths, mut weights): (Vec<f32>, Vec<f32>) =
            (vec![0.0; self.counts[axis]], vec![0.0; self.counts[axis]]);
        let mut order: Vec<usize> = (0..self.items.len()).collect();
        order.sort_by_key(|&index| self.areas[index][axis].len());
        for index in order {
            let (cell, span): (&Cell, Range<usize>) = (&self.cells[index], self.areas[index][axis].clone());
            let before: Vec<f32> = weights[span.clone()].to_vec();
            raise(&mut weights[span.clone()], &before, cell.weight[axis]);
            let needed: f32 = (which(&self.items[index].size) + cell.padding + cell.insets.sum())[axis];
            raise(&mut lengths[span.clone()], &weights[span], needed);
        }
        if self.is_uniform {
            let longest: f32 = lengths.iter().copied().fold(0.0, f32::max);
            lengths.fill(longest);
            weights.fill(1.0);
        }
        (lengths, weights)
    }

    pub(super) fn extent(&self, which: Which) -> Vec2 {
        [0, 1].map(|axis| self.tracks(axis, which).0.iter().sum::<f32>() + self.spacing(axis)).into()
    }

    /// Where each track starts, and where one more would.
    fn edges(&self, axis: Axis, room: Rect) -> Vec<f32> {
        let length: f32 = room.size()[axis] - self.spacing(axis);
        let (preferred, weights): (Vec<f32>, Vec<f32>) = self.tracks(axis, |size| size.preferred);
        let minimum: Vec<f32> =
            if self.is_uniform { vec![0.0; preferred.len()] } else { self.tracks(axis, |size| size.minimum).0 };
        let lengths: Vec<f32> = shrunk(&preferred, &minimum, length);
        let (spare, total): (f32, f32) = ((length - lengths.iter().sum::<f32>()).max(0.0), weights.iter().sum());
        // Without weights the whole grid is centred.
        let mut edges: Vec<f32> =
            vec![room.min[axis] + self.margin[axis] + if total > 0.0 { 0.0 } else { spare / 2.0 }];
        for (index, (length, weight)) in lengths.iter().zip(weights).enumerate() {
            edges.push(
                edges[index] + length + self.gap[axis] + if total > 0.0 { spare * (weight / total) } else { 0.0 },
            );
        }
        edges
    }

    pub(super) fn arrange(&self, room: Rect) -> Vec<Rect> {
        let [xs, ys]: [Vec<f32>; 2] = [0, 1].map(|axis| self.edges(axis, room));
        let place = |((item, cell), [columns, rows]): ((&Item, &Cell), &Area)| {
            let area: Rect = Rect::from_x_y_ranges(
                xs[columns.start]..=xs[columns.end] - self.gap.x,
                ys[rows.start]..=ys[rows.end] - self.gap.y,
            ) - cell.insets;
            let wanted: Vec2 = item.size.preferred + cell.padding;
            let size: [f32; 2] = [0, 1]
                .map(|axis| if cell.fill[axis] { area.size()[axis] } else { wanted[axis].min(area.size()[axis]) });
            cell.anchor.align_size_within_rect(size.into(), area)
        };
        self.items.iter().zip(&self.cells).zip(&self.areas).map(place).collect()
    }
}

/// Makes `values` add up to at least `needed`: in proportion to `weights`, or else in the last.
fn raise(values: &mut [f32], weights: &[f32], needed: f32) {
    let (lack, total): (f32, f32) = ((needed - values.iter().sum::<f32>()).max(0.0), weights.iter().sum());
    match values.last_mut() {
        Some(last) if total <= 0.0 => *last += lack,
        _ => values.iter_mut().zip(weights).for_each(|(value, weight)| *value += lack * (weight / total)),
    }
}

fn counts(areas: &[Area]) -> [usize; 2] {
    [0, 1].map(|axis| areas.iter().map(|area| area[axis].end).max().unwrap_or(0))
}

/// Resolves relative positions and spans as AWT does. Until `counts` is known, a span to the end counts as one track.
fn place(cells: &[Cell], counts: Option<[usize; 2]>) -> Vec<Area> {
    // For each row, the first free column; for each column, the first free row.
    let mut free: [Vec<usize>; 2] = [Vec::new(), Vec::new()];
    // The column or row that is being filled, after a cell that reached the end of the one before.
    let mut current: [Option<usize>; 2] = [None, None];
    let one = |cell: &Cell| {
        let mut at: [Option<usize>; 2] = cell.at.map(|at| usize::try_from(at).ok());
        if at == [None, None] {
            at = if current[0].is_some() && current[1].is_none() { current } else { [None, current[1].or(Some(0))] };
        }
        let covered = |axis: Axis, start: usize| {
            let start: usize = start.min(MOST_TRACKS - 1);
            let span: i32 = cell.span[axis];
            let end: usize = if span > 0 {
                start + span as usize
            } else {
                counts.map_or(0, |counts| counts[axis].saturating_sub(span.unsigned_abs() as usize))
            };
            start..end.clamp(start + 1, MOST_TRACKS)
        };
        let area: Area = [0, 1].map(|axis| {
            let beside = || {
                covered(1 - axis, at[1 - axis].unwrap_or(0))
                    .filter_map(|track| free[axis].get(track).copied())
                    .max()
                    .unwrap_or(0)
            };
            covered(axis, at[axis].unwrap_or_else(beside))
        });
        for axis in [0, 1] {
            let across: Range<usize> = area[1 - axis].clone();
            free[axis].resize(free[axis].len().max(across.end), 0);
            free[axis][across].fill(area[axis].end);
        }
        if cell.span == [0, 0] {
            current = [None, None];
        }
        if cell.span[1] == 0 && current[1].is_none() {
            current[0] = Some(area[0].end);
        } else if cell.span[0] == 0 && current[0].is_none() {
            current[1] = Some(area[1].end);
        }
        area
    };
    cells.iter().map(one).collect()
}
