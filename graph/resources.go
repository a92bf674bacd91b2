package graph

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

const (
	swapchainName  = "swapchain"
	previousSuffix = ".previous"
)

// resource is an image or a buffer, with what the compiler knows of it.
type resource struct {
	*plan.Resource
	cell   int  // the index of its first level among those of all resources
	broken bool // its definition has an error, so passes that use it are not judged
	doubt  bool // a pass with an error may touch it, so its order of uses is not judged

	formats     spec.Value[[]string]
	demands     []demand
	asSwapchain bool // it has the swapchain's format
	digest      string
	allMips     bool // it has every level, which is one in a window of one pixel
	carries     bool // a history image that also keeps its contents

	isMeshPart bool
	inline     bool // the scene lists its elements
	measured   bool // a dispatch takes its size from it
	readBack   bool // it is read after the frame
	needed     bool
	ownMemory  bool
	alignment  uint64
}

// mesh is a declared mesh. Its buffers are made as draws ask for them.
type mesh struct {
	name     string
	pos      diag.Pos
	contents *contents // nil if it has an error
	parts    map[string]*resource
	used     bool
}

func (r *resource) whole() plan.View { return plan.View{Resource: r.Resource, Levels: r.Image.Levels} }

// startsWritten reports whether the resource has contents when a frame begins.
func (r *resource) startsWritten() bool { return r.Persistent && (r.Twin == nil || r.IsPrevious) }

// outlivesFrame reports whether its contents matter when a frame ends.
func (r *resource) outlivesFrame() bool { return r.Persistent && !r.IsPrevious }

func (c *compiler) declareResources() {
	c.declareSwapchain()
	scene := c.scene
	if count := len(scene.Images) + len(scene.Buffers) + len(scene.Meshes); count > limit.Resources {
		c.errorf(c.place(), diag.Limit, "the scene has %d resources, over the limit of %d", count, limit.Resources).Hintf("split the scene")
		c.errors = limit.ErrorsPerScene
		return
	}
	for _, image := range scene.Images {
		if c.claim(image.Name, image.Pos) {
			c.declareImage(image)
		}
	}
	for _, buffer := range scene.Buffers {
		if c.claim(buffer.Name, buffer.Pos) {
			c.declareBuffer(buffer)
		}
	}
	for _, entry := range scene.Meshes {
		if c.claim(entry.Name, entry.Pos) {
			c.declareMesh(entry)
		}
	}
}

func (c *compiler) claim(name string, at diag.Pos) bool {
	switch {
	case name == swapchainName:
		c.errorf(at, diag.DuplicateName, "swapchain is the name of the image to be presented").Hintf("choose another name")
	case strings.HasSuffix(name, previousSuffix):
		c.errorf(at, diag.DuplicateName, "a name that ends in .previous means the last frame of a history image").Hintf("choose another name")
	case c.named[name] != nil:
		c.errorf(at, diag.DuplicateName, "%q is already declared on line %d", name, c.named[name].Pos.Line).
			Hintf("images, buffers and meshes share one set of names: rename one")
	default:
		return true
	}
	return false
}

func (c *compiler) add(r *resource) *resource {
	r.cell = c.cells
	c.cells += r.Image.Levels
	c.resources = append(c.resources, r)
	c.of[r.Resource] = r
	if !r.isMeshPart {
		c.named[r.Name] = r
	}
	return r
}

func (c *compiler) declareSwapchain() {
	preferences := &c.scene.Swapchain
	c.swapchain = c.add(&resource{formats: preferences.Formats, asSwapchain: true, Resource: &plan.Resource{
		Name: swapchainName, Pos: c.place(c.scene.Window.Size.Pos), FollowsWindow: true,
		Opaque: len(preferences.CompositeAlpha) == 0 || !strings.HasSuffix(preferences.CompositeAlpha[0], "multiplied"),
		Image:  plan.Image{Extent: c.plan.Extent, Levels: 1, Samples: 1},
	}})
	for _, name := range preferences.Formats.V {
		if format := enum[vk.Format](name); !format.IsColor() {
			c.errorf(preferences.Formats.Pos, diag.Format, "%s is no colour format, so it cannot be presented", name).Hintf("write b8g8r8a8_unorm or b8g8r8a8_srgb")
			c.swapchain.broken = true
		}
	}
	for _, name := range preferences.Usage.V {
		c.swapchain.demand(demand{at: preferences.Usage.Pos, role: name, usage: enum[vk.ImageUsageFlags](name)})
	}
}

