//! What a sparse index keeps of the symbols around a sample, so that a search seldom reads them.

use crate::Symbol;

/// The symbols before a sample that its context covers, at two bits each.
const CONTEXT_LEN: usize = 8;

/// The first eight bytes of a string as a number that sorts as the string does. A shorter string
/// is filled up with `padding`.
#[inline]
pub(super) fn leading_bytes<S: Symbol>(mut symbols: impl Iterator<Item = S>, padding: S) -> u64 {
    (0..8 / S::WIDTH).fold(0, |key, _| {
        key.unbounded_shl(8 * S::WIDTH as u32) | symbols.next().unwrap_or(padding).into()
    })
}

/// Two bits for each of the last symbols of `before`, the last lowest, and the mask of those bits.
///
/// The two bits are the exclusive or of all of a symbol's pairs of bits, which tells A, C, G and T
/// apart. A long context thus filters most where it is needed most: the more of a pattern lies
/// before a sample, the less of it is left to narrow the ranks.
#[inline]
pub(super) fn context<S: Symbol>(before: impl DoubleEndedIterator<Item = S>) -> (u16, u16) {
    let (mut bits, mut mask) = (0, 0);
    for (distance, symbol) in before.rev().take(CONTEXT_LEN).enumerate() {
        let halve = |value: u64, shift: u32| value ^ value >> shift;
        let digest = [32, 16, 8, 4, 2].into_iter().fold(symbol.into(), halve) as u16 & 3;
        bits |= digest << (2 * distance);
        mask |= 3 << (2 * distance);
    }
    (bits, mask)
}
