/* The tokens of C11 after preprocessing, with the spellings that GCC's headers use. */
%option token="Token<'input>" error="&'static str" extra-type="&'input RefCell<Context<'input>>"
%x CLASSIFY ATTRIBUTE ARGUMENTS

hex         [0-9a-fA-F]
universal   \\u{hex}{4}|\\U{hex}{8}
letter      [A-Za-z_$]|[^\x00-\x7f\u{fffd}]|{universal}
name        {letter}({letter}|[0-9])*
blank       [ \t\r\n\v\f]+|"//".*|"/*"([^*]|"*"+[^*/])*"*"+"/"

long        l|L|ll|LL
integer     ([1-9][0-9]*|0[0-7]*|0[xX]{hex}+|0[bB][01]+)([uU]{long}?|{long}[uU]?)?
exponent    [eE][+-]?[0-9]+
decimal     ([0-9]*\.[0-9]+|[0-9]+\.){exponent}?|[0-9]+{exponent}
binary      0[xX]({hex}*\.{hex}+|{hex}+\.?)[pP][+-]?[0-9]+
width       [fFlLqQwW]|[fF](16|32|64|128)x?
floating    ({decimal}|{binary})([ij]?{width}?|{width}[ij])

escape      \\(['"?\\abefnrtv0-7]|x{hex})|{universal}
character   [LuU]?'([^'\\\n]|{escape})+'
string      (u8|[LuU])?\"([^"\\\n]|{escape})*\"

%%
<INITIAL,ATTRIBUTE,ARGUMENTS>{
    {blank}                             ;
    ^[ \t]*"#"[ \t]*("line"[ \t]+)?[0-9]+([ \t].*)?     yyextra.borrow_mut().lines.mark(yytext, yyspan().end);
    ^[ \t]*"#"[ \t]*("pragma"|"ident").*                ;
}
"#"                                     yyerror("this is for the preprocessor; pass the file through `cc -E` first");
"/*"                                    yyerror("this comment is not closed");

"typedef"                               return Token::Typedef;
"static"                                return Token::Static;
"extern"|"auto"|"register"|"_Thread_local"|"__thread"   return Token::Storage;
"inline"|"__inline"("__")?|"_Noreturn"                  return Token::Inline;
"const"|"volatile"|"restrict"                           return Token::Qualifier;
"__"("const"|"volatile"|"restrict")("__")?              return Token::Qualifier;
"char"|"short"|"int"|"long"|"float"|"double"            return Token::Arithmetic;
"signed"|"__signed"("__")?|"unsigned"|"__int128"        return Token::Arithmetic;
"_Complex"|"__complex__"|"_Imaginary"   return Token::Complex;
"void"|"_Bool"|"__auto_type"            return Token::Void;
"struct"|"union"                        return Token::Struct;
"enum"                                  return Token::Enum;
"_Atomic"                               return Token::Atomic;
"_Alignas"                              return Token::Alignas;
"sizeof"                                return Token::Sizeof;
"_Alignof"|"__alignof"("__")?           return Token::Alignof;
"_Generic"                              return Token::Generic;
"_Static_assert"                        return Token::StaticAssert;
"if"                                    return Token::If;
"else"                                  return Token::Else;
"switch"                                return Token::Switch;
"case"                                  return Token::Case;
"default"                               return Token::Default;
"while"                                 return Token::While;
"do"                                    return Token::Do;
"for"                                   return Token::For;
"goto"                                  return Token::Goto;
"continue"                              return Token::Continue;
"break"                                 return Token::Break;
"return"                                return Token::Return;

"__asm"("__")?                          return Token::Asm;
"__typeof"("__")?                       return Token::Typeof;
"__"("real"|"imag")("__")?              return Token::Part;
"__builtin_va_arg"                      return Token::VaArg;
"__builtin_offsetof"                    return Token::Offsetof;
"__builtin_types_compatible_p"          return Token::Compatible;
"__extension__"                         ;

    /* Attributes can stand almost anywhere and declare nothing, so they are skipped like comments. */
"__attribute"("__")?                    yy_push_state(ATTRIBUTE);
<ATTRIBUTE>"("                          BEGIN(ARGUMENTS);
<ATTRIBUTE>.                            yyerror("an attribute needs brackets");
<ARGUMENTS>{
    "("                                 yy_push_state(ARGUMENTS);
    ")"                                 yy_pop_state();
    {string}|{character}|.              ;
}
<ATTRIBUTE,ARGUMENTS><<EOF>>            yyerror("the input ends within an attribute");

    /* A name is scanned twice. The parser may look ahead at the first token before it has finished a
       declaration or left a scope. It asks for the second only afterwards, when the answer is sure. */
{name}                                  { yyless(0); BEGIN(CLASSIFY); return Token::NameAhead; }
<CLASSIFY>{name}                        {
    BEGIN(INITIAL);
    let name = Name { text: yytext, offset: yyspan().start };
    return if yyextra.borrow().scopes.is_type(yytext) { Token::TypeName(name) } else { Token::Identifier(name) };
}

{integer}|{floating}|{character}        return Token::Constant;
{string}                                return Token::Text;
\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-])*     yyerror("this is not a valid number");
['"]                                    yyerror("this literal is empty, is not closed or has an unknown escape");

"..."                                   return Token::Ellipsis;
"->"                                    return Token::Arrow;
"++"                                    return Token::Increment;
"--"                                    return Token::Decrement;
"<<"                                    return Token::ShiftLeft;
">>"                                    return Token::ShiftRight;
"<="                                    return Token::AtMost;
">="                                    return Token::AtLeast;
"=="                                    return Token::Equal;
"!="                                    return Token::Unequal;
"&&"                                    return Token::And;
"||"                                    return Token::Or;
([-+*/%&^|]|"<<"|">>")"="               return Token::Update;
"<:"                                    return Token::Char('[');
":>"                                    return Token::Char(']');
"<%"                                    return Token::Char('{');
"%>"                                    return Token::Char('}');
[-+*/%&^|~!<>=?:;,.(){}\[\]]            return Token::Char(yytext[0]);
