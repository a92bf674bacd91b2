package contents

// The walk backwards: what each pass's results are wanted for.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

// CullOptions changes what Cull leaves out.
type CullOptions struct {
	KeepAll  bool // every pass stays
	StoreAll bool // every attachment is stored, to be captured
	// Kept says whether persistent contents live on from an earlier plan, so that once passes need not fill them again. It may be nil.
	Kept func(*plan.Resource) bool
	// SwitchedOff has the resources of passes that a condition left out. What serves only those is culled without a warning.
	SwitchedOff []*plan.Resource
}

// Culled is what Cull left out.
type Culled struct {
	Reported []plan.Culled
	// Unneeded has the passes that nothing depends on. A once pass that an earlier plan ran is left out too, but is not among
	// these: its images keep their usage, so that they can live on as they are.
	Unneeded map[*plan.Pass]bool
}

// Cull returns the frame without the passes and resources that nothing presented, read back or persistent depends on,
// and warns of each. It sets Store in the uses of the passes.
func Cull(frame Frame, options CullOptions, log *diag.Log) (Frame, Culled) {
	var pointless map[*plan.Pass]bool // even with every pass switched on
	var wantedIfOn map[*plan.Resource]bool
	if len(options.SwitchedOff) > 0 {
		pointless, wantedIfOn = markLive(frame.readingAlso(options.SwitchedOff), options)
	}
	unneeded, needed := markLive(frame, options)
	if pointless == nil {
		pointless = unneeded
	}
	culled := Culled{
		Unneeded: unneeded,
		Reported: append(reportPasses(frame.Passes, unneeded, pointless, log), reportResources(frame, needed, wantedIfOn, log)...),
	}
	leftOut := unneeded
	if options.Kept != nil {
		leftOut = withFinishedPasses(frame.Passes, unneeded, options.Kept)
	}
	frame.Passes = slices.DeleteFunc(slices.Clone(frame.Passes), func(p *plan.Pass) bool { return leftOut[p] })
	frame.Resources = slices.DeleteFunc(slices.Clone(frame.Resources), func(r *plan.Resource) bool { return !needed[r] })
	return frame, culled
}

func (f Frame) readingAlso(resources []*plan.Resource) Frame {
	f.ReadBacks = slices.Clone(f.ReadBacks)
	for _, r := range resources {
		f.ReadBacks = append(f.ReadBacks, plan.ReadBack{View: r.Whole()})
	}
	return f
}

func markLive(frame Frame, options CullOptions) (unneeded map[*plan.Pass]bool, needed map[*plan.Resource]bool) {
	parts := frame.partition()
	unneeded = map[*plan.Pass]bool{}
	needed = make(map[*plan.Resource]bool, len(frame.Resources))
	wanted := make([]bool, parts.Len())
	for part := range wanted {
		r := parts.View(part).Resource
		wanted[part] = r.OutlivesFrame() && holdsState(r)
	}
	// keep notes a use that stays, and whether the contents before it are wanted.
	keep := func(view plan.View, reads, replaces bool) {
		needed[view.Resource] = true
		if view.Resource.HistoryPair != nil {
			needed[view.Resource.HistoryPair] = true
		}
		for part := range parts.Parts(view) {
			wanted[part] = reads || wanted[part] && !replaces
		}
	}
	for _, read := range frame.ReadBacks {
		keep(read.View, true, false)
	}
	for _, pass := range slices.Backward(frame.Passes) {
		for _, read := range pass.ReadBacks {
			keep(read.View, true, false)
		}
		if pass.Barrier() != nil {
			continue
		}
		live := options.KeepAll || pass.ReadBacks != nil || pass.Prints
		for i := range pass.Uses {
			use := &pass.Uses[i]
			isWanted := false
			for part := range parts.Parts(use.View) {
				isWanted = isWanted || wanted[part]
			}
			use.Store, live = isWanted || options.StoreAll, live || use.Writes && isWanted || use.Presents()
		}
		if !live {
			unneeded[pass] = true
			continue
		}
		for _, use := range pass.Uses {
			keep(use.View, use.Reads || use.Writes && !use.Replaces, use.Replaces && !pass.Once) // later frames skip a once pass
		}
	}
	for _, pass := range frame.Passes {
		if pass.Barrier() != nil && pass.ReadBacks != nil {
			keep(pass.Uses[0].View, false, false)
		}
	}
	for _, holder := range frame.Resources {
		if !needed[holder] {
			continue
		}
		for _, target := range holder.Reaches { // an address needs its buffer, even if nothing goes through it
			needed[target] = true
		}
	}
	for _, pass := range frame.Passes {
		if pass.Barrier() != nil && !needed[pass.Uses[0].View.Resource] {
			unneeded[pass] = true
		}
	}
	return unneeded, needed
}

