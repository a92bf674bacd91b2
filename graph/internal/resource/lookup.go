package resource

import (
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Kind is what a key of the scene may name.
type Kind string

// The kinds.
const (
	Image         Kind = "image"
	Buffer        Kind = "buffer"
	ImageOrBuffer Kind = "image or buffer"
	Structure     Kind = "acceleration structure"
	meshKind      Kind = "mesh"
)

func (k Kind) has(r *plan.Resource) bool {
	switch r.Kind {
	case plan.ImageKind:
		return k == Image || k == ImageOrBuffer
	case plan.StructureKind:
		return k == Structure
	case plan.BufferKind:
		return k == Buffer || k == ImageOrBuffer
	}
	return false
}

// LookUp finds a resource of that kind. It is nil after an error, here or in the resource's definition.
func (t *Table) LookUp(name spec.Value[string], kind Kind) *plan.Resource {
	r := t.Named(name.V)
	if kind != Buffer && t.MeansKeyboard(name.V) {
		r = t.Keyboard(false, name.Pos)
	}
	if r == nil || !kind.has(r) {
		t.reportName(name, kind)
		return nil
	}
	if t.details[r].AwaitsLayout {
		t.log.Errorf(name.Pos, diag.Unbound, "the elements of %s are laid out by a shader's block, and a condition has switched that off", r.Name).
			Hintf("give this the same condition, or write count or size in place of elements")
	}
	if t.details[r].Invalid {
		return nil
	}
	return r
}

// PreferredFormat returns the first of an image's formats, before they are chosen.
func (t *Table) PreferredFormat(r *plan.Resource) vk.Format {
	if r.IsPrevious {
		r = r.HistoryPair
	}
	if names := t.details[r].formats.V; len(names) > 0 {
		if format, isVulkanName := vk.Parse[vk.Format](names[0]); isVulkanName {
			return format
		}
	}
	return vk.FormatR8G8B8A8Unorm // which a shader reads as it does the swapchain, srgb and unorm
}

// AwaitsLayout reports whether a buffer of that name has no size, for as long as its shader is switched off.
func (t *Table) AwaitsLayout(name string) bool {
	return t.named[name] != nil && t.details[t.named[name]].AwaitsLayout
}

// ImageOrSwapchain looks up an image key, which defaults to the swapchain.
func (t *Table) ImageOrSwapchain(name spec.Value[string]) *plan.Resource {
	name.V = name.Or(SwapchainName)
	return t.LookUp(name, Image)
}

func (t *Table) reportName(name spec.Value[string], kind Kind) {
	if t.log.Full() {
		return
	}
	actual := ""
	if r := t.Named(name.V); r != nil {
		actual = r.Kind.String()
	} else if t.meshes[name.V] != nil {
		actual = "mesh"
	}
	base, isPrevious := strings.CutSuffix(name.V, PreviousSuffix)
	m, part := t.splitPart(name.V)
	switch {
	case actual == "mesh" && kind != Image && kind != Structure:
		t.log.Errorf(name.Pos, diag.WrongKind, "%s is a mesh, and this takes %s", name.V, diag.Article(string(kind))).
			Hintf("name one of its buffers, such as %[1]s.position or %[1]s.indices", name.V)
	case actual != "":
		t.log.Errorf(name.Pos, diag.WrongKind, "%s is %s, and this takes %s", name.V, diag.Article(actual), diag.Article(string(kind))).
			Suggest("", "candidates", t.namesOf(kind))
	case m != nil:
		t.reportPart(name, m, part)
	case isPrevious && t.named[base] != nil:
		t.log.Errorf(name.Pos, diag.UnknownName, "%s has no history, so there is no %s", base, name.V).
			Hintf("declare an image with history: true")
	default:
		t.log.Errorf(name.Pos, diag.UnknownName, "there is no %s named %q", kind, name.V).
			Suggest(name.V, "declared names", t.namesOf(kind))
	}
}

func (t *Table) namesOf(kind Kind) []string {
	var names []string
	for _, r := range t.All {
		if t.named[r.Name] == r && kind.has(r) {
			names = append(names, r.Name)
		}
	}
	if kind == meshKind {
		for name := range t.meshes {
			names = append(names, name)
		}
		slices.Sort(names)
	}
	return names
}
