//! What to say of an undeclared name that other Pascal compilers know.

pub fn identifier(name: &str) -> Option<String> {
    let instead = match name.to_ascii_lowercase().as_str() {
        "input" | "output" => {
            return Some(format!("list it in the program heading: `program name({name});`"));
        }
        "string" | "shortstring" | "ansistring" => "; use `packed array [1..n] of char`",
        "longint" | "int64" | "smallint" | "shortint" | "byte" | "word" | "cardinal"
        | "longword" => "; use `integer` or a subrange",
        "double" | "single" | "extended" => "; use `real`",
        "inc" | "dec" => "; use an assignment",
        "break" | "continue" | "exit" | "halt" => "; use `goto`",
        "assign" | "close" => "; name the file in the program heading",
        "result" => "; assign to the function's name",
        "length" | "copy" | "pos" | "concat" | "upcase" | "str" | "val" | "random"
        | "randomize" | "sizeof" | "low" | "high" | "pi" | "pointer" | "getmem" | "freemem"
        | "flush" | "clrscr" | "paramstr" | "paramcount" => "",
        _ => return None,
    };
    Some(format!("`{name}` is an extension, not part of ISO 7185{instead}"))
}
