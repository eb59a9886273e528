//! Files and their buffer variables. A file that the program heading does not name lives in memory.
//! Input is lazy: nothing is read until the program looks, so prompts appear before their answers.

use super::super::{Fault, TEXT};
use super::{Address, Global, os, process};
use alloc::{boxed::Box, string::String, vec, vec::Vec};
use core::ffi::c_int;

/// A Pascal file variable: one word, zero until it is first used.
#[repr(transparent)]
pub struct Handle(Option<Box<File>>);

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Undefined,
    Reading,
    Writing,
}

#[derive(PartialEq)]
enum Backing {
    Memory,
    Standard,
    Named(Vec<u8>),
}

pub struct File {
    /// The whole of a file in memory; of any other, what is waiting to be consumed or written.
    pub(super) data: Vec<u8>,
    /// While reading, where in `data` the current component starts.
    pub(super) position: usize,
    mode: Mode,
    backing: Backing,
    /// `None` once the input has ended.
    descriptor: Option<c_int>,
    is_text: bool,
    pub(super) is_terminal: bool,
    /// The last byte to have left `data`.
    last: u8,
    /// Of one component in `data`.
    size: usize,
    is_signed: bool,
    /// At least a word: a component may be packed, but the buffer variable has the full size of its type.
    buffer_variable: Box<[u8]>,
    /// While reading, the buffer variable holds the current component; while writing, it has been used.
    pub(super) buffer_defined: bool,
}

const BLOCK: usize = 64 << 10;
const WORD: usize = 8;

/// The addresses of the file variables that are in use.
static OPEN: Global<Vec<usize>> = Global::new(Vec::new());
static STANDARD_OUTPUT: Global<Option<usize>> = Global::new(None);

fn handle_at<'a>(address: usize) -> &'a mut Handle {
    // SAFETY: an address is kept only until `close_files` says that its variable has ended.
    unsafe { &mut *Address(address).pointer() }
}

impl Handle {
    fn address(&mut self) -> usize {
        core::ptr::from_mut(self).expose_provenance()
    }

    fn create(&mut self, component: i64) -> &mut File {
        let (address, size) = (self.address(), component.unsigned_abs().max(1) as usize);
        self.0.get_or_insert_with(|| {
            OPEN.with(|open| open.push(address));
            Box::new(File {
                data: Vec::new(),
                position: 0,
                mode: Mode::Undefined,
                backing: Backing::Memory,
                descriptor: None,
                is_text: component == TEXT,
                is_terminal: false,
                last: b'\n',
                size,
                is_signed: component < 0,
                buffer_variable: vec![0; size.max(WORD)].into(),
                buffer_defined: false,
            })
        })
    }

    #[inline]
    fn in_mode(&mut self, mode: Mode, otherwise: Fault, line: i64) -> &mut File {
        match self.0.as_deref_mut() {
            Some(file) if file.mode == mode => file,
            Some(File { mode: Mode::Reading | Mode::Writing, .. }) => {
                process::fail(otherwise, line)
            }
            _ => process::fail(Fault::FileUndefined, line),
        }
    }

    #[inline]
    pub(super) fn reading(&mut self, line: i64) -> &mut File {
        self.in_mode(Mode::Reading, Fault::NotReading, line)
    }

    #[inline]
    pub(super) fn writing(&mut self, line: i64) -> &mut File {
        self.in_mode(Mode::Writing, Fault::NotWriting, line)
    }
}

impl File {
    #[cold]
    fn broken(&mut self, action: &str, error: os::Error, line: Option<i64>) -> ! {
        // Ending the program flushes every file, and this one must not fail again.
        self.data.clear();
        if error.is_closed_pipe() && matches!(self.backing, Backing::Standard) {
            process::finish();
        }
        let name = match &self.backing {
            Backing::Named(path) => String::from_utf8_lossy(path),
            _ if self.mode == Mode::Reading => "the input".into(),
            _ => "the output".into(),
        };
        process::abort(line, format_args!("cannot {action} {name}: {error}"))
    }

    pub(super) fn last_byte(&self) -> u8 {
        self.data.last().copied().unwrap_or(self.last)
    }

    /// Whether a whole component is at `position`, reading more if need be.
    #[inline]
    pub(super) fn has_component(&mut self, line: i64) -> bool {
        self.data.len() - self.position >= self.size || self.refill(line)
    }

    #[cold]
    fn refill(&mut self, line: i64) -> bool {
        let size = self.size;
        while let Some(descriptor) = self.descriptor {
            if let (Backing::Standard, Some(output)) =
                (&self.backing, STANDARD_OUTPUT.with(|output| *output))
            {
                handle_at(output).writing(line).flush(Some(line));
            }
            self.last = self.last_byte();
            self.data.drain(..self.position);
            self.position = 0;
            self.data.reserve(BLOCK.max(size));
            match os::read(descriptor, &mut self.data) {
                Ok(0) => self.release(),
                Ok(_) if self.data.len() >= size => return true,
                Ok(_) => {}
                Err(error) => self.broken("read", error, Some(line)),
            }
        }
        // Every line of a text ends, even the last.
        let line_is_open = self.is_text && self.last_byte() != b'\n';
        if line_is_open {
            self.data.push(b'\n');
        }
        line_is_open
    }

    /// The next character of a text, as its buffer variable shows it.
    #[inline]
    pub(super) fn current_char(&self) -> u8 {
        match self.data[self.position] {
            _ if self.buffer_defined => self.buffer_variable[0],
            b'\n' => b' ',
            byte => byte,
        }
    }

