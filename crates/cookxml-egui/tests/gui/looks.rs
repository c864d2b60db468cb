//! Colours that stay readable, and windows that fit.

use cookxml_egui::Gui;
use cookxml_egui::egui::{self, Color32, Rect, Shape, Theme};
use egui_kittest::kittest::Queryable;

use crate::{App, app, events, press};

/// How far the brightness of each text is from that of the last filled rectangle behind it.
fn contrasts(app: &App) -> Vec<(String, f32)> {
    fn flatten<'a>(shape: &'a Shape, all: &mut Vec<&'a Shape>) {
        match shape {
            Shape::Vec(inner) => inner.iter().for_each(|shape| flatten(shape, all)),
            other => all.push(other),
        }
    }
    let mut shapes = Vec::new();
    app.output().shapes.iter().for_each(|clipped| flatten(&clipped.shape, &mut shapes));
    let mut fills: Vec<(Rect, Color32)> = vec![(Rect::EVERYTHING, app.ctx.global_style().visuals.panel_fill)];
    let mut found = Vec::new();
    for shape in shapes {
        match shape {
            Shape::Rect(rect) if rect.fill.is_opaque() => fills.push((rect.rect, rect.fill)),
            Shape::Text(text) if !text.galley.is_empty() => {
                let own = text.override_text_color.unwrap_or(text.galley.job.sections[0].format.color);
                let color = if own == Color32::PLACEHOLDER { text.fallback_color } else { own };
                let behind = fills.iter().rfind(|(rect, _)| rect.contains(text.visual_bounding_rect().center()));
                found.push((text.galley.text().to_owned(), (color.intensity() - behind.unwrap().1.intensity()).abs()));
            }
            _ => {}
        }
    }
    found
}

#[test]
fn text_is_readable_whichever_one_colour_is_given() {
    for theme in [Theme::Dark, Theme::Light] {
        for color in ["background='white'", "background='black'", "foreground='white'", "foreground='black'"] {
            let mut app = app(&format!(
                "<panel>
                   <label text='label' {color}/><button text='button' {color}/><checkbox text='box' {color}/>
                   <textfield text='field' {color}/><list visiblerowcount='1' {color}><string text='item'/></list>
                   <panel {color}><titledborder title='title'/><label text='inside'/><textfield text='deep'/></panel>
                   <menubar><menu text='menu' {color}/></menubar>
                   <tabbedpane preferredsize='150,40'><tab title='first'><label/></tab><tab title='tab' {color}><label/></tab></tabbedpane>
                 </panel>"
            ));
            app.ctx.set_theme(theme);
            app.run();
            let found = contrasts(&app);
            assert_eq!(found.len(), 11);
            assert!(found.iter().all(|(_, contrast)| *contrast > 0.35), "{theme:?} {color}: {found:?}");
        }
    }
}

#[test]
fn a_dialog_larger_than_its_window_shrinks_or_scrolls() {
    let screen = Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(800.0, 600.0));
    let ok = "<constraint location='South'><button text='OK' actionlistener='ok'/></constraint>";
    for modal in [true, false] {
        for (size, content) in
            [("size='2000,2000'", "<label/>"), ("", "<panel><label preferredsize='700,2000'/></panel>")]
        {
            let mut app = app(&format!(
                "<frame><dialog visible='true' modal='{modal}' {size}><borderlayout>{content}{ok}</borderlayout></dialog></frame>"
            ));
            app.run_steps(20);
            assert!(screen.contains_rect(app.get_by_label("Close window").rect()), "{modal} {size}");
            app.get_by_label("OK").focus();
            app.run_steps(20);
            assert!(screen.contains_rect(app.get_by_label("OK").rect()), "{modal} {size}");
            press(&mut app, "Space");
            assert_eq!(events(&mut app), "ok:Action");
        }
    }
}

#[test]
fn the_roots_least_and_greatest_sizes_reach_the_window() {
    let viewport = Gui::load("<frame minimumsize='200,100' maximumsize='900,800'/>").unwrap().viewport();
    assert_eq!(
        (viewport.min_inner_size, viewport.max_inner_size),
        (Some([200.0, 100.0].into()), Some([900.0, 800.0].into()))
    );
}
