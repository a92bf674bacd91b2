package load

import (
	"fmt"
	"sync"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/spec"
)

// addGrid makes a divided plane, which may be as large as a model and so counts towards the scene's limit as one does.
func (r *reader) addGrid(entry spec.Entry[spec.Mesh]) {
	const bytesPerVertex, bytesPerTriangle = 32, 12
	divisions := entry.Value.Divisions
	columns := divisions.V[0]
	rows := divisions.V[len(divisions.V)-1]
	vertices := (int64(columns) + 1) * (int64(rows) + 1)
	triangles := 2 * int64(columns) * int64(rows)
	if vertices > limit.MeshVertices || triangles > limit.MeshTriangles {
		r.into.Found.Errorf(divisions.Pos, diag.Limit, "this plane has %d vertices and %d triangles, over the limit of %d and %d",
			vertices, triangles, limit.MeshVertices, limit.MeshTriangles).
			Hintf("divide it less, or draw several instances of it")
		return
	}
	j := r.newJob(entry.Pos)
	j.subject = "the plane " + entry.Name
	j.cost = bytesPerVertex*vertices + bytesPerTriangle*triangles
	j.decode = func() {
		digest := fmt.Sprintf("plane %d %d", columns, rows)
		j.data, _ = remember(r.cache, digest, func() (*Data, error) {
			return &Data{Mesh: mesh.Grid(columns, rows), Digest: digest, derived: &sync.Map{}}, nil
		})
	}
}