    #[inline]
    pub(super) fn make_room(&mut self, size: usize, line: i64) {
        if self.data.capacity() - self.data.len() < size {
            self.grow(size, line);
        }
    }

    #[cold]
    fn grow(&mut self, size: usize, line: i64) {
        self.flush(Some(line));
        let size = if self.backing == Backing::Memory { size } else { size.max(BLOCK) };
        if self.data.len() + size > super::heap::limit() || self.data.try_reserve(size).is_err() {
            process::fail(Fault::Heap, line);
        }
    }

    #[inline]
    pub(super) fn append(&mut self, bytes: &[u8], line: i64) {
        self.make_room(bytes.len(), line);
        self.data.extend_from_slice(bytes);
    }

    pub(super) fn flush(&mut self, line: Option<i64>) {
        if let (Mode::Writing, Some(descriptor)) = (self.mode, self.descriptor) {
            if let Err(error) = os::write(descriptor, &self.data) {
                self.broken("write", error, line);
            }
            self.last = self.last_byte();
            self.data.clear();
        }
    }

    fn release(&mut self) {
        if let (Some(descriptor), Backing::Named(_)) = (self.descriptor.take(), &self.backing) {
            os::close(descriptor);
        }
    }

    fn reopen(&mut self, mode: Mode, line: i64) {
        let (flags, wrong_mode) = match mode {
            Mode::Reading => (os::READ_ONLY, Fault::NotReading),
            _ => (os::REPLACE, Fault::NotWriting),
        };
        self.flush(Some(line));
        match &self.backing {
            Backing::Standard if self.mode == mode => return,
            Backing::Standard => process::fail(wrong_mode, line),
            Backing::Memory if mode == Mode::Writing => self.data.clear(),
            Backing::Memory if self.mode == Mode::Undefined => {
                process::fail(Fault::FileUndefined, line)
            }
            Backing::Memory => {}
            Backing::Named(path) => {
                let descriptor = os::open(path, flags)
                    .unwrap_or_else(|error| self.broken("open", error, Some(line)));
                self.release();
                self.descriptor = Some(descriptor);
                self.data.clear();
            }
        }
        (self.mode, self.position, self.last, self.buffer_defined) = (mode, 0, b'\n', false);
    }
}

pub fn bind_standard(handle: &mut Handle, descriptor: i64) {
    let is_output = descriptor == 1;
    if is_output {
        STANDARD_OUTPUT.with(|output| *output = Some(handle.address()));
    }
    let file = handle.create(TEXT);
    file.backing = Backing::Standard;
    file.descriptor = Some(descriptor as c_int);
    file.is_terminal = os::isatty(descriptor as c_int) == 1;
    file.mode = if is_output { Mode::Writing } else { Mode::Reading };
}

pub fn bind_named(handle: &mut Handle, component: i64, argument: i64, name: Address, length: i64) {
    let path = process::argument(argument as usize).unwrap_or_else(|| name.bytes(length).to_vec());
    handle.create(component).backing = Backing::Named(path);
}

/// Ends the files whose variables lie in memory that is about to be reused.
pub fn close_files(start: Address, size: i64) {
    let ending = start.0..start.0 + size as usize;
    OPEN.with(|open| {
        open.extract_if(.., |address| ending.contains(address))
            .for_each(|at| handle_at(at).0 = None)
    });
}

pub(super) fn flush_all() {
    for address in OPEN.with(|open| open.clone()) {
        if let Some(file) = &mut handle_at(address).0 {
            file.flush(None);
        }
    }
}

pub fn reset(handle: &mut Handle, component: i64, line: i64) {
    handle.create(component).reopen(Mode::Reading, line);
}

pub fn rewrite(handle: &mut Handle, component: i64, line: i64) {
    handle.create(component).reopen(Mode::Writing, line);
}

pub fn buffer(handle: &mut Handle, component: i64, line: i64) -> Address {
    let file = handle.create(component);
    if file.mode != Mode::Reading {
        file.buffer_defined = true;
    } else if !file.buffer_defined && file.has_component(line) {
        if file.is_text {
            file.buffer_variable[0] = file.current_char();
        } else {
            let component = &file.data[file.position..][..file.size];
            let is_negative = file.is_signed && component[file.size - 1] >= 0x80;
            file.buffer_variable[..WORD].fill(if is_negative { 0xff } else { 0 });
            file.buffer_variable[..file.size].copy_from_slice(component);
        }
        file.buffer_defined = true;
    }
    Address(file.buffer_variable.as_mut_ptr().expose_provenance())
}

pub fn get(handle: &mut Handle, line: i64) {
    let file = handle.reading(line);
    if !file.has_component(line) {
        process::fail(Fault::EndOfFile, line);
    }
    file.position += file.size;
    file.buffer_defined = false;
}

pub fn put(handle: &mut Handle, line: i64) {
    let file = handle.writing(line);
    if !file.buffer_defined {
        process::fail(Fault::BufferUndefined, line);
    }
    file.make_room(file.size, line);
    file.data.extend_from_slice(&file.buffer_variable[..file.size]);
}

pub fn eof(handle: &mut Handle, line: i64) -> i64 {
    let is_writing = matches!(handle.0.as_deref(), Some(File { mode: Mode::Writing, .. }));
    i64::from(is_writing || !handle.reading(line).has_component(line))
}
