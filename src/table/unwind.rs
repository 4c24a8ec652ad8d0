/// Calls `drop_next` until it returns false, and goes on if one call panics, as a `Vec` does with
/// its elements.
pub(super) fn drop_each(drop_next: impl FnMut() -> bool) {
    struct Rest<F: FnMut() -> bool>(F);

    impl<F: FnMut() -> bool> Drop for Rest<F> {
        fn drop(&mut self) {
            while self.0() {}
        }
    }

    let mut rest = Rest(drop_next);
    while rest.0() {}
}
