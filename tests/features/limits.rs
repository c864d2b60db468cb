//! Each limit, just under and just over. The benchmark's `--limits` measures how fast the refusals come.

use std::io::Read;

use cookxml::{DiagnosticKind, Document, Error, Input, Limits, MemoryResolver, Shared};

use crate::support::*;

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, method: &str) {
    let error = failure(result);
    assert_eq!(error.diagnostics().iter().map(|it| it.kind()).collect::<Vec<_>>(), [DiagnosticKind::Limit], "{error}");
    assert!(error.to_string().contains(&format!("raise `Limits::{method}`")), "{error}");
}

fn nested(tag: &str, depth: usize, inside: &str) -> String {
    format!("{}{inside}{}", format!("<{tag}>").repeat(depth), format!("</{tag}>").repeat(depth))
}

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn input_bytes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "<a>12</a>").unwrap();
    let inputs =
        || [Input::text("<a>12</a>"), Input::bytes(b"<a>12</a>"), Input::reader(&b"<a>12</a>"[..]), Input::path(&file)];
    inputs()
        .into_iter()
        .for_each(|input| assert_eq!(outline(input.limits(Limits::new().input_bytes(9))).unwrap(), "a('12')"));
    inputs()
        .into_iter()
        .for_each(|input| assert_refused(outline(input.limits(Limits::new().input_bytes(8))), "input_bytes"));
    file.as_file().set_len((256 << 20) + 1).unwrap();
    assert_refused(outline(file.path()), "input_bytes");
}

#[test]
fn a_reader_is_not_read_past_the_limit() {
    let mut endless = std::io::repeat(b' ').take(u64::MAX);
    assert_refused(outline(Input::reader(&mut endless).limits(Limits::new().input_bytes(1000))), "input_bytes");
    assert_eq!(u64::MAX - endless.limit(), 1001);
}

#[test]
fn included_files_count_together() {
    let files = MemoryResolver::new().file("a", format!("{:100}", "<node/>")).file("b", format!("{:100}", "<node/>"));
    let load = |most| {
        shown(
            Input::text("<node><include ctor='a'/><include ctor='b'/></node>")
                .resolver(files.clone())
                .limits(Limits::new().input_bytes(most)),
        )
    };
    assert!(load(200).is_ok());
    assert_refused(load(199), "input_bytes");
}

#[test]
fn depth_on_a_two_mebibyte_stack() {
    on_small_stack(|| {
        assert_eq!(outline(nested("a", 256, "")).unwrap().len(), 256 * 3);
        assert_refused(outline(nested("a", 257, "")), "depth");
        assert_refused(nodes().loader().lenient(true).load::<Shared<Node>>(&nested("node", 257, "")), "depth");
        assert_refused(Document::parse(nested("a", 400_000, "")), "depth");
        assert!(outline(Input::text(&nested("a", 257, "")).limits(Limits::new().depth(257))).is_ok());
    });
}

#[test]
fn each_route_through_the_walk_fits_that_stack() {
    on_small_stack(|| {
        let levels = |open: &dyn Fn(usize) -> String, close: &str| {
            format!("<node>{}{}</node>", (1..256).map(open).collect::<String>(), close.repeat(255))
        };
        shown(levels(&|n| format!("<node id='n{n}' var='v'>"), "</node>")).unwrap();
        shown(levels(&|n| format!("<first id='n{n}'>"), "</first>")).unwrap();
        shown(levels(&|_| "<base>".to_owned(), "</base>")).unwrap();
        shown(levels(&|_| "<object ctor='node'>".to_owned(), "</object>")).unwrap();
        let lists = (0..256).map(|n| format!("<list id='n{n}'>")).collect::<String>() + &"</list>".repeat(256);
        assert_eq!(failure(shown(&lists)).diagnostics()[0].kind(), DiagnosticKind::MisplacedTag);
    });
}

#[test]
fn depth_counts_through_includes() {
    on_small_stack(|| {
        let chain = |files: usize| {
            let resolver = (1..files)
                .fold(MemoryResolver::new(), |all, n| all.file(n.to_string(), format!("<include ctor='{}'/>", n + 1)));
            shown(Input::text("<include ctor='1'/>").resolver(resolver.file(files.to_string(), "<node name='end'/>")))
        };
        assert_eq!(chain(255).unwrap(), "end");
        assert_refused(chain(256), "depth");
    });
}

