//! Every scanner of every language, each folding its tokens into the same checksum.

use timing::Contender;

#[inline(always)]
fn add(sum: u64, kind: u64, start: usize, end: usize) -> u64 {
    sum.rotate_left(5) ^ (kind + 2 * start as u64 + end as u64)
}

macro_rules! ours {
    ($file:expr) => {{
        mod scanner {
            include!(concat!(env!("OUT_DIR"), "/", $file, ".rs"));
        }
        #[inline(never)]
        fn checksum(text: &str) -> u64 {
            let mut sum = 0;
            for item in scanner::Lexer::new(text) {
                let Ok((start, token, end)) = item else { return 0 };
                sum = add(sum, scanner::kind(token), start, end);
            }
            sum
        }
        checksum
    }};
}

macro_rules! language {
    ($name:ident, $flex:ident, $re2c:ident) => {
        pub fn $name(text: &str) -> Vec<Contender<'_>> {
            let ours: [(_, fn(&str) -> u64); 3] = [
                ("lexgen", ours!(stringify!($name))),
                ("slices", ours!(concat!(stringify!($name), "_slices"))),
                ("nounsafe", ours!(concat!(stringify!($name), "_safe"))),
            ];
            let all = ours.into_iter().map(|(name, scan)| Contender::new(name, move || scan(text)));

            #[cfg(feature = "peers")]
            let all = {
                mod peer {
                    include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_logos.rs"));
                }
                #[inline(never)]
                fn logos(text: &str) -> u64 {
                    let (mut sum, mut lexer) = (0, <peer::Token as logos::Logos>::lexer(text));
                    while let Some(item) = lexer.next() {
                        let Ok(token) = item else { return 0 };
                        sum = add(sum, token as u64, lexer.span().start, lexer.span().end);
                    }
                    sum
                }
                unsafe extern "C" {
                    fn $flex(input: *mut u8, length: usize) -> u64;
                    fn $re2c(input: *mut u8, length: usize) -> u64;
                }
                all.chain([
                    in_c("flex", $flex, text),
                    in_c("re2c", $re2c, text),
                    Contender::new("logos", || logos(text)),
                ])
            };
            all.collect()
        }
    };
}

language!(json, json_flex, json_re2c);
language!(c, c_flex, c_re2c);
language!(sql, sql_flex, sql_re2c);

#[cfg(feature = "peers")]
fn in_c(
    name: &str,
    scan: unsafe extern "C" fn(*mut u8, usize) -> u64,
    text: &str,
) -> Contender<'static> {
    let mut buffer = [text.as_bytes(), b"\0\0"].concat();
    // SAFETY: the scanners stay within the buffer, which ends in the two NULs that they need.
    Contender::new(name, move || unsafe { scan(buffer.as_mut_ptr(), buffer.len() - 2) })
}
