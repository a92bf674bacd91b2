package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/expect"
)

// Outcome is how a scene's test ended.
type Outcome int

// The outcomes.
const (
	Passed  Outcome = iota
	Failed          // it is invalid, an expectation failed, or the validation layer found an error
	Skipped         // this machine cannot run it
	Broke           // the driver or the system failed, or time ran out
)

// Result is one scene's test.
type Result struct {
	Path, Name string
	Outcome    Outcome
	Reason     string // in a line
	Found      diag.List
	Updated    []string // the golden images that were written
	Took       time.Duration
}

// Options is how a suite is tested.
type Options struct {
	Backend backend.Options
	FPS     float64
	Timeout time.Duration // for each scene
	Update  bool
}

type runner struct {
	Options  Options
	goldens  expect.Goldens
	entries  []*Entry
	graphs   map[*Entry]*graph.Graph
	instance PendingInstance
}

// Test runs each scene and reports its result, in order. Its error is one that belongs to no scene.
func Test(ctx context.Context, entries []*Entry, options Options, report func(Result)) error {
	if len(entries) == 0 {
		return nil
	}
	r := &runner{Options: options, entries: entries, goldens: expect.Goldens{Update: options.Update}}
	r.Options.Backend.Eager = len(entries) == 1 // a suite gains little, and must know its needs to keep to one device
	r.startInstance()                           // while the shaders compile
	r.graphs = check(entries, nil)
	r.reserve()
	for _, e := range entries {
		result := r.test(ctx, e)
		if ctx.Err() != nil {
			break
		}
		report(result)
	}
	var err error
	r.instance.Close(&err)
	return cmp.Or(ctx.Err(), err)
}

func (r *runner) startInstance() {
	r.instance = StartInstance(r.Options.Backend, Scenes(r.entries)...)
}

func (r *runner) reserve() {
	if instance, err := r.instance(); err == nil && len(r.graphs) > 1 {
		instance.Reserve(slices.Collect(maps.Values(r.graphs))...)
	}
}

func (r *runner) test(ctx context.Context, e *Entry) Result {
	result, g := Result{Path: e.Path, Name: e.Path, Found: e.Found}, r.graphs[e]
	if e.Scene != nil {
		result.Name = e.Scene.Name
	}
	if g == nil {
		if result.Outcome, result.Reason = Failed, e.Found.Errors()[0].Message; OnlyLacksCompiler(e.Found) {
			result.Outcome = Skipped
		}
		return result
	}
	delete(r.graphs, e)
	start := time.Now()
	timed, cancel := context.WithTimeout(ctx, r.Options.Timeout)
	defer cancel()
	err := r.run(timed, g, &result)
	result.Took = time.Since(start)
	r.judge(&result, err)
	if errors.Is(err, backend.ErrAbandoned) && len(r.graphs) > 0 && ctx.Err() == nil { // its driver threads are still busy
		r.startInstance()
		r.reserve()
	}
	return result
}

func (r *runner) judge(result *Result, err error) {
	lack, unsupported := errors.AsType[*backend.UnsupportedError](err)
	switch {
	case unsupported && len(lack.Diagnostics) > 0:
		result.Outcome, result.Reason = Skipped, fmt.Sprintf("%s: %s", lack.Diagnostics[0].Pos, lack.Diagnostics[0].Message)
	case unsupported:
		result.Outcome, result.Reason = Skipped, lack.Message
	case errors.Is(err, backend.ErrAbandoned), errors.Is(err, context.DeadlineExceeded):
		result.Outcome, result.Reason = Broke, fmt.Sprintf("timed out: not finished after --timeout %s; look for a shader loop that never ends, or allow more time", r.Options.Timeout)
	case errors.Is(err, backend.ErrValidation):
		result.Outcome, result.Reason = Failed, err.Error()
	case err != nil:
		result.Outcome, result.Reason = Broke, err.Error()
	case result.Found.HasErrors():
		result.Outcome, result.Reason = Failed, result.Found.Errors()[0].Message
	}
}

func (r *runner) run(ctx context.Context, g *graph.Graph, result *Result) (err error) {
	instance, err := r.instance()
	if err != nil {
		return err
	}
	renderer, err := instance.Headless(ctx, g, backend.RenderOptions{FPS: r.Options.FPS})
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, renderer.Close()) }()
	checker := &expect.Checker{Goldens: &r.goldens, Inputs: g.Files()}
	err = expect.Frames(renderer, checker)
	result.Found, result.Updated = append(result.Found, checker.Found...).Sorted(), checker.Updated
	return err
}