#[test]
fn depth_counts_through_references() {
    let upwards = |count: usize| {
        (1..count).map(|n| format!("<node id='{n}'><idref ctor='{}'/></node>", n - 1)).collect::<String>()
    };
    let downwards = |count: usize| {
        (1..count).map(|n| format!("<idref ctor='{}'><node id='{n}'/></idref>", n - 1)).collect::<String>()
    };
    let load = |chain: String| shown(format!("<node><noadd><node id='0'/>{chain}</noadd></node>"));
    for chain in [&upwards as &dyn Fn(usize) -> String, &downwards] {
        assert!(load(chain(257)).is_ok());
        assert_refused(load(chain(258)), "depth");
    }
    let copies: String = (1..300).map(|n| format!("<list id='{n}'><idref ctor='{}'/></list>", n - 1)).collect();
    let generous = Limits::new().repeat_bytes(usize::MAX);
    assert_refused(
        nodes().load::<()>(Input::text(&format!("<noadd><list id='0'/>{copies}</noadd>")).limits(generous)),
        "depth",
    );
}

#[test]
fn content_that_a_creator_takes_is_within_the_depth() {
    let library = library(|tags| _ = tags.tag_with("a", |cx| cx.take_content().map(drop)));
    assert!(library.load_str::<()>(&nested("a", 255, "<b/><b/>")).is_ok());
    assert_refused(library.load_str::<()>(&nested("a", 256, "<b/>")), "depth");
}

#[test]
fn attributes() {
    let with = |count: usize| format!("<r><a{}/></r>", (0..count).map(|n| format!(" a{n}=''")).collect::<String>());
    assert!(outline(with(1024)).is_ok());
    assert_refused(outline(with(1025)), "attributes");
    assert_refused(outline(with(1025).trim_end_matches("/></r>")), "attributes");
    assert!(outline(format!("<a k='{}'/>", "x='' ".replace('\'', "\"").repeat(5000))).is_ok());
}

#[test]
fn namespaces() {
    let declaring = |range: std::ops::Range<usize>| range.map(|n| format!(" xmlns:p{n}='u'")).collect::<String>();
    let with = |count: usize| {
        format!("<a{}><b{}/><b{}/></a>", declaring(0..200), declaring(100..count), declaring(1000..1056))
    };
    assert!(outline(with(256)).is_ok());
    assert_refused(outline(with(257)), "namespaces");
}

#[test]
fn entity_bytes() {
    let with = |extra: &str| {
        format!(
            "<!DOCTYPE a [<!ENTITY e '{}'><!ENTITY one '1'>]><a>{}{extra}</a>",
            "x".repeat(1 << 13),
            "&e;".repeat(1 << 10)
        )
    };
    assert!(outline(with("")).is_ok());
    assert_refused(outline(with("&one;")), "entity_bytes");
}

#[test]
fn nothing_in_a_dtd_multiplies_a_small_file() {
    let doubling = |mark: &str, sign: &str| {
        (1..30).map(|n| format!("<!ENTITY {mark} e{n} '{sign}e{0};{sign}e{0};'>", n - 1)).collect::<String>()
    };
    let files = MemoryResolver::new().file("big", "x".repeat(2000));
    for xml in [
        format!("<!DOCTYPE a [<!ENTITY e0 ''>{}]><a>&e29;</a>", doubling("", "&")),
        format!("<!DOCTYPE a [<!ENTITY e0 'x'>{}]><a k='&e29;'/>", doubling("", "&")),
        format!("<!DOCTYPE a [<!ENTITY % e0 'x'>{}]><a/>", doubling("%", "%")),
        format!("<!DOCTYPE a [<!ATTLIST b k CDATA '{}'>]><a>{}</a>", "x".repeat(1000), "<b/>".repeat(200)),
        format!("<!DOCTYPE a [<!ENTITY e SYSTEM 'big'>]><a>{}</a>", "&e;".repeat(100)),
        format!(
            "<!DOCTYPE a [{}]><a>{}</a>",
            (0..99).map(|n| format!("<!ENTITY e{n} SYSTEM 'big'>")).collect::<String>(),
            (0..99).map(|n| format!("&e{n};")).collect::<String>()
        ),
    ] {
        assert_refused(
            outline(Input::text(&xml).resolver(files.clone()).limits(Limits::new().entity_bytes(100_000))),
            "entity_bytes",
        );
    }
}

#[test]
fn repeat_bytes() {
    // Each use after the first counts as 1,024 bytes.
    let part = format!("<node name='{}'/>", "x".repeat(1024 - 64 - 15));
    let load = |uses: usize| {
        shown(
            Input::text(&nested("node", 1, &"<include ctor='p'/>".repeat(uses)))
                .resolver(MemoryResolver::new().file("p", &part)),
        )
    };
    assert!(load(8193).is_ok());
    assert_refused(load(8194), "repeat_bytes");
}

