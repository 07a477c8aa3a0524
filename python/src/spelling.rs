//! Between Python's strings and arrays and the symbols of a text index.

use numpy::PyArray1;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use sufflet::alphabet::{Codebook, Values};
use sufflet::{Alphabet, Symbol};

use crate::arrays;
use crate::errors::{Result, refusal, reserve};

/// Lone surrogates are characters of a `str` too.
const CODE_POINTS: (&str, &str) = ("utf-32-le", "surrogatepass");

/// Calls `visit` on each code point of `text`, until it returns `false`. Says whether it never did.
pub fn all_code_points(
    text: &Bound<'_, PyString>,
    visit: impl FnMut(u32) -> bool,
) -> PyResult<bool> {
    // Asking for UTF-8 leaves a copy in the `str`, which is worth its speed only for a short one.
    if text.len()? <= 4096
        && let Ok(text) = text.to_str()
    {
        return Ok(text.chars().map(u32::from).all(visit));
    }
    let encoded = text.call_method1("encode", CODE_POINTS)?;
    let words = encoded.extract::<&[u8]>()?.as_chunks().0.iter();
    Ok(words.copied().map(u32::from_le_bytes).all(visit))
}

/// Appends the symbols of `pattern`. A character or token that the alphabet lacks becomes what
/// `stand_in` gives. If that is `None`, the result is `false`.
pub fn encode<S: Symbol>(
    pattern: &Bound<'_, PyAny>,
    alphabet: Alphabet,
    symbols: &mut Vec<S>,
    stand_in: &mut dyn FnMut() -> Option<S>,
) -> Result<bool> {
    let holds_bytes = size_of::<S>() == 1 && alphabet != Alphabet::Characters;
    let mut push_bytes = |bytes: &[u8]| {
        reserve(symbols, bytes.len())?;
        symbols.extend(
            bytes
                .iter()
                .map(|&byte| S::try_from(byte.into()).unwrap_or_default()),
        );
        Ok(true)
    };
    let wrong_type = || {
        let expected = match alphabet {
            Alphabet::Characters => "the index holds characters, so a pattern is a str",
            _ if holds_bytes => "the index holds bytes, so a pattern is bytes; encode a str first",
            _ => "the index holds tokens, so a pattern is an array or a list of integers",
        };
        Err(PyTypeError::new_err(expected).into())
    };
    if let Ok(bytes) = pattern.cast::<PyBytes>() {
        return if holds_bytes {
            push_bytes(bytes.as_bytes())
        } else {
            wrong_type()
        };
    }
    match (pattern.cast::<PyString>(), alphabet) {
        (Ok(text), Alphabet::Characters) => {
            reserve(symbols, text.len()?)?;
            Ok(all_code_points(text, |code| {
                let symbol = S::try_from(code.into()).ok().or_else(&mut *stand_in);
                symbol.map(|symbol| symbols.push(symbol)).is_some()
            })?)
        }
        (Ok(text), _) if holds_bytes && alphabet != Alphabet::Raw => {
            push_bytes(text.to_str()?.as_bytes())
        }
        (Ok(_), _) | (_, Alphabet::Characters) => wrong_type(),
        _ => encode_tokens(&arrays::values(pattern)?, alphabet, symbols, stand_in),
    }
}

fn encode_tokens<S: Symbol>(
    tokens: &Values<'_>,
    alphabet: Alphabet,
    symbols: &mut Vec<S>,
    stand_in: &mut dyn FnMut() -> Option<S>,
) -> Result<bool> {
    let codebook = Codebook::from_parts(alphabet, size_of::<S>(), &[]);
    reserve(symbols, tokens.len())?;
    if let Some(all) = codebook.encode::<S>(tokens, None)? {
        symbols.extend(all);
        return Ok(true);
    }
    for token in tokens.iter() {
        let mut alone = Values::new();
        alone.push(token)?;
        let known = codebook
            .encode::<S>(&alone, None)?
            .and_then(|mut one| one.pop());
        let Some(symbol) = known.or_else(&mut *stand_in) else {
            return Ok(false);
        };
        symbols.push(symbol);
    }
    Ok(true)
}

/// The symbols of a query. Whatever the alphabet lacks becomes a symbol for which `occurs` is false.
pub fn encode_query<S: Symbol>(
    query: &Bound<'_, PyAny>,
    alphabet: Alphabet,
    occurs: impl Fn(S) -> bool,
) -> Result<Vec<S>> {
    let (mut symbols, mut unused) = (Vec::new(), None);
    let all = (0..=u64::MAX >> (64 - 8 * size_of::<S>())).rev();
    let find = || {
        all.clone()
            .filter_map(|value| S::try_from(value).ok())
            .find(|&s| !occurs(s))
    };
    let is_whole = encode(query, alphabet, &mut symbols, &mut || {
        *unused.get_or_insert_with(find)
    })?;
    let message =
        "the query has symbols that the index's type cannot hold; build it with a wider type";
    is_whole.then_some(symbols).ok_or_else(|| refusal(message))
}

/// Symbols as the type that they were given in: `str`, `bytes` or an array of numbers.
pub fn decode<'py, S: Symbol>(
    py: Python<'py>,
    symbols: impl Iterator<Item = S>,
    alphabet: Alphabet,
) -> Result<Bound<'py, PyAny>> {
    let numbers = symbols.map(Into::<u64>::into);
    if alphabet == Alphabet::Characters {
        let words: Vec<u8> = numbers
            .flat_map(|code| (code as u32).to_le_bytes())
            .collect();
        return Ok(PyBytes::new(py, &words).call_method1("decode", CODE_POINTS)?);
    }
    if size_of::<S>() == 1 {
        let bytes: Vec<u8> = numbers.map(|byte| byte as u8).collect();
        return Ok(PyBytes::new(py, &bytes).into_any());
    }
    let codebook = Codebook::from_parts(alphabet, size_of::<S>(), &[]);
    Ok(match alphabet {
        Alphabet::Raw if size_of::<S>() == 8 => PyArray1::from_iter(py, numbers).into_any(),
        Alphabet::Float32 | Alphabet::Float64 => {
            let float = |symbol| codebook.value(symbol)?.to_f64();
            PyArray1::from_iter(py, numbers.map(|s| float(s).unwrap_or(f64::NAN))).into_any()
        }
        _ => {
            let integer = |symbol| Some(codebook.value(symbol)?.to_i128()? as i64);
            PyArray1::from_iter(py, numbers.map(|s| integer(s).unwrap_or_default())).into_any()
        }
    })
}
