package main

// Reading one scene, as every command but validate and test does.

import (
	"context"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/internal/tool/suite"
	"github.com/vkrun/vkrun/spec"
)

// loaded is a scene on its way to being checked.
type loaded struct {
	scene *spec.Scene
	graph *graph.Graph
	plan  *graph.Plan // nil if there are errors
	found diag.List
	input string // the file of --input

	earlier *graph.Graph // of the same scene, whose decoded files may serve again; or nil
}

func (f *sceneFlags) read(path string) (*loaded, error) {
	anticipateShaders([]string{path})
	return f.readAgain(path)
}

func (f *sceneFlags) readAgain(path string) (*loaded, error) {
	e := &suite.Entry{}
	e.Scene, e.Found = spec.Load(path)
	err := f.apply(e)
	l := &loaded{scene: e.Scene, found: e.Found, input: f.input}
	if l.scene != nil {
		l.scene.Adjust(markUnchecked)
	}
	if l.scene != nil && (f.size[0] > 0 || f.input != "") {
		l.scene.Adjust(expectAnySize)
	}
	return l, err
}

func markUnchecked(scene *spec.Scene) {
	for i := range scene.Expect {
		scene.Expect[i].Unchecked = true
	}
}

// expectAnySize is for the commands that check no expectation: its pixels need not exist, nor two images stay of one size.
func expectAnySize(scene *spec.Scene) {
	for i := range scene.Expect {
		e := &scene.Expect[i]
		e.Pixel = spec.Value[[2]int]{}
		e.Rect = spec.Value[[4]int]{}
		if (e.Equals.Written() || e.EqualsImage != nil) && !e.Buffer.Written() {
			e.Equals = spec.Value[string]{}
			e.EqualsImage = nil
			e.Min = spec.Value[spec.Number]{V: spec.Number{Float: math.Inf(-1)}, Pos: e.Pos}
		}
	}
}

func (l *loaded) check(target graph.Target) {
	if l.scene == nil {
		return
	}
	var found diag.List
	if l.earlier != nil {
		l.graph = l.earlier.Reload(l.scene)
	} else {
		l.graph = loader().New(context.Background(), l.scene)
	}
	l.plan, found = l.graph.Compile(target)
	if l.plan != nil {
		found = append(found, l.graph.CheckInput(target)...)
	}
	l.found = append(l.found, found...).Sorted()
}

// report prints the findings, and fails if there are errors.
func (l *loaded) report() error {
	printerTo(os.Stderr).Findings(l.found)
	return verdictOn(l.found)
}

func verdictOn(found diag.List) error {
	switch {
	case slices.ContainsFunc(found, func(d diag.Diagnostic) bool { return strings.HasPrefix(d.File, diag.Override) }):
		return exitUsage
	case suite.OnlyLacksCompiler(found):
		return exitUnsupported
	case found.HasErrors():
		return exitInvalid
	}
	return nil
}

// requirePresent is for the commands that show the swapchain.
func (l *loaded) requirePresent(instead string) {
	if l.plan != nil && l.plan.Swapchain == nil {
		l.found.Errorf(diag.Start(l.scene.File), diag.Present, "this scene presents nothing, so there is no picture").Hint = instead
	}
}

// withInstance checks a scene while Vulkan loads, and then hands both on.
func (l *loaded) withInstance(options backend.Options, check func(), work func(*backend.Instance) error) (err error) {
	if l.scene == nil || l.scene.Broken {
		check()
		return l.report()
	}
	pending := suite.StartInstance(options, l.scene)
	defer pending.Close(&err)
	check()
	if err := l.report(); err != nil {
		return err
	}
	l.adviseOnModels()
	instance, err := pending()
	if err != nil {
		return err
	}
	return work(instance)
}

// adviseOnModels says why the picture may be blank, or plainer than in another viewer.
// Neither is a finding, since the scene may well be right.
func (l *loaded) adviseOnModels() {
	if l.plan == nil {
		return
	}
	for _, model := range l.plan.Models {
		described := report.ModelOf(model)
		for _, advice := range []string{described.Advice(), described.Omissions()} {
			if advice != "" {
				complain(advice)
			}
		}
	}
}

// protectInputs refuses an output that would replace one of the scene's own files.
func (l *loaded) protectInputs(output string) error { return l.protectInputsFrom("-o", output) }

func (l *loaded) protectInputsFrom(flag, output string) error {
	if slices.ContainsFunc(append(l.graph.Files(), l.input), func(input string) bool { return sameFile(input, output) }) {
		return usagef("%s is one of the scene's own files, and would be lost: choose another %s", output, flag)
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
