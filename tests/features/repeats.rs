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

#[derive(Clone, Cook)]
#[cook(common)]
struct Job {
    env: std::collections::HashMap<String, String>,
    limit: std::collections::BTreeMap<Resource, u8>,
    #[cook(children, key = user)]
    servers: std::collections::BTreeMap<u8, Server>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Cook)]
enum Resource {
    Files,
}

impl Default for Job {
    fn default() -> Job {
        let env = [("LANG".into(), "C".into()), ("TZ".into(), "UTC".into())].into();
        Job { env, limit: [(Resource::Files, 1)].into(), servers: [(0, Server::default())].into() }
    }
}

#[test]
fn an_entry_replaces_a_default_and_only_a_key_twice_in_the_document_is_a_mistake() {
    let (job, found) =
        lenient::<Job>("<job><env key='LANG' value='de'/><limit key='files' value='2'/><server ports='1'/></job>");
    assert_eq!(
        (&*job.env["LANG"], &*job.env["TZ"], job.limit[&Resource::Files], job.servers[&0].ports[0]),
        ("de", "UTC", 2, 1)
    );
    assert_eq!(found, "");
    for (entries, key) in [
        ("<env key='LANG' value='de'/>\n<env key='LANG' value='fr'/>", "LANG"),
        ("<limit key='files' value='1'/>\n<limit key='FILES' value='2'/>", "FILES"),
        ("<server user='1'/>\n<server user='01'/>", "1"),
    ] {
        let expected = format!("2:2: the key `{key}` is given twice (it is first given here: 1:7)");
        assert_eq!(mistakes(from_str::<Job>(&format!("<job>{entries}</job>"))), expected);
    }
    let xml = "<list><job id='a'><env key='A' value='1'/></job>\
               <idref ctor='a'><env key='A' value='2'/></idref><include ctor='#a'><env key='A' value='3'/></include></list>";
    let (jobs, found) = lenient::<Vec<Job>>(xml);
    assert_eq!((jobs.iter().map(|job| &*job.env["A"]).collect::<String>(), found), ("123".into(), "".into()));
}

#[test]
fn a_key_from_a_whole_map_and_an_entry_warn_in_either_order() {
    let entry = |value: u8| format!("<env key='LANG' value='{value}'/>");
    let whole = |value: u8| format!("<map setas='env'><mapentry key='LANG' value='{value}'/></map>");
    for (first, second) in [(entry(1), whole(2)), (whole(1), entry(2))] {
        let (job, found) = lenient::<Job>(&format!("<job>{first}\n{second}</job>"));
        let warning =
            "2:2: warning: the key `LANG` is given twice (it is first given here: 1:7); the later value counts";
        assert_eq!((&*job.env["LANG"], &*found), ("2", warning));
    }
    assert_eq!(lenient::<Job>(&format!("<job>{}</job>", whole(1))).1, "");
}

#[test]
fn a_misspelt_attribute_does_not_make_a_later_setas_a_repeat() {
    let (server, found) = lenient::<Server>("<server usre='1'><int setas='user' value='7'/></server>");
    assert_eq!((server.user, found.lines().count()), (7, 1));
}
