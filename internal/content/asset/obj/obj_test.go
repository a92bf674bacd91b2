package obj

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

func at(m *mesh.Mesh, attribute int, vertex uint32) mesh.Vector {
	return m.Attributes[attribute].At(vertex)
}

func surface(m *mesh.Mesh) (sum float64) {
	for corners := range slices.Chunk(m.Indices, 3) {
		a, b, c := at(m, 0, corners[0]), at(m, 0, corners[1]), at(m, 0, corners[2])
		sum += b.Minus(a).Cross(c.Minus(a)).Length() / 2
	}
	return sum
}

// parse reads an OBJ without its materials.
func parse(text string) (*mesh.Mesh, error) {
	model, err := Parse(text, false)
	if err != nil {
		return nil, err
	}
	m, _ := model.Mesh(nil)
	return m, nil
}

func mustParse(t *testing.T, text string) *mesh.Mesh {
	t.Helper()
	m, err := parse(text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return m
}

const triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"

var spellings = []string{
	triangle + "f 1 2 3",
	triangle + "f -3 -2 -1\nv 9 9 9\n",
	"f 1 2 3\n" + triangle,
	triangle + "f 1//1 2//2 3//-1",
	triangle + "vn 0 0 2\nf 1//1 2//1 3",
	triangle + "vn 0 0 0\nvt 0 1 0\nf 1/1/1 2/1 3//",
	"\ufeff# C:\\models\\\r\nmtllib none.mtl\r\no a\r\ng b c\r\nusemtl d\r\n" +
		"\tv\t0 0 0 1 # w\r\nv +1. 0 \\\r\n 0e0\r\nv 0 1 .0#\r\nl 1 2\r\np 1\r\nf 1 \\ \r\n2\\\r\n3 \r\n",
}

func TestSpellingsAgree(t *testing.T) {
	want := []mesh.Attribute{
		{Name: "position", Components: 3, Data: []float32{0, 0, 0, 1, 0, 0, 0, 1, 0}},
		{Name: "normal", Components: 3, Data: []float32{0, 0, 1, 0, 0, 1, 0, 0, 1}},
		{Name: "uv", Components: 2, Data: make([]float32, 6)},
	}
	for _, text := range spellings {
		if got := mustParse(t, text); !reflect.DeepEqual(got.Attributes, want) || !slices.Equal(got.Indices, []uint32{0, 1, 2}) {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestSmoothing(t *testing.T) {
	const points = triangle + "v 0 0 1\n"
	for faces, smooth := range map[string]bool{
		"f 1 2 3\nf 2 1 4": true, "s 1\nf 1 2 3\ns 2\ns 1\nf 2 1 4": true,
		"s off\nf 1 2 3\nf 2 1 4": false, "s 1\nf 1 2 3\ns 2\nf 2 1 4": false, "f 1 2 3\nf 2 1 4\ns 1": false,
	} {
		vertices := 6
		normal := mesh.Vector{0, 0, 1}
		if smooth {
			vertices = 4
			normal = mesh.Vector{0, math.Sqrt2 / 2, math.Sqrt2 / 2}
		}
		if m := mustParse(t, points+faces); m.Vertices != vertices || at(m, 1, 0).Minus(normal).Length() > 1e-6 {
			t.Errorf("%q: got %v", faces, m)
		}
	}
}

func TestSeamsKeepTheirOwnUVs(t *testing.T) {
	m := mustParse(t, triangle+"vt 0.5 0.25\nvt 1\nf 1/1 2/1 3/1\nf 1/2 2/1 3/1\nf 1/2 2/1 3/1")
	if m.Vertices != 4 || at(m, 2, 0) != (mesh.Vector{0.5, 0.75}) || at(m, 2, 3) != (mesh.Vector{1, 1}) {
		t.Errorf("got %v", m)
	}
}

func TestVertexColors(t *testing.T) {
	for _, one := range []string{"1", "255"} {
		m := mustParse(t, strings.ReplaceAll("v 0 0 0 X 0 0\nv 1 0 0\nv 0 1 0 0 0 X 1\nf 1 2 3", "X", one))
		want := mesh.Attribute{Name: "color", Components: 3, Data: []float32{1, 0, 0, 1, 1, 1, 0, 0, 1}}
		if !reflect.DeepEqual(m.Attributes[3], want) {
			t.Errorf("got %v", m.Attributes[3])
		}
	}
}

// star returns a polygon of random radii in one of the axis planes, and its area.
func star(random *rand.Rand, corners int) (text string, area float64) {
	var file, face strings.Builder
	var points []mesh.Vector
	axis := random.IntN(3)
	direction := float64(1 - 2*random.IntN(2))
	for i := range corners {
		var p mesh.Vector
		p[axis], p[(axis+1)%3] = math.Sincos(direction * 2 * math.Pi * float64(i) / float64(corners))
		p = p.Times(0.1 + random.Float64())
		points = append(points, p)
		fmt.Fprintln(&file, "v", p[0], p[1], p[2])
		fmt.Fprint(&face, " ", i+1)
	}
	for i, p := range points {
		area += p.Cross(points[(i+1)%corners]).Length() / 2
	}
	return file.String() + "f" + face.String(), area
}

func TestConcaveFacesKeepTheirArea(t *testing.T) {
	const frame = "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 0 3 0\nv 1 1 0\nv 1 2 0\nv 2 2 0\nv 2 1 0\n"
	cases := map[string]float64{frame + "f 1 2 3 4 1 5 6 7 8 5": 8, frame + "f 1 2 2 3 7 5 5 4": 6}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 300 {
		text, area := star(random, 4+i%40)
		cases[text] = area
	}
	for text, area := range cases {
		if got := surface(mustParse(t, text)); math.Abs(got-area) > 1e-4 {
			t.Fatalf("area %v, want %v:\n%s", got, area, text)
		}
	}
}

var faults = []struct {
	text string
	line int
	want string
}{
	{"", 1, "no faces"},
	{triangle + "l 1 2", 1, "no faces"},
	{"version https://git-lfs.github.com/spec/v1", 1, "Git LFS"},
	{"v 0,5 0 0\nf 1 1 1", 1, "decimal comma"},
	{"v 0 \\\n0 0\n\nv nan 0 0\nf 1 1 1", 4, "not a finite number"},
	{"v 1e39 0 0\nf 1 1 1", 1, "not a finite number"},
	{"v 1 2\nf 1 1 1", 1, "2 of 3"},
	{triangle + "f 0 1 2", 4, "index 0"},
	{triangle + "f 1 2 4", 4, "the file has 3"},
	{triangle + "f 1 2 -4", 4, "out of range"},
	{triangle + "f 1/1 2 3", 4, "texture coordinate index 1"},
	{triangle + "f 1 2 3.0", 4, "not a corner"},
	{triangle + "f 1 2", 4, "3 corners"},
}

func TestOBJFaults(t *testing.T) {
	for _, test := range faults {
		_, err := parse(test.text)
		fault, ok := errors.AsType[*asset.Error](err)
		if !ok || fault.Line != test.line || !strings.Contains(fault.Message, test.want) || errors.Is(err, files.ErrLimit) {
			t.Errorf("%q: got %v, want line %d: %s", test.text, err, test.line, test.want)
		}
	}
}

func TestOBJLimits(t *testing.T) {
	spiky, _ := star(rand.New(rand.NewPCG(1, 2)), 50_000)
	for _, text := range []string{
		strings.Repeat("v 0 0 0\n", limit.MeshVertices+1),
		triangle + strings.Repeat("f 1 2 3\n", limit.MeshTriangles+1),
		triangle + "f" + strings.Repeat(" 1", limit.MeshTriangles+3),
		spiky,
	} {
		if _, err := parse(text); !errors.Is(err, files.ErrLimit) || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.40q: got %v", text, err)
		}
	}
}

func FuzzParseOBJ(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	for _, test := range faults {
		f.Add(test.text)
	}
	f.Add(triangle + "v 0.2 0.2 0 1 0 0\ns 1\nf 1 2 4 3 1 4")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parse(text)
		if err != nil {
			if fault, ok := errors.AsType[*asset.Error](err); !ok || fault.Hint == "" || fault.Line < 1 || fault.Line > strings.Count(text, "\n")+1 {
				t.Fatalf("bad error %#v", err)
			}
			return
		}
		if len(m.Indices)%3 != 0 || int(slices.Max(m.Indices)) >= m.Vertices {
			t.Fatalf("bad indices %v", m.Indices)
		}
		for i := range uint32(m.Vertices) {
			if length := at(m, 1, i).Length(); math.IsNaN(length) || math.Abs(length-1) > 1e-5 {
				t.Fatalf("bad normal %v", at(m, 1, i))
			}
		}
	})
}

func TestUndefinedNormalIsComputed(t *testing.T) {
	m, err := parse("v 0 0 0\nv 1 0 0\nv 0 1 0\nvn -nan(ind) nan nan\nf 1//1 2//1 3//1\n")
	if err != nil || m.Attributes[1].Data[2] != 1 {
		t.Errorf("got %v, %v", m, err)
	}
}

func TestLateBadIndexTakesNoMemory(t *testing.T) {
	for last, want := range map[string]string{"f 1 2 4": "position index 4", "usemtl a\nf 1/1 2/1 3/1": "texture coordinate index 1"} {
		text := triangle + strings.Repeat("f 1 2 3\n", 50_000) + last
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Parse(text, false)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), want) || taken > 1<<17 {
			t.Errorf("got %v after taking %d bytes, want %q", err, taken, want)
		}
	}
}
