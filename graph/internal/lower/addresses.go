package lower

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Finds where the addresses in buffers lead, and counts all that a call can reach through them as used.
//
// A buffer starts with the addresses that its elements name. A copy hands them on, and so may a shader that writes a
// block with room for one. The order of the passes does not count, since a buffer outlives the frame.

// pointsTo has the buffers whose addresses each buffer may hold.
type pointsTo struct {
	env     *environment
	targets map[*plan.Resource][]*plan.Resource
	known   map[[2]*plan.Resource]bool // holder and target
}

func followAddresses(scene *spec.Scene, passes []*pass, env *environment) {
	passes = slices.DeleteFunc(slices.Clone(passes), func(p *pass) bool { return p.failed || p.draft.Incomplete })
	graph := &pointsTo{env: env, targets: map[*plan.Resource][]*plan.Resource{}, known: map[[2]*plan.Resource]bool{}}
	for _, holder := range env.resources.All {
		for _, address := range holder.Addresses {
			graph.add(holder, address.Buffer)
		}
	}
	follows := func(p *pass) bool {
		return slices.ContainsFunc(p.calls, func(c *binding.Call) bool { return c.Addressing.Follows() })
	}
	if len(graph.known) == 0 && !slices.ContainsFunc(passes, follows) {
		return
	}
	for before := -1; len(graph.known) > before && !env.log.Full(); {
		before = len(graph.known)
		for _, p := range passes {
			graph.handOn(p)
		}
	}
	followed := map[*plan.Resource]bool{}
	for _, p := range passes {
		graph.useReached(p, followed)
	}
	for _, p := range passes {
		for _, written := range graph.numbersWritten(p) {
			if followed[written.View.Resource] {
				checkAddressesStay(p, written)
			}
		}
	}
	for _, holder := range env.resources.All {
		holder.Reaches = graph.reached([]*plan.Resource{holder}, holder.Pos)
	}
	graph.warnOfSwaps(scene.Swaps)
}

func (g *pointsTo) add(holder, target *plan.Resource) {
	if pair := [2]*plan.Resource{holder, target}; !g.known[pair] {
		g.known[pair] = true
		g.targets[holder] = append(g.targets[holder], target)
	}
}

// receive notes that a pass may put those addresses in a buffer.
func (g *pointsTo) receive(holder *plan.Resource, targets []*plan.Resource, at diag.Pos) {
	if len(targets) == 0 || !g.env.params.Spend(at, len(targets)) {
		return
	}
	holder.ReceivesAddresses = true
	for _, target := range targets {
		g.add(holder, target)
	}
}

// reached returns the buffers that addresses lead to from those, in any number of steps.
func (g *pointsTo) reached(from []*plan.Resource, at diag.Pos) (reached []*plan.Resource) {
	seen := map[*plan.Resource]bool{}
	for queue := slices.Clone(from); len(queue) > 0 && g.env.params.Spend(at, len(g.targets[queue[0]])); queue = queue[1:] {
		for _, target := range g.targets[queue[0]] {
			if !seen[target] {
				seen[target] = true
				reached = append(reached, target)
				queue = append(queue, target)
			}
		}
	}
	return reached
}

// holdersOf returns the buffers in which a call may find an address.
func (g *pointsTo) holdersOf(call *binding.Call) (holders []*plan.Resource) {
	for _, a := range call.Accesses {
		if r := a.Use.View.Resource; a.Use.Reads && g.targets[r] != nil {
			holders = append(holders, r)
		}
	}
	return holders
}

// handOn adds the addresses that a pass may put in buffers.
func (g *pointsTo) handOn(p *pass) {
	if work, isCopy := p.out.Work.(*plan.Copy); isCopy && work.To.View.Resource.IsBuffer() {
		g.receive(work.To.View.Resource, g.targets[work.From.View.Resource], p.out.Pos)
	}
	for _, call := range p.calls {
		does := &call.Addressing
		if does.Receivers == nil && !does.StoresThere {
			continue
		}
		reached := g.reached(g.holdersOf(call), p.out.Pos)
		receivers := slices.Clone(does.Receivers)
		for _, buffer := range reached {
			if does.StoresThere && binding.HasRoomForAddress(buffer.Elements.Layout.Element) {
				receivers = append(receivers, buffer)
			}
		}
		atHand := slices.Concat(does.Given, reached)
		for _, receiver := range receivers {
			g.receive(receiver, atHand, p.out.Pos)
		}
	}
}

