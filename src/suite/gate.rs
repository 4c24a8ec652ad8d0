pub(crate) use super::regression::builds::*;
