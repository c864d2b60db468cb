//! The part of flattening that concerns setters: which one each name keeps, and all that is said about it.

use foldhash::{HashMap, HashMapExt};

use super::{Ancestor, Definitions, Donor, Member, Mistake, Modifier};
use crate::library::{
    ANY, AnySetter, ELEMENTS, Library, Matching, Reading, SetterForm, SetterKind, SetterNames, Step, Syntax, TEXT, Tag,
    TextMode, WHOLE,
};
use crate::name::Name;
use crate::object::{Callback, Type};
use crate::report::wording::nearest;

/// Keeps the nearest setter of each name, and returns their indexes by marked name.
pub(super) fn inherit_setters<'a>(
    tag: &mut Tag,
    donors: &[Donor<'a>],
    all: &Definitions,
    library: &Library,
) -> HashMap<&'a str, usize> {
    let members = donors.iter().flat_map(|donor| donor.ancestor.members());
    let count: usize = members.filter(|(member, _)| matches!(member, Member::Setter { .. })).count();
    let mut names: HashMap<&str, usize> = HashMap::with_capacity(count);
    tag.setters.reserve_exact(count);
    let mut has_own_wildcard = false;
    for donor in donors {
        for (member, callback) in donor.ancestor.members() {
            let Member::Setter { name, .. } = member else { continue };
            if has_own_wildcard && donor.is_default && name != TEXT {
                continue;
            }
            has_own_wildcard |= name == ANY && !donor.is_default;
            let Some(mut setter) = erase_setter(donor, member, callback, all, library) else { continue };
            let Some(&nearer) = names.get(name.as_str()) else {
                setter.index = tag.setters.len();
                names.insert(name, setter.index);
                tag.setters.push(setter);
                continue;
            };
            // To hide an ancestor's setter by hand is usual. A field that is hidden, or one base's by another's, is a slip.
            let (definition, winner) = (donor.ancestor.definition, tag.setters[nearer].owner);
            let is_meant =
                |winner: usize| all.tags[winner].cook.is_none() && all.descends(winner, donor.ancestor.index);
            if !donor.is_default && !setter.is_placeholder() && !winner.is_some_and(is_meant) {
                let mut modifiers = definition.modifiers.iter();
                setter.is_required =
                    modifiers.any(|(it, said)| it == name && matches!(said, Modifier::Required | Modifier::Needed));
                tag.shadowed.push(setter);
            }
        }
    }
    names
}

fn erase_setter(
    donor: &Donor<'_>,
    member: &Member,
    callback: &Callback,
    all: &Definitions,
    library: &Library,
) -> Option<AnySetter> {
    let Member::Setter { name: marked, value, own_syntax, kind } = member else { return None };
    let (mut value, mut kind, mut callback, mut clear, mut unset) = (*value, *kind, callback, None, None);
    let is_made = |ty: Type| library.converters.has_own(ty) || all.products.contains(&ty.id);
    for (companion, its_callback) in donor.ancestor.members() {
        match companion {
            Member::Clear(name) if name == marked => clear = Some(its_callback),
            Member::Unset(name) if name == marked => unset = Some(its_callback),
            &Member::Whole(ref name, whole)
                if name == marked && (is_made(whole) || is_made(library.types.unwrapped(whole))) =>
            {
                (value, kind, callback) = (whole, SetterKind::Single, its_callback);
            }
            _ => {}
        }
    }
    let (form, name) = SetterForm::split(marked);
    let is_literal: bool = donor.ancestor.definition.is_literal(library);
    Some(AnySetter {
        owner: (!donor.is_default).then_some(donor.ancestor.index),
        form,
        matching: match (library.has_loose_names, is_literal) {
            (false, _) => Matching::Exact,
            (_, true) => Matching::Folded,
            _ => Matching::Loose,
        },
        // `settle_readings` decides which, once all tags are known.
        reading: if is_literal { Reading::Text } else { Reading::Guessed },
        syntax: own_syntax.as_ref().or(library.converters.syntax(value)).cloned(),
        clear: clear.filter(|_| kind == SetterKind::List).map(donor.eraser),
        unset: unset.map(donor.eraser),
        ..AnySetter::new(name, kind, value, (donor.eraser)(callback))
    })
}

