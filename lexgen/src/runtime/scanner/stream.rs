use super::*;

/// Scans input that arrives in pieces. It holds only the text whose match is not decided yet.
pub struct LexStream {
    buffer: <Text as self::alloc::borrow::ToOwned>::Owned,
    /// The start of a character whose rest has not come.
    unfinished: self::alloc::vec::Vec<u8>,
    /// Why the input ended early; it is reported after the tokens before it.
    fault: Option<LexErrorKind>,
    limit: usize,
    cursor: Cursor,
    extra: Extra<'static>,
}

impl LexStream {
    /// Starts in `INITIAL`, with the default `yyextra`.
    pub fn new() -> Self
    where
        for<'any> Extra<'static>: Default,
    {
        LexStream::with_extra(Default::default())
    }

    /// Starts in `INITIAL`, with this `yyextra`.
    pub fn with_extra(extra: Extra<'static>) -> Self {
        let mut cursor = Cursor::new();
        cursor.partial = true;
        LexStream {
            buffer: Default::default(),
            unfinished: Default::default(),
            fault: None,
            limit: usize::MAX,
            cursor,
            extra,
        }
    }

    accessors!(Extra<'static>, buffer);

    /// Ends the scan with an error rather than hold more than so many undecided bytes.
    pub fn set_limit(&mut self, bytes: usize) {
        self.limit = bytes;
    }

    /// Adds input, which may be cut anywhere. After the end it is ignored.
    pub fn push(&mut self, piece: impl AsRef<[u8]>) {
        if self.cursor.partial {
            let released = self.cursor.release(&self.buffer);
            self.buffer.drain(..released);
            self.unfinished.extend_from_slice(piece.as_ref());
            if !append(&mut self.buffer, &mut self.unfinished) {
                self.fail(LexErrorKind::InvalidUtf8);
            }
        }
    }

    /// Says that no more input comes.
    pub fn finish(&mut self) {
        if core::mem::take(&mut self.cursor.partial) && !self.unfinished.is_empty() {
            self.fail(LexErrorKind::InvalidUtf8);
        }
    }

    /// Pushes what one `read` gives, or finishes. `false` means that the input had ended before.
    pub fn read_from(&mut self, mut reader: impl self::std::io::Read) -> bool {
        let (open, mut piece) = (self.cursor.partial, [0; 16 << 10]);
        if open {
            match reader.read(&mut piece) {
                Ok(0) => self.finish(),
                Ok(length) => self.push(&piece[..length]),
                Err(error) if error.kind() == self::std::io::ErrorKind::Interrupted => {}
                Err(error) => self.fail(LexErrorKind::Io(error.kind())),
            }
        }
        open
    }

    /// The tokens that further input can no longer change.
    #[inline]
    pub fn tokens<'a>(&'a mut self) -> impl Iterator<Item = Item<'a>> + 'a {
        let LexStream { buffer, fault, limit, cursor, extra, .. } = self;
        let text: &'a Text = buffer;
        core::iter::from_fn(move || {
            let scanned = scan(
                text,
                cursor,
                extra,
                //? if Includes
                &mut Includes::default(),
                //? end
            );
            cursor.item(scanned).or_else(|| {
                let end = cursor.base + text.len();
                if cursor.partial && end - cursor.span().start > *limit {
                    let error =
                        LexError { start: cursor.span().start, end, kind: LexErrorKind::TooLong };
                    cursor.terminate::<()>(text);
                    return Some(Err(error));
                }
                fault.take().map(|kind| Err(LexError { start: end, end, kind }))
            })
        })
    }

    fn fail(&mut self, kind: LexErrorKind) {
        (self.fault, self.cursor.partial, self.cursor.done) = (Some(kind), false, true);
    }
}

impl core::fmt::Debug for LexStream {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("LexStream").field("span", &self.cursor.span()).finish_non_exhaustive()
    }
}
