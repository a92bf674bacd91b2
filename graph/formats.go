package graph

// Finds the persistent images whose format depends on a param, since another format is another image.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/spec"
)

// formatWatch compares the plans of one scene with other params.
type formatWatch struct {
	graph  *Graph
	target Target
	first  map[string]vk.Format // by name; nil until a plan has such an image
	warned map[string]bool
}

// keptFormats returns the formats of the images that last beyond a frame, and that vkrun chooses a format for.
func keptFormats(scene *spec.Scene, p *Plan) map[string]vk.Format {
	formats := map[string]vk.Format{}
	for _, image := range scene.Images {
		if len(image.Value.Formats.V) == 1 || p == nil {
			continue
		}
		if r := p.Resource(image.Name); r != nil && r.Persistent {
			formats[r.Name] = r.Image.Format
		}
	}
	return formats
}

// see warns, at the place that brings a plan about, of each image that has another format there than in an earlier plan.
func (w *formatWatch) see(g *Graph, p *Plan, at diag.Pos, cause string) (warnings spec.Diagnostics) {
	hasChoice := func(image spec.Entry[spec.Image]) bool {
		return len(image.Value.Formats.V) != 1 && (image.Value.Persistent.V || image.Value.History.V)
	}
	if !slices.ContainsFunc(g.scene.Images, hasChoice) {
		return nil
	}
	if w.first == nil {
		original, _ := w.graph.Compile(w.target)
		w.first = keptFormats(w.graph.scene, original)
		w.warned = map[string]bool{}
	}
	formats := keptFormats(g.scene, p)
	for _, name := range slices.Sorted(maps.Keys(formats)) {
		before, wasSeen := w.first[name]
		if !wasSeen {
			w.first[name] = formats[name]
		} else if before != formats[name] && !w.warned[name] {
			w.warned[name] = true
			message := fmt.Sprintf("%s changes from %s to %s, and loses its contents", name, before, formats[name])
			warnings.Warnf(at, diag.Format, "%s: %s", cause, message).
				Relate(p.Resource(name).Pos, "the image").
				Hintf("give it one format that suits all its passes, such as format: %s", formats[name])
		}
	}
	return warnings
}
