package loop

import (
	"maps"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/live/tune"
)

// reloader knows which graph a run shows, and which is to follow. It touches no device.
//
// A change comes of a save, or of new values of params. It is readied on another goroutine while the running graph
// goes on, then switched to, and at last either built or taken back. One change is readied at a time.
type reloader struct {
	running *tune.Tuning // of the graph that was last built

	saves      <-chan *graph.Graph
	wanted     map[string]string // params that have been asked for, and are not being applied yet
	wantsReset bool              // the controls are to go back before those

	readying chan change // not nil while a change is being readied
	unbuilt  *change     // not nil from the switch to it until it has been built
}

// change is a graph that has been readied, or why it could not be.
type change struct {
	tuning    *tune.Tuning
	ofParams  bool     // it differs by its params, and not by a save
	notes     []string // for the user
	newDevice bool     // it needs more than the device was made with
	err       error
}

// isChanging reports whether a change is being readied or built.
func (r *reloader) isChanging() bool { return r.readying != nil || r.unbuilt != nil }

// isSettled reports whether the running graph has all that was asked for.
func (r *reloader) isSettled() bool { return !r.isChanging() && len(r.wanted) == 0 && !r.wantsReset }

// latest returns the tuning that the next save builds on.
func (r *reloader) latest() *tune.Tuning {
	if r.unbuilt != nil {
		return r.unbuilt.tuning
	}
	return r.running
}

// ask notes values of params. A later one for the same param replaces one that is still waiting.
func (r *reloader) ask(values map[string]string) {
	if r.wanted == nil && len(values) > 0 {
		r.wanted = map[string]string{}
	}
	maps.Copy(r.wanted, values)
}

// askReset takes back every move of the controls, and those that are still waiting.
func (r *reloader) askReset() {
	r.wanted = nil
	r.wantsReset = true
}

// takeWanted returns the values that have been asked for. They wait while another change is under way.
func (r *reloader) takeWanted() map[string]string {
	if r.isChanging() {
		return nil
	}
	values := r.wanted
	if r.wantsReset { // only now is it known what has moved
		values = r.running.Resets()
		maps.Copy(values, r.wanted)
	}
	r.wanted = nil
	r.wantsReset = false
	return values
}

// takeSave returns a newly saved graph, or nil. It waits while another change is being readied.
func (r *reloader) takeSave() *graph.Graph {
	if r.readying != nil {
		return nil
	}
	select {
	case g, isOpen := <-r.saves:
		if !isOpen {
			r.saves = nil
		}
		return g
	default:
		return nil
	}
}

// start readies a change on another goroutine.
func (r *reloader) start(ready func() change) {
	done := make(chan change, 1)
	r.readying = done
	go func() { done <- ready() }()
}

// takeReady returns the change once it has been readied.
func (r *reloader) takeReady() (change, bool) {
	select {
	case ready := <-r.readying:
		r.readying = nil
		return ready, true
	default:
		return change{}, false
	}
}

// await waits until the goroutine that readies a change is done with the device. The change stays for takeReady.
func (r *reloader) await() {
	if r.readying != nil {
		ready := <-r.readying
		r.readying <- ready
	}
}

// takeUnbuilt returns the change that was switched to, or nil. Its build has just succeeded or failed.
func (r *reloader) takeUnbuilt() *change {
	switched := r.unbuilt
	r.unbuilt = nil
	return switched
}
