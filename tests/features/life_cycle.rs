//! A seeded property test: however an element is reached, it has one life cycle.

use cookxml::{DiagnosticKind, Error, InheritableTagLibrary, Input, Loaded, MemoryResolver, Shared};
use fastrand::Rng;

use crate::support::*;

#[derive(Clone, Debug, Default)]
struct Item {
    name: Option<String>,
    min: u8,
    max: u8,
    ports: Vec<u8>,
    part: Option<Box<Item>>,
    children: Vec<Item>,
    handles: Vec<Shared<Item>>,
}

fn items() -> InheritableTagLibrary {
    library(|tags| {
        tags.common().cloneable::<Item>();
        tags.abstract_tag::<Item>("any")
            .on_start(|item, _| {
                (item.max, item.ports) = (5, vec![80]);
                Ok(())
            })
            .setter("name", |item, name| item.name = Some(name))
            .required("name")
            .setter("min", |item, min| item.min = min)
            .list_setter("ports", |item, port| item.ports.push(port))
            .replacing("ports", |item| item.ports.clear())
            .setter("part", |item, part: Item| item.part = Some(Box::new(part)))
            .adder(|item, child| item.children.push(child))
            .adder(|item, child| item.handles.push(child))
            .on_end(|item, cx| {
                // Nothing incomplete or refused may be seen here.
                let handles = item.handles.iter().map(|handle| handle.borrow().clone());
                for child in item.children.iter().cloned().chain(handles).chain(item.part.as_deref().cloned()) {
                    assert!(child.name.is_some() && child.min <= child.max);
                }
                cx.scope_mut().value_mut::<Shared<Log>>().unwrap().borrow_mut().push(item.name.clone().unwrap());
                if item.min > item.max { Err("min is above max".into()) } else { Ok(()) }
            });
        tags.tag::<Item>("owned").inherit("any", |it| it);
        tags.tag::<Item>("helper").inherit("any", |it| it).finish(|it| Item { max: it.max + 1, ..it });
        tags.tag::<Item>("delayed").inherit("any", |it| it).shared().delayed();
        tags.tag::<Item>("immediate").inherit("any", |it| it).shared();
    })
}

struct Tree {
    tag: &'static str,
    attributes: Vec<String>,
    values: String,
    part: Option<Box<Tree>>,
    children: Vec<Tree>,
}

