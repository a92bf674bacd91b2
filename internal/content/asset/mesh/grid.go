package mesh

// Grid returns the plane, cut into that many squares along x and along z. Its vertices go row by row from the corner at -x, -z.
func Grid(columns, rows int) *Mesh {
	m := New((columns + 1) * (rows + 1))
	for row := range rows + 1 {
		v := float64(row) / float64(rows)
		for column := range columns + 1 {
			u := float64(column) / float64(columns)
			m.AddVertex(Vector{u - 0.5, 0, v - 0.5}, Vector{0, 1, 0}, u, v)
		}
	}
	m.Indices = make([]uint32, 0, 6*columns*rows)
	for row := range uint32(rows) {
		for column := range uint32(columns) {
			far := row*uint32(columns+1) + column
			near := far + uint32(columns+1)
			m.Indices = append(m.Indices, far, near, near+1, far, near+1, far+1)
		}
	}
	m.Parts = []Part{{Count: len(m.Indices), Material: Plain()}}
	return m
}
