//! Which setter takes a value.

use crate::support::*;

fn wildcard(label: &'static str) -> impl Fn(&mut Log, &str, String) + Send + Sync + 'static {
    move |log, name, _| log.push(format!("{label}:{name}"))
}

#[test]
fn look_up_goes_exact_then_the_tags_wildcard_then_the_defaults() {
    let library = library(|tags| {
        tags.any_tag::<Log>()
            .setter("common", note::<u8>("default"))
            .setter("own", note::<u8>("default"))
            .wildcard_setter(wildcard("any"));
        tags.abstract_tag::<Log>("base").setter("inherited", note::<u8>("base"));
        tags.tag::<Log>("plain").setter("own", note::<u8>("own"));
        tags.tag::<Log>("wild").inherit("base", |log| log).wildcard_setter(wildcard("wild"));
        tags.tag::<Log>("heir").inherit("wild", |log| log);
    });
    assert_eq!(log(&library, r#"<plain own="1" common="2" other=""/>"#), "own=1 default=2 any:other");
    assert_eq!(log(&library, r#"<wild inherited="1" common="2"/>"#), "base=1 wild:common");
    assert_eq!(log(&library, r#"<heir inherited="1" common="2"/>"#), "base=1 wild:common");
}

#[test]
fn a_name_matches_loosely_after_exactly_and_before_any_wildcard() {
    let register = |tags: &mut cookxml::LibraryBuilder| {
        tags.tag::<Log>("a")
            .setter("max-size", note::<u8>("kebab"))
            .setter("maxSize", note::<u8>("camel"))
            .wildcard_setter(wildcard("wild"));
    };
    assert_eq!(log(&library(register), r#"<a maxSize="1" MAX_SIZE="2"/>"#), "camel=1 kebab=2");
    assert_eq!(
        log(&library(|tags| register(tags.exact_names())), r#"<a maxSize="1" MAX_SIZE="2"/>"#),
        "camel=1 wild:MAX_SIZE"
    );
}

#[test]
fn a_second_value_is_a_mistake_however_it_is_spelt() {
    let library = library(|tags| {
        tags.tag::<Log>("a")
            .setter("max-size", note::<u8>("size"))
            .alias("max-size", "cap")
            .setter("n", note::<u8>("n"))
            .repeatable("n");
    });
    for (xml, place) in [(r#"<a cap="1" maxSize="2"/>"#, "1:12"), (r#"<a cap="1"><cap>2</cap></a>"#, "1:13")] {
        assert_eq!(
            mistakes(library.load_str::<Log>(xml)),
            format!("{place}: <a> is given `max-size` twice (it is first given here: 1:4)")
        );
    }
    assert_eq!(log(&library, r#"<a n="1"><n>2</n><n>3</n></a>"#), "n=1 n=2 n=3");
}

#[test]
fn a_tag_may_have_hundreds_of_setters() {
    let library = library(|tags| {
        (0..200).fold(tags.tag::<Log>("a"), |tag, n| tag.setter(&format!("s{n}"), note::<u8>("s"))).required("s199");
    });
    assert_eq!(log(&library, r#"<a s199="1" s135="2" s7="3"/>"#), "s=1 s=2 s=3");
    assert_eq!(
        mistakes(library.load_str::<Log>(r#"<a s135="1" S135="1"/>"#)),
        "1:2: <a> needs `s199`\n1:13: <a> is given `s135` twice (it is first given here: 1:4)"
    );
}

#[test]
fn an_ignored_name_is_passed_over_with_its_content() {
    let library = library(|tags| {
        tags.tag::<Log>("a").ignore("note");
        tags.tag::<Log>("b").ignore("*");
    });
    assert_eq!(log(&library, r#"<a note="x"><note k="v">text<b/></note><note/></a>"#), "");
    assert_eq!(log(&library, r#"<b any="x" other="y"/>"#), "");
}

#[test]
fn a_child_elements_text_arrives_whole_and_trimmed() {
    let library = library(|tags| {
        _ = tags.tag::<Log>("a").setter("n", note::<u32>("n")).setter("s", note::<String>("s")).required("n")
    });
    assert_eq!(
        log(&library, "<a><n> 1<!-- c -->2<![CDATA[3]]>&#52;<?pi?>5 </n><s>\u{a0}x </s></a>"),
        "n=12345 s=\u{a0}x"
    );
    assert_eq!(
        mistakes(library.load_str::<Log>("<a><n/></a>")),
        "1:5: invalid empty value for <n>: expected a whole number, 0 or more"
    );
    assert_eq!(
        mistakes(library.load_str::<Log>("<a><n>1<b/></n></a>")),
        "1:9: <n> holds text, so it cannot contain <b>"
    );
    assert_eq!(
        mistakes(library.load_str::<Log>(r#"<a><n unit="m">1</n></a>"#)),
        "1:7: <n> has no attribute `unit`; its value goes between its tags"
    );
}

#[test]
fn a_setter_takes_an_object_as_its_own_element_or_inside_it() {
    #[derive(Default)]
    struct Point(u8);
    enum Shape {
        Dot(Point),
        Blank,
    }
    let library = library(|tags| {
        tags.tag::<Point>("point").setter("x", |point, x| point.0 = x);
        tags.tag_with("blank", |_| Ok(Shape::Blank));
        tags.upcast(Shape::Dot);
        tags.tag::<Log>("a")
            .setter("from", |log, point: Point| log.push(format!("from{}", point.0)))
            .setter("path", |log, points: Vec<Point>| log.push(format!("path{}", points.len())))
            .setter("shape", |log, shape| {
                log.push(if let Shape::Dot(point) = shape { format!("dot{}", point.0) } else { "blank".into() })
            });
    });
    assert_eq!(
        log(&library, r#"<a><from x="1"/><shape><point x="2"/></shape><path><point/><point/></path></a>"#),
        "from1 dot2 path2"
    );
    assert_eq!(mistakes(library.load_str::<Log>("<a><shape/></a>")), "1:5: <shape> needs <point> or <blank> inside it");
    assert_eq!(
        mistakes(library.load_str::<Log>(r#"<a from="1"/>"#)),
        "1:10: invalid value `1` for `from`: it cannot be written as text; give it as a child element"
    );
}

#[test]
fn a_wrapper_holds_only_its_items() {
    let library = library(|tags| _ = tags.tag::<Log>("a").list_setter("ns", note::<u8>("n")).wrapped("ns", "item"));
    assert_eq!(log(&library, r#"<a ns="1 2"><ns><item>3</item></ns><ns/></a>"#), "n=1 n=2 n=3");
    assert_eq!(
        mistakes(library.load_str::<Log>("<a><ns><itme>3</itme></ns></a>")),
        "1:9: <ns> holds only <item>, not <itme>; did you mean `item`?"
    );
}

#[test]
fn an_attribute_finds_its_setter_whatever_came_there_before() {
    let names: Vec<String> = (0..300).map(|n| format!("a{n}")).collect();
    let library = library(|tags| {
        let tag = tags.tag::<Log>("e").adder(|log, child: Log| log.extend(child));
        names
            .iter()
            .cloned()
            .fold(tag, |tag, name| tag.setter(&name.clone(), move |log, v: u32| log.push(format!("{name}={v}"))));
    });
    let mut random = fastrand::Rng::with_seed(7);
    let (mut xml, mut expected, mut chosen) = (String::new(), Vec::new(), names[..4].to_vec());
    for value in 0..400 {
        if random.bool() {
            chosen = random.choose_multiple(names.iter().step_by(37).cloned(), 4);
            random.shuffle(&mut chosen);
        }
        xml += &format!("<e{}/>", chosen.iter().map(|name| format!(" {name}='{value}'")).collect::<String>());
        expected.extend(chosen.iter().map(|name| format!("{name}={value}")));
    }
    assert_eq!(log(&library, &format!("<e>{xml}</e>")), expected.join(" "));

    let twice = library.load_str::<Log>("<e><e a0='1'/><e a0='1' a1='1'/><e A1='1' a0='1' a1='1'/></e>");
    assert_eq!(failure(twice).diagnostics().len(), 1);
    assert!(library.load_str::<Log>("<e xmlns:q='u'><e a0='1'/><e q:a0='1'/></e>").is_err());
}

#[test]
fn a_raw_wildcard_still_gets_the_name() {
    let library = library(|tags| {
        tags.tag::<Log>("a").wildcard_setter(|log, name, value: String| log.push(format!("{name}={value}"))).raw("*");
    });
    assert_eq!(log(&library, "<a k=' v'/>"), "k= v");
}
