package graph_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/testkit/edits"
	"github.com/vkrun/vkrun/spec"
)

func findingsIn(path, text string) diag.List {
	scene, found := spec.Parse(path, []byte(text))
	if scene != nil {
		_, more := graph.New(scene).Compile(graph.Target{})
		found = append(found, more...).Sorted()
	}
	return found
}

// Each scene has one fault, between « and ». Its fix makes the scene valid.
func TestAFixMendsItsFault(t *testing.T) {
	const glow = "images: {glow: {format: rgba8}}\n"
	for _, marked := range []string{
		glow + "passes: [{clear: {name: 🌞, image: «glwo»}}]\nexpect: {image: glow, color: [0, 0, 0]}",
		`{"images": {"glow": {}}, "passes": [{"clear": {"image": «"glwo"»}}], "expect": {"image": "glow", "color": [0, 0, 0]}}`,
		"images: {'a, b': {}}\npasses: [{clear: {image: «a b»}}]\nexpect: {image: 'a, b', color: [0, 0, 0]}",
		"passes: [{clear: {«colour»: [1, 0, 0]}}, present]",
		"passes: [{«cleer»: {}}, present]",
		"passes: [{clear: {}}, «presnt»]",
		"input: [{press: «esc»}]\npasses: [{clear: {}}, present]",
		"swapchain: {formats: «DXGI_FORMAT_R8G8B8A8_UNORM»}\npasses: [{clear: {}}, present]",
		"swapchain: {present_modes: «VK_PRESENT_MODE_MAILBX_KHR»}\npasses: [{clear: {}}, present]",
		"params: {level: 1}\npasses: [{clear: {color: \"[0, 1 - «lewel», 0]\"}}, present]",
		"params: {level: [1, 0, 0]}\npasses: [{clear: {color: «lewel»}}, present]",
		"passes:\n- clear:\n    color: «lerp»(0, vec3(1), 1)\n- present",
		"passes:\n- clear:\n    color: «#336699»\n- present",
		"passes: [{clear: {color: «vec3(0,1, 1)»}}, present]",
		"sync: manual\npasses:\n  - «clear»: {}\n  - barrier: {image: swapchain, to: present_src}\n  - present",
		"sync: manual\npasses: [{barrier: {image: swapchain, to: transfer_dst_optimal}}, {clear: {}}, «present»]",
	} {
		text := strings.NewReplacer("«", "", "»", "").Replace(marked)
		found := findingsIn("scene.yaml", text).Errors()
		if len(found) == 0 || len(found[0].Fixes) != 1 {
			t.Errorf("%s\ngot %+v, want a finding with one fix", marked, found)
			continue
		}
		at := found[0].Pos
		if got := edits.Apply(text, diag.Edit{Pos: at, Text: "«" + edits.Text(text, at) + "»"}); got != marked {
			t.Errorf("the range is\n%s\nwant\n%s", got, marked)
		}
		mended := edits.Apply(text, found[0].Fixes[0].Edits[0])
		if left := findingsIn("scene.yaml", mended); left.HasErrors() {
			t.Errorf("%s\nstill has %v", mended, left)
		}
	}
}

func TestANameMadeByALoopHasNoFix(t *testing.T) {
	// The written name is as long as the made one, "lewel1000".
	found := findingsIn("scene.yaml", "images: {level1000: {}}\npasses:\n- repeat:\n    from: 1000\n    count: 1\n"+
		"    passes:\n    - clear:\n        image: lewel${i}").Errors()
	if len(found) != 1 || !strings.Contains(found[0].Hint, "level1000") || found[0].Fixes != nil {
		t.Fatalf("got %+v", found)
	}
	if related := found[0].Related; len(related) != 1 || related[0].Pos.Line != 3 || related[0].Message != "in round i = 1000" {
		t.Errorf("got the related places %+v", related)
	}
}

// A message may say "on line 7" only with that place as data.
func TestFindingsHaveRangesAndRelatedPlaces(t *testing.T) {
	paths, _ := filepath.Glob("testdata/invalid/*.yaml")
	more, _ := filepath.Glob("../spec/testdata/invalid/*.yaml")
	for _, path := range append(paths, more...) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range findingsIn(path, string(text)) {
			if d.Pos == d.Point() && d.Pos != diag.Start(d.File) {
				t.Errorf("no range: %s", d)
			}
			for _, line := range linesNamedIn(d.Message + " " + d.Hint) {
				if line != d.Line && !slices.ContainsFunc(d.Related, func(r diag.Related) bool { return r.Pos.Line == line }) {
					t.Errorf("line %d is not related: %s", line, d)
				}
			}
		}
	}
}

func linesNamedIn(words string) (lines []int) {
	for _, match := range regexp.MustCompile(`(?:on line |at \S+\.yaml:)(\d+)`).FindAllStringSubmatch(words, -1) {
		line, _ := strconv.Atoi(match[1])
		lines = append(lines, line)
	}
	return lines
}
