//! The generated documents. The same element count always gives the same bytes.

use crate::model::{AUDIT, LEDGER};

const WORDS: &str = "File Edit View Open Save Close Print Export Import Recent Window Help About Search Replace Format Tools \
    Options History Garden River Mountain Winter Letters Journey Science Modern Ancient Theory Practice Café Zürich";

#[derive(Clone, Copy, PartialEq)]
pub enum Workload {
    /// Recursive, with its values in attributes.
    Menu,
    /// Flat, with its values in text.
    Catalog,
    /// It misses the fast paths: namespaces, long names, attributes in any order, escapes, and one wrapper around all.
    Ledger,
}

struct Writer {
    words: Vec<&'static str>,
    state: u64,
    left: i64,
    xml: String,
}

impl Workload {
    pub const ALL: [Workload; 3] = [Workload::Menu, Workload::Catalog, Workload::Ledger];

    pub fn name(self) -> &'static str {
        ["menu", "catalog", "ledger"][self as usize]
    }

    pub fn dtd(self) -> &'static str {
        match self {
            Workload::Menu => {
                "<!ENTITY % common 'text CDATA #REQUIRED mnemonic NMTOKEN #IMPLIED enabled (true|false) \"true\" order NMTOKEN #REQUIRED'>
                 <!ELEMENT menubar (menu+)> <!ELEMENT menu (menu|menuitem)*> <!ELEMENT menuitem EMPTY>
                 <!ATTLIST menu %common;> <!ATTLIST menuitem %common;>"
            }
            Workload::Catalog => {
                "<!ELEMENT catalog (book|magazine)*> <!ELEMENT book (author,title)> <!ELEMENT magazine (name,article+)>
                 <!ELEMENT article (headline)> <!ELEMENT author (#PCDATA)> <!ELEMENT title (#PCDATA)>
                 <!ELEMENT name (#PCDATA)> <!ELEMENT headline (#PCDATA)>
                 <!ATTLIST catalog library CDATA #REQUIRED> <!ATTLIST article page NMTOKEN #REQUIRED>"
            }
            Workload::Ledger => {
                "<!ELEMENT ledger (transactionCollection)> <!ELEMENT transactionCollection (accountingTransaction*)>
                 <!ELEMENT accountingTransaction (counterpartyLegalName,amountInMinorCurrencyUnits,audit:reconciliationRemark)>
                 <!ELEMENT counterpartyLegalName (#PCDATA)> <!ELEMENT amountInMinorCurrencyUnits (#PCDATA)>
                 <!ELEMENT audit:reconciliationRemark (#PCDATA)>
                 <!ATTLIST ledger xmlns CDATA #REQUIRED xmlns:audit CDATA #REQUIRED>
                 <!ATTLIST accountingTransaction transactionIdentifier NMTOKEN #REQUIRED
                     settlementCurrencyCode NMTOKEN #REQUIRED audit:reviewingDepartment CDATA #REQUIRED>"
            }
        }
    }

    /// A document of about this many elements.
    pub fn with_elements(self, elements: usize) -> String {
        let xml: String = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        let mut writer: Writer =
            Writer { words: WORDS.split(' ').collect(), state: 0x2545_F491_4F6C_DD1D, left: elements as i64 - 1, xml };
        let ledger: String = format!("<ledger xmlns=\"{LEDGER}\" xmlns:audit=\"{AUDIT}\">\n  <transactionCollection>");
        let (open, record, close): (&str, fn(&mut Writer), &str) = match self {
            Workload::Menu => ("<menubar>", |writer| writer.entry(1), "</menubar>"),
            Workload::Catalog => ("<catalog library=\"somewhere\">", Writer::item, "</catalog>"),
            Workload::Ledger => (&ledger, Writer::transaction, "  </transactionCollection>\n</ledger>"),
        };
        writer.line(0, open);
        while writer.left > 0 {
            record(&mut writer);
        }
        writer.line(0, close);
        writer.xml
    }

    /// A document of about this many bytes.
    pub fn with_bytes(self, bytes: usize) -> String {
        let guess: usize = bytes / 70;
        self.with_elements(guess * bytes / self.with_elements(guess).len())
    }
}

impl Writer {
    fn random(&mut self, below: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % below
    }

    fn words(&mut self, least: usize, most: usize) -> String {
        let mut words: Vec<&str> = Vec::new();
        for _ in 0..least + self.random(most - least + 1) {
            let index: usize = self.random(self.words.len());
            words.push(self.words[index]);
        }
        if words.len() > 1 && self.random(20) == 0 {
            words.insert(1, "&amp;");
        }
        words.join(" ")
    }

    fn line(&mut self, depth: usize, text: &str) {
        self.xml.extend(["  ".repeat(depth).as_str(), text, "\n"]);
    }

    fn leaf(&mut self, depth: usize, tag: &str, least: usize, most: usize) {
        let words: String = self.words(least, most);
        self.line(depth, &format!("<{tag}>{words}</{tag}>"));
        self.left -= 1;
    }

    fn entry(&mut self, depth: usize) {
        self.left -= 1;
        let is_menu: bool = depth == 1 || (depth < 6 && self.left > 0 && self.random(5) == 0);
        let (text, mnemonic): (String, char) = (self.words(1, 3), char::from(b'A' + self.random(26) as u8));
        let attributes: String = format!(
            "text=\"{text}\" mnemonic=\"{mnemonic}\" enabled=\"{}\" order=\"{}\"",
            self.random(4) != 0,
            self.random(10_000)
        );
        if !is_menu {
            return self.line(depth, &format!("<menuitem {attributes}/>"));
        }
        self.line(depth, &format!("<menu {attributes}>"));
        for _ in 0..2 + self.random(7) {
            if self.left > 0 {
                self.entry(depth + 1);
            }
        }
        self.line(depth, "</menu>");
    }

    fn item(&mut self) {
        self.left -= 1;
        if self.random(5) < 3 {
            self.line(1, "<book>");
            self.leaf(2, "author", 2, 3);
            self.leaf(2, "title", 4, 12);
            return self.line(1, "</book>");
        }
        self.line(1, "<magazine>");
        self.leaf(2, "name", 2, 4);
        for _ in 0..1 + self.random(4) {
            let page: usize = 1 + self.random(300);
            self.line(2, &format!("<article page=\"{page}\">"));
            self.leaf(3, "headline", 5, 16);
            self.line(2, "</article>");
            self.left -= 1;
        }
        self.line(1, "</magazine>");
    }

    fn transaction(&mut self) {
        self.left -= 4;
        let mut attributes: [String; 3] = [
            format!("transactionIdentifier=\"{}\"", self.random(1 << 30)),
            format!("settlementCurrencyCode=\"{}\"", ["EUR", "JPY", "USD"][self.random(3)]),
            format!("audit:reviewingDepartment=\"{} &amp; {}\"", self.words(1, 1), self.words(1, 1)),
        ];
        attributes.rotate_left(self.random(3));
        attributes.swap(0, self.random(2));
        let (name, amount) = (self.words(1, 3), self.random(2_000_000) as i64 - 1_000_000);
        let remark: String = format!("{} &lt;{}&gt; &#8364; {}", self.words(1, 4), self.words(1, 1), self.words(1, 4));
        self.line(2, &format!("<accountingTransaction {}>", attributes.join(" ")));
        self.line(3, &format!("<counterpartyLegalName>&quot;{name}&quot; Ltd</counterpartyLegalName>"));
        self.line(3, &format!("<amountInMinorCurrencyUnits>{amount}</amountInMinorCurrencyUnits>"));
        self.line(3, &format!("<audit:reconciliationRemark>{remark}</audit:reconciliationRemark>"));
        self.line(2, "</accountingTransaction>");
    }
}
