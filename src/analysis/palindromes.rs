//! Maximal palindromes, by Manacher's algorithm.
//!
//! Within the palindrome that reaches furthest right, a centre has at least what its mirror image
//! has. So only symbols beyond that reach are ever compared with success, and the time is linear.
//! Centre c lies on symbol c / 2 if c is odd, and just before it otherwise.

use core::iter;

use super::Span;
use super::positions::{Numbers, documents};
use crate::alphabet::complement;
use crate::text::Hit;
use crate::{Result, Symbol, Symbols, TextIndex};

/// The longest palindrome around each centre, on a symbol or between two, that has at least
/// `min_len` symbols and is not empty.
///
/// They come by document, then by centre. The whole iteration takes O(n) time, and eight bytes for
/// each symbol of the longest document.
///
/// # Errors
/// [`Error::OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// let index = sufflet::TextIndex::new(b"abbacac")?;
/// let found: Vec<_> = sufflet::analysis::palindromes(&index, 3)?
///     .map(|palindrome| (palindrome.start.offset, palindrome.symbols.as_bytes()))
///     .collect();
/// assert_eq!(found, [(0, &b"abba"[..]), (3, b"aca"), (4, b"cac")]);
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn palindromes<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
    min_len: usize,
) -> Result<impl Iterator<Item = Span<'_, S>>> {
    manacher(index, min_len, |left, right| left == right)
}

/// As [`palindromes`], but for strings that equal their own reverse complement.
///
/// Bases pair as [`complement`] says, and `U` stands for `T`. Since `N`, `S`, `W` and symbols that
/// are no bases pair with themselves, only they can be the middle of an odd length.
///
/// # Errors
/// [`Error::OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// let index = sufflet::TextIndex::new(b"CCGAATTCAA")?;
/// let mut found = sufflet::analysis::reverse_complement_palindromes(&index, 4)?;
/// assert_eq!(found.next().unwrap().symbols, b"GAATTC");
/// # Ok::<(), sufflet::Error>(())
/// ```
pub fn reverse_complement_palindromes<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
    min_len: usize,
) -> Result<impl Iterator<Item = Span<'_, S>>> {
    // Mirroring needs a symmetric pairing. Complementing twice turns `U` into `T`, which gives one.
    manacher(index, min_len, |left, right| {
        complement(left) == complement(complement(right))
    })
}

fn manacher<S: Symbol, D: AsRef<[u8]>>(
    index: &TextIndex<S, D>,
    min_len: usize,
    pairs: impl Fn(S, S) -> bool,
) -> Result<impl Iterator<Item = Span<'_, S>>> {
    let longest = documents(index).map(|(_, symbols)| symbols.len()).max();
    let longest = longest.unwrap_or_default();
    let mut lens = Numbers::new(2 * longest, longest)?;
    let centres = documents(index).flat_map(|(document, symbols)| {
        (0..2 * symbols.len()).map(move |centre| (document, symbols, centre))
    });
    // The palindrome that reaches furthest: its centre, and the centre just after its last symbol.
    let (mut mirror, mut reach) = (0, 0);
    Ok(centres.filter_map(move |(document, symbols, centre)| {
        if centre == 0 {
            reach = 0;
        }
        let known = match reach > centre {
            true => lens.get(2 * mirror - centre).min(reach - centre),
            false => 0,
        };
        let len = grow(symbols, centre, known, &pairs);
        lens.set(centre, len);
        if centre + len > reach {
            (mirror, reach) = (centre, centre + len);
        }
        let offset = (centre - len) / 2;
        (len >= min_len.max(1)).then(|| Span {
            start: Hit::new(document, offset),
            symbols: symbols.slice(offset..offset + len),
        })
    }))
}

/// The length of the longest palindrome around `centre`, given that of one.
#[inline]
fn grow<S: Symbol>(
    symbols: Symbols<'_, S>,
    centre: usize,
    known: usize,
    pairs: impl Fn(S, S) -> bool,
) -> usize {
    // From nothing around an odd centre, both sides begin at the middle symbol.
    let left = symbols.slice(..(centre - known).div_ceil(2)).iter().rev();
    let right = symbols.slice((centre + known) / 2..).iter();
    let steps = iter::zip(left, right).take_while(|&(left, right)| pairs(left, right));
    (known + 2 * steps.count()).saturating_sub((centre + known) % 2)
}
