//! The parts of a case's id.

use super::{KeyKind, Workload};

/// `area/workload/contender/keys/parameters`, taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CaseId<'a> {
    pub area: &'a str,
    pub workload: &'a str,
    pub contender: &'a str,
    pub keys: &'a str,
    /// Such as `n=1024,load=75`.
    pub parameters: &'a str,
}

impl<'a> CaseId<'a> {
    pub(crate) fn parse(id: &'a str) -> Option<CaseId<'a>> {
        let mut parts = id.split('/');
        let mut part = || parts.next().filter(|part| !part.is_empty());
        let case = CaseId {
            area: part()?,
            workload: part()?,
            contender: part()?,
            keys: part()?,
            parameters: part()?,
        };
        parts.next().is_none().then_some(case)
    }

    pub(crate) fn known_workload(&self) -> Option<Workload> {
        Workload::from_id(self.area, self.workload)
    }

    pub(crate) fn known_keys(&self) -> Option<KeyKind> {
        KeyKind::from_id(self.keys)
    }

    pub(crate) fn parameter(&self, name: &str) -> Option<f64> {
        let mut pairs = self
            .parameters
            .split(',')
            .filter_map(|pair| pair.split_once('='));
        let (_, value) = pairs.find(|(key, _)| *key == name)?;
        value.parse().ok().filter(|value: &f64| value.is_finite())
    }

    /// The id without its contender, which all the cases of one comparison share.
    pub(crate) fn comparison(&self) -> String {
        [self.area, self.workload, self.keys, self.parameters].join("/")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_comes_apart() {
        let case = CaseId::parse("table/get-hit/cuckoo/u64-random/len=8,n=1024,x=inf").unwrap();
        assert_eq!(case.contender, "cuckoo");
        assert_eq!(
            case.comparison(),
            "table/get-hit/u64-random/len=8,n=1024,x=inf"
        );
        assert_eq!(
            ["n", "load", "x"].map(|name| case.parameter(name)),
            [Some(1024.0), None, None]
        );
    }

    #[test]
    fn an_id_has_exactly_five_parts() {
        for id in ["", "a/b/c/d", "a/b/c/d/e/f", "a//c/d/e"] {
            assert_eq!(CaseId::parse(id), None, "{id}");
        }
    }
}
