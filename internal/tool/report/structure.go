package report

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Structure is what an acceleration structure has beyond a buffer. Its resource's bytes count the scratch memory too.
type Structure struct {
	Level        string   `json:"level"` // top or bottom
	Holds        string   `json:"holds"` // instances, triangles or boxes
	Count        uint64   `json:"count"`
	Geometries   int      `json:"geometries,omitempty"`
	Bottoms      []string `json:"bottom_levels,omitempty"`
	Flags        []string `json:"flags"`
	ScratchBytes uint64   `json:"scratch_bytes"`
}

func structureOf(s *plan.Structure) *Structure {
	entry := &Structure{Level: "bottom", Holds: "triangles", Geometries: len(s.Geometries), ScratchBytes: s.Sizes.Scratch}
	for _, g := range s.Geometries { // two geometries number the same triangles
		entry.Count = max(entry.Count, uint64(g.Primitives))
	}
	if s.HasBoxes() {
		entry.Holds = "boxes"
	} else if s.IsTop() {
		entry.Level = "top"
		entry.Holds = "instances"
		entry.Count = s.Primitives()
	}
	for _, bottom := range s.Bottoms {
		entry.Bottoms = append(entry.Bottoms, bottom.Name)
	}
	if s.Flags&vk.BuildAccelerationStructurePreferFastBuildKHR != 0 {
		entry.Flags = append(entry.Flags, "prefer_fast_build")
	}
	if s.Flags&vk.BuildAccelerationStructurePreferFastTraceKHR != 0 {
		entry.Flags = append(entry.Flags, "prefer_fast_trace")
	}
	if s.Flags&vk.BuildAccelerationStructureAllowUpdateKHR != 0 {
		entry.Flags = append(entry.Flags, "allow_update")
	}
	return entry
}

func (s *Structure) summary(bytes uint64) string {
	text := fmt.Sprintf("%s: %d", s.Holds, s.Count)
	if s.Geometries > 1 {
		text += ", some see-through"
	}
	return fmt.Sprintf("%s, %s with %s of scratch", text, plan.ByteSize(bytes), plan.ByteSize(s.ScratchBytes))
}

func writeStructures(w io.Writer, structures []Resource) {
	if len(structures) == 0 {
		return
	}
	fmt.Fprintln(w, "\nacceleration structures (their sizes are estimated)")
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, r := range structures {
		fmt.Fprintf(table, "  %s\t%s\t%s\n", Plain(r.Name), r.Summary(), Mask(r.Structure.Flags))
	}
	_ = table.Flush()
}
