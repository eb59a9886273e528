//! The preprocessor's line markers, such as `# 12 "main.c" 2`, which lead back to the original files.

use examples::Source;

#[derive(Default)]
pub struct LineMarkers<'input>(Vec<Marker<'input>>);

struct Marker<'input> {
    /// Where the marker's own line ends.
    end: usize,
    /// The number of the line after it.
    line: usize,
    file: Option<&'input str>,
}

impl<'input> LineMarkers<'input> {
    pub fn mark(&mut self, text: &'input str, end: usize) {
        let mut numbers = text.split(|c: char| !c.is_ascii_digit());
        let line = numbers.find_map(|digits| digits.parse::<u32>().ok()).unwrap_or(1) as usize;
        let file = text.split_once('"').and_then(|(_, rest)| Some(rest.rsplit_once('"')?.0));
        let file = file.or(self.0.last().and_then(|last| last.file));
        self.0.push(Marker { end, line, file });
    }

    /// Gives the original file and line of an offset. Offsets must be asked for in ascending order.
    pub fn locator<'a>(&'a self, source: &'a Source) -> impl FnMut(usize) -> (&'a str, usize) {
        let mut markers = self.0.iter().peekable();
        let (mut file, mut line, mut counted) = (source.name.as_str(), 1, 0);
        move |offset| {
            while let Some(marker) = markers.next_if(|marker| marker.end < offset) {
                (file, line, counted) = (marker.file.unwrap_or(file), marker.line, marker.end + 1);
            }
            line += source.text[counted..offset].matches('\n').count();
            counted = offset;
            (file, line)
        }
    }
}