fn tree(rng: &mut Rng, tags: &[&'static str], depth: usize, slips: u8) -> Tree {
    let (mut attributes, mut values) = (Vec::new(), String::new());
    let name = format!("n{}", rng.u32(..));
    let choices = [
        ("name", &*name, &["", ""][..]),
        ("min", "2", &["x", "9"]),
        ("ports", "1", &["x", "1 x 2 y"]),
        ("", "", &["stray", "nmae"]),
    ];
    for (setter, good, bad) in choices {
        let value = if rng.u8(..100) < slips { *rng.choice(bad).unwrap() } else { good };
        let (setter, value) = if setter.is_empty() { (value, "1") } else { (setter, value) };
        match rng.u8(..3) {
            _ if setter.is_empty() || value.is_empty() => {}
            0 => values += &format!("<{setter}>{value}</{setter}>"),
            _ => attributes.push(format!(" {setter}='{value}'")),
        }
    }
    let part = (depth > 0 && rng.bool()).then(|| Box::new(tree(rng, &["owned", "helper"], depth - 1, slips)));
    let all = ["owned", "helper", "delayed", "immediate"];
    let children = (0..rng.usize(..=depth)).map(|_| tree(rng, &all, depth - 1, slips)).collect();
    Tree { tag: rng.choice(tags).unwrap(), attributes, values, part, children }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    Direct,
    Reference,
    Include,
    /// With the last attribute on the include.
    Overlay,
}

struct Writer {
    ways: &'static [Way],
    rng: Rng,
    files: MemoryResolver,
    names: usize,
}

impl Writer {
    fn element(&mut self, tree: &Tree, attributes: &str) -> String {
        let mut content = tree.values.clone();
        if let Some(part) = &tree.part {
            // Only with a tag for `Item` would `<part>` be one, and there are two.
            let (before, part) = self.child(part);
            content += &format!("{before}<part>{part}</part>");
        }
        for child in &tree.children {
            let (before, child) = self.child(child);
            content += &(before + &child);
        }
        format!("<{0}{attributes}>{content}</{0}>", tree.tag)
    }

    /// Any definition that must come first, and what stands in the element's place.
    fn child(&mut self, tree: &Tree) -> (String, String) {
        self.names += 1;
        let (name, way) = (self.names, *self.rng.choice(self.ways).unwrap());
        let (own, moved) =
            tree.attributes.split_at(tree.attributes.len().saturating_sub(usize::from(way == Way::Overlay)));
        match way {
            Way::Include | Way::Overlay => {
                let file = self.element(tree, &own.concat());
                self.files = std::mem::take(&mut self.files).file(name.to_string(), file);
                (String::new(), format!("<include ctor='{name}'{}/>", moved.concat()))
            }
            // An immediate handle is in its parent before it is checked, which no reference can be.
            Way::Reference if tree.tag != "immediate" => {
                let definition = self.element(tree, &format!("{} id='{name}' add='false'", own.concat()));
                (definition, format!("<idref ctor='{name}'/>"))
            }
            _ => (String::new(), self.element(tree, &own.concat())),
        }
    }
}

/// The value, the names of the objects that were checked, and each mistake's kind and text.
type Outcome = (Option<String>, Log, Vec<(String, String)>);

fn outcome(
    library: &InheritableTagLibrary,
    tree: &Tree,
    ways: &'static [Way],
    is_lenient: bool,
    into: bool,
) -> Outcome {
    let mut writer = Writer { ways, rng: Rng::with_seed(1), files: MemoryResolver::new(), names: 0 };
    let xml = writer.element(tree, &tree.attributes.concat());
    let (input, checks) = (Input::text(&xml).resolver(writer.files), Shared::new(Log::new()));
    let loader = library.loader().lenient(is_lenient).value(checks.clone());
    let mut mine = Item::default();
    let result: Result<_, Error> = match into {
        true => loader.load_into(&mut mine, input).map(|Loaded { diagnostics, .. }| (mine, diagnostics)),
        false => loader.load::<Item>(input).map(|loaded| (loaded.value, loaded.diagnostics)),
    };
    let (value, diagnostics) =
        result.map_or_else(|it| (None, it.into_diagnostics()), |it| (Some(format!("{:?}", it.0)), it.1));
    assert!(diagnostics.iter().all(|it| it.kind() != DiagnosticKind::Reference), "{diagnostics}");
    let mut mistakes: Vec<_> =
        diagnostics.iter().map(|it| (format!("{:?}", it.kind()), it.location().unwrap().text().to_owned())).collect();
    mistakes.sort();
    (value, checks.borrow().clone(), mistakes)
}

#[test]
fn values_checks_and_mistakes_agree_however_an_element_is_reached() {
    use Way::*;
    let library = items();
    let mut sound = 0;
    for seed in 0..300 {
        let tree = tree(&mut Rng::with_seed(seed), &["owned"], 3, [0, 4, 15][seed as usize % 3]);
        let (strict, lenient) =
            (outcome(&library, &tree, &[Direct], false, false), outcome(&library, &tree, &[Direct], true, false));
        assert_eq!((&strict.1, &strict.2), (&lenient.1, &lenient.2), "seed {seed}");
        assert_eq!(strict.0, lenient.0.clone().filter(|_| lenient.2.is_empty()), "seed {seed}");
        sound += usize::from(strict.0.is_some());
        for ways in [&[Direct][..], &[Reference], &[Include], &[Overlay], &[Direct, Reference, Include, Overlay]] {
            for into in [false, true] {
                assert_eq!(outcome(&library, &tree, ways, false, into), strict, "seed {seed}, {ways:?}, into: {into}");
                assert_eq!(outcome(&library, &tree, ways, true, into), lenient, "seed {seed}, {ways:?}, into: {into}");
            }
        }
    }
    assert!((110..220).contains(&sound), "some documents should have mistakes, and others none: {sound}");
}
