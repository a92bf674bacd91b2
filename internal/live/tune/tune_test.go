package tune

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec"
)

const scene = `
params: {glow: 3, size: [4, 4], tint: "#336699", mip: 0}
controls: {glow: {}, size: {range: [1, 8]}, tint: {}, mip: {options: [0, 1]}}
images: {small: {size: size, mips: 2}}
passes: [{clear: {image: small, color: [glow, 0, 0], mip: mip}}, {blit: {from: {image: small, mip: mip}}}, present]
`

// saved loads the scene with those replacements, and those values of --set.
func saved(t *testing.T, set map[string]string, pairs ...string) *graph.Graph {
	t.Helper()
	s, found := spec.Parse("scene.yaml", []byte(strings.NewReplacer(pairs...).Replace(scene)))
	if len(found) > 0 {
		t.Fatal(found)
	}
	s, _, err := s.WithParams(set)
	if err != nil {
		t.Fatal(err)
	}
	return graph.New(s)
}

func moved(t *testing.T, from *Tuning, values map[string]string) *Tuning {
	t.Helper()
	next, found := from.With(values)
	if next == nil {
		t.Fatal(found)
	}
	return next
}

func TestOnlyWhatNeedsWholeNumbersIsRounded(t *testing.T) {
	tuning := moved(t, New(saved(t, nil)), map[string]string{"glow": "0.25", "size": "[5.6, 4]", "tint": "#ffffff"})
	if got, want := tuning.YAML(&input.Camera{}), "params:\n  glow: 0.25\n  size: [6, 4]\n  tint: \"#ffffff\"\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if c := tuning.Controls(); c[0].Step != 0 || c[0].Max != 6 || c[1].Step != 1 || !c[2].Changed || c[3].Changed || c[3].Chosen != 0 {
		t.Errorf("the controls are %+v", c)
	}
	if reset := moved(t, tuning, tuning.Resets()); len(reset.moved) > 0 || len(reset.Since(nil)) > 0 {
		t.Errorf("after a reset, %v are moved", reset.moved)
	}
}

func TestAPrintedCameraKeepsItsLineOfSight(t *testing.T) {
	camera := input.Camera{View: input.View{Eye: [3]float64{500001.25, 2, 0}, Target: [3]float64{500000, 2, 0}}}
	if got, want := New(saved(t, nil)).YAML(&camera), "camera:\n  eye: [500001.25, 2, 0]\n  target: [500000, 2, 0]\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSaves(t *testing.T) {
	set := map[string]string{"glow": "2"}
	for name, c := range map[string]struct {
		set   map[string]string
		pairs []string
		moved []string
		note  string
	}{
		"of something else":     {nil, []string{"336699", "000000"}, []string{"glow", "mip"}, ""},
		"of the param":          {nil, []string{"glow: 3", "glow: 4"}, []string{"mip"}, ""},
		"without the control":   {nil, []string{"glow: {}, ", ""}, []string{"mip"}, ""},
		"that refuses a value":  {nil, []string{"mips: 2", "mips: 1"}, nil, "the saved scene is invalid with the values of the controls, so those are reset"},
		"of a param with --set": {set, []string{"glow: 3", "glow: 4"}, []string{"mip"}, "glow is saved as 4, but --set glow=2 hides that"},
		"of another with --set": {set, []string{"336699", "000000"}, []string{"glow", "mip"}, ""},
	} {
		before := moved(t, New(saved(t, c.set)), map[string]string{"glow": "1", "mip": "1"})
		after, notes := before.Saved(saved(t, c.set, c.pairs...))
		if got := slices.Sorted(maps.Keys(after.moved)); !slices.Equal(got, c.moved) || strings.Join(notes, "\n") != c.note {
			t.Errorf("a save %s leaves %v moved, and says %q", name, got, notes)
		}
		if _, replaysIt := after.Since(before)["glow"]; replaysIt == slices.Contains(c.moved, "glow") {
			t.Errorf("after a save %s, a recording gets %v", name, after.Since(before))
		}
	}
}
