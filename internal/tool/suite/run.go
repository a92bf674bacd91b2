package suite

// Tests scenes one after another, in this process.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/tool/expect"
)

// Outcome is how a scene's test ended.
type Outcome int

// The outcomes.
const (
	Passed  Outcome = iota
	Failed          // it is invalid, an expectation failed, or the validation layer found an error
	Skipped         // this machine cannot run it
	Broke           // the driver or the system failed, or time ran out
	Crashed         // its worker process ended
)

// Result is one scene's test.
type Result struct {
	Path, Name string
	Outcome    Outcome
	Reason     string // in a line
	Device     string // the name of the one that it ran on, or empty
	Found      diag.List
	Updated    []string // the golden files that were written
	Took       time.Duration
}

// Options is how a suite is tested.
type Options struct {
	Backend backend.Options
	Loader  graph.Loader // which must have Tools for workers
	FPS     float64
	Timeout time.Duration // for each scene
	Update  bool
	Jobs    int // the most worker processes at once; 0 picks a number from the cores
}

// phase is how far a scene's test has come.
type phase int

const (
	checking  phase = iota
	starting        // it waits for the instance
	preparing       // its time runs from here
	building        // it has a device
	running
)

// mostInstances bounds the instances that a process keeps for later scenes, since each holds devices.
const mostInstances = 4

// tester has what the scenes of one process share.
type tester struct {
	options   Options
	goldens   expect.Goldens
	instances map[string]PendingInstance // by backend.InstanceKey
	failure   error                      // of an instance that has been closed
	// onPhase is told of each phase after checking, with the result so far.
	onPhase func(phase, *Result)
}

// Test runs each scene in this process, and reports its result, in order. Its error is one that belongs to no scene.
// It is for Go tests: a driver that crashes takes the process with it, which TestInWorkers prevents.
func Test(ctx context.Context, entries []*Entry, options Options, report func(Result)) error {
	t := newTester(options, func(phase, *Result) {})
	options.Loader.Precompile(ctx, Scenes(entries))
	for _, e := range entries {
		result := t.test(ctx, e)
		if ctx.Err() != nil {
			break
		}
		report(result)
	}
	return cmp.Or(ctx.Err(), t.close())
}

func newTester(options Options, onPhase func(phase, *Result)) *tester {
	return &tester{
		options:   options,
		goldens:   expect.Goldens{Update: options.Update},
		instances: map[string]PendingInstance{},
		onPhase:   onPhase,
	}
}

// instanceFor returns the instance that has what a scene asks for, and starts making it if there is none.
// Scenes share one only if they ask for the same, so that none depends on which others its process has run.
func (t *tester) instanceFor(e *Entry) PendingInstance {
	key := backend.InstanceKey(e.Scene)
	if t.instances[key] == nil {
		if len(t.instances) == mostInstances {
			t.closeInstances()
		}
		t.instances[key] = StartInstance(t.options.Backend, e.Scene)
	}
	return t.instances[key]
}

func (t *tester) closeInstances() {
	for _, instance := range t.instances {
		instance.Close(&t.failure)
	}
	clear(t.instances)
}

// close returns what the validation layer found as the instances were destroyed.
func (t *tester) close() error {
	t.closeInstances()
	return t.failure
}

// unrun returns the result of a scene so far. That is its whole result if it has errors.
func unrun(e *Entry) Result {
	result := Result{Path: e.Path, Name: e.Path, Found: e.Found}
	if e.Scene != nil {
		result.Name = e.Scene.Name
	}
	if e.Found.HasErrors() {
		result.Outcome = Failed
		result.Reason = e.Found.Errors()[0].Message
		if OnlyLacksCompiler(e.Found) {
			result.Outcome = Skipped
		}
	}
	return result
}

func (t *tester) test(ctx context.Context, e *Entry) Result {
	g := check(ctx, t.options.Loader, []*Entry{e}, nil)[e]
	result := unrun(e)
	if g == nil {
		return result
	}
	t.onPhase(starting, &result)
	instance, err := t.instanceFor(e)()
	if err == nil {
		t.onPhase(preparing, &result)
		start := time.Now()
		err = t.run(ctx, instance, g, &result)
		result.Took = time.Since(start)
	}
	if errors.Is(err, backend.ErrAbandoned) { // the driver's threads are still busy with that instance
		delete(t.instances, backend.InstanceKey(e.Scene))
	}
	result.judge(err, t.options.Timeout)
	return result
}

func (t *tester) run(ctx context.Context, instance *backend.Instance, g *graph.Graph, result *Result) (err error) {
	ctx, cancel := context.WithTimeout(ctx, t.options.Timeout)
	defer cancel()
	chosen := func(device string) {
		result.Device = device
		t.onPhase(building, result)
	}
	renderer, err := instance.Headless(ctx, g, backend.RenderOptions{FPS: t.options.FPS, Chosen: chosen})
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, renderer.Close()) }()
	t.onPhase(running, result)
	checker := &expect.Checker{Goldens: &t.goldens, Inputs: g.Files()}
	err = expect.Frames(renderer, checker, g.Scene())
	result.Found = append(result.Found, checker.Found...).Sorted()
	result.Updated = checker.Updated
	return err
}

// judge sets the outcome of a scene whose run ended with that error, which may be nil.
func (r *Result) judge(err error, timeout time.Duration) {
	lack, unsupported := errors.AsType[*backend.UnsupportedError](err)
	switch {
	case unsupported && len(lack.Diagnostics) > 0:
		r.Outcome = Skipped
		r.Reason = fmt.Sprintf("%s: %s", lack.Diagnostics[0].Pos, lack.Diagnostics[0].Message)
	case unsupported:
		r.Outcome = Skipped
		r.Reason = lack.Message
	case errors.Is(err, backend.ErrAbandoned), errors.Is(err, context.DeadlineExceeded):
		r.Outcome = Broke
		r.Reason = fmt.Sprintf("timed out: not finished after --timeout %s; look for a shader loop that never ends, or allow more time", timeout)
	case errors.Is(err, backend.ErrValidation):
		r.Outcome = Failed
		r.Reason = err.Error()
	case err != nil:
		r.Outcome = Broke
		r.Reason = err.Error()
	case r.Found.HasErrors():
		r.Outcome = Failed
		r.Reason = r.Found.Errors()[0].Message
	}
}
