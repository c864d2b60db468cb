//! The side-by-side comparison.

use std::fmt::Debug;

use cookxml::{Cook, Document, Input};
use cookxml_digester::RuleSet;
use hard_xml::XmlReadOwned;
use instant_xml::FromXmlOwned;
use serde::de::DeserializeOwned;

use crate::measure::{PeakBytes, Schedule, median_times};
use crate::model::{Catalog, Ledger, MenuBar};
use crate::peers::{hard, instant, with_deser};
use crate::workload::Workload;
use crate::{hand, rules};

/// Each size's name and bytes.
const SIZES: [(&str, usize, Schedule); 3] = [
    ("2KB", 2_000, Schedule { rounds: 41, repeats: 100 }),
    ("1MB", 1_000_000, Schedule::of(91)),
    ("10MB", 10_000_000, Schedule::of(19)),
];

type Built = Box<dyn Debug>;

pub struct Contender<'a> {
    pub name: &'static str,
    pub run: Box<dyn Fn() -> Built + 'a>,
}

fn contender<'a, T: Debug + 'static>(name: &'static str, run: impl Fn() -> Option<T> + 'a) -> Contender<'a> {
    Contender { name, run: Box::new(move || Box::new(run().unwrap_or_else(|| panic!("{name} failed")))) }
}

/// In its library, the same structs are read literally.
#[derive(Cook)]
#[cook(literal)]
struct Literal<T>(#[cook(children)] Vec<T>);

impl<T> Default for Literal<T> {
    fn default() -> Literal<T> {
        Literal(Vec::new())
    }
}

fn all<'a, T, H, I, D>(
    xml: &'a str,
    dtd: &'a str,
    by_hand: fn(&str) -> Option<T>,
    rules: Option<RuleSet>,
) -> Vec<Contender<'a>>
where
    T: Cook + DeserializeOwned + Debug,
    H: XmlReadOwned + Debug + 'static,
    I: FromXmlOwned + Debug + 'static,
    D: deser::de::DeserializeOwned + Debug + 'static,
{
    let parsed: Option<Document<'a>> = Document::parse(xml).ok();
    vec![
        contender("parse", move || roxmltree::Document::parse(xml).ok().map(drop)),
        contender("hand", move || by_hand(xml)),
        contender("hard-xml", move || H::from_str(xml).ok()),
        contender("cookxml", move || cookxml::from_str::<T>(xml).ok()),
        contender("cookxml-literal", move || cookxml::library_for::<Literal<T>>().ok()?.load_str::<T>(xml).ok()),
        contender("cookxml-threads", move || cookxml::from_input::<T>(Input::text(xml).threads(2)).ok()),
        contender("cookxml-validate", move || cookxml::from_input::<T>(Input::text(xml).dtd(dtd).validate(true)).ok()),
        contender("cookxml-rebuild", move || cookxml::from_input::<T>(parsed.as_ref()?).ok()),
        contender("cookxml-digester", move || rules.as_ref()?.load_str::<T>(xml).ok()),
        contender("quick-xml", move || quick_xml::de::from_str::<T>(xml).ok()),
        contender("instant-xml", move || instant_xml::from_str::<I>(xml).ok()),
        contender("deser-xml", move || deser_xml::from_str::<D>(xml).ok()),
        contender("serde-xml-rs", move || serde_xml_rs::from_str::<T>(xml).ok()),
    ]
}

pub fn contenders(workload: Workload, xml: &str) -> Vec<Contender<'_>> {
    match workload {
        Workload::Menu => all::<MenuBar, hard::MenuBar, instant::MenuBar, with_deser::MenuBar>(
            xml,
            workload.dtd(),
            hand::menu,
            rules::menu(),
        ),
        Workload::Catalog => all::<Catalog, hard::Catalog, instant::Catalog, with_deser::Catalog>(
            xml,
            workload.dtd(),
            hand::catalog,
            rules::catalog(),
        ),
        Workload::Ledger => all::<Ledger, hard::Ledger, instant::Ledger, with_deser::Ledger>(
            xml,
            workload.dtd(),
            hand::ledger,
            rules::ledger(),
        ),
    }
}

/// Where `hand` stands. All from there on build the structs.
const HAND: usize = 1;
const HARD_XML: usize = 2;

fn check_equal(contenders: &[Contender<'_>]) {
    let expected: String = format!("{:?}", (contenders[HAND].run)());
    for Contender { name, run } in &contenders[HAND + 1..] {
        assert!(format!("{:?}", run()) == expected, "{name} built something else than hand");
    }
}

/// The documents of the one size that is named, or else of all.
fn documents(only: Option<&str>) -> impl Iterator<Item = (&'static str, Schedule, Workload, String)> {
    let sizes = SIZES.into_iter().filter(move |(size, ..)| only.is_none_or(|only| only == *size));
    sizes.flat_map(|(size, bytes, schedule)| {
        Workload::ALL.into_iter().map(move |workload| (size, schedule, workload, workload.with_bytes(bytes)))
    })
}

/// Prints each contender's peak on a line, in the order in which [`run`] wants them.
pub fn print_peaks(only: Option<&str>, peak_bytes: PeakBytes) {
    for (_, _, workload, xml) in documents(only) {
        for Contender { run, .. } in contenders(workload, &xml) {
            // The first run builds the library.
            drop(run());
            println!("{}", peak_bytes(&|| drop(run())));
        }
    }
}

pub fn run(as_json: bool, only: Option<&str>, mut peaks: impl Iterator<Item = usize>) {
    for (size, schedule, workload, xml) in documents(only) {
        let contenders: Vec<Contender<'_>> = contenders(workload, &xml);
        check_equal(&contenders);
        let works: Vec<&dyn Fn() -> Built> = contenders.iter().map(|contender| &*contender.run).collect();
        let (times, peaks) = (median_times(&works, schedule), Vec::from_iter(peaks.by_ref().take(works.len())));
        if !as_json {
            println!(
                "\n{} at {size} ({} bytes)\n{:18}{:>12}{:>9}{:>13}{:>13}{:>13}",
                workload.name(),
                xml.len(),
                "",
                "ms",
                "to hand",
                "to hard-xml",
                "peak bytes",
                "to hard-xml"
            );
        }
        for ((Contender { name, .. }, seconds), peak) in contenders.iter().zip(&times).zip(&peaks) {
            if as_json {
                println!(
                    r#"{{"workload": "{}", "size": "{size}", "contender": "{name}", "seconds": {seconds}, "peak_bytes": {peak}}}"#,
                    workload.name()
                );
            } else {
                println!(
                    "{name:18}{:12.4}{:9.2}{:13.2}{peak:13}{:13.2}",
                    seconds * 1e3,
                    seconds / times[HAND],
                    seconds / times[HARD_XML],
                    *peak as f64 / peaks[HARD_XML] as f64
                );
            }
        }
    }
}

#[test]
fn all_contenders_build_the_same_structs() {
    for workload in Workload::ALL {
        check_equal(&contenders(workload, &workload.with_elements(500)));
    }
}
