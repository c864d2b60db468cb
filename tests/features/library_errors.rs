//! A wrong library fails at `build`, naming the tags and types.

use cookxml::{InheritableTagLibrary, LibraryBuilder};

fn problem(register: impl FnOnce(&mut LibraryBuilder)) -> String {
    let mut tags = InheritableTagLibrary::builder();
    tags.abstract_tag::<u8>("styled").setter("width", |it, width| *it = width);
    register(&mut tags);
    tags.build().unwrap_err().to_string()
}

#[derive(Default)]
struct Colour;

#[test]
fn bases_must_exist_have_the_right_type_and_form_no_circle() {
    assert_eq!(
        problem(|tags| _ = tags.tag::<u8>("button").inherit("stlyed", |it| it)),
        "tag `button` inherits from `stlyed`, which is not registered; did you mean `styled`?"
    );
    assert_eq!(
        problem(|tags| _ = tags.tag::<Vec<String>>("button").inherit("styled", |it| it)),
        "tag `button` inherits from `styled` as `Vec<String>`, but `styled` is registered for `u8`"
    );
    assert_eq!(
        problem(|tags| _ = tags.tag::<(Colour,)>("button").inherit_type(|it| &mut it.0)),
        "tag `button` inherits from the tag for `Colour`, but none is registered"
    );
    let circle = problem(|tags| {
        tags.tag::<u8>("a").inherit("b", |it| it);
        tags.tag::<u8>("b").inherit("styled", |it| it).inherit("a", |it| it);
    });
    assert_eq!(circle, "tags inherit in a circle: `a` -> `b` -> `a`");
}

#[test]
fn a_name_in_two_namespaces_must_be_qualified() {
    let ambiguous = problem(|tags| {
        tags.abstract_tag::<u8>("{urn:a}x");
        tags.abstract_tag::<u8>("{urn:b}x");
        tags.tag::<u8>("heir").inherit("x", |it| it);
    });
    assert_eq!(ambiguous, "tag `heir` inherits from `x`, which could be `{urn:a}x` or `{urn:b}x`; write one of those");
}

#[test]
fn nothing_is_registered_twice_by_accident() {
    assert_eq!(
        problem(|tags| _ = tags.extend_tag::<u8>("styled").setter("width", |_, _: u8| {})),
        "tag `styled` is given the setter `width` twice; to replace it, use `extend_tag` with `.overriding()`"
    );
    assert_eq!(
        problem(|tags| _ = tags.tag::<u8>("new").overriding()),
        "tag `new` is overriding, but no tag of that name was registered before it"
    );
    assert_eq!(
        problem(|tags| _ = tags.tag::<u8>("a").ignore("x").ignore("y").alias("x", "y")),
        "tag `a` has `y` both as a setter and as an alias of `x`"
    );
}

#[test]
fn an_extension_must_match_its_tag() {
    assert_eq!(
        problem(|tags| _ = tags.extend_tag::<u8>("absent")),
        "`extend_tag` names `absent`, which is not registered"
    );
    assert_eq!(
        problem(|tags| _ = tags.extend_tag::<i8>("styled")),
        "tag `styled` is extended as `i8`, but it is registered for `u8`"
    );
}

#[test]
fn a_setter_must_take_something_that_a_document_can_give() {
    assert_eq!(
        problem(|tags| _ = tags.tag::<u8>("a").setter("fill", |_, _: Colour| {})),
        "the setter `fill` of tag `a` takes `Colour`, which nothing makes; \
         register it with `parsed` (if it is `FromStr`), `constants` or `converter`, or give it a tag"
    );
}

#[test]
fn all_problems_are_reported_at_once() {
    let problems = problem(|tags| {
        tags.tag::<u8>("a").inherit("styled", |it| it).required("widht");
        tags.tag::<u8>("x:b").scoped_to("nowhere").shared().finish(|it| it);
    });
    assert_eq!(
        problems,
        "tag `a` refers to a setter `widht` that it does not have; did you mean `width`?\n\
         tag `nowhere/x:b` has a name that XML cannot write; for a namespace use `{uri}name`, and otherwise `.element_name()`\n\
         tag `nowhere/x:b` is both shared and a helper; let its finish step return a `Shared`\n\
         tag `nowhere/x:b` is scoped to `nowhere`, which is not registered"
    );
}
