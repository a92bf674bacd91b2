package spec

// Value is a value with its place. One that the file does not give has no place.
type Value[T any] struct {
	V   T
	Pos Pos
}

// Written reports whether the file gives the value.
func (v Value[T]) Written() bool { return v.Pos.Line > 0 }

// Or returns the value if it is written, else fallback.
func (v Value[T]) Or(fallback T) T {
	if v.Written() {
		return v.V
	}
	return fallback
}

// Entry is an item of a map whose keys the user chooses. Pos is the key's place.
type Entry[T any] struct {
	Name  string
	Pos   Pos
	Value T
}

// Data is the value of a param or a uniform, whose type only a shader can tell.
// It is a list, a map, or else a scalar whose Text is a number, an expression or a hex colour.
type Data struct {
	Pos    Pos
	Text   string
	Quoted bool
	List   []Data
	Map    []Entry[Data]

	MayNameBuffer bool // Text is a resource's full name, if one has it, and not an expression
}

// Color is one to four channels. Those of a hex colour are its bytes over 255.
type Color struct {
	Pos      Pos
	Channels []float64
	Hex      bool
}

// Include is text that shaders share. Origin is as in Shader.
type Include struct {
	Text   string
	Origin Pos
}

// Shader is a path, or the text itself. Origin is the place of Text's first character, where that is known.
type Shader struct {
	Pos    Pos
	Path   string `key:"file"`
	Text   string `key:"source"`
	Origin Pos

	Language string `key:"language"` // glsl, hlsl or spvasm; empty for what the path says, else glsl
	Entry    string `key:"entry"`    // empty for main
}
