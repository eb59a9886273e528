//! Characters, escapes and bracketed classes.

use support::{Diagnostic, Span};

use super::Parser;
use crate::pattern::{CharSet, Symbol, unicode};
use crate::spec::Mode;

type IsMember = fn(&u8) -> bool;

const POSIX_CLASSES: [(&str, IsMember); 12] = [
    ("alnum", u8::is_ascii_alphanumeric),
    ("alpha", u8::is_ascii_alphabetic),
    ("blank", |b| matches!(b, b' ' | b'\t')),
    ("cntrl", u8::is_ascii_control),
    ("digit", u8::is_ascii_digit),
    ("graph", u8::is_ascii_graphic),
    ("lower", u8::is_ascii_lowercase),
    ("print", |b| matches!(b, b' '..=b'~')),
    ("punct", u8::is_ascii_punctuation),
    ("space", |b| matches!(b, b' ' | b'\t'..=b'\r')),
    ("upper", u8::is_ascii_uppercase),
    ("xdigit", u8::is_ascii_hexdigit),
];

/// The length of the `[:name:]` or `[:^name:]` that `text` starts with.
pub fn posix_class_length(text: &[u8]) -> Option<usize> {
    let name = text.strip_prefix(b"[:")?;
    let name = name.strip_prefix(b"^").unwrap_or(name);
    let letters = name.iter().take_while(|b| b.is_ascii_alphabetic()).count();
    (letters > 0 && name[letters..].starts_with(b":]"))
        .then(|| text.len() - name.len() + letters + 2)
}

/// The value and the length of the octal or hexadecimal escape that follows a backslash.
pub fn numeric_escape(text: &[u8]) -> Option<(Symbol, usize)> {
    let (radix, prefix) = if text.first() == Some(&b'x') { (16, 1) } else { (8, 0) };
    let digits = text.iter().take(3).skip(prefix).map_while(|&b| char::from(b).to_digit(radix));
    let (value, count) =
        digits.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1));
    (count > 0).then_some((value, prefix + count))
}

fn other_ascii_cases(set: &CharSet) -> CharSet {
    CharSet::ascii(&|byte| byte.is_ascii_alphabetic() && set.contains((byte ^ 0x20).into()))
}

