package proof

// Runs scenes on one instance under the validation layer.

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/invariant"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/spec"
)

const (
	frames = 4 // that are run and read back
	// rehearsed frames go past the last that differs, and then through both turns of a history image.
	rehearsed = 7
	// usualChecks is how many scenes a property gets in make test.
	usualChecks = "12"
)

var (
	instance *backend.Instance
	on       stack.Stack // what the instance runs on
	layerLog strings.Builder
)

func TestMain(m *testing.M) {
	// The command line overrides these. A fixed seed keeps a run from failing for a change that did not cause it.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": usualChecks, "rapid.nofailfile": "true", "rapid.shrinktime": "1s"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	stack.Main(m)
}

// onEachStack runs a test on each driver and layer, with an instance of theirs.
func onEachStack(t *testing.T, test func(*testing.T)) {
	if !stack.IsChild() {
		warmShaderCache()
	}
	eachStack(t, func(t *testing.T) {
		useInstance(t)
		test(t)
	})
}

// useInstance makes the instance that the test's scenes run on.
func useInstance(t *testing.T) {
	var err error
	if instance, err = backend.NewInstance(backend.Options{Validate: true, Log: &layerLog}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := instance.Close(); err != nil {
			t.Error(err, "\n", &layerLog)
		}
	})
}

// onOwnDevice does the work with a new instance. On a shared device, another scene's features would hide those that this one fails to ask for.
func onOwnDevice(work func() error) error {
	own, err := backend.NewInstance(backend.Options{Validate: true, Log: &layerLog})
	if err != nil {
		return err
	}
	defer func(shared *backend.Instance) { instance = shared }(instance)
	instance = own
	return cmp.Or(work(), own.Close())
}

// eachStack is stack.Each, and shows the scene that was running if a driver crashes.
func eachStack(t *testing.T, test func(*testing.T)) {
	noteOf := func(s stack.Stack) string { return filepath.Join(os.Getenv("VKRUN_CACHE"), t.Name()+"-"+s.String()) }
	t.Cleanup(func() {
		for _, s := range stack.All() {
			if scene, err := os.ReadFile(noteOf(s)); err == nil && !stack.IsChild() {
				t.Logf("the process of %s ended in this scene:\n%s", s, scene)
			}
		}
	})
	stack.Each(t, func(t *testing.T, s stack.Stack) {
		on, runningNote = s, noteOf(s)
		t.Cleanup(func() { os.Remove(runningNote) })
		test(t)
	})
}

// runningNote is the file that holds the last scene to be loaded. It is empty in the first process, which runs none.
var runningNote string

func noteRunning(text string) error {
	if runningNote == "" {
		return nil
	}
	return os.WriteFile(runningNote, []byte(text), 0o600)
}

var shaderPool = sync.OnceValue(func() []string {
	paths, _ := fs.Glob(os.DirFS("testdata"), "shaders/*")
	return paths
})

// warmShaderCache compiles the pool with one launch of the compiler.
func warmShaderCache() {
	var passes list
	for _, path := range shaderPool() {
		use := map[string][2]string{".vert": {"draw", "vertex"}, ".frag": {"draw", "fragment"}, ".comp": {"compute", "shader"},
			".tesc": {"draw", "tess_control"}, ".tese": {"draw", "tess_evaluation"}, ".geom": {"draw", "geometry"},
			".task": {"draw", "task_shader"}, ".mesh": {"draw", "mesh_shader"}}[filepath.Ext(path)]
		if filepath.Ext(path) == ".hlsl" {
			passes = append(passes, node{"draw": node{"fragment": node{"file": path, "entry": "shade"}}})
			continue
		}
		passes = append(passes, node{use[0]: node{use[1]: path}})
	}
	_, _ = load(node{"passes": passes}) // the scenes that use a broken shader report it
}

// refusal is the checker's no.
type refusal struct{ List diag.List }

func (r refusal) Error() string { return fmt.Sprint("refused: ", r.List.Errors()[0]) }

// excuse is why a property says nothing of a scene.
type excuse string

func (e excuse) Error() string { return string(e) }

const errUnsupported = excuse("the device cannot run it")

func load(scene node) (*graph.Graph, error) { return loadText(text(scene)) }

