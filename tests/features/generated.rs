//! Random documents for `cookxml_tests::pieces`, full of what could mislead a cut.

use fastrand::Rng;

const MISLEADING: [&str; 12] = [
    "<!-- <a> -->",
    "<!-- </a> <a> -->",
    "<!-- </a></a> -->",
    "<!--<t/>'-->",
    "<?pi </a> \" ?>",
    "<?pi <a><a> ?>",
    "<![CDATA[ ]]>",
    "\n  ",
    "\r\n",
    "\r",
    " ",
    "&#32;",
];

const TEXTS: [&str; 10] = [
    "1",
    " 7 ",
    "x/>",
    "é>日",
    "<![CDATA[</t><t>]]>",
    "<![CDATA[<a>]]]]>",
    "&lt;a&gt;",
    "2<!-- <b> -->",
    "it's \"",
    "",
];

pub struct Generator {
    pub rng: Rng,
    pub xml: String,
    /// One in so many things is wrong.
    slips: u32,
    has_dtd: bool,
}

impl Generator {
    pub fn document(seed: u64) -> Generator {
        let mut rng = Rng::with_seed(seed);
        let (slips, has_dtd) = (rng.choice([u32::MAX, u32::MAX, 60, 4]).unwrap(), rng.u8(..4) == 0);
        let mut this = Generator { rng, xml: String::new(), slips, has_dtd };
        this.pick(&["", "<?xml version='1.0'?>\n", "<?xml version='1.1'?><!-- <a> -->"]);
        if has_dtd {
            this.xml += "<!DOCTYPE a [<!-- it's ]> --><!ENTITY two '<t>a</t><t>]></t>'>\n\
                <!ATTLIST leaf n CDATA '9'><!ATTLIST a n CDATA \"3\">]>";
        }
        let root = this.rng.choice(["a", "a xmlns='urn:a'", "a xml:space='preserve'"]).unwrap();
        this.holder(root, 4, Generator::in_branch);
        this.pick(&["", "\n", "<!-- </a> -->\n"]);
        this
    }

    /// Damages the markup itself.
    pub fn break_it(&mut self) {
        let at = (0..=self.rng.usize(..=self.xml.len())).rfind(|&at| self.xml.is_char_boundary(at)).unwrap();
        match self.rng.choice(["", "<", "&", "'", "</a>", "<a>", "<!--", "<![CDATA[", "<x:y/>", "]]>"]).unwrap() {
            "" => self.xml.truncate(at),
            stray => self.xml.insert_str(at, stray),
        }
    }

    fn pick(&mut self, choices: &[&str]) {
        self.xml += self.rng.choice(choices).unwrap();
    }

    fn slips(&mut self) -> bool {
        self.rng.u32(..self.slips) == 0
    }

    fn holder(&mut self, tag: &str, depth: usize, child: fn(&mut Generator, usize, usize)) {
        self.xml += &format!("<{tag}");
        if self.slips() {
            self.pick(&[" m='/>'", " tt=\">\"", " n='x'"]);
        }
        self.xml += ">";
        for index in 0..self.rng.usize(..if depth == 4 { 24 } else { 6 }) {
            if self.rng.u8(..3) == 0 {
                self.pick(&MISLEADING);
            }
            if self.slips() {
                self.pick(&["stray", "<leef n='1'/>", "<n>1</n>", "<other><a/><a/></other>", "<leaf/>"]);
            }
            child(self, depth.saturating_sub(1), index);
        }
        self.xml += &format!("</{} >", tag.split(' ').next().unwrap());
    }

    fn text(&mut self, tag: &str) {
        self.xml += &format!("<{tag}>{}</{}>", self.rng.choice(TEXTS).unwrap(), tag.split(' ').next().unwrap());
    }

    fn leaf(&mut self, depth: usize, _: usize) {
        match self.rng.bool() {
            true => self.pick(&["<leaf n='1'/>", "<leaf n='2' t='/>'/>", "<leaf t=\"'>\" n='3'></leaf>"]),
            false => self.holder("leaf n='4'", depth, |this, _, _| this.text("t")),
        }
    }

    fn in_branch(&mut self, depth: usize, index: usize) {
        let key = if self.slips() { 0 } else { index };
        match self.rng.u8(..if depth == 0 { 3 } else { 15 }) {
            0 if self.has_dtd => self.xml += "&two;",
            0 | 1 => self.text("t"),
            2 => self.text(&format!("e key='{key}'")),
            3 => self.holder("w", depth, |this, _, _| this.pick(&["<i>1</i>", "<i> 2 </i>"])),
            4 => self.holder("leaves", depth, Generator::leaf),
            5 => self.holder("c", depth, Generator::leaf),
            6 if index == 0 => self.holder("one", depth, Generator::in_branch),
            6 if index == 1 && self.slips() => {
                self.holder("one", depth, |it, depth, _| it.holder("a", depth, Self::in_branch))
            }
            7 if index < 2 => self.holder("names", depth, |this, _, index| this.text(&format!("k{index}"))),
            8 => self.holder("raw", depth, Generator::in_branch),
            9 => self.holder("m", depth, |this, depth, index| {
                this.pick(&TEXTS);
                this.leaf(depth, index);
            }),
            10 => self.holder("note", depth, |this, depth, index| {
                this.xml += if index == 2 { "12" } else { "" };
                this.leaf(depth, index);
            }),
            _ => self.holder("a", depth, Generator::in_branch),
        }
    }
}
