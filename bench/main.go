//go:build linux

// Command bench measures vkrun against a hand-written C program and against glslc, and prints a Markdown table.
// Run it from the top of the repository, with make bench or go run ./bench.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

// benchmark is one or more rows that come from the same runs.
type benchmark struct {
	name    string
	pairs   int // by default; fewer where a run is long
	measure func(r *rig) []row
}

var benchmarks = []benchmark{
	{"frame-clear", 7, frameClear},
	{"frame-three", 7, frameThree},
	{"frame-objects", 7, frameObjects},
	{"frame-draws", 7, frameDraws},
	{"frame-dispatches", 13, frameDispatches},
	{"rays-still", 7, raysStill},
	{"rays-moving", 7, raysMoving},
	{"allocations", 1, allocations},
	{"start", 21, start},
	{"memory-frames", 1, memoryOverFrames},
	{"memory-recreations", 1, memoryOverRecreations},
	{"test-one", 11, testOne},
	{"test-cold", 5, testCold},
	{"test-warm", 5, testWarm},
	{"validate-one", 101, validateOne},
	{"validate-many", 7, validateMany},
	{"plan", 7, planLarge},
	{"render-png", 3, renderPNG},
	{"render-video", 3, renderVideo},
	{"model", 3, largeModel},
	{"skinned", 5, skinnedModels},
	{"transient", 1, transientMemory},
	{"watch-shader", 15, watchShader},
	{"watch-value", 15, watchValue},
}

func main() {
	only := flag.String("only", "", "run the benchmarks whose names start with `NAME`, or with any of a list with commas: "+names())
	stacks := flag.String("stack", "both", "measure on the `system`'s driver and compiler, on those of debian13, or on both")
	pairs := flag.Int("pairs", 0, "measure `N` pairs, in place of each benchmark's own number")
	flag.Parse()
	chosen := slices.DeleteFunc(slices.Clone(benchmarks), func(b benchmark) bool {
		return !slices.ContainsFunc(strings.Split(*only, ","), func(name string) bool { return strings.HasPrefix(b.name, name) })
	})
	knownStack := slices.Contains([]string{"system", "debian13", "both"}, *stacks)
	if len(chosen) == 0 || *pairs < 0 || !knownStack || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(tablesFor(chosen, *stacks), *pairs); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func names() string {
	var all []string
	for _, b := range benchmarks {
		all = append(all, b.name)
	}
	return strings.Join(all, ", ")
}

// run fails if something could not be measured. A missed target is a result, not a failure.
func run(tables []table, pairs int) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	r := &rig{ctx: ctx}
	defer r.close()
	if err := attempt("setting up", r.open); err != nil {
		return err
	}
	var failures []error
	for _, t := range tables {
		if ctx.Err() == nil {
			failures = append(failures, r.print(t, pairs))
		}
	}
	return errors.Join(failures...)
}

func (r *rig) print(t table, pairs int) error {
	err := attempt("setting up", func() {
		if t.onDebian13 {
			r.moveToDebian13()
		}
		fmt.Printf("%s\n\n%s", r.hardware(), tableHead)
	})
	if err != nil {
		return err
	}
	defer fmt.Println()
	var failures []error
	for _, b := range t.benchmarks {
		r.pairs = b.pairs
		if pairs > 0 {
			r.pairs = pairs
		}
		failures = append(failures, attempt(b.name, func() {
			for _, row := range b.measure(r) {
				fmt.Println(row)
			}
		}))
		if r.ctx.Err() != nil {
			break
		}
	}
	return errors.Join(failures...)
}

// failure ends one benchmark from any depth, as Fatal ends a test.
type failure struct{ cause error }

func fail(format string, args ...any) { panic(failure{fmt.Errorf(format, args...)}) }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func attempt(name string, work func()) (err error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case failure:
			err = fmt.Errorf("%s: %w", name, raised.cause)
		default:
			panic(raised)
		}
	}()
	work()
	return nil
}
