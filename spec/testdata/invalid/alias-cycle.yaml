params: &self {a: *self}
passes: [present]
