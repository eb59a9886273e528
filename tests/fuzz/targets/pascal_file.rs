//! No `.pas` file makes the compiler panic or hang, or breaks the IR in any pass.
#![no_main]

use std::hash::{DefaultHasher, Hash, Hasher};

// A short input cannot nest deeply, so the fuzzer's own stack is enough.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pascal::fuzz::compile(bytes));

/// Words that can mostly stand in each other's place.
const ALIKE: [&str; 9] = [
    "0 1 2 3 8 63 64 255 256 65536 16385 1048576 134217727 268435456 2147483647 2147483648 4294967296 \
     4611686018427387904 9223372036854775807 maxint (-1) (-maxint) (-maxint-1) 0.5 1e308 'a' nil []",
    "+ - * / div mod and or",
    "= < > <> <= >= in",
    "integer real char boolean text 0..255 -1..1 0..maxint",
    "abs sqr sin exp ln sqrt trunc round ord chr succ pred odd eof eoln not",
    "read readln write writeln reset rewrite get put page new dispose pack unpack",
    "true false input output",
    "to downto",
    "label const type var procedure function forward packed array set file record of begin end if then \
     else case while do repeat until for with goto ^ .. :=",
];

// Nearly every change of a byte ends at the parser, so most changes here are of whole words and phrases.
libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut hasher = DefaultHasher::new();
    let mut below = |count: usize| {
        seed.hash(&mut hasher);
        hasher.finish() as usize % count
    };
    if size == 0 || below(5) == 0 {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    }
    let text = data[..size].to_vec();
    let mut pieces: Vec<&[u8]> = if below(3) == 0 {
        text.split_inclusive(|&byte| byte == b';').collect()
    } else {
        text.chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric()).collect()
    };
    let filled: Vec<_> = (0..pieces.len()).filter(|&at| pieces[at] != b" ").collect();
    let mut choose = || filled.get(below(filled.len().max(1))).copied().unwrap_or(0);
    let (at, other) = (choose(), pieces[choose()]);
    let words = |group: &'static str| group.split(' ').map(str::as_bytes).collect::<Vec<_>>();
    let group = ALIKE.into_iter().map(words).find(|group| group.contains(&pieces[at]));
    match (group, below(6)) {
        (_, 0) => _ = pieces.remove(at),
        (_, 1) => pieces.insert(at, other),
        (Some(group), _) => pieces[at] = group[below(group.len())],
        (None, 2) => {
            let values = words(ALIKE[0]);
            pieces[at] = values[below(values.len())];
        }
        (None, _) => pieces[at] = other,
    }
    let changed = pieces.concat();
    let size = changed.len().min(max_size);
    data[..size].copy_from_slice(&changed[..size]);
    size
});
