//! The required functions that are no instruction of the machine.

#[link(name = "m")]
unsafe extern "C" {
    #[link_name = "sin"]
    pub safe fn sine(x: f64) -> f64;
    #[link_name = "cos"]
    pub safe fn cosine(x: f64) -> f64;
    #[link_name = "atan"]
    pub safe fn arctangent(x: f64) -> f64;
    #[link_name = "exp"]
    pub safe fn exponential(x: f64) -> f64;
    #[link_name = "log"]
    pub safe fn logarithm(x: f64) -> f64;
}
