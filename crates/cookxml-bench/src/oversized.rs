//! Small documents that ask for much. Each must end quickly, with a value or a refusal that names a limit.

use std::io::Read;

use cookxml::{Cook, DiagnosticKind, Document, Error, Input, MemoryResolver, XmlElement};
use cookxml_digester::{Create, Param, RuleSet};

use crate::measure::{PeakBytes, Schedule, median_times};
use crate::stress::{load, repeated};

type Case = (&'static str, Box<dyn Fn() -> Result<(), Error>>);

#[derive(Clone, Default, Cook)]
#[cook(common)]
struct Value {
    name: String,
    #[cook(children)]
    values: Vec<Value>,
}

fn case(name: &'static str, xml: String, work: impl Fn(&str) -> Result<(), Error> + 'static) -> Case {
    (name, Box::new(move || work(&xml)))
}

fn leniently(xml: &str) -> Result<(), Error> {
    load(Input::text(xml)).map(drop)
}

fn uuid(n: usize) -> String {
    let bits: u128 = (n as u128 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835);
    format!("{:08x}-0000-4000-8000-{:012x}", bits >> 96, bits & 0xFFFF_FFFF_FFFF)
}

fn of_shape() -> Vec<Case> {
    let doubling =
        |part: &str| repeated(40, |n| part.replace("NEXT", &(n + 1).to_string()).replace("LAST", &n.to_string()));
    let cases: [(&str, String); 8] = [
        ("depth, 2 MB", "<node>".repeat(150_000) + &"</node>".repeat(150_000)),
        ("depth, 39 MB", "<node>".repeat(3_000_000) + &"</node>".repeat(3_000_000)),
        ("attributes", format!("<node{}/>", repeated(1_000_000, |n| format!(" a{n}=''")))),
        (
            "namespaces",
            format!(
                "<node{}>{}</node>",
                repeated(1_000, |n| format!(" xmlns:p{n}='u'")),
                "<node xmlns:q='u'/>".repeat(100_000)
            ),
        ),
        (
            "entities, nested",
            format!(
                "<!DOCTYPE node [<!ENTITY e0 ''>{}]><node>&e30;</node>",
                doubling("<!ENTITY eNEXT '&eLAST;&eLAST;'>")
            ),
        ),
        (
            "entities, long",
            format!("<!DOCTYPE node [<!ENTITY e '{}'>]><node>{}</node>", "x".repeat(100_000), "&e;".repeat(100_000)),
        ),
        (
            "includes",
            format!(
                "<node><node id='0'/>{}</node>",
                doubling("<node id='NEXT'><include ctor='#LAST'/><include ctor='#LAST'/></node>")
            ),
        ),
        (
            "copies",
            format!(
                "<node><noadd><list id='0'/>{}</noadd></node>",
                doubling("<list id='NEXT'><idref ctor='LAST'/><idref ctor='LAST'/></list>")
            ),
        ),
    ];
    let endless: Case =
        ("endless reader", Box::new(|| load(Input::reader(std::io::repeat(b' ').take(u64::MAX))).map(drop)));
    cases.into_iter().map(|(name, xml)| case(name, xml, leniently)).chain([endless]).collect()
}

fn of_names() -> Vec<Case> {
    let long: String = "u".repeat(100_000);
    let by_rules = |add: fn(cookxml_digester::PatternBuilder<'_>)| {
        move |xml: &str| {
            let mut rules = RuleSet::builder();
            rules.at("?").create::<Vec<XmlElement>>();
            add(rules.at("?/b"));
            rules.build()?.load_str::<Vec<XmlElement>>(xml).map(drop)
        }
    };
    let capturing = by_rules(|at| _ = at.rule(Create::element()).set_next(Vec::<XmlElement>::push));
    let with_path = by_rules(|at| _ = at.call(|_: &mut Vec<XmlElement>, _: (String,)| {}).param(Param::path(0)));
    let (many, ids) = ("<b/>".repeat(25_000), repeated(20_000, |n| format!("<node id='{}'/>", uuid(n))));
    let unknown = |count: usize, element: &str| repeated(count, |n| element.replace("ID", &uuid(n + 20_000)));
    let attributes: String = repeated(1000, |n| format!(" xml:a{n}=''"));
    vec![
        case("long URI, used", format!("<a xmlns='{long}'>{many}</a>"), capturing),
        case("long URI, in scope", format!("<a xmlns:x='{long}'>{many}</a>"), capturing),
        case("long name, path", format!("<{long}>{many}</{long}>"), with_path),
        case("long name, errors", format!("<node><{long}>{many}</{long}><node>{many}</node></node>"), leniently),
        case("unknown ids", format!("<node>{ids}{}</node>", unknown(100, "<idref ctor='ID'/>")), leniently),
        case("unknown includes", format!("<node>{ids}{}</node>", unknown(20_000, "<include ctor='#ID'/>")), leniently),
        case(
            "padded texts",
            format!(
                "{}{}{}",
                format!("<value{attributes}>").repeat(100),
                "<value><name> </name></value>".repeat(20_000),
                "</value>".repeat(100)
            ),
            |xml| cookxml::from_str::<Value>(xml).map(drop),
        ),
    ]
}

fn of_copies() -> Vec<Case> {
    let entities: String = repeated(6, |n| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10)));
    let bomb = format!("<!DOCTYPE node [<!ENTITY e0 '<node/>'>{entities}]><node>{}</node>", "&e5;".repeat(7));
    let including = move |xml: &str| {
        load(Input::text(xml).resolver((0..12).fold(MemoryResolver::new(), |all, n| all.file(n.to_string(), &bomb))))
            .map(drop)
    };
    let nested = format!(
        "{}{}{}",
        repeated(30, |n| format!("<value id='{n}'>")),
        "<value/>".repeat(500_000),
        "</value>".repeat(30)
    );
    vec![
        case(
            "entities, 12 files",
            format!("<node>{}</node>", repeated(12, |n| format!("<include ctor='{n}'/>"))),
            including,
        ),
        case("nested ids", nested, |xml| cookxml::from_str::<Value>(xml).map(drop)),
        case("deep copy", "<a>".repeat(20_000) + &"</a>".repeat(20_000), |xml| {
            Document::parse(xml).map(|document| drop(XmlElement::copy(document.root()).to_string()))
        }),
    ]
}

