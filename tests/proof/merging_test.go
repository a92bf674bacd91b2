package proof

// Runs of draws to a few images of one size, which other scenes seldom have.

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

func TestMergingChangesNoByte(t *testing.T) {
	prove(t, rapid.Custom(func(t *rapid.T) node { return generateDraws(rapidDice(t)) }), mergingChangesNothing)
}

func mergingChangesNothing(scene node, counts tally) error {
	g, p, err := accept(scene, graph.Target{})
	if err != nil {
		return err
	}
	got, err := run(g, graph.Target{})
	if err != nil {
		return err
	}
	apart, err := runAndRehearse(g, graph.Target{Setting: plan.Setting{NoMerging: true}}, 0)
	if err != nil {
		return err
	}
	counts.addRenderPasses(p)
	return got.compare(apart, "with merging")
}

func (counts tally) addRenderPasses(p *plan.Plan) {
	for _, step := range p.Frames[0].Steps {
		counts["clears inside a render pass"] += len(step.AttachmentClears)
		counts["attachments handed to a later subpass"] += len(step.Dependencies)
		if step.SharesRenderPass {
			counts["draws that join a render pass"]++
		}
	}
	for _, r := range p.Resources {
		if r.Image.Usage&vk.ImageUsageTransientAttachment != 0 {
			counts["transient attachments"]++
		}
	}
}

func TestTheGeneratedDrawsMergeInEveryWay(t *testing.T) {
	counts := tally{}
	for seed := range uint64(30) {
		if p, err := compile(generateDraws(seededDice(seed)), graph.Target{}); err == nil {
			counts.addRenderPasses(p)
		} else if setAside(err, false) == "" {
			t.Fatal(err)
		}
	}
	if len(counts) != 4 || slices.ContainsFunc(keys(counts), func(name string) bool { return counts[name] < 5 }) {
		t.Errorf("got %v", counts)
	}
}

// anyScene gives mostly scenes of every kind of pass, and some that are a run of draws.
func anyScene(d dice) node {
	if d.oneIn(6) {
		return generateDraws(d)
	}
	return generate(d)
}

type drawRun struct {
	dice    dice
	layers  int
	views   bool
	images  node
	buffers node
	written []string
	passes  list
	last    node // the draw before
}

var (
	plainColors   = []string{"a", "b", "c", "d"}
	sampledColors = []string{"ms-a", "ms-b"}
)

func generateDraws(d dice) node {
	r := &drawRun{dice: d, layers: pick(d, 1, 1, 1, 2), images: node{}, buffers: node{}}
	r.views = r.layers > 1 && d.oneIn(2)
	for range 3 + d.below(8) {
		r.draw()
		if d.oneIn(12) {
			r.passes = append(r.passes, node{"barrier": node{"image": pick(d, r.written...), "to": "general"}})
		}
	}
	var expect list
	for _, name := range r.written {
		if slices.Contains(plainColors, name) && d.oneIn(2) || name == r.last["color"].(list)[0].(node)["image"] {
			expect = append(expect, r.expectations(name)...)
		}
	}
	for _, name := range keys(r.buffers) {
		expect = append(expect, node{"buffer": name, "values": 0}, node{"buffer": name, "values": 0, "frame": 1})
	}
	return node{"window": node{"size": list{side, side}}, "images": r.images, "buffers": r.buffers, "passes": r.passes, "expect": expect}
}

// expectations has each layer that the draws reach read, after the first frame and the later ones.
func (r *drawRun) expectations(name string) (expect list) {
	for layer := range r.layers {
		if r.views || layer == r.layers-1 {
			expect = append(expect, node{"image": name, "layer": layer, "color": list{0, 0, 0}})
			expect = append(expect, node{"image": name, "layer": layer, "color": list{0, 0, 0}, "frame": 1})
		}
	}
	return expect
}

func (r *drawRun) declare(name, format string, samples int) {
	if r.images[name] != nil {
		return
	}
	image := node{"format": format, "samples": samples}
	if r.layers > 1 {
		image["layers"] = r.layers
	}
	if r.dice.oneIn(5) {
		image["persistent"] = true
	}
	r.images[name] = image
}

// ref names all views of an image, or else its last layer.
func (r *drawRun) ref(name string) node {
	if r.layers > 1 && !r.views {
		return node{"image": name, "layer": r.layers - 1}
	}
	return node{"image": name}
}

