//! Foreign elements, and attributes that have a namespace.

use cookxml::Cook;
use cookxml_digester::{Create, NestedProperties, Param, RuleSetBuilder, SetProperties};

use crate::support::*;

fn texts(pattern: &'static str, options: fn(&mut RuleSetBuilder), content: &str) -> [String; 2] {
    let rules = rules(|rules| {
        options(rules.bind_prefix("m", "urn:m"));
        rules.at(pattern).on_body(|cx, text| record(cx, text.to_owned()));
    });
    ["", "xmlns='urn:own'"].map(|own| recorded(&rules, format!("<r xmlns:m='urn:m' {own}>{content}</r>")))
}

#[test]
fn a_bare_step_passes_over_a_foreign_element_that_has_a_native_namesake() {
    let cases = [
        ("*/i/t", "<i><t>1</t><m:t>no</m:t></i><i><m:t>no</m:t><t>2</t></i><i><m:t>3</m:t></i>", "1 2 3"),
        ("r/i/t", "<m:i><t>no</t></m:i><i><t>1</t></i>", "1"),
        ("r/t", "<m:t>no</m:t><t xmlns=''>1</t>", "1"),
        ("r/g/t", "<m:g><m:t>1</m:t><t xmlns=''>2</t></m:g>", "1 2"),
        ("r/m:t", "<t>no</t><m:t>1</m:t>", "1"),
        ("r/?", "<t>1</t><m:t>2</m:t>", "1 2"),
        ("r/t[@rel]", "<t>no</t><m:t rel=''>1</m:t>", "1"),
        ("r/t[@rel]", "<t rel=''>1</t><m:t rel=''>no</m:t>", "1"),
    ];
    for (pattern, content, expected) in cases {
        assert_eq!(texts(pattern, |_| {}, content), [expected; 2], "{pattern} in {content}");
    }
}

#[test]
fn an_option_takes_no_foreign_element_at_all() {
    let cases = [
        ("*/t", "<m:t>no</m:t><m:g><m:t>no</m:t></m:g><i><t>1</t></i>", "1"),
        ("r/?", "<m:t>no</m:t><t>1</t>", "1"),
        ("r/m:g/t", "<m:g><m:t>1</m:t></m:g>", "1"),
    ];
    for (pattern, content, expected) in cases {
        assert_eq!(texts(pattern, |it| _ = it.skip_foreign(), content), [expected; 2], "{pattern} in {content}");
    }
}

#[derive(Debug, Default, PartialEq, Cook)]
struct Item {
    title: String,
    creator: String,
    lang: String,
    #[cook(namespace = "urn:m", rename = "creator")]
    credit: String,
}

#[test]
fn properties_that_are_named_by_their_elements_pass_over_foreign_namesakes_too() {
    let xml = "<i xmlns:m='urn:m' xmlns:d='urn:d'><title>1</title><m:title>no</m:title><d:creator>2</d:creator><m:creator>3</m:creator></i>";
    let expected = Item { title: "1".into(), creator: "2".into(), credit: "3".into(), ..Item::default() };
    let register = |rules: &mut RuleSetBuilder| _ = rules.register::<Item>().at("i").create::<Item>();
    let nested = |rule: NestedProperties| {
        rules(|rules| {
            register(rules);
            rules.at("i").rule(rule);
        })
    };
    assert_eq!(clean::<Item>(&nested(NestedProperties::new().ignore_unknown()), xml), expected);
    assert_eq!(
        clean::<Item>(&with_file("<bean-property-setter-rule pattern='i/?'/>", register).unwrap(), xml),
        expected
    );
    assert_eq!(clean::<Item>(&nested(NestedProperties::new().alias("m:title", "lang")), xml).lang, "no");
    let warning = "1:53: warning: `Item` has no setter `{urn:m}title`".to_owned();
    assert_eq!(lenient(&nested(NestedProperties::new()), xml), (expected, warning));
}

#[test]
fn every_rule_finds_an_attribute_in_any_spelling() {
    let xml = "<a xmlns:doc='urn:x' doc:href='item' href='no' xml:lang='item'/>";
    for name in ["xml:lang", "x:href", "late:href", "doc:href", "{urn:x}href"] {
        let load = |add: &dyn Fn(cookxml_digester::PatternBuilder<'_>)| {
            let rules = rules(|rules| {
                add(rules.register::<Item>().bind_prefix("x", "urn:x").at("a"));
                rules.bind_prefix("late", "urn:x").bind_prefix("x", "urn:other");
            });
            clean::<Item>(&rules, xml).title
        };
        let set = |it: &mut Item, (title,): (String,)| it.title = title;
        let titles = [
            load(&|at| _ = at.create::<Item>().attribute(name, |it: &mut Item, title| it.title = title)),
            load(&|at| _ = at.create::<Item>().call(set).param(Param::attribute(0, name))),
            load(&|at| {
                _ = at.create::<Item>().call(set).param(Param::constant(0, "item".to_owned()).if_attribute(name))
            }),
            load(&|at| _ = at.create::<Item>().rule(SetProperties::new().alias(name, "title").ignore_unknown())),
            load(&|at| _ = at.create_with(move |cx| Ok(Item { title: cx.require_string(name)?, ..Item::default() }))),
        ];
        assert_eq!(titles, ["item"; 5], "{name}");
        assert_eq!(load(&|at| _ = at.rule(Create::named_by(name))), "");
        assert_eq!(load(&|at| _ = at.rule(Create::of::<u8>().overridden_by(name))), "");
    }
}

#[test]
fn an_xinclude_is_a_warning_unless_a_rule_is_for_it() {
    let xml = "<a xmlns:xi='http://www.w3.org/2001/XInclude'><b><xi:include href='c.xml'/></b><include/></a>";
    let warnings = |pattern: &'static str| lenient::<()>(&rules(|it| _ = it.at(pattern).create::<()>()), xml).1;
    assert!(warnings("*").starts_with("1:51: warning: <xi:include> is not expanded"));
    assert_eq!(warnings("a/b/include"), "");
}
