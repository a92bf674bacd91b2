package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/vkrun/vkrun/internal/plan"
)

// JSON writes the outline for tools.
func (o *Outline) JSON(w io.Writer) error { return writeJSON(w, o) }

// Text writes the outline for a person.
func (o *Outline) Text(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s: %dx%d, sync: %s\n", Plain(o.Name), o.Size[0], o.Size[1], o.Sync)
	writeResources(out, "images", o.Images)
	writeResources(out, "buffers", o.Buffers)
	writeStructures(out, o.Structures)
	writeModels(out, o.Models)
	for n, passes := range o.FirstFrames {
		o.writePasses(out, fmt.Sprintf("frame %d", n), passes)
	}
	title := "every frame"
	if len(o.FirstFrames) > 0 {
		title = "every later frame"
	}
	if len(o.WaitStage) > 0 {
		title += ", waiting for the acquire at " + Mask(o.WaitStage)
	}
	o.writePasses(out, title, o.Passes)
	if len(o.Culled) > 0 {
		fmt.Fprintln(out, "\nculled")
	}
	for _, culled := range o.Culled {
		fmt.Fprintf(out, "  %s %s\n", culled.Kind, Plain(culled.Name))
	}
	fmt.Fprintf(out, "\ntransient memory: %s with aliasing, %s without (estimated)\nneeds: %s\n",
		plan.ByteSize(o.Memory.Transient), plan.ByteSize(o.Memory.WithoutAliasing), Plain(strings.Join(o.Needs, ", ")))
	return out.Flush()
}

// Mask writes stages or accesses.
func Mask(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, "|")
}

func writeResources(w io.Writer, title string, resources []Resource) {
	if len(resources) == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s\n", title)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, r := range resources {
		fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", Plain(r.Name), r.Summary(), Mask(r.Usage), r.Life())
	}
	_ = table.Flush()
}

func (o *Outline) writePasses(w io.Writer, title string, passes []Pass) {
	fmt.Fprintf(w, "\n%s\n", title)
	o.writeEntries(w, Fold(passes), passes, "  ")
}

func writePass(w io.Writer, pass Pass, indent string) {
	title := Plain(pass.Title())
	if seat := pass.Seat(); seat != "" {
		title += " (" + seat + ")"
	}
	fmt.Fprintf(w, "%s%d. %s\n", indent, pass.Number, title)
	writeShaders(w, pass.Shaders, indent)
	writeTrace(w, pass.Trace, indent)
	for _, b := range pass.Barriers {
		writeBarrier(w, b.Origin+" barrier", b, indent)
	}
	for _, d := range pass.Dependencies {
		writeBarrier(w, fmt.Sprint("dependency from subpass ", d.FromSubpass), d.Barrier, indent)
	}
	for _, use := range pass.Uses {
		fmt.Fprintf(w, "%s   %s %s: %s\n", indent, use.Verb(), Plain(use.View), use.Detail())
	}
	if pass.RenderPassEnds != "" {
		fmt.Fprintf(w, "%s   the render pass ends: %s\n", indent, Plain(pass.RenderPassEnds))
	}
}

func writeBarrier(w io.Writer, what string, b Barrier, indent string) {
	fmt.Fprintf(w, "%s   %s on %s%s\n", indent, what, Plain(b.View), b.Change())
	fmt.Fprintf(w, "%s     src %s / %s, dst %s / %s\n", indent, Mask(b.SrcStage), Mask(b.SrcAccess), Mask(b.DstStage), Mask(b.DstAccess))
	fmt.Fprintf(w, "%s     why: %s\n", indent, Plain(b.Reason))
}

// Title is the pass's kind, with its name or else its shader's file.
func (p Pass) Title() string {
	title := p.Kind
	if p.Name != fmt.Sprintf("%s %d", p.Kind, p.Number) {
		title += ` "` + p.Name + `"`
	} else if p.Label != "" {
		title += " " + p.Label
	}
	if p.Once {
		title += ", once"
	}
	if p.Added != "" {
		title += ", added because " + p.Added
	}
	return title
}

// Change describes the layout transition, if there is one.
func (b Barrier) Change() string {
	if b.From == b.To {
		return ""
	}
	return ": " + b.From + " -> " + b.To
}

// Verb says whether the use reads or writes.
func (u Use) Verb() string {
	switch {
	case u.Reads && u.Writes:
		return "updates"
	case u.Writes:
		return "writes"
	}
	return "reads"
}

// Detail gives the role, the layout, and the load and store operations.
func (u Use) Detail() string {
	text := u.Role
	if u.Layout != "" {
		text += " in " + u.Layout
	}
	if u.BarrierBetweenCalls {
		text += ", with a barrier between the calls"
	}
	if u.ClearedByCommand {
		text += ", cleared by vkCmdClearAttachments"
	}
	if u.Load != "" && u.Load != noOperation {
		text += ", load: " + u.Load
	}
	if u.Store != "" && u.Store != noOperation {
		text += ", store: " + u.Store
	}
	return text
}
