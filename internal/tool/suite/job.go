package suite

import (
	"io"
	"path/filepath"
	"slices"
	"sync"
)

// job is one scene's test in a worker.
type job struct {
	entry *Entry
	log   heldLog
	done  chan Result
}

// heldLog keeps a scene's output until the scenes before it have been reported. It is safe for concurrent use.
type heldLog struct {
	mutex    sync.Mutex
	held     []byte
	released bool
	to       io.Writer // nil drops the output
}

func (l *heldLog) add(text []byte) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if !l.released {
		l.held = append(l.held, text...)
	} else if l.to != nil && len(text) > 0 {
		_, _ = l.to.Write(text) // there is nowhere else to complain
	}
}

// release writes what has been held, and from then on all that is added.
func (l *heldLog) release(to io.Writer) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if to != nil && len(l.held) > 0 {
		_, _ = to.Write(l.held)
	}
	l.held = nil
	l.released = true
	l.to = to
}

// batchesOf cuts the jobs into batches, each of which one worker runs in order. Most have one job. Scenes that
// name the same golden file share a batch, so that with --update the first of them decides what it holds.
func batchesOf(jobs []*job) (batches [][]*job) {
	leads := make([]int, len(jobs)) // from each job to an earlier one of its batch, or to itself
	firstOf := func(i int) int {
		for leads[i] != i {
			i = leads[i]
		}
		return i
	}
	namedBy := map[string]int{}
	for i, j := range jobs {
		leads[i] = i
		for _, golden := range goldensOf(j.entry) {
			if earlier, ok := namedBy[golden]; ok {
				a, b := firstOf(earlier), firstOf(i)
				leads[max(a, b)] = min(a, b)
			}
			namedBy[golden] = i
		}
	}
	batches = make([][]*job, len(jobs))
	for i, j := range jobs {
		batches[firstOf(i)] = append(batches[firstOf(i)], j)
	}
	return slices.DeleteFunc(batches, func(batch []*job) bool { return batch == nil })
}

func goldensOf(e *Entry) (paths []string) {
	if e.Scene == nil {
		return nil
	}
	for _, expectation := range e.Scene.Expect {
		if expectation.Golden.Written() {
			path, _ := filepath.Abs(e.Scene.Files().Resolve(filepath.Dir(e.Scene.File), expectation.Golden.V))
			paths = append(paths, path)
		}
	}
	return paths
}
