use super::{CHARACTER, StringPolynomial};
use crate::cpu::Kernel;

/// A [`StringPolynomial`] hash in progress. However the input is cut, the value is the same.
#[derive(Clone, Debug)]
pub struct StringStream<'a> {
    function: &'a StringPolynomial,
    value: u64,
    length: u64,
    /// Starts with the bytes of an unfinished character.
    pending: [u8; CHARACTER],
}

impl<'a> StringStream<'a> {
    pub(super) fn new(function: &'a StringPolynomial) -> Self {
        StringStream {
            function,
            value: 0,
            length: 0,
            pending: [0; CHARACTER],
        }
    }

    /// Appends bytes to the input.
    pub fn update(&mut self, mut bytes: &[u8]) {
        let pending = self.pending_len();
        self.length += bytes.len() as u64;
        if pending > 0 {
            let taken = bytes.len().min(CHARACTER - pending);
            self.pending[pending..pending + taken].copy_from_slice(&bytes[..taken]);
            if pending + taken < CHARACTER {
                return;
            }
            self.value = self.function.absorb_block(self.value, &self.pending);
            bytes = &bytes[taken..];
        }
        let (whole, rest) = bytes.split_at(bytes.len() - bytes.len() % CHARACTER);
        self.value = self.function.absorb(Kernel::best(), self.value, whole);
        self.pending[..rest.len()].copy_from_slice(rest);
    }

    /// The hash of the input so far. More may follow.
    pub fn finish(&self) -> u64 {
        self.function
            .conclude(self.value, &self.pending[..self.pending_len()], self.length)
    }

    fn pending_len(&self) -> usize {
        (self.length % CHARACTER as u64) as usize
    }
}
