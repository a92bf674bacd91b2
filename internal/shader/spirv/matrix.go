package spirv

import "strings"

// inGLSLTerms returns the type of a block's member as a GLSL shader that computes the same would declare it.
//
// HLSL and Slang compile a matrix of R rows and C columns to a SPIR-V matrix of R columns, and swap the
// operands of every product. The transform is therefore the transpose of what the module declares.
func inGLSLTerms(t *Type, hlsl bool) *Type {
	converted := *t
	switch {
	case t.Elem != nil:
		converted.Elem = inGLSLTerms(t.Elem, hlsl)
	case t.Columns > 1 && hlsl:
		converted.transpose()
	case t.Rows == 0:
		converted.Members = make([]Member, len(t.Members))
		for i, member := range t.Members {
			member.Type = inGLSLTerms(member.Type, hlsl)
			converted.Members[i] = member
		}
		return unwrapped(&converted)
	}
	return &converted
}

// transpose changes which way a matrix is read, and leaves its bytes where they are.
func (t *Type) transpose() {
	t.Rows, t.Columns = t.Columns, t.Rows
	t.RowMajor = !t.RowMajor
}

// unwrapped sees through the structs of one array in which Slang keeps matrices and arrays.
func unwrapped(t *Type) *Type {
	if len(t.Members) != 1 || t.Members[0].Offset != 0 || t.Members[0].Type.Elem == nil {
		return t
	}
	array := *t.Members[0].Type
	array.Wrapper = t
	if strings.HasPrefix(t.Name, "_Array_") {
		return &array
	}
	vector := array.Elem
	isVector := vector.Columns == 1 && vector.Rows >= 2
	fitsMatrix := isVector && array.Length >= 2 && array.Length <= 4
	if !fitsMatrix || !strings.HasPrefix(t.Name, "_MatrixStorage_") {
		return t
	}
	matrix := &Type{
		Scalar:       vector.Scalar,
		Bits:         vector.Bits,
		Rows:         vector.Rows,
		Columns:      array.Length,
		MatrixStride: array.Stride,
		Wrapper:      t,
	}
	if !strings.Contains(t.Name, "_ColMajor") {
		matrix.transpose()
	}
	return matrix
}
