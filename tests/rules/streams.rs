//! A rule set over a document that is read a record at a time.

use cookxml::{Cook, Input};
use cookxml_digester::{Create, Param, RuleSet, RuleSetBuilder};
use cookxml_tests::Trickle;
use fastrand::Rng;

use crate::support::*;

fn element(rng: &mut Rng, name: &str, depth: usize) -> String {
    let mut content = String::new();
    for _ in 0..rng.usize(..=2 * depth) {
        content += rng.choice(["", "", "x", "y<!-- <a> -->z", "<![CDATA[</a>]]>", "<?pi?>"]).unwrap();
        content += &element(&mut rng.fork(), rng.choice(["a", "a", "b"]).unwrap(), depth - 1);
    }
    format!("<{name}{}>{content}</{name}>", rng.choice(["", " k='/>'", " skip=''"]).unwrap())
}

#[test]
fn a_stream_fires_the_events_of_a_load_and_builds_the_same_root() {
    let rules = rules(|rules| {
        rules.fire_all().at("*/a[@skip]").on_begin(|cx| {
            cx.skip_element();
            Ok(())
        });
        rules.at("r").create::<String>();
        rules
            .at("r/?")
            .create::<String>()
            .set_next(|outer: &mut String, inner: String| *outer += &format!("({inner})"));
        rules
            .at("*/a/?")
            .create::<String>()
            .set_next(|outer: &mut String, inner: String| *outer += &format!("[{inner}]"));
        rules.at("r/a").call(|it: &mut String, (all,): (Vec<String>,)| *it += &all.concat());
        rules.at("r/a/b").param(Param::body(0).item());
        rules.mandatory().rule(Events("e"));
        rules.at("*/a[2]").rule(Mark("second"));
        rules.at("r/a[3]/b[1]").rule(Mark("first"));
    });
    let mut events = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (xml, path) =
            (element(&mut rng, "r", 3), rng.choice(["r", "r/a", "r/*", "r/a/a", "r/*/b", "r/a/*/*"]).unwrap());
        let mut whole = rules.loader().value(Log::new()).load::<String>(&xml).unwrap();
        let input = Input::reader(Trickle(xml.as_bytes(), rng.usize(1..99))).piece_bytes(rng.usize(1..99));
        let mut stream = rules.loader().value(Log::new()).records::<()>(input, path);
        stream.by_ref().for_each(Result::unwrap);
        let log = stream.scope().value::<Log>().unwrap();
        assert_eq!(log, &whole.scope.take_value::<Log>().unwrap(), "{path} {xml}");
        events += log.len();
        assert_eq!(stream.into_root::<String>().unwrap(), whole.value, "{path} {xml}");
    }
    assert!(events > 10_000);
}

#[derive(Debug, Default, Cook)]
struct Page {
    id: u8,
    pages: Vec<u8>,
}

fn pages(more: impl FnOnce(&mut RuleSetBuilder)) -> RuleSet {
    rules(|rules| {
        rules.register::<Page>().at("w").create::<Page>().set_properties();
        rules.at("w/page").create::<Page>().set_properties();
        rules.at("w/page/bad").create::<u8>().on_begin(|_| Err("it is bad".into()));
        more(rules);
    })
}

fn ids(rules: &RuleSet, xml: &str) -> Vec<String> {
    rules
        .records::<Page>(xml, "w/page")
        .map(|it| it.map_or_else(|it| mistakes::<()>(Err(it)), |it| it.id.to_string()))
        .collect()
}

const MIXED: &str = "<w id='7'><page id='1'/><page id='x'/><page id='3'><bad/></page><page>&</page><page id='5'/></w>";

