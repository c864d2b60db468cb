//! Structs without `Default`. One with an `Ipv4Addr` cannot exist before its end tag, as that has none either.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use cookxml::{BoxError, Context, Cook, DiagnosticKind, Shared, from_str, library_for};

use crate::support::{kind, lenient, mistakes};

#[derive(Clone, Debug, PartialEq, Cook)]
#[cook(on_end = check)]
struct Peer {
    address: Ipv4Addr,
    #[cook(default = 80)]
    port: u16,
    #[cook(default)]
    weight: u8,
    name: Option<String>,
    tag: Vec<String>,
}

fn check(peer: &mut Peer, _: &mut Context) -> Result<(), BoxError> {
    if peer.port == 0 { Err("port 0 is reserved".into()) } else { Ok(()) }
}

#[derive(Debug, Cook)]
struct Net {
    name: String,
    #[cook(children)]
    peers: Vec<Peer>,
    env: BTreeMap<String, String>,
}

#[test]
fn only_options_collections_and_defaults_may_be_left_out() {
    let peer = Peer { address: Ipv4Addr::LOCALHOST, port: 80, weight: 0, name: None, tag: Vec::new() };
    let net: Net = from_str("<net name='n'><peer address='127.0.0.1'/></net>").unwrap();
    assert_eq!((net.name.as_str(), net.peers, net.env.len()), ("n", vec![peer], 0));
    assert_eq!(mistakes(from_str::<Net>("<net><peer/></net>")).matches("needs").count(), 2);
}

#[test]
fn a_lenient_load_never_shows_a_placeholder() {
    let (net, said) = lenient::<Net>(
        "<net name='n'><peer/><peer address='x'/><peer address='1.1.1.1' port='0'/><peer address='2.2.2.2' port='x'/></net>",
    );
    assert_eq!((net.peers.len(), net.peers[0].port, said.lines().count()), (1, 80, 4), "{said}");
    let root = library_for::<Net>().unwrap().loader().lenient(true).load::<Net>("<net/>");
    assert_eq!(kind(root), DiagnosticKind::Missing);
}

#[test]
fn text_is_required_too() {
    #[derive(Cook)]
    struct Price {
        currency: String,
        #[cook(text)]
        amount: u32,
    }
    let price: Price = from_str("<price currency='EUR'>3</price>").unwrap();
    assert_eq!((price.currency.as_str(), price.amount), ("EUR", 3));
    assert!(from_str::<Price>("<price currency='EUR'/>").is_err());
}

#[test]
fn a_base_keeps_its_requirements_defaults_and_hooks() {
    #[derive(Cook)]
    struct Named {
        title: String,
    }
    #[derive(Cook)]
    struct Gateway {
        #[cook(inherit)]
        peer: Peer,
        #[cook(inherit)]
        named: Named,
        mask: Ipv4Addr,
    }
    let gateway: Gateway = from_str("<gateway address='1.1.1.1' title='t' mask='255.0.0.0'/>").unwrap();
    assert_eq!((gateway.peer.port, gateway.named.title.as_str(), gateway.mask.octets()[0]), (80, "t", 255));
    assert_eq!(mistakes(from_str::<Gateway>("<gateway/>")).matches("needs").count(), 3);
    assert!(
        mistakes(from_str::<Gateway>("<gateway address='1.1.1.1' title='' mask='0.0.0.0' port='0'/>"))
            .contains("reserved")
    );
}

#[test]
fn handles_and_references_work_without_default() {
    #[derive(Cook)]
    #[cook(shared)]
    struct Host {
        address: Ipv4Addr,
    }
    #[derive(Cook)]
    #[cook(common)]
    struct Site {
        #[cook(children)]
        hosts: Vec<Shared<Host>>,
        #[cook(children)]
        peers: Vec<Peer>,
    }
    let site: Site = from_str(
        "<site><host id='h' address='1.1.1.1'/><idref ctor='h'/><peer id='p' address='2.2.2.2'/><idref ctor='p'/></site>",
    )
    .unwrap();
    site.hosts[0].borrow_mut().address = Ipv4Addr::LOCALHOST;
    assert_eq!(site.hosts[1].borrow().address, Ipv4Addr::LOCALHOST);
    assert_eq!(site.peers.iter().map(|it| (it.address.octets()[0], it.port)).collect::<Vec<_>>(), [(2, 80), (2, 80)]);
    let changed = "<site><peer id='p' address='2.2.2.2'/><idref ctor='p' port='7'/></site>";
    assert_eq!(kind(from_str::<Site>(changed)), DiagnosticKind::UnknownAttribute);
}

#[test]
fn a_variant_needs_the_fields_that_have_no_default() {
    #[derive(Debug, PartialEq, Cook)]
    enum Route {
        Via { gateway: Ipv4Addr, metric: u8 },
    }
    assert_eq!(
        from_str::<Route>("<via gateway='127.0.0.1'/>").unwrap(),
        Route::Via { gateway: Ipv4Addr::LOCALHOST, metric: 0 }
    );
    assert_eq!(kind(from_str::<Route>("<via/>")), DiagnosticKind::Missing);
}

#[test]
fn a_type_may_hold_itself() {
    #[derive(Cook)]
    struct Folder {
        name: String,
        link: Option<Box<Folder>>,
        #[cook(children)]
        folders: Vec<Folder>,
    }
    let root: Folder = from_str("<folder name='a'><link name='b'/><folder name='c'/></folder>").unwrap();
    assert_eq!([&root.name, &root.link.unwrap().name, &root.folders[0].name], ["a", "b", "c"]);
}
