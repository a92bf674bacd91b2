package load

// A model's points and lines are read only if the scene may show them, since they count in its bounds.

import (
	"cmp"

	"github.com/vkrun/vkrun/spec"
)

// The names of the index buffers of a model's points and of its lines, after that of its mesh.
const (
	PointsPart = "point_indices"
	LinesPart  = "line_indices"
)

// showsPointsOrLines reports whether some draw of that topology takes the mesh, or the scene names their indices.
func showsPointsOrLines(scene *spec.Scene, mesh string) bool {
	if scene.MeshParts[mesh+"."+PointsPart] || scene.MeshParts[mesh+"."+LinesPart] {
		return true
	}
	for i := range scene.Passes {
		draw := scene.Passes[i].Draw
		if draw == nil || draw.Topology.V != "point_list" && draw.Topology.V != "line_list" {
			continue
		}
		if draw.Objects == nil && draw.Mesh.V == mesh {
			return true
		}
		for k := range draw.Objects {
			if cmp.Or(draw.Objects[k].Mesh, draw.Mesh).V == mesh {
				return true
			}
		}
	}
	return false
}
