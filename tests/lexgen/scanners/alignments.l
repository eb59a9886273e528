/* Each kind of fast path, on a text of every length, at every offset and distance from the end. */
%option token="char"
%%
[ \n]+                              ;
(?i:k{8}|k{9}|k{16})                return 'K';
long{14}                            return 'K';
[A-Za-z_][A-Za-z0-9_]*              return 'N';
"<"[^>]*">"?                        return '<';
"@"[!#%'+13579;=?ACEG]*             return '@';
"-----"                             return '-';
"-"|";"|"("|")"                     return ';';
%%
pub fn check() {
    for length in 1..52 {
        let name = |keyword: bool| if keyword { 'K' } else { 'N' };
        let texts = [
            ("k".repeat(length), Some(name([8, 9, 16].contains(&length)))),
            ("K".repeat(length), Some(name([8, 9, 16].contains(&length)))),
            (format!("lon{}", "g".repeat(length)), Some(name(length == 14))),
            (format!("<{}{}>", "é".repeat(length / 2), "\0".repeat(length % 2)), Some('<')),
            (format!("@{}", "7".repeat(length)), Some('@')),
            ("-----".into(), Some('-')),
            ("\n".repeat(length), None),
        ];
        for (text, token) in texts.iter().cloned() {
            for (before, after) in (0..17).flat_map(|before| (0..18).map(move |after| (before, after))) {
                let input = format!("{}{}{}", "(".repeat(before), text, ")".repeat(after));
                let mut lexer = Lexer::new(&input).skip(before);
                let end = before + text.len();
                if let Some(token) = token {
                    assert_eq!(lexer.next(), Some(Ok((before, token, end))), "{:?}", input);
                }
                assert_eq!(lexer.next(), (after > 0).then_some(Ok((end, ';', end + 1))), "{:?}", input);
            }
        }
        // The input ends within a loop, and within a string.
        assert_eq!(show!(Lexer::new(&format!("<{}", "a".repeat(length)))), "'<'");
        assert_eq!(Lexer::new(&"-".repeat(length)).count(), length / 5 + length % 5);
    }
}
