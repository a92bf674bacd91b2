package backend

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/vk"
)

// Describe lists the devices for a person. With a window it adds what each offers for its surface,
// and with a graph, why each suits it or not. It fails with an UnsupportedError if none does.
func (i *Instance) Describe(w io.Writer, g *graph.Graph, window Window) error {
	var surface vk.SurfaceKHR
	if window != nil {
		var err error
		if surface, err = i.newSurface(window); err != nil {
			return err
		}
		defer i.vk.DestroySurfaceKHR(i.handle, surface, nil)
	}
	var chosen *verdict
	var unfit error
	if g != nil {
		chosen, unfit = i.choose(g, graph.Target{}, surface)
	}
	fmt.Fprintf(w, "Vulkan loader %s\n", i.offer.version)
	for _, a := range i.adapters {
		fmt.Fprintf(w, "\n%d: %s\n   type: %s\n   Vulkan: %s, with %d extensions\n", a.index, a.Name, a.Type, a.APIVersion, len(a.Extensions))
		if err := i.describeQueues(w, a, surface); err != nil {
			return err
		}
		if g == nil {
			continue
		}
		v, err := i.judge(a, g, graph.Target{}, surface)
		if err != nil {
			return err
		}
		if failure, ok := errors.AsType[*UnsupportedError](i.unmet(g.Scene())); ok {
			v.reasons = append(v.reasons, failure.Diagnostics...)
		}
		describeVerdict(w, v, chosen != nil && chosen.adapter == a)
	}
	if failure, ok := errors.AsType[*UnsupportedError](unfit); ok {
		return &UnsupportedError{Message: failure.Message}
	}
	return unfit
}

func (i *Instance) describeQueues(w io.Writer, a *adapter, surface vk.SurfaceKHR) error {
	for family, properties := range a.families {
		fmt.Fprintf(w, "   queue family %d: %s\n", family, strings.Join(properties.QueueFlags.Names(), ", "))
	}
	if surface == 0 {
		fmt.Fprintln(w, "   surface: unknown without a display")
		return nil
	}
	queues, lacks, err := i.findQueues(a, surface)
	if err != nil || lacks != "" {
		fmt.Fprintf(w, "   surface: it %s\n", lacks)
		return err
	}
	offer, err := i.surfaceOffer(a, surface)
	if err != nil {
		return err
	}
	images := fmt.Sprintf("%d or more", offer.MinImageCount)
	if offer.MaxImageCount > 0 {
		images = fmt.Sprintf("%d to %d", offer.MinImageCount, offer.MaxImageCount)
	}
	fmt.Fprintf(w, "   surface: presents from family %d\n     formats: %s\n     present modes: %s\n     images: %s\n     usage: %s\n     transforms: %s\n     composite alpha: %s\n",
		queues.present, listed(offer.formats, formatText), listed(offer.modes, vk.PresentModeKHR.String), images, strings.Join(offer.SupportedUsageFlags.Names(), ", "),
		strings.Join(offer.SupportedTransforms.Names(), ", "), strings.Join(offer.SupportedCompositeAlpha.Names(), ", "))
	return nil
}

func describeVerdict(w io.Writer, v *verdict, chosen bool) {
	switch {
	case chosen:
		fmt.Fprintln(w, "   suits the scene, and is chosen")
	case !v.reasons.HasErrors():
		fmt.Fprintln(w, "   suits the scene")
	default:
		fmt.Fprintln(w, "   does not suit the scene:")
	}
	for _, reason := range v.reasons {
		if reason.Severity == diag.Error {
			fmt.Fprintf(w, "     %s: %s\n", reason.Pos, reason.Message)
		}
	}
}

func listed[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}
