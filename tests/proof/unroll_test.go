package proof

// A scene with loops, modules and conditions must give the same bytes as its twin, in which they are written out
// and each swap is three copies. The twin is made here, from the generated program, and not by spec.

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

// statement is a pass, a loop or a use. Its numbers are terms.
type statement struct {
	kind     string // mix, repeat or use
	from, to string // resources: those of a mix, or what a use gives for its inputs
	value    term   // a mix's digit, a loop's count, or the param of a use
	odd      *term  // it runs only if this is odd
	once     bool

	index  string
	down   bool
	swaps  [][2]string
	body   []statement
	module int
}

// term is a constant plus, if it has a name, a param or a loop's index.
type term struct {
	name     string
	constant int
}

func (t term) written() any {
	if t.name == "" {
		return t.constant
	}
	return fmt.Sprintf("%s + %d", t.name, t.constant)
}

// program is a scene in which every resource is one uint. Each mix depends on both its resources, so no mix-up goes unseen.
type program struct {
	section string // images or buffers
	manual  bool
	kept    map[string]string // for each image: persistent, history or ""
	main    []statement
	modules [][]statement
}

var (
	sceneResources  = []string{"a", "b", "c", "d"}
	moduleResources = []string{"source", "target", "a"} // its own a hides the scene's
)

func drawProgram(t *rapid.T) *program {
	p := &program{section: rapid.SampledFrom([]string{"images", "buffers"}).Draw(t, "section"), manual: rapid.Bool().Draw(t, "manual"), kept: map[string]string{}}
	for _, name := range sceneResources {
		p.kept[name] = rapid.SampledFrom([]string{"", "", "persistent", "history"}).Draw(t, "kept")
	}
	for range 2 {
		p.modules = append(p.modules, p.drawBody(t, moduleResources, []string{"n"}, 1))
	}
	p.main = p.drawBody(t, sceneResources, []string{"n"}, 2)
	return p
}

func (p *program) drawBody(t *rapid.T, resources, names []string, depth int) (body []statement) {
	drawTerm := func() term {
		return term{rapid.SampledFrom(append([]string{""}, names...)).Draw(t, "name"), rapid.IntRange(0, 3).Draw(t, "constant")}
	}
	drawPair := func() [2]string { return [2]string(rapid.Permutation(resources).Draw(t, "pair")[:2]) }
	rarely := func() bool { return rapid.IntRange(0, 5).Draw(t, "rarely") == 5 }
	for range rapid.IntRange(1, 3).Draw(t, "statements") {
		pair := drawPair()
		s := statement{kind: "mix", from: pair[0], to: pair[1], value: drawTerm(), once: rarely()}
		if rarely() {
			s.odd = new(drawTerm())
		}
		switch choice := rapid.IntRange(0, 3).Draw(t, "kind"); {
		case choice < 2 && depth > 0:
			s.kind, s.index, s.down = "repeat", rapid.SampledFrom([]string{"i", "j"}).Draw(t, "index"), rarely()
			for range rapid.SampledFrom([]int{1, 1, 2, 0}).Draw(t, "swaps") {
				s.swaps = append(s.swaps, drawPair())
			}
			s.body = p.drawBody(t, resources, append(slices.Clone(names), s.index), depth-1)
		case choice == 2 && len(p.modules) > 0:
			s.kind, s.module = "use", rapid.IntRange(0, len(p.modules)-1).Draw(t, "module")
		}
		body = append(body, s)
	}
	return body
}

func (p *program) noun() string { return p.section[:len(p.section)-1] }

func (p *program) declaration(kept string) node {
	if p.section == "buffers" {
		return node{"type": "uint", "count": 1}
	}
	image := node{"format": "r32_uint", "size": list{1, 1}}
	if kept != "" {
		image[kept] = true
	}
	return image
}

