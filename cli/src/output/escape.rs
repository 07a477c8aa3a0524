//! Makes any bytes safe to print: in a row, in JSON, in DOT or in a message.
//!
//! What comes out is valid UTF-8 with no character that ends a line or steers a terminal.

use std::io::Write;

/// Appends `bytes` as a field of a tab-separated row.
pub fn field(bytes: &[u8], out: &mut Vec<u8>) {
    if is_plain(bytes) {
        return out.extend_from_slice(bytes);
    }
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\\' => out.extend_from_slice(br"\\"),
                _ => visible(character, out),
            }
        }
        hexadecimal(chunk.invalid(), out);
    }
}

/// Appends `text` as part of a message. Backslashes stay single, as in Windows paths.
pub fn message(text: &str, out: &mut Vec<u8>) {
    text.chars().for_each(|character| visible(character, out));
}

/// Appends `bytes` as a JSON string, with its quotes.
pub fn json(bytes: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    if is_plain(bytes) {
        out.extend_from_slice(bytes);
    } else {
        for character in String::from_utf8_lossy(bytes).chars() {
            match character {
                '"' | '\\' => out.extend_from_slice(&[b'\\', character as u8]),
                '\t' | '\n' => visible(character, out),
                _ if is_control(character) => drop(write!(out, "\\u{:04x}", character as u32)),
                _ => visible(character, out),
            }
        }
    }
    out.push(b'"');
}

/// Appends `bytes` as a quoted DOT label, which Graphviz draws as [`field`] would print it.
pub fn dot(bytes: &[u8], out: &mut Vec<u8>) {
    let mut shown = Vec::new();
    field(bytes, &mut shown);
    out.push(b'"');
    for byte in shown {
        match byte {
            b'"' | b'\\' => out.extend_from_slice(&[b'\\', byte]),
            // Graphviz expands HTML entities even in plain labels.
            b'&' => out.extend_from_slice(b"&amp;"),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
}

fn is_plain(bytes: &[u8]) -> bool {
    let plain = |byte| matches!(byte, b' '..=b'~') && byte != b'\\' && byte != b'"';
    bytes.iter().fold(true, |all, &byte| all & plain(byte))
}

/// Beside the control characters proper, Unicode's line and paragraph separators end a line for
/// some readers, and its directional overrides reorder the rest of one.
fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn visible(character: char, out: &mut Vec<u8>) {
    let mut buffer = [0; 4];
    let bytes = character.encode_utf8(&mut buffer).as_bytes();
    match character {
        '\t' => out.extend_from_slice(br"\t"),
        '\n' => out.extend_from_slice(br"\n"),
        _ if is_control(character) => hexadecimal(bytes, out),
        _ => out.extend_from_slice(bytes),
    }
}

fn hexadecimal(bytes: &[u8], out: &mut Vec<u8>) {
    for byte in bytes {
        // Writing to a `Vec` cannot fail.
        drop(write!(out, "\\x{byte:02x}"));
    }
}

#[test]
fn each_form_has_its_own_escapes() {
    let bytes = b"a\t\n\r\\\"&\x1b[0m\xc2\x9b\xd0\x9f\xd0";
    let escaped = |escape: fn(&[u8], &mut Vec<u8>)| {
        let mut out = Vec::new();
        escape(bytes, &mut out);
        String::from_utf8(out).unwrap()
    };
    assert_eq!(escaped(field), r#"a\t\n\x0d\\"&\x1b[0m\xc2\x9bП\xd0"#);
    assert_eq!(escaped(json), r#""a\t\n\u000d\\\"&\u001b[0m\u009bП�""#);
    assert_eq!(
        escaped(dot),
        r#""a\\t\\n\\x0d\\\\\"&amp;\\x1b[0m\\xc2\\x9bП\\xd0""#
    );
}