func (c *compiler) declareImage(entry spec.Entry[spec.Image]) {
	image, before := entry.Value, c.errors
	r := &resource{formats: image.Formats, carries: image.Persistent.V, Resource: &plan.Resource{
		Name: entry.Name, Pos: entry.Pos, Persistent: image.Persistent.V || image.History.V || image.File.Written(),
		Image: plan.Image{Samples: image.Samples.Or(1), Levels: 1},
	}}
	if image.File.Written() {
		c.adoptTexture(r, entry)
	} else {
		c.sizeImage(r, image)
	}
	if !image.Formats.Written() && !image.File.Written() {
		r.formats.V = []string{"r8g8b8a8_unorm", "d32_sfloat", "d16_unorm", "d24_unorm_s8_uint", "d32_sfloat_s8_uint"}
	}
	if r.broken = r.broken || image.Broken || c.errors > before; !r.broken {
		c.countLevels(r, image.Mips)
	}
	r.broken = r.broken || c.errors > before
	c.add(r)
	if image.History.V || image.Broken {
		previous := *r.Resource
		previous.Name, previous.Twin, previous.IsPrevious = entry.Name+previousSuffix, r.Resource, true
		r.Twin = c.add(&resource{Resource: &previous, broken: r.broken}).Resource
	}
}

func (c *compiler) sizeImage(r *resource, image spec.Image) {
	c.exclusive(key{"size", image.Size.Pos}, key{"scale", image.Scale.Pos})
	scaled := func(side uint32) uint32 { return max(uint32(float64(side)*image.Scale.Or(1)+1e-9), 1) }
	r.Image.Extent = vk.Extent2D{Width: scaled(c.plan.Extent.Width), Height: scaled(c.plan.Extent.Height)}
	if r.FollowsWindow = !image.Size.Written(); !r.FollowsWindow {
		r.Image.Extent = vk.Extent2D{Width: uint32(image.Size.V[0]), Height: uint32(image.Size.V[1])}
	}
	if max(r.Image.Extent.Width, r.Image.Extent.Height) > limit.ImageSide {
		c.errorf(c.place(image.Scale.Pos, r.Pos), diag.Limit, "%s would be %s, over the limit of %d pixels a side", r.Name, sizeText(r.Image.Extent), limit.ImageSide).Hintf("make it smaller")
	}
}

func (c *compiler) adoptTexture(r *resource, entry spec.Entry[spec.Image]) {
	image := entry.Value
	unwanted := []key{{"size", image.Size.Pos}, {"scale", image.Scale.Pos}}
	if r.Image.Samples > 1 {
		unwanted = append(unwanted, key{"samples", image.Samples.Pos})
	}
	if image.History.V {
		unwanted = append(unwanted, key{"history", image.History.Pos})
	}
	c.inapplicable("an image from a file", unwanted...)
	loaded := c.contents[entry.Pos]
	if r.broken = loaded == nil; r.broken {
		return
	}
	r.Texture, r.digest = loaded.texture, loaded.digest
	r.Image.Extent = vk.Extent2D{Width: uint32(r.Texture.Width), Height: uint32(r.Texture.Height)}
	if !r.formats.Written() {
		r.formats.V = []string{"unorm"}
	}
	r.demand(demand{at: image.File.Pos, role: "the file's pixels", fits: isColor})
}

