//! The fixed tokens of the languages, which the build script and the inputs share.

pub const C_KEYWORDS: &str = "auto break case char const continue default do double else enum extern float for goto \
    if inline int long register restrict return short signed sizeof static struct switch typedef union unsigned void \
    volatile while _Alignas _Alignof _Atomic _Bool _Complex _Generic _Noreturn _Static_assert _Thread_local";

pub const C_OPERATORS: &str = "( ) [ ] { } ; , ? : ~ . ... -> ++ -- + - * / % & | ^ ! < > << >> <= >= == != && || \
    = += -= *= /= %= &= |= ^= <<= >>= # ##";

pub const SQL_KEYWORDS: &str = "add all alter analyze and any array as asc begin between bigint boolean both by \
    cascade case cast char check collate column comment commit constraint create cross current_date current_time \
    current_timestamp cursor database date decimal declare default delete desc distinct double drop else end escape \
    except execute exists explain extension false fetch float for foreign from full function grant group having if \
    immutable in index inner insert int integer intersect interval into is join key language leading left like limit \
    natural not null numeric offset on only operator or order outer over parallel partition precision primary \
    procedure real references replace restrict returning returns revoke right rollback row schema select set smallint \
    strict table text then time timestamp to trailing transaction trigger true type union unique update using values \
    varchar view when where window with";

pub const SQL_OPERATORS: &str = "( ) [ ] , ; . + - * / % = < > <= >= <> != || :: :";
