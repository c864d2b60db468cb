//! A value that meets an earlier one: a default, another item, or one from `<base>` or an include.

use cookxml::{Cook, from_str};

use crate::support::*;

#[derive(Clone, Debug, Cook)]
#[cook(common)]
struct Server {
    ports: Vec<u16>,
    user: u8,
    #[cook(children)]
    servers: Vec<Server>,
}

impl Default for Server {
    fn default() -> Server {
        Server { ports: vec![8080], user: 0, servers: Vec::new() }
    }
}

#[test]
fn a_bad_item_costs_only_itself_and_the_default_stays_until_one_is_good() {
    for (xml, ports, mistakes) in [
        ("<server ports='80 x 443 y'/>", &[80, 443][..], 2),
        ("<server ports='x y'/>", &[8080], 2),
        ("<server ports=''/>", &[], 0),
        ("<server><ports>x</ports></server>", &[8080], 1),
        ("<server ports='x'><ports>80</ports><ports>y</ports></server>", &[80], 2),
        ("<server><list setas='ports'><int value='-1'/><int value='80'/><char value='x'/></list></server>", &[80], 2),
        ("<server><list setas='ports'><int value='-1'/></list></server>", &[8080], 1),
    ] {
        let (server, found) = lenient::<Server>(xml);
        assert_eq!((&server.ports[..], found.lines().count()), (ports, mistakes), "{xml}");
    }
    assert_eq!(
        mistakes(from_str::<Server>("<server ports='x 1 y'/>")),
        "1:16: invalid value `x 1 y` for `ports`: in the item `x`, expected a whole number from 0 to 65535\n\
         1:16: invalid value `x 1 y` for `ports`: in the item `y`, expected a whole number from 0 to 65535"
    );
}

#[test]
fn a_required_list_needs_one_good_item() {
    let library = library(|tags| {
        tags.tag::<Vec<u8>>("some").list_setter("n", Vec::push).required("n");
        tags.tag::<Vec<Vec<u8>>>("all").adder(Vec::push);
    });
    let loaded =
        library.loader().lenient(true).load::<Vec<Vec<u8>>>("<all><some n='x 1'/><some n='x'/></all>").unwrap();
    assert_eq!((loaded.value, loaded.diagnostics.len()), (vec![vec![1]], 2));
}

#[test]
fn a_value_from_base_and_another_warn_in_either_order_and_the_later_counts() {
    let twice = |again: &str, first: &str| {
        format!(
            "{again}: warning: <server> is given `user` twice (it is first given here: {first}); the later value counts"
        )
    };
    for (xml, warning) in [
        ("<server user='1'><base user='2'/></server>", twice("1:24", "1:9")),
        ("<server><base user='1'/><user>2</user></server>", twice("1:26", "1:15")),
        ("<server><base user='1'/><base><user>2</user></base></server>", twice("1:32", "1:15")),
    ] {
        assert_eq!((from_str::<Server>(xml).unwrap().user, lenient::<Server>(xml).1), (2, warning), "{xml}");
    }
    assert!(from_str::<Server>("<server><base user='1'><user>2</user></base></server>").is_err());
}

#[test]
fn an_includes_value_wins_however_the_two_are_written() {
    for included in ["<server id='a' user='1'/>", "<server id='a'><user>1</user></server>"] {
        for include in ["<include ctor='#a' user='2'/>", "<include ctor='#a'><user>2</user></include>"] {
            let (server, mistakes) = lenient::<Server>(&format!("<server>{included}{include}</server>"));
            assert_eq!((server.servers[1].user, mistakes.as_str()), (2, ""), "{included}{include}");
        }
    }
    assert!(
        from_str::<Server>("<server><server id='a'/><include ctor='#a' user='1'><user>2</user></include></server>")
            .is_err()
    );
}
