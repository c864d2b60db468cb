//! Settles how each literal setter reads its element, and refuses a model that leaves a doubt.

use super::{Definitions, Mistake, Precedents, lay_paths};
use crate::library::{
    ANY, Addition, AnySetter, ChildrenField, ELEMENTS, Library, Matching, Reading, STOCK, SetterForm, SetterKind,
    Syntax, TEXT, Tag,
};
use crate::name::{Name, folded};
use crate::object::Type;

/// The steps of a build that only `literal` and `path` need, as a [feature](Library::features).
pub(crate) struct LiteralBuild {
    pub(super) lay_paths: fn(&mut Tag, &[usize]),
    pub(super) settle: fn(&mut Library, &Definitions, &Precedents, usize, &mut Vec<Mistake>),
    pub(super) check: fn(&Library, &Definitions, &Tag, &mut Vec<Mistake>),
}

pub(crate) static LITERAL_BUILD: LiteralBuild =
    LiteralBuild { lay_paths, settle: settle_readings, check: check_literal };

/// How an element gives a value of a type, if it can.
fn reading(library: &Library, all: &Definitions, precedents: &Precedents, ty: Type) -> Option<Reading> {
    let ty: Type = library.types.unwrapped(ty);
    if STOCK.converters.get(ty).is_some() && library.types.item(ty).is_none() {
        return Some(Reading::Text);
    }
    let makers = library.makers(ty).filter(|tag| !tag.is_common() && tag.addition != Addition::Never);
    let pointee: Option<Type> = precedents.pointees.get(&ty.id).copied();
    let is_enum: bool = precedents.choices.contains(&ty.id) && pointee.is_none();
    let own: Vec<&Tag> = makers.clone().filter(|tag| tag.product == ty && (!is_enum || tag.switch.is_some())).collect();
    let catch_all: Option<&Tag> = library.otherwise(ty);
    let tag = match own[..] {
        [] => catch_all.filter(|tag| tag.open_content && tag.product == ty && !is_enum),
        [only] => Some(only),
        _ => own.iter().copied().find(|tag| all.tags[tag.index].cook == Some(ty.id)),
    };
    match (tag, pointee) {
        (Some(tag), _) => Some(Reading::Tag(tag.index)),
        (None, Some(pointee)) => reading(library, all, precedents, pointee),
        _ if makers.clone().next().or(catch_all).is_some() => Some(Reading::Choice),
        _ => library.converters.get(ty).map(|_| Reading::Text),
    }
}

/// Whether its items are elements of any name, which only a variant could keep.
fn takes_any_name(setter: &AnySetter) -> bool {
    !setter.is_keyed && (setter.name == ELEMENTS || setter.item_name.as_deref() == Some(ANY))
}

fn settle_readings(
    library: &mut Library,
    all: &Definitions,
    precedents: &Precedents,
    tag: usize,
    mistakes: &mut Vec<Mistake>,
) {
    for index in 0..library.tags[tag].setters.len() {
        let setter: &AnySetter = &library.tags[tag].setters[index];
        if !setter.is_literal() {
            continue;
        }
        // In a list of lists, `wrapped` and `separator` say how one element holds an inner list.
        let inner: Option<Type> = library.inner_item(setter);
        let ty: Type = inner.filter(|_| setter.item_name.is_some()).unwrap_or(setter.value);
        let has_entries: bool =
            library.scoped(&library.tags[tag], &setter.name, None.into()).is_some_and(|it| it.is_map_entry);
        let settled: Reading = match reading(library, all, precedents, ty) {
            _ if setter.kind == SetterKind::Ignored && setter.step.is_some() => Reading::Step,
            _ if setter.is_placeholder() || setter.name == TEXT || setter.name == ANY => Reading::Text,
            _ if setter.is_flag => Reading::Flag,
            Some(Reading::Choice) if takes_any_name(setter) => Reading::Named,
            Some(reading) => reading,
            None if setter.syntax.is_some() || has_entries => Reading::Text,
            None => {
                let (name, ty) = (library.tags[tag].path_of(setter), setter.value.to_string());
                mistakes.push(Mistake::Unreadable { tag: all.tags[tag].shown(), name, ty });
                Reading::Text
            }
        };
        let setter: &mut AnySetter = &mut library.tags[tag].setters[index];
        if inner.is_some() && setter.inner_separator.is_none() {
            setter.inner_separator = setter.separator.take().map(Into::into);
        }
        (setter.reading, setter.prefers_wrapper) = (settled, false);
        setter.value_tag = if let Reading::Tag(tag) = settled { Some(tag) } else { None };
        setter.is_plain_element &= matches!(settled, Reading::Text | Reading::Choice);
    }
    let own: &Tag = &library.tags[tag];
    let types = own.upcasts.iter().map(|upcast| upcast.to).chain([own.product]).filter(|_| own.is_literal);
    let read_as_it: Vec<Type> =
        types.filter(|&ty| reading(library, all, precedents, ty) == Some(Reading::Tag(tag))).collect();
    library.record_tags.extend(read_as_it.iter().map(|ty| (ty.id, tag)));
}

