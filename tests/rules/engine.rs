//! Events, stacks, substitution and the state of a load.

use cookxml::DiagnosticKind;
use cookxml_digester::Create;

use crate::support::*;

#[test]
fn events_come_in_order_and_mandatory_rules_fire_last() {
    let rules = rules(|rules| {
        rules.mandatory().on_begin(|cx| record(cx, "must".into()));
        rules.at("a").rule(Events("A"));
        rules.at("a/b").rule(Events("B"));
    });
    assert_eq!(
        recorded(&rules, "<a>1<!-- c -->2<b/>3</a>"),
        "A.start B.start A.begin must A.text(12) B.begin must B.body() B.end A.text(3) A.body(123) A.end A.finish B.finish"
    );
}

#[test]
fn inner_markup_is_as_written() {
    let rules = rules(|rules| _ = rules.at("*").on_begin(|cx| record(cx, format!("[{}]", cx.inner_markup()))));
    assert_eq!(recorded(&rules, r#"<a k='>"' j=">"><b/><!-- < --><c></c ></a>"#), "[<b/><!-- < --><c></c >] [] []");
}

#[test]
fn misusing_a_stack_is_a_located_error() {
    let failing = |misuse: fn(&mut cookxml_digester::RuleContext<'_>) -> Result<(), cookxml::Diagnostic>| {
        let rules = rules(|rules| {
            rules.at("a").create::<u8>();
            rules.at("a/b").on_begin(move |cx| Ok(misuse(cx)?));
        });
        let error = rules.load_str::<u8>("<a>\n<b/></a>").unwrap_err();
        assert_eq!(error.diagnostics()[0].element_path(), Some("/a/b"));
        error.to_string().replace("<input>:", "")
    };
    assert_eq!(
        failing(|cx| cx.stack().top::<String>().map(drop)),
        "2:2: the top of the stack is a `u8`, not a `String`"
    );
    assert_eq!(
        failing(|cx| cx.stack().peek::<u8>(1).map(drop)),
        "2:2: the object 1 below the top of the stack is wanted, but the stack holds only 1"
    );
    assert_eq!(
        failing(|cx| cx.stack().pop::<u8>().map(drop)),
        "2:2: the top of the stack belongs to the rule that created it"
    );
    assert_eq!(failing(|cx| cx.named_stack("n").pop::<u8>().map(drop)), "2:2: the stack is empty");
    assert_eq!(
        failing(|cx| cx.set_param(0, cookxml::Instance::new(1))),
        "2:2: a parameter is given, but no call has begun"
    );
}

#[test]
fn named_stacks_join_rules() {
    let rules = rules(|rules| {
        rules.at("*/in").on_body(|cx, text| {
            cx.named_stack("words").push(text.to_owned());
            Ok(())
        });
        rules
            .at("*/out")
            .on_begin(|cx| cx.named_stack("words").pop().map_err(Into::into).and_then(|word| record(cx, word)));
    });
    assert_eq!(recorded(&rules, "<a><in>1</in><in>2</in><out/><out/></a>"), "2 1");
}

#[test]
fn the_root_is_the_callers_object_or_the_last_one_created_on_an_empty_stack() {
    let rules = rules(|rules| _ = rules.at("a/n").create_with(|cx| cx.require_attribute::<u8>("v")));
    let xml = "<a><n v='1'/><n v='2'/></a>";
    assert_eq!(rules.load_str::<u8>(xml).unwrap(), 2);
    assert_eq!(rules.loader().push(7u8).push(8u8).load::<u8>(xml).unwrap().value, 7);
    assert_eq!(mistakes(rules.load_str::<u8>("<other/>")), "1:2: no rule created a `u8` for <other> or anything in it");
    assert_eq!(mistakes(rules.load_str::<Vec<std::time::Instant>>(xml)), "1:2: expected `Vec<Instant>`, found `u8`");
}

#[test]
fn one_rule_set_serves_many_threads_and_survives_a_failure() {
    let rules = rules(|rules| _ = rules.at("a/n").create_with(|cx| cx.require_attribute::<u8>("v")));
    std::thread::scope(|scope| {
        for n in 0..8 {
            let rules = &rules;
            scope.spawn(move || {
                assert_eq!(mistakes(rules.load_str::<u8>("<a><n/></a>")), "1:5: <n> needs `v`");
                assert_eq!(rules.load_str::<u8>(&format!("<a><n v='{n}'/></a>")).unwrap(), n);
            });
        }
    });
}

#[test]
fn substitution_reaches_what_is_read_and_variables_are_live() {
    let rules = rules(|rules| {
        rules.variable("home", "/h").substitutor(|text| Ok(text.replace('~', "tilde")));
        rules.tags().tag_with("made", |cx| cx.require_attribute::<String>("v"));
        rules.at("*/let").on_body(|cx, text| {
            cx.set_variable("new", text);
            Ok(())
        });
        rules
            .at("*/made")
            .rule(Create::tag("made"))
            .on_begin(|cx| cx.stack().top::<String>().cloned().map_err(Into::into).and_then(|it| record(cx, it)));
    });
    assert_eq!(recorded(&rules, "<a><let>${home}/~</let><made v='${new}' unread='${nope}'/></a>"), "/h/tilde");
    assert_eq!(
        mistakes(rules.load_str::<()>("<a><let> ${hmoe}</let></a>")),
        "1:10: there is no variable `hmoe`; did you mean `home`?"
    );
    assert_eq!(mistakes(rules.load_str::<()>("<a><let>${home</let></a>")), "1:9: a `${` has no `}`");
    let doubling = format!("<a><let>x</let>{}</a>", "<let>${new}${new}</let>".repeat(40));
    let only_variables = crate::support::rules(|rules| {
        rules.at("*/let").on_body(|cx, text| {
            cx.set_variable("new", text);
            Ok(())
        });
    });
    assert_eq!(only_variables.load_str::<()>(&doubling).unwrap_err().diagnostics()[0].kind(), DiagnosticKind::Limit);
}

#[test]
fn the_depth_limit_holds_on_a_two_mebibyte_stack() {
    let work = || {
        let rules = rules(|rules| _ = rules.at("*/a").create::<u8>());
        let nested = |depth: usize| "<a>".repeat(depth) + &"</a>".repeat(depth);
        assert!(rules.load_str::<u8>(&nested(256)).is_ok());
        assert_eq!(rules.load_str::<u8>(&nested(257)).unwrap_err().diagnostics()[0].kind(), DiagnosticKind::Limit);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn rules_and_tags_hand_subtrees_to_each_other_and_report_once() {
    #[derive(Debug, Default, cookxml::Cook)]
    struct Leaf {
        n: u8,
    }
    let inner = rules(|rules| {
        rules.at("foreign").create::<Vec<Leaf>>();
        rules.at("*/leaf").create_from::<Leaf>(&cookxml::library_for::<Leaf>().unwrap()).set_next(Vec::<Leaf>::push);
    });
    let mut tags = cookxml::InheritableTagLibrary::builder();
    tags.tag::<Vec<u8>>("outer").adder(|all, leaves: Vec<Leaf>| all.extend(leaves.iter().map(|leaf| leaf.n)));
    tags.abstract_tag::<Vec<Leaf>>("foreign").creator(inner);
    let library = tags.build().unwrap();
    assert_eq!(
        library
            .load_str::<Vec<u8>>("<outer><foreign any=''><x><leaf n='1'/></x><leaf><n>2</n></leaf></foreign></outer>")
            .unwrap(),
        [1, 2]
    );
    assert_eq!(
        mistakes(library.load_str::<Vec<u8>>("<outer><foreign><leaf m='1'/><leaf><x/></leaf></foreign></outer>")),
        "1:23: <leaf> has no attribute `m`; it takes `n`; to ignore what is unknown, use `#[cook(ignore_unknown)]`, or for someone else's format `#[cook(literal, ignore_unknown)]`\n\
         1:37: unknown tag <x>; <leaf> takes `n`; to ignore what is unknown, use `#[cook(ignore_unknown)]`, or for someone else's format `#[cook(literal, ignore_unknown)]`"
    );
}

#[test]
fn finish_sees_the_outer_library_though_a_mounted_rule_fired_last() {
    struct Last;
    impl cookxml_digester::Rule for Last {
        fn finish(&self, cx: &mut cookxml_digester::RuleContext<'_>) -> Result<(), cookxml::BoxError> {
            record(cx, format!("{}", cx.library().tag("outer").is_some()))
        }
    }
    let inner = rules(|rules| _ = rules.at("a").on_end(|cx| record(cx, "inner".into())));
    let outer = rules(|rules| {
        rules.tags().tag::<u8>("outer");
        rules.at("a").on_begin(move |cx| Ok(cx.mount(&inner)?));
        rules.at("never").rule(Last);
    });
    assert_eq!(recorded(&outer, "<a/>"), "inner true");
}

#[test]
fn rules_mounted_at_every_level_fit_a_small_stack() {
    static NESTING: std::sync::LazyLock<cookxml_digester::RuleSet> = std::sync::LazyLock::new(|| {
        rules(|rules| _ = rules.at("a/a").on_begin(|cx| record(cx, "a".into()).and(Ok(cx.mount(&NESTING)?))))
    });
    let load = || recorded(&NESTING, &("<a>".repeat(256) + &"</a>".repeat(256))).split(' ').count();
    assert_eq!(std::thread::Builder::new().stack_size(2 << 20).spawn(load).unwrap().join().unwrap(), 255);
}

#[test]
fn rules_see_defaults_and_control_characters_and_can_ask_for_validation() {
    #[derive(Debug, Default, cookxml::Cook)]
    struct Pool {
        name: String,
        size: u8,
        unit: String,
    }
    let rules =
        rules(|rules| _ = rules.register::<Pool>().at("p").create::<Pool>().set_properties().nested_properties());
    let xml = "<?xml version='1.1'?><!DOCTYPE p [<!ATTLIST p extra CDATA 'x' size CDATA '1' unit CDATA 'kg'>]>\
               <p name='&#27;'><size>2</size></p>";
    let pool: Pool = clean(&rules, xml);
    assert_eq!((&*pool.name, pool.size, &*pool.unit), ("\u{1b}", 2, "kg"));
    let invalid = rules.load::<Pool>(cookxml::Input::text(xml).validate(true)).unwrap_err();
    assert_eq!(invalid.diagnostics()[0].kind(), DiagnosticKind::Validity);
}

#[test]
fn what_rules_copy_for_each_element_is_counted() {
    let long = "u".repeat(10_000);
    let load = |add: fn(cookxml_digester::PatternBuilder<'_>), root: &str, attributes: &str| {
        let xml = format!("<{root} {attributes}>{}</{root}>", "<b><c/></b>".repeat(300));
        let input = cookxml::Input::text(&xml).limits(cookxml::Limits::new().repeat_bytes(1000));
        rules(|rules| add(rules.at("?/b"))).loader().push(()).load::<()>(input).unwrap_err().diagnostics().to_string()
    };
    let uri = format!("xmlns:x='{long}'");
    assert!(load(|at| _ = at.rule(Create::element().ignore_failure()), "a", &uri).contains("repeat_bytes"));
    assert!(load(|at| _ = at.rule(Create::fragment()), "a", &uri).contains("repeat_bytes"));
    let with_path = |at: cookxml_digester::PatternBuilder<'_>| {
        _ = at.call(|_: &mut (), _: (String,)| {}).param(cookxml_digester::Param::path(0))
    };
    assert!(load(with_path, &long, "").contains("repeat_bytes"));
}
