package proof

// Random scenes with scripted input that changes their uniforms and their shape while they run.

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/vkrun/vkrun/graph"
)

// Each scene here makes many plans, so make test tries fewer.
func TestInputChangesOnlyWhatItSets(t *testing.T) {
	if checks := flag.Lookup("rapid.checks").Value; checks.String() == usualChecks {
		_ = checks.Set("3")
		t.Cleanup(func() { _ = checks.Set(usualChecks) })
	}
	prove(t, played, inputIsExact)
}

// played scenes add up the keyboard, the camera and a param in each frame. Another param switches a pass on and off.
var played = rapid.Custom(func(t *rapid.T) node {
	d := rapidDice(t)
	scene := generate(d)
	b := &builder{scene: scene}
	b.section("images")["seen"] = node{"format": "r16g16b16a16_sfloat", "size": list{2, 2}, "persistent": true}
	b.section("images")["idle"] = node{"size": list{side, side}, "persistent": true}
	scene["params"], scene["controls"] = node{"gain": 0, "busy": d.oneIn(2)}, node{"gain": node{"range": list{0, 1}}, "busy": node{}}
	scene["camera"] = node{"mode": pick(d, "orbit", "fly")}
	scene["passes"] = append(list{
		node{"clear": node{"image": "idle", "color": list{1, 0, 0}, "if": "busy"}},
		node{"draw": node{"color": node{"image": "seen", "blend": "add"}, "fragment": "input.frag", "bind": node{"keys": "keyboard"}}},
	}, scene["passes"].(list)...)
	hasWindows := b.section("windows")["side"] != nil
	if hasWindows { // the passes hold that one to its size
		b.section("windows")["resized"] = node{"size": list{side, side}}
		scene["passes"] = append(list{node{"clear": node{"image": "resized", "color": list{0, 1, 0}}}}, scene["passes"].(list)...)
	}
	var input, expect list
	for frame := range frames {
		input = append(input, node{"frame": frame, pick(d, "press", "release"): pick(d, "w", "mouse_left"), "mouse": list{d.below(side), 1}, "set": node{"gain": frame / 2}})
		if d.oneIn(2) {
			input = append(input, node{"frame": frame, "set": node{"busy": d.oneIn(2)}})
		}
		if hasWindows && d.oneIn(4) {
			input = append(input, node{"frame": frame, "windows": node{"resized": list{1 + d.below(side), 4}}})
		}
		expect = append(expect, node{"image": "seen", "color": list{0, 0, 0}, "frame": frame})
		for _, e := range scene["expect"].(list) { // each plan has those of its own frames
			if e := clone(e.(node)); e["after"] == nil && (e["frame"] == nil) == (frame == 0) {
				e["frame"], expect = frame, append(expect, e)
			}
		}
	}
	scene["input"], scene["expect"] = input, expect
	return scene
})

// inputIsExact compares with a twin whose input sets nothing, and whose gain is an expression of the frame.
func inputIsExact(scene node, counts tally) error {
	g, _, err := accept(scene, graph.Target{})
	if err != nil {
		return err
	}
	if found := g.CheckInput(graph.Target{}); found != nil {
		return refusal{found}
	}
	twin := clone(scene)
	(&builder{scene: twin}).section("params")["gain"] = "floor(frame / 2)"
	entries, _ := twin["input"].(list) // a scene that is being shrunk may have none
	for _, entry := range entries {
		delete(entry.(node), "set")
	}
	undisturbed, err := load(twin)
	if err != nil {
		return err
	}
	want, err := baseline(undisturbed)
	if err != nil {
		return err
	}
	got, err := run(g, graph.Target{})
	if err != nil {
		return err
	}
	counts["results compared"] += len(want)
	return got.compare(want, "when the input sets params")
}