#[test]
fn a_record_with_a_mistake_is_an_error_and_leaves_the_stack_as_it_was() {
    let items = ids(&pages(|_| {}), MIXED);
    assert_eq!([&items[0], &items[2], &items[4]], ["1", "1:53: it is bad", "5"]);
    assert!(items[1].starts_with("1:35: invalid value `x`") && items[3].starts_with("1:71: a bare `&`"), "{items:?}");

    let linking = pages(|rules| _ = rules.at("w/page").set_next(|all: &mut Page, page: Page| all.pages.push(page.id)));
    let mut records = linking.records::<()>(MIXED, "w/page");
    assert_eq!(Vec::from_iter(records.by_ref().map(|it| it.is_ok())), [true, false, false, false, true]);
    let root: Page = records.into_root().unwrap();
    assert_eq!((root.id, root.pages), (7, vec![1, 5]));
    assert!(mistakes(linking.records::<()>(MIXED, "w/page").into_root::<Page>()).starts_with("1:35: invalid value"));
    assert!(ids(&linking, "<w><page/></w>")[0].starts_with("1:5: no rule leaves a `Page` for <page>"));
}

#[test]
fn there_is_no_root_after_a_mistake_above_the_records_or_a_broken_file() {
    for (xml, error) in [("<w id='x'><page/></w>", "1:8: invalid value"), ("<w><page/>", "1:2: <w> is never closed")] {
        let mut records = pages(|_| {}).records::<Page>(xml, "w/page");
        assert_eq!(records.by_ref().filter(Result::is_ok).count(), 1);
        assert!(mistakes(records.into_root::<Page>()).starts_with(error));
    }
    let failing = pages(|rules| _ = rules.at("w/info").on_end(|_| Err("no".into())));
    assert_eq!(ids(&failing, "<w><page id='1'/><info/><page id='2'/></w>"), ["1", "1:19: no"]);
    assert!(mistakes(pages(|_| {}).records::<Page>("<w/>", "w/page").into_root::<Vec<Page>>()).starts_with("1:2: "));
}

#[test]
fn a_rule_that_needs_the_content_around_the_records_is_an_error() {
    let capturing = pages(|rules| _ = rules.at("w").rule(Create::element()));
    assert!(
        ids(&capturing, MIXED)[0].starts_with("1:2: a rule takes the content of <w>, which a stream never holds whole")
    );
    let constructing =
        pages(|rules| _ = rules.at("w").construct(|(n,): (Option<u8>,)| n).param(Param::attribute(0, "id")));
    assert_eq!(ids(&constructing, MIXED).len(), 1);
}

#[test]
fn a_foreign_namesake_gives_way_or_is_reported() {
    let link = |skips: bool, content: &str| {
        let rules = rules(|rules| {
            if skips {
                rules.skip_foreign();
            }
            rules.at("c").create::<String>();
            rules.at("c/link").body(|all: &mut String, link: String| *all += &link);
        });
        rules.records::<()>(&format!("<c xmlns:a='urn:a'>{content}<i/></c>"), "c/i").into_root::<String>()
    };
    assert_eq!(link(false, "<link>own</link><i/><a:link>other</a:link>").unwrap(), "own");
    assert_eq!(link(false, "<a:link>other</a:link>").unwrap(), "other");
    let late = "<a:link>other</a:link><i/><link>own</link>";
    assert!(
        mistakes(link(false, late))
            .starts_with("1:21: <a:link> was taken for a `link`, because a stream cannot look ahead")
    );
    assert_eq!(link(true, late).unwrap(), "own");
}

#[test]
fn the_stack_lives_on_over_appended_records_and_a_skipped_record_is_no_item() {
    let rules = rules(|rules| {
        rules.fire_all().at("n[@old]").on_begin(|cx| {
            cx.skip_element();
            Ok(())
        });
        rules.at("n").body(|sum: &mut u32, n: u32| *sum += n);
    });
    let sum =
        |log: &str| rules.loader().push(100_u32).records::<()>(log, "n").rootless(true).into_root::<u32>().unwrap();
    assert_eq!([sum("<n>1</n><n old=''>5</n>\n<n>2</n>"), sum("")], [103, 100]);
    assert_eq!(rules.records::<u32>("<n old=''/>", "n").count(), 0);
}
