package obj

import "github.com/vkrun/vkrun/internal/content/asset/mesh"

// flat is the smoothing group whose faces share no normals.
const flat = 0

// builder turns an OBJ's faces, whose corners index each kind of data apart, into indexed vertices.
type builder struct {
	obj      *obj
	vertices []corner
	indices  []uint32

	vertexOf catalog // by position, uv and normal
	normalOf catalog // computed ones, by position and smoothing group
	splitter splitter

	points       []mesh.Vector // of the current face
	faceVertices []uint32
}

func newBuilder(o *obj) *builder {
	return &builder{obj: o, indices: make([]uint32, 0, 3*o.triangles)}
}

// catalog numbers keys that begin with a position. Most positions have one key, which skips the map.
type catalog struct {
	first  []catalogEntry
	others map[corner]int32
}

type catalogEntry struct {
	key    corner
	number int32
	used   bool
}

// number returns the key's number, which is next if the key is new.
func (c *catalog) number(key corner, next, positionCount int) (number int32, isNew bool) {
	if c.first == nil {
		c.first = make([]catalogEntry, positionCount)
		c.others = map[corner]int32{}
	}
	switch entry := &c.first[key[positions]]; {
	case !entry.used:
		*entry = catalogEntry{key, int32(next), true}
		return entry.number, true
	case entry.key == key:
		return entry.number, false
	}
	if number, ok := c.others[key]; ok {
		return number, false
	}
	c.others[key] = int32(next)
	return int32(next), true
}

func widen(v [3]float32) mesh.Vector  { return mesh.Vector{float64(v[0]), float64(v[1]), float64(v[2])} }
func narrow(v mesh.Vector) [3]float32 { return [3]float32{float32(v[0]), float32(v[1]), float32(v[2])} }

// addFace reports false once concave faces have taken more work than the limit allows.
func (b *builder) addFace(face []corner, group int32) bool {
	b.points, b.faceVertices = b.points[:0], b.faceVertices[:0]
	for _, c := range face {
		b.points = append(b.points, b.obj.points[c[positions]])
	}
	normal := polygonNormal(b.points)
	flatNormal := int32(absent)
	for i, c := range face {
		shared := true
		switch {
		case c[normals] != absent && b.obj.data[normals][c[normals]] != [3]float32{}:
		case group != flat:
			c[normals] = b.smoothNormal(c[positions], group, normal.Times(cornerAngle(b.points, i)))
		default:
			if flatNormal == absent {
				flatNormal = int32(len(b.obj.data[normals]))
				b.obj.data[normals] = append(b.obj.data[normals], narrow(normal))
			}
			c[normals] = flatNormal
			shared = false
		}
		b.faceVertices = append(b.faceVertices, b.vertex(c, shared))
	}
	return b.splitter.split(b.points, normal, func(i, j, k int) {
		b.indices = append(b.indices, b.faceVertices[i], b.faceVertices[j], b.faceVertices[k])
	})
}

func (b *builder) vertex(c corner, shared bool) uint32 {
	if shared {
		if number, isNew := b.vertexOf.number(c, len(b.vertices), b.obj.counts[positions]); !isNew {
			return uint32(number)
		}
	}
	b.vertices = append(b.vertices, c)
	return uint32(len(b.vertices) - 1)
}

// smoothNormal adds a face's share to the normal that a position has in a smoothing group.
func (b *builder) smoothNormal(position, group int32, share mesh.Vector) int32 {
	number, isNew := b.normalOf.number(corner{position, group}, len(b.obj.data[normals]), b.obj.counts[positions])
	if isNew {
		b.obj.data[normals] = append(b.obj.data[normals], [3]float32{})
	}
	b.obj.data[normals][number] = narrow(widen(b.obj.data[normals][number]).Plus(share))
	return number
}

// cornerAngle weights a face's normal, so that how a surface is cut into faces does not tilt the sum.
func cornerAngle(points []mesh.Vector, i int) float64 {
	before := points[(i+len(points)-1)%len(points)]
	after := points[(i+1)%len(points)]
	return before.Minus(points[i]).Angle(after.Minus(points[i]))
}

func (b *builder) mesh() *mesh.Mesh {
	m := mesh.New(len(b.vertices))
	var origin mesh.Vector
	if b.obj.fit {
		origin = b.obj.points[b.vertices[0][positions]]
	}
	m.Indices = b.indices
	for _, c := range b.vertices {
		var u, v float64
		if c[uvs] != absent {
			uv := widen(b.obj.data[uvs][c[uvs]])
			u = uv[0]
			v = 1 - uv[1] // OBJ counts v from the bottom
		}
		normal := widen(b.obj.data[normals][c[normals]]).UnitOr(mesh.Vector{0, 1, 0})
		m.AddVertex(b.obj.points[c[positions]].Minus(origin), normal, u, v)
	}
	if b.obj.colors != nil {
		colors := mesh.NewAttribute("color", 3, m.Vertices)
		for _, c := range b.vertices {
			colors.Add(widen(b.obj.colors[c[positions]]))
		}
		m.Attributes = append(m.Attributes, colors)
	}
	m.Measure(origin, b.obj.fit)
	return m
}
