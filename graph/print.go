package graph

// Prints reports whether some shader of the scene calls debugPrintfEXT.
func (g *Graph) Prints() bool {
	for _, result := range g.inputs.Shaders {
		if result.Module != nil && result.Module.Prints() {
			return true
		}
	}
	return false
}
