package proof

// Writes a plan's barriers and added passes into its scene, under sync: manual.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/plan"
)

// errUnlikeFrames is for a plan that no manual scene can say, since a pass cannot be left out of the first frame alone.
const errUnlikeFrames = excuse("the first frame differs by more than its once passes")

// written is a barrier of the plan that is now the pass of that index.
type written struct {
	Barrier plan.Barrier
	index   int
	before  string // the kind of pass that had it
}

type manualScene struct {
	source, passes list
	barriers       []written
	varying        []plan.View // that have a barrier that differs between frames
}

// writeBack returns the manual scene, and those of its barriers that are the same in every frame that has their pass.
func writeBack(scene node) (node, []written, error) {
	// A manual scene is judged before it is culled, and has no merged draws, so it needs the barriers of every pass.
	p, err := compile(scene, graph.Target{NoCulling: true, Setting: plan.Setting{NoMerging: true}})
	if err != nil {
		return nil, nil, err
	}
	if slices.ContainsFunc(p.Frames, func(f *plan.Frame) bool { return !slices.Equal(shape(f), shape(p.Frames[0])) }) {
		return nil, nil, errUnlikeFrames
	}
	manual := clone(scene)
	m := &manualScene{source: manual["passes"].(list)}
	steady := 0
	for i, step := range p.Frames[0].Steps {
		versions := []plan.Step{step}
		if !step.Pass.Once {
			for _, frame := range p.Frames[1:] {
				versions = append(versions, frame.Steps[steady])
			}
			steady++
		}
		m.addBarriers(versions)
		if rest := p.Frames[0].Steps[i+1:]; step.Pass.Added != "" {
			m.passes = append(m.passes, addedPasses(step.Pass)...)
		} else if step.Pass.Kind != "barrier" && (len(rest) == 0 || rest[0].Pass.Number != step.Pass.Number) { // mipmaps is several steps
			m.passes = append(m.passes, m.source[step.Pass.Number])
		}
	}
	images, _ := manual["images"].(node)
	for _, image := range images {
		if image.(node)["history"] == true { // the copy that made it persistent is now written
			delete(image.(node), "persistent")
		}
	}
	manual["sync"], manual["passes"] = "manual", m.passes
	// A barrier that is written for the later frames runs in the first too, where it can stand in for the scene's own.
	return manual, slices.DeleteFunc(m.barriers, func(b written) bool {
		return b.Barrier.Written && slices.ContainsFunc(m.varying, b.Barrier.View.Overlaps)
	}), nil
}

// shape lists what a frame's repeating passes are, and the layouts in which they work.
func shape(frame *plan.Frame) (parts []string) {
	for _, step := range frame.Steps {
		if step.Pass.Once {
			continue
		}
		parts = append(parts, step.Pass.Label())
		for _, use := range step.Uses {
			parts = append(parts, use.Layout.String())
		}
		for _, b := range bySubresource(step.Barriers) {
			if b.Written {
				parts = append(parts, b.To.String())
			}
		}
	}
	return parts
}

// subresources splits a view into its levels and layers, with every aspect and slice.
func subresources(view plan.View) (split []plan.View) {
	for level := range view.Levels {
		for layer := range view.Layers {
			split = append(split, plan.View{Resource: view.Resource, Level: view.Level + level, Levels: 1, Layer: view.Layer + layer, Layers: 1})
		}
	}
	return split
}

func bySubresource(barriers []plan.Barrier) (split []plan.Barrier) {
	for _, b := range barriers {
		for _, view := range subresources(b.View) {
			one := b
			one.View, one.Reason = view, ""
			split = append(split, one)
		}
	}
	return split
}

// joinLayers puts a level in place of its layers, if they all have the same barriers.
func joinLayers(order []plan.View, barriers map[plan.View][]plan.Barrier) (joined []plan.View) {
	for _, view := range order {
		level := view.Resource.Level(view.Level)
		differs := func(layer plan.View) bool {
			return !slices.EqualFunc(barriers[layer], barriers[view], func(a, b plan.Barrier) bool { a.View = b.View; return a == b })
		}
		if slices.ContainsFunc(subresources(level), differs) {
			joined = append(joined, view)
		} else if view.Layer == 0 {
			joined, barriers[level] = append(joined, level), slices.Clone(barriers[view])
			for i := range barriers[level] {
				barriers[level][i].View = level
			}
		}
	}
	return joined
}

