package proof

// The fifth property: a scene of generated shaders is accepted, runs clean, and computes the number that it should.

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/spec"
)

var programCount = flag.Int("programs", 0, "how many scenes of generated shaders to test; at least one for each ingredient")

// batch is how many programs share a launch of the compiler.
const batch = 100

func TestGeneratedShadersAreCleanAndRight(t *testing.T) {
	recipes := recipesToTest(t)
	if !stack.IsChild() {
		for some := range slices.Chunk(recipes, batch) {
			loadPrograms(some) // into the cache that the stacks share
		}
	}
	eachStack(t, func(t *testing.T) {
		counts, ran, failures := tally{}, map[*ingredient]bool{}, 0
		for some := range slices.Chunk(recipes, batch) {
			for i, p := range loadPrograms(some) {
				err := p.check()
				if counts.addRecipe(some[i], err, ran); err == nil || errors.Is(err, errUnsupported) {
					continue
				}
				smallest := smallestRecipe(some[i], err)
				if t.Errorf("%s\n%v", smallest.text, smallest.check()); failures == 5 {
					t.FailNow()
				}
				failures++
			}
		}
		counts.log(t)
		t.Log("never run here:", neverRun(recipes, ran))
		least := len(recipes) / 2
		if on.Driver == stack.SwiftShader { // which has only 32-bit types, and only three stages
			least = len(recipes) / 8
		}
		if counts["programs"] < least {
			t.Errorf("only %d of %d programs ran", counts["programs"], len(recipes))
		}
	})
}

func recipesToTest(t *testing.T) (recipes []recipe) {
	all, err := ingredients()
	if err != nil {
		t.Fatal(err)
	}
	seed, _ := strconv.ParseUint(flag.Lookup("rapid.seed").Value.String(), 10, 64)
	if seed == 0 {
		seed = rand.Uint64()
		if err := flag.Set("rapid.seed", fmt.Sprint(seed)); err != nil { // for the stacks
			t.Fatal(err)
		}
	}
	d := seededDice(seed)
	for i := range max(*programCount, len(all)) {
		recipes = append(recipes, newRecipe(d, all[i%len(all)], all))
	}
	return recipes
}

func (counts tally) addRecipe(r recipe, err error, ran map[*ingredient]bool) {
	if errors.Is(err, errUnsupported) {
		counts["set aside: "+string(errUnsupported)]++
	} else if err == nil {
		counts["programs"]++
		counts["shaders"] += len(r.stages)
		for _, part := range r.parts {
			ran[part.ingredient] = true
		}
	}
}

func neverRun(recipes []recipe, ran map[*ingredient]bool) string {
	var names []string
	for _, r := range recipes {
		if first := r.parts[0].ingredient; !ran[first] && !slices.Contains(names, first.name) {
			names = append(names, first.name)
		}
	}
	return strings.Join(names, "; ")
}

func smallestRecipe(r recipe, err error) loadedProgram {
	for i := len(r.parts) - 1; i >= 0; i-- {
		smaller := r
		smaller.parts = slices.Delete(slices.Clone(r.parts), i, i+1)
		if symptom(loadPrograms([]recipe{smaller})[0].check()) == symptom(err) {
			r = smaller
		}
	}
	return loadPrograms([]recipe{r})[0]
}

// loadedProgram is a scene whose one expectation is the first word of the buffer "out".
type loadedProgram struct {
	text  string
	graph *graph.Graph
	err   error
}

func loadPrograms(recipes []recipe) []loadedProgram {
	var texts []string
	for _, r := range recipes {
		texts = append(texts, r.scene())
	}
	return loadProgramTexts(texts)
}

func loadProgramTexts(texts []string) []loadedProgram {
	loaded := make([]loadedProgram, len(texts))
	var scenes []*spec.Scene
	for i, text := range texts {
		scene, found := spec.Parse("testdata/scene.yaml", []byte(text))
		if loaded[i].text = text; found.HasErrors() {
			loaded[i].err = refusal{found}
		} else {
			scenes = append(scenes, scene)
		}
	}
	graphs := graph.NewAll(scenes)
	for i := range loaded {
		if loaded[i].err == nil {
			loaded[i].graph, graphs = graphs[0], graphs[1:]
		}
	}
	return loaded
}

// check runs the program on an instance and a device of its own. On a shared one, another scene's features would hide those that this one fails to ask for.
func (p loadedProgram) check() error {
	var scene struct{ Expect struct{ Values []uint32 } }
	if err := cmp.Or(p.err, yaml.Unmarshal([]byte(p.text), &scene), noteRunning(p.text)); err != nil {
		return err
	}
	if _, found := p.graph.Compile(graph.Target{}); found.HasErrors() {
		return refusal{found}
	}
	var log strings.Builder
	own, err := backend.NewInstance(backend.Options{Validate: true, Log: &log}, p.graph.Scene())
	if err != nil {
		return err
	}
	got, err := runProgram(own, p.graph)
	if err = cmp.Or(err, own.Close()); err != nil {
		return fmt.Errorf("%w\n%s", unlessUnsupported(err), &log)
	}
	if got, want := binary.LittleEndian.Uint32(got), scene.Expect.Values[0]; got != want {
		return fmt.Errorf("a wrong value: %d, not %d", got, want)
	}
	return nil
}

func runProgram(own *backend.Instance, g *graph.Graph) (got []byte, err error) {
	r, err := own.Headless(context.Background(), g, backend.RenderOptions{})
	if err != nil {
		return nil, err
	}
	if err = r.Step(); err == nil {
		got, err = r.Buffer("out")
	}
	return got, cmp.Or(r.Close(), err)
}

// Each of these scenes once broke the property.
func TestShaderRegressions(t *testing.T) {
	paths, _ := filepath.Glob("testdata/programs/*.yaml")
	var texts []string
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(data))
	}
	if len(texts) == 0 {
		t.Fatal("there are no scenes")
	}
	loaded := loadProgramTexts(texts)
	eachStack(t, func(t *testing.T) {
		for i, p := range loaded {
			if err := p.check(); err != nil && (on.Driver == stack.Lavapipe || !errors.Is(err, errUnsupported)) {
				t.Errorf("%s: %v", paths[i], err)
			}
		}
	})
}
