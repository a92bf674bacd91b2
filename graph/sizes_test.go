package graph_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

const sceneThatFollows = `
window: {size: [8, 4]}
params: {per_pixel: 1}
images: {pyramid: {mips: true, persistent: true}}
buffers:
  pixels: {count: per_pixel * resolution.x * resolution.y}
  table: {file: table.bin}
  copied: {count: count(table)}
passes:
  - repeat: {from: 1, to: levels(pyramid) - 1, passes: [{clear: {image: pyramid, mip: i}}]}
  - compute: {groups: 1, shader: fill.comp, bind: {Numbers: pixels}}
  - copy: {from: table, to: copied}
`

// followingGraph removes the scene's files once they are read.
func followingGraph(t *testing.T) *graph.Graph {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"scene.yaml": sceneThatFollows,
		"table.bin":  "12345678",
		"fill.comp":  "layout(binding = 0) buffer Numbers { float numbers[]; };\nvoid main() { numbers[0] = 1; }",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	scene, found := spec.Load(filepath.Join(folder, "scene.yaml"))
	if found != nil {
		t.Fatal(found)
	}
	g := graph.New(scene)
	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	return g
}

func TestAnotherSizeReadsNoFile(t *testing.T) {
	g := followingGraph(t)
	doubled, _ := g.WithParams(map[string]string{"per_pixel": "2"})
	for _, c := range []struct {
		graph          *graph.Graph
		width, height  int
		pixels, passes int
	}{
		{g, 0, 0, 32, 5},
		{g, 33, 2, 66, 7},
		{doubled, 33, 2, 132, 7},
		{g, 1, 1, 1, 2},
	} {
		p, found := c.graph.Compile(graph.Target{Width: c.width, Height: c.height})
		if p == nil {
			t.Fatal(found)
		}
		if bytes := p.Resource("pixels").Bytes; bytes != uint64(4*c.pixels) || len(p.Passes) != c.passes || p.Resource("copied").Bytes != 8 {
			t.Errorf("at %dx%d there are %d passes, and pixels has %d bytes", c.width, c.height, len(p.Passes), bytes)
		}
	}
}

func TestValuesThatFollowTheWindowKeepTheirFormulas(t *testing.T) {
	scene := followingGraph(t).SceneAt(graph.Target{Width: 16, Height: 16})
	for at, want := range map[spec.Pos]string{
		scene.Buffers[0].Value.Count.Pos: "per_pixel * resolution.x * resolution.y",
		scene.Buffers[2].Value.Count.Pos: "", // a file's size is fixed
		scene.Passes[3].Clear.Mip.Pos:    "i",
	} {
		if got, _ := scene.Formula(at); got != want {
			t.Errorf("the formula at %s is %q, want %q", at, got, want)
		}
	}
	if loop, _ := scene.LoopFormula(scene.Passes[3].Pos.Via); loop != (spec.LoopFormula{From: "1", To: "levels(pyramid) - 1"}) {
		t.Errorf("the loop is %+v", loop)
	}
}

func TestSizesThatNeverSettleAreAnError(t *testing.T) {
	var text strings.Builder
	text.WriteString("buffers:\n  b: {count: 1}\n")
	for name := "b"; len(name) < 40; name += "b" {
		text.WriteString("  b" + name + ": {count: count(" + name + ")}\n")
	}
	scene, _ := spec.Parse("chain.yaml", []byte(text.String()+"passes: [{clear: {buffer: b}}]"))
	p, found := graph.New(scene).Compile(graph.Target{})
	if p != nil || !strings.Contains(found.Errors()[0].Message, "has not settled") {
		t.Errorf("found %v", found)
	}
}
