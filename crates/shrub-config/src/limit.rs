//! The limit on the size of whatever Shrub reads.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const MAX_FILE_SIZE: usize = 64 << 20;

/// Fails if a file of `size` bytes is past the limit.
pub fn check_size(size: usize) -> io::Result<()> {
    let too_large = || io::Error::other(format!("larger than the limit of {} MiB", MAX_FILE_SIZE >> 20));
    if size <= MAX_FILE_SIZE { Ok(()) } else { Err(too_large()) }
}

/// The content of a file that is within the limit.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len().try_into().unwrap_or(usize::MAX);
    read_stream(file, size)
}

/// The content of a stream that is within the limit, and is expected to have `size` bytes.
pub fn read_stream(stream: impl Read, size: usize) -> io::Result<Vec<u8>> {
    check_size(size)?;
    let mut bytes = Vec::with_capacity(size + 1);
    stream.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len()).map(|()| bytes)
}
