%option token="&str" merge-errors suggest
%x AFTER
%%
true|false|":="|[0-9]+"."[0-9]+|\"[a-z]*\"      return yytext;
" "             ;
""/";"          BEGIN(AFTER);
<AFTER>";"      { BEGIN(INITIAL); return "then"; }
-*/">"          return "arrow";
%%
fn repair(input: &str) -> Option<LexRepair> {
    let mut lexer = Lexer::new(input);
    let error = lexer.find_map(Result::err).unwrap();
    lexer.suggest(&error)
}

pub fn check() {
    let spans: Vec<_> = Lexer::new("é?tr true?? ?").filter_map(Result::err).map(|error| (error.start, error.end)).collect();
    assert_eq!(spans, [(0, 5), (10, 12), (13, 14)]);
    assert_eq!(show!(Lexer::new(";;->")), "then then arrow arrow <unexpected character '>'>");

    assert_eq!(repair(" ture"), Some(LexRepair::Transpose(2)));
    assert_eq!(repair("faalse"), Some(LexRepair::Delete(1)));
    assert_eq!(repair("tru 1.5"), Some(LexRepair::Insert(3, 'e')));
    assert_eq!(repair("falze"), Some(LexRepair::Replace(3, 's')));
    assert_eq!(repair("\"abc"), Some(LexRepair::Insert(4, '"')));
    assert_eq!(repair("12,5"), Some(LexRepair::Replace(2, '.')));
    assert_eq!(repair("????"), None);
}
