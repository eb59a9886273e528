use std::fs;
use std::path::PathBuf;

/// So that a few large files do not stand for all.
const LARGEST: u64 = 200_000;

/// Up to about `size` bytes of this machine's files with an extension, one after another.
pub(super) fn files(extension: &str, size: usize) -> String {
    let (mut folders, mut paths) = (vec![PathBuf::from("/usr")], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if path.extension().is_some_and(|it| it == extension)
                && entry.metadata().is_ok_and(|it| it.len() <= LARGEST)
            {
                paths.push(path);
            }
        }
    }
    paths.sort();
    fastrand::Rng::with_seed(1).shuffle(&mut paths);

    let mut all = String::new();
    // The scanners in C end at a NUL.
    for text in paths.iter().flat_map(fs::read_to_string).filter(|text| !text.contains('\0')) {
        all += &text;
        all += "\n";
        if all.len() >= size {
            break;
        }
    }
    all
}
