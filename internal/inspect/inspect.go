// Package inspect runs one frame, and writes it up as a self-contained HTML page.
package inspect

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"encoding/base64"
	"html/template"
	"image"
	"strings"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/report"
	"github.com/vkrun/vkrun/internal/stats"
)

const (
	timedFrames = 8
	// These keep the page small enough to attach to a bug report.
	pictureSide   = 640
	thumbnailSide = 112
	picturesMost  = 200
)

//go:embed page.html
var pageSource string

// Options says which frame to inspect.
type Options struct {
	Frame    int
	FPS      float64
	Version  string
	Warnings diag.List
}

// Page returns the HTML.
func Page(ctx context.Context, instance *backend.Instance, g *graph.Graph, options Options) ([]byte, error) {
	p := &page{Options: options}
	if err := p.measure(ctx, instance, g); err != nil {
		return nil, err
	}
	if err := p.photograph(ctx, instance, g); err != nil {
		return nil, err
	}
	layout, err := template.New("page").Funcs(template.FuncMap{"mask": report.Mask, "bytes": plan.ByteSize, "trimSuffix": strings.TrimSuffix}).Parse(pageSource)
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
	// A frame's times arrive with the next. The first frame's include compiling on some drivers, so they count only for once passes.
	err = runFrames(r, 2)
	for _, pass := range run.Passes {
		if !g.Scene().Passes[pass.Number].Once.V {
			pass.Total, pass.Frames = 0, 0
		}
	}
	if err == nil {
		err = runFrames(r, timedFrames-1)
	}
	compiled := r.Plan()
	p.Device, p.Timed = r.Device(), !run.NoTimestamps
	err = cmp.Or(err, r.Close())
	p.describe(compiled, run)
	return err
}

func (p *page) photograph(ctx context.Context, instance *backend.Instance, g *graph.Graph) error {
	r, err := instance.Headless(ctx, g, backend.RenderOptions{FPS: p.Options.FPS, Target: graph.Target{Setting: plan.Setting{Capture: true}}})
	if err != nil {
		return err
	}
	taken := 0
	if err = runFrames(r, p.Options.Frame); err == nil {
		err = r.Capture(func(step int, view plan.View, image *pixel.Image) {
			if taken++; taken > picturesMost {
				p.PicturesLeftOut++
				return
			}
			visible, note := image.Visible()
			p.Steps[step].Pictures = append(p.Steps[step].Pictures, picture{Resource: view.Resource.Name, Name: view.String(),
				Width: image.Width, Height: image.Height, Note: note, URL: dataURL(visible, pictureSide), Thumbnail: dataURL(visible, thumbnailSide)})
		})
	}
	return cmp.Or(err, r.Close())
}

// dataURL is safe to trust: it is base64 after a fixed prefix.
func dataURL(picture *image.NRGBA, side int) template.URL {
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(pixel.EncodePNG(pixel.Shrink(picture, side))))
}
