//! Writes a library as an XML Schema: a complex type for each tag, whose children may come in any order.

use foldhash::HashSet;

use super::simple_types::SimpleTypes;
use crate::library::{Addition, AnySetter, Library, SetterKind, Syntax, Tag};
use crate::name::{Name, RESERVED};
use crate::object::Anything;
use crate::report::wording::push_printable;

const ANY_ELEMENTS: &str =
    r#"<xs:sequence><xs:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>"#;

pub(super) fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\n' | '\t' => out.push_str(&format!("&#{};", u32::from(c))),
            '\u{fffe}' | '\u{ffff}' => out.extend(c.escape_default()),
            _ => push_printable(&mut out, c),
        }
    }
    out
}

pub(super) fn write(library: &Library, namespace: Option<&str>) -> String {
    let mut writer = Writer { library, namespace, simple: SimpleTypes::default() };
    let target: String = namespace.map(escaped).map_or(String::new(), |uri| {
        format!(r#" xmlns="{uri}" targetNamespace="{uri}" elementFormDefault="qualified""#)
    });
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\"{target}>\n"
    );
    let mut roots = Particles::default();
    writer.add_tags(&mut roots, library.unscoped().flat_map(|tag| library.named(&tag.name, None)));
    out.extend(roots.declarations.iter().map(|declaration| format!("  {declaration}\n")));
    for tag in
        library.tags.iter().filter(|tag| !tag.is_abstract() && tag.is_in(namespace) && Name::is_writable(&tag.name))
    {
        writer.complex_type(tag, &mut out);
    }
    writer.simple.write(&mut out);
    out + "</xs:schema>\n"
}

/// Declarations of which the first for each name counts, as the first meaning of a name does in a load.
#[derive(Default)]
struct Particles {
    names: HashSet<String>,
    declarations: Vec<String>,
}

impl Particles {
    fn add(&mut self, kind: &str, name: &str, doc: Option<&str>, ty: Ty) {
        if !Name::is_writable(name) || !self.names.insert(name.to_owned()) {
            return;
        }
        let doc: String = doc.map_or(String::new(), |doc| {
            format!("<xs:annotation><xs:documentation>{}</xs:documentation></xs:annotation>", escaped(doc))
        });
        let (reference, inside): (String, String) = match ty {
            Ty::Named(ty) => (format!(" type=\"{ty}\""), doc),
            Ty::Inline(ty) => (String::new(), doc + &ty),
        };
        let start = format!("<xs:{kind} name=\"{name}\"{reference}");
        self.declarations.push(if inside.is_empty() { start + "/>" } else { format!("{start}>{inside}</xs:{kind}>") });
    }
}

enum Ty {
    Named(String),
    Inline(String),
}

fn type_of(tag: &Tag) -> Ty {
    Ty::Named(format!("tag.{}.{}", tag.name, tag.index))
}

fn open_type() -> Ty {
    Ty::Inline(format!(
        r#"<xs:complexType mixed="true">{ANY_ELEMENTS}<xs:anyAttribute processContents="skip"/></xs:complexType>"#
    ))
}

struct Writer<'a> {
    library: &'a Library,
    namespace: Option<&'a str>,
    simple: SimpleTypes,
}

