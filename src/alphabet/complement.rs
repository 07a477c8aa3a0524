//! The other strand of a nucleotide sequence.

use alloc::vec::Vec;

use crate::Symbol;

const COMPLEMENTS: [u8; 256] = {
    let (bases, partners) = (b"ACGTURYKMBVDH", b"TGCAAYRMKVBHD");
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = byte as u8;
        byte += 1;
    }
    let mut pair = 0;
    while pair < bases.len() {
        table[bases[pair] as usize] = partners[pair];
        table[bases[pair].to_ascii_lowercase() as usize] = partners[pair].to_ascii_lowercase();
        pair += 1;
    }
    table
};

/// The IUPAC code that pairs with `base`, in the same case, in O(1) time.
///
/// `U` pairs with `A`, whose own partner is `T`. `N`, `S`, `W` and every symbol that is no
/// nucleotide code stay as they are.
///
/// ```
/// use sufflet::alphabet::complement;
/// assert_eq!(b"AcRN-".map(complement), *b"TgYN-");
/// ```
#[inline]
pub fn complement<S: Symbol>(base: S) -> S {
    match u8::try_from(base.into()) {
        Ok(byte) => S::truncate(COMPLEMENTS[usize::from(byte)].into()),
        Err(_) => base,
    }
}

/// The other strand of `sequence`, read in its own direction, in linear time.
///
/// ```
/// assert_eq!(sufflet::alphabet::reverse_complement(b"GATTACA"), b"TGTAATC");
/// ```
pub fn reverse_complement<S: Symbol>(sequence: &[S]) -> Vec<S> {
    sequence.iter().rev().copied().map(complement).collect()
}