// useReached adds to a pass's uses, and to followed the buffers whose addresses it may go through.
func (g *pointsTo) useReached(p *pass, followed map[*plan.Resource]bool) {
	var last *binding.Call // the objects of a draw mostly share one table
	for _, call := range p.calls {
		if !call.Addressing.Follows() {
			continue
		}
		use := call.Addressing.Followed
		holders := g.holdersOf(call)
		if last != nil && use.Scope == last.Addressing.Followed.Scope && slices.Equal(holders, g.holdersOf(last)) {
			call.Reached = last.Reached
			continue
		}
		if holders == nil {
			g.reportNoAddress(call)
			break
		}
		last = call
		reached := g.reached(holders, use.Pos)
		for _, buffer := range reached {
			use.View = buffer.Whole()
			p.draft.UseBuffer(use, vk.BufferUsageShaderDeviceAddress)
			call.Reached = append(call.Reached, draft.Access{Use: use})
			if use.Writes && !call.Addressing.StoresThere && slices.Contains(holders, buffer) { // a table that leads to itself
				call.Addressing.Numbers = append(call.Addressing.Numbers, plan.Region{View: use.View, Size: buffer.Bytes})
			}
		}
		for _, buffer := range slices.Concat(holders, reached) {
			followed[buffer] = true
		}
	}
	p.draft.Finish()
}

func (g *pointsTo) reportNoAddress(call *binding.Call) {
	mayHaveMissedOne := func(a draft.Access) bool { return g.env.resources.OrderUnknown[a.Use.View.Resource] }
	if slices.ContainsFunc(call.Accesses, mayHaveMissedOne) {
		return
	}
	g.env.log.Errorf(call.Addressing.Followed.Pos, call.Addressing.FollowedCode,
		"the shader goes through an address that it reads from a buffer, and none of its buffers holds one").
		Hintf("give the member a buffer's name, as in elements: [{at: vertices}]")
}

// numbersWritten returns what a pass writes with no address.
func (g *pointsTo) numbersWritten(p *pass) (regions []plan.Region) {
	switch work := p.out.Work.(type) {
	case *plan.Fill:
		regions = append(regions, plan.Region{View: work.Buffer.Whole(), Offset: work.Offset, Size: cmp.Or(work.Size, work.Buffer.Bytes-work.Offset)})
	case *plan.Copy:
		if g.targets[work.From.View.Resource] == nil {
			regions = append(regions, work.To)
		}
	}
	if counters := p.out.Counters(); counters != nil {
		regions = append(regions, counters.Targets...)
	}
	for _, call := range p.calls {
		regions = append(regions, call.Addressing.Numbers...)
	}
	return regions
}

// checkAddressesStay reports numbers that take the place of an address, unless some pass may put one there again.
func checkAddressesStay(p *pass, written plan.Region) {
	const addressBytes = 8
	holder := written.View.Resource
	if holder.ReceivesAddresses {
		return
	}
	for _, address := range holder.Addresses {
		if at := uint64(address.Offset); at < written.Offset+written.Size && written.Offset < at+addressBytes {
			p.log.Errorf(p.out.Pos, diag.Conflict, "this %s writes numbers over the address of %s in %s, which a shader goes through",
				p.out.Kind, address.Buffer.Name, holder.Name).
				Hintf("keep what changes in a buffer of its own, or write it through a block that declares the address too")
			return
		}
	}
}

// warnOfSwaps warns of a buffer that a swap renames, though a shader may keep its address. For one that elements name, a swap copies.
func (g *pointsTo) warnOfSwaps(swaps []spec.Swap) {
	isKept := map[string]bool{}
	for pair := range g.known {
		isKept[pair[1].Name] = !g.env.resources.Details(pair[1]).Addressed
	}
	for _, swap := range swaps {
		if isKept[swap.First.V] || isKept[swap.Second.V] {
			g.env.log.Warnf(swap.First.Pos, diag.Conflict,
				"a shader may store the address of %s or %s in a buffer, and this swap does not change where that leads",
				swap.First.V, swap.Second.V).
				Hintf("name them among a buffer's elements, and the swap moves their contents")
		}
	}
}
