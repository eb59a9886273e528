/// The words between spaces as tokens. One that `token` does not know is a lexical error.
fn lex<'a, T>(
    text: &'a str,
    token: impl Fn(&'a str) -> Option<T>,
) -> Vec<Result<(usize, T, usize), String>> {
    let spanned = |word: &'a str| {
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        token(word).map(|token| (start, token, start + word.len())).ok_or(format!("bad {word}"))
    };
    text.split_whitespace().map(spanned).collect()
}
