//! The one list of the library's entry points.

/// Hands the list to `$consumer`, which makes of it the IR's names for the routines, the object
/// file's symbols or the interpreter's dispatch. `line` is the line to blame.
macro_rules! routines {
    ($consumer:ident) => {
        $consumer! {
            BindStandard = file::bind_standard(file: &mut Handle, descriptor: i64);
            BindNamed = file::bind_named(file: &mut Handle, component: i64, argument: i64, name: Address, length: i64);
            CloseFiles = file::close_files(start: Address, size: i64);
            Reset = file::reset(file: &mut Handle, component: i64, line: i64);
            Rewrite = file::rewrite(file: &mut Handle, component: i64, line: i64);
            Buffer = file::buffer(file: &mut Handle, component: i64, line: i64) -> Address;
            Get = file::get(file: &mut Handle, line: i64);
            Put = file::put(file: &mut Handle, line: i64);
            Eof = file::eof(file: &mut Handle, line: i64) -> i64;
            Eoln = read::eoln(file: &mut Handle, line: i64) -> i64;
            ReadChar = read::read_char(file: &mut Handle, line: i64) -> i64;
            ReadInteger = read::read_integer(file: &mut Handle, line: i64) -> i64;
            ReadReal = read::read_real(file: &mut Handle, line: i64) -> f64;
            ReadLine = read::read_line(file: &mut Handle, line: i64);
            WriteChar = write::write_char(file: &mut Handle, value: i64, width: i64, line: i64);
            WriteInteger = write::write_integer(file: &mut Handle, value: i64, width: i64, line: i64);
            WriteBoolean = write::write_boolean(file: &mut Handle, value: i64, width: i64, line: i64);
            WriteString = write::write_string(file: &mut Handle, text: Address, length: i64, width: i64, line: i64);
            WriteFloating = write::write_floating(file: &mut Handle, value: f64, width: i64, line: i64);
            WriteFixed = write::write_fixed(file: &mut Handle, value: f64, width: i64, places: i64, line: i64);
            WriteLine = write::write_line(file: &mut Handle, line: i64);
            Page = write::page(file: &mut Handle, line: i64);
            New = heap::new(pool: &mut Pool, size: i64, line: i64) -> Address;
            Dispose = heap::dispose(pool: &mut Pool, variable: Address);
            NewChecked = heap::new_checked(pool: &mut Pool, size: i64, line: i64) -> i64;
            DisposeChecked = heap::dispose_checked(pool: &mut Pool, variable: Address);
            Copy = memory::copy(to: Address, from: Address, size: i64);
            Clear = memory::clear(start: Address, size: i64);
            Compare = memory::compare(left: Address, right: Address, size: i64) -> i64;
            Sin = math::sine(x: f64) -> f64;
            Cos = math::cosine(x: f64) -> f64;
            Arctan = math::arctangent(x: f64) -> f64;
            Exp = math::exponential(x: f64) -> f64;
            Ln = math::logarithm(x: f64) -> f64;
        }
    };
}
