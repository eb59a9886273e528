use super::*;

/// Splits its input into tokens, each with its start and its end. It goes on after an error.
///
/// The second parameter is never given; it only lets the token type be private.
pub struct Lexer<'input, Types = (Token<'input>, UserError)> {
    input: Buffer<'input>,
    cursor: Cursor,
    extra: Extra<'input>,
    //? if Includes
    includes: Includes<'input>,
    //? end
    types: core::marker::PhantomData<fn() -> Types>,
}

impl<'input> Lexer<'input> {
    /// Starts in `INITIAL`, with the default `yyextra`.
    #[inline]
    pub fn new(input: &'input Text) -> Self
    where
        for<'any> Extra<'input>: Default,
    {
        Lexer::with_extra(input, Default::default())
    }

    /// Starts in `INITIAL`, with this `yyextra`.
    #[inline]
    pub fn with_extra(input: &'input Text, extra: Extra<'input>) -> Self {
        Lexer {
            input: input.into(),
            cursor: Cursor::new(),
            extra,
            //? if Includes
            includes: Includes::default(),
            //? end
            types: core::marker::PhantomData,
        }
    }

    accessors!(Extra<'input>, input);
    //? if Includes

    /// How many inputs wait for the current one to end.
    pub fn include_depth(&self) -> usize {
        self.includes.depth
    }
    //? end
    //? if Suggest

    /// The one edit that would make a token of the unmatched text that was just reported.
    pub fn suggest(&self, error: &LexError) -> Option<LexRepair> {
        let input = bytes(&self.input);
        if !matches!(error.kind, LexErrorKind::Unmatched(_))
            || self.input.get(error.start..).is_none()
        {
            return None;
        }
        best_repair(
            &Table,
            &EXAMPLES,
            input,
            error.start,
            STARTS[self.cursor.entry(input, error.start)],
        )
    }
    //? end
    //? if Switching

    /// Makes the changes to the input that actions have asked for.
    #[cold]
    fn switch(&mut self) {
        self.cursor.interrupted = false;
        //? if Pushback
        self.cursor.write_pushback(&mut self.input);
        //? end
        //? if Includes
        self.includes.switch(&mut self.input, &mut self.cursor);
        //? end
    }
    //? end
}

impl<'input> Iterator for Lexer<'input> {
    type Item = Item<'input>;

    #[inline]
    fn next(&mut self) -> Option<Item<'input>> {
        loop {
            let scanned = scan(
                &self.input,
                &mut self.cursor,
                &mut self.extra,
                //? if Includes
                &mut self.includes,
                //? end
            );
            let item = self.cursor.item(scanned);
            //? if Includes
            self.cursor.interrupted |= item.is_none()
                && !self.cursor.done
                && !self.cursor.interrupted
                && self.includes.pop();
            //? end
            //? if Switching
            if item.is_none() && self.cursor.interrupted && !self.cursor.done {
                self.switch();
                continue;
            }
            //? end
            return item;
        }
    }
}

impl<'input> Clone for Lexer<'input>
where
    for<'any> Extra<'input>: Clone,
{
    fn clone(&self) -> Self {
        Lexer {
            input: Clone::clone(&self.input),
            cursor: self.cursor.clone(),
            extra: self.extra.clone(),
            //? if Includes
            includes: self.includes.clone(),
            //? end
            types: self.types,
        }
    }
}

impl core::fmt::Debug for Lexer<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Lexer")
            .field("span", &self.cursor.span())
            .field("condition", &self.cursor.condition)
            .finish_non_exhaustive()
    }
}
