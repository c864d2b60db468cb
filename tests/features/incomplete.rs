//! An object that lacks something required, or that a hook refused, reaches no parent.

use cookxml::{BoxError, Context, Cook, Shared, from_str};

use crate::support::*;

#[derive(Clone, Default, Cook)]
#[cook(on_end = check_port)]
struct Peer {
    #[cook(required)]
    port: Option<u16>,
}

#[derive(Default, Cook)]
#[cook(shared, on_end = check_link)]
struct Link {
    #[cook(required)]
    port: Option<u16>,
}

fn check_port(peer: &mut Peer, _: &mut Context<'_>) -> Result<(), BoxError> {
    if peer.port.unwrap() == 0 { Err("port 0".into()) } else { Ok(()) }
}

fn check_link(link: &mut Link, cx: &mut Context<'_>) -> Result<(), BoxError> {
    check_port(&mut Peer { port: link.port }, cx)
}

#[derive(Default, Cook)]
#[cook(common, on_end = list_ports)]
struct Net {
    gateway: Option<Peer>,
    spares: Vec<Peer>,
    backups: Option<Vec<Peer>>,
    #[cook(children)]
    peers: Vec<Peer>,
    #[cook(children)]
    links: Vec<Shared<Link>>,
    #[cook(children)]
    nets: Vec<Net>,
    #[cook(skip)]
    ports: Vec<u16>,
}

fn list_ports(net: &mut Net, _: &mut Context<'_>) -> Result<(), BoxError> {
    let peers = net.gateway.iter().chain(&net.spares).chain(net.backups.iter().flatten()).chain(&net.peers);
    net.ports = peers.map(|peer| peer.port.unwrap()).collect();
    net.ports.extend(net.links.iter().map(|link| link.borrow().port.unwrap()));
    net.ports.extend(net.nets.iter().flat_map(|inner| &inner.ports));
    Ok(())
}

#[test]
fn by_no_way_does_it_reach_a_parent() {
    for bad in ["", "port='x'", "port='0'", "prot='1'"] {
        for way in [
            format!("<peer {bad}/>"),
            format!("<gateway {bad}/>"),
            format!("<gateway><peer {bad}/></gateway>"),
            format!("<peer setas='gateway' {bad}/>"),
            format!("<spares {bad}/>"),
            format!("<backups><peer {bad}/></backups>"),
            format!("<list setas='spares'><peer {bad}/></list>"),
            format!("<peer id='a' add='false' {bad}/><idref ctor='a'/>"),
            format!("<object ctor='peer' {bad}/>"),
            format!("<base><peer {bad}/></base>"),
        ] {
            let xml = format!("<net>{way}<peer port='7'/></net>");
            assert_eq!(failure(from_str::<Net>(&xml)).diagnostics().len(), 1, "{xml}");
            assert_eq!(lenient::<Net>(&xml).0.ports, [7], "{xml}");
        }
    }
}

#[test]
fn a_handle_that_is_bound_to_be_incomplete_is_not_added() {
    for link in ["<link/>", "<link port='x'/>", "<link><prot/></link>", "<link id='a'/><idref ctor='a'/>"] {
        let (net, mistakes) = lenient::<Net>(&format!("<net>{link}<link><port>7</port></link></net>"));
        assert_eq!((net.ports, mistakes.lines().count()), (vec![7], 1), "{link}");
    }
}

#[test]
fn a_handle_that_fails_after_it_was_added_takes_its_parent_with_it() {
    for link in ["<link id='a'><port>x</port></link>", "<link id='a' port='0'/>"] {
        let xml = format!("<net><net>{link}</net><idref ctor='a'/><peer port='7'/></net>");
        let (net, mistakes) = lenient::<Net>(&xml);
        assert_eq!((net.ports, net.nets.len(), mistakes.lines().count()), (vec![7], 0, 1), "{link}");
        assert_eq!(failure(from_str::<Net>(&format!("<net>{link}</net>"))).diagnostics().len(), 1);
    }
}

#[test]
fn what_needed_it_is_incomplete_too_but_a_lenient_root_is_returned() {
    #[derive(Default, Cook)]
    struct Route {
        #[cook(required)]
        via: Option<Peer>,
        name: String,
        #[cook(children)]
        routes: Vec<Route>,
    }
    let (route, mistakes) = lenient::<Route>("<route name='a'><route><via/></route></route>");
    assert_eq!((route.name.as_str(), route.routes.len()), ("a", 0));
    assert_eq!(mistakes, "1:2: <route> needs `via`\n1:25: <via> needs `port`");
}

#[test]
fn a_start_hook_refuses_and_a_creator_is_not_given_it() {
    let library = library(|tags| {
        tags.tag::<Option<u8>>("n").on_start(|n, cx| cx.require_attribute("v").map(|v| *n = Some(v)));
        tags.tag::<Log>("all").adder(|all, n: Option<u8>| all.push(n.unwrap().to_string()));
        tags.tag_with("first", |cx| {
            let first = cx.take_content()?.children().next().unwrap();
            Ok(cx.build::<Option<u8>>(first)?.unwrap())
        });
    });
    assert_eq!(library.loader().lenient(true).load::<Log>("<all><n/><n v='1'/></all>").unwrap().value, ["1"]);
    assert_eq!(mistakes(library.load_str::<u8>("<first><n/></first>")), "1:9: <n> needs `v`");
}

#[test]
fn another_engine_cannot_hand_it_on_either() {
    let loader = cookxml::library_for::<Net>().unwrap().loader().lenient(true);
    let loaded = loader.run("<a/>", |cx| {
        let mut net = cx.create("net", None)?;
        let child = cx.create("peer", Some(&mut net))?;
        assert!(cx.finish(child).is_err());
        let orphan = cx.create("peer", None)?;
        let orphan = cx.finish(orphan)?;
        cx.call(&mut net, "add", vec![Some(orphan)])?;
        let net = cx.finish(net)?;
        cx.cast::<Net>(net)
    });
    assert!(loaded.unwrap().value.peers.is_empty());

    let mut rules = cookxml_digester::RuleSet::builder();
    rules.register::<Net>();
    rules.at("net").rule(cookxml_digester::Create::tag("net"));
    rules
        .at("net/peer")
        .rule(cookxml_digester::Create::tag("peer"))
        .set_properties()
        .set_next(|net: &mut Net, it| net.peers.push(it));
    let loaded =
        rules.build().unwrap().loader().lenient(true).load::<Net>("<net><peer/><peer port='7'/></net>").unwrap();
    assert_eq!((loaded.value.ports, loaded.diagnostics.len()), (vec![7], 1));
}

#[test]
fn a_parent_that_refused_a_handle_is_not_taken_with_it() {
    let library = library(|tags| {
        tags.register::<Link>().tag::<u8>("group");
        tags.tag::<Vec<u8>>("all").adder(Vec::push);
    });
    let loaded = library.loader().lenient(true).load::<Vec<u8>>("<all><group><link port='0'/></group></all>").unwrap();
    assert_eq!((loaded.value, loaded.diagnostics.len()), (vec![0], 2));
}
