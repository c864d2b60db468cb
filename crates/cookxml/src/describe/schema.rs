//! Writes a library as an XML Schema: a complex type for each tag, whose children may come in any order.

use foldhash::HashSet;

use super::simple_types::SimpleTypes;
use crate::Syntax;
use crate::common::{Anything, RESERVED};
use crate::library::{Action, Name, Property, Tables, Tag, Timing};
use crate::report::wording::push_printable;

const ANY_ELEMENTS: &str =
    r#"<xs:sequence><xs:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>"#;

pub(super) fn escaped(text: &str) -> String {
    let mut out: String = String::new();
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\n' | '\t' => out.push_str(&format!("&#{};", u32::from(c))),
            '\u{fffe}' | '\u{ffff}' => out.extend(c.escape_default()),
            _ => push_printable(&mut out, c),
        }
    }
    out
}

pub(super) fn write(tables: &Tables, namespace: Option<&str>) -> String {
    let mut writer: Writer<'_> = Writer { tables, namespace, simple: SimpleTypes::default() };
    let target: String = namespace.map(escaped).map_or(String::new(), |uri| {
        format!(r#" xmlns="{uri}" targetNamespace="{uri}" elementFormDefault="qualified""#)
    });
    let mut out: String = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\"{target}>\n"
    );
    let mut roots: Particles = Particles::default();
    writer.add_tags(&mut roots, tables.unscoped().flat_map(|tag| tables.named(&tag.name)));
    out.extend(roots.declarations.iter().map(|declaration| format!("  {declaration}\n")));
    for tag in
        tables.tags.iter().filter(|tag| !tag.is_abstract() && tag.is_in(namespace) && Name::is_writable(&tag.name))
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
        let start: String = format!("<xs:{kind} name=\"{name}\"{reference}");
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
    tables: &'a Tables,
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
        let tables: &Tables = self.tables;
        // What `<idref>` and its kin take depends on the object that they name.
        let is_dynamic: bool = !tag.is_typed();
        let is_open: bool =
            is_dynamic || tag.open_content || tables.fallback().is_some_and(|fallback| tables.takes(tag, fallback));
        let mixed: &str = if tag.text.is_some() || is_dynamic || tag.open_content { " mixed=\"true\"" } else { "" };
        let content: String = if is_open { ANY_ELEMENTS.to_owned() } else { self.content(tag) };
        out.push_str(&format!("  <xs:complexType name=\"tag.{}.{}\"{mixed}>\n    {content}\n", tag.name, tag.index));

        let mut attributes: Particles = Particles::default();
        for (_, property) in tag.named_properties() {
            let Some(syntax) = &property.syntax else { continue };
            for name in property.names() {
                let ty: String = self.simple.name(if property.is_list() { &Syntax::Text } else { syntax });
                attributes.add("attribute", name, described(property).as_deref(), Ty::Named(ty));
            }
        }
        for name in RESERVED.iter().filter(|_| tables.has_common) {
            attributes.add("attribute", name, None, Ty::Named("xs:string".to_owned()));
        }
        out.extend(attributes.declarations.iter().map(|declaration| format!("    {declaration}\n")));
        let others: &str = if tag.wildcard.is_some() || is_dynamic { "##any" } else { "##other" };
        out.push_str(&format!(
            "    <xs:anyAttribute namespace=\"{others}\" processContents=\"skip\"/>\n  </xs:complexType>\n"
        ));
    }

    fn content(&mut self, tag: &Tag) -> String {
        let tables: &Tables = self.tables;
        let mut children: Particles = Particles::default();
        self.add_tags(&mut children, tables.children(tag));
        for (_, property) in
            tag.named_properties().filter(|(_, property)| !matches!(property.action, Action::ForCreator))
        {
            for name in property.names() {
                // With `setas`, an element of this name is the tag and not the setter.
                let is_either: bool =
                    tables.has_common && property.tag.is_none() && tables.named(name).next().is_some();
                let ty: Ty = if is_either { open_type() } else { self.setter_element(property, false) };
                children.add("element", name, described(property).as_deref(), ty);
            }
        }
        let takes_any: bool = tag.adders.iter().any(|(ty, _)| ty.is::<Anything>());
        let anywhere = tables.unscoped().filter(|tag| takes_any || tag.timing == Timing::Never || tag.is_common());
        self.add_tags(&mut children, anywhere.flat_map(|tag| tables.named(&tag.name)));
        if tables.has_common {
            self.add_tags(&mut children, tag.properties.iter().flat_map(|property| tables.value_makers(property)));
            self.add_tags(&mut children, tag.named_adders.iter().flat_map(|(_, ty, _)| tables.makers(*ty)));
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
    fn setter_element(&mut self, property: &Property, is_item: bool) -> Ty {
        let tables: &Tables = self.tables;
        let item: Option<&String> = property.item_name.as_ref().filter(|_| !is_item);
        let mut inner: Particles = Particles::default();
        match (&property.action, item, &property.syntax, property.tag.map(|index| &tables.tags[index])) {
            (Action::Ignore, ..) => return open_type(),
            (_, Some(item), ..) => inner.add("element", item, None, self.setter_element(property, true)),
            (_, _, None, Some(tag)) if tag.is_in(self.namespace) => return type_of(tag),
            (_, _, Some(syntax), None) if tables.value_makers(property).next().is_none() => {
                return Ty::Named(self.simple.name(syntax));
            }
            (_, _, None, None) => {}
            _ => return open_type(),
        }
        self.add_tags(&mut inner, tables.value_makers(property).chain(tables.unscoped().filter(|tag| tag.is_common())));
        Ty::Inline(format!("<xs:complexType>{}</xs:complexType>", self.choice(inner)))
    }
}

fn described(property: &Property) -> Option<String> {
    match (property.required, &property.doc) {
        (true, Some(doc)) => Some(format!("Required. {doc}")),
        (true, None) => Some("Required.".to_owned()),
        (false, doc) => doc.clone(),
    }
}
