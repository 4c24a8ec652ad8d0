use super::{BLOCK_BYTES, StringPolynomial};
use crate::cpu::Kernel;

/// A [`StringPolynomial`] hash in progress. However the input is cut, the value is the same.
#[derive(Clone, Debug)]
pub struct StringStream<'a> {
    function: &'a StringPolynomial,
    value: u64,
    length: u64,
    /// Starts with the `pending_len` bytes of an unfinished block.
    pending: [u8; BLOCK_BYTES],
    pending_len: usize,
}

impl<'a> StringStream<'a> {
    pub(super) fn new(function: &'a StringPolynomial) -> Self {
        StringStream {
            function,
            value: 0,
            length: 0,
            pending: [0; BLOCK_BYTES],
            pending_len: 0,
        }
    }

    /// Appends bytes to the input.
    pub fn update(&mut self, mut bytes: &[u8]) {
        self.length += bytes.len() as u64;
        if self.pending_len > 0 {
            let taken = bytes.len().min(BLOCK_BYTES - self.pending_len);
            self.pending[self.pending_len..][..taken].copy_from_slice(&bytes[..taken]);
            self.pending_len += taken;
            if self.pending_len < BLOCK_BYTES {
                return;
            }
            self.value = self.function.absorb_block(self.value, &self.pending);
            bytes = &bytes[taken..];
        }
        (self.value, bytes) = self.function.absorb(Kernel::best(), self.value, bytes);
        self.pending[..bytes.len()].copy_from_slice(bytes);
        self.pending_len = bytes.len();
    }

    /// The hash of the input so far. More may follow.
    pub fn finish(&self) -> u64 {
        self.function
            .conclude(self.value, &self.pending[..self.pending_len], self.length)
    }
}
