/// All items on one line: each token as `Debug` prints it, each error's kind in angle brackets.
macro_rules! show {
    ($items:expr) => {
        Iterator::map($items, |item| match item {
            Result::Ok((_, token, _)) => format!("{:?}", token).replace('"', ""),
            Result::Err(error) => format!("<{}>", error.kind),
        })
        .take(100)
        .collect::<Vec<_>>()
        .join(" ")
    };
}
