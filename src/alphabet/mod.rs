//! What a symbol means.
//!
//! An index stores its [`Alphabet`], so that every program that opens it reads a pattern alike.

use crate::Symbol;

/// What the symbols of an index stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// Bytes, tokens or other numbers that mean only themselves.
    #[default]
    Raw,
    /// The bytes of UTF-8 text.
    Utf8,
    /// The bytes of UTF-8 text, with ASCII letters folded to upper case.
    Utf8IgnoreCase,
    /// The letters of DNA, RNA or protein sequences, folded to upper case.
    Sequence,
    /// Unicode code points, one to a symbol.
    Characters,
}

impl Alphabet {
    /// Every alphabet, at the index of its code in a file. New ones go at the end.
    const BY_CODE: &[Self] = &[
        Self::Raw,
        Self::Utf8,
        Self::Utf8IgnoreCase,
        Self::Sequence,
        Self::Characters,
    ];

    /// Whether texts and patterns have their ASCII letters folded to upper case.
    #[inline]
    pub fn folds_case(self) -> bool {
        matches!(self, Self::Utf8IgnoreCase | Self::Sequence)
    }

    /// The symbol that an index with this alphabet stores, and searches for, in place of `symbol`.
    #[inline]
    pub fn fold<S: Symbol>(self, symbol: S) -> S {
        let value: u64 = symbol.into();
        let letters = if self.folds_case() { 26 } else { 0 };
        let is_lower = value.wrapping_sub(u64::from(b'a')) < letters;
        S::truncate(value - u64::from(is_lower) * u64::from(b'a' - b'A'))
    }

    pub(crate) fn code(self) -> u8 {
        self as u8
    }

    pub(crate) fn from_code(code: u8) -> Option<Self> {
        Self::BY_CODE.get(usize::from(code)).copied()
    }
}
