//! What only a linked program needs: `main`, its stack, non-local jumps and the exported symbols.

use super::Fault;
use super::library::{
    self, Address, file, file::Handle, heap, heap::Pool, math, memory, os, process, read, write,
};
use core::alloc::{GlobalAlloc, Layout};
use core::arch::naked_asm;
use core::ffi::{c_char, c_int};

macro_rules! export {
    ($($variant:ident = $module:ident::$name:ident($($parameter:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[unsafe(export_name = concat!("pascal_", stringify!($name)))]
        extern "C" fn $name($($parameter: $type),*) $(-> $result)? {
            $module::$name($($parameter),*)
        }
    )*};
}
routines!(export);

unsafe extern "C" {
    #[link_name = "pascal_program_"]
    fn pascal_program();
    static pascal_source_name: c_char;
}

/// Checked code compares its stack pointer with this.
#[unsafe(export_name = "pascal_stack_limit")]
static mut STACK_LIMIT: usize = 0;

/// Room below the limit for this library and for small leaf procedures, which do not check.
const STACK_RESERVE: usize = 256 << 10;

#[unsafe(no_mangle)]
unsafe extern "C" fn main(count: c_int, arguments: *const *const c_char) -> c_int {
    // SAFETY: the C start-up code passes `count` strings, and the compiler defines the other symbols.
    unsafe {
        let text = |pointer| core::ffi::CStr::from_ptr(pointer).to_bytes().to_vec();
        let arguments = (1..count as usize).map(|index| text(*arguments.add(index))).collect();
        process::start(text(&raw const pascal_source_name), arguments);
        os::on_invalid_access(invalid_access);
        let (bottom, size) = library::map_stack(STACK_RESERVE);
        STACK_LIMIT = bottom + STACK_RESERVE;
        run_on(bottom + size);
    }
    process::finish()
}

extern "C" fn invalid_access(_signal: c_int) {
    process::abort(
        None,
        format_args!("invalid memory access: an undefined pointer, or an unchecked error"),
    )
}

#[unsafe(naked)]
unsafe extern "C" fn run_on(stack_top: usize) {
    naked_asm!("push rbp", "mov rbp, rsp", "mov rsp, rdi", "call {}", "leave", "ret", sym pascal_program)
}

/// Failed checks jump here, perhaps with the stack pointer far beyond the stack.
#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn pascal_fail(code: u64) -> ! {
    naked_asm!(
        "cmp rsp, [rip + {limit}]", "cmovl rsp, [rip + {limit}]", "and rsp, -16", "call {report}",
        limit = sym STACK_LIMIT, report = sym report,
    )
}

extern "C" fn report(code: u64) -> ! {
    let (fault, line) = Fault::decode(code);
    process::fail(fault, line)
}

/// Saves the caller's state and returns 0; returns again, with the label, on `pascal_jump`.
#[unsafe(naked)]
#[unsafe(no_mangle)]
unsafe extern "C" fn pascal_mark(context: *mut [usize; 8]) -> i64 {
    naked_asm!(
        "pop rcx",
        "mov [rdi], rsp",
        "mov [rdi + 8], rcx",
        "mov [rdi + 16], rbx",
        "mov [rdi + 24], rbp",
        "mov [rdi + 32], r12",
        "mov [rdi + 40], r13",
        "mov [rdi + 48], r14",
        "mov [rdi + 56], r15",
        "push rcx",
        "xor eax, eax",
        "ret",
    )
}

#[unsafe(no_mangle)]
unsafe extern "C" fn pascal_jump(context: &[usize; 8], label: i64) -> ! {
    #[unsafe(naked)]
    unsafe extern "C" fn resume(context: &[usize; 8], label: i64) -> ! {
        naked_asm!(
            "mov rsp, [rdi]",
            "mov rbx, [rdi + 16]",
            "mov rbp, [rdi + 24]",
            "mov r12, [rdi + 32]",
            "mov r13, [rdi + 40]",
            "mov r14, [rdi + 48]",
            "mov r15, [rdi + 56]",
            "mov rax, rsi",
            "jmp [rdi + 8]",
        )
    }
    // SAFETY: Pascal's scopes let a `goto` reach only an activation that has not ended.
    unsafe {
        let bottom = STACK_LIMIT - STACK_RESERVE;
        file::close_files(Address(bottom), (context[0] - bottom) as i64);
        resume(context, label)
    }
}

struct Malloc;

// SAFETY: nothing in the library needs more than `malloc`'s alignment.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { malloc(layout.size()) }
    }
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { free(block) }
    }
    unsafe fn realloc(&self, block: *mut u8, _: Layout, size: usize) -> *mut u8 {
        unsafe { realloc(block, size) }
    }
}

unsafe extern "C" {
    fn malloc(size: usize) -> *mut u8;
    fn realloc(block: *mut u8, size: usize) -> *mut u8;
    fn free(block: *mut u8);
}

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    process::abort(None, format_args!("{}", info.message()))
}

// The precompiled `core` and `alloc` name the unwinder, though here a panic never unwinds.
core::arch::global_asm!(
    ".globl rust_eh_personality, _Unwind_Resume",
    "rust_eh_personality:",
    "_Unwind_Resume:",
    "ud2"
);
