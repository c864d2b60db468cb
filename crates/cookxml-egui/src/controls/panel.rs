//! A container whose layout places its children.

use egui::Response;

use crate::layout::{Item, Layout, LayoutKind};
use crate::{Control, Size, View, Widget};

#[derive(Default)]
pub(crate) struct Panel;

fn contents(panel: &Widget) -> (Layout, Vec<Widget>, Vec<Item>) {
    let (children, items) = Item::inside(panel);
    (panel.state().layout.unwrap_or_default(), children, items)
}

impl Control for Panel {
    fn size(&self, view: &mut View<'_>) -> Size {
        let (layout, _, items) = contents(view.widget);
        layout.size(&items)
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let (layout, children, items) = contents(view.widget);
        let chosen: Option<String> = view.widget.state().card.clone();
        let card: Option<usize> = (layout.kind == LayoutKind::Card).then(|| {
            items.iter().position(|item| chosen.is_some() && item.place.name() == chosen.as_deref()).unwrap_or(0)
        });
        let placed = children
            .iter()
            .zip(layout.arrange(&items, view.rect()))
            .enumerate()
            .filter(|(index, _)| card.is_none_or(|card| card == *index));
        let mut placed: Vec<(usize, (&Widget, egui::Rect))> = placed.collect();
        // As in Swing, the first of overlaid widgets is on top.
        if layout.kind == LayoutKind::Overlay {
            placed.reverse();
        }
        placed.into_iter().for_each(|(_, (child, rect))| view.pass.draw(view.ui, child, rect));
        None
    }
}
