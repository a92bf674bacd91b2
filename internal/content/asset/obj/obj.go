// Package obj reads Wavefront OBJ models and their MTL materials.
package obj

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"

	"github.com/vkrun/vkrun/internal/base/limit"
)

func faultAt(line int, hint, format string, args ...any) *asset.Error {
	return asset.Errorf(hint, format, args...).At(line)
}

func overLimit(line, most int, things string) *asset.Error {
	return asset.Limitf("simplify the mesh, or split it into several files", "the mesh is over the limit of %d %s", most, things).At(line)
}

// The kinds of vertex data, in the order that a face's corner gives them.
const (
	positions = iota
	uvs
	normals
	kinds
)

var kindNames = [kinds]string{"position", "texture coordinate", "normal"}

func kindOf(keyword string) (kind int, ok bool) {
	switch keyword {
	case "v":
		return positions, true
	case "vt":
		return uvs, true
	case "vn":
		return normals, true
	}
	return 0, false
}

// corner holds an index for each kind of data, or absent.
type corner [kinds]int32

const absent = -1

// obj is a file being read.
type obj struct {
	text         string
	counts       [kinds]int
	triangles    int
	hasSmoothing bool
	leftOut      []string
	highest      [normals]int // of the indices that faces cite
	fit          bool
	model        *Model
	points       []mesh.Vector       // the positions, which a model that is to be fitted needs in full precision
	data         [kinds][][3]float32 // but for the positions
	colors       [][3]float32        // one per position, if any has one
}

// Parse reads the faces of a Wavefront OBJ file as one mesh, computing the normals that it lacks.
// It counts first, so that a file over a limit costs neither time nor memory. Its errors are *asset.Error.
func Parse(text string, fit bool) (*Model, error) {
	o := &obj{text: strings.TrimPrefix(text, "\ufeff"), fit: fit, model: &Model{runs: []run{{}}}}
	if err := o.count(); err != nil {
		return nil, err
	}
	if o.highest[positions] > o.counts[positions] || o.highest[uvs] > o.counts[uvs] {
		if err := o.readFaces(nil); err != nil {
			return nil, err
		}
	}
	if err := o.readVertices(); err != nil {
		return nil, err
	}
	b := newBuilder(o)
	if err := o.readFaces(b); err != nil {
		return nil, err
	}
	o.model.geometry = b.mesh()
	o.model.geometry.LeftOut = o.leftOut
	o.model.hasUVs = o.counts[uvs] > 0
	return o.model, nil
}

func (o *obj) count() error {
	for line, rest := range statements(o.text) {
		switch keyword := rest.next(); keyword {
		case "v", "vt", "vn":
			kind, _ := kindOf(keyword)
			o.counts[kind]++
			if o.counts[kind] > limit.MeshVertices {
				return overLimit(line, limit.MeshVertices, kindNames[kind]+"s")
			}
		case "f":
			corners := 0
			for word := rest.next(); word != "" && corners < limit.MeshTriangles+3; word = rest.next() {
				o.noteIndices(word)
				corners++
			}
			if corners < 3 {
				return faultAt(line, `complete the face, as in "f 1 2 3"`, "a face needs at least 3 corners, but this has %d", corners)
			}
			o.triangles += corners - 2
			if o.triangles > limit.MeshTriangles {
				return overLimit(line, limit.MeshTriangles, "triangles")
			}
		case "s":
			o.hasSmoothing = true
		case "l", "p":
			o.leaveOut(mesh.PointsAndLines)
		case "curv", "surf":
			o.leaveOut("curves and curved surfaces")
		}
	}
	if o.triangles == 0 {
		return o.noFaces()
	}
	return nil
}

func (o *obj) leaveOut(what string) {
	if !slices.Contains(o.leftOut, what) {
		o.leftOut = append(o.leftOut, what)
	}
}

// noteIndices lets an index past the end be refused before the mesh takes its memory.
func (o *obj) noteIndices(corner string) {
	for kind, index, i := positions, 0, 0; i < len(corner) && kind < normals; i++ {
		switch c := corner[i]; {
		case c == '/':
			kind++
			index = 0
		case c < '0' || c > '9':
			return
		default:
			index = min(10*index+int(c-'0'), limit.MeshVertices+1)
			o.highest[kind] = max(o.highest[kind], index)
		}
	}
}

func (o *obj) noFaces() error {
	if fault := asset.FailedDownload([]byte(o.text[:min(len(o.text), 256)])); fault != nil {
		return fault.At(1)
	}
	if o.counts[positions] == 0 {
		return faultAt(1, "export the model as glTF or Wavefront OBJ", `the file has no faces and no vertices ("f" and "v" lines)`)
	}
	return faultAt(1, "export the model as polygons; points, lines and curved surfaces are not read", `the file has no faces ("f" lines)`)
}

