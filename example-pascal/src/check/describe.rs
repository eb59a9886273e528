//! Types and ordinal values as messages show them.

use super::types::{BOOLEAN, Bounds, CHAR, Kind, TypeId, Types};
use crate::syntax::ast::Packing;

impl Types {
    pub fn describe(&self, id: TypeId) -> String {
        self.describe_to(id, 4)
    }

    fn describe_to(&self, id: TypeId, depth: usize) -> String {
        if let Some(name) = &self[id].name {
            return name.clone();
        }
        let inner =
            |id| depth.checked_sub(1).map_or("...".into(), |depth| self.describe_to(id, depth));
        let packed = |packing| if packing == Some(Packing::Packed) { "packed " } else { "" };
        match self[id].kind {
            Kind::Subrange { host, low, high } => {
                format!("{}..{}", self.value(host, low), self.value(host, high))
            }
            Kind::Array { packing, index, element, bounds } => {
                let bounds = if bounds == Bounds::Fixed { "" } else { "..: " };
                format!(
                    "{}array [{bounds}{}] of {}",
                    packed(Some(packing)),
                    inner(index),
                    inner(element)
                )
            }
            Kind::Record { packing, .. } => format!("{}record ... end", packed(Some(packing))),
            Kind::Set { packing, base: Some(base) } => {
                format!("{}set of {}", packed(packing), inner(base))
            }
            Kind::Set { .. } => "[]".into(),
            Kind::File { component, .. } => format!("file of {}", inner(component)),
            Kind::Pointer { domain } => format!("^{}", inner(domain)),
            _ => "(...)".into(),
        }
    }

    pub fn value(&self, ty: TypeId, value: i64) -> String {
        match self.host(ty) {
            BOOLEAN => (value != 0).to_string(),
            CHAR if (32..127).contains(&value) => format!("'{}'", value as u8 as char),
            CHAR => format!("chr({value})"),
            host => match &self[host].kind {
                Kind::Enumeration { names } => names[value as usize].clone(),
                _ => value.to_string(),
            },
        }
    }
}
