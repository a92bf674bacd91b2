// Package glb writes the glTF models that the project generates: for an example, for benchmarks and for tests.
package glb

import (
	"encoding/binary"
	"encoding/json"
	"iter"
	"math"
	"slices"
	"strings"
)

// Object is an object of glTF's JSON.
type Object = map[string]any

// Grid is a surface of quads. Its texture coordinates are u and v, which run from 0 to 1: to the right and downwards, as seen from its front.
type Grid struct {
	Across, Down int
	At           Shape
	Skin         func(u, v float64) []Influence // may be nil
	Targets      []Shape                        // the whole surface with each morph target at the weight 1
}

// Shape gives the points of a surface.
type Shape = func(u, v float64) (position, normal [3]float64)

// points yields u and v, row by row.
func (g Grid) points() iter.Seq2[float64, float64] {
	return func(yield func(u, v float64) bool) {
		row := g.Across + 1
		for i := range row * (g.Down + 1) {
			if !yield(float64(i%row)/float64(g.Across), float64(i/row)/float64(g.Down)) {
				return
			}
		}
	}
}

func (g Grid) sample(shape Shape) (positions, normals []float32) {
	// Rounding keeps the file the same on machines whose last bits differ.
	round := func(x float64) float32 { return float32(math.Round(x*(1<<16))/(1<<16) + 0) }
	for u, v := range g.points() {
		position, normal := shape(u, v)
		for c := range 3 {
			positions = append(positions, round(position[c]))
			normals = append(normals, round(normal[c]))
		}
	}
	return positions, normals
}

// glTF's component types.
const (
	unsignedShort = 5123
	unsignedInt   = 5125
	float         = 5126
)

// Writer gathers a model. The zero value is an empty one.
type Writer struct {
	lists  map[string][]Object
	buffer []byte
}

func (w *Writer) add(list string, item Object) int {
	if w.lists == nil {
		w.lists = map[string][]Object{}
	}
	w.lists[list] = append(w.lists[list], item)
	return len(w.lists[list]) - 1
}

func (w *Writer) addView(values any) int {
	start := len(w.buffer)
	w.buffer, _ = binary.Append(w.buffer, binary.LittleEndian, values)
	view := Object{"buffer": 0, "byteOffset": start, "byteLength": len(w.buffer) - start}
	w.buffer = append(w.buffer, make([]byte, -len(w.buffer)&3)...)
	return w.add("bufferViews", view)
}

func (w *Writer) addAccessor(values any, componentType, count int, kind string) int {
	return w.add("accessors", Object{"bufferView": w.addView(values), "componentType": componentType, "count": count, "type": kind})
}

func (w *Writer) addVectors(values []float32, components int) int {
	least := slices.Clone(values[:components])
	most := slices.Clone(values[:components])
	for i, x := range values {
		least[i%components] = min(least[i%components], x)
		most[i%components] = max(most[i%components], x)
	}
	index := w.addAccessor(values, float, len(values)/components, [...]string{1: "SCALAR", "VEC2", "VEC3", "VEC4"}[components])
	w.lists["accessors"][index]["min"] = least
	w.lists["accessors"][index]["max"] = most
	return index
}

// AddTexture adds a PNG or a JPEG, and returns the texture's index.
func (w *Writer) AddTexture(file []byte) int {
	kind := "image/jpeg"
	if file[1] == 'P' {
		kind = "image/png"
	}
	return w.add("textures", Object{"source": w.add("images", Object{"bufferView": w.addView(file), "mimeType": kind})})
}

// AddNode adds a node that shows the grid in that material, and returns its index. It is in the scene unless it is another's child.
func (w *Writer) AddNode(g Grid, material, node Object) int {
	var uvs []float32
	var indices []uint32
	row := uint32(g.Across + 1)
	for u, v := range g.points() {
		i := uint32(len(uvs) / 2)
		uvs = append(uvs, float32(u), float32(v))
		if u < 1 && v < 1 {
			indices = append(indices, i, i+row, i+row+1, i, i+row+1, i+1)
		}
	}
	positions, normals := g.sample(g.At)
	attributes := Object{"POSITION": w.addVectors(positions, 3), "NORMAL": w.addVectors(normals, 3), "TEXCOORD_0": w.addVectors(uvs, 2)}
	primitive := Object{
		"attributes": attributes,
		"indices":    w.addAccessor(indices, unsignedInt, len(indices), "SCALAR"),
		"material":   w.add("materials", material),
	}
	if g.Skin != nil {
		w.addInfluences(g, attributes)
	}
	if g.Targets != nil {
		primitive["targets"] = w.addTargets(g)
	}
	node["mesh"] = w.add("meshes", Object{"primitives": []Object{primitive}})
	return w.add("nodes", node)
}

// roots returns the nodes that are no other's child.
func (w *Writer) roots() (roots []int) {
	isChild := map[int]bool{}
	for _, node := range w.lists["nodes"] {
		children, _ := node["children"].([]int)
		for _, child := range children {
			isChild[child] = true
		}
	}
	for i := range w.lists["nodes"] {
		if !isChild[i] {
			roots = append(roots, i)
		}
	}
	return roots
}

// Bytes returns the .glb file of a model that uses those extensions.
func (w *Writer) Bytes(extensions ...string) []byte {
	model := Object{
		"asset":   Object{"version": "2.0", "generator": "vkrun"},
		"scene":   0,
		"scenes":  []Object{{"nodes": w.roots()}},
		"buffers": []Object{{"byteLength": len(w.buffer)}},
	}
	for name, list := range w.lists {
		model[name] = list
	}
	if extensions != nil {
		model["extensionsUsed"] = extensions
	}
	text, err := json.Marshal(model)
	if err != nil {
		panic(err)
	}
	text = append(text, strings.Repeat(" ", -len(text)&3)...)
	word := func(n int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(n)) }
	return slices.Concat(
		[]byte("glTF"), word(2), word(28+len(text)+len(w.buffer)),
		word(len(text)), []byte("JSON"), text,
		word(len(w.buffer)), []byte("BIN\x00"), w.buffer,
	)
}