func (c *compiler) countLevels(r *resource, mips spec.Value[spec.Mips]) {
	most := bits.Len32(max(r.Image.Extent.Width, r.Image.Extent.Height))
	switch r.Image.Levels = int(mips.Or(1)); {
	case r.Image.Levels != 1 && r.Image.Samples > 1:
		c.errorf(mips.Pos, diag.Conflict, "a multisampled image cannot have mips").Hintf("resolve it to an image that has them")
		r.Image.Levels = 1
	case mips.V == spec.AllMips:
		r.Image.Levels, r.allMips = most, true
	case r.Image.Levels > most:
		c.errorf(mips.Pos, diag.OutOfBounds, "a %s image has at most %d mip levels", sizeText(r.Image.Extent), most).Hintf("write mips: true for all of them")
	}
}

func (c *compiler) declareBuffer(entry spec.Entry[spec.Buffer]) {
	buffer, before := entry.Value, c.errors
	r := c.add(&resource{Resource: &plan.Resource{
		Name: entry.Name, Pos: entry.Pos, IsBuffer: true, Persistent: true, Element: buffer.Type.Or("float"), Image: plan.Image{Levels: 1},
	}})
	c.exclusive(key{"data", buffer.Data.Pos}, key{"file", buffer.File.Pos})
	c.exclusive(key{"count", buffer.Count.Pos}, key{"size", buffer.Size.Pos})
	loaded := c.contents[entry.Pos]
	if r.broken = loaded == nil || buffer.Broken; r.broken {
		return
	}
	r.Data, r.digest, r.inline = loaded.bytes, loaded.digest, buffer.Data.Written()
	r.Bytes = uint64(cmp.Or(4*buffer.Count.V, buffer.Size.V, len(r.Data)))
	if r.Bytes == 0 {
		c.errorf(entry.Pos, diag.MissingKey, "the buffer %s has no size", entry.Name).Hintf("add count, size, data or file")
	} else if r.Bytes < uint64(len(r.Data)) {
		c.errorf(c.place(buffer.Count.Pos, buffer.Size.Pos), diag.OutOfBounds, "%s has room for %d bytes, but its data has %d", entry.Name, r.Bytes, len(r.Data)).
			Hintf("leave the size out, and it is the data's")
	}
	r.broken = c.errors > before
}

func (c *compiler) declareMesh(entry spec.Entry[spec.Mesh]) {
	source := entry.Value
	m := &mesh{name: entry.Name, pos: entry.Pos, contents: c.contents[entry.Pos], parts: map[string]*resource{}}
	c.meshes[entry.Name] = m
	c.exclusive(key{"attributes", source.Attributes.Pos}, key{"shape", source.Shape.Pos}, key{"file", source.File.Pos})
	switch {
	case source.Shape.Written() || source.File.Written():
		c.inapplicable("a shape or a file", key{"indices", source.Indices.Pos})
	case !source.Attributes.Written() && !source.Broken:
		c.errorf(entry.Pos, diag.MissingKey, "the mesh %s has no vertices", entry.Name).Hintf("add attributes, shape or file")
	}
}

// meshPart returns one of a mesh's buffers, of count 4-byte words.
func (c *compiler) meshPart(m *mesh, part string, count int, word func(i int) uint32) *resource {
	if m.parts[part] == nil {
		data := m.contents.pack(part, count, word)
		m.parts[part] = c.add(&resource{isMeshPart: true, digest: m.contents.digest, Resource: &plan.Resource{
			Name: m.name + "." + part, Pos: m.pos, IsBuffer: true, Persistent: true, Data: data, Bytes: uint64(len(data)), Image: plan.Image{Levels: 1},
		}})
	}
	return m.parts[part]
}

// lookUp finds a resource of a kind: "image", "buffer", or "image or buffer". It is nil after an error.
func (c *compiler) lookUp(name spec.Value[string], kind string) *resource {
	r := c.named[name.V]
	if r != nil && strings.Contains(kind, kindOf(r)) {
		if r.broken {
			return nil
		}
		return r
	}
	c.reportName(name, kind)
	return nil
}

