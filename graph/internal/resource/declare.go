package resource

import (
	"strings"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Declare makes the table of a scene, whose swapchain has that size and that many layers.
func Declare(
	scene *spec.Scene, data map[diag.Pos]*load.Data, blocks Blocks,
	window vk.Extent2D, layers int, setting plan.Setting, log *diag.Log,
) *Table {
	t := &Table{
		log:            log,
		scene:          scene,
		setting:        setting,
		window:         window,
		blocks:         blocks,
		namedParts:     scene.MeshParts,
		traced:         scene.TracedMeshes(),
		Originals:      map[*plan.Resource]*plan.Resource{},
		OrderUnknown:   map[*plan.Resource]bool{},
		named:          map[string]*plan.Resource{},
		meshes:         map[string]*Mesh{},
		patterns:       map[string]*plan.Resource{},
		details:        map[*plan.Resource]*Details{},
		materialImages: map[materialImage]*plan.Resource{},
	}
	t.switchedOff = map[string]bool{}
	for _, name := range scene.SwitchedOff {
		t.switchedOff[name] = true
	}
	t.declareSwapchain(scene, layers)
	t.declareWindows(scene.Windows)
	if count := len(scene.Images) + len(scene.Buffers) + len(scene.Meshes) + len(scene.Structures); count > limit.Resources {
		log.Errorf(log.Place(), diag.Limit, "the scene has %d resources, over the limit of %d", count, limit.Resources).
			Hintf("split the scene")
		log.Close()
		return t
	}
	for _, image := range scene.Images {
		if t.claim(image.Name, image.Pos) {
			t.DeclareImage(image, data[image.Pos])
		}
	}
	for _, buffer := range scene.Buffers {
		if t.claim(buffer.Name, buffer.Pos) {
			t.declareBuffer(buffer, data[buffer.Pos], blocks)
		}
	}
	for _, mesh := range scene.Meshes {
		if t.claim(mesh.Name, mesh.Pos) {
			t.declareMesh(mesh, data[mesh.Pos])
		}
	}
	for _, structure := range scene.Structures {
		if t.claim(structure.Name, structure.Pos) {
			t.declareStructure(structure)
		}
	}
	for _, name := range scene.StencilIfOn {
		if r := t.named[name]; r != nil && r.Persistent && setting.Reloads {
			t.details[r].prefersStencil = true
		}
	}
	t.resolveAddresses(blocks.References)
	return t
}

// claim reports whether a resource may have that name.
func (t *Table) claim(name string, at diag.Pos) bool {
	switch {
	case name == SwapchainName:
		t.log.Errorf(at, diag.DuplicateName, "swapchain is the name of the image to be presented").Hintf("choose another name")
	case strings.HasSuffix(name, PreviousSuffix):
		t.log.Errorf(at, diag.DuplicateName, "a name that ends in .previous means the last frame of a history image").
			Hintf("choose another name")
	case t.named[name] != nil && t.named[name].IsExtraWindow:
		t.log.Errorf(at, diag.DuplicateName, "%q is already the image of the window on line %d", name, t.named[name].Pos.Line).
			Relate(t.named[name].Pos, "the window").
			Hintf("a window needs no entry under images: remove this one, or rename it")
	case t.meshes[name] != nil:
		t.log.Errorf(at, diag.DuplicateName, "%q is already the mesh on line %d", name, t.meshes[name].Pos.Line).
			Relate(t.meshes[name].Pos, "the mesh").
			Hintf("meshes and acceleration structures share one set of names: rename one")
	case t.named[name] != nil:
		t.log.Errorf(at, diag.DuplicateName, "%q is already declared on line %d", name, t.named[name].Pos.Line).
			Relate(t.named[name].Pos, "the first declaration").
			Hintf("images, buffers and meshes share one set of names: rename one")
	default:
		return true
	}
	return false
}