func (o *obj) readVertices() error {
	o.points = make([]mesh.Vector, 0, o.counts[positions])
	o.data[uvs] = make([][3]float32, 0, o.counts[uvs])
	o.data[normals] = make([][3]float32, 0, o.counts[normals])
	for line, rest := range statements(o.text) {
		kind, ok := kindOf(rest.next())
		if !ok {
			continue
		}
		bits := 32
		if kind == positions && o.fit {
			bits = 64
		}
		numbers, count, err := readNumbers(line, rest, bits)
		if err != nil && kind == normals && isUndefined(rest.next()) { // as exporters write for a degenerate face; a zero normal is computed
			numbers = [6]float64{}
			count = 3
			err = nil
		}
		if err != nil {
			return err
		}
		if least := [kinds]int{3, 1, 3}[kind]; count < least {
			return faultAt(line, "complete the line, or export the model again",
				"a %s has too few numbers: %d of %d", kindNames[kind], count, least)
		}
		if kind != positions {
			o.data[kind] = append(o.data[kind], narrow(mesh.Vector(numbers[:])))
			continue
		}
		if count >= 6 {
			o.setColor(len(o.points), narrow(mesh.Vector(numbers[3:])))
		}
		o.points = append(o.points, mesh.Vector(numbers[:]))
	}
	o.normalizeColors()
	return nil
}

// isUndefined knows NaN as C libraries print it.
func isUndefined(word string) bool {
	word = strings.ToLower(word)
	return strings.Contains(word, "nan") || strings.Contains(word, "#ind")
}

func readNumbers(line int, rest words, bits int) (numbers [6]float64, count int, err error) {
	for word := rest.next(); word != ""; word = rest.next() {
		x, err := strconv.ParseFloat(word, bits)
		switch {
		case err != nil && strings.Contains(word, ","):
			return numbers, 0, faultAt(line, "write decimals with a point, and spaces between numbers; export with an English locale",
				"%.40q has a decimal comma", word)
		case err != nil || math.IsNaN(x) || math.IsInf(float64(float32(x)), 0):
			return numbers, 0, faultAt(line, "correct it, or export the model again", "%.40q is not a finite number", word)
		case count < len(numbers):
			numbers[count] = x
			count++
		}
	}
	return numbers, count, nil
}

// noColor marks a position without a colour until normalizeColors has seen the others.
const noColor = -1

func (o *obj) setColor(position int, color [3]float32) {
	if o.colors == nil {
		o.colors = make([][3]float32, o.counts[positions])
		for i := range o.colors {
			o.colors[i][0] = noColor
		}
	}
	o.colors[position] = color
}

// normalizeColors scales down the colours of exporters that write bytes, and makes missing ones white.
func (o *obj) normalizeColors() {
	whole := true
	brightest := float32(0)
	for _, color := range o.colors {
		for _, x := range color {
			whole = whole && float64(x) == math.Trunc(float64(x))
			brightest = max(brightest, x)
		}
	}
	for i, color := range o.colors {
		if color[0] == noColor {
			o.colors[i] = [3]float32{1, 1, 1}
		} else if whole && brightest > 1 {
			o.colors[i] = [3]float32{color[0] / 255, color[1] / 255, color[2] / 255}
		}
	}
}

// readFaces only checks the corners if there is no builder. One of them is then bad.
func (o *obj) readFaces(b *builder) error {
	var seen [kinds]int // relative indices count back from here
	var face []corner
	groups := map[string]int32{"": flat, "0": flat, "off": flat, "null": flat}
	group := int32(flat)
	if !o.hasSmoothing {
		group = 1
	}
	for line, rest := range statements(o.text) {
		switch keyword := rest.next(); keyword {
		case "v", "vt", "vn":
			kind, _ := kindOf(keyword)
			seen[kind]++
		case "mtllib":
			o.model.addLibrary(string(rest))
		case "usemtl":
			if b != nil {
				o.model.useMaterial(withoutComment(string(rest)), len(b.indices))
			}
		case "s":
			name := strings.ToLower(rest.next())
			if _, ok := groups[name]; !ok {
				if len(groups) > limit.MeshTriangles {
					return overLimit(line, limit.MeshTriangles, "smoothing groups")
				}
				groups[name] = int32(len(groups))
			}
			group = groups[name]
		case "f":
			face = face[:0]
			for word := rest.next(); word != ""; word = rest.next() {
				c, err := o.readCorner(line, word, seen)
				if err != nil {
					return err
				}
				face = append(face, c)
			}
			if b != nil && !b.addFace(face, group) {
				err := overLimit(line, limit.MeshSplitSteps, "steps for cutting concave faces into triangles")
				err.Hint = "triangulate the faces when exporting"
				return err
			}
		}
	}
	return nil
}

func (o *obj) readCorner(line int, word string, seen [kinds]int) (corner, error) {
	c := corner{absent, absent, absent}
	rest := word
	for kind := range kinds {
		var part string
		part, rest, _ = strings.Cut(rest, "/")
		if part == "" && kind != positions {
			continue
		}
		index, err := strconv.Atoi(part)
		switch {
		case err != nil || kind == normals && rest != "":
			return c, faultAt(line, "write a corner as v, v/vt, v//vn or v/vt/vn, in whole numbers", "%.40q is not a corner of a face", word)
		case kind == normals && (index == 0 || index > o.counts[kind] || index < -seen[kind]):
			continue // some exporters cite normals that they do not write, so it is computed
		case index == 0:
			return c, faultAt(line, "indices count from 1", "there is no %s with index 0", kindNames[kind])
		case index > o.counts[kind]:
			return c, faultAt(line, "the file may be incomplete; export it again",
				"%s index %d is out of range: the file has %d", kindNames[kind], index, o.counts[kind])
		case index < -seen[kind]:
			return c, faultAt(line, "-1 is the last one before the face", "%s index %d is out of range: %d come before this line",
				kindNames[kind], index, seen[kind])
		case index < 0:
			index += seen[kind] + 1
		}
		c[kind] = int32(index - 1)
	}
	return c, nil
}
