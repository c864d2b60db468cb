//! Objects and values that go nowhere.

use std::cell::RefCell;
use std::collections::BTreeSet;

use cookxml::{Cook, Severity};
use cookxml_digester::{Call, Create, Link, Param, PluginCreate, RuleSet, RuleSetBuilder, SetProperties, Target};
use fastrand::Rng;

use crate::support::*;

#[test]
fn an_object_that_nothing_links_is_warned_of_once_for_each_rule() {
    let rules = rules(|rules| {
        rules.at("r/a").create::<u8>();
        rules.at("r/a/b").create::<String>();
        rules.at("r/a/unit").create::<()>();
        rules.at("r/a/meant").rule(Create::of::<String>().unlinked());
        rules.tags().tag::<u16>("aside").no_add();
        rules.at("r/a/aside").rule(Create::tag("aside"));
    });
    assert_eq!(
        lenient::<u8>(&rules, "<r><a><b/><b/></a><a/><a/></r>").1,
        "1:5: warning: the `u8` made for <a> is dropped, because no rule links it; \
         add `set_next` at `r/a`, or mark its rule `Create::unlinked`\n\
         1:8: warning: the `String` made for <b> is dropped, because no rule links it; \
         add `set_next` at `r/a/b`, or mark its rule `Create::unlinked`"
    );
    assert_eq!(clean::<u8>(&rules, "<r><a><unit/><meant/><aside/></a></r>"), 0);
    assert!(lenient::<()>(&rules, "<r><a/></r>").1.contains("the `u8` made for <a> is dropped"));
}

#[derive(Debug, Default, Cook)]
struct Book {
    #[cook(required)]
    isbn: String,
    #[cook(required)]
    title: String,
    r#type: String,
    size: u32,
}

#[test]
fn a_required_property_that_no_rule_can_have_set_is_warned_of_once() {
    let warnings = |more: fn(&mut RuleSetBuilder), content: &str| {
        let rules = rules(|rules| {
            rules.register::<Book>().at("r").create::<Vec<Book>>();
            rules.at("r/b").create::<Book>().set_properties().set_next(Vec::<Book>::push);
            more(rules);
        });
        lenient::<Vec<Book>>(&rules, &format!("<r>{content}{content}</r>")).1
    };
    let isbn = "1:5: warning: <b> does not give `isbn`, which `Book` requires; \
                the default stays; to make this an error, create it with `Create::tag`";
    assert_eq!(warnings(|_| {}, "<b title='t'/>"), isbn);
    assert_eq!(warnings(|_| {}, "<b/>").lines().count(), 2);
    assert_eq!(warnings(|_| {}, "<b title='t' isbn='1'/>"), "");
    let by_closure = |rules: &mut RuleSetBuilder| _ = rules.at("r/b/?").body(|it: &mut Book, title| it.title = title);
    assert_eq!(warnings(by_closure, "<b><title>t</title></b>"), isbn);
    assert_eq!(warnings(by_closure, "<b isbn='1'><heading>t</heading></b>"), "");
    assert_eq!(
        warnings(
            |it| _ = it.at("r/b").on_end(|cx| Ok(cx.stack().top::<Book>().map(|it| it.isbn.push('1'))?)),
            "<b title='t'/>"
        ),
        ""
    );
}

#[test]
fn a_name_that_is_passed_over_does_not_hide_a_missing_requirement() {
    for rule in [SetProperties::new().ignore_unknown(), SetProperties::new().warn_unknown()] {
        let rules = rules(|rules| {
            rules.register::<Book>().at("r").create::<Vec<Book>>();
            rules.at("r/b").rule(Create::tag("book")).rule(rule).set_next(Vec::<Book>::push);
        });
        assert!(mistakes(rules.load_str::<Vec<Book>>("<r><b title='t' isbm='1'/></r>")).contains("<b> needs `isbn`"));
    }
}

#[test]
fn a_call_that_no_param_can_fill_is_warned_of_once() {
    let rules = rules(|rules| {
        rules.at("r").create::<u8>();
        rules.at("r/none").call(|_: &mut u8, _: (u8,)| {});
        rules.at("r/optional").call(|_: &mut u8, _: (u8,)| {});
        rules.at("*/optional/n").param(Param::body(0));
    });
    let warning = lenient::<u8>(&rules, "<r><optional/><none>1</none><none/></r>").1;
    assert!(warning.starts_with("1:16: warning: the call at `r/none` is given no parameter"), "{warning}");
    assert_eq!(warning.lines().count(), 1);
}

#[test]
fn an_attribute_that_one_rule_has_read_still_goes_to_its_setter() {
    let load = |add: fn(cookxml_digester::PatternBuilder<'_>), attributes: &str| {
        let rules = rules(|rules| add(rules.register::<Book>().at("b")));
        let (book, diagnostics) = lenient::<Book>(&rules, &format!("<b isbn='' title='t' {attributes}/>"));
        format!("{} {} {} {diagnostics}", book.title, book.r#type, book.size).trim_end().to_owned()
    };
    assert_eq!(
        load(|at| _ = at.rule(Create::tag("book").overridden_by("type")).set_properties(), "type='book'"),
        "t book 0"
    );
    assert_eq!(load(|at| _ = at.rule(Create::named_by("class")).set_properties(), "class='book'"), "t  0");
    assert_eq!(load(|at| _ = at.rule(PluginCreate::new::<Book>().attributes("type", "id")), "type='book'"), "t book 0");
    assert!(
        load(|at| _ = at.rule(Create::named_by("size")).set_properties(), "size='book'")
            .starts_with("t  0 1:28: warning: invalid value `book` for `size`")
    );

    let copying = |at: cookxml_digester::PatternBuilder<'_>| {
        at.create::<Book>()
            .attribute("type", |it: &mut Book, kind: String| it.size = kind.len() as u32)
            .set_properties();
    };
    assert_eq!(load(copying, "type='abc'"), "t abc 3");
    let standing_in = |at: cookxml_digester::PatternBuilder<'_>| {
        let in_kilobytes =
            |it: &mut Book, size: String| it.size = size.trim_end_matches('k').parse::<u32>().unwrap() << 10;
        at.create::<Book>().attribute("size", in_kilobytes).set_properties();
    };
    assert_eq!([load(standing_in, "size='1'"), load(standing_in, "size='1k'")], ["t  1024"; 2]);
}

