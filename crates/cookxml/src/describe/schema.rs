//! Writes a library as an XML Schema: a complex type for each tag, whose children may come in any order.

use foldhash::HashSet;

use super::notes::setter_notes;
use super::simple_types::SimpleTypes;
use crate::library::{ANY, Addition, AnySetter, Library, SetterForm, SetterKind, Syntax, Tag};
use crate::name::{Name, Namespace, RESERVED};
use crate::object::Anything;
use crate::report::wording::push_printable;

const ANY_ELEMENTS: &str =
    r#"<xs:sequence><xs:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>"#;

/// For `xml:lang` and its kin.
const OTHER_ATTRIBUTES: &str = r###"<xs:anyAttribute namespace="##other" processContents="skip"/>"###;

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

/// Whether every validator takes this for a name. Some still follow the fourth edition of XML, which lists its
/// letters one by one, so these are only its large blocks.
fn is_schema_name(name: &str) -> bool {
    let is_letter = |c: char| {
        matches!(c, 'A'..='Z' | 'a'..='z' | '_' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ı' | 'Ĵ'..='ľ' | 'Ł'..='ň' | 'Ŋ'..='ž')
            || matches!(c, 'Ύ'..='Ρ' | 'Σ'..='ώ' | 'Ў'..='я' | 'Ё' | 'ё'..='ќ' | 'ぁ'..='ゔ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣')
    };
    name.starts_with(is_letter)
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || matches!(c, '-' | '.' | 'ー'))
}

pub(super) fn write(library: &Library, namespace: Option<&str>) -> String {
    let home = Namespace { uri: namespace, is_of_root: true };
    let mut writer = Writer { library, namespace: home, simple: SimpleTypes::default(), ignoring: ignoring(library) };
    let target = namespace.map(escaped).map_or(String::new(), |uri| {
        format!(r#" xmlns="{uri}" targetNamespace="{uri}" elementFormDefault="qualified""#)
    });
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\"{target}>\n"
    );
    let mut roots = Particles::default();
    writer.add_tags(&mut roots, library.unscoped().flat_map(|tag| library.named(&tag.name, None)));
    writer.add_variant_names(&mut roots, library.unscoped());
    out.extend(roots.declarations.iter().map(|declaration| format!("  {declaration}\n")));
    let tags = || library.tags.iter().filter(|tag| !tag.is_abstract() && tag.is_in(home));
    for tag in tags().filter(|tag| !tag.is_nameless && is_schema_name(&tag.name)) {
        writer.complex_type(tag, &format!("tag.{}.{}", tag.name, tag.index), &mut out);
    }
    // To a validator, an `xsi:type` names one of the schema's types.
    let mut named: HashSet<&str> = HashSet::default();
    for (value, case) in tags().filter(|tag| is_typed_by_xsi(tag)).flat_map(|tag| &tag.switch).flat_map(|it| &it.cases)
    {
        if is_schema_name(value) && !value.starts_with("tag.") && !value.starts_with("value.") && named.insert(value) {
            writer.complex_type(&library.tags[*case], value, &mut out);
        }
    }
    writer.simple.write(&mut out);
    out + "</xs:schema>\n"
}

fn is_typed_by_xsi(tag: &Tag) -> bool {
    tag.switch.as_ref().is_some_and(|switch| switch.is_by_xsi_type())
}

/// The tags that pass over what is unknown in some place where they can stand.
fn ignoring(library: &Library) -> HashSet<usize> {
    let ignores = |tag: &&Tag| tag.ignores_unknown == Some(true) || tag.ignores_unknown_as.iter().any(|it| it.1);
    let (mut found, mut pending) = (HashSet::default(), Vec::from_iter(library.tags.iter().filter(ignores)));
    while let Some(tag) = pending.pop() {
        if tag.ignores_unknown != Some(false) && found.insert(tag.index) {
            pending.extend(
                library.children(tag).into_iter().chain(tag.setters.iter().flat_map(|it| library.value_makers(it))),
            );
            pending.extend(tag.switch.iter().flat_map(|switch| &switch.cases).map(|(_, case)| &library.tags[*case]));
        }
    }
    found
}

