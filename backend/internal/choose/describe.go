package choose

// What vkrun devices prints.

import (
	"fmt"
	"io"
	"strings"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Describe lists the devices for a person. With a surface it adds what each offers for that,
// and with a graph, why each suits it or not. It fails with an UnsupportedError if none does.
func (c *Chooser) Describe(w io.Writer, g *graph.Graph, surface vk.SurfaceKHR) error {
	all, err := c.judgeAll(g, surface)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "Vulkan loader %s\n", c.Instance.Offer.Version)
	for _, p := range c.Instance.Physical {
		fmt.Fprintf(w, "\n%d: %s\n   type: %s\n   Vulkan: %s, with %d extensions\n",
			p.Index, p.Caps.Name, p.Caps.Type, p.Caps.APIVersion, len(p.Caps.Extensions))
		for family, properties := range p.Families {
			fmt.Fprintf(w, "   queue family %d: %s\n", family, strings.Join(properties.QueueFlags.Names(), ", "))
		}
		if err := present.Describe(w, p, surface); err != nil {
			return err
		}
		if g != nil {
			describeVerdict(w, all.verdicts[p], p == all.chosen)
		}
	}
	if g == nil || all.chosen != nil {
		return nil
	}
	if lack := unmet(c.Instance, g.Scene()); lack != nil {
		return &device.UnsupportedError{Message: lack.Message} // its places are in the list above
	}
	return noDeviceFor(g.Scene())
}

// judgement is the verdict on each device, and the device that Best would choose, if any.
type judgement struct {
	verdicts map[*device.PhysicalDevice]*Verdict
	chosen   *device.PhysicalDevice
}

// judgeAll judges every device for a graph, which may be nil.
func (c *Chooser) judgeAll(g *graph.Graph, surface vk.SurfaceKHR) (judgement, error) {
	all := judgement{verdicts: map[*device.PhysicalDevice]*Verdict{}}
	if g == nil {
		return all, nil
	}
	lack := unmet(c.Instance, g.Scene())
	for _, p := range c.byPreference(g.Scene()) {
		v, err := c.Judge(p, g, graph.Target{Setting: plan.Setting{Windowed: surface != 0}}, surface)
		if err != nil {
			return all, err
		}
		if lack != nil {
			v.Findings = append(v.Findings, lack.Diagnostics...)
		}
		all.verdicts[p] = v
		if all.chosen == nil && !v.Findings.HasErrors() {
			all.chosen = p
		}
	}
	return all, nil
}

func describeVerdict(w io.Writer, v *Verdict, chosen bool) {
	switch {
	case chosen:
		fmt.Fprintln(w, "   suits the scene, and is chosen")
	case !v.Findings.HasErrors():
		fmt.Fprintln(w, "   suits the scene")
	default:
		fmt.Fprintln(w, "   does not suit the scene:")
	}
	for _, reason := range v.Findings.Errors() {
		fmt.Fprintf(w, "     %s: %s\n", reason.Pos, reason.Message)
	}
}
