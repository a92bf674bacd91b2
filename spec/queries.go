package spec

// Count says where the result of a query goes.
type Count struct {
	Buffer Value[string] `key:"buffer,alone"`
	Offset Value[int]    `key:"offset"`
}

// Predicate is a uint in a buffer that decides whether a pass runs.
type Predicate struct {
	Buffer   Value[string] `key:"buffer,alone"`
	Offset   Value[int]    `key:"offset"`
	Inverted Value[bool]   `key:"inverted"`
}
