//! Seeded texts that never repeat, so that no branch predictor learns them, and real files.

mod code;
mod json;
mod real;

use fastrand::Rng;

pub type Inputs = Vec<(&'static str, String)>;

pub fn json(size: usize) -> Inputs {
    vec![
        ("dense", fill(size, |text| json::value(text, 0, json::Style::Dense))),
        ("indented", fill(size, |text| json::value(text, 0, json::Style::Indented))),
        ("numbers", fill(size, json::numbers)),
        ("long strings", fill(size, |text| json::value(text, 0, json::Style::Wordy))),
        ("real files", real::files("json", size)),
    ]
}

pub fn c(size: usize) -> Inputs {
    vec![
        ("dense", fill(size, |text| code::c_function(text, false))),
        ("indented", fill(size, |text| code::c_function(text, true))),
        ("real .c", real::files("c", size)),
        ("real .h", real::files("h", size)),
    ]
}

pub fn sql(size: usize) -> Inputs {
    vec![
        ("queries", fill(size, code::sql_query)),
        ("rows", fill(size, code::sql_rows)),
        ("real files", real::files("sql", size)),
    ]
}

struct Text {
    out: String,
    rng: Rng,
    names: Vec<String>,
}

fn fill(size: usize, mut add: impl FnMut(&mut Text)) -> String {
    let mut rng = Rng::with_seed(1);
    let name = |_| {
        let longest = rng.choice([2, 6, 10, 22]).unwrap();
        let letter = |at| if at > 0 && rng.u8(..9) == 0 { '_' } else { rng.lowercase() };
        (0..1 + longest / 2 + longest % 3).map(letter).collect::<String>()
            + &"xy1"[..rng.usize(..4)]
    };
    let names = (0..2000).map(name).collect();
    let mut text = Text { out: String::new(), rng, names };
    while text.out.len() < size {
        add(&mut text);
        text.put("\n");
    }
    text.out
}

impl Text {
    fn put(&mut self, piece: &str) {
        self.out += piece;
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    /// One of the words, between blanks, of `words`.
    fn pick(&mut self, words: &'static str) -> &'static str {
        words.split(' ').nth(self.rng.usize(..words.split(' ').count())).unwrap()
    }

    fn put_any(&mut self, words: &'static str) {
        let word = self.pick(words);
        self.put(word);
    }

    /// A few names are common, and most are rare.
    fn name(&mut self) {
        let among = self.rng.usize(1..=self.names.len());
        self.out += &self.names[self.rng.usize(..among)];
    }

    fn number(&mut self) {
        let digits = self.rng.u32(1..8);
        self.out += &self.rng.u32(..10u32.pow(digits)).to_string();
        if self.one_in(3) {
            self.out += &format!(".{}", self.rng.u32(..10u32.pow(digits)));
        }
    }

    fn prose(&mut self, most_words: usize) {
        for index in 0..self.rng.usize(1..=most_words) {
            self.put(if index > 0 { " " } else { "" });
            if self.one_in(12) {
                self.put_any("größe été λόγος слово 言語 🦀")
            } else {
                self.name()
            }
        }
    }

    fn line(&mut self, depth: usize) {
        self.out += "\n";
        self.out += &"    ".repeat(depth);
    }
}
