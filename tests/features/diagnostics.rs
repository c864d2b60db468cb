//! What a wrong document is told.

use cookxml::{Diagnostic, DiagnosticKind, Error, InheritableTagLibrary, Input, Location, Severity};

use crate::support::*;

#[derive(Default)]
struct Menu(Vec<Option<Location>>);

fn menus() -> InheritableTagLibrary {
    library(|tags| {
        tags.abstract_tag::<()>("labelled");
        tags.tag::<Menu>("menu").adder(|menu, item| menu.0.push(item)).setter_with("icon", |_, _: String, cx| {
            cx.warn("icons are not shown");
            Ok(())
        });
        tags.tag_with("menuitem", |cx| Ok(Some(cx.location())))
            .inherit("labelled", |_| Box::leak(Box::new(())))
            .setter("text", |_, _: String| {})
            .required("text")
            .setter("order", |_, _: u8| {})
            .setter_with("file", |_, _: String, _| Err(std::io::Error::other("no disk").into()));
        tags.tag::<u8>("shortcut").scoped_to("menuitem");
        tags.tag_with("broken", |_| Err::<u8, _>("out of parts".into()));
        tags.tag::<(u8, u8)>("range")
            .no_add()
            .setter("min", |it, min| it.0 = min)
            .setter("max", |it, max| it.1 = max)
            .on_end(|it, _| if it.0 > it.1 { Err("min is above max".into()) } else { Ok(()) });
    })
}

fn load(xml: &str) -> Error {
    failure(menus().load::<Menu>(Input::text(xml).name("menu.xml")))
}

/// Each case is a document, a line of dashes, and the rendering of its diagnostics.
#[test]
fn each_diagnostic_renders_as_in_the_fixture() {
    for case in include_str!("diagnostics.txt").split("==========\n") {
        let (xml, expected) = case.split_once("\n----------\n").unwrap();
        assert_eq!(load(xml).render() + "\n", expected, "for {xml}");
    }
}

#[test]
fn four_mistakes_give_four_diagnostics_in_document_order() {
    let error = load(
        "<menu>\n  <menuitem order='1'/>\n  <menuitme text='a'><x/></menuitme>\n  <menuitem txet='é'/><menuitem text='é' order='x'/>\n</menu>",
    );
    let found: Vec<_> = error
        .diagnostics()
        .iter()
        .map(|it| {
            (
                it.kind(),
                it.location().map(|at| (at.line(), at.column(), at.text())).unwrap(),
                it.element_path().unwrap(),
                it.suggestion(),
            )
        })
        .collect();
    assert_eq!(
        found,
        [
            (DiagnosticKind::Missing, (2, 4, "menuitem"), "/menu/menuitem", None),
            (DiagnosticKind::UnknownTag, (3, 4, "menuitme"), "/menu/menuitme", Some("menuitem")),
            (DiagnosticKind::UnknownAttribute, (4, 13, "txet"), "/menu/menuitem", Some("text")),
            (DiagnosticKind::InvalidValue, (4, 49, "x"), "/menu/menuitem", None),
        ]
    );
}

#[test]
fn a_misspelling_beside_the_right_name_is_one_mistake() {
    assert_eq!(load("<menu><menuitem txet='a' text='b'/></menu>").diagnostics().len(), 1);
    assert_eq!(load("<menu><menuitem><txet>a</txet></menuitem></menu>").diagnostics().len(), 1);
}

#[test]
fn a_check_of_the_whole_is_silent_only_when_it_may_follow_from_another_mistake() {
    assert_eq!(load("<menu><range min='2' max='x'/></menu>").diagnostics().len(), 1);
    assert_eq!(load("<menu><range min='2' max='1' colour='red'/></menu>").diagnostics().len(), 2);
}

#[test]
fn a_load_keeps_a_hundred_errors_and_a_lenient_one_still_builds_the_rest() {
    let with = |count: usize| format!("<menu>{}<menuitem text='last'/></menu>", "<x/>".repeat(count));
    let (full, over) = (load(&with(100)), load(&with(101)));
    assert_eq!((full.diagnostics().len(), full.diagnostics().is_truncated()), (100, false));
    assert_eq!((over.diagnostics().len(), over.diagnostics().is_truncated()), (100, true));
    assert!(over.to_string().ends_with("note: there are more mistakes than these; mend these first"));
    let loaded = menus().loader().lenient(true).load::<Menu>(&with(500)).unwrap();
    assert_eq!((loaded.value.0.len(), loaded.diagnostics.len(), loaded.diagnostics.has_errors()), (1, 100, true));
}

#[test]
fn a_warning_fails_no_load() {
    let loaded = menus().loader().load::<Menu>("<menu icon='a.png'/>").unwrap();
    assert_eq!(loaded.diagnostics[0].severity(), Severity::Warning);
    assert_eq!(loaded.diagnostics.to_string(), "<input>:1:13: warning: icons are not shown");
}

