package proof

// The generator's buffers, and the expectations that read in the middle of a frame.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/plan"
)

// newBuffer declares bufferWords words in one of the ways that a scene can.
func (b *builder) newBuffer() node {
	return pick(b.dice,
		node{"type": "uint", "count": bufferWords},
		node{"type": "uint", "size": 4 * bufferWords, "data": list{3, 1, 4, 1, 5}},
		node{"type": "uint", "count": bufferWords, "series": node{"from": 2, "step": 3}},
		node{"type": "uint8", "count": 4 * bufferWords, "fill": 1},
		node{"type": "int16", "count": 2 * bufferWords, "series": node{}},
		node{"type": "half", "count": 2 * bufferWords, "fill": 0},
		node{"type": pick(b.dice, "uint64", "int64", "double"), "count": bufferWords / 2, "data": list{1, 2}})
}

// declareElements sizes some buffers by the unsized array of words that a shader sees in them.
func (b *builder) declareElements() {
	for _, pass := range b.passes {
		if shader := body(pass)["shader"]; shader != "shaders/gather.comp" && shader != "shaders/step.comp" {
			continue
		}
		bound, _ := body(pass)["bind"].(node)
		if name, _ := bound["dst"].(string); slices.Contains(b.buffers, name) && b.dice.oneIn(2) {
			b.section("buffers")[name] = pick(b.dice, node{"elements": bufferWords, "fill": 2}, node{"elements": slices.Repeat(list{2, 7}, bufferWords/2)})
		}
	}
}

// expectAfterPass names the last pass, and expects something right after it.
func (b *builder) expectAfterPass() {
	name := fmt.Sprint("p", len(b.passes))
	var candidates []node
	for _, buffer := range b.buffers {
		candidates = append(candidates, node{"buffer": buffer, "min": 0})
	}
	clear(b.busy)
	for _, l := range b.candidates(wish{formats: allFormats, samples: 1, shapes: allShapes}, b.readable) {
		candidates = append(candidates, b.expectation(l))
	}
	if len(candidates) > 0 {
		n := pick(b.dice, candidates...)
		n["after"], body(b.passes[len(b.passes)-1])["name"] = name, name
		b.afterPasses = append(b.afterPasses, n)
	}
}

func (b *builder) bufferExpectation(name string) node {
	if other := pick(b.dice, b.buffers...); other != name {
		return node{"buffer": name, "equals": other, "relative": 0.5}
	}
	return pick(b.dice, node{"buffer": name, "values": 0}, node{"buffer": name, "min": 0, "max": 9}, node{"buffer": name, "golden": name + ".bin"})
}

// midFrame starts the name of a result that is read after a pass.
const midFrame = "in frame 0, "

// step runs a frame, and adds what is expected after its passes.
func (got results) step(r *backend.Renderer, frame int) error {
	expected, steps := r.Plan().Expect, r.Plan().Frame(frame).Steps
	if frame > 0 || !slices.ContainsFunc(expected, func(e plan.Expectation) bool { return e.After != nil }) {
		return r.Step()
	}
	return r.StepInParts(func(step *plan.Step) bool { return step.Pass.ReadBacks != nil }, func(i int, reader *backend.Reader) error {
		for _, e := range expected {
			if e.After != steps[i].Pass || e.Frame > 0 {
				continue
			}
			if err := got.add(midFrame+fmt.Sprintf("%s after %s (stencil: %t)", e.View, e.After.Name, e.Stencil), e, reader); err != nil {
				return err
			}
		}
		return nil
	})
}

func (got results) add(key string, e plan.Expectation, reader *backend.Reader) (err error) {
	if e.View.Resource.IsBuffer() {
		got[key], err = reader.Bytes(e.View.Resource)
		return err
	}
	got[key] = nil
	for i := range e.View.FlatCount() {
		image, err := reader.Pixels(e.View.Flat(i, 1), e.Stencil)
		if err != nil {
			return unlessUnsupported(err)
		}
		got[key] = append(got[key], image.Data...)
	}
	return nil
}
