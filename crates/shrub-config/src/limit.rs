//! The limit on the size of whatever Shrub reads.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const MAX_FILE_SIZE: usize = 64 << 20;

/// Fails if a file of `size` bytes is past the limit.
pub fn check_size(size: usize) -> io::Result<()> {
    let too_large =
        || io::Error::other(format!("larger than the limit of {} MiB", MAX_FILE_SIZE >> 20));
    if size <= MAX_FILE_SIZE { Ok(()) } else { Err(too_large()) }
}

/// The content of a file that is within the limit.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    // Most files are smaller, and asking for the size of one costs as much as reading it.
    const SMALL: usize = 32 << 10;
    let (file, mut bytes) = (File::open(path)?, Vec::with_capacity(SMALL));
    if (&file).take(SMALL as u64).read_to_end(&mut bytes)? < SMALL {
        return Ok(bytes);
    }
    let size = file.metadata()?.len().try_into().unwrap_or(usize::MAX);
    read_stream(bytes.chain(file), size)
}

/// The content of a stream that is within the limit, and is expected to have `size` bytes.
pub fn read_stream(stream: impl Read, size: usize) -> io::Result<Vec<u8>> {
    check_size(size)?;
    let mut bytes = Vec::with_capacity(size + 1);
    stream.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len()).map(|()| bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_whole_on_either_side_of_the_first_read() {
        let file = tempfile::NamedTempFile::new().unwrap();
        for size in [0, (32 << 10) - 1, 32 << 10, (32 << 10) + 1, 100_000] {
            let content: Vec<_> = (0..size).map(|index| (index % 251) as u8).collect();
            std::fs::write(&file, &content).unwrap();
            assert!(read_file(file.path()).unwrap() == content, "{size}");
        }
    }
}
