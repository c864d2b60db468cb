//! Structs in forms and tables.

use std::net::Ipv4Addr;

use cookxml_egui::{Choice, FormError, Gui, Table};
use egui_kittest::kittest::Queryable;
use serde::{Deserialize, Serialize};

use crate::{app, events, focus, press, type_text};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Size {
    Small,
    ExtraLarge,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Address {
    city: String,
    zip: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    #[serde(alias = "customer", alias = "title")]
    name: String,
    count: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<i128>,
    share: f32,
    rush: bool,
    size: Size,
    cup: Option<Size>,
    extras: Vec<String>,
    host: Ipv4Addr,
    ink: String,
    to: Option<Address>,
    #[serde(skip)]
    hidden: u8,
}

const FORM: &str = r#"<panel>
  <textfield id="name" documentlistener="typed"/><textfield var="count" columns="20"/><textfield id="limit" errortext="Digits only"/>
  <slider id="share" maximum="1" changelistener="slid"/><checkbox id="rush" itemlistener="ticked"/>
  <combobox id="size"><option value="extra-large" text="Riesig"/><string text="small"/></combobox>
  <radiobutton id="small" text="S"/><radiobutton id="r" actioncommand="ExtraLarge" text="XL"/>
  <buttongroup id="cup"><idref ctor="small"/><idref ctor="r"/></buttongroup>
  <list id="extras" visiblerowcount="2"><string text="milk"/><string text="sugar"/></list>
  <textfield id="host"/><colorchooser id="ink"/><textfield id="to.city"/><textfield id="to.zip"/>
</panel>"#;

fn full() -> Order {
    Order {
        name: " Ada ".into(),
        count: 3,
        limit: Some(i128::MIN),
        share: 0.1,
        rush: true,
        size: Size::ExtraLarge,
        cup: Some(Size::Small),
        extras: vec!["milk".into(), "sugar".into()],
        host: Ipv4Addr::new(192, 0, 2, 1),
        ink: "#0000ff".into(),
        to: Some(Address { city: "Bath".into(), zip: 12 }),
        hidden: 0,
    }
}

fn named(error: FormError) -> String {
    error.fields().iter().map(|it| it.field.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_struct_comes_back_as_it_went_in_with_no_event() {
    let mut app = app(FORM);
    let sparse = Order { limit: None, rush: false, size: Size::Small, cup: None, extras: vec![], to: None, ..full() };
    for order in [full(), sparse, Order { cup: Some(Size::ExtraLarge), ink: "#12345603".into(), ..full() }] {
        app.state().0.fill(&order).unwrap();
        assert_eq!(events(&mut app), "");
        let reloaded = Gui::load(FORM).unwrap();
        reloaded.keep_input(&app.state().0);
        assert_eq!([app.state().0.read::<Order>().unwrap(), reloaded.read().unwrap()], [order.clone(), order]);
    }
    assert_eq!(app.state().0.get::<Choice>("size").unwrap().selected_item().unwrap(), "Riesig");
}

#[test]
fn each_text_that_does_not_convert_is_shown_at_its_widget_until_it_is_changed() {
    let mut app = app(FORM);
    let gui = &mut app.state_mut().0;
    gui.fill(&full()).unwrap();
    for (name, text) in [("count", "256"), ("limit", "1.5"), ("host", "far"), ("to.zip", "")] {
        gui.set(name, "text", text).unwrap();
    }
    gui.set("size", "selectedindex", -1).unwrap();
    assert_eq!(named(gui.read::<Order>().unwrap_err()), "count limit size host to.zip");
    assert_eq!(gui.submit::<Order>(), Ok(None));
    app.run();
    let message = app.get_by_label("Enter a whole number from 0 to 255.").rect();
    assert!(message.top() >= app.get_by_label("count").rect().bottom() && app.query_by_label("Digits only").is_some());
    assert_eq!(focus(&app), "TextInput count");

    press(&mut app, "Ctrl+A");
    type_text(&mut app, " 7 ");
    let gui = &app.state().0;
    assert_eq!(
        (gui.widget("count").unwrap().error(), named(gui.read::<Order>().unwrap_err()).as_str()),
        (None, "limit size host to.zip")
    );
    gui.fill(&full()).unwrap();
    assert_eq!((gui.widget("limit").unwrap().error(), gui.submit()), (None, Ok(Some(full()))));
}

#[test]
fn a_field_without_a_widget_is_named_even_if_it_is_optional() {
    let gui =
        Gui::load(FORM.replace("\"limit\"", "\"limti\"").replace("id=\"to.zip\"", "").replace("<checkbox", "<button"))
            .unwrap();
    let error = gui.fill(&full()).unwrap_err();
    assert!(
        error.to_string().starts_with("the field `limit`: no widget is named `limit`; did you mean `limti`?"),
        "{error}"
    );
    assert_eq!(
        (named(error).as_str(), gui.widget("name").unwrap().text().unwrap().as_str()),
        ("limit rush to.zip", "")
    );

    #[derive(Debug, PartialEq, Deserialize)]
    struct Few {
        name: String,
        limit: Option<u8>,
        #[serde(default)]
        other: bool,
    }
    assert_eq!(named(gui.submit::<Few>().unwrap_err()), "limit other");
}

#[test]
fn a_value_that_its_widget_would_change_is_refused() {
    let gui = Gui::load(FORM).unwrap();
    gui.fill(&full()).unwrap();
    let bad =
        Order { name: "Bo".into(), share: 1.5, extras: vec!["salt".into()], ink: "blue".into(), cup: None, ..full() };
    assert_eq!(named(gui.fill(&bad).unwrap_err()), "share extras ink");
    assert_eq!(gui.read::<Order>().unwrap(), full());

    #[derive(Debug, Serialize, Deserialize)]
    struct One<T> {
        n: T,
    }
    let gui = Gui::load("<spinner id='n' value='2.5'/>").unwrap();
    assert!(gui.read::<One<i32>>().is_err() && gui.read::<One<(f32, f32)>>().is_err() && gui.read::<u8>().is_err());
    assert!(gui.fill(&One { n: u64::MAX }).is_err() && gui.fill(&One { n: f64::NAN }).is_err());
    assert!(
        gui.fill(&One { n: None::<u8> }).is_err() && gui.fill(&One { n: vec![1, 2] }).is_err() && gui.fill(&1).is_err()
    );
}

#[test]
fn a_table_shows_the_fields_that_its_columns_name() {
    let columns = "<tablecolumn identifier='size' headervalue='Size'/><tablecolumn headervalue='to.zip'/>";
    let gui = Gui::load(format!("<table id='t'>{columns}</table>")).unwrap();
    let mut table = gui.get::<Table>("t").unwrap();
    table.fill([full(), Order { to: None, ..full() }]).unwrap();
    assert_eq!(table.rows(), [["ExtraLarge", "12"], ["ExtraLarge", ""]]);
    assert_eq!(named(table.fill(full().to).unwrap_err()), "size");
    assert_eq!(
        (named(table.read::<Address>(0).unwrap_err()).as_str(), table.read::<Address>(2).is_err()),
        ("city zip", true)
    );
}

#[test]
fn an_error_on_another_tab_is_turned_to() {
    let mut app = app(
        "<tabbedpane><textfield name='City' id='city'/><panel name='More'><textfield id='zip'/></panel></tabbedpane>",
    );
    assert_eq!(app.state().0.submit::<Address>(), Ok(None));
    app.run();
    assert_eq!(focus(&app), "TextInput zip");
}

#[test]
fn undo_never_brings_back_another_records_text() {
    let mut app = app("<panel><textfield id='city'/><textfield id='zip'/></panel>");
    for city in ["Bath", "York"] {
        app.state().0.fill(&Address { city: city.into(), zip: 1 }).unwrap();
        app.run_steps(10);
    }
    press(&mut app, "Ctrl+Z");
    assert_eq!(app.state().0.read::<Address>().unwrap().city, "York");
}

#[test]
fn a_spinner_whose_text_is_not_its_value_gives_none() {
    for (typed, expected) in [("500", None), ("abc", None), ("1,5", None), ("NaN", None), (" 42", Some(42))] {
        for by_click in [false, true] {
            let xml = "<panel><spinner id='zip' minimum='0' maximum='99'/><label id='city'/><button text='OK' defaultbutton='true' actionlistener='ok'/></panel>";
            let gui = Gui::load(xml).unwrap();
            let frame = |ui: &mut cookxml_egui::egui::Ui, read: &mut Vec<_>| {
                read.extend(gui.show(ui).iter().map(|_| gui.submit::<Address>().unwrap().map(|it| it.zip)));
            };
            let mut app = egui_kittest::Harness::new_ui_state(frame, Vec::new());
            press(&mut app, "Ctrl+A");
            type_text(&mut app, typed);
            if by_click {
                crate::click(&mut app, "OK")
            } else {
                press(&mut app, "Enter")
            }
            assert_eq!(app.state(), &[expected], "{typed} {by_click}");
            assert_eq!(gui.widget("zip").unwrap().error().is_some(), expected.is_none());
        }
    }
}

#[test]
fn an_option_that_is_no_variant_is_the_programmers_error() {
    let gui = Gui::load(FORM.replace("extra-large", "extra-lrage")).unwrap();
    let error = gui.submit::<Order>().unwrap_err();
    assert!(
        error
            .to_string()
            .contains("the field `size`: the item `extra-lrage` is none of the variants Small, ExtraLarge")
    );
}
