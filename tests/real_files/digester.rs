//! Real rule files and configurations. `.ci/examples.sh` reads struts-config.xml with the `struts` example.

use std::collections::BTreeMap;

use cookxml::{Cook, Shared};
use cookxml_digester::{Create, NestedProperties, PluginCreate, RuleSet};

use crate::data;

#[test]
fn the_address_books_rule_file_builds_its_document() {
    #[derive(Default, Cook)]
    struct AddressBook {
        #[cook(children)]
        people: Vec<Person>,
    }
    #[derive(Default, Cook)]
    #[cook(rename = "org.apache.commons.digester3.examples.xmlrules.addressbook.Person")]
    struct Person {
        id: u32,
        category: String,
        name: String,
        #[cook(skip)]
        emails: Vec<(String, String)>,
        #[cook(children)]
        addresses: Vec<Address>,
    }
    #[derive(Default, Cook)]
    #[cook(rename = "org.apache.commons.digester3.examples.xmlrules.addressbook.Address")]
    struct Address {
        r#type: String,
        street: String,
        city: String,
        state: String,
        zip: String,
        country: String,
    }
    let mut rules = RuleSet::builder();
    rules.register::<AddressBook>().rule_file(&data("xml/digester-addressbook-xmlrules.xml")).unwrap();
    rules
        .tags()
        .extend_tag::<Person>("org.apache.commons.digester3.examples.xmlrules.addressbook.Person")
        .method("addEmail", |person, email| person.emails.push(email));
    let loaded = rules
        .build()
        .unwrap()
        .loader()
        .push(AddressBook::default())
        .load::<AddressBook>(&data("xml/digester-addressbook.xml"))
        .unwrap();

    let [gonzo, kermit] = &loaded.value.people[..] else { panic!("expected two people") };
    assert!(loaded.diagnostics.is_empty());
    assert_eq!((gonzo.id, &*gonzo.category, &*gonzo.name, gonzo.addresses.len()), (1, "acquaintance", "Gonzo", 2));
    assert_eq!(
        [&gonzo.addresses[0].r#type, &gonzo.addresses[0].zip, &kermit.addresses[0].city],
        ["home", "01234", "Las Cruces"]
    );
    assert_eq!(kermit.emails[1], ("home".to_owned(), "kermie@acme.com".to_owned()));
}

#[test]
fn the_validators_rule_file_builds_its_document() {
    type Constants = BTreeMap<String, String>;
    #[derive(Default)]
    struct Resources {
        constants: Constants,
        sets: Vec<Shared<FormSet>>,
    }
    #[derive(Default)]
    struct FormSet {
        locale: Vec<String>,
        constants: Constants,
        forms: Vec<Form>,
    }
    #[derive(Default, Cook)]
    #[cook(rename = "org.apache.commons.validator.Form")]
    struct Form {
        name: String,
        #[cook(children)]
        fields: Vec<Field>,
    }
    #[derive(Default, Cook)]
    #[cook(rename = "org.apache.commons.validator.Field")]
    struct Field {
        property: String,
        depends: Vec<String>,
        page: u8,
        indexed_list_property: String,
        #[cook(children)]
        vars: Vec<Var>,
        #[cook(children)]
        args: Vec<Arg>,
        #[cook(children)]
        messages: Vec<Msg>,
    }
    #[derive(Default, Cook)]
    #[cook(rename = "org.apache.commons.validator.Var")]
    struct Var {
        name: String,
        value: String,
        js_type: String,
    }
    #[derive(Default, Cook)]
    #[cook(rename = "org.apache.commons.validator.Msg")]
    struct Msg {
        name: String,
        key: String,
        resource: Option<bool>,
    }
    #[derive(Default, Cook)]
    #[cook(rename = "org.apache.commons.validator.Arg")]
    struct Arg {
        #[cook(inherit)]
        text: Msg,
        position: Option<u8>,
    }
    #[derive(Default, Cook)]
    #[cook(rename = "org.apache.commons.validator.ValidatorAction")]
    struct Action {
        javascript: String,
    }
    let mut rules = RuleSet::builder();
    rules.register::<Form>().register::<Action>().rule_file(&data("xml/validator-digester-rules.xml")).unwrap();
    let tags = rules.tags();
    tags.abstract_tag::<Constants>("constants").method("addConstant", |all, (name, value)| _ = all.insert(name, value));
    tags.tag::<Resources>("resources")
        .inherit("constants", |it| &mut it.constants)
        .adder(|it, set| it.sets.push(set))
        .adder(|_, _: Action| {});
    // As in Java, the factory itself gives the form set to the resources.
    tags.tag_with("org.apache.commons.validator.FormSetFactory", |cx| {
        let locale = ["language", "country", "variant"]
            .into_iter()
            .filter_map(|name| cx.take_attribute(name).transpose())
            .collect::<Result<_, _>>()?;
        let set = Shared::new(FormSet { locale, ..FormSet::default() });
        cx.add_to_ancestor(set.clone())?;
        Ok(set)
    })
    .method("addConstant", |set, (name, value)| _ = set.borrow_mut().constants.insert(name, value))
    .adder(|set, form| set.borrow_mut().forms.push(form));
    let loaded = rules
        .build()
        .unwrap()
        .loader()
        .push(Resources::default())
        .load::<Resources>(&data("xml/struts-validation.xml"))
        .unwrap();

    assert!(loaded.diagnostics.is_empty(), "{}", loaded.diagnostics);
    let Resources { constants, sets } = loaded.value;
    assert_eq!((constants.len(), &*constants["zip"]), (2, r"^\d{5}\d*$"));
    assert_eq!(sets.iter().map(|set| set.borrow().locale.join("_")).collect::<Vec<_>>(), ["", "fr", "ja"]);
    assert_eq!(sets[2].borrow().constants["zip"], r"^\d{3}-\d{4}$");
    let first = sets[0].borrow();
    assert_eq!(
        first.forms.iter().map(|form| (&*form.name, form.fields.len())).collect::<Vec<_>>(),
        [("registrationForm", 8), ("multiRegistrationForm", 8)]
    );
    let last_name = &first.forms[0].fields[1];
    assert_eq!((&*last_name.property, last_name.depends.join("+")), ("lastName", "required+mask+maxlength".to_owned()));
    assert_eq!(
        [&last_name.vars[1].name, &last_name.vars[1].value, &last_name.messages[0].key],
        ["maxlength", "10", "registrationForm.lastname.maskmsg"]
    );
    assert_eq!(
        (last_name.args[1].position, last_name.args[1].text.resource, first.forms[1].fields[7].page),
        (Some(1), Some(false), 2)
    );
}

#[test]
fn tomcats_server_configuration_loads() {
    #[derive(Default, Cook)]
    struct Server {
        port: u16,
        shutdown: String,
        #[cook(skip)]
        listeners: Vec<String>,
        #[cook(skip)]
        connectors: Vec<Connector>,
        #[cook(skip)]
        realm: Option<Realm>,
        #[cook(skip)]
        log_pattern: String,
    }
    #[derive(Default, Cook)]
    struct Connector {
        port: u16,
        protocol: String,
        connection_timeout: u32,
        redirect_port: u16,
    }
    #[derive(Debug, PartialEq, Cook)]
    enum Realm {
        #[cook(rename = "org.apache.catalina.realm.LockOutRealm")]
        LockOut {
            #[cook(children)]
            inner: Vec<Realm>,
        },
        #[cook(rename = "org.apache.catalina.realm.UserDatabaseRealm")]
        UserDatabase { resource_name: String },
    }
    let mut rules = RuleSet::builder();
    rules.register::<Server>().register::<Connector>().register::<Realm>();
    rules.at("Server").create::<Server>().set_properties();
    rules.at("Server/Listener").attribute("className", |server: &mut Server, class| server.listeners.push(class));
    rules
        .at("*/Connector")
        .create::<Connector>()
        .set_properties()
        .set_root(|server: &mut Server, it| server.connectors.push(it));
    rules.at("!*/Realm").rule(Create::named_by("className")).set_properties();
    rules.at("*/Engine/Realm").set_next(|server: &mut Server, realm| server.realm = Some(realm));
    rules.at("*/Realm/Realm").rule(cookxml_digester::Link::next_method("add"));
    rules
        .at("*/Host[@name='localhost']/Valve")
        .attribute("pattern", |server: &mut Server, pattern| server.log_pattern = pattern);
    let server: Server = rules.build().unwrap().load_path(data("xml/tomcat-server.xml")).unwrap();

    assert_eq!(
        (server.port, &*server.shutdown, server.listeners.len(), &*server.log_pattern),
        (8005, "SHUTDOWN", 5, r#"%h %l %u %t "%r" %s %b"#)
    );
    let connectors: Vec<_> =
        server.connectors.iter().map(|it| (it.port, &*it.protocol, it.connection_timeout, it.redirect_port)).collect();
    assert_eq!(connectors, [(8080, "HTTP/1.1", 20000, 8443)]);
    assert_eq!(
        server.realm,
        Some(Realm::LockOut { inner: vec![Realm::UserDatabase { resource_name: "UserDatabase".into() }] })
    );
}

#[test]
fn the_plugin_pipeline_loads_and_transforms() {
    const COMPOUND: &str = "org.apache.commons.digester3.examples.plugins.pipeline.CompoundTransform";
    const CASE: &str = "org.apache.commons.digester3.examples.plugins.pipeline.CaseTransform";
    const SUBSTITUTE: &str = "org.apache.commons.digester3.examples.plugins.pipeline.SubstituteTransform";
    type Transform = Box<dyn Fn(String) -> String>;
    #[derive(Default)]
    struct Pipeline {
        files: Vec<String>,
        transform: Option<Transform>,
    }
    let mut rules = RuleSet::builder();
    let tags = rules.tags();
    tags.tag::<Vec<Transform>>(COMPOUND)
        .finish(|steps| Box::new(move |text| steps.iter().fold(text, |text, step| step(text))) as Transform);
    tags.tag::<String>(CASE).setter("case", |it, case| *it = case).finish(|case| {
        Box::new(move |text: String| if case == "lower" { text.to_lowercase() } else { text.to_uppercase() })
            as Transform
    });
    tags.tag::<(String, String)>(SUBSTITUTE)
        .setter("from", |it, from| it.0 = from)
        .setter("to", |it, to| it.1 = to)
        .finish(|(from, to)| Box::new(move |text: String| text.replace(&from, &to)) as Transform);
    rules.source(COMPOUND, |rules| {
        _ = rules.at("subtransform").rule(PluginCreate::new::<Transform>()).set_next(Vec::<Transform>::push)
    });
    rules.source(SUBSTITUTE, |rules| _ = rules.at("").rule(NestedProperties::new()));
    rules.at("pipeline").create::<Pipeline>();
    rules.at("pipeline/?[@file]").attribute("file", |pipeline: &mut Pipeline, file| pipeline.files.push(file));
    rules
        .at("pipeline/transform")
        .rule(PluginCreate::new::<Transform>())
        .set_next(|pipeline: &mut Pipeline, it| pipeline.transform = Some(it));
    let pipeline: Pipeline = rules.build().unwrap().load_path(data("xml/digester-plugins-compound.xml")).unwrap();

    assert_eq!(pipeline.files, ["input.txt", "output.txt"]);
    assert_eq!(pipeline.transform.unwrap()("Please CHANGEME".into()), "please transformed");
}
