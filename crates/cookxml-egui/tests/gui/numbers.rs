//! The number fields of spinners and sliders, as a form sees them.

use cookxml_egui::egui::Key;
use cookxml_egui::egui::accesskit::Role;
use cookxml_egui::{Gui, Range};
use egui_kittest::kittest::Queryable;
use serde::{Deserialize, Serialize};

use crate::{App, app, click, press, reload, type_text};

fn text<S>(app: &egui_kittest::Harness<'_, S>) -> String {
    app.get_by_role(Role::SpinButton).value().unwrap()
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Count {
    n: u32,
}

/// A spinner and a slider, each with the focus in its field, which holds 12.
fn number_fields() -> [App; 2] {
    ["spinner", "slider paintlabels='true'"].map(|tag| {
        let mut app = app(&format!("<panel><{tag} id='n' minimum='0' maximum='99' value='12'/><textfield/></panel>"));
        app.get_by_role(Role::SpinButton).focus();
        app.run();
        app
    })
}

fn retype<S>(app: &mut egui_kittest::Harness<'_, S>, text: &str) {
    press(app, "Ctrl+A");
    text.chars().for_each(|letter| type_text(app, &letter.to_string()));
}

#[test]
fn a_number_field_keeps_nothing_of_the_last_record() {
    for (typed, n) in [("", 3), ("77", 3), ("abc", 12), ("500", 99), ("abc", 0)] {
        for keys in ["", "Ctrl+Z Ctrl+Z", "Tab", "Tab Shift+Tab Ctrl+Z Ctrl+Z"] {
            for mut app in number_fields() {
                retype(&mut app, typed);
                app.state().0.fill(&Count { n }).unwrap();
                press(&mut app, keys);
                app.run();
                let shown = app.get_by_role(Role::SpinButton).value();
                assert_eq!((app.state().0.read(), shown), (Ok(Count { n }), Some(n.to_string())), "{typed} {keys}");
            }
        }
    }
    for mut app in number_fields() {
        retype(&mut app, "7");
        press(&mut app, "Ctrl+Z");
        assert_eq!(app.state().0.read(), Ok(Count { n: 12 }), "undo within one record");
    }
}

#[test]
fn a_number_that_stands_in_for_mistyped_text_is_never_submitted() {
    for (typed, shown) in [("500", 99), ("1,5", 12), ("abc", 12)] {
        for frames in [1, 2, 8] {
            for mut app in number_fields() {
                retype(&mut app, typed);
                app.key_press(Key::Tab);
                app.run_steps(frames);
                assert_eq!(app.state().0.submit::<Count>(), Ok(None), "{typed} {frames}");
                app.run();
                let gui = &app.state().0;
                assert_eq!(gui.widget("n").unwrap().error().unwrap(), "Enter a number from 0 to 99.");
                assert_eq!(gui.get::<Range>("n").unwrap().value, f64::from(shown));
                assert_eq!((gui.submit::<Count>(), text(&app).as_str()), (Ok(None), typed), "{frames}");
                retype(&mut app, &shown.to_string());
                assert_eq!(app.state().0.submit(), Ok(Some(Count { n: shown })), "{typed} {frames}");
            }
        }
    }
    for mut app in number_fields() {
        retype(&mut app, "abc");
        // Enter does not leave the field, which keeps its text, so it is refused each time.
        for _ in 0..2 {
            press(&mut app, "Enter");
            assert_eq!(app.get_by_role(Role::SpinButton).value().unwrap(), "abc");
            assert_eq!(app.state().0.submit::<Count>(), Ok(None));
        }
        press(&mut app, "Tab");
        app.state_mut().0.set("n", "value", 5).unwrap();
        assert_eq!(app.state().0.read(), Ok(Count { n: 5 }));
    }
}

#[test]
fn a_slider_rounds_what_is_typed_and_leaves_the_text_until_it_is_left() {
    for (typed, n) in [("125", 125), ("12.6", 15), ("2.40", 0)] {
        let mut app = app("<panel><slider id='n' paintlabels='true' maximum='1000' stepsize='5'/><textfield/></panel>");
        app.get_by_role(Role::SpinButton).click();
        app.run();
        typed.chars().for_each(|letter| type_text(&mut app, &letter.to_string()));
        assert_eq!((text(&app).as_str(), app.state().0.read()), (typed, Ok(Count { n })));
        press(&mut app, "Tab");
        assert_eq!((text(&app), app.state().0.read()), (n.to_string(), Ok(Count { n })));
    }
}

#[test]
fn an_application_that_writes_each_change_back_does_not_disturb_the_typing() {
    let bound = |xml: &str, attribute: &'static str| {
        let frame = move |ui: &mut cookxml_egui::egui::Ui, gui: &mut Gui| {
            for event in gui.show(ui) {
                let value = event.source.text().unwrap_or_else(|| gui.get::<Range>("n").unwrap().value.to_string());
                gui.set("n", attribute, value).unwrap();
            }
        };
        let mut app = egui_kittest::Harness::new_ui_state(frame, Gui::load(xml).unwrap());
        app.run();
        app
    };
    let spinner = "<spinner id='n' minimum='10' maximum='500' value='20' changelistener='c'/>";
    let field = "<textfield id='n' text='20' documentlistener='c'/>";
    for (xml, attribute) in [(spinner, "value"), (field, "text")] {
        let mut app = bound(xml, attribute);
        retype(&mut app, "25");
        assert_eq!(app.state().read(), Ok(Count { n: 25 }), "{xml}");
        press(&mut app, "Ctrl+Z Ctrl+Z Ctrl+Z");
        assert_eq!(app.state().read(), Ok(Count { n: 20 }), "{xml}");
    }
    let mut app = bound(spinner, "value");
    retype(&mut app, "900");
    assert!(text(&app) == "900" && app.state().read::<Count>().is_err());
}

#[test]
fn a_wrong_text_is_refused_from_another_tab_and_after_a_reload() {
    let xml = "<tabbedpane><tab title='One'><spinner id='n' maximum='99' value='12'/></tab><tab title='Two'><label/></tab></tabbedpane>";
    for typed in ["500", "abc"] {
        for (turns, reloads) in [(true, false), (false, true), (true, true)] {
            let mut app = app(xml);
            retype(&mut app, typed);
            if turns {
                click(&mut app, "Two");
            }
            if reloads {
                reload(&mut app, xml);
                app.run();
            }
            for _ in 0..2 {
                assert_eq!(app.state().0.submit::<Count>(), Ok(None), "{typed} {turns} {reloads}");
                app.run();
                assert_eq!(text(&app), typed);
            }
        }
    }
}

#[test]
fn a_wrong_text_is_given_up_by_escape_a_step_or_another_visit() {
    for (typed, keys, n) in
        [("abc", "Escape", 12), ("abc", "Up", 13), ("500", "Down", 98), ("500", "Tab Shift+Tab", 99)]
    {
        for mut app in number_fields() {
            retype(&mut app, typed);
            press(&mut app, keys);
            assert_eq!((text(&app), app.state().0.read()), (n.to_string(), Ok(Count { n })), "{typed} {keys}");
        }
    }
}