func loadText(text string) (*graph.Graph, error) {
	if on.Driver == stack.SwiftShader { // which has only one format with both depth and stencil
		text = strings.ReplaceAll(text, "d24_unorm_s8_uint", "d32_sfloat_s8_uint")
	}
	scene, found := spec.Parse("testdata/scene.yaml", []byte(text))
	if found.HasErrors() {
		return nil, refusal{found}
	}
	return graph.New(scene), noteRunning(text)
}

// accept is what vkrun validate does.
func accept(scene node, target graph.Target) (*graph.Graph, *plan.Plan, error) {
	g, err := load(scene)
	if err != nil {
		return nil, nil, err
	}
	target.AfterStage = invariant.Must
	p, found := g.Compile(target)
	if found.HasErrors() {
		return nil, nil, refusal{found}
	}
	return g, p, nil
}

func compile(scene node, target graph.Target) (*plan.Plan, error) {
	_, p, err := accept(scene, target)
	return p, err
}

// withRenderer returns work's error, or else the layer's.
func withRenderer(g *graph.Graph, target graph.Target, work func(*backend.Renderer) error) error {
	layerLog.Reset()
	target.AfterStage = invariant.Must
	r, err := instance.Headless(context.Background(), g, backend.RenderOptions{Target: target})
	if err != nil {
		return unlessUnsupported(err)
	}
	err = cmp.Or(checkShaderWrites(r.Plan()), checkBuilds(r.Plan()), checkAddresses(firstScene(g), r.Plan()),
		checkUnseenAccesses(r.Plan()), work(r))
	if objection := r.Close(); objection != nil && isFalseAlarm(r.Plan(), layerLog.String()) {
		return errFalseAlarm
	} else if objection != nil {
		return fmt.Errorf("%w\n%s", objection, &layerLog)
	}
	return err
}

// firstScene returns the scene of a renderer's first plan, in which the input may have switched passes on or off.
func firstScene(g *graph.Graph) *spec.Scene {
	for i, entry := range g.Scene().Input {
		if entry.Frame == 0 && !entry.Redraw {
			g, _, _ = g.AfterInput(graph.Target{}, i)
		}
	}
	return g.Scene()
}

func unlessUnsupported(err error) error {
	if lack, ok := errors.AsType[*backend.UnsupportedError](err); ok {
		return fmt.Errorf("%w: %s %v", errUnsupported, lack.Message, lack.Diagnostics)
	}
	return err
}

// results holds what was read back, by frame and name.
type results map[string][]byte

// read adds all that can be read after a frame: what is expected in the first frame, or in any later one.
func (got results) read(r *backend.Renderer, frame int) error {
	for _, e := range r.Plan().Expect {
		key := fmt.Sprintf("%s after frame %d (stencil: %t)", e.View, frame, e.Stencil)
		if e.After != nil || (e.Frame == 0) != (frame == 0) || got[key] != nil {
			continue
		}
		if err := got.add(key, e, r.AfterFrame()); err != nil {
			return err
		}
	}
	return nil
}

// run runs and reads the frames one by one, and then rehearses them all in one command buffer.
func run(g *graph.Graph, target graph.Target) (results, error) {
	return runAndRehearse(g, target, rehearsed)
}

// baseline is run without the rehearsal, for the results that others are compared with.
func baseline(g *graph.Graph) (results, error) { return runAndRehearse(g, graph.Target{}, 0) }

func runAndRehearse(g *graph.Graph, target graph.Target, rehearsed int) (results, error) {
	got := results{}
	return got, withRenderer(g, target, func(r *backend.Renderer) error {
		for frame := range frames {
			if err := got.step(r, frame); err != nil {
				return err
			}
			if err := got.read(r, frame); err != nil {
				return err
			}
		}
		return r.Rehearse(rehearsed)
	})
}

func (got results) compare(want results, how string) error {
	var differing []string
	for key := range want {
		if !bytes.Equal(got[key], want[key]) {
			differing = append(differing, key)
		}
	}
	if len(differing) == 0 {
		return nil
	}
	key := slices.Min(differing)
	return fmt.Errorf("the bytes differ %s: %s is\n%x, not\n%x", how, key, got[key], want[key])
}
