//! The integer type of a build's working arrays: 32 bits where they suffice, else 64.

use super::Symbol;

/// A position, rank, depth or node number in a working array.
pub(crate) trait Word: Symbol {
    /// The signed type of the same width, which libsais writes.
    type Signed: bytemuck::Pod;

    const BITS: u32;
    const ZERO: Self;
    /// The largest value. It is never a position, so it can stand for "none".
    const NONE: Self;

    /// The low bits of `value`.
    fn new(value: usize) -> Self;
    fn get(self) -> usize;

    /// Whether every value up to `largest` fits and leaves the top bit free for a mark.
    fn holds(largest: u64) -> bool {
        largest < (1 << (Self::BITS - 1)) - 1
    }
}

macro_rules! impl_word {
    ($($unsigned:ty: $signed:ty),*) => {$(
        impl Word for $unsigned {
            type Signed = $signed;

            const BITS: u32 = Self::BITS;
            const ZERO: Self = 0;
            const NONE: Self = Self::MAX;

            #[inline]
            fn new(value: usize) -> Self {
                value as Self
            }

            #[inline]
            fn get(self) -> usize {
                self as usize
            }
        }
    )*};
}

impl_word!(u32: i32, u64: i64);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_narrow_word_gives_way_before_its_sign_bit() {
        assert!(u32::holds((1 << 31) - 2));
        for len in [(1 << 31) - 1, 1 << 31, (1 << 32) - 1, 1 << 32] {
            assert!(!u32::holds(len));
            assert!(u64::holds(len));
        }
    }
}
