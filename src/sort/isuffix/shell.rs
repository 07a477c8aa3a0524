//! The order in which an Istring reads a square (Na, Lee and Kim, section 2.1).
//!
//! Shell `s` grows an `s` x `s` square by one: first row `s` (`s` cells), then column `s` (`s + 1`
//! cells). Each of the two is an Icharacter, and shell 0 has only its column:
//!
//! ```text
//! 0  2  6
//! 1  3  7
//! 4  5  8
//! ```
//!
//! A *depth* counts cells in this order. It is the paper's Elcp as one number, so that the tree
//! can treat Isuffixes as plain strings. Everything here takes O(1) time.

/// The square root, rounded down.
#[inline]
pub(crate) fn square_root(value: usize) -> usize {
    // The processor's root is several times as fast, and exact for integers of this size.
    #[cfg(feature = "std")]
    if let Ok(value) = u32::try_from(value) {
        return f64::from(value).sqrt() as u32 as usize;
    }
    value.isqrt()
}

/// The cell at `depth`, as (column, row) from the square's corner.
#[inline]
pub(crate) fn cell(depth: usize) -> (usize, usize) {
    let shell = square_root(depth);
    let along = depth - shell * shell;
    if along < shell {
        (along, shell)
    } else {
        (shell, along - shell)
    }
}

/// The depth of the cell in column `x` and row `y`. The inverse of [`cell`].
#[inline]
pub(crate) fn depth(x: usize, y: usize) -> usize {
    if x < y { y * y + x } else { x * x + x + y }
}

/// The Elcp `(l, h)` of `depth`: `l` whole Icharacters and `h` cells of the next.
#[inline]
pub(crate) fn elcp(depth: usize) -> (usize, usize) {
    let (x, y) = cell(depth);
    if x < y { (2 * y - 1, x) } else { (2 * x, y) }
}

/// The number of cells in the first `count` Icharacters. Adding `h` inverts [`elcp`].
#[inline]
pub(crate) fn icharacters_len(count: usize) -> usize {
    count.div_ceil(2) * (count / 2 + 1)
}

/// The length of an Isuffix that has `columns` columns and `rows` rows before its matrix ends.
#[inline]
pub(crate) fn isuffix_len(columns: usize, rows: usize) -> usize {
    if rows <= columns {
        rows * rows
    } else {
        columns * columns + columns
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_are_exact_around_every_square() {
        for root in 1..=usize::from(u16::MAX) {
            let around = [root * root - 1, root * root, root * root + 2 * root];
            assert_eq!(around.map(square_root), [root - 1, root, root]);
        }
    }

    #[test]
    fn depths_cells_and_elcps_follow_the_icharacters() {
        let mut next = 0;
        for l in 0..40usize {
            assert_eq!(icharacters_len(l), next);
            let shell = l.div_ceil(2);
            for h in 0..l / 2 + 1 {
                let (x, y) = if l % 2 == 1 { (h, shell) } else { (shell, h) };
                assert_eq!((cell(next), depth(x, y)), ((x, y), next));
                assert_eq!(elcp(next), (l, h));
                next += 1;
            }
        }
    }

    #[test]
    fn an_isuffix_ends_at_the_first_cell_outside() {
        for columns in 1..8 {
            for rows in 1..8 {
                let inside = |&depth: &usize| cell(depth).0 < columns && cell(depth).1 < rows;
                assert_eq!(isuffix_len(columns, rows), (0..).take_while(inside).count());
            }
        }
    }
}