/// Returns the setters whose names are paths.
pub(super) fn modify_setters(
    tag: &mut Tag,
    names: &HashMap<&str, usize>,
    donors: &[Donor<'_>],
    mistakes: &mut Vec<Mistake>,
) -> Vec<usize> {
    let mut paths: Vec<usize> = Vec::new();
    // The furthest ancestor goes first, so that a nearer one has the last word.
    for &Donor { ancestor: &Ancestor { index, definition, .. }, is_default, .. } in donors.iter().rev() {
        for (name, modifier) in &definition.modifiers {
            let marked = |form: SetterForm| names.get(form.mark(name).as_str());
            let found = names
                .get(name.as_str())
                .or_else(|| marked(SetterForm::Attribute))
                .or_else(|| marked(SetterForm::Element));
            let Some(setter) = found.map(|&index| &mut tag.setters[index]) else {
                // An ancestor's mistake is reported for the ancestor, and a default setter may be behind a wildcard.
                if index == tag.index || (is_default && definition.setter(name).is_none()) {
                    let near = nearest(name, tag.setters.iter().map(|setter| setter.name.as_str())).map(str::to_owned);
                    mistakes.push(Mistake::UnknownSetter { tag: definition.shown(), name: name.clone(), near });
                }
                continue;
            };
            match modifier {
                Modifier::Needed if !tag.has_placeholders => {}
                Modifier::Needed if setter.owner != Some(index) => {
                    mistakes.push(Mistake::NeededIsShadowed { tag: definition.shown(), name: name.clone() });
                }
                Modifier::Required | Modifier::Needed => setter.is_required = !setter.is_ignored(),
                Modifier::NeededIfLiteral => {
                    setter.is_required |= setter.is_literal();
                    tag.has_placeholders |= setter.is_literal();
                }
                // They describe a field that this tag has replaced.
                Modifier::Renamed | Modifier::RustName(_) | Modifier::Path if setter.owner != Some(index) => {}
                Modifier::Renamed if setter.matching == Matching::Loose => {}
                Modifier::Renamed => setter.matching = Matching::Exact,
                Modifier::RustName(field) => setter.rust_name = Some(field),
                Modifier::Path => paths.push(setter.index),
                Modifier::Keyed => setter.is_keyed = true,
                Modifier::Repeatable => setter.is_repeatable = true,
                Modifier::Separator(separator) => {
                    setter.separator = Some(separator.clone()).filter(|it| !it.is_empty())
                }
                Modifier::InnerSeparator(separator)
                    if setter.is_list() && setter.syntax.as_deref().is_some_and(Syntax::has_parts) =>
                {
                    setter.inner_separator = Some((*separator).into());
                }
                Modifier::InnerSeparator(_) => {
                    mistakes.push(Mistake::SecondSeparator { tag: definition.shown(), name: name.clone() })
                }
                Modifier::Flag => setter.is_flag = true,
                Modifier::Default(shown) => setter.default = Some(shown.clone()),
                Modifier::PrefersWrapper => setter.prefers_wrapper = true,
                Modifier::Alias(alias) => setter.aliases.push(alias.clone()),
                // It describes a setter that this tag has replaced.
                Modifier::Doc(_) if !is_default && setter.owner != Some(index) && definition.setter(name).is_some() => {
                }
                Modifier::Doc(doc) => setter.doc = Some(doc.clone()),
                Modifier::Wrapped(item) => setter.item_name = Some(item.clone()),
                Modifier::TextMode(mode) => setter.text_mode = *mode,
            }
        }
    }
    paths
}

pub(super) fn index_setters(tag: &mut Tag, names: &HashMap<&str, usize>) {
    [tag.wildcard, tag.text, tag.elements, tag.whole] =
        [ANY, TEXT, ELEMENTS, WHOLE].map(|name| names.get(name).copied());
    for setter in &mut tag.setters {
        if !setter.is_list() {
            setter.inner_separator = setter.separator.as_deref().map(Into::into);
        }
        let is_prepared: bool = setter.text_mode == TextMode::Raw || setter.inner_separator.is_some();
        setter.is_plain = setter.kind == SetterKind::Single && setter.syntax.is_some() && !is_prepared;
        setter.is_plain_element = setter.is_plain && setter.item_name.is_none();
        // A creator asks for its own attributes.
        tag.required.extend((setter.is_required && !setter.is_placeholder()).then_some(setter.index));
    }
    tag.required_bits = tag.required.iter().try_fold(0, |bits, &index| (index < 64).then(|| bits | 1 << index));
    tag.attribute_setters = setter_names(tag, None, SetterForm::Element);
    tag.element_setters = match tag.setters.iter().all(|setter| setter.form == SetterForm::Either) {
        true => tag.attribute_setters.clone(),
        false => setter_names(tag, None, SetterForm::Attribute),
    };
    tag.xmlns = tag.attribute_setters.exact.get("xmlns");
    for index in 0..tag.setters.len() {
        if tag.setters[index].step.is_some() {
            let [attributes, elements] =
                [SetterForm::Element, SetterForm::Attribute].map(|it| setter_names(tag, Some(index), it));
            tag.setters[index].step = Some(Box::new(Step { attributes, elements }));
        }
    }
}

/// The names of the setters in one element that are not of the form `other`.
fn setter_names(tag: &Tag, within: Option<usize>, other: SetterForm) -> SetterNames {
    let mut names = SetterNames::default();
    let setters =
        tag.setters.iter().filter(|setter| setter.within == within && setter.form != other && setter.has_name());
    for setter in setters.clone() {
        names.exact.or_insert(&setter.name, setter.index);
    }
    for (setter, name) in setters.flat_map(|setter| setter.names().map(move |name| (setter, name))) {
        // An alias yields to a name, unless that is only ignored further away.
        let taker = names.exact.or_insert(name, setter.index);
        if tag.setters[*taker].is_ignored() && *taker > setter.index {
            *taker = setter.index;
        }
        match (setter.matching, Name::split(name)) {
            (Matching::Loose, _) => names.add_loose(name, setter.index, |earlier| &tag.setters[earlier].name),
            // Any other is an alias, which is written as it is meant.
            (Matching::Folded, (uri, local)) if local == Name::split(&setter.name).1 => {
                setter.rust_name.into_iter().chain([local]).for_each(|it| names.add_folded(uri, it, setter.index));
            }
            _ => {}
        }
    }
    names
}
