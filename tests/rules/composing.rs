//! Sets that include or mount others, and libraries under a set's own tags.

use cookxml::InheritableTagLibrary;
use cookxml_digester::{PluginCreate, RuleSet, RuleSetBuilder};

use crate::support::*;

fn texts(rules: &mut RuleSetBuilder, pattern: &str) {
    rules.at(pattern).on_body(|cx, text| record(cx, text.to_owned()));
}

#[test]
fn an_included_set_keeps_its_ways_of_matching() {
    let whole = |options: fn(&mut RuleSetBuilder) -> &mut RuleSetBuilder, patterns: &[&str], xml: &str| {
        let part = rules(|rules| patterns.iter().for_each(|pattern| texts(options(rules), pattern)));
        let middle = rules(|rules| _ = rules.include("", &part));
        recorded(&rules(|rules| texts(rules.include("r", &middle), "r/own")), format!("<r>{xml}</r>"))
    };
    let nested = "<t>1</t><b>2</b><x><t>3</t><b>no</b><own>no</own></x>";
    assert_eq!(whole(RuleSetBuilder::relative_patterns, &["t", "/b"], nested), "1 2 3");
    assert_eq!(whole(RuleSetBuilder::fire_all, &["t", "*/t"], "<t>1</t>"), "1 1");
    assert_eq!(whole(RuleSetBuilder::skip_foreign, &["t"], "<t xmlns='u'>no</t><own xmlns='u'>1</own>"), "1");
}

#[test]
fn included_and_mounted_rules_keep_their_substitutions_to_themselves() {
    let part = rules(|rules| texts(rules.variable("v", "in").substitutor(|it| Ok(it.to_uppercase())), "*/t"));
    let xml = "<r><t>${v}</t><own>${v}</own></r>";
    let including = rules(|rules| texts(rules.include("", &part), "!r/?"));
    assert_eq!(recorded(&including, xml), "IN ${v} ${v}");
    assert_eq!(recorded(&rules(|rules| texts(rules.variable("v", "out").include("", &part), "r/own")), xml), "OUT out");
    let mounting = rules(|rules| _ = rules.at("r").on_begin(move |cx| Ok(cx.mount(&part)?)));
    assert_eq!(recorded(&mounting, xml), "IN");
}

#[test]
fn an_included_set_keeps_its_options_for_plugins_and_repeats() {
    let part = rules(|rules| {
        rules.tags().tag::<u8>("n").setter("v", |n, v| *n = v);
        rules.keep_last().plugin_attributes("kind", "ref").variable("two", "2").rule_finder(
            |_: &cookxml_digester::Declaration, rules: &mut RuleSetBuilder| {
                rules.at("").nested_properties();
                Ok(true)
            },
        );
        rules.at("p").rule(PluginCreate::new::<u8>());
    });
    assert_eq!(clean::<u8>(&rules(|it| _ = it.include("r", &part)), "<r><p kind='n'><v>1</v><v>${two}</v></p></r>"), 2);
}

#[test]
fn a_matcher_cannot_be_included_and_that_is_said() {
    struct Never;
    impl cookxml_digester::Matcher for Never {
        fn step(&self, _: &mut cookxml_digester::Step<'_>) {}
    }
    let part = rules(|rules| texts(rules.matcher(|_| Ok(Never)), "a"));
    assert!(rules(|it| _ = it.include("", &part)).warnings().to_string().contains("a matcher of its own"));
}

#[test]
fn a_sets_own_tags_win_over_its_library_in_either_order() {
    let mut base = InheritableTagLibrary::builder();
    base.converter(|_| Ok::<u8, String>(1)).tag::<[u8; 2]>("t").setter("a", |it, a| it[0] = a);
    base.extend_tag::<[u8; 2]>("t").setter("b", |it, _: String| it[1] = 1);
    base.tag_with("made", |_| Ok(1u16));
    let base = base.build().unwrap();
    for is_library_first in [true, false] {
        let mut rules = RuleSet::builder();
        _ = is_library_first.then(|| rules.library(&base));
        rules.tags().converter(|_| Ok::<u8, String>(2));
        rules.tags().extend_tag::<[u8; 2]>("t").overriding().setter("b", |it, _: String| it[1] = 2);
        rules.tags().tag_with("made", |_| Ok(2u16)).overriding();
        rules.library(&base).at("t").create::<[u8; 2]>().set_properties();
        rules.at("made").rule(cookxml_digester::Create::tag("made"));
        let rules = rules.build().unwrap();
        assert_eq!((clean::<[u8; 2]>(&rules, "<t a='' b=''/>"), clean::<u16>(&rules, "<made/>")), ([2, 2], 2));
    }
}