#[test]
fn a_plugins_default_rule_only_warns_of_an_unknown_attribute() {
    let rules = rules(|rules| _ = rules.register::<Book>().at("p").rule(PluginCreate::new::<Book>()));
    let (book, warning) = lenient::<Book>(&rules, "<p plugin-class='book' isbn='1' title='t' sise='2'/>");
    assert_eq!((&*book.title, &*warning), ("t", "1:43: warning: `Book` has no setter `sise`; did you mean `size`?"));
}

thread_local! {
    /// For each object, the rule that created it; and the objects that a link or a call has received.
    static LEDGER: RefCell<(Vec<usize>, BTreeSet<usize>)> = RefCell::default();
}

#[derive(Clone, Debug)]
struct Object(usize);

fn create(rule: usize) -> Object {
    LEDGER.with_borrow_mut(|(created, _)| {
        created.push(rule);
        Object(created.len() - 1)
    })
}

fn receive(object: &Object) {
    LEDGER.with_borrow_mut(|(_, linked)| linked.insert(object.0));
}

/// A pattern's predicates are never false. They tell its rules apart in a warning.
fn random_rules(rng: &mut Rng) -> (RuleSet, Vec<String>) {
    let (mut rules, mut patterns) = (RuleSet::builder(), Vec::new());
    rules.fire_all().keep_last().tags().cloneable::<Object>().collection::<Vec<Object>>();
    for rule in 0..rng.usize(2..8) {
        let pattern = rng.choice(["r", "*/a", "*/b", "r/a", "r/?", "*/a/b", "*/b/?", "r/?[2]", "*/a/?/?"]).unwrap();
        patterns.push(format!("{pattern}{}", "[@k]".repeat(rule)));
        let mut at = rules.at(&patterns[rule]);
        at = match rng.u8(..6) {
            0 => at,
            1 => at.construct(move |(parts,): (Vec<Object>,)| {
                parts.iter().for_each(receive);
                create(rule)
            }),
            _ => at.create_with(move |_| Ok(create(rule))),
        };
        for _ in 0..rng.u8(..3) {
            let target = rng.choice([Target::FromTop(0), Target::FromTop(1), Target::FromBottom(0)]).unwrap();
            let call = Call::new(|_: &mut Object, (all,): (Vec<Object>,)| all.iter().for_each(receive)).on(target);
            at = match rng.u8(..7) {
                0 | 1 => at.set_next(|_: &mut Object, child: Object| receive(&child)),
                2 => at.set_root(|_: &mut Object, child: Object| receive(&child)),
                3 => at.rule(Link::top(|child: &mut Object, _: &mut Object| receive(child))),
                4 => at.rule(call),
                5 => at.rule(call).param(Param::stack(0, 0)),
                _ => at.param(Param::stack(0, 0).if_attribute(rng.choice(["k", "sometimes"]).unwrap())),
            };
        }
    }
    (rules.build().unwrap(), patterns)
}

fn random_element(rng: &mut Rng, name: &str, depth: usize) -> String {
    let children =
        (0..rng.usize(..=depth)).map(|_| random_element(&mut rng.fork(), rng.choice(["a", "b"]).unwrap(), depth - 1));
    let content = String::from_iter(children);
    format!("<{name} k='' {}>{content}</{name}>", if rng.bool() { "sometimes=''" } else { "" })
}

#[test]
fn each_created_object_is_linked_or_returned_or_warned_of() {
    let (mut loads, mut linked_objects, mut dropped_objects) = (0, 0, 0);
    for seed in 0..4000 {
        let mut rng = Rng::with_seed(seed);
        let ((rules, patterns), xml) = (random_rules(&mut rng), random_element(&mut rng, "r", 4));
        LEDGER.take();
        let loader = if rng.bool() { rules.loader().push(Object(usize::MAX)) } else { rules.loader() };
        let Ok(loaded) = loader.load::<Object>(&xml) else { continue };
        let (created, linked) = LEDGER.take();
        assert!(loaded.diagnostics.iter().all(|it| it.severity() == Severity::Warning));
        let warnings = |rule: usize| {
            let mention = format!("`set_next` at `{}`", patterns[rule]);
            loaded.diagnostics.iter().filter(|it| it.help().is_some_and(|help| help.contains(&mention))).count()
        };
        let dropped = Vec::from_iter((0..created.len()).filter(|it| !linked.contains(it) && *it != loaded.value.0));
        for &object in &dropped {
            assert_eq!(warnings(created[object]), 1, "seed {seed}: {patterns:?} on {xml}");
        }
        (loads, linked_objects, dropped_objects) =
            (loads + 1, linked_objects + linked.len(), dropped_objects + dropped.len());
    }
    assert!(
        loads > 1000 && linked_objects > 2000 && dropped_objects > 2000,
        "{loads} {linked_objects} {dropped_objects}"
    );
}
