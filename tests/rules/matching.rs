//! Patterns.

use cookxml_digester::{RuleSet, RuleSetBuilder};
use fastrand::Rng;

use crate::support::*;

fn fired(patterns: &[&'static str], options: fn(&mut RuleSetBuilder), xml: &str) -> String {
    let rules = rules(|rules| {
        options(rules.bind_prefix("x", "urn:x").bind_prefix("none", ""));
        patterns.iter().for_each(|pattern| _ = rules.at(pattern).rule(Mark(pattern)));
    });
    recorded(&rules, xml)
}

#[test]
fn prefixes_match_by_uri() {
    let xml = "<a xmlns:y='urn:x'><y:b/><b y:k='1'/></a>";
    assert_eq!(fired(&["a/b", "none:a/x:b", "a/none:?"], |_| {}, xml), "none:a/x:b:a/b a/b:a/b");
    assert_eq!(fired(&["*/b[@x:k='1']", "!*/b[@k]"], |_| {}, xml), "*/b[@x:k='1']:a/b");
}

#[test]
fn a_predicate_makes_a_better_match_and_may_hold_any_text() {
    assert_eq!(
        fired(&["a/b", "a/b[@id]", r#"a/b[@id][@k="x/']"]"#], |_| {}, r#"<a><b/><b id=""/><b id="" k="x/']"/></a>"#)
            .matches("a/b:a/b")
            .count(),
        1
    );
    assert_eq!(fired(&["a/b", "a[@v='2']/b"], |_| {}, "<a v='2'><b/></a>"), "a[@v='2']/b:a/b");
}

#[test]
fn options_fire_every_match_or_read_patterns_as_relative() {
    let xml = "<a><b><a><b/></a></b></a>";
    assert_eq!(fired(&["*/b", "a/b/"], |rules| _ = rules.fire_all(), xml), "*/b:a/b a/b/:a/b */b:a/b/a/b");
    assert_eq!(fired(&["b", "a/b", "/a/b"], |rules| _ = rules.relative_patterns(), xml), "/a/b:a/b a/b:a/b/a/b");
}

#[test]
fn an_additive_ancestor_pattern_takes_the_ancestor_only_from_the_root() {
    assert_eq!(
        fired(&["!a/*", "!*/b/*"], |_| {}, "<a><b><c/></b><handb/></a>"),
        "!a/*:a !a/*:a/b !a/*:a/b/c !*/b/*:a/b/c !a/*:a/handb"
    );
}

#[test]
fn rule_sets_compose_under_a_prefix() {
    let part = rules(|rules| {
        rules.at("item").rule(Mark("item"));
        rules.at("*/deep").rule(Mark("deep"));
        rules.fallback().rule(Mark("else"));
        rules.mandatory().rule(Mark("all"));
    });
    let whole = rules(|rules| _ = rules.include("shop/box", &part));
    assert_eq!(
        recorded(&whole, "<shop><item/><deep/><box><item><deep/></item><x/></box></shop>").replace("shop/box/", ""),
        "item:item all:item deep:item/deep all:item/deep else:x all:x"
    );
}

#[test]
fn each_bad_pattern_is_an_error_before_any_load() {
    let mut rules = RuleSet::builder();
    for pattern in ["", "a//b", "*b", "a b", "y:a", "a[id]", "a[@id=v]", "a[@id='v]", "a[@id", "*[@id]", "a[0]", "{u"] {
        rules.at(pattern);
    }
    assert_eq!(
        mistakes(rules.build()).replace("the pattern ", ""),
        "`` is empty\n`a//b` needs a name before `/b`\n`*b` needs `/` before `b`\n`a b` needs `/` before ` b`\n\
         `y:a` uses the prefix `y`, which is not bound; bind it first with `bind_prefix`\n`a[id]` needs `@` or a number before `id]`\n\
         `a[@id=v]` needs a quote before `v]`\n`a[@id='v]` has a quote that is never closed\n`a[@id` needs `]` at its end\n\
         `*[@id]` needs `/` before `[@id]`\n`a[0]` has the position 0, which no element has; the first is 1\n\
         `{u` needs `}` at its end"
    );
}

#[test]
fn matching_allocates_nothing_for_each_element() {
    let rules = rules(|rules| {
        for pattern in ["a/b", "*/c", "!*", "a/*/c[@k='v']", "a/?"] {
            rules.at(pattern).on_begin(|_| Ok(()));
        }
    });
    let allocations = |count: usize| {
        let xml = format!("<a>{}</a>", "<b><c k='v'/></b>".repeat(count));
        let document = cookxml::Document::parse(&xml).unwrap();
        allocation_counter::measure(|| rules.load::<()>(&document).unwrap()).count_total
    };
    assert_eq!(allocations(1), allocations(1000));
}

/// An element on a path: its name, and whether it has `k`.
type Step = (&'static str, bool);

/// The documented rules, applied to one pattern and one whole path by backtracking.
fn accepts(steps: &[&str], path: &[Step], is_last_optional: bool) -> bool {
    match (steps, path) {
        (["*"], _) => is_last_optional || !path.is_empty(),
        (["*", rest @ ..], _) => (0..=path.len()).any(|skip| accepts(rest, &path[skip..], is_last_optional)),
        ([step, rest @ ..], [(name, has_k), below @ ..]) => {
            let (wanted, needs_k) = step.strip_suffix("[@k]").map_or((*step, false), |wanted| (wanted, true));
            (wanted == "?" || wanted == *name) && (*has_k || !needs_k) && accepts(rest, below, is_last_optional)
        }
        _ => steps.is_empty() && path.is_empty(),
    }
}

fn naive(patterns: &[String], path: &[Step], fires_all: bool, is_relative: bool) -> Vec<usize> {
    let ranked = patterns.iter().enumerate().filter_map(|(index, written)| {
        let (is_additive, text) = (written.starts_with('!'), written.trim_start_matches('!'));
        let text = if is_relative && !text.starts_with(['/', '*']) {
            format!("*/{text}")
        } else {
            text.trim_start_matches('/').to_owned()
        };
        let kind = [text != "*", !text.starts_with('*'), !text.contains('*'), !text.contains(['*', '?'])];
        let rank = (kind, text.replace("[@k]", "").replace(['*', '?'], "").len(), text.matches('[').count());
        let steps: Vec<&str> = text.split('/').collect();
        accepts(&steps, path, is_additive && !text.starts_with('*'))
            .then_some((index, (!is_additive && !fires_all).then_some(rank)))
    });
    let best = ranked.clone().filter_map(|(_, rank)| rank).max();
    ranked.filter(|(_, rank)| rank.is_none() || *rank == best).map(|(index, _)| index).collect()
}

fn grow(rng: &mut Rng, path: &mut Vec<Step>, xml: &mut String, paths: &mut Vec<Vec<Step>>) {
    let step = (rng.choice(["a", "b", "ab"]).unwrap(), rng.bool());
    path.push(step);
    paths.push(path.clone());
    xml.push_str(&format!("<{}{}>", step.0, if step.1 { " k=''" } else { "" }));
    (0..rng.usize(..=5 - path.len())).for_each(|_| grow(rng, path, xml, paths));
    xml.push_str(&format!("</{}>", step.0));
    path.pop();
}

#[test]
fn the_matcher_agrees_with_a_naive_one() {
    let mut firings = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (fires_all, is_relative) = (rng.u8(..4) == 0, rng.u8(..4) == 0);
        let patterns: Vec<String> = (0..rng.usize(1..9))
            .map(|_| {
                let steps: Vec<&str> = (0..rng.usize(1..5))
                    .map(|_| rng.choice(["a", "b", "ab", "*", "*", "?", "a[@k]", "?[@k]"]).unwrap())
                    .collect();
                format!("{}{}", rng.choice(["", "", "", "/", "!", "!/"]).unwrap(), steps.join("/"))
            })
            .collect();
        let rules = rules(|rules| {
            _ = (fires_all.then(|| _ = rules.fire_all()), is_relative.then(|| _ = rules.relative_patterns()));
            for (index, pattern) in patterns.iter().enumerate() {
                rules.at(pattern).on_begin(move |cx| record(cx, index.to_string()));
            }
            rules.mandatory().on_begin(|cx| record(cx, ";".into()));
        });
        let (mut xml, mut paths) = (String::new(), Vec::new());
        grow(&mut rng, &mut Vec::new(), &mut xml, &mut paths);
        let expected: Log = paths
            .iter()
            .flat_map(|path| {
                naive(&patterns, path, fires_all, is_relative)
                    .iter()
                    .map(usize::to_string)
                    .chain([";".into()])
                    .collect::<Log>()
            })
            .collect();
        firings += expected.len() - paths.len();
        assert_eq!(recorded(&rules, &xml), expected.join(" "), "seed {seed}: {patterns:?} on {xml}");
    }
    assert!(firings > 5000, "{firings}");
}

#[test]
fn what_was_matched_for_one_element_is_not_reused_where_more_than_the_name_decides() {
    let rules = rules(|rules| {
        rules.bind_prefix("x", "u");
        for pattern in ["*/a", "*/a[@k]", "*/x:b", "*/a[@k]/c"] {
            rules.at(pattern).on_begin(move |cx| record(cx, pattern.to_owned()));
        }
    });
    let xml = "<r><a><c/></a><a k=''><c/></a><a><c/></a><b/><b xmlns='u'/><b/></r>";
    assert_eq!(recorded(&rules, xml), "*/a */a[@k] */a[@k]/c */a */x:b");
}

#[test]
fn a_document_may_have_more_names_and_answers_than_are_remembered() {
    struct Numbering;
    impl cookxml_digester::Matcher for Numbering {
        fn step(&self, step: &mut cookxml_digester::Step<'_>) {
            let number: usize = step.element().name()[1..].parse().unwrap();
            step.keep(number);
            step.fire(usize::from(step.inherited() == [number]));
        }
    }
    let xml = format!("<r0>{}</r0>", (1..5000).map(|n| format!("<e{n}><e{n}/><e0/></e{n}>")).collect::<String>());
    let count =
        |register: fn(&mut cookxml_digester::RuleSetBuilder)| recorded(&rules(register), &xml).matches('x').count();
    assert_eq!(count(|rules| _ = rules.at("r0/?/e0").on_begin(|cx| record(cx, "x".into()))), 4999);
    let own = count(|rules| {
        rules.matcher(|_| Ok(Numbering)).at("other");
        rules.at("same").on_begin(|cx| record(cx, "x".into()));
    });
    assert_eq!(own, 4999);
}

#[test]
fn a_position_counts_the_siblings_that_pass_the_step_so_far() {
    let cells = |pattern: &'static str| {
        let rules = rules(|rules| _ = rules.at(pattern).on_body(|cx, text| record(cx, text.to_owned())));
        let xml = "<t xmlns:x='urn:x'><r><h>h</h><x:c>x</x:c><c>1</c><c k=''>2<c>a</c><c>b</c></c><c k=''>3</c></r>\
                   <r><c>4</c><c>5</c></r></t>";
        recorded(&rules, xml)
    };
    assert_eq!(
        ["t/r/c[2]", "*/c[2]", "t/r[2]/c", "t[1]/r/?[1]", "t[2]/*"].map(cells),
        ["2 5", "b 2 5", "4 5", "h 4", ""]
    );
    assert_eq!(["*/c[@k][2]", "*/c[2][@k]", "*/{urn:x}c[1]"].map(cells), ["3", "2", "x"]);
    assert_eq!(fired(&["a/b", "a/b[2]"], |_| {}, "<a><b/><b/><b/></a>"), "a/b:a/b a/b[2]:a/b a/b:a/b");
}

#[test]
fn extended_patterns_take_the_ancestor_after_a_leading_star() {
    let extended = |xml: &str| fired(&["*/b/c/*", "*/b/c/d", "a/b/c", "a/x/*"], |it| _ = it.extended_patterns(), xml);
    assert_eq!(extended("<b><c><d/><e/></c></b>"), "*/b/c/*:b/c */b/c/d:b/c/d */b/c/*:b/c/e");
    assert_eq!(extended("<a><b><c/></b><x/><ab><c/></ab></a>"), "a/b/c:a/b/c");
    assert_eq!(fired(&["*/b/c/*"], |_| {}, "<b><c><e/></c></b>"), "*/b/c/*:b/c/e");
}

#[test]
fn coverage_lists_what_never_fired_and_what_nothing_matched_even_after_a_failure() {
    let rules = with_file("<object-create-rule pattern='a/lsit' classname='s'/>", |rules| {
        rules.tags().tag::<String>("s").setter("name", |it, name| *it = name);
        rules.at("a/read").create::<String>().nested_properties().attribute("kk", |_: &mut String, _: u8| {});
        rules.at("a/x[@k='\u{1b}']").create::<u8>();
        rules.mandatory().on_begin(|_| Ok(()));
    })
    .unwrap();
    let xml = "<a><list><i/><i/></list><read><name/></read><list><i/></list></a>";
    let (loaded, coverage) = rules.loader().load_with_coverage::<String>(xml);
    assert!(loaded.is_ok());
    assert_eq!(
        coverage.to_string(),
        "never fired: a/x[@k='\\u{1b}']\nnever fired: a/lsit (<input>:2:2)\n\
         never fired: a/read/@kk\nnot matched: a (1)\nnot matched: a/list (2)\nnot matched: a/list/i (3)\n"
    );
    let many = format!("<b>{}</b>", String::from_iter((0..1200).map(|n| format!("<e{n}/>"))));
    let (loaded, coverage) = rules.loader().load_with_coverage::<String>(&many);
    assert!(loaded.is_err());
    assert_eq!((coverage.unfired().count(), coverage.unmatched().count(), coverage.unlisted()), (3, 1000, 201));
}

#[test]
fn a_long_prefix_is_kept_once_for_all_the_rules_under_it() {
    let bytes = |count: usize| {
        let file = format!("<pattern value='{}'>{}</pattern>", "a/".repeat(5000), "<node-create-rule/>".repeat(count));
        allocation_counter::measure(|| _ = with_file(&file, |_| {}).unwrap()).bytes_max
    };
    assert!(bytes(1000) < 5 * bytes(1));
}
