package spec_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/spec"
)

// loadWith writes files, given as name and text in turn, and loads the first.
func loadWith(t testing.TB, namesAndTexts ...string) (*spec.Scene, spec.Diagnostics) {
	t.Helper()
	folder := t.TempDir()
	for i := 0; i < len(namesAndTexts); i += 2 {
		if err := files.WriteNew(filepath.Join(folder, namesAndTexts[i]), []byte(namesAndTexts[i+1])); err != nil {
			t.Fatal(err)
		}
	}
	return spec.Load(filepath.Join(folder, namesAndTexts[0]))
}

func TestExpansionGivesTheSceneWrittenOut(t *testing.T) {
	const params = "params: {n: 4, on: true, tint: \"#336699\", alias: tint, table: [1, 2, 3, 4, n + 1], half: n / 2}\n"
	const module = "inputs: [target]\nparams: {side: 2}\nimages: {own: {size: [side, side]}, map: {file: ../map.png}}\n" +
		"passes: [{blit: {from: own, to: target, name: out}}, {compute: {shader: a.comp, bind: {target: map}}}]"
	for name, c := range map[string]struct{ written, flat string }{
		"numbers": {
			"window: {size: \"vec2(n, 2 * n)\", resizable: \"!on\"}\nimages: {a: {size: [0.1 * 30, half], mips: on}, b: {mips: half}}\npasses: present",
			"window: {size: [4, 8], resizable: false}\nimages: {a: {size: [3, 2], mips: true}, b: {mips: 2}}\npasses: present"},
		"lists and colours": {
			"buffers: {a: {data: table}}\npasses: [{clear: {color: alias}}, {clear: {color: tint * 0}}]\nexpect: {color: half, tolerance: 2/255, frame: \"table[4]\"}",
			"buffers: {a: {data: [1, 2, 3, 4, 5]}}\npasses: [{clear: {color: \"#336699\"}}, {clear: {color: [0, 0, 0]}}]\nexpect: {color: 2, tolerance: 2/255, frame: 5}"},
		"conditions": {
			"passes: [{clear: {if: n > 4}}, {clear: {if: n, name: a}}, {repeat: {if: 0, count: 1, passes: present}}, {use: {if: \"!on\", file: absent.yaml}}]",
			"passes: [{clear: {name: a}}]"},
		"ranges": {
			"passes: [{repeat: {from: half, to: 1, passes: present}}, {repeat: {from: 0.1, to: 0.3, step: 0.1, passes: [{clear: {if: i > 0.15}}]}}, " +
				"{repeat: {as: n, from: n, count: 2, step: -1, once: on, passes: [{clear: {mip: n, name: \"${n}${on}\"}}, {mipmaps: a}]}}, {clear: {name: \"${n}\"}}]",
			"passes: [{clear: }, {clear: }, {clear: {mip: 4, name: 4true, once: true}}, {mipmaps: {image: a, once: true}}, " +
				"{clear: {mip: 3, name: 3true, once: true}}, {mipmaps: {image: a, once: true}}, {clear: {name: \"${n}\"}}]"},
		"images without contents start in each other's places": {
			"images: {p: , q: }\npasses: [{clear: {image: p, name: p}}, {repeat: {count: 1, swap: [p, q], passes: [{blit: {from: p, to: q}}]}}, {blit: {from: p}}]",
			"images: {p: , q: }\npasses: [{clear: {image: q, name: p}}, {blit: {from: q, to: p}}, {blit: {from: p}}]"},
		"two odd loops need no copy": {
			"buffers: {p: , q: }\npasses: [&l {repeat: {count: 1, swap: [p, q], passes: [{copy: {from: p, to: q}}]}}, *l]",
			"buffers: {p: , q: }\npasses: [{copy: {from: p, to: q}}, {copy: {from: q, to: p}}]"},
		"modules": {
			"passes: [{use: {file: lib/m.yaml, with: {target: swapchain}}}, {use: {file: lib/m.yaml, with: {target: m/own, side: n}}}]",
			"images: {m/own: {size: [2, 2]}, m/map: {file: map.png}, m-2/own: {size: [4, 4]}, m-2/map: {file: map.png}}\n" +
				"passes: [{blit: {from: m/own, to: swapchain, name: m/out}}, {compute: {shader: lib/a.comp, bind: {target: m/map}}}, " +
				"{blit: {from: m-2/own, to: m/own, name: m-2/out}}, {compute: {shader: lib/a.comp, bind: {target: m-2/map}}}]"},
	} {
		t.Run(name, func(t *testing.T) {
			got, found := loadWith(t, "scene.yaml", params+c.written, "lib/m.yaml", module)
			if len(found) > 0 {
				t.Fatal(found)
			}
			if diff := cmp.Diff(parse(t, params+c.flat), got, cmpopts.IgnoreTypes(spec.Pos{}), cmpopts.IgnoreUnexported(spec.Scene{}), cmpopts.EquateEmpty(),
				cmpopts.IgnoreFields(spec.Scene{}, "File", "Modules", "ModuleParams", "ModuleInputs", "Swaps", "SwitchedOff", "StencilIfOn")); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestOtherParamsExpandAgain(t *testing.T) {
	scene, _ := loadWith(t, "scene.yaml", "params: {base: 1, rounds: base * 2, glow: 1, split: 1}\n"+
		"passes: [{use: {file: m.yaml, with: {n: rounds / split, strength: glow}}}]",
		"m.yaml", "params: {n: 1, strength: 0}\npasses: [{repeat: {count: n, passes: [{compute: {shader: a.comp, uniforms: {a: strength}}}]}}]")
	if err := os.Remove(scene.Modules[0]); err != nil { // it is not read again
		t.Fatal(err)
	}
	if !scene.ShapesFrame("base") || !scene.ShapesFrame("rounds") || scene.ShapesFrame("glow") {
		t.Error("base and rounds shape the frame, and glow does not")
	}
	lit, _, _ := scene.WithParams(map[string]string{"glow": "2"})
	if &lit.Passes[0] != &scene.Passes[0] || lit.Params[2].Value.Text != "2" || scene.Params[2].Value.Text != "1" {
		t.Error("a param that feeds only uniforms must change the new scene's params, and nothing else")
	}
	if err := lit.SetParam("base", "3"); err != nil || len(lit.Passes) != 6 || lit.Params[2].Value.Text != "2" || len(scene.Passes) != 2 {
		t.Errorf("got %d passes, glow %s and %v", len(lit.Passes), lit.Params[2].Value.Text, err)
	}
	if err := lit.SetParam("split", "4"); err == nil || !strings.Contains(err.Error(), "1.5") || len(lit.Passes) != 6 {
		t.Errorf("got %d passes and %v", len(lit.Passes), err)
	}
	if both, found, err := lit.WithParams(map[string]string{"split": "4", "base": "2"}); err != nil || len(found) > 0 || len(both.Passes) != 1 {
		t.Errorf("got %v and %v", found, err)
	}
}

func TestExpansionLimits(t *testing.T) {
	loop := func(count int, body string) string {
		return fmt.Sprintf("{repeat: {count: %d, passes: [%s]}}", count, body)
	}
	doubling, ladder := "params:\n  p0: [1, 1]\n", []string{"scene.yaml", "passes: [{use: m0.yaml}]"}
	fan := slices.Clone(ladder)
	for i := range 40 {
		doubling += fmt.Sprintf("  p%d: [p%d, p%[2]d]\n", i+1, i)
		ladder = append(ladder, fmt.Sprintf("m%d.yaml", i), fmt.Sprintf("passes: [{use: m%d.yaml}]", i+1))
	}
	for i := range 12 {
		fan = append(fan, fmt.Sprintf("m%d.yaml", i), "passes: ["+strings.Repeat(fmt.Sprintf("{use: {file: m%d.yaml, if: %t}},", i+1, i < 11), 4)+"]")
	}
	for name, scene := range map[string][]string{
		"rounds":   {"scene.yaml", "passes: " + loop(1000, loop(1000, "{clear: {if: false}}"))},
		"one loop": {"scene.yaml", "passes: {repeat: {to: 1e300, passes: present}}"},
		"passes":   {"scene.yaml", "passes: " + loop(30000, "present")},
		"values":   {"scene.yaml", "passes: " + loop(9000, "{compute: {shader: a, uniforms: {a: ["+strings.Repeat("1, ", 999)+"]}}}")},
		"text":     {"scene.yaml", "passes: " + loop(9000, "{compute: {shader: "+strings.Repeat("a", 1<<20)+"}}")},
		"terms":    {"scene.yaml", "passes: " + loop(90000, "{clear: {if: 0 * ("+strings.Repeat("i + ", 400)+"i)}}")},
		"idle":     {"scene.yaml", "passes: " + loop(90000, strings.Repeat("{clear: {if: false}},", 999))},
		"swaps":    {"scene.yaml", "images: {a: , b: }\npasses: {repeat: {count: 90000, passes: {clear: {if: no}}, swap: [" + strings.Repeat("[a, b],", 999) + "]}}"},
		"lists":    {"scene.yaml", doubling + "buffers: {b: {data: p25}}\npasses: present"},
		"depth":    ladder,
		"uses":     fan,
	} {
		t.Run(name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, found := loadWith(t, scene...)
			runtime.ReadMemStats(&after)
			if len(found) != 1 || found[0].Code != diag.Limit || !strings.Contains(found[0].Message, "limit") {
				t.Errorf("got %.200v", found)
			}
			if used := after.TotalAlloc - before.TotalAlloc; used > 400<<20 {
				t.Errorf("allocated %d MiB", used>>20)
			}
		})
	}
}