impl Parser<'_> {
    /// One character, an escape or a Unicode property.
    pub(super) fn character(&mut self) -> Result<CharSet, Diagnostic> {
        match self.property()? {
            Some(set) => Ok(set),
            None => self.symbol().map(|symbol| self.fold(symbol, symbol)),
        }
    }

    /// At `[`.
    pub(super) fn class(&mut self) -> Result<CharSet, Diagnostic> {
        let open = self.take(1);
        let negated = self.eat("^");
        let (first, mut ranges) = (self.at, Vec::new());
        while self.at == first || !self.eat("]") {
            if matches!(self.rest(), [] | [b'\n', ..]) {
                return Err(Diagnostic::error(open, "this `[` is never closed")
                    .help("to match a bracket, write `\"[\"`"));
            }
            let members = self.class_item()?;
            self.spend(members.ranges().len())?;
            ranges.extend_from_slice(members.ranges());
        }
        Ok(self.negate_if(negated, CharSet::new(ranges)))
    }

    fn class_item(&mut self) -> Result<CharSet, Diagnostic> {
        if let Some(length) = posix_class_length(self.rest()) {
            return self.posix_class(length);
        }
        if let Some(set) = self.property()? {
            return Ok(set);
        }
        let start = self.at;
        let low = self.symbol()?;
        let high = match self.rest() {
            [b'-', next, ..] if !matches!(next, b']' | b'\n') => {
                self.take(1);
                self.symbol()?
            }
            _ => low,
        };
        if low > high {
            return Err(Diagnostic::error(self.span_from(start), "this range runs backwards")
                .help("to match a `-`, put it first or last in the class"));
        }
        Ok(self.fold(low, high))
    }

    fn posix_class(&mut self, length: usize) -> Result<CharSet, Diagnostic> {
        let span = self.take(length);
        let inside = self.source[span].trim_matches(['[', ':', ']']).to_ascii_lowercase();
        let name = inside.trim_start_matches('^');
        let cased = self.flags.caseless && matches!(name, "lower" | "upper");
        let name = if cased { "alpha" } else { name };
        let Some((_, is_member)) = POSIX_CLASSES.iter().find(|(known, _)| *known == name) else {
            return Err(Diagnostic::error(span, format!("there is no class `{name}`"))
                .suggest(name, POSIX_CLASSES.map(|(known, _)| known)));
        };
        Ok(self.negate_if(inside.starts_with('^'), CharSet::ascii(is_member)))
    }

    /// `\p{name}` or `\P{name}`. In byte mode they keep flex's meaning: a letter and a definition.
    fn property(&mut self) -> Result<Option<CharSet>, Diagnostic> {
        let (Mode::Text, [b'\\', letter @ (b'p' | b'P'), b'{', ..]) = (self.mode, self.rest())
        else {
            return Ok(None);
        };
        let (span, name) = self.braced_escape()?;
        let set = unicode::property(&self.source[name]).ok_or_else(|| {
            Diagnostic::error(
                span,
                format!("there is no Unicode property `{}`", &self.source[name]),
            )
            .help("some are `L`, `Lu`, `Nd`, `Greek`, `Alphabetic`, `XID_Start` and `White_Space`")
        })?;
        self.spend(set.ranges().len())?;
        let set = if self.flags.caseless { set.union(&other_ascii_cases(&set)) } else { set };
        let set = self.fold_beyond_ascii(set);
        Ok(Some(self.negate_if(*letter == b'P', set)))
    }

    /// At an escape such as `\u{...}`: its span, and that of what the braces hold.
    fn braced_escape(&mut self) -> Result<(Span, Span), Diagnostic> {
        let Some(close) = self.rest().iter().position(|&b| b == b'}') else {
            return Err(Diagnostic::error(self.take(3), "this `{` is never closed"));
        };
        let span = self.take(close + 1);
        Ok((span, Span { start: span.start + 3, end: span.end - 1 }))
    }

    fn symbol(&mut self) -> Result<Symbol, Diagnostic> {
        let start = self.at;
        if self.mode == Mode::Text && self.rest().starts_with(b"\\u{") {
            let (span, digits) = self.braced_escape()?;
            let value = u32::from_str_radix(&self.source[digits], 16).ok().and_then(char::from_u32);
            return value.map(Symbol::from).ok_or_else(|| {
                Diagnostic::error(span, "this is not the hexadecimal number of a character")
            });
        }
        if !self.eat("\\") {
            return self.literal();
        }
        if let Some((value, length)) = numeric_escape(self.rest()) {
            self.take(length);
            // flex keeps the low byte of `\400` and above.
            return Ok(value & 0xff);
        }
        if matches!(self.rest(), [] | [b'\n', ..]) {
            self.at = start;
            return self.literal();
        }
        let symbol = self.literal()?;
        let control = b"abtnvfr".iter().position(|&letter| symbol == letter.into());
        Ok(control.map_or(symbol, |offset| 7 + offset as Symbol))
    }

    fn literal(&mut self) -> Result<Symbol, Diagnostic> {
        let text = self.source.text();
        let whole =
            Span::new(text.floor_char_boundary(self.at), text.ceil_char_boundary(self.at + 1));
        if self.source.guessed_in(whole).is_some() {
            return Err(Diagnostic::error(whole, "this pattern holds a byte that is not UTF-8")
                .label("it may mean this character, or the byte itself")
                .help("save the file as UTF-8, or write the byte as an escape such as `\\xe9`"));
        }
        let (symbol, length) = match self.mode {
            Mode::Text => {
                (self.source[whole].chars().next().map_or(0, Symbol::from), whole.range().len())
            }
            Mode::Bytes => (text.as_bytes()[self.at].into(), 1),
        };
        self.take(length);
        Ok(symbol)
    }

    /// A range, and where case is ignored its other cases. As in flex, a range within ASCII gets
    /// them only if both its ends are letters.
    fn fold(&mut self, low: Symbol, high: Symbol) -> CharSet {
        let range = CharSet::range(low, high);
        let range =
            if high < 0xd800 { range } else { range.intersection(&CharSet::everything(self.mode)) };
        if !self.flags.caseless {
            return range;
        }
        let is_letter =
            |symbol: Symbol| u8::try_from(symbol).is_ok_and(|b| b.is_ascii_alphabetic());
        let others = if is_letter(low) && is_letter(high) {
            CharSet::range(low ^ 0x20, high ^ 0x20)
        } else if high >= 0x80 && self.mode == Mode::Text {
            other_ascii_cases(&range)
        } else {
            return range;
        };
        self.fold_beyond_ascii(range.union(&others))
    }

    fn fold_beyond_ascii(&mut self, set: CharSet) -> CharSet {
        if !self.flags.caseless || self.mode == Mode::Bytes {
            return set;
        }
        let cased = unicode::cased(&set);
        self.steps += cased.count();
        set.union(&unicode::all_cases(&cased))
    }

    pub(super) fn negate_if(&self, negated: bool, set: CharSet) -> CharSet {
        let everything = CharSet::everything(self.mode);
        if negated { everything.minus(&set) } else { everything.intersection(&set) }
    }
}
