package main

// What render writes: an image or a buffer, and in which kind of file.

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/tool/movie"
)

type renderSource struct {
	image, buffer string
	mip, layer    int
}

func (s *renderSource) addTo(command *cobra.Command) {
	command.Flags().StringVar(&s.image, "image", "swapchain", "the `NAME` of the image to write")
	command.Flags().StringVar(&s.buffer, "buffer", "", "the `NAME` of a buffer to write, as .csv or .bin")
	addCount(command, &s.mip, "mip", 0, "the image's mip level (default 0)")
	addCount(command, &s.layer, "layer", 0, "the image's layer, cube face or slice (default 0)")
	command.PreRunE = func(*cobra.Command, []string) error {
		for _, other := range []string{"image", "mip", "layer"} {
			if command.Flags().Changed("buffer") && command.Flags().Changed(other) {
				return usagef("--%s picks an image, and --buffer a buffer: leave one of them out", other)
			}
		}
		return nil
	}
}

func endsIn(path string, endings ...string) bool {
	return slices.Contains(endings, strings.ToLower(filepath.Ext(path)))
}

// checkEnding refuses a file that cannot hold the source. A device or a pipe may have any name.
func (s *renderSource) checkEnding(output string, isRange bool) error {
	info, err := os.Stat(output)
	switch {
	case s.buffer != "" && endsIn(output, ".csv", ".bin"), err == nil && !info.Mode().IsRegular() && !isRange:
	case s.buffer != "":
		return usagef("a buffer is written as text or as its bytes: end %s in .csv or .bin", output)
	case endsIn(output, ".csv", ".bin"):
		return usagef("%s would hold a buffer: add --buffer NAME, or end it in .png or .exr", output)
	case movie.IsVideo(output) && !isRange:
		return usagef("a video needs several frames: add --frames 300 for the first 300, or a range such as --frames 100..199")
	case !endsIn(output, ".png", ".exr") && !isRange:
		return usagef("%s does not end in .png or .exr; with --frames, .mp4, .webm and .gif work too", output)
	}
	return nil
}

// target checks the source's name, and returns a target that keeps it.
func (s *renderSource) target(l *loaded) (graph.Target, error) {
	isPicture := s.image == "swapchain" && s.buffer == "" && s.layer == 0
	if isPicture || l.scene == nil || l.scene.Broken {
		return graph.Target{}, nil
	}
	kind, other := "image", "buffer"
	name := s.image
	if s.buffer != "" {
		kind, other = other, kind
		name = s.buffer
	}
	names := map[string][]string{"image": {"swapchain"}}
	for _, window := range l.scene.Windows {
		names["image"] = append(names["image"], window.Name)
	}
	for _, image := range l.scene.Images {
		names["image"] = append(names["image"], image.Name)
		if image.Value.History.V {
			names["image"] = append(names["image"], image.Name+".previous")
		}
	}
	for _, buffer := range l.scene.Buffers {
		names["buffer"] = append(names["buffer"], buffer.Name)
	}
	for _, mesh := range l.scene.Meshes {
		if strings.HasPrefix(name, mesh.Name+".") { // the compile knows which buffers the mesh has
			names["buffer"] = append(names["buffer"], name)
		}
	}
	switch {
	case slices.Contains(names[kind], name):
		return graph.Target{Keep: []string{name}, Setting: plan.Setting{KeptLevel: s.mip, KeptLayer: s.layer}}, nil
	case slices.Contains(names[other], name):
		return graph.Target{}, usagef("--%s: %s is %s, so write --%s %s", kind, name, diag.Article(other), other, name)
	}
	return graph.Target{}, usagef("--%s: %s has no %s %q: %s", kind, l.scene.File, kind, name, diag.Suggest(name, kind+"s", names[kind]))
}

// view returns the buffer, or the one level and layer of the image.
func (s *renderSource) view(p *graph.Plan) (plan.View, error) {
	if s.buffer != "" {
		return p.Resource(s.buffer).Whole(), nil
	}
	r := p.Resource(s.image)
	if s.mip >= r.Image.Levels {
		return plan.View{}, usagef("--mip: %s has no mip %d: its levels are 0 to %d", r.Name, s.mip, r.Image.Levels-1)
	}
	view := r.Level(s.mip)
	if s.layer >= view.FlatCount() {
		return plan.View{}, usagef("--layer: %s has no layer %d: its layers are 0 to %d", view, s.layer, view.FlatCount()-1)
	}
	return view.Flat(s.layer, 1), nil
}

// encode reads the view as the last frame left it, for a file of that name.
func encode(r *backend.Renderer, view plan.View, name string) ([]byte, error) {
	if buffer := view.Resource; buffer.IsBuffer() {
		data, err := r.Buffer(buffer.Name)
		if err != nil || endsIn(name, ".bin") {
			return data, err
		}
		return element.CSV(buffer.Elements.Layout, data), nil
	}
	image, err := r.Pixels(view, false)
	switch {
	case err != nil:
		return nil, err
	case endsIn(name, ".exr"):
		file, rounded := pixel.EncodeEXR(image)
		if rounded != "" {
			complain(rounded)
		}
		return file, nil
	}
	return pixel.EncodePNG(image.Picture()), nil
}
