//! How costs grow, and what the checks cost.

use cookxml::{Cook, Document, InheritableTagLibrary, Input, LibraryBuilder, MemoryResolver, Shared};
use cookxml_digester::{RuleSet, RuleSetBuilder};

use crate::measure::{Schedule, median_times};
use crate::model::{Catalog, MenuBar};
use crate::workload::Workload;

#[derive(Default, Cook)]
#[cook(shared, common)]
struct Node {
    size: u32,
    #[cook(children)]
    nodes: Vec<Shared<Node>>,
}

pub fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

pub fn load(input: Input<'_>) -> Result<usize, cookxml::Error> {
    let loaded = cookxml::library_for::<Node>()?.loader().lenient(true).load::<Shared<Node>>(input)?;
    Ok(loaded.diagnostics.render().len())
}

type Work = Box<dyn Fn() -> bool>;

fn loading(content: String, files: MemoryResolver) -> Work {
    let (xml, files): (String, std::sync::Arc<MemoryResolver>) = (format!("<node>{content}</node>"), files.into());
    Box::new(move || load(Input::text(&xml).resolver(files.clone())).is_ok())
}

fn many_tags(count: usize) -> Work {
    let xml: String = format!("<t0>{}</t0>", repeated(count, |n| format!("<t{n} size='1'/>")));
    Box::new(move || {
        let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
        tags.abstract_tag::<u32>("base").setter("size", |it, size| *it = size).adder(|it, child: u32| *it += child);
        (0..count).for_each(|n| _ = tags.tag::<u32>(&format!("t{n}")).inherit("base", |it| it));
        tags.build().is_ok_and(|library| library.load_str::<u32>(&xml).is_ok())
    })
}

fn unrelated_rules(count: usize) -> Work {
    let mut rules: RuleSetBuilder = RuleSet::builder();
    (0..count).for_each(|n| _ = rules.at(&format!("{}/other{n}", ["*", "menubar", "*/menu"][n % 3])).create::<u8>());
    let (rules, xml): (Option<RuleSet>, String) = (rules.build().ok(), Workload::Menu.with_bytes(1_000_000));
    Box::new(move || rules.as_ref().is_some_and(|rules| rules.load_str::<()>(&xml).is_ok()))
}

type Prepare = fn(usize) -> Work;

/// The things that there may be many of.
const GROWING: [(&str, Prepare); 5] = [
    ("ids", |count| {
        loading(repeated(count, |n| format!("<node id='n{n}'/><idref ctor='n{n}'/>")), MemoryResolver::new())
    }),
    ("includes", |count| {
        loading(
            repeated(count, |n| format!("<include ctor='{n}'/>")),
            (0..count).fold(MemoryResolver::new(), |all, n| all.file(n.to_string(), "<node/>")),
        )
    }),
    ("diagnostics", |count| {
        loading(repeated(count, |_| "<node size='x' szie='1'><ndoe/></node>".to_owned()), MemoryResolver::new())
    }),
    ("tags", many_tags),
    ("unrelated rules", unrelated_rules),
];

pub fn growing(name: &str, count: usize) -> Option<Work> {
    GROWING.iter().find(|(known, _)| *known == name).map(|(_, make)| make(count))
}

/// Prints what ten times as many of each thing cost.
pub fn scaling() {
    println!("{:18}{:>12}{:>12}{:>12}{:>12}", "", "ms, 100", "to 1,000", "to 10,000", "to 100,000");
    for (name, make) in GROWING {
        let works: [Work; 4] = [100, 1_000, 10_000, 100_000].map(make);
        assert!(works.iter().all(|work| work()), "{name} failed");
        // Not in turn: the small would pay for tidying the heap after the large.
        let times: [f64; 4] = works.each_ref().map(|work| median_times(&[&**work], Schedule::of(9))[0]);
        let factors: String = times.windows(2).map(|pair| format!("{:12.1}", pair[1] / pair[0])).collect();
        println!("{name:18}{:12.3}{factors}", times[0] * 1e3);
    }
}

/// Prints what the checks cost an ordinary file.
pub fn checks() {
    for (workload, bytes) in [Workload::Menu, Workload::Catalog]
        .into_iter()
        .flat_map(|workload| [(workload, 1_000_000), (workload, 10_000_000)])
    {
        let xml: String = workload.with_bytes(bytes);
        let whole = || {
            if workload == Workload::Menu {
                cookxml::from_str::<MenuBar>(&xml).is_ok()
            } else {
                cookxml::from_str::<Catalog>(&xml).is_ok()
            }
        };
        let times: Vec<f64> = median_times(
            &[&|| roxmltree::Document::parse(&xml).is_ok(), &|| Document::parse(&xml).is_ok(), &whole],
            Schedule::of(600_000_000 / bytes),
        );
        println!(
            "the checks are {:.1}% of a load of {} at {bytes} bytes",
            (times[1] - times[0]) / times[2] * 100.0,
            workload.name()
        );
    }
}
