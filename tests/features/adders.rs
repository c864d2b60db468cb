//! Which adder takes a child.

use cookxml::{Added, BoxError, Context, LibraryBuilder};

use crate::support::*;

fn declining<C>(
    label: &'static str,
) -> impl Fn(&mut Log, C, &mut Context<'_>) -> Result<Added<C>, BoxError> + Send + Sync + 'static {
    move |log, child, _| {
        log.push(label.to_owned());
        Ok(Added::Declined(child))
    }
}

fn asked(register: impl FnOnce(&mut LibraryBuilder)) -> String {
    let library = library(|tags| {
        tags.tag::<u8>("n");
        register(tags);
    });
    library.loader().lenient(true).load::<Log>("<a><n/></a>").unwrap().value.join(" ")
}

#[test]
fn the_chain_is_own_newest_first_then_ancestors_then_defaults() {
    let order = asked(|tags| {
        tags.any_tag::<Log>().adder_with(declining::<u8>("default"));
        tags.abstract_tag::<Log>("first").adder_with(declining::<u8>("first"));
        tags.abstract_tag::<Log>("second").adder_with(declining::<u8>("second"));
        tags.tag::<Log>("a")
            .inherit("first", |it| it)
            .inherit("second", |it| it)
            .adder_with(declining::<u8>("old"))
            .adder_with(declining::<u8>("new"));
        tags.extend_tag::<Log>("a").adder_with(declining::<u8>("newest"));
    });
    assert_eq!(order, "newest new old first second default");
}

#[test]
fn an_exact_adder_goes_before_a_nearer_one_that_needs_an_upcast() {
    let order = asked(|tags| {
        tags.upcast(|n: u8| u16::from(n));
        tags.abstract_tag::<Log>("base").adder_with(declining::<u8>("exact")).adder(note::<u16>("wide"));
        tags.tag::<Log>("a").inherit("base", |it| it).adder_with(declining::<u16>("upcast"));
    });
    assert_eq!(order, "exact upcast wide=0");
}

#[test]
fn upcasts_chain_by_the_shortest_route_and_may_form_a_circle() {
    let order = asked(|tags| {
        tags.upcast(|n: u8| u16::from(n) + 1).upcast(|n: u16| u32::from(n) + 1).upcast(|n: u32| u64::from(n) + 1);
        tags.upcast(|n: u16| u64::from(n) + 10).upcast(|n: u64| n as u8);
        tags.tag::<Log>("a").adder(note::<u64>("n"));
    });
    assert_eq!(order, "n=11");
}

#[test]
fn setting_an_adder_replaces_own_inherited_and_default_ones() {
    let order = asked(|tags| {
        tags.any_tag::<Log>().adder_with(declining::<u8>("default"));
        tags.abstract_tag::<Log>("top").adder_with(declining::<u8>("top"));
        tags.abstract_tag::<Log>("mid").inherit("top", |it| it).adder_with(declining::<u8>("dropped"));
        tags.extend_tag::<Log>("mid").set_adder(note::<bool>("set")).adder_with(declining::<u8>("after"));
        tags.tag::<Log>("a").inherit("mid", |it| it).adder_with(declining::<u8>("own"));
    });
    assert_eq!(order, "own after");
}

#[test]
fn a_failing_adder_ends_the_chain() {
    let order = asked(|tags| {
        tags.tag::<Log>("a").adder(note::<u8>("later")).adder_with(|log, _: u8, _| {
            log.push("failed".into());
            Err::<(), _>("no".into())
        });
    });
    assert_eq!(order, "failed");
}

#[test]
fn a_forgotten_finish_step_is_not_blamed_on_the_document_alone() {
    let library = library(|tags| {
        tags.tag::<Vec<std::ops::Range<u8>>>("all").adder(Vec::push);
        tags.tag::<(u8, u8)>("range");
    });
    assert_eq!(
        mistakes(library.load_str::<Vec<std::ops::Range<u8>>>("<all><range/></all>")),
        "1:7: <all> cannot contain <range>; it makes a `(u8, u8)`, and no tag makes the `Range<u8>` that <all> takes; \
         the library may lack a finish step or an upcast"
    );
}
