// Package glb writes the glTF models that the project generates: for an example, for benchmarks and for tests.
package glb

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"
	"strings"
)

// Object is an object of glTF's JSON.
type Object = map[string]any

// Grid is a surface of quads. Its texture coordinates are u and v, which run from 0 to 1: to the right and downwards, as seen from its front.
type Grid struct {
	Across, Down int
	At           func(u, v float64) (position, normal [3]float64)
}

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

func (w *Writer) addVectors(values []float32, components int) int {
	const float = 5126
	least := slices.Clone(values[:components])
	most := slices.Clone(values[:components])
	for i, x := range values {
		least[i%components] = min(least[i%components], x)
		most[i%components] = max(most[i%components], x)
	}
	return w.add("accessors", Object{"bufferView": w.addView(values), "componentType": float, "count": len(values) / components,
		"type": map[int]string{2: "VEC2", 3: "VEC3"}[components], "min": least, "max": most})
}

// AddTexture adds a PNG or a JPEG, and returns the texture's index.
func (w *Writer) AddTexture(file []byte) int {
	kind := "image/jpeg"
	if file[1] == 'P' {
		kind = "image/png"
	}
	return w.add("textures", Object{"source": w.add("images", Object{"bufferView": w.addView(file), "mimeType": kind})})
}

// AddNode adds a node to the scene, which shows the grid in that material.
func (w *Writer) AddNode(g Grid, material, node Object) {
	const unsignedInt = 5125
	var positions, normals, uvs []float32
	var indices []uint32
	row := uint32(g.Across + 1)
	// Rounding keeps the file the same on machines whose last bits differ.
	round := func(x float64) float32 { return float32(math.Round(x*(1<<16))/(1<<16) + 0) }
	for i := range row * uint32(g.Down+1) {
		u := float64(i%row) / float64(g.Across)
		v := float64(i/row) / float64(g.Down)
		position, normal := g.At(u, v)
		for c := range 3 {
			positions = append(positions, round(position[c]))
			normals = append(normals, round(normal[c]))
		}
		uvs = append(uvs, float32(u), float32(v))
		if u < 1 && v < 1 {
			indices = append(indices, i, i+row, i+row+1, i, i+row+1, i+1)
		}
	}
	attributes := Object{"POSITION": w.addVectors(positions, 3), "NORMAL": w.addVectors(normals, 3), "TEXCOORD_0": w.addVectors(uvs, 2)}
	accessor := Object{"bufferView": w.addView(indices), "componentType": unsignedInt, "count": len(indices), "type": "SCALAR"}
	node["mesh"] = w.add("meshes", Object{"primitives": []Object{{
		"attributes": attributes,
		"indices":    w.add("accessors", accessor),
		"material":   w.add("materials", material),
	}}})
	w.add("nodes", node)
}

// Bytes returns the .glb file of a model that uses those extensions.
func (w *Writer) Bytes(extensions ...string) []byte {
	roots := make([]int, len(w.lists["nodes"]))
	for i := range roots {
		roots[i] = i
	}
	model := Object{
		"asset":   Object{"version": "2.0", "generator": "vkrun"},
		"scene":   0,
		"scenes":  []Object{{"nodes": roots}},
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
