//! Validation against a DTD. `.ci/conformance.py` runs the W3C's cases too.

use cookxml::{Cook, DiagnosticKind, Document, Input, MemoryResolver};
use fastrand::Rng;

use crate::support::*;

const DTD: &str = "<!ELEMENT map (title, forward*, action+)>
<!ELEMENT title (#PCDATA | b)*> <!ELEMENT b ANY>
<!ELEMENT forward EMPTY> <!ELEMENT action (forward?)>
<!ATTLIST action path CDATA #REQUIRED scope (request | session) 'session' id ID #IMPLIED next IDREF #IMPLIED
  v CDATA #FIXED '1' roles NMTOKENS #IMPLIED logo ENTITY #IMPLIED>";

fn breaches<'a>(input: impl Into<Input<'a>>) -> String {
    Document::parse(input.into().validate(true))
        .err()
        .map_or(String::new(), |it| it.to_string().replace("<input>:", ""))
}

fn in_map(content: &str) -> String {
    breaches(Input::text(&format!("<map><title/>{content}</map>")).dtd(DTD))
}

#[test]
fn each_breach_says_what_was_expected_and_where_that_is_declared() {
    let cases = [
        (
            "<action path=''/><forward/>",
            "1:32: <forward> cannot come here; expected <action> or the end of <map> (<map> is declared here: <dtd>:1:11)",
        ),
        (
            "<acton path=''/>",
            "1:15: <acton> is not declared in the DTD; expected <forward> or <action> (<map> is declared here: <dtd>:1:11); did you mean `action`?",
        ),
        ("", "1:14: <map> ends too early; expected <forward> or <action> (<map> is declared here: <dtd>:1:11)"),
        (
            "<action path=''> x </action>",
            "1:31: the text `x` cannot come here; expected <forward> or the end of <action> (<action> is declared here: <dtd>:3:36)",
        ),
        (
            "<forward> </forward><action path=''/>",
            "1:23: white space cannot come here; <forward> must be empty (<forward> is declared here: <dtd>:3:11)",
        ),
        ("<action/>", "1:15: <action> needs `path` (`path` is declared here: <dtd>:4:18)"),
        (
            "<action pth=''/>",
            "1:22: <action> has no attribute `pth` in the DTD (<action> is declared here: <dtd>:4:18); did you mean `path`?",
        ),
        (
            "<action path='' scope='sesion'/>",
            "1:37: invalid value `sesion` for `scope`: expected `request` or `session` (`scope` is declared here: <dtd>:4:39); did you mean `session`?",
        ),
        (
            "<action path='' v='2'/>",
            "1:33: invalid value `2` for `v`: expected the fixed value `1` (`v` is declared here: <dtd>:5:3)",
        ),
        (
            "<action path='' id='a'/><action path='' id='a'/>",
            "1:58: the id `a` is used twice (it is first used here: 1:34)",
        ),
        (
            "<action path='' next='lats'/><action path='' id='last'/>",
            "1:36: no element has the id `lats`; did you mean `last`?",
        ),
        ("<action path='' next='last' roles=' a  b '/><action path='' id='last'><!-- c --> </action>", ""),
    ];
    for (content, expected) in cases {
        assert_eq!(in_map(content), expected);
    }
    for wrong in ["id='1'", "roles='a,b'", "logo='none'", "xmlns='u'"] {
        assert_eq!(in_map(&format!("<action path='' {wrong}/>")).lines().count(), 1, "{wrong}");
    }
}

#[test]
fn all_breaches_come_at_once_in_order_and_none_twice() {
    let found = in_map("<action path='' next='x'/><title/><forward/><action/><b/><action path=''/>");
    assert_eq!(Vec::from_iter(found.lines().map(|line| &line[..4])), ["1:36", "1:41", "1:59", "1:68"], "{found}");
    let many = Document::parse(Input::from(format!("<map>{}</map>", "<x/>".repeat(200))).dtd(DTD).validate(true));
    assert!(many.is_err_and(|it| it.diagnostics().len() == 100 && it.diagnostics().is_truncated()));
}

