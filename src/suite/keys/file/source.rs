//! The bytes of a key file: decompressed, and within the limits.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use flate2::read::MultiGzDecoder;

use super::limits;
use super::memory::Budget;
use super::remarks::Remarks;

/// Read between checks of the limits.
const CHUNK_BYTES: u64 = 1 << 20;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b\x08";

pub(super) fn open(path: &Path) -> Result<File> {
    ensure!(!path.is_dir(), "a folder, not a key file");
    let file = File::open(path)?;
    limits::check_size(file.metadata()?.len())?;
    Ok(file)
}

/// An input whose start can be examined, and refused, before the rest is loaded.
pub(super) struct Source<'a> {
    reader: Box<dyn Read + 'a>,
    pub(super) budget: &'a Budget,
    bytes: Vec<u8>,
    stored_bytes: Rc<Cell<u64>>,
    gzipped: bool,
    finished: bool,
}

impl<'a> Source<'a> {
    pub(super) fn new(
        input: impl Read + 'a,
        budget: &'a Budget,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let stored_bytes = Rc::default();
        let mut source = Self {
            reader: Box::new(Counted(input, Rc::clone(&stored_bytes))),
            budget,
            bytes: Vec::new(),
            stored_bytes,
            gzipped: false,
            finished: false,
        };
        source.read_chunk(GZIP_MAGIC.len() as u64)?;
        if source.bytes == GZIP_MAGIC {
            remarks.note("gzip");
            let magic = Cursor::new(std::mem::take(&mut source.bytes));
            source.reader = Box::new(MultiGzDecoder::new(magic.chain(source.reader)));
            source.gzipped = true;
        }
        // Enough to show that a line is too long.
        while !source.finished && source.bytes.len() <= limits::MAX_ROW_BYTES {
            source.read_chunk(CHUNK_BYTES)?;
        }
        ensure!(
            !source.bytes.starts_with(GZIP_MAGIC),
            "gzipped twice; decompress it once"
        );
        Ok(source)
    }

    pub(super) fn head(&self) -> &[u8] {
        &self.bytes
    }

    pub(super) fn into_bytes(mut self) -> Result<Vec<u8>> {
        while !self.finished {
            self.read_chunk(CHUNK_BYTES)?;
        }
        // The spare room may be needed for the keys.
        self.budget.refund(self.bytes.capacity() - self.bytes.len());
        self.bytes.shrink_to_fit();
        Ok(self.bytes)
    }

    fn read_chunk(&mut self, length: u64) -> Result<()> {
        // With a byte to spare, `read_to_end` never grows the buffer, which could abort.
        self.budget.reserve(&mut self.bytes, length as usize + 1)?;
        let result = (&mut self.reader).take(length).read_to_end(&mut self.bytes);
        let total = self.bytes.len() as u64;
        let read = match result {
            Err(error) if self.gzipped => Err(error).context(format!(
                "the gzip data is truncated or damaged after {total} decompressed bytes"
            ))?,
            other => other?,
        };
        self.finished = (read as u64) < length;
        limits::check_size(total.max(self.stored_bytes.get()))?;
        limits::check_expansion(self.stored_bytes.get(), total)
    }
}

/// A reader that counts the bytes taken from it.
struct Counted<R>(R, Rc<Cell<u64>>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        self.1.set(self.1.get() + read as u64);
        Ok(read)
    }
}