#[test]
fn neither_includes_nor_copies_multiply_a_small_file() {
    for (tag, again) in [("log", "<idref ctor='N'/>"), ("list", "<idref ctor='N'/>"), ("node", "<include ctor='#N'/>")]
    {
        let levels: String = (1..40)
            .map(|n| format!("<{tag} id='{n}'>{}</{tag}>", again.replace('N', &(n - 1).to_string()).repeat(2)))
            .collect();
        let xml = format!("<noadd><{tag} id='0'/>{levels}</noadd>");
        assert_refused(
            nodes().load::<()>(Input::text(&xml).limits(Limits::new().repeat_bytes(100_000))),
            "repeat_bytes",
        );
    }
    let kept = (0..200).map(|n| format!("<log id='{n}'>")).collect::<String>()
        + &format!("<log v='{}'/>", "x".repeat(100_000))
        + &"</log>".repeat(200);
    assert_refused(nodes().load::<Log>(Input::text(&kept).limits(Limits::new().repeat_bytes(100_000))), "repeat_bytes");
}

#[test]
fn the_entities_of_all_included_files_share_one_budget() {
    let part = format!("<!DOCTYPE node [<!ENTITY e '{}'>]><node name='&e;&e;&e;'/>", "x".repeat(100));
    let load = |count: usize| {
        let files = (0..count).fold(MemoryResolver::new(), |all, n| all.file(n.to_string(), &part));
        let xml = format!("<node>{}</node>", String::from_iter((0..count).map(|n| format!("<include ctor='{n}'/>"))));
        shown(Input::text(&xml).resolver(files).limits(Limits::new().entity_bytes(1000)))
    };
    assert!(load(3).is_ok());
    assert_refused(load(4), "entity_bytes");
}

#[test]
fn a_long_namespace_uri_counts_for_each_name_in_it() {
    let uri = "u".repeat(10_000);
    let parse = |root: &str, child: &str, count: usize| {
        let xml = format!("<a {root}='{uri}'>{}</a>", child.repeat(count));
        cookxml::Document::parse(Input::text(&xml).limits(Limits::new().repeat_bytes(100_000))).map(drop)
    };
    for (root, child) in [("xmlns", "<b/>"), ("xmlns:x", "<x:b/>"), ("xmlns:x", "<b x:k=''/>")] {
        assert!(parse(root, child, 30).is_ok());
        assert_refused(parse(root, child, 50), "repeat_bytes");
    }
    assert!(parse("xmlns:x", "<b k=''/><x:b xmlns:x='u'/>", 1000).is_ok());
}

#[test]
fn the_namespaces_that_each_captured_element_copies_are_counted() {
    #[derive(cookxml::Cook)]
    struct All(#[cook(children)] Vec<cookxml::XmlElement>);
    let load = |count: usize| {
        let xml = format!("<all xmlns:x='{}'>{}</all>", "u".repeat(10_000), "<b/>".repeat(count));
        cookxml::from_input::<All>(Input::text(&xml).limits(Limits::new().repeat_bytes(1000)))
    };
    assert_eq!(load(50).unwrap().0.len(), 50);
    assert_refused(load(100), "repeat_bytes");
}

#[test]
fn an_id_that_is_too_costly_to_keep_is_refused_only_where_it_is_used() {
    let nested = String::from_iter((0..20).map(|n| format!("<log id='{n}'>")));
    let xml = format!("{nested}<log v='{}'/>{}", "x".repeat(100_000), "</log>".repeat(20));
    let loaded = nodes().loader().load::<Log>(Input::text(&xml).limits(Limits::new().repeat_bytes(50_000))).unwrap();
    assert!(loaded.scope.id::<Log>("19").is_ok());
    assert_refused(loaded.scope.id::<Log>("0").map_err(Error::from), "repeat_bytes");
}

#[test]
fn suggestions_among_a_documents_own_names_have_a_budget() {
    let ids = String::from_iter((0..5000).map(|n| format!("<log id='item-{n}'/>")));
    let xml = format!("<noadd>{ids}{}</noadd>", "<idref ctor='itme-7'/>".repeat(60));
    let error = failure(nodes().load::<()>(&xml));
    let suggestions = Vec::from_iter(error.diagnostics().iter().map(|it| it.suggestion()));
    assert_eq!((suggestions.len(), suggestions[0], suggestions[59]), (60, Some("item-7"), None));
}

#[test]
fn a_copy_of_any_depth_is_shown_cloned_and_dropped_on_a_small_stack() {
    on_small_stack(|| {
        let xml = nested("a", 20_000, "<b/>");
        let copy = cookxml::XmlElement::copy(cookxml::Document::parse(&xml).unwrap().root());
        assert!(copy.to_string() == xml && copy.clone() == copy && format!("{copy:?}").contains("Deep"));
    });
}
