//! What a child's element said about its place in the parent.

use cookxml_gui::Mnemonic;
use egui::epaint::MarginF32;
use egui::{Align2, Color32, Vec2};

use crate::icon::Icon;

#[derive(Clone, Default)]
pub(crate) enum Place {
    #[default]
    Free,
    /// A border location, a card's name, or a split pane's side.
    Named(String),
    Cell(Cell),
    Tab(Box<Tab>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    North,
    South,
    West,
    East,
    Center,
}

/// AWT's `GridBagConstraints`. Each pair is horizontal, then vertical.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    /// -1 is next to the last widget.
    pub(crate) at: [i32; 2],
    /// 0 reaches the last track, and -1 the one before.
    pub(crate) span: [i32; 2],
    pub(crate) weight: Vec2,
    pub(crate) fill: [bool; 2],
    pub(crate) anchor: Align2,
    pub(crate) insets: MarginF32,
    pub(crate) padding: Vec2,
}

#[derive(Clone, Default)]
pub(crate) struct Tab {
    pub(crate) title: String,
    pub(crate) icon: Option<Icon>,
    pub(crate) tooltip: Option<String>,
    pub(crate) foreground: Option<Color32>,
    pub(crate) background: Option<Color32>,
    pub(crate) mnemonic: Option<Mnemonic>,
    pub(crate) is_disabled: bool,
}

impl Default for Cell {
    fn default() -> Cell {
        Cell {
            at: [-1; 2],
            span: [1; 2],
            weight: Vec2::ZERO,
            fill: [false; 2],
            anchor: Align2::CENTER_CENTER,
            insets: MarginF32::ZERO,
            padding: Vec2::ZERO,
        }
    }
}

impl Side {
    pub(crate) const ALL: [Side; 5] = [Side::North, Side::South, Side::West, Side::East, Side::Center];

    pub(crate) fn name(self) -> &'static str {
        ["North", "South", "West", "East", "Center"][self as usize]
    }
}

impl Place {
    pub(crate) fn name(&self) -> Option<&str> {
        if let Place::Named(name) = self { Some(name) } else { None }
    }

    /// Its border location. A child without one is in the centre.
    pub(crate) fn side(&self) -> Option<Side> {
        match self {
            Place::Free => Some(Side::Center),
            _ => Side::ALL
                .into_iter()
                .find(|side| self.name().is_some_and(|name| name.eq_ignore_ascii_case(side.name()))),
        }
    }

    pub(crate) fn cell(&self) -> Cell {
        if let Place::Cell(cell) = self { *cell } else { Cell::default() }
    }
}
