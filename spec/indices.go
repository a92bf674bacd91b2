package spec

// IndexBuffer is the long form of a draw's indices.
type IndexBuffer struct {
	Buffer Value[string] `key:"buffer,alone"`
	Offset Value[int]    `key:"offset"`
}
