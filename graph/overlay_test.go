package graph_test

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

const sceneOfEveryKind = `
images: {tiles: {file: tiles.png}}
buffers: {table: {file: table.bin}}
meshes: {plain: {file: plain.obj}, packed: {file: packed.gltf}}
passes:
  - use: {file: parts/paint.yaml}
  - present
`

const triangleInABuffer = `{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
"bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": "packed.bin", "byteLength": 36}]}`

func filesOfEveryKind(t *testing.T) map[string]string {
	var picture bytes.Buffer
	if err := png.Encode(&picture, image.NewGray(image.Rect(0, 0, 2, 2))); err != nil {
		t.Fatal(err)
	}
	return map[string]string{
		"scene.yaml":       sceneOfEveryKind,
		"parts/paint.yaml": "passes: [{draw: {fragment: paint.frag}}]",
		"parts/paint.frag": "#include \"tint.glsl\"\nlayout(location = 0) out vec4 c;\nvoid main() { c = tint; }",
		"parts/tint.glsl":  "const vec4 tint = vec4(1);",
		"tiles.png":        picture.String(),
		"table.bin":        "four",
		"plain.obj":        "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
		"packed.gltf":      triangleInABuffer,
		"packed.bin":       string(make([]byte, 36)),
	}
}

// errorsFrom checks the scene in a folder, after an earlier version of it unless that is nil.
func errorsFrom(files *spec.Files, folder string, earlier *graph.Graph) (*graph.Graph, spec.Diagnostics) {
	scene, found := spec.LoadFrom(files, filepath.Join(folder, "scene.yaml"))
	if found.HasErrors() {
		return nil, found.Errors()
	}
	read := graph.New
	if earlier != nil {
		read = earlier.Reload
	}
	g := read(scene)
	_, found = g.Compile(graph.Target{})
	return g, found.Errors()
}

func TestAnOverlayWinsForEachKindOfFile(t *testing.T) {
	folder := t.TempDir()
	contents := filesOfEveryKind(t)
	var unsaved *spec.Files
	for name, data := range contents {
		unsaved = unsaved.With(filepath.Join(folder, name), []byte(data))
	}
	if _, found := errorsFrom(unsaved, folder, nil); len(found) > 0 {
		t.Fatalf("with nothing on the disk: %v", found)
	}

	for name, data := range contents {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	good, found := errorsFrom(unsaved, folder, nil)
	if len(found) > 0 {
		t.Fatal(found)
	}
	for name := range contents {
		path := filepath.Join(folder, name)
		emptied := unsaved.With(path, nil)
		if _, found := errorsFrom(emptied, folder, good); len(found) == 0 {
			t.Errorf("%s is emptied by an overlay, and the scene is still valid", name)
		}
		if _, found := errorsFrom(emptied.Without(path), folder, good); len(found) > 0 {
			t.Errorf("without the overlay of %s: %v", name, found)
		}
	}
}

func TestScenesOfOneBatchKeepTheirOwnOverlays(t *testing.T) {
	folder := t.TempDir()
	var whole *spec.Files
	for name, data := range filesOfEveryKind(t) {
		whole = whole.With(filepath.Join(folder, name), []byte(data))
	}
	damaged := whole.With(filepath.Join(folder, "parts/tint.glsl"), nil).With(filepath.Join(folder, "tiles.png"), nil)
	first, _ := spec.LoadFrom(whole, filepath.Join(folder, "scene.yaml"))
	second, _ := spec.LoadFrom(damaged, filepath.Join(folder, "scene.yaml"))
	graphs := graph.NewAll([]*spec.Scene{first, second})
	for i, want := range []int{0, 2} {
		if _, found := graphs[i].Compile(graph.Target{}); len(found.Errors()) != want {
			t.Errorf("scene %d has the errors %v, want %d", i, found.Errors(), want)
		}
	}
}

func TestInputIsReadFromAnOverlay(t *testing.T) {
	path := filepath.Join(t.TempDir(), "keys.yaml")
	entries, found := spec.LoadInputFrom(new(spec.Files).With(path, []byte("- {frame: 3, press: w}\n")), path)
	if len(entries) != 1 || entries[0].Frame != 3 {
		t.Errorf("the entries are %v, with %v", entries, found)
	}
}