func (r *drawRun) draw() {
	d := r.dice
	n := node{"fragment": "merging/paint.frag", "uniforms": node{"tint": r.tint(), "z": float64(1+d.below(5)) / 8}}
	if r.views {
		n["views"] = r.layers
	}
	if !d.oneIn(4) {
		n["scissor"] = list{d.below(4), d.below(4), 2 + d.below(6), 2 + d.below(6)}
	}
	names := r.chooseColors()
	samples := 1
	if slices.Contains(sampledColors, names[0]) {
		samples = 4
	}
	var colors list
	taken := slices.Clone(names)
	for _, name := range names {
		colors = append(colors, r.color(name, samples, &taken))
	}
	n["color"] = colors
	if !d.oneIn(3) {
		r.depth(n, samples, &taken)
	}
	n["defines"] = node{"TARGETS": len(names), "SOURCE": r.source(n, taken)}
	for _, name := range taken {
		if !slices.Contains(r.written, name) {
			r.written = append(r.written, name)
		}
	}
	r.countOrSkip(n)
	r.last = n
	r.passes = append(r.passes, node{"draw": n})
}

func (r *drawRun) tint() list {
	return list{float64(1+r.dice.below(4)) / 8, float64(r.dice.below(4)) / 8, 0.125, 0.5}
}

func (r *drawRun) chooseColors() (names []string) {
	if r.last != nil && r.dice.oneIn(2) {
		for _, color := range r.last["color"].(list) {
			names = append(names, color.(node)["image"].(string))
		}
		return names
	}
	pool := pick(r.dice, plainColors, plainColors, plainColors, sampledColors)
	return slices.Compact([]string{pick(r.dice, pool...), pick(r.dice, pool...)}[:1+r.dice.below(2)])
}

func (r *drawRun) color(name string, samples int, taken *[]string) node {
	r.declare(name, rgba8, samples)
	color := r.ref(name)
	color["blend"] = "add"
	if r.dice.oneIn(5) {
		color["clear"] = r.tint()
	}
	if resolve := pick(r.dice, plainColors...); samples > 1 && r.dice.oneIn(2) && !slices.Contains(*taken, resolve) {
		r.declare(resolve, rgba8, 1)
		color["resolve"] = r.ref(resolve)
		*taken = append(*taken, resolve)
	}
	return color
}

func (r *drawRun) depth(n node, samples int, taken *[]string) {
	name := pick(r.dice, "z", "z", "zs")
	format := map[string]string{"z": "d32_sfloat", "zs": "d24_unorm_s8_uint"}[name]
	if hasStencil(format) {
		stencil := node{"reference": 1, "compare": pick(r.dice, "always", "equal", "not_equal"), "pass": "increment_and_clamp"}
		if r.dice.oneIn(4) {
			stencil["clear"] = 1
		}
		n["stencil"] = stencil
	}
	if samples > 1 {
		name = "ms-" + name
	}
	r.declare(name, format, samples)
	depth := r.ref(name)
	depth["write"] = !r.dice.oneIn(4)
	if r.dice.oneIn(4) || r.images[name].(node)["persistent"] != nil && !slices.Contains(r.written, name) {
		depth["clear"] = 0.75
	}
	if name == "ms-z" && r.layers == 1 && r.dice.oneIn(3) {
		r.declare("z", format, 1)
		depth["resolve"] = "z"
		*taken = append(*taken, "z")
	}
	n["depth"] = depth
	*taken = append(*taken, name)
}

// source may bind an image that an earlier draw wrote, and returns paint.frag's number for how it is read.
func (r *drawRun) source(n node, taken []string) int {
	const none, input, sampled, multisampledInput = 0, 1, 2, 3
	free := slices.DeleteFunc(slices.Clone(r.written), func(name string) bool { return slices.Contains(taken, name) })
	if depth, _ := n["depth"].(node); depth["image"] == "z" && depth["write"] == false && depth["clear"] == nil && slices.Contains(r.written, "z") {
		free = append(free, "z", "z")
	}
	if len(free) == 0 || r.dice.oneIn(3) {
		return none
	}
	name := pick(r.dice, free...)
	n["bind"] = node{"src": r.ref(name)}
	if r.images[name].(node)["samples"] != 1 {
		return multisampledInput
	}
	if !r.views && r.dice.oneIn(5) {
		n["bind"].(node)["src"].(node)["filter"] = "nearest"
		return sampled
	}
	return input
}
