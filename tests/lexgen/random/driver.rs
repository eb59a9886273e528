// Runs the scanners of the random tests. A line of input is a scanner's number, a condition's, and
// a text in hexadecimal; the line of output lists its tokens.

macro_rules! flat {
    ($items:expr) => {
        $items.map(|item| item.map_or_else(|error| [0, error.start, error.end], |(start, token, end)| [token, start, end]))
    };
}

macro_rules! whole {
    ($scanner:ident, $condition:expr, $input:expr) => {{
        use $scanner::StartCondition::*;
        let mut lexer = $scanner::Lexer::new($input);
        lexer.begin([INITIAL, A, B][$condition]);
        flat!(lexer).collect::<Vec<_>>()
    }};
}

macro_rules! in_pieces {
    ($scanner:ident, $condition:expr, $input:expr) => {{
        use $scanner::StartCondition::*;
        let (input, tokens) = (AsRef::<[u8]>::as_ref($input), whole!($scanner, $condition, $input));
        for size in [1, 2, 3, 7, 16, 41, 1000] {
            let (mut stream, mut streamed) = ($scanner::LexStream::new(), Vec::new());
            stream.begin([INITIAL, A, B][$condition]);
            for piece in input.chunks(size).map(Some).chain([None]) {
                match piece {
                    Some(piece) => stream.push(piece),
                    None => stream.finish(),
                }
                streamed.extend(flat!(stream.tokens()));
            }
            assert_eq!(streamed, tokens, "{} in pieces of {size} on {:?}", stringify!($scanner), $input);
        }
        tokens
    }};
}

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let fields: Vec<_> = line.split(' ').collect();
        let byte = |at: usize| u8::from_str_radix(&fields[2][2 * at..][..2], 16).unwrap();
        let input: Box<[u8]> = (0..fields[2].len() / 2).map(byte).collect();
        println!("{:?}", scan(fields[0].parse().unwrap(), fields[1].parse().unwrap(), &input));
    }
}
