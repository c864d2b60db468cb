//! Warnings that an entry point cannot return go to the `log` crate.

use std::cell::RefCell;

use cookxml::{Cook, Input};

thread_local!(static LOGGED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

struct Logger;

impl log::Log for Logger {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        LOGGED.with_borrow_mut(|all| all.push(format!("{} {}", record.level(), record.args())));
    }

    fn flush(&self) {}
}

#[derive(Cook)]
struct Row {
    #[allow(dead_code)]
    name: String,
}

#[test]
fn a_warning_is_either_returned_or_logged() {
    log::set_logger(&Logger).unwrap();
    log::set_max_level(log::LevelFilter::Warn);
    let xml = "<row xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><name xsi:nil='true'/></row>";
    let warning =
        ["WARN <input>:1:61: warning: <name> is nil, but its value is no `Option`, so it is read as it stands"];

    cookxml::from_str::<Row>(xml).unwrap();
    assert_eq!(LOGGED.take(), warning);
    assert_eq!(cookxml::records::<Row>(xml, "row").count(), 1);
    assert_eq!(LOGGED.take(), warning);

    let loader = || cookxml::library_for::<Row>().unwrap().loader();
    assert_eq!(loader().load::<Row>(xml).unwrap().diagnostics.len(), 1);
    assert_eq!(loader().records::<Row>(xml, "row").count(), 1);
    assert!(LOGGED.take().is_empty());

    let rules = cookxml_digester::RuleSet::builder().build().unwrap();
    rules.load::<()>(Input::text("<?xml version='1.0' encodng='UTF-8'?><a/>")).unwrap();
    assert!(LOGGED.take()[0].contains("encodng"));
}
