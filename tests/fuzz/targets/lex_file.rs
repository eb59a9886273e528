#![no_main]

use lexgen::tryout::Scanner;
use support::diagnostic::Style;
use support::{Diagnostics, Source};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let (source, mut diagnostics) = (Source::decode("fuzz.l", file), Diagnostics::new());
    if let Some(scanner) = Scanner::new(&source, file.len().is_multiple_of(4), &mut diagnostics) {
        let (mut scan, mut at) = (scanner.scan(file), 0);
        while at < file.len() {
            at = scan.match_at(at, scanner.initial()).end.max(at + 1);
        }
        assert!(scanner.code(&source, &mut diagnostics).is_some() || diagnostics.has_errors());
        if file.len() % 8 == 1 {
            scanner.page(&source);
        }
    } else {
        assert!(diagnostics.has_errors());
    }
    diagnostics.render(&source, Style::Plain);
    diagnostics.render(&source, Style::Json);
});
