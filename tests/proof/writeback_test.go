package proof

// Writes a plan's barriers and added passes into its scene, under sync: manual.

import (
	"cmp"
	"fmt"
	"slices"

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
	// A manual scene is judged before it is culled, so it needs the barriers of every pass.
	p, err := compile(scene, graph.Target{NoCulling: true})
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
			m.passes = append(m.passes, addedPass(step.Pass))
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
	return manual, slices.DeleteFunc(m.barriers, func(b written) bool { return b.Barrier.Written && slices.Contains(m.varying, b.Barrier.View) }), nil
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
		for _, b := range byLevel(step.Barriers) {
			if b.Written {
				parts = append(parts, b.To.String())
			}
		}
	}
	return parts
}

func byLevel(barriers []plan.Barrier) (split []plan.Barrier) {
	for _, b := range barriers {
		for level := range b.View.Levels {
			one := b
			one.View.Level, one.View.Levels, one.Reason = b.View.Level+level, 1, ""
			split = append(split, one)
		}
	}
	return split
}

// addBarriers writes the barriers of one step. If the frames differ, its source is left to be derived.
func (m *manualScene) addBarriers(versions []plan.Step) {
	var order []plan.View
	alike := map[plan.View][]plan.Barrier{}
	for _, step := range versions {
		for _, b := range byLevel(step.Barriers) {
			if b.Internal {
				continue
			}
			if alike[b.View] == nil {
				order = append(order, b.View)
			}
			alike[b.View] = append(alike[b.View], b)
		}
	}
	for _, view := range order {
		b := alike[view][0]
		n := reference(view)
		if !view.Resource.IsBuffer {
			n["to"] = b.To.String()
		}
		var dst plan.Scope
		for _, version := range alike[view] {
			dst = dst.Union(version.Dst)
		}
		spellOut(n, "dst", dst)
		if len(alike[view]) == len(versions) && len(slices.Compact(alike[view])) == 1 {
			if spellOut(n, "src", b.Src); !view.Resource.IsBuffer {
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

func reference(view plan.View) node {
	switch {
	case view.Resource.IsBuffer:
		return node{"buffer": view.Resource.Name}
	case view.Levels == view.Resource.Image.Levels:
		return node{"image": view.Resource.Name}
	}
	return node{"image": view.Resource.Name, "mip": view.Level}
}

func passLike(p *plan.Pass, kind string, n node) node {
	if p.Once {
		n["once"] = true
	}
	return node{kind: n}
}

func addedPass(p *plan.Pass) node {
	switch work := p.Work.(type) {
	case *plan.Copy:
		return passLike(p, "copy", node{"from": reference(work.From.View), "to": reference(work.To.View)})
	case *plan.Clear:
		n, format := reference(work.View), work.View.Resource.Image.Format
		if format.IsColor() {
			n["color"] = list{0, 0, 0, 0}
		}
		if format.HasDepth() {
			n["depth"] = 1
		}
		if format.HasStencil() {
			n["stencil"] = 0
		}
		return passLike(p, "clear", n)
	}
	panic(fmt.Sprintf("the added pass %s is a %T", cmp.Or(p.Name, p.Kind), p.Work))
}
