// Package resource declares a scene's images, buffers and meshes, finds them by name, and chooses the images' formats.
//
// An image has a list of formats, best first, and which one it gets depends on all that the passes do with it.
// So each use first adds a demand, and once every pass is lowered, ChooseFormats takes the first format
// that suits them all and that the device offers.
package resource

import (
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Names with a fixed meaning.
const (
	SwapchainName  = "swapchain"
	PreviousSuffix = ".previous"
)

// Table is a scene's resources.
type Table struct {
	All          []*plan.Resource
	Swapchain    *plan.Resource
	ExtraWindows []*plan.Resource
	// OrderUnknown has the resources that have an error, or that a pass with an error may touch.
	// A finding about the order of their uses would only echo that error.
	OrderUnknown map[*plan.Resource]bool

	// Originals leads from each copy that VertexBuffer has converted to the attribute's own buffer.
	Originals map[*plan.Resource]*plan.Resource

	// WantsSwapchainLayers is set when a pass or an expectation names a layer of the swapchain that it has not been given.
	WantsSwapchainLayers bool

	log      *diag.Log
	scene    *spec.Scene
	setting  plan.Setting
	window   vk.Extent2D
	named    map[string]*plan.Resource
	meshes   map[string]*Mesh
	patterns map[string]*plan.Resource
	details  map[*plan.Resource]*Details

	blocks         Blocks
	namedParts     map[string]bool // the buffers of meshes that the scene names
	traced         map[string]bool // the meshes that are in acceleration structures
	materialImages map[materialImage]*plan.Resource
	switchedOff    map[string]bool // the names in passes that a condition left out
}

// Details is what lowering knows of a resource, beyond what the plan keeps.
type Details struct {
	Invalid         bool    // its definition has an error, so passes that use it are not checked
	Digest          string  // of its first contents
	SwapchainFormat bool    // it has the swapchain's format, whichever that is
	AllMips         bool    // it has every level, which is one in a window of one pixel
	KeepsContents   bool    // it is declared persistent, which for a history image takes a copy in each frame
	Inline          bool    // the scene lists its elements
	FromFile        bool    // its first bytes are a file's
	Typed           bool    // the scene names their type
	Counted         bool    // the scene counts them, and not its bytes
	StartsPacked    bool    // the scene gives its first bytes as numbers or a file, which have no padding
	AwaitsLayout    bool    // its elements are those of a shader that a condition has switched off
	Typing          *Typing // if the scene names no type, and something takes it for other numbers than floats
	Addressed       bool    // some buffer's elements name it
	Scale           float64 // of an image that follows a window, if the scene gives one

	// prefersStencil is set if a condition may add a stencil test, since a change of format would lose the depth.
	prefersStencil bool

	writtenCount int  // a buffer's count, or its number of elements
	keepsPicture bool // through a resize

	hitTables *HitTables // of a top level, made on first use
	addresses []AddressCell
	formats   spec.Value[[]string]
	demands   []Demand
	formatOf  *plan.Resource // set for a spare, which takes the format of that one
	spare     *plan.Resource
}

// Details returns what is known of a resource of the table.
func (t *Table) Details(r *plan.Resource) *Details { return t.details[r] }

// Named returns the image, the buffer or the part of a mesh that has that name, or nil. The mesh then counts as used.
func (t *Table) Named(name string) *plan.Resource {
	if r := t.named[name]; r != nil {
		return r
	}
	m, part := t.splitPart(name)
	if m == nil {
		return nil
	}
	m.Used = true
	return t.MeshPart(m, part)
}

// IsBuffer reports whether the name is that of a buffer, or starts as that of a mesh's buffer does.
func (t *Table) IsBuffer(name string) bool {
	if r := t.named[name]; r != nil {
		return r.IsBuffer()
	}
	m, _ := t.splitPart(name)
	return m != nil
}

func (t *Table) add(r *plan.Resource, details *Details) *plan.Resource {
	t.All = append(t.All, r)
	t.details[r] = details
	r.FormatPos = t.log.Place(details.formats.Pos, r.Pos)
	if !r.IsMeshPart {
		t.named[r.Name] = r
	}
	return r
}

// AnyMayBeWritten notes that a shader writes something that the scene forgot to bind, which may be any resource.
func (t *Table) AnyMayBeWritten() {
	for _, r := range t.All {
		t.OrderUnknown[r] = true
	}
}

// MayBeTouched notes that a pass with an error names that resource, or perhaps meant to.
func (t *Table) MayBeTouched(name string) {
	if r := t.Named(strings.TrimSuffix(name, PreviousSuffix)); r != nil {
		t.OrderUnknown[r] = true
		if r.HistoryPair != nil {
			t.OrderUnknown[r.HistoryPair] = true
		}
	} else if r := t.named[diag.Nearest(name, t.namesOf(ImageOrBuffer))]; r != nil { // a misspelling of the one that a later pass reads
		t.OrderUnknown[r] = true
	}
}
