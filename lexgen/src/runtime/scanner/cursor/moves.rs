use super::*;

/// What happens when the text under the cursor changes.
impl Cursor {
    //? if Pushback
    /// Writes what was put back into the input, now that no action holds a part of it.
    pub fn write_pushback(&mut self, buffer: &mut Buffer<'_>) {
        if self.pushback.is_empty() {
            return;
        }
        //? if Lines
        let line_ends =
            self.pushback.iter().filter(|&&symbol| symbol == Symbol::from(b'\n')).count();
        let line = self.count_lines(buffer).saturating_sub(line_ends);
        //? end
        let starts_line = self.at_line_start(buffer);
        let at = overwrite(buffer.to_mut(), self.end, self.pushback.drain(..).rev());
        self.move_to(Place {
            at,
            starts_line,
            //? if Lines
            line,
            //? end
        });
    }
    //? end
    //? if Switching

    pub fn place(&mut self, text: &Text) -> Place {
        Place {
            at: self.end,
            starts_line: self.at_line_start(text),
            //? if Lines
            line: self.count_lines(text),
            //? end
        }
    }

    /// Goes to a place in another input, and forgets what it knew of this one.
    pub fn move_to(&mut self, place: Place) {
        (self.start, self.end, self.line_start) =
            (place.at, place.at, (place.at, place.starts_line));
        //? if Lines
        (self.line, self.counted) = (place.line, place.at);
        //? end
        //? if Table
        self.memo.clear();
        //? end
        //? if Stalls
        self.forget_stalls();
        //? end
    }
    //? end
    //? if Stream

    /// Lets go of the front of a buffer if that is the larger part, and gives its length.
    pub fn release(&mut self, text: &Text) -> usize {
        let needed = self.end;
        //? if More
        let needed = if self.more { self.start } else { needed };
        //? end
        // One more character tells whether a line starts.
        let count = (0..needed).rev().find(|&at| starts_symbol(bytes(text)[at])).unwrap_or(0);
        if count < text.len() - count {
            return 0;
        }
        //? if Lines
        self.count_lines(text);
        self.counted -= count;
        //? end
        //? if SetLineStart
        self.line_start.0 = self.line_start.0.checked_sub(count).unwrap_or(usize::MAX);
        //? end
        self.memo.shift(&Table, bytes(text), count, &mut self.attempt);
        (self.start, self.end, self.base) = (needed - count, self.end - count, self.base + count);
        count
    }
    //? end
}
//? if Switching

#[derive(Clone, Copy)]
pub struct Place {
    at: usize,
    starts_line: bool,
    //? if Lines
    line: usize,
    //? end
}

pub const FIRST_PLACE: Place = Place {
    at: 0,
    starts_line: true,
    //? if Lines
    line: 1,
    //? end
};
//? end