fn of_rules() -> Vec<Case> {
    let with_file = |document: String| {
        move |rules: &str| {
            let mut builder = RuleSet::builder();
            builder.rule_file(format!("<digester-rules>{rules}</digester-rules>"))?;
            builder.build()?.load_str::<()>(&document)
        }
    };
    let long = format!(
        "<pattern value='{}'>{}</pattern>",
        "a/".repeat(30_000),
        repeated(3000, |n| format!("<node-create-rule pattern='b{n}'/>"))
    );
    let predicates: String = repeated(30_000, |n| format!("<node-create-rule pattern=\"a/b[@k='{n}']\"/>"));
    vec![
        case("long pattern", long, with_file("<a/>".into())),
        case("predicates", predicates, with_file(format!("<a>{}</a>", repeated(30_000, |n| format!("<b k='{n}'/>"))))),
    ]
}

fn of_models() -> Vec<Case> {
    let validating = |xml: &str| Document::parse(Input::text(xml).validate(true)).map(drop);
    let document = |model: String, names: usize, children: String| {
        format!(
            "<!DOCTYPE r [<!ELEMENT r ({model})>{}]><r>{children}</r>",
            repeated(names, |n| format!("<!ELEMENT e{n} EMPTY>"))
        )
    };
    let (each, random) = (
        repeated(20_000, |n| format!("<e{n}/>")),
        repeated(200_000, |n| format!("<e{}/>", n.wrapping_mul(n).wrapping_mul(0x9E37_79B9) >> 24 & 1)),
    );
    vec![
        case(
            "wide choice",
            document(format!("(r{})*", repeated(20_000, |n| format!("|e{n}"))), 20_000, each.clone()),
            validating,
        ),
        case(
            "long sequence",
            document(format!("r?{}", repeated(20_000, |n| format!(",e{n}?"))), 20_000, each),
            validating,
        ),
        case(
            "ambiguous model",
            document(format!("(e0|e1)*,e0{}", ",(e0|e1)".repeat(24)), 2, random + &"<e0/>".repeat(25)),
            validating,
        ),
    ]
}

pub fn run(peak_bytes: PeakBytes) {
    println!("\n{:20}{:>10}{:>10}{:>12}", "", "ends in", "ms", "peak MiB");
    for (name, work) in [of_shape, of_names, of_copies, of_rules, of_models].into_iter().flat_map(|cases| cases()) {
        let outcome: &str = match work() {
            Ok(()) => "a value",
            Err(error) if error.diagnostics().iter().any(|it| it.kind() == DiagnosticKind::Limit) => "a limit",
            Err(error) => panic!("{name}: {error}"),
        };
        let (seconds, bytes) = (median_times(&[&*work], Schedule::of(3))[0], peak_bytes(&|| drop(work())));
        println!("{name:20}{outcome:>10}{:10.1}{:12.1}", seconds * 1e3, bytes as f64 / f64::from(1 << 20));
    }
}
