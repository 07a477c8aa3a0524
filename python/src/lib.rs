//! The native half of the Python package: the library's calls, for whichever symbol type an index has.
//!
//! The Python half, in `sufflet/`, has the public classes. It hands over arrays that are flat and in
//! the machine's byte order, and gives the columns of each result their names.

// Only Python sees these types.
#![allow(missing_debug_implementations)]

/// Evaluates `body` with the type `S` set to the symbol of so many bytes.
macro_rules! with_symbol {
    ($width:expr, $S:ident => $body:expr) => {
        match $width {
            1 => with_symbol!(@u8, $S, $body),
            2 => with_symbol!(@u16, $S, $body),
            4 => with_symbol!(@u32, $S, $body),
            _ => with_symbol!(@u64, $S, $body),
        }
    };
    (@$symbol:ty, $S:ident, $body:expr) => {{
        type $S = $symbol;
        $body
    }};
}

mod analysis;
mod arrays;
mod errors;
mod file;
mod matrix;
mod search;
mod spelling;
mod text;
mod tree;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::analysis::Analysis;
    #[pymodule_export]
    use crate::file::File;
    #[pymodule_export]
    use crate::matrix::{Blocks, Matrices, build_matrix};
    #[pymodule_export]
    use crate::search::Search;
    #[pymodule_export]
    use crate::text::{Text, build_text};
    #[pymodule_export]
    use crate::tree::{Node, Walk};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