/// Declarations of which the first for each name counts, as the first meaning of a name does in a load.
#[derive(Default)]
struct Particles {
    names: HashSet<String>,
    declarations: Vec<String>,
    /// Whether a name had to be left out, so that any must be allowed.
    is_partial: bool,
}

impl Particles {
    fn add(&mut self, kind: &str, name: &str, doc: Option<&str>, ty: Ty) {
        self.is_partial |= Name::is_writable(name) && !is_schema_name(name);
        if !is_schema_name(name) || (kind, name) == ("attribute", "xmlns") || !self.names.insert(name.to_owned()) {
            return;
        }
        let doc: String = doc.map_or(String::new(), |doc| {
            format!("<xs:annotation><xs:documentation>{}</xs:documentation></xs:annotation>", escaped(doc))
        });
        let (reference, inside): (String, String) = match ty {
            Ty::Named(ty) => (format!(" type=\"{ty}\""), doc),
            Ty::Inline(ty) => (String::new(), doc + &ty),
        };
        let nillable = if kind == "element" { " nillable=\"true\"" } else { "" };
        let start = format!("<xs:{kind} name=\"{name}\"{reference}{nillable}");
        self.declarations.push(if inside.is_empty() { start + "/>" } else { format!("{start}>{inside}</xs:{kind}>") });
    }
}

enum Ty {
    Named(String),
    Inline(String),
}

fn type_of(tag: &Tag) -> Ty {
    match tag {
        tag if is_typed_by_xsi(tag) => Ty::Named("xs:anyType".to_owned()),
        tag if tag.is_nameless || !is_schema_name(&tag.name) => open_type(),
        tag => Ty::Named(format!("tag.{}.{}", tag.name, tag.index)),
    }
}

fn open_type() -> Ty {
    Ty::Inline(format!(
        r#"<xs:complexType mixed="true">{ANY_ELEMENTS}<xs:anyAttribute processContents="skip"/></xs:complexType>"#
    ))
}

struct Writer<'a> {
    library: &'a Library,
    namespace: Namespace<'a>,
    simple: SimpleTypes,
    ignoring: HashSet<usize>,
}