// pass returns a pass, after the barriers that manual sync needs before it.
func (p *program) pass(manual bool, kind string, body node, shared node, resources ...string) (passes list) {
	for i := 0; manual && i < len(resources); i++ {
		barrier := node{p.noun(): resources[i]}
		maps.Copy(barrier, shared)
		delete(barrier, "once") // later frames may need it for the next pass
		passes = append(passes, node{"barrier": barrier})
	}
	maps.Copy(body, shared)
	return append(passes, node{kind: body})
}

func (p *program) mix(manual bool, from, to string, digit any, shared node) list {
	shader := "layout(binding = 0) readonly buffer From { uint a; };\nlayout(binding = 1) buffer To { uint b; };\n" +
		"layout(push_constant) uniform Mix { uint digit; };\nvoid main() { b = a * 31 + b * 7 + digit + 1; }\n"
	if p.section == "images" {
		shader = "layout(binding = 0, r32ui) readonly uniform uimage2D From;\nlayout(binding = 1, r32ui) uniform uimage2D To;\n" +
			"layout(push_constant) uniform Mix { uint digit; };\n" +
			"void main() { imageStore(To, ivec2(0), imageLoad(From, ivec2(0)) * 31 + imageLoad(To, ivec2(0)) * 7 + digit + 1); }\n"
	}
	return p.pass(manual, "compute", node{"shader": shader, "groups": 1, "bind": node{"From": from, "To": to}, "uniforms": node{"digit": digit}}, shared, from, to)
}

// start gives an image that starts the frame without contents some.
func (p *program) start(manual bool, name, kept string, value int, shared node) list {
	switch {
	case p.section == "buffers" || kept == "persistent":
		return nil
	case kept == "history":
		return p.pass(manual, "copy", node{"from": name + ".previous", "to": name}, shared, name, name+".previous")
	}
	return p.pass(manual, "clear", node{"image": name, "color": value}, shared, name)
}

func (p *program) scene(manual bool, resources node, passes list) node {
	var starts, expect list
	for i, name := range sceneResources {
		resources[name], starts = p.declaration(p.kept[name]), append(starts, p.start(manual, name, p.kept[name], i, nil)...)
		for frame := range 2 {
			expect = append(expect, node{p.noun(): name, "frame": frame, map[string]string{"images": "color", "buffers": "values"}[p.section]: 0})
		}
	}
	scene := node{"params": node{"n": 1}, p.section: resources, "passes": slices.Concat(starts, p.mix(manual, "a", "b", 0, nil), passes), "expect": expect}
	if manual {
		scene["sync"] = "manual"
	}
	return scene
}

// write returns the statements as a user would write them.
func (p *program) write(body []statement) (passes list) {
	for _, s := range body {
		keys := node{"once": s.once}
		if s.odd != nil {
			keys["if"] = fmt.Sprintf("(%v) %% 2 == 1", s.odd.written())
		}
		switch s.kind {
		case "mix":
			passes = append(passes, p.mix(p.manual, s.from, s.to, s.value.written(), keys)...)
			continue
		case "use":
			keys["file"], keys["with"] = fmt.Sprintf("m%d.yaml", s.module), node{"source": s.from, "target": s.to, "n": s.value.written()}
		case "repeat":
			if keys["as"], keys["passes"] = s.index, p.write(s.body); s.down {
				keys["from"], keys["to"], keys["step"] = fmt.Sprintf("(%v) %% 4 - 1", s.value.written()), 0, -1
			} else {
				keys["count"] = fmt.Sprintf("(%v) %% 4", s.value.written())
			}
			for _, pair := range s.swaps {
				pairs, _ := keys["swap"].(list)
				keys["swap"] = append(pairs, list{pair[0], pair[1]})
			}
		}
		passes = append(passes, node{s.kind: keys})
	}
	return passes
}

// unroller writes the twin.
type unroller struct {
	program   *program
	resources node
	passes    list
	everyTime int // how many passes so far the program runs in every frame
	total     int
}

func (u *unroller) add(passes list, once bool) {
	if u.passes, u.total = append(u.passes, passes...), u.total+len(passes); len(passes) > 0 && !once {
		u.everyTime++
	}
}