// addBarriers writes the barriers of one step. If the frames differ, its source is left to be derived.
func (m *manualScene) addBarriers(versions []plan.Step) {
	var order []plan.View
	alike := map[plan.View][]plan.Barrier{}
	for _, step := range versions {
		for _, b := range bySubresource(step.Barriers) {
			if b.Internal || isOfWalker(b.View.Resource) || isConvertedSeed(b.View.Resource) {
				continue
			}
			if alike[b.View] == nil {
				order = append(order, b.View)
			}
			alike[b.View] = append(alike[b.View], b)
		}
	}
	for _, view := range joinLayers(order, alike) {
		b := alike[view][0]
		n := reference(view)
		if view.Resource.IsImage() {
			n["to"] = b.To.String()
		}
		var dst plan.Scope
		for _, version := range alike[view] {
			dst = dst.Union(version.Dst)
		}
		spellOut(n, "dst", dst)
		if len(alike[view]) == len(versions) && len(slices.Compact(alike[view])) == 1 {
			if spellOut(n, "src", b.Src); view.Resource.IsImage() {
				n["from"] = b.From.String()
			}
			m.barriers = append(m.barriers, written{b, len(m.passes), versions[0].Pass.Kind})
		} else {
			if m.varying = append(m.varying, view); b.Written && body(m.source[versions[0].Pass.Number])["from"] == "undefined" {
				n["from"] = "undefined"
			}
		}
		m.passes = append(m.passes, passLike(versions[0].Pass, "barrier", n))
	}
}

func spellOut(n node, side string, scope plan.Scope) {
	n[side+"_stage"], n[side+"_access"] = listOf(scope.Stage.Names()), "none"
	if scope.Access != 0 {
		n[side+"_access"] = listOf(scope.Access.Names())
	}
}

// reference names a view that has one level or all, and one layer or all.
func reference(view plan.View) node {
	if view.Resource.IsStructure() {
		return node{"acceleration_structure": view.Resource.Name}
	}
	if view.Resource.IsBuffer() {
		return node{"buffer": view.Resource.Name}
	}
	n := node{"image": view.Resource.Name}
	if view.Levels < view.Resource.Image.Levels {
		n["mip"] = view.Level
	}
	if view.Layers < view.Resource.Image.Layers {
		n["layer"] = view.Layer
	}
	return n
}

// nameable splits a view that a scene cannot name into some that it can.
func nameable(view plan.View) []plan.View {
	if image := view.Resource.Image; (view.Levels == 1 || view.Levels == image.Levels) && (view.Layers == 1 || view.Layers == image.Layers) {
		return []plan.View{view}
	}
	return subresources(view)
}

func passLike(p *plan.Pass, kind string, n node) node {
	if p.Once {
		n["once"] = true
	}
	return node{kind: n}
}

func addedPasses(p *plan.Pass) (passes list) {
	isConversion := strings.HasPrefix(p.Added, "a vertex input takes") // which manual sync adds too
	if isConversion || isOfWalker(p.Uses[0].View.Resource) {
		return nil
	}
	switch work := p.Work.(type) {
	case *plan.Build:
		if work.Instances == nil { // a written build brings those of its bottom levels
			return nil
		}
		return list{passLike(p, "build", reference(work.Structure.Whole()))}
	case *plan.Copy:
		return list{passLike(p, "copy", node{"from": reference(work.From.View), "to": reference(work.To.View)})}
	case *plan.Clear:
		for _, view := range nameable(work.View) {
			n, format := reference(view), view.Format()
			if format.IsColor() {
				n["color"] = list{0, 0, 0, 0}
			}
			if format.HasDepth() {
				n["depth"] = 1
			}
			if format.HasStencil() {
				n["stencil"] = 0
			}
			passes = append(passes, passLike(p, "clear", n))
		}
		return passes
	}
	panic(fmt.Sprintf("the added pass %s is a %T", cmp.Or(p.Name, p.Kind), p.Work))
}
