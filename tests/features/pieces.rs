//! A large document is read in pieces, and nothing tells.

use std::cell::Cell;
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};

use cookxml::{BoxError, Context, Cook, InheritableTagLibrary, Input};

use crate::generated::Generator;

#[test]
fn pieces_of_any_size_give_the_values_and_diagnostics_of_the_whole_tree() {
    let mut loaded = 0;
    for seed in 0..600 {
        let mut made = Generator::document(seed);
        if seed % 4 == 0 {
            made.break_it();
        }
        let (piece_bytes, threads) = (made.rng.choice([1, 5, 20, 90]).unwrap(), made.rng.choice([1, 1, 2, 3]).unwrap());
        loaded += usize::from(cookxml_tests::pieces(made.xml.as_bytes(), piece_bytes, threads));
    }
    assert!((400..560).contains(&loaded), "{loaded} loaded");
}

thread_local!(static CONVERTED: Cell<usize> = const { Cell::new(0) });

/// Counting its calls shows how far a load got before it found that the document is cut short.
#[derive(Debug, Default)]
struct Counted;

impl FromStr for Counted {
    type Err = String;

    fn from_str(_: &str) -> Result<Counted, String> {
        CONVERTED.set(CONVERTED.get() + 1);
        Ok(Counted)
    }
}

fn converted_before_the_end<T: Cook>(open: &str, record: &str) -> usize {
    CONVERTED.set(0);
    let xml = format!("{open}{}", record.repeat(1000));
    let error = cookxml::from_input::<T>(Input::text(&xml).piece_bytes(1000)).err().unwrap();
    assert!(error.to_string().contains("is never closed"), "{error}");
    CONVERTED.get()
}

#[derive(Debug, Cook)]
struct Row {
    #[allow(dead_code)]
    v: Counted,
}

#[allow(dead_code)]
#[derive(Debug, Cook)]
struct Sheet {
    #[cook(children)]
    all: Vec<Row>,
    rows: Vec<Row>,
    #[cook(wrapped = "line")]
    lines: Vec<std::rc::Rc<Row>>,
    optional: Option<Vec<Row>>,
    inner: Option<Box<Sheet>>,
}

#[test]
fn a_plain_derive_goes_in_pieces_at_whatever_depth_the_bulk_lies() {
    let row = "<row v='1'/><!-- <row> -->";
    for open in ["", "<rows>", "<optional>", "<inner>", "<inner><inner><rows>"] {
        assert!(converted_before_the_end::<Sheet>(&format!("<sheet>{open}"), row) > 800, "{open}");
    }
    assert!(converted_before_the_end::<Sheet>("<sheet><lines>", "<line><v>1</v></line>") > 800);
}

#[test]
fn a_large_document_goes_in_pieces_unasked() {
    CONVERTED.set(0);
    let xml = format!("<sheet>{}", format!("<row v='{}'/>", "x".repeat(1000)).repeat(1000));
    assert!(cookxml::from_str::<Sheet>(&xml).is_err() && CONVERTED.get() > 800);
}

#[test]
fn each_value_is_converted_once_though_a_mistake_needs_the_whole_tree() {
    CONVERTED.set(0);
    let rows = "<row v='1'/>".repeat(15_000);
    let error = cookxml::from_str::<Sheet>(&format!("<sheet>{rows}<iner/>{rows}</sheet>")).unwrap_err();
    assert_eq!((error.diagnostics().len(), CONVERTED.get()), (1, 30_000));
}

#[test]
fn a_callback_with_a_context_sees_the_whole_tree_and_no_malformed_document() {
    #[derive(Cook)]
    #[cook(on_end = count)]
    struct Table {
        #[cook(children)]
        rows: Vec<Row>,
    }

    fn count(table: &mut Table, cx: &mut Context<'_>) -> Result<(), BoxError> {
        assert_eq!(cx.element().node().children().count(), table.rows.len());
        Ok(())
    }

    let table: Table = cookxml::from_str(&format!("<table>{}</table>", "<row v='1'/>".repeat(15_000))).unwrap();
    assert_eq!(table.rows.len(), 15_000);
    assert_eq!(converted_before_the_end::<Table>("<table>", "<row v='1'/>"), 0);
}

#[test]
fn a_malformed_document_reaches_no_closure_and_no_lent_object() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let xml = format!("<sheet>{}", "<row v='1'/>".repeat(15_000));
    let mut tags = InheritableTagLibrary::builder();
    tags.register::<Sheet>()
        .extend_tag::<Sheet>("sheet")
        .set_adder(|_, _: Row| _ = CALLS.fetch_add(1, Ordering::Relaxed));
    assert!(tags.build().unwrap().load_str::<Sheet>(&xml).is_err());

    let mut sheet: Sheet = cookxml::from_str("<sheet/>").unwrap();
    assert!(cookxml::library_for::<Sheet>().unwrap().loader().load_into(&mut sheet, &xml).is_err());
    assert_eq!((CALLS.load(Ordering::Relaxed), sheet.all.len()), (0, 0));
}

#[test]
fn a_panic_in_a_conversion_does_not_leave_the_threads_waiting() {
    #[derive(Cook)]
    struct Fuse {
        #[allow(dead_code)]
        #[cook(converter = blow)]
        v: u8,
    }

    fn blow(_: &str) -> Result<u8, String> {
        panic!("blown")
    }

    let xml = format!("<fuse v='1'>{}</fuse>", "<row/>".repeat(100_000));
    assert!(std::panic::catch_unwind(|| cookxml::from_input::<Fuse>(Input::text(&xml).threads(4)).is_ok()).is_err());
}

#[test]
fn a_document_that_is_cut_at_every_level_fits_a_small_stack() {
    let xml = format!("<sheet>{}{}</sheet>", "<row v='1'/><inner>".repeat(254), "</inner><row v='1'/>".repeat(254));
    let load = move || cookxml::from_input::<Sheet>(Input::text(&xml).piece_bytes(1)).map(|it| it.all.len());
    assert_eq!(std::thread::Builder::new().stack_size(2 << 20).spawn(load).unwrap().join().unwrap().unwrap(), 2);
}
