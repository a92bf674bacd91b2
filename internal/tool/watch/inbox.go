package watch

import (
	"sync"

	"github.com/fsnotify/fsnotify"
)

// inbox takes a notifier's events as they come, on a goroutine that does nothing else. On Windows, Add and Remove
// wait for the goroutine that sends events, so they never return if the one that calls them should be receiving.
type inbox struct {
	filled chan struct{} // has a value when there may be something to take

	mutex  sync.Mutex
	events map[string]fsnotify.Op // by path, so that a busy file takes no more room than a quiet one
	lost   bool
}

// newInbox receives until the notifier is closed.
func newInbox(notifier *fsnotify.Watcher) *inbox {
	in := &inbox{filled: make(chan struct{}, 1), events: map[string]fsnotify.Op{}}
	go func() {
		for open := true; open; {
			var event fsnotify.Event
			var err error
			select {
			case event, open = <-notifier.Events:
			case err, open = <-notifier.Errors:
			}
			if open {
				in.put(event, err)
			}
		}
	}()
	return in
}

func (in *inbox) put(event fsnotify.Event, err error) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if err != nil {
		in.lost = true
	} else {
		in.events[event.Name] |= event.Op
	}
	select {
	case in.filled <- struct{}{}:
	default:
	}
}

// take empties the inbox. It returns what has happened to each path, and whether some events were lost.
func (in *inbox) take() (events map[string]fsnotify.Op, lost bool) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	events = in.events
	lost = in.lost
	in.events = map[string]fsnotify.Op{}
	in.lost = false
	return events, lost
}
