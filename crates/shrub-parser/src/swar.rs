//! Runs of bytes, measured eight at a time. A loop over single bytes would mispredict at the end of each run.

const fn each(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// How many bytes at the start of `bytes` pass. `misses` gives a word in which those that fail are not zero.
#[inline(always)]
fn run(bytes: &[u8], misses: impl Fn(u64) -> u64) -> usize {
    let mut length = 0;
    loop {
        let rest = &bytes[length..];
        let word = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        match misses(u64::from_le_bytes(word)) {
            0 => length += 8,
            missed => return length + missed.trailing_zeros() as usize / 8,
        }
    }
}

#[cold]
fn padded(bytes: &[u8]) -> [u8; 8] {
    std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0))
}

/// The number of spaces that start `bytes`.
#[inline(always)]
pub(crate) fn spaces(bytes: &[u8]) -> usize {
    run(bytes, |word| word ^ each(b' '))
}

/// The top bit of each byte of `low` that is in `first..=last`. No byte may have its own top bit set, so that no
/// sum carries into the next.
#[inline(always)]
fn within(low: u64, first: u8, last: u8) -> u64 {
    (low + each(0x80 - first)) & !(low + each(0x7F - last))
}

/// The number of bytes that start `bytes` before a `"`, a `\` or a control character.
#[inline(always)]
pub(crate) fn string_content(bytes: &[u8]) -> usize {
    run(bytes, |word| {
        let low = word & each(0x7F);
        (within(low, 0, 0x1F) | within(low, b'"', b'"') | within(low, b'\\', b'\\'))
            & !word
            & each(0x80)
    })
}

/// The number of ASCII letters, digits and underscores that start `bytes`.
#[inline(always)]
pub(crate) fn name(bytes: &[u8]) -> usize {
    run(bytes, |word| {
        let low = word & each(0x7F);
        let passes = within(low | each(0x20), b'a', b'z')
            | within(low, b'0', b'9')
            | within(low, b'_', b'_');
        (!passes | word) & each(0x80)
    })
}

#[test]
fn a_run_ends_at_the_first_byte_that_fails_or_at_the_end() {
    for (length, byte) in (0..20).flat_map(|length| (0..=255u8).map(move |byte| (length, byte))) {
        let after = |filler| [vec![filler; length], vec![byte]].concat();
        assert_eq!(spaces(&after(b' ')), length + usize::from(byte == b' '));
        assert_eq!(
            string_content(&after(0xA2)),
            length + usize::from(!matches!(byte, ..b' ' | b'"' | b'\\'))
        );
        assert_eq!(
            name(&after(b'z')),
            length + usize::from(byte.is_ascii_alphanumeric() || byte == b'_')
        );
    }
}
