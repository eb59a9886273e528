use super::*;

/// The inputs that wait for an included one to end, and the changes that an action has asked for.
#[derive(Clone, Default)]
pub struct Includes<'input> {
    waiting: self::alloc::vec::Vec<(Buffer<'input>, Place)>,
    requests: self::alloc::vec::Vec<Request<'input>>,
    /// How many inputs wait once the requests are met.
    pub depth: usize,
}

#[derive(Clone)]
enum Request<'input> {
    Push(Buffer<'input>),
    Replace(Buffer<'input>),
    Pop,
}

impl<'input> Includes<'input> {
    pub fn push(&mut self, input: impl Into<Buffer<'input>>) {
        self.depth += 1;
        self.requests.push(Request::Push(input.into()));
    }

    pub fn replace(&mut self, input: impl Into<Buffer<'input>>) {
        self.requests.push(Request::Replace(input.into()));
    }

    /// Whether there was an input to go back to.
    pub fn pop(&mut self) -> bool {
        let Some(depth) = self.depth.checked_sub(1) else { return false };
        self.depth = depth;
        self.requests.push(Request::Pop);
        true
    }

    pub fn switch(&mut self, input: &mut Buffer<'input>, cursor: &mut Cursor) {
        for request in self.requests.drain(..) {
            let next = match request {
                Request::Push(included) => {
                    let place = cursor.place(input);
                    self.waiting.push((core::mem::take(input), place));
                    Some((included, FIRST_PLACE))
                }
                Request::Replace(other) => Some((other, FIRST_PLACE)),
                Request::Pop => self.waiting.pop(),
            };
            if let Some((next, place)) = next {
                *input = next;
                cursor.move_to(place);
            }
        }
    }
}
