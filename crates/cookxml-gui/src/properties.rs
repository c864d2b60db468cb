//! Java's `.properties` format.

use std::collections::HashMap;

const BLANK: [char; 3] = [' ', '\t', '\x0c'];

/// As Java reads a bundle: UTF-8 if it is that, or else Latin-1. Windows also saves with a byte order mark.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = rest.as_chunks();
        let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<u16>>());
        text.ok().filter(|_| odd.is_empty()).ok_or("it starts as UTF-16, but is not")
    };
    let text: String = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [0xEF, 0xBB, 0xBF, rest @ ..] => str::from_utf8(rest).or(Err("it starts as UTF-8, but is not"))?.to_owned(),
        _ => str::from_utf8(bytes).map(str::to_owned).or_else(|_| latin1(bytes))?,
    };
    // Bytes from 128 to 159 are no letters in Latin-1, but common in the encodings that are mistaken for it.
    match text.chars().position(|c| c == '\0' || ('\u{80}'..'\u{a0}').contains(&c)) {
        Some(at) => {
            let line: usize = text.chars().take(at).filter(|&c| c == '\n').count() + 1;
            Err(format!("line {line} is neither UTF-8 nor Latin-1; save the file as UTF-8"))
        }
        None => Ok(text),
    }
}

/// A file that is mostly UTF-8 has a stray byte, and all its other letters would be misread.
fn latin1(bytes: &[u8]) -> Result<String, String> {
    let letters: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    if letters >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum() {
        let line: usize = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().matches('\n').count()) + 1;
        return Err(format!("line {line} is not UTF-8, though others are; save all of the file as UTF-8"));
    }
    Ok(bytes.iter().copied().map(char::from).collect())
}

/// The entries of a file. Of two with one key the later counts, as in Java.
pub(crate) fn read(bytes: &[u8]) -> Result<HashMap<String, String>, String> {
    let text: String = decode(bytes)?.replace("\r\n", "\n");
    let mut lines = text.split(['\n', '\r']).map(|line| line.trim_start_matches(BLANK)).zip(1_usize..);
    let mut entries: HashMap<String, String> = HashMap::new();
    while let Some((mut part, number)) = lines.find(|(line, _)| !line.is_empty() && !line.starts_with(['#', '!'])) {
        let mut line = String::new();
        while (part.len() - part.trim_end_matches('\\').len()) % 2 == 1 {
            line += &part[..part.len() - 1];
            part = lines.next().map_or("", |(next, _)| next);
        }
        line += part;
        let (key, value) = split(&line);
        let entry = unescaped(key).zip(unescaped(value));
        let (key, value) = entry.ok_or_else(|| format!("line {number} has a `\\u` that gives no character"))?;
        entries.insert(key, value);
    }
    Ok(entries)
}

fn split(line: &str) -> (&str, &str) {
    let mut is_escaped: bool = false;
    let end = line.find(|c: char| {
        let ends: bool = !is_escaped && (c == '=' || c == ':' || BLANK.contains(&c));
        is_escaped = !is_escaped && c == '\\';
        ends
    });
    let (key, rest) = line.split_at(end.unwrap_or(line.len()));
    let rest: &str = rest.trim_start_matches(BLANK);
    (key, rest.strip_prefix(['=', ':']).unwrap_or(rest).trim_start_matches(BLANK))
}

fn unescaped(text: &str) -> Option<String> {
    // A character beyond the first plane is written as two escapes.
    let (mut units, mut chars) = (Vec::<u16>::new(), text.chars());
    while let Some(c) = chars.next() {
        let plain: char = match (c == '\\').then(|| chars.next()).flatten() {
            Some('u') => {
                units.push((0..4).try_fold(0, |unit, _| Some(unit * 16 + chars.next()?.to_digit(16)? as u16))?);
                continue;
            }
            Some('t') => '\t',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('f') => '\x0c',
            escaped => escaped.unwrap_or(c),
        };
        units.extend_from_slice(plain.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16(&units).ok()
}

#[cfg(test)]
mod tests {
    fn entries(bytes: &[u8]) -> String {
        let mut all: Vec<_> = super::read(bytes).unwrap().iter().map(|(key, value)| format!("{key}|{value}")).collect();
        all.sort();
        all.join(" ")
    }

    #[test]
    fn each_form_of_an_entry_is_read() {
        assert_eq!(entries(b"a=1\r\n b : 2\rc  3 \nd\ne==5\n# f=6\\\n!g\n\na=7"), "a|7 b|2 c|3  d| e|=5");
        assert_eq!(entries(b"a\\ \\=b=x\\\n   #y\\\\\nc=\\t\\q\\"), "a =b|x#y\\ c|\tq");
        assert_eq!(entries(br"a=\u65e5\uD83D\uDE00"), "a|日😀");
    }

    #[test]
    fn the_encoding_is_found_or_refused() {
        for bytes in [&b"a=\xe9"[..], b"a=\xc3\xa9", b"\xef\xbb\xbfa=\xc3\xa9", b"\xff\xfea\0=\0\xe9\0"] {
            assert_eq!(entries(bytes), "a|é");
        }
        for bytes in [
            &b"\na=\x93\xfa\x96\x7b"[..],
            b"\n\0a\0",
            b"a=\xc3\xa9\nb=\xe9",
            b"\na=\\u12",
            b"\na=\\uD83D",
            b"\na=C:\\users",
        ] {
            assert!(super::read(bytes).unwrap_err().starts_with("line 2 "));
        }
    }
}
