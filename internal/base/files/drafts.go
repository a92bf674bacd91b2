package files

import "sync"

// unfinished is the drafts that are neither committed nor discarded, and whether each is worth keeping as it is.
var unfinished struct {
	mutex sync.Mutex
	keep  map[*Draft]bool
}

func (d *Draft) track(keep bool) {
	unfinished.mutex.Lock()
	defer unfinished.mutex.Unlock()
	if unfinished.keep == nil {
		unfinished.keep = map[*Draft]bool{}
	}
	unfinished.keep[d] = keep
}

func (d *Draft) forget() {
	unfinished.mutex.Lock()
	defer unfinished.mutex.Unlock()
	delete(unfinished.keep, d)
}

// KeepIfCutShort says that from now on the draft is a whole file after each write, as a log is.
func (d *Draft) KeepIfCutShort() { d.track(true) }

// SettleDrafts is for a process that is about to end in the middle of its work. It commits the drafts that are to be kept,
// and discards the others. Any later use of a draft blocks.
func SettleDrafts() {
	unfinished.mutex.Lock()
	for draft, keep := range unfinished.keep {
		if !keep || draft.replaceDestination() != nil {
			draft.remove()
		}
	}
}