/// A name that a field or a variant takes.
struct Claim<'l> {
    /// A setter's index, or a tag's after those.
    claimant: usize,
    shown: String,
    /// The element that it is on or in.
    within: Option<usize>,
    form: SetterForm,
    /// Empty for the model's own.
    namespaces: Vec<&'l str>,
    name: &'l str,
    folded: String,
    is_exact: bool,
}

impl Claim<'_> {
    fn meets(&self, other: &Claim<'_>) -> bool {
        let is_same =
            if self.is_exact && other.is_exact { self.name == other.name } else { self.folded == other.folded };
        is_same
            && self.claimant != other.claimant
            && self.within == other.within
            && (self.form == other.form || self.form == SetterForm::Either || other.form == SetterForm::Either)
            && (self.namespaces == other.namespaces || self.namespaces.iter().any(|uri| other.namespaces.contains(uri)))
    }
}

fn claims_of_setter<'l>(tag: &Tag, setter: &'l AnySetter, claimant: usize) -> impl Iterator<Item = Claim<'l>> {
    let shown: String = format!("`{}`", setter.rust_name.map_or_else(|| tag.path_of(setter), str::to_owned));
    setter.names().map(Name::split).map(move |(uri, name)| Claim {
        claimant,
        shown: shown.clone(),
        within: setter.within,
        form: setter.form,
        namespaces: Vec::from_iter(uri),
        name,
        folded: folded(name),
        is_exact: setter.matching == Matching::Exact || name != Name::split(&setter.name).1,
    })
}

fn claim_of_child<'l>(parent: &Tag, child: &'l Tag, within: Option<usize>) -> Claim<'l> {
    Claim {
        claimant: usize::MAX - child.index,
        shown: format!("the tag of `{}`", child.key.local.rsplit("::").next().unwrap_or("")),
        within,
        form: SetterForm::Element,
        namespaces: child.namespaces().filter(|_| child.is_foreign_to(parent)).collect(),
        name: &child.name,
        folded: folded(&child.name),
        is_exact: child.folded_name.is_none(),
    }
}

/// Finds the names that two fields could take, and the paths that lead where another field reads everything.
fn check_literal(library: &Library, all: &Definitions, tag: &Tag, mistakes: &mut Vec<Mistake>) {
    let mut claims: Vec<Claim<'_>> = Vec::new();
    let is_field = |setter: &&AnySetter| setter.has_name() && (!setter.is_placeholder() || setter.step.is_some());
    let setters = tag.setters.iter().chain(&tag.shadowed).filter(|setter| tag.is_literal || setter.is_literal());
    for (claimant, setter) in setters.filter(is_field).enumerate() {
        claims.extend(claims_of_setter(tag, setter, claimant));
    }
    if tag.is_literal || !claims.is_empty() {
        let children = library.children(tag).into_iter().filter(|child| child.scope.is_none() && !child.is_common());
        claims.extend(children.map(|child| claim_of_child(tag, child, None)));
    }
    for setter in &tag.setters {
        if matches!(setter.reading, Reading::Choice | Reading::Named) {
            claims.extend(library.makers(setter.value).map(|child| claim_of_child(tag, child, Some(setter.index))));
        }
        let is_constants: bool = setter.syntax.as_deref().is_some_and(Syntax::has_constants);
        if setter.reading == Reading::Text && is_constants && takes_any_name(setter) {
            mistakes.push(Mistake::NoTags { tag: all.tags[tag.index].shown(), ty: setter.value.to_string() });
        }
        let is_blocked = |inner: &&AnySetter| match (setter.item_name.as_deref(), setter.reading) {
            // Only the variants' names are taken, and those are claimed above.
            (_, Reading::Named) => false,
            (Some(item), _) => inner.form == SetterForm::Element && (item == ANY || item == inner.name),
            (_, Reading::Tag(_)) => true,
            (_, reading) => inner.form == SetterForm::Element && reading != Reading::Step,
        };
        let inside =
            tag.setters.iter().take_while(|_| setter.step.is_some()).filter(|it| it.within == Some(setter.index));
        mistakes.extend(inside.filter(is_blocked).map(|inner| Mistake::PathThroughValue {
            tag: all.tags[tag.index].shown(),
            path: tag.path_of(inner),
            field: tag.path_of(setter),
        }));
    }
    for &ChildrenField { child, .. } in tag.children_fields.iter().filter(|_| tag.is_literal && !tag.is_mixed()) {
        let is_made: bool = library.has_common || library.makers(child).next().or(library.otherwise(child)).is_some();
        if !is_made && library.converters.get(child).is_some() {
            mistakes.push(Mistake::NoTags { tag: all.tags[tag.index].shown(), ty: child.to_string() });
        }
    }
    for (at, second) in claims.iter().enumerate() {
        if let Some(first) = claims[..at].iter().find(|first| first.meets(second)) {
            let (first, name, second) = (first.shown.clone(), second.name.to_owned(), second.shown.clone());
            mistakes.push(Mistake::OneNameTwice { tag: all.tags[tag.index].shown(), first, second, name });
        }
    }
}
