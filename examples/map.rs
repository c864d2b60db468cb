//! Three ways in which XML writes a map: `cargo run --example map [FILE]`.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::process::ExitCode;

use cookxml::{BoxError, InheritableTagLibrary, LibraryBuilder, LibraryError};
use cookxml_examples::plain;

type Map = BTreeMap<String, String>;

/// A map whose keys and values are siblings, and the key that waits for its value.
#[derive(Default)]
struct Pairs {
    map: Map,
    key: Option<String>,
}

#[derive(Default)]
struct Host {
    name: String,
    address: Option<IpAddr>,
}

fn insert(map: &mut Map, key: String, value: String) -> Result<(), BoxError> {
    if map.contains_key(&key) {
        return Err(format!("the key `{key}` is given twice").into());
    }
    map.insert(key, value);
    Ok(())
}

fn no_waiting_key(key: Option<String>) -> Result<(), BoxError> {
    key.map_or(Ok(()), |key| Err(format!("the key `{key}` has no value").into()))
}

fn library() -> Result<InheritableTagLibrary, LibraryError> {
    let mut tags: LibraryBuilder = InheritableTagLibrary::builder();
    tags.tag::<Vec<Map>>("maps").adder(Vec::push);

    // From <entry> children.
    tags.tag::<Map>("entries").adder_with(|map, (key, value), _| insert(map, key, value));
    tags.tag::<(String, String)>("entry")
        .setter("key", |entry, key| entry.0 = key)
        .setter("value", |entry, value| entry.1 = value)
        .required("key")
        .required("value");

    // From flat siblings, through a helper that remembers the last key.
    tags.tag::<Pairs>("pairs")
        .setter_with("key", |pairs, key, _| no_waiting_key(pairs.key.replace(key)))
        .setter_with("value", |pairs, value, _| insert(&mut pairs.map, pairs.key.take().ok_or("it has no key")?, value))
        .repeatable("key")
        .repeatable("value")
        .finish_with(|pairs, _| no_waiting_key(pairs.key).map(|()| pairs.map));

    // Keyed by a child's attribute.
    tags.tag::<Map>("hosts").adder_with(|map, host: Host, _| {
        insert(map, host.name, host.address.map_or("none".to_owned(), |it| it.to_string()))
    });
    tags.tag::<Host>("host")
        .setter("name", |host, name| host.name = name)
        .required("name")
        .setter("address", |host, address| host.address = address);
    tags.build()
}

fn show(maps: &[Map]) -> String {
    let line = |map: &Map| {
        map.iter().map(|(key, value)| plain(&format!("{key}={value}"))).collect::<Vec<String>>().join(" ") + "\n"
    };
    maps.iter().map(line).collect()
}

fn main() -> ExitCode {
    cookxml_examples::run(library(), include_str!("data/map.xml"), |maps: &Vec<Map>| show(maps))
}

#[test]
fn fills_a_map_in_each_way() {
    let maps: Vec<Map> = library().unwrap().load_str(include_str!("data/map.xml")).unwrap();
    assert_eq!(show(&maps), "colour=green size=large\nheight=24 width=80\nmail=192.0.2.25 web=192.0.2.80\n");
}

#[test]
fn a_last_key_without_a_value_is_a_mistake() {
    let error = library().unwrap().load_str::<Map>("<pairs><key>a</key></pairs>").unwrap_err();
    assert_eq!(error.to_string(), "<input>:1:2: in <pairs>: the key `a` has no value");
}
