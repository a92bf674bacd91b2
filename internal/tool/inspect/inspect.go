// Package inspect runs one frame, and writes it up as a self-contained HTML page.
package inspect

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"strings"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/tool/report"
)

const timedFrames = 8

//go:embed page.html
var pageSource string

//go:embed pointer.js
var script string

// Options says which frame to inspect.
type Options struct {
	Frame    int
	FPS      float64
	Version  string
	Warnings diag.List
}

// Page returns the HTML.
func Page(ctx context.Context, instance *backend.Instance, g *graph.Graph, options Options) ([]byte, error) {
	p := &page{Options: options, lastBytes: map[*plan.Resource][]byte{}}
	if err := p.measure(ctx, instance, g); err != nil {
		return nil, err
	}
	if err := p.photograph(ctx, instance, g); err != nil {
		return nil, err
	}
	hash := sha256.Sum256([]byte(script))
	p.Script = template.JS(script)
	p.ScriptHash = base64.StdEncoding.EncodeToString(hash[:])
	functions := template.FuncMap{"mask": report.Mask, "bytes": plan.ByteSize, "trimSuffix": strings.TrimSuffix}
	layout, err := template.New("page").Funcs(functions).Parse(pageSource)
	if err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err = layout.Execute(&html, p)
	return html.Bytes(), err
}

func runFrames(r *backend.Renderer, count int) (err error) {
	for i := 0; i < count && err == nil; i++ {
		err = r.Step()
	}
	return err
}

// measure runs the plan as it is, since taking pictures changes its usage and store operations.
func (p *page) measure(ctx context.Context, instance *backend.Instance, g *graph.Graph) error {
	run := &stats.Run{}
	r, err := instance.Headless(ctx, g, backend.RenderOptions{FPS: p.Options.FPS, Stats: run})
	if err != nil {
		return err
	}
	compiled := r.Plan()
	frame := r.Plan().Frame(p.Options.Frame)
	if g.Scene().InputChangesPlan() { // then only running up to the frame tells what it is
		frame = &plan.Frame{}
		err = runFrames(r, p.Options.Frame)
		if err == nil {
			frame.Steps, err = r.NextSteps()
		}
		compiled = r.Plan()
	}
	// A frame's times arrive with the next. The first frame's include compiling on some drivers, so they count only for once passes.
	if err == nil {
		err = runFrames(r, 2)
	}
	once := map[int]bool{}
	for _, step := range frame.Steps {
		once[step.Pass.Number] = step.Pass.Once
	}
	for _, pass := range run.Passes {
		if !once[pass.Number] {
			pass.Total, pass.Frames = 0, 0
		}
	}
	if err == nil {
		err = runFrames(r, timedFrames-1)
	}
	p.Device = r.Device()
	p.Timed = !run.NoTimestamps
	err = cmp.Or(err, r.Close())
	p.describe(compiled, frame, run)
	return err
}

func (p *page) photograph(ctx context.Context, instance *backend.Instance, g *graph.Graph) error {
	r, err := instance.Headless(ctx, g, backend.RenderOptions{
		FPS:    p.Options.FPS,
		Target: graph.Target{Setting: plan.Setting{Capture: true}},
	})
	if err != nil {
		return err
	}
	var steps []plan.Step
	err = runFrames(r, p.Options.Frame)
	if err == nil {
		steps, err = r.NextSteps()
	}
	if err == nil {
		always := func(*plan.Step) bool { return true }
		err = r.StepInParts(always, func(i int, reader *backend.Reader) error { return p.addResults(&p.Steps[i], &steps[i], reader) })
	}
	return cmp.Or(err, r.Close())
}

// addResults adds what a step was given, and what it wrote.
func (p *page) addResults(s *step, ran *plan.Step, reader *backend.Reader) (err error) {
	err = s.addShaders(ran.Pass, reader)
	if s.InMiddleOfLoop {
		clear(p.lastBytes) // or the next table would mark the changes of many steps as its own
		return err
	}
	for _, use := range ran.Uses {
		switch {
		case err != nil || !use.Writes:
		case use.View.Resource.IsBuffer():
			err = p.addTable(s, ran.Pass, use.View.Resource, reader)
		case use.View.Resource.HasPixels():
			err = p.addPictures(s, use.View, reader)
		}
	}
	return err
}
