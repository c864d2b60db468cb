use cookxml::{BoxError, Error, Input};
use cookxml_digester::{Rule, RuleContext, RuleSet, RuleSetBuilder};

pub type Log = Vec<String>;

pub fn rules(register: impl FnOnce(&mut RuleSetBuilder)) -> RuleSet {
    let mut rules = RuleSet::builder();
    register(&mut rules);
    rules.build().unwrap()
}

#[track_caller]
pub fn mistakes<T>(result: Result<T, Error>) -> String {
    result.err().expect("it should fail").to_string().replace("<input>:", "")
}

pub fn with_file(file: &str, register: impl FnOnce(&mut RuleSetBuilder)) -> Result<RuleSet, Error> {
    let mut rules = RuleSet::builder();
    register(&mut rules);
    rules.rule_file(format!("<digester-rules>\n{file}</digester-rules>"))?;
    rules.build()
}

/// The value of a lenient load, and its diagnostics.
#[track_caller]
pub fn lenient<T: 'static>(rules: &RuleSet, xml: &str) -> (T, String) {
    let loaded = rules.loader().lenient(true).load::<T>(xml).unwrap();
    (loaded.value, loaded.diagnostics.to_string().replace("<input>:", ""))
}

/// The value of a load that has no diagnostic.
#[track_caller]
pub fn clean<T: 'static>(rules: &RuleSet, xml: &str) -> T {
    let (value, diagnostics) = lenient(rules, xml);
    assert_eq!((diagnostics, rules.warnings().to_string()), Default::default());
    value
}

pub fn record(cx: &mut RuleContext<'_>, line: String) -> Result<(), BoxError> {
    cx.scope_mut().value_mut::<Log>().unwrap().push(line);
    Ok(())
}

/// What the rules record while they read a document.
#[track_caller]
pub fn recorded<'a>(rules: &RuleSet, input: impl Into<Input<'a>>) -> String {
    rules.loader().value(Log::new()).load::<()>(input).unwrap().scope.take_value::<Log>().unwrap().join(" ")
}

/// Records `label:path` at each start tag.
pub struct Mark(pub &'static str);

impl Rule for Mark {
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        record(cx, format!("{}:{}", self.0, cx.path()))
    }
}

/// Records every event.
pub struct Events(pub &'static str);

impl Rule for Events {
    fn start(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        record(cx, format!("{}.start", self.0))
    }
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        record(cx, format!("{}.begin", self.0))
    }
    fn text(&self, cx: &mut RuleContext<'_>, piece: &str) -> Result<(), BoxError> {
        record(cx, format!("{}.text({piece})", self.0))
    }
    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        record(cx, format!("{}.body({text})", self.0))
    }
    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        record(cx, format!("{}.end", self.0))
    }
    fn finish(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        record(cx, format!("{}.finish", self.0))
    }
}
