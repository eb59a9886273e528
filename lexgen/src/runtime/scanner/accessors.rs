/// The methods of every kind of scanner, given the type of its `extra` and the field with its text.
macro_rules! accessors {
    ($extra:ty, $text:ident) => {
        /// The start condition of the next match.
        pub fn condition(&self) -> StartCondition {
            self.cursor.condition
        }

        /// Switches the start condition, as `BEGIN` does.
        pub fn begin(&mut self, condition: StartCondition) {
            self.cursor.begin(condition);
        }

        /// What actions know as `yyextra`.
        pub fn extra(&self) -> &$extra {
            &self.extra
        }

        /// What actions know as `yyextra`.
        pub fn extra_mut(&mut self) -> &mut $extra {
            &mut self.extra
        }

        /// Ends the scan, and gives what actions knew as `yyextra`.
        pub fn into_extra(self) -> $extra {
            self.extra
        }
        //? if Lines

        /// `yylineno`: the line on which the last match ends.
        pub fn line(&mut self) -> usize {
            self.cursor.count_lines(&self.$text)
        }
        //? end
        //? if Echo

        /// Makes `ECHO` write here, and not to standard output.
        pub fn set_output(
            &mut self,
            output: self::alloc::sync::Arc<self::std::sync::Mutex<dyn self::std::io::Write + Send>>,
        ) {
            self.cursor.output = Some(output);
        }
        //? end
    };
}