func (c *compiler) reportName(name spec.Value[string], kind string) {
	if c.tooManyErrors() {
		return
	}
	actual := ""
	if r := c.named[name.V]; r != nil {
		actual = kindOf(r)
	} else if c.meshes[name.V] != nil {
		actual = "mesh"
	}
	base, isPrevious := strings.CutSuffix(name.V, previousSuffix)
	switch {
	case actual != "":
		c.errorf(name.Pos, diag.WrongKind, "%s is %s, and this takes %s", name.V, article(actual), article(kind)).Hint = diag.Suggest("", "candidates", c.namesOf(kind))
	case isPrevious && c.named[base] != nil:
		c.errorf(name.Pos, diag.UnknownName, "%s has no history, so there is no %s", base, name.V).Hintf("declare an image with history: true")
	default:
		c.errorf(name.Pos, diag.UnknownName, "there is no %s named %q", kind, name.V).Hint = diag.Suggest(name.V, "declared names", c.namesOf(kind))
	}
}

func (c *compiler) namesOf(kind string) []string {
	var names []string
	for _, r := range c.resources {
		if !r.isMeshPart && strings.Contains(kind, kindOf(r)) {
			names = append(names, r.Name)
		}
	}
	if kind == "mesh" {
		for name := range c.meshes {
			names = append(names, name)
		}
		slices.Sort(names)
	}
	return names
}

func kindOf(r *resource) string {
	if r.IsBuffer {
		return "buffer"
	}
	return "image"
}

func article(noun string) string {
	if strings.ContainsAny(noun[:1], "aeio") {
		return "an " + noun
	}
	return "a " + noun
}

func sizeText(extent vk.Extent2D) string { return fmt.Sprintf("%dx%d", extent.Width, extent.Height) }

// imageOrSwapchain looks up an image key, which defaults to the swapchain.
func (c *compiler) imageOrSwapchain(name spec.Value[string]) *resource {
	name.V = name.Or(swapchainName)
	return c.lookUp(name, "image")
}

// level returns one level of an image, the first by default. It fails for a nil image, which has been reported.
func (c *compiler) level(r *resource, mip spec.Value[int]) (plan.View, bool) {
	if r == nil {
		return plan.View{}, false
	}
	if mip.V >= r.Image.Levels {
		c.errorf(mip.Pos, diag.OutOfBounds, "%s has no mip %d: its levels are 0 to %d", r.Name, mip.V, r.Image.Levels-1).Hintf("give it mips: true, or name a level that it has")
		return plan.View{}, false
	}
	return plan.View{Resource: r.Resource, Level: mip.V, Levels: 1}, true
}

// levels is level, but with every level by default.
func (c *compiler) levels(r *resource, mip spec.Value[int]) (plan.View, bool) {
	if r != nil && !mip.Written() {
		return r.whole(), true
	}
	return c.level(r, mip)
}

// rect returns a rectangle of a view, all of it by default.
func (c *compiler) rect(view plan.View, written spec.Value[[4]int]) (vk.Rect2D, bool) {
	extent := view.Extent()
	if !written.Written() {
		return vk.Rect2D{Extent: extent}, true
	}
	x, y, width, height := written.V[0], written.V[1], written.V[2], written.V[3]
	if width == 0 || height == 0 || x+width > int(extent.Width) || y+height > int(extent.Height) {
		what := fmt.Sprintf("the %dx%d rectangle at (%d, %d) is empty or", width, height, x, y)
		if width == 1 && height == 1 {
			what = fmt.Sprintf("the pixel (%d, %d) is", x, y)
		}
		c.errorf(written.Pos, diag.OutOfBounds, "%s outside the bounds of %s, which is %s", what, view, sizeText(extent)).
			Hintf("pixels count from 0, and a rectangle is [x, y, width, height]")
		return vk.Rect2D{}, false
	}
	return vk.Rect2D{Offset: vk.Offset2D{X: int32(x), Y: int32(y)}, Extent: vk.Extent2D{Width: uint32(width), Height: uint32(height)}}, true
}
