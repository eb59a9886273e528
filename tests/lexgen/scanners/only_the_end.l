/* No pattern at all, and conditions whose names are no identifiers. */
%option token="u8"
%x type with-dash
%%
<INITIAL><<EOF>>            BEGIN(StartCondition::r#type);
<type><<EOF>>               { BEGIN(with_dash); return 1; }
<with-dash><<EOF>>          { BEGIN(INITIAL); REJECT; }
%%
pub fn check() {
    assert_eq!(show!(Lexer::new("a")), "<unexpected character 'a'> 1");
}