#[test]
fn the_dtd_and_the_declaration_must_have_xmls_full_syntax() {
    let subsets = [
        "<!ELEMENT a (b,|c)>",
        "<!ELEMENT a(b)>",
        "<!ELEMENT a (#PCDATA|b)>",
        "<!ELEMENT a ANY><!ELEMENT a ANY>",
        "<!ELEMENT a ANY><!-- a -- b -->",
        "<!ELEMENT a ANY><!ATTLIST a k (x|y) 'z'>",
        "<!ELEMENT a ANY><!ATTLIST a i ID #IMPLIED j ID #IMPLIED>",
        "<!ELEMENT a ANY><!ENTITY e SYSTEM 'e' NDATA gif>",
        "<!ENTITY % any 'ANY'><!ELEMENT a %any;>",
    ];
    let declarations = [" <?xml version='1.0'?>", "<?xml encoding='UTF-8'?>", "<?xml version='1.0' standalone='YES'?>"];
    let documents = subsets.map(|subset| format!("<!DOCTYPE a [{subset}]><a/>"));
    for xml in documents.into_iter().chain(declarations.map(|it| format!("{it}<!DOCTYPE a [<!ELEMENT a ANY>]><a/>"))) {
        assert!(Document::parse(&xml).is_ok() && breaches(&xml).lines().count() == 1, "{xml}: {}", breaches(&xml));
    }
}

#[test]
fn a_standalone_document_must_not_rely_on_external_declarations() {
    let dtd = "<!ELEMENT a (b*)><!ELEMENT b ANY><!ATTLIST b k CDATA 'v' t NMTOKEN #IMPLIED><!ENTITY e 'x'>";
    let count = |standalone: &str, content: &str| {
        let xml = format!("<?xml version='1.0' standalone='{standalone}'?><!DOCTYPE a SYSTEM 'a.dtd'><a>{content}</a>");
        breaches(Input::text(&xml).local_text("a.dtd", dtd)).matches("is `standalone`").count()
    };
    for content in ["<b/>", " <b k=''/> ", "<b k='' t=' x'/>", "<b k=''>&e;</b>"] {
        assert_eq!([count("yes", content), count("no", content)], [1, 0], "{content}");
    }
    assert_eq!(count("yes", "<b k='' t='x'/>"), 0);
}

#[test]
fn a_dtd_that_cannot_be_had_is_an_error_that_says_how_to_supply_it() {
    for doctype in ["SYSTEM 'a.dtd'", "PUBLIC '-//A' 'http://example.invalid/a.dtd'", "[<!ENTITY % m SYSTEM 'm'>%m;]"] {
        let xml = format!("<!DOCTYPE a {doctype}><a/>");
        assert!(
            breaches(Input::text(&xml).resolver(MemoryResolver::new())).contains("`Input::local_text("),
            "{doctype}"
        );
    }
    assert_eq!(
        breaches("<a><b/></a>"),
        "1:2: the document has no DTD to be validated against; add a DOCTYPE, or supply one with `Input::dtd`"
    );
    assert!(breaches("<!DOCTYPE b [<!ELEMENT a ANY>]><a/>").starts_with("1:33: the root is <a>; expected <b>"));
}

#[test]
fn a_breach_inside_an_entity_is_shown_in_the_users_own_file() {
    let xml = "<!DOCTYPE map [<!ENTITY own '<action/>'><!ENTITY file SYSTEM 'f.xml'>]>\n<map><title/>&own;&file;</map>";
    let found = breaches(Input::text(xml).dtd(DTD).resolver(MemoryResolver::new().file("f.xml", "\n<action/>")));
    assert_eq!(Vec::from_iter(found.lines().filter_map(|it| it.split(": ").next())), ["f.xml:2:2", "2:14"]);
}

#[test]
fn every_way_of_loading_validates_and_a_strict_one_builds_nothing() {
    #[derive(Debug, Default, Cook)]
    #[cook(common)]
    struct A {
        k: String,
        #[cook(children)]
        all: Vec<A>,
    }
    let xml = "<!DOCTYPE a [<!ELEMENT a EMPTY>]><a k='v'/>";
    let library = cookxml::library_for::<A>().unwrap();
    let loaded = library.loader().lenient(true).load::<A>(Input::text(xml).validate(true)).unwrap();
    assert_eq!((&*loaded.value.k, loaded.diagnostics[0].kind()), ("v", DiagnosticKind::Validity));

    let (document, tree) = (Document::parse(xml).unwrap(), cookxml::roxmltree::Document::parse("<a k='v'/>").unwrap());
    for input in [Input::text(xml), Input::from(&document), Input::from(tree.root()).dtd("<!ELEMENT a EMPTY>")] {
        let run = library.loader().run(input.validate(true), |_| -> Result<(), _> { panic!("it was built") });
        assert_eq!(kind(run), DiagnosticKind::Validity);
    }

    let including = |part: &str| {
        let input = Input::text("<a><include ctor='p'/></a>")
            .dtd("<!ELEMENT a ANY><!ELEMENT include EMPTY><!ATTLIST include ctor CDATA #REQUIRED>");
        library.load::<A>(input.resolver(MemoryResolver::new().file("p", part)).validate(true))
    };
    assert_eq!(including("<a k='v'/>").unwrap().all[0].k, "v");
    assert_eq!(kind(including(xml)), DiagnosticKind::Validity);
}