#[test]
fn a_callbacks_own_error_is_kept_as_the_cause() {
    let error = load("<menu><menuitem text='' file='f'/></menu>");
    assert!(error.diagnostics()[0].cause().unwrap().is::<std::io::Error>());
}

#[test]
fn a_kept_location_renders_after_the_text_is_gone() {
    let menu: Menu = menus().load(String::from("<menu>\n  <menuitem text='a'/>\n</menu>")).unwrap();
    let later: Diagnostic = menu.0[0].as_ref().unwrap().error("no command has this name");
    assert_eq!(
        later.render(),
        "error: no command has this name\n --> <input>:2:4\n  |\n2 |   <menuitem text='a'/>\n  |    ^^^^^^^^"
    );
}

#[test]
fn what_main_prints_is_readable_and_errors_cross_threads() {
    let error: Box<dyn std::error::Error + Send + Sync> = load("<x/>").into();
    assert!(
        format!("Error: {error:?}")
            .starts_with("Error: the load failed\n\nerror: unknown tag <x>\n --> menu.xml:1:2\n")
    );
}

#[test]
fn a_mistake_on_one_huge_line_shows_a_short_escaped_excerpt() {
    let items = "<menuitem text='a'/>".repeat(20_000);
    let rendered = load(&format!(
        "<menu>{items}<menuitem text='\u{9b}2J\u{202e}' order='{}'/>{items}</menu>",
        "9\u{85}".repeat(50_000)
    ))
    .render();
    assert!(rendered.contains("menu.xml:1:400036"), "{rendered}");
    assert!(rendered.len() < 2000 && rendered.contains(r"\u{9b}2J\u{202e}"), "{rendered}");
    assert!(rendered.chars().all(|c| c == '\n' || c == ' ' || c.is_ascii_graphic()));
}

#[derive(Debug, cookxml::Cook)]
#[allow(dead_code)]
struct Named {
    name: String,
}

#[test]
#[allow(dead_code)]
fn a_required_field_that_is_there_after_all_is_told_its_option() {
    #[derive(Debug, cookxml::Cook)]
    struct Heir {
        base: Named,
    }
    #[derive(Debug, cookxml::Cook)]
    struct Steps {
        #[cook(required)]
        step: Vec<String>,
    }
    fn help<T: cookxml::Cook>(xml: &str) -> String {
        mistakes(cookxml::library_for::<T>().unwrap().loader().ignore_unknown(true).load::<T>(xml))
    }

    for (said, option) in [
        (
            help::<Named>("<named><info><name>a</name></info></named>"),
            "wrapped in <info>; mark the field `#[cook(path = \"info/name\")]`",
        ),
        (help::<Named>("<named><info name='a'/></named>"), "path = \"info/@name\""),
        (help::<Steps>("<steps><all><step>a</step></all></steps>"), "rename = \"all\", wrapped = \"step\""),
        (help::<Named>("<named><name xmlns='urn:x'>a</name></named>"), "`#[cook(namespace = \"urn:x\")]`"),
        (help::<Named>("<named xmlns:x='urn:x' x:name='a'/>"), "`#[cook(attribute_namespace = \"urn:x\")]`"),
        (help::<Heir>("<heir name='a'/>"), "which a `Named` takes; mark the field `#[cook(inherit)]`"),
        (help::<Named>("<named>a</named>"), "`#[cook(text)]`"),
    ] {
        assert!(said.contains(option) && !said.contains("an `Option`"), "{said}");
    }
    assert!(help::<Named>("<named other='a'/>").contains("make the field an `Option`"));
}

#[test]
#[allow(dead_code)]
fn a_wrong_root_is_told_the_right_one() {
    #[derive(Debug, cookxml::Cook)]
    struct Catalog {
        book: Vec<Named>,
    }

    for xml in ["<feed/>", "<named name='a'/>", "<names/>", "<named xmlns='urn:x'/>", "<feed xmlns='urn:x'/>"] {
        let said = mistakes(cookxml::from_str::<Catalog>(xml));
        assert!(said.contains("expected <catalog>"), "{said}");
    }
}

#[test]
fn repeats_of_one_mistake_do_not_hide_a_later_one_from_a_strict_load() {
    #[derive(Debug, cookxml::Cook)]
    struct R(
        #[cook(rename = "n")]
        #[allow(dead_code)]
        Vec<u8>,
    );

    for repeats in [150, 20_000] {
        let error = failure(cookxml::from_str::<R>(&format!("<r>{}<n>x</n></r>", "<zz/>".repeat(repeats))));
        assert_eq!((error.diagnostics().len(), error.diagnostics().is_truncated()), (100, true));
        assert!(error.diagnostics()[99].message().starts_with("invalid value `x`"));
    }
}
