use super::*;

/// What actions ask for, under the names that flex gives it.
impl Cursor {
    pub fn terminate<T>(&mut self, text: &Text) -> Step<T> {
        (self.start, self.end, self.done) = (text.len(), text.len(), true);
        //? if Pushback
        self.pushback.clear();
        //? end
        //? if MergeErrors
        self.run = None;
        //? end
        //? if Stream
        (self.partial, self.attempt) = (false, None);
        //? end
        Step::End
    }

    pub fn at_line_start(&self, text: &Text) -> bool {
        self.starts_line(bytes(text), self.end)
    }
    //? if SetLineStart

    pub fn set_line_start(&mut self, starts: bool) {
        self.line_start = (self.end, starts);
    }
    //? end
    //? if Lines

    /// The number of the line on which the match ends. Lines are counted only when asked for.
    pub fn count_lines(&mut self, text: &Text) -> usize {
        let (input, counted) = (bytes(text), core::mem::replace(&mut self.counted, self.end));
        self.line = match input.get(counted..self.end) {
            Some(ahead) => self.line.saturating_add(line_ends(ahead)),
            None => self.line.saturating_sub(line_ends(&input[self.end..counted])),
        };
        self.line
    }
    //? end
    //? if Less

    /// Keeps so many bytes of the match.
    pub fn less<'text>(&mut self, text: &'text Text, length: usize) -> &'text Text {
        let kept = &text[self.start..self.end][..length];
        self.end = self.start + length;
        //? if Lines
        self.count_lines(text);
        //? end
        kept
    }
    //? end
    //? if Input

    pub fn input(&mut self, text: &Text) -> Option<Symbol> {
        //? if Pushback
        if let Some(symbol) = self.pushback.pop() {
            return Some(symbol);
        }
        //? end
        let symbol = symbol_at(text, self.end)?;
        self.end += width(bytes(text)[self.end]);
        //? if Lines
        self.count_lines(text);
        //? end
        Some(symbol)
    }
    //? end
    //? if Unput

    /// Steps back if `symbol` is what was read last. Anything else takes an input that can change.
    pub fn unput(&mut self, text: &Text, symbol: Symbol) -> bool {
        let last = (0..self.end).rev().find(|&at| starts_symbol(bytes(text)[at]));
        let last = last.filter(|&at| symbol_at(text, at) == Some(symbol));
        //? if Pushback
        if last.is_none() || !self.pushback.is_empty() {
            self.pushback.push(symbol);
            self.interrupted = true;
            return true;
        }
        //? end
        let Some(last) = last else { return false };
        (self.start, self.end) = (self.start.min(last), last);
        //? if Lines
        self.count_lines(text);
        //? end
        true
    }
    //? end
    //? if Reject

    pub fn next_choice(&mut self, input: &[u8]) -> u32 {
        //? if EmptyHead
        // An empty match that was rejected has not been made.
        if self.best.or(self.choices.last().copied()).is_some_and(|choice| choice.0 == self.end) {
            self.stalled.2[self.condition as usize] = false;
        }
        //? end
        if let Some((start, mut state, end)) = self.best.take() {
            self.choices.push((start, UNMATCHED, start));
            let mut at = start;
            while at < end {
                let (class, next) = class_at(input, at);
                (state, at) = (Table.step(state, class), next);
                self.choices.extend(
                    CHOICES[state as usize].iter().rev().map(|&outcome| (start, outcome, at)),
                );
            }
            self.choices.pop();
        }
        self.choices.pop().map_or(END, |(at, outcome, end)| self.accept(input, at, (outcome, end)))
    }
    //? end
    //? if Echo

    pub fn echo(&self, text: &Text) -> Result<(), LexError> {
        let written = match &self.output {
            Some(output) => {
                output.lock().unwrap_or_else(|error| error.into_inner()).write_all(bytes(text))
            }
            None => self::std::io::Write::write_all(&mut self::std::io::stdout(), bytes(text)),
        };
        written.map_err(|error| self.error(LexErrorKind::Io(error.kind())))
    }
    //? end
}
