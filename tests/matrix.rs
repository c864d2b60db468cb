//! Every type of field against every way to write it. `matrix.txt` is the table; `UPDATE_DOCS=1` rewrites it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use cookxml::{Cook, Diagnostic};

#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Cook)]
struct Item {
    n: u8,
}

#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Cook)]
enum Constant {
    #[default]
    Z,
    A,
    B,
}

#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Cook)]
#[cook(tags)]
enum Choice {
    #[default]
    Z,
    A,
    B,
}

/// A required field of this type leaves a struct no way to exist before its end tag.
#[derive(Debug)]
struct NoDefault;

impl std::str::FromStr for NoDefault {
    type Err = std::convert::Infallible;

    fn from_str(_: &str) -> Result<NoDefault, Self::Err> {
        Ok(NoDefault)
    }
}

type List<T> = Vec<T>;
type MaybeList<T> = Option<List<T>>;
type Map<T> = BTreeMap<String, T>;

/// A column's name, then the attributes and the content of `<r>`. `$1` and `$2` stand for two values.
const FORMS: [(&str, &str, &str); 11] = [
    ("absent", "", ""),
    ("attribute", "v='$1'", ""),
    ("element", "", "<v>$1</v>"),
    ("empty", "", "<v/>"),
    ("blank", "", "<v> </v>"),
    ("nil", "", "<v xsi:nil='true'/>"),
    ("repeated", "", "<v>$1</v><v>$2</v>"),
    ("wrapped", "", "<v><item>$1</item><item>$2</item></v>"),
    ("keyed", "", "<v><x>$1</x><y>$2</y></v>"),
    ("entry", "", "<v key='k'><value>$1</value></v>"),
    ("namespaced", "", "<o:v>$1</o:v>"),
];

/// The value, with `+Kind` for a warning; or `!Kind` for an error. `I1` is `Item { n: 1 }`.
fn cell<R: Cook>(xml: &str, ignores_unknown: bool, field: fn(&R) -> &dyn Debug) -> String {
    let kinds = |mark: &str, all: &mut dyn Iterator<Item = &Diagnostic>| {
        all.map(|it| format!("{mark}{:?}", it.kind())).collect::<BTreeSet<_>>().into_iter().collect::<String>()
    };
    match cookxml::library_for::<R>().unwrap().loader().ignore_unknown(ignores_unknown).load::<R>(xml) {
        Ok(loaded) => {
            let value = format!("{:?}", field(&loaded.value)).replace("Item { n: ", "I").replace(" }", "");
            value.replace(", ", ",").replace(": ", ":") + &kinds("+", &mut loaded.diagnostics.iter())
        }
        Err(error) => kinds("!", &mut error.diagnostics().iter()),
    }
}

/// One field, in a struct without `Default`, in one with it, in one built at its end tag, and with `ignore_unknown`.
struct Row {
    name: String,
    cells: Vec<[String; 4]>,
}

macro_rules! row {
    ($values:expr, $ty:ty $(, $($option:tt)+)?) => {{
        #[derive(Cook)]
        #[cook(rename = "r")]
        struct Plain { $(#[cook($($option)+)])? v: $ty }
        #[derive(Default, Cook)]
        #[cook(rename = "r")]
        struct WithDefault { $(#[cook($($option)+)])? v: $ty }
        #[derive(Cook)]
        #[cook(rename = "r")]
        struct Drafted { $(#[cook($($option)+)])? v: $ty, #[cook(rename = "d")] _d: NoDefault }

        let cells = FORMS.iter().map(|(_, attributes, content)| {
            let xml = |more| document($values, &format!("{attributes} {more}"), content);
            [
                cell::<Plain>(&xml(""), false, |it| &it.v),
                cell::<WithDefault>(&xml(""), false, |it| &it.v),
                cell::<Drafted>(&xml("d=''"), false, |it| &it.v),
                cell::<Plain>(&xml(""), true, |it| &it.v),
            ]
        });
        let name = concat!(stringify!($ty) $(, " ", stringify!($($option)+))?);
        Row { name: name.replace(" <", "<").replace("< ", "<").replace(" >", ">"), cells: cells.collect() }
    }};
}

fn document(values: [&str; 2], attributes: &str, content: &str) -> String {
    let attributes = attributes.replace("$1", &values[0].replace('<', "&lt;"));
    let content = content.replace("$1", values[0]).replace("$2", values[1]);
    format!("<r xmlns:o='urn:other' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' {attributes}>{content}</r>")
}

macro_rules! rows {
    ($($item:ident: $values:expr),+) => {
        vec![$(
            row!($values, $item),
            row!($values, Option<$item>),
            row!($values, Vec<$item>),
            row!($values, List<$item>),
            row!($values, Option<Vec<$item>>),
            row!($values, MaybeList<$item>),
            row!($values, BTreeSet<$item>),
            row!($values, BTreeMap<String, $item>),
            row!($values, Map<$item>),
            row!($values, Vec<$item>, wrapped = "item"),
            row!($values, MaybeList<$item>, wrapped = "item"),
            row!($values, BTreeMap<String, $item>, wrapped = "*"),
        )+]
    };
}

fn rows() -> Vec<Row> {
    rows![
        u8: ["1", "2"],
        String: ["a b", "c"],
        Item: ["<n>1</n>", "<n>2</n>"],
        Constant: ["a", "b"],
        Choice: ["<a/>", "<b/>"]
    ]
}

#[test]
fn each_field_reads_each_form_as_the_table_says() {
    let mut lines = vec![["field"].into_iter().chain(FORMS.map(|form| form.0)).map(String::from).collect::<Vec<_>>()];
    lines.extend(
        rows().into_iter().map(|row| [row.name].into_iter().chain(row.cells.into_iter().map(|[it, ..]| it)).collect()),
    );
    let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap();
    let padded =
        |line: &[String]| line.iter().enumerate().map(|(at, it)| format!("{it:0$}", width(at))).collect::<Vec<_>>();
    let table: String = lines.iter().map(|line| padded(line).join(" | ").trim_end().to_owned() + "\n").collect();

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/matrix.txt");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &table).unwrap();
    }
    let expected = std::fs::read_to_string(path).unwrap();
    for (actual, expected) in table.lines().zip(expected.lines()) {
        assert_eq!(actual, expected);
    }
    assert_eq!(table.lines().count(), expected.lines().count());
}

#[test]
fn the_struct_around_a_field_changes_only_what_it_must() {
    let mut wrong = Vec::new();
    for Row { name, cells } in rows() {
        for ((form, ..), [plain, with_default, drafted, ignoring]) in FORMS.iter().zip(cells) {
            let agrees = drafted == plain
                && (with_default == plain || plain.contains("!Missing"))
                && (ignoring == plain || plain.starts_with('!'))
                && (!plain.contains("!InvalidValue") || ignoring.starts_with('!'));
            if !agrees {
                wrong.push(format!("{name}, {form}: {plain} / {with_default} / {drafted} / {ignoring}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
