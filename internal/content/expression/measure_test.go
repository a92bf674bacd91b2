package expression

import (
	"slices"
	"testing"
)

func TestMeasuresAskForFullNames(t *testing.T) {
	for source, want := range map[string]Measure{
		"count(own)":               {Count, "glow/own"},
		"count( inner-2/list ) -1": {Count, "glow/inner-2/list"},
		`size("two words", 1).x`:   {Size, "glow/two words"},
		"levels(source.previous)":  {Levels, "trail.previous"},
		"size(swapchain).x * size": {Size, "swapchain"},
	} {
		var asked []Measure
		scene := NewScope(nil).WithMeasurer(func(m Measure) Measurement {
			asked = append(asked, m)
			return Measurement{Numbers: [3]float64{4, 4}, Rows: 2}
		})
		module := scene.Module("glow/", map[string]Param{"size": {Source: "2"}}).WithInputs(map[string]string{"source": "trail"})
		if _, err := module.Compile(source); err != nil || !slices.Equal(asked, []Measure{want}) {
			t.Errorf("%s asks for %v, with the error %v", source, asked, err)
		}
	}
}
