//! Borders: the room that they take, and their drawing.

use std::sync::Arc;

use egui::epaint::MarginF32;
use egui::{Align, Color32, Galley, Pos2, Rect, Stroke, StrokeKind, TextStyle, Ui, Vec2};

use crate::colors;
use crate::values::Font;

#[derive(Clone)]
pub(crate) enum Border {
    Empty(MarginF32),
    Matte(Matte),
    /// Its four sides are equal.
    Line(Matte),
    Etched(Relief),
    Bevel(Relief),
    Titled(Box<Title>),
    /// Outermost first.
    Compound(Vec<Border>),
}

/// Bands of one colour.
#[derive(Clone, Default)]
pub(crate) struct Matte {
    pub(crate) insets: MarginF32,
    pub(crate) color: Option<Color32>,
}

impl Matte {
    pub(crate) fn thin_line() -> Matte {
        Matte { insets: MarginF32::same(1.0), color: None }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Relief {
    pub(crate) is_raised: bool,
    pub(crate) highlight: Option<Color32>,
    pub(crate) shadow: Option<Color32>,
}

#[derive(Clone, Default)]
pub(crate) struct Title {
    pub(crate) text: String,
    pub(crate) font: Option<Font>,
    pub(crate) color: Option<Color32>,
    pub(crate) justification: Option<Align>,
    pub(crate) is_at_bottom: bool,
    /// Where the frame runs through the title's line: at its outer edge, its middle or its inner edge.
    pub(crate) frame_at: Option<Align>,
    pub(crate) frame: Option<Border>,
}

/// The room between a titled border's frame and what is on either side of it.
const GAP: f32 = 2.0;

/// How far a title stands from the corner.
const INDENT: f32 = 10.0;

impl Title {
    fn galley(&self, ui: &Ui) -> Arc<Galley> {
        let is_bold: bool = self.font.as_ref().is_some_and(|font| font.is_bold);
        let color: Color32 =
            self.color.unwrap_or(if is_bold { ui.visuals().strong_text_color() } else { ui.visuals().text_color() });
        let mut format = egui::TextFormat::simple(
            self.font.as_ref().map_or_else(|| TextStyle::Body.resolve(ui.style()), |font| font.id.clone()),
            color,
        );
        format.italics = self.font.as_ref().is_some_and(|font| font.is_italic);
        ui.painter().layout_job(egui::text::LayoutJob::single_section(self.text.clone(), format))
    }

    fn frame(&self) -> &Border {
        const PLAIN: &Border = &Border::Etched(Relief { is_raised: false, highlight: None, shadow: None });
        self.frame.as_ref().unwrap_or(PLAIN)
    }

    /// `depth` on the title's side, and nothing on the others.
    fn band(&self, depth: f32) -> MarginF32 {
        if self.is_at_bottom {
            MarginF32 { bottom: depth, ..MarginF32::ZERO }
        } else {
            MarginF32 { top: depth, ..MarginF32::ZERO }
        }
    }

    fn paint(&self, ui: &mut Ui, rect: Rect) {
        let galley: Arc<Galley> = self.galley(ui);
        let rect: Rect = rect.shrink(GAP);
        let vertical: Align = if self.is_at_bottom { Align::Max } else { Align::Min };
        let label: Rect = egui::Align2([self.justification.unwrap_or(Align::Min), vertical])
            .align_size_within_rect(galley.size(), rect.shrink2(Vec2::new(INDENT, 0.0)));
        let frame: Rect =
            rect - self.band((galley.size().y * self.frame_at.unwrap_or(Align::Center).to_factor()).round());
        if let Some(backing) = self.color.and_then(|color| colors::backing_for(ui, color)) {
            ui.painter().rect_filled(label.expand2(Vec2::new(GAP, 0.0)), 0.0, backing);
        }
        ui.painter().galley(label.min.round(), galley, Color32::PLACEHOLDER);
        // The frame is drawn around the title, which leaves whatever is behind both to show through.
        let hole: Rect = if self.text.is_empty() {
            Rect::from_min_size(label.min, Vec2::ZERO)
        } else {
            label.expand2(Vec2::new(GAP * 2.0, 0.0))
        };
        let between: Rect = Rect::from_x_y_ranges(hole.x_range(), rect.y_range());
        let rest: Rect =
            if self.is_at_bottom { between.with_max_y(hole.top()) } else { between.with_min_y(hole.bottom()) };
        self.frame().paint_within(ui, frame, &[rect.with_max_x(hole.left()), rect.with_min_x(hole.right()), rest]);
    }
}

impl Border {
    /// The tags of this border and of all inside it, in document order.
    pub(crate) fn tags(&self) -> Vec<&'static str> {
        let (own, inside): (&str, &[Border]) = match self {
            Border::Empty(_) => ("emptyborder", &[]),
            Border::Matte(_) => ("matteborder", &[]),
            Border::Line(_) => ("lineborder", &[]),
            Border::Etched(_) => ("etchedborder", &[]),
            Border::Bevel(_) => ("bevelborder", &[]),
            Border::Titled(title) => ("titledborder", title.frame.as_slice()),
            Border::Compound(all) => ("compoundborder", all),
        };
        [own].into_iter().chain(inside.iter().flat_map(Border::tags)).collect()
    }

    /// The border whose tag has this index in [`tags`](Self::tags).
    pub(crate) fn nth_mut(&mut self, index: usize) -> Option<&mut Border> {
        let Some(mut rest) = index.checked_sub(1) else { return Some(self) };
        let inside: &mut [Border] = match self {
            Border::Titled(title) => title.frame.as_mut_slice(),
            Border::Compound(all) => all,
            _ => &mut [],
        };
        for border in inside {
            match rest.checked_sub(border.tags().len()) {
                Some(after) => rest = after,
                None => return border.nth_mut(rest),
            }
        }
        None
    }

    pub(crate) fn insets(&self, ui: &Ui) -> MarginF32 {
        match self {
            Border::Empty(insets) => *insets,
            Border::Matte(matte) | Border::Line(matte) => matte.insets,
            Border::Etched(_) | Border::Bevel(_) => MarginF32::same(2.0),
            Border::Titled(title) => {
                title.frame().insets(ui) + GAP * 2.0 + title.band(title.galley(ui).size().y.ceil())
            }
            Border::Compound(all) => all.iter().fold(MarginF32::ZERO, |sum, border| sum + border.insets(ui)),
        }
    }

    /// The size that shows a title whole.
    pub(crate) fn least_size(&self, ui: &Ui) -> Vec2 {
        match self {
            Border::Titled(title) => Vec2::new(title.galley(ui).size().x + 2.0 * (INDENT + GAP), 0.0),
            Border::Compound(all) => all.iter().fold(Vec2::ZERO, |most, border| most.max(border.least_size(ui))),
            _ => Vec2::ZERO,
        }
    }

    pub(crate) fn paint(&self, ui: &mut Ui, rect: Rect) {
        self.paint_within(ui, rect, &[Rect::EVERYTHING]);
    }

    /// Paints the parts that lie in `clips`. A title inside a title is painted once, whole.
    fn paint_within(&self, ui: &mut Ui, rect: Rect, clips: &[Rect]) {
        let line: Color32 = ui.visuals().widgets.noninteractive.bg_stroke.color;
        let tones = |relief: &Relief| {
            let (light, dark): (Color32, Color32) =
                (relief.highlight.unwrap_or(ui.visuals().extreme_bg_color), relief.shadow.unwrap_or(line));
            if relief.is_raised { (light, dark) } else { (dark, light) }
        };
        let painters = || clips.iter().map(|&clip| ui.painter().with_clip_rect(clip));
        match self {
            Border::Empty(_) => {}
            Border::Matte(matte) | Border::Line(matte) => {
                painters().for_each(|painter| bands(&painter, rect, matte.insets, [matte.color.unwrap_or(line); 2]))
            }
            Border::Bevel(relief) => {
                painters().for_each(|painter| bands(&painter, rect, MarginF32::same(1.0), tones(relief).into()))
            }
            Border::Etched(relief) => painters().for_each(|painter| {
                let (outer, inner): (Color32, Color32) = tones(relief);
                painter.rect_stroke(
                    rect.with_min_x(rect.left() + 1.0).with_min_y(rect.top() + 1.0),
                    0.0,
                    Stroke::new(1.0, inner),
                    StrokeKind::Inside,
                );
                painter.rect_stroke(
                    Rect::from_min_max(rect.min, rect.max - Vec2::splat(1.0)),
                    0.0,
                    Stroke::new(1.0, outer),
                    StrokeKind::Inside,
                );
            }),
            Border::Titled(title) => title.paint(ui, rect),
            Border::Compound(all) => {
                all.iter().fold(rect, |rect, border| {
                    border.paint_within(ui, rect, clips);
                    rect - border.insets(ui)
                });
            }
        }
    }
}

/// Fills the four sides: the top and left in the first colour, the others in the second.
fn bands(painter: &egui::Painter, rect: Rect, insets: MarginF32, [first, second]: [Color32; 2]) {
    let inner: Rect = rect - insets;
    let band = |left: f32, top: f32, right: f32, bottom: f32, color: Color32| {
        painter.rect_filled(
            Rect::from_min_max(Pos2::new(left, top), Pos2::new(right, bottom)).intersect(rect),
            0.0,
            color,
        );
    };
    band(rect.left(), rect.top(), rect.right(), inner.top(), first);
    band(rect.left(), inner.top(), inner.left(), inner.bottom(), first);
    band(rect.left(), inner.bottom(), rect.right(), rect.bottom(), second);
    band(inner.right(), inner.top(), rect.right(), inner.bottom(), second);
}
