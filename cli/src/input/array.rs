//! Tokens and matrices as the readers leave them: values with a shape, not yet symbols.

use anyhow::{Result, ensure};
use bytemuck::Pod;
use sufflet::alphabet::Values;

use super::stream::{Stream, reserve};

/// What is known of a list of tokens or of a matrix, beside its values.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// The path that it was read from.
    pub name: Vec<u8>,
    /// Its columns, or its tokens.
    pub width: usize,
    /// Its rows, which for tokens is 1.
    pub height: usize,
    /// For tokens, the bytes to give each at least, so that a query of the same type fits.
    pub token_width: Option<usize>,
    /// The file's format, if saving in it changes pixels.
    pub lossy: Option<&'static str>,
}

impl Outline {
    /// What to tell the user if the file's format changes pixels.
    pub fn loss(&self) -> Option<String> {
        let (name, format) = (String::from_utf8_lossy(&self.name), self.lossy?);
        Some(format!(
            "{name}: {format} changes pixels, and matching is exact; use lossless files such as PNG"
        ))
    }
}

/// One file's values, row by row.
pub(super) type Array = (Outline, Values<'static>);

/// The arrays of several files.
#[derive(Debug, Default)]
pub struct Arrays {
    /// The outline of each.
    pub outlines: Vec<Outline>,
    /// The values of each.
    pub values: Vec<Values<'static>>,
}

impl Arrays {
    /// The number of values in all arrays.
    pub fn value_count(&self) -> usize {
        self.values.iter().map(Values::len).sum()
    }
}

pub(super) fn matrix(width: usize, height: usize, values: Values<'static>) -> Array {
    let outline = Outline {
        width,
        height,
        ..Outline::default()
    };
    (outline, values)
}

pub(super) fn tokens(token_width: usize, values: Values<'static>) -> Array {
    let (mut outline, values) = matrix(values.len(), 1, values);
    outline.token_width = Some(token_width);
    (outline, values)
}

/// Reads a file of little-endian tokens of `N` bytes.
pub(super) fn read_tokens<T, const N: usize>(
    stream: Stream,
    load: fn([u8; N]) -> T,
) -> Result<Array>
where
    Values<'static>: From<Vec<T>>,
{
    let bytes = stream.into_bytes()?;
    ensure!(
        !bytes.starts_with(b"\x93NUMPY"),
        "it is an .npy file, whose header would shift every position; read it as `npy`"
    );
    let (whole, rest) = bytes.as_chunks();
    ensure!(
        rest.is_empty(),
        "its {} bytes are no whole number of {}-bit tokens",
        bytes.len(),
        8 * N
    );
    let mut items = Vec::new();
    reserve(&mut items, whole.len())?;
    items.extend(whole.iter().copied().map(load));
    Ok(tokens(N, items.into()))
}

/// One direction through stored items: how many steps, and how far each one goes.
pub(super) type Axis = (usize, isize);

/// The items in the order of three nested loops, the last innermost. An axis whose steps go
/// backwards starts at its far end. This turns, mirrors and transposes.
pub(super) fn rearranged<T: Pod>(items: &[T], axes: [Axis; 3]) -> Result<Vec<T>> {
    let offsets = |(len, stride): Axis| {
        let place = move |step| if stride < 0 { len - 1 - step } else { step };
        (0..len).map(move |step| place(step) * stride.unsigned_abs())
    };
    let mut ordered = Vec::new();
    reserve(&mut ordered, items.len())?;
    if !items.is_empty() {
        for outer in offsets(axes[0]) {
            for middle in offsets(axes[1]) {
                ordered.extend(offsets(axes[2]).map(|inner| items[outer + middle + inner]));
            }
        }
    }
    Ok(ordered)
}