func (u *unroller) unroll(body []statement, values map[string]int, names map[string]string, once bool) {
	p := u.program
	for _, s := range body {
		value, inherited, once := values[s.value.name]+s.value.constant, once, once || s.once
		if s.odd != nil && (values[s.odd.name]+s.odd.constant)%2 == 0 {
			continue
		}
		switch s.kind {
		case "mix":
			u.add(p.mix(false, names[s.from], names[s.to], value, node{"once": once}), inherited || once && !p.manual)
		case "use":
			own := fmt.Sprint("own", len(u.resources))
			u.resources[own] = p.declaration("")
			u.add(p.start(false, own, "", 9, node{"once": once}), once)
			u.unroll(p.modules[s.module], map[string]int{"n": value}, map[string]string{"source": names[s.from], "target": names[s.to], "a": own}, once)
		case "repeat":
			for round := range value % 4 {
				inner, everyTime, total := maps.Clone(values), u.everyTime, u.total
				if inner[s.index] = round; s.down {
					inner[s.index] = value%4 - 1 - round
				}
				u.unroll(s.body, inner, names, once)
				u.swap(s.swaps, names, once || u.total > total && u.everyTime == everyTime)
			}
		}
	}
}

func (u *unroller) swap(pairs [][2]string, names map[string]string, once bool) {
	for _, pair := range pairs {
		a, b := names[pair[0]], names[pair[1]]
		for _, route := range [][2]string{{a, "spare"}, {b, a}, {"spare", b}} {
			u.add(list{node{"copy": node{"from": route[0], "to": route[1], "once": once}}}, once)
		}
	}
}

func TestLoopsAndModulesMatchTheirTwins(t *testing.T) {
	useInstance(t)
	folder, counts := t.TempDir(), tally{}
	rapid.Check(t, func(t *rapid.T) {
		p := drawProgram(t)
		written := ""
		for i, body := range p.modules {
			module := asJSON(node{"inputs": list{"source", "target"}, "params": node{"n": 0}, p.section: node{"a": p.declaration("")},
				"passes": append(p.start(p.manual, "a", "", 9, nil), p.write(body)...)})
			if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("m%d.yaml", i)), []byte(module), 0o600); err != nil {
				t.Fatal(err)
			}
			written += module + "---\n"
		}
		u := &unroller{program: p, resources: node{"spare": p.declaration("")}}
		u.unroll(p.main, map[string]int{"n": 1}, map[string]string{"a": "a", "b": "b", "c": "c", "d": "d"}, false)
		if u.total > 300 {
			t.Skip("it would take too long")
		}
		source := asJSON(p.scene(p.manual, node{}, p.write(p.main)))
		scene, found := spec.Parse(filepath.Join(folder, "scene.yaml"), []byte(source))
		if len(found) > 0 {
			t.Fatalf("%v\n%s%s", found, written, source)
		}
		if err := matchesTwin(graph.New(scene), p.scene(false, u.resources, u.passes), counts); err != nil {
			t.Fatalf("%v\n%s%s", err, written, source)
		}
	})
	t.Log(counts)
}

func asJSON(file node) string {
	data, _ := json.Marshal(file)
	return string(data) + "\n"
}

func matchesTwin(g *graph.Graph, twin node, counts tally) error {
	p, found := g.Compile(graph.Target{})
	if p == nil {
		return refusal{found}
	}
	got, err := run(g, graph.Target{})
	if err != nil {
		return err
	}
	unrolled, err := loadText(asJSON(twin))
	if err != nil {
		return fmt.Errorf("the twin is %w", err)
	}
	want, err := baseline(unrolled)
	if err != nil {
		return err
	}
	for _, step := range p.Frames[0].Steps {
		if counts["steps: "+step.Pass.Kind]++; step.Pass.Added != "" {
			counts["steps added"]++
		}
	}
	counts["results compared"] += len(want)
	return got.compare(want, "from the twin's")
}