// holdsState is false for a spare buffer, which lasts as every buffer does, but is written before it is read.
func holdsState(r *plan.Resource) bool { return r.Persistent && !r.IsSpare }

// withFinishedPasses adds to unneeded the once passes whose results all live on from an earlier plan.
func withFinishedPasses(passes []*plan.Pass, unneeded map[*plan.Pass]bool, kept func(*plan.Resource) bool) map[*plan.Pass]bool {
	leftOut := maps.Clone(unneeded)
	feedsRerun := map[*plan.Resource]bool{}
	for _, pass := range slices.Backward(passes) {
		if !pass.Once || unneeded[pass] {
			continue
		}
		leftOut[pass] = !slices.ContainsFunc(pass.Uses, func(use plan.Use) bool {
			r := use.View.Resource
			return use.Writes && (feedsRerun[r] || holdsState(r) && !kept(r))
		})
		for _, use := range pass.Uses {
			if r := use.View.Resource; !leftOut[pass] && !holdsState(r) {
				feedsRerun[r] = true
			}
		}
	}
	return leftOut
}

// reportPasses lists each of the scene's passes of which nothing stays. A mipmaps pass may lose only its last levels.
func reportPasses(passes []*plan.Pass, unneeded, pointless map[*plan.Pass]bool, log *diag.Log) (culled []plan.Culled) {
	settled := map[int]bool{} // by number
	for _, pass := range passes {
		settled[pass.Number] = settled[pass.Number] || !unneeded[pass] && pass.Added == ""
	}
	for _, pass := range passes {
		if settled[pass.Number] || pass.Added != "" || pass.Work == (plan.NoCommands{}) {
			continue
		}
		settled[pass.Number] = true
		culled = append(culled, plan.Culled{Pos: pass.Pos, Kind: "pass", Name: pass.StableLabel()})
		if pass.Barrier() == nil && pointless[pass] {
			log.Warnf(pass.Pos, diag.Culled, "%s is culled: nothing presented, expected or persistent depends on it", pass).Hint = cullHint(pass)
		}
	}
	return culled
}

func cullHint(pass *plan.Pass) string {
	for _, use := range pass.Uses {
		if use.Writes {
			return fmt.Sprintf("nothing reads %s before it is written again or the frame ends: read it, expect it, or remove the pass", use.View)
		}
	}
	return "it writes nothing: give it an output, or remove it"
}

// reportResources lists the declared resources that are left out. It warns only of those that no pass names, since a culled pass has its own warning.
func reportResources(frame Frame, needed, wantedIfOn map[*plan.Resource]bool, log *diag.Log) (culled []plan.Culled) {
	if len(needed) == len(frame.Resources) {
		return nil
	}
	named := map[*plan.Resource]bool{}
	for _, pass := range frame.Passes {
		for _, use := range pass.Uses {
			named[use.View.Resource] = named[use.View.Resource] || pass.Barrier() == nil
		}
	}
	for _, r := range frame.Resources {
		if needed[r] || r.IsPrevious || r.IsMeshPart || r.IsSpare || r.IsSwapchain && !r.IsExtraWindow {
			continue
		}
		culled = append(culled, plan.Culled{Pos: r.Pos, Kind: r.Kind.String(), Name: r.Name})
		if !named[r] && !named[r.HistoryPair] && !r.Measured && !wantedIfOn[r] {
			log.Warnf(r.Pos, diag.Unused, "no pass uses the %s %s", r.Kind, r.Name).Hintf("remove it, or use it")
		}
	}
	return culled
}
