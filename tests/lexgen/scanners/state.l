/* User state and user errors, line numbers, and names that the user has taken. */
%option token="String" extra-type="Counts" error="Fault" yylineno
%option pre-action="yyextra.matches += 1;"
%top{
use std::num::ParseIntError;
}
    #[allow(dead_code)]
    enum Taken { Some, None, Ok, Err, Text }
    #[allow(unused_imports)]
    use self::Taken::*;
%{
struct Counts {
    matches: usize,
    calls: usize,
    levels: usize,
}

#[derive(Debug)]
struct Fault(String);

impl From<ParseIntError> for Fault {
    fn from(error: ParseIntError) -> Fault {
        Fault(error.to_string())
    }
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

macro_rules! quoted {
    ($text:expr) => { yyreturn!(format!("'{}'", $text)) };
}
%}
%%
    yyextra.calls += 1;
[0-9]+          return (yytext.parse::<u8>()? / 2).to_string();
"!"             yyerror(Fault(format!("bang at {:?}", yyspan())));
"#"[0-9]+\n     yylineno = yytext[1..].trim().parse()?;
@\n*            return format!("{yylineno}+{yyleng}");
~\n\n           { yyless(1); return yylineno.to_string(); }
[a-z]+          {
                    let longest = yytext.split('x').max_by_key(|part| {
                        if part.is_empty() { return 0; }
                        part.len()
                    });
                    quoted!(longest.unwrap());
                }
"{"             yyextra.levels += 1;
"."             yyterminate();
[ \n]           ;
<<EOF>>         {
                    if yyextra.levels == 0 { yyterminate(); }
                    yyextra.levels -= 1;
                    return "}".into();
                }
%%
pub fn check() {
    let lexer = |input| Lexer::with_extra(input, Counts { matches: 0, calls: 0, levels: 0 });
    assert_eq!(show!(lexer("84 256 ! 2")), "42 <number too large to fit in target type> <bang at 7..8> 1");
    assert_eq!(show!(lexer("@ \n@\n\n#70\n@~\n\n@")), "1+1 4+3 70+1 70 72+1");
    assert_eq!(show!(lexer("{axbcd{")), "'bcd' } }");
    assert_eq!(show!(lexer("{a.b")), "'a'");

    let mut counted = lexer("a \n\nb\n");
    assert_eq!((counted.nth(1).is_some(), counted.line()), (true, 3));
    assert_eq!((counted.extra().matches, counted.into_extra().calls), (5, 2));

    let mut lines = LexLines::new("aé\n\nb語c");
    let places: Vec<_> = [0, 3, 9, 6, 4, 5, 1, 99].iter().map(|&offset| lines.locate(offset)).collect();
    assert_eq!(places, [(1, 1), (1, 3), (3, 3), (3, 2), (2, 1), (3, 1), (1, 2), (3, 4)]);
}