impl Writer<'_> {
    fn add_tags<'t>(&self, particles: &mut Particles, tags: impl IntoIterator<Item = &'t Tag>) {
        for tag in tags.into_iter().filter(|tag| tag.is_in(self.namespace)) {
            particles.add("element", &tag.name, tag.doc.as_deref(), type_of(tag));
        }
    }

    fn complex_type(&mut self, tag: &Tag, name: &str, out: &mut String) {
        let library = self.library;
        // What `<idref>` and its kin take depends on the object that they name, and a switch's on its case.
        let is_dynamic =
            !tag.has_creator() || tag.switch.is_some() || tag.whole.is_some() || self.ignoring.contains(&tag.index);
        let takes_any = tag.elements.is_some()
            || library.otherwise_in(tag).is_some()
            || library.fallback().is_some_and(|fallback| tag.takes(fallback));
        let mixed = if tag.text.is_some() || is_dynamic || tag.open_content { " mixed=\"true\"" } else { "" };
        let content =
            if is_dynamic || tag.open_content || takes_any { ANY_ELEMENTS.to_owned() } else { self.content(tag) };
        out.push_str(&format!("  <xs:complexType name=\"{name}\"{mixed}>\n    {content}\n"));

        let mut attributes = Particles::default();
        if let Some(switch) = &tag.switch {
            let cases = Syntax::Constants(switch.cases.iter().map(|(value, _)| value.clone()).collect());
            let others = switch.otherwise.map(|_| Syntax::Text);
            let ty = self.simple.name(&Syntax::Either([cases].into_iter().chain(others).collect()), false);
            let doc =
                if switch.default.is_some() { "It says what this is." } else { "Required. It says what this is." };
            attributes.add("attribute", &switch.attribute, Some(doc), Ty::Named(ty));
        }
        for setter in tag.named_setters().filter(|setter| setter.form != SetterForm::Element) {
            let Some(syntax) = &setter.syntax else { continue };
            for name in setter.names() {
                let ty = self.simple.name(if setter.is_list() { &Syntax::Text } else { syntax }, false);
                attributes.add("attribute", name, described(setter).as_deref(), Ty::Named(ty));
            }
        }
        for name in RESERVED.iter().filter(|_| library.has_common) {
            attributes.add("attribute", name, None, Ty::Named("xs:string".to_owned()));
        }
        out.extend(attributes.declarations.iter().map(|declaration| format!("    {declaration}\n")));
        let takes_any: bool = tag.wildcard.is_some() || !tag.attribute_namespaces.is_empty();
        let others = if takes_any || is_dynamic || attributes.is_partial { "##any" } else { "##other" };
        out.push_str(&format!(
            "    <xs:anyAttribute namespace=\"{others}\" processContents=\"skip\"/>\n  </xs:complexType>\n"
        ));
    }

    fn content(&mut self, tag: &Tag) -> String {
        let library: &Library = self.library;
        let mut children = Particles::default();
        self.add_tags(&mut children, library.children(tag));
        for setter in tag
            .named_setters()
            .filter(|setter| setter.kind != SetterKind::ForCreator && setter.form != SetterForm::Attribute)
        {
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
        self.add_variant_names(&mut children, library.children(tag));
        self.choice(children)
    }

    fn add_variant_names<'t>(&self, particles: &mut Particles, tags: impl IntoIterator<Item = &'t Tag>) {
        for tag in tags.into_iter().filter(|tag| tag.is_in(self.namespace)) {
            tag.variant_names
                .iter()
                .for_each(|(name, _)| particles.add("element", name, tag.doc.as_deref(), type_of(tag)));
        }
    }

    fn choice(&self, mut children: Particles) -> String {
        if children.is_partial {
            return ANY_ELEMENTS.to_owned();
        }
        let foreign =
            ["##other", "##local"].map(|which| format!(r#"<xs:any namespace="{which}" processContents="lax"/>"#));
        children.declarations.extend(foreign.into_iter().filter(|_| self.namespace.uri.is_some()));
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
            _ if setter.step.is_some()
                || (setter.item_name.is_some() && library.types.item(setter.value).is_some()) =>
            {
                return open_type();
            }
            (_, Some(item), ..) if item == ANY || item.starts_with('{') => return open_type(),
            _ if library.otherwise(setter.value).is_some() => return open_type(),
            (_, Some(item), ..) => inner.add("element", item, None, self.setter_element(setter, true)),
            (_, _, None, Some(tag)) if tag.is_in(self.namespace) && !setter.is_plural && !setter.prefers_wrapper => {
                return type_of(tag);
            }
            (_, _, Some(syntax), None) if library.value_makers(setter).next().is_none() => {
                let flag = setter.is_flag.then(|| Syntax::Optional(Box::new(Syntax::clone(syntax))));
                let syntax = if setter.separator.is_some() { &Syntax::Text } else { flag.as_ref().unwrap_or(syntax) };
                let (base, others) = (self.simple.name(syntax, setter.is_list()), OTHER_ATTRIBUTES);
                return Ty::Inline(format!(
                    r#"<xs:complexType><xs:simpleContent><xs:extension base="{base}">{others}</xs:extension></xs:simpleContent></xs:complexType>"#
                ));
            }
            (_, _, None, None) => {}
            _ => return open_type(),
        }
        self.add_tags(&mut inner, library.value_makers(setter).chain(library.unscoped().filter(|tag| tag.is_common())));
        self.add_variant_names(&mut inner, library.value_makers(setter));
        Ty::Inline(format!("<xs:complexType>{}{OTHER_ATTRIBUTES}</xs:complexType>", self.choice(inner)))
    }
}

fn described(setter: &AnySetter) -> Option<String> {
    let required = setter.is_required.then(|| "Required.".to_owned());
    let words: Vec<String> = required.into_iter().chain(setter.doc.clone()).chain(setter_notes(setter)).collect();
    (!words.is_empty()).then(|| words.join(" "))
}
