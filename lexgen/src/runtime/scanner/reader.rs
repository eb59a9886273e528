use super::*;

/// The tokens of all that a reader gives.
#[derive(Debug)]
pub struct LexReader<R, Types = (Token<'static>, UserError)> {
    reader: R,
    stream: LexStream,
    types: core::marker::PhantomData<fn() -> Types>,
}

impl<R: self::std::io::Read> LexReader<R> {
    /// Feeds `stream` from `reader`, which needs no buffer of its own.
    pub fn new(stream: LexStream, reader: R) -> Self {
        LexReader { reader, stream, types: core::marker::PhantomData }
    }

    /// The stream, with its start condition and its `yyextra`.
    pub fn stream(&mut self) -> &mut LexStream {
        &mut self.stream
    }
}

impl<R: self::std::io::Read> Iterator for LexReader<R> {
    type Item = Item<'static>;

    #[inline]
    fn next(&mut self) -> Option<Item<'static>> {
        loop {
            let item = self.stream.tokens().next();
            if item.is_some() || !self.stream.read_from(&mut self.reader) {
                return item;
            }
        }
    }
}