impl Writer<'_> {
    fn add_tags<'t>(&self, particles: &mut Particles, tags: impl IntoIterator<Item = &'t Tag>) {
        for tag in tags.into_iter().filter(|tag| tag.is_in(self.namespace)) {
            particles.add("element", &tag.name, tag.doc.as_deref(), type_of(tag));
        }
    }

    fn complex_type(&mut self, tag: &Tag, out: &mut String) {
        let library: &Library = self.library;
        // What `<idref>` and its kin take depends on the object that they name.
        let is_dynamic: bool = !tag.has_creator();
        let is_open: bool =
            is_dynamic || tag.open_content || library.fallback().is_some_and(|fallback| tag.takes(fallback));
        let mixed: &str = if tag.text.is_some() || is_dynamic || tag.open_content { " mixed=\"true\"" } else { "" };
        let content: String = if is_open { ANY_ELEMENTS.to_owned() } else { self.content(tag) };
        out.push_str(&format!("  <xs:complexType name=\"tag.{}.{}\"{mixed}>\n    {content}\n", tag.name, tag.index));

        let mut attributes = Particles::default();
        for setter in tag.named_setters() {
            let Some(syntax) = &setter.syntax else { continue };
            for name in setter.names() {
                let ty: String = self.simple.name(if setter.is_list() { &Syntax::Text } else { syntax });
                attributes.add("attribute", name, described(setter).as_deref(), Ty::Named(ty));
            }
        }
        for name in RESERVED.iter().filter(|_| library.has_common) {
            attributes.add("attribute", name, None, Ty::Named("xs:string".to_owned()));
        }
        out.extend(attributes.declarations.iter().map(|declaration| format!("    {declaration}\n")));
        let others: &str = if tag.wildcard.is_some() || is_dynamic { "##any" } else { "##other" };
        out.push_str(&format!(
            "    <xs:anyAttribute namespace=\"{others}\" processContents=\"skip\"/>\n  </xs:complexType>\n"
        ));
    }

    fn content(&mut self, tag: &Tag) -> String {
        let library: &Library = self.library;
        let mut children = Particles::default();
        self.add_tags(&mut children, library.children(tag));
        for setter in tag.named_setters().filter(|setter| setter.kind != SetterKind::ForCreator) {
            for name in setter.names() {
                // With `setas`, an element of this name is the tag and not the setter.
                let is_either: bool =
                    library.has_common && setter.value_tag.is_none() && library.named(name, None).next().is_some();
                let ty: Ty = if is_either { open_type() } else { self.setter_element(setter, false) };
                children.add("element", name, described(setter).as_deref(), ty);
            }
        }
        let takes_any: bool = tag.adders.iter().any(|adder| adder.child.is::<Anything>());
        let anywhere = library.unscoped().filter(|tag| takes_any || tag.addition == Addition::Never || tag.is_common());
        self.add_tags(&mut children, anywhere.flat_map(|tag| library.named(&tag.name, None)));
        if library.has_common {
            self.add_tags(&mut children, tag.setters.iter().flat_map(|setter| library.value_makers(setter)));
            self.add_tags(&mut children, tag.named_adders.iter().flat_map(|adder| library.makers(adder.child)));
        }
        self.choice(children)
    }

    fn choice(&self, mut children: Particles) -> String {
        children
            .declarations
            .extend(self.namespace.map(|_| r###"<xs:any namespace="##other" processContents="lax"/>"###.to_owned()));
        if children.declarations.is_empty() {
            // An empty choice would forbid even white space.
            return r#"<xs:sequence minOccurs="0"><xs:any namespace="urn:cookxml:nothing"/></xs:sequence>"#.to_owned();
        }
        format!(
            "<xs:choice minOccurs=\"0\" maxOccurs=\"unbounded\">\n      {}\n    </xs:choice>",
            children.declarations.join("\n      ")
        )
    }

    /// The type of a setter's own child element, or of an item inside it.
    fn setter_element(&mut self, setter: &AnySetter, is_item: bool) -> Ty {
        let library: &Library = self.library;
        let item: Option<&String> = setter.item_name.as_ref().filter(|_| !is_item);
        let mut inner = Particles::default();
        match (setter.kind, item, &setter.syntax, setter.value_tag.map(|index| &library.tags[index])) {
            (SetterKind::Ignored, ..) => return open_type(),
            (_, Some(item), ..) => inner.add("element", item, None, self.setter_element(setter, true)),
            (_, _, None, Some(tag)) if tag.is_in(self.namespace) => return type_of(tag),
            (_, _, Some(syntax), None) if library.value_makers(setter).next().is_none() => {
                return Ty::Named(self.simple.name(syntax));
            }
            (_, _, None, None) => {}
            _ => return open_type(),
        }
        self.add_tags(&mut inner, library.value_makers(setter).chain(library.unscoped().filter(|tag| tag.is_common())));
        Ty::Inline(format!("<xs:complexType>{}</xs:complexType>", self.choice(inner)))
    }
}

fn described(setter: &AnySetter) -> Option<String> {
    match (setter.is_required, &setter.doc) {
        (true, Some(doc)) => Some(format!("Required. {doc}")),
        (true, None) => Some("Required.".to_owned()),
        (false, doc) => doc.clone(),
    }
}