enum Model {
    Name(char),
    Group(char, Vec<Model>),
    Marked(char, Box<Model>),
}

impl Model {
    fn random(rng: &mut Rng, depth: usize) -> Model {
        let plain = match depth {
            _ if depth == 0 || (depth < 3 && rng.bool()) => Model::Name(rng.char('a'..='c')),
            _ => Model::Group(
                rng.choice([',', '|']).unwrap(),
                (0..rng.usize(1..4)).map(|_| Model::random(rng, depth - 1)).collect(),
            ),
        };
        if rng.bool() { Model::Marked(rng.choice(['?', '*', '+']).unwrap(), plain.into()) } else { plain }
    }

    fn text(&self) -> String {
        match self {
            Model::Name(name) => name.to_string(),
            Model::Group(joint, parts) => {
                format!("({})", Vec::from_iter(parts.iter().map(Model::text)).join(&joint.to_string()))
            }
            Model::Marked(mark, inner) => format!("{}{mark}", inner.text()),
        }
    }

    /// The places that matching can reach from those in `from`, each a bit.
    fn reach(&self, children: &[char], from: u32) -> u32 {
        match self {
            Model::Name(name) => {
                (0..children.len()).filter(|at| children[*at] == *name).map(|at| (from >> at & 1) << (at + 1)).sum()
            }
            Model::Group(',', parts) => parts.iter().fold(from, |from, part| part.reach(children, from)),
            Model::Group(_, parts) => parts.iter().fold(0, |all, part| all | part.reach(children, from)),
            Model::Marked('?', inner) => from | inner.reach(children, from),
            Model::Marked(mark, inner) => {
                let start = if *mark == '*' { from } else { inner.reach(children, from) };
                (0..children.len()).fold(start, |all, _| all | inner.reach(children, all))
            }
        }
    }
}

fn is_valid(model: &str, children: impl IntoIterator<Item = char>) -> Result<bool, DiagnosticKind> {
    let xml = format!("<r>{}</r>", String::from_iter(children.into_iter().map(|name| format!("<{name}/>"))));
    let dtd = format!("<!ELEMENT r {model}><!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY>");
    match Document::parse(Input::text(&xml).dtd(dtd).validate(true)).map_err(|error| error.diagnostics()[0].kind()) {
        Err(DiagnosticKind::Validity) => Ok(false),
        other => other.map(|_| true),
    }
}

#[test]
fn content_models_agree_with_a_naive_matcher() {
    let mut valid = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let (model, children) =
            (Model::random(&mut rng, 3), Vec::from_iter((0..rng.usize(..5)).map(|_| rng.char('a'..='c'))));
        let expected = model.reach(&children, 1) >> children.len() == 1;
        assert_eq!(is_valid(&model.text(), children.clone()), Ok(expected), "{} on {children:?}", model.text());
        valid += usize::from(expected);
    }
    assert!((500..2500).contains(&valid), "{valid}");
}

#[test]
fn no_model_blows_up() {
    // This has a state for each of the last 24 children, so the states are forgotten many times over.
    let (model, mut rng) = (format!("((a|b)*,a{})", ",(a|b)".repeat(23)), Rng::with_seed(1));
    let children = Vec::from_iter((0..20_000).map(|_| rng.char('a'..='b')));
    for (end, last) in children.iter().copied().enumerate().rev().take(2).map(|(at, _)| (at, children[at - 23])) {
        assert_eq!(is_valid(&model, children[..=end].iter().copied()), Ok(last == 'a'));
    }
    assert_eq!(is_valid(&format!("({}a{})", "a?,".repeat(100), ",a".repeat(99)), ['a'; 100]), Ok(true));
    assert_eq!(is_valid(&format!("{}a{}", "(".repeat(150), ")*".repeat(150)), ['a'; 1000]), Ok(true));
    assert_eq!(
        is_valid(&format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000)), ['a']),
        Err(DiagnosticKind::Limit)
    );
}
