// Package watch builds a scene again whenever one of its files is saved.
package watch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/vkrun/vkrun/graph"
)

const (
	// settle lets the events of one save arrive together.
	settle = 4 * time.Millisecond
	// grace is the wait before a failure is reported: a file is empty or absent halfway through many editors' saves.
	grace = 100 * time.Millisecond
	// slowBuild is how long a build runs before a newer save may cancel it. A quicker one is worth showing.
	slowBuild = 200 * time.Millisecond
	// mostCancels, in a row, keeps a file that a program writes without pause from holding up every build.
	mostCancels = 3
)

// Build reads the scene. It returns the graph, or nil if there are errors; the files that it depends on;
// and a function that prints what was found. Its context ends when it returns, or sooner if a newer save has made it stale.
type Build func(ctx context.Context) (g *graph.Graph, files []string, report func())

type watcher struct {
	Watcher *fsnotify.Watcher
	inbox   *inbox
	cancels int                    // builds that have been cancelled since one finished
	paths   []string               // as the scene names them
	files   map[string]os.FileInfo // the files and links on their routes: as last built, or nil if absent
}

// Start watches the files of a graph that was read at that time. Until ctx ends, it sends each good graph after it.
func Start(ctx context.Context, files []string, readAt time.Time, build Build) (<-chan *graph.Graph, error) {
	notifier, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w; close other watchers, or raise fs.inotify.max_user_instances", err)
	}
	w := &watcher{Watcher: notifier, inbox: newInbox(notifier)}
	graphs := make(chan *graph.Graph, 1)
	changed, err := w.follow(files, readAt)
	if err != nil {
		_ = w.Watcher.Close()
		return nil, err
	}
	go func() {
		defer w.Watcher.Close()
		for changed || w.saved(ctx, nil) {
			for w.saved(ctx, time.After(settle)) {
			}
			changed = w.rebuild(ctx, build, graphs)
		}
	}()
	return graphs, nil
}

// rebuild reports whether a file has changed again since.
func (w *watcher) rebuild(ctx context.Context, build Build, graphs chan *graph.Graph) bool {
	start := time.Now()
	building, finish := w.untilStale(ctx)
	g, files, report := build(building)
	if wasCancelled := finish(); wasCancelled {
		w.cancels++
		return ctx.Err() == nil
	}
	w.cancels = 0
	if g == nil { // a broken scene may not name the files that it will need once it is mended
		files = slices.Compact(slices.Sorted(slices.Values(slices.Concat(files, w.paths))))
	}
	changed, _ := w.follow(files, start)
	if g == nil && (changed || w.saved(ctx, time.After(grace))) {
		return true
	}
	report()
	if g != nil {
		select {
		case <-graphs: // an older one that was never taken
		default:
		}
		graphs <- g
	}
	return changed
}

// untilStale returns the context of one build. Call finish after that, to learn whether it was cancelled.
func (w *watcher) untilStale(ctx context.Context) (building context.Context, finish func() (wasCancelled bool)) {
	building, cancel := context.WithCancel(ctx)
	isStale := make(chan bool, 1)
	go func() {
		select {
		case <-time.After(slowBuild):
		case <-building.Done():
		}
		saved := building.Err() == nil && w.cancels < mostCancels && w.saved(building, nil)
		if saved {
			cancel()
		}
		isStale <- saved
	}()
	return building, func() bool {
		cancel()
		return <-isStale || ctx.Err() != nil
	}
}

// follow watches the folders of the files, and of the links that lead to them, since a rename replaces either one itself.
// It reports whether one that was not yet watched has changed since the build began.
func (w *watcher) follow(paths []string, since time.Time) (changed bool, err error) {
	before := w.files
	folders := map[string]bool{}
	w.paths = paths
	w.files = map[string]os.FileInfo{}
	for _, path := range paths {
		entries := route(path)
		for i, entry := range entries {
			folder := nearestFolder(entry)
			if !folders[folder] {
				// A link may be in a folder that the user cannot read, such as /home. Saves are still seen without it.
				if addErr := w.Watcher.Add(folder); addErr != nil && i == len(entries)-1 {
					err = fmt.Errorf("cannot watch %s: %w", folder, addErr)
				} else {
					folders[folder] = addErr == nil
				}
			}
			info, _ := os.Lstat(entry)
			_, known := before[folded(entry)]
			isFresh := info != nil && info.ModTime().After(since) && info.ModTime().Before(time.Now())
			changed = changed || !known && isFresh
			w.files[folded(entry)] = info
		}
	}
	for _, folder := range w.Watcher.WatchList() {
		if !folders[folder] {
			_ = w.Watcher.Remove(folder) // it may be gone already
		}
	}
	return changed, err
}

// nearestFolder returns the innermost folder of a path that exists.
func nearestFolder(path string) string {
	folder := filepath.Dir(path)
	for _, err := os.Stat(folder); err != nil && folder != filepath.Dir(folder); _, err = os.Stat(folder) {
		folder = filepath.Dir(folder)
	}
	return folder
}

// saved waits for a change to one of the files. It is false if ctx or the timeout, which may be nil, ends first.
func (w *watcher) saved(ctx context.Context, timeout <-chan time.Time) bool {
	for {
		select {
		case <-w.inbox.filled:
			events, saved := w.inbox.take() // if events were lost, any of them may have been a save
			for path, op := range events {
				saved = saved || w.concerns(fsnotify.Event{Name: path, Op: op})
			}
			if saved {
				return true
			}
		case <-timeout:
			return false
		case <-ctx.Done():
			return false
		}
	}
}

func (w *watcher) concerns(event fsnotify.Event) bool {
	if info, watched := w.files[folded(event.Name)]; watched {
		now, _ := os.Lstat(event.Name)
		looksTheSame := info != nil && now != nil && now.ModTime().Equal(info.ModTime()) && now.Mode() == info.Mode()
		return event.Op != fsnotify.Chmod || !looksTheSame
	}
	for path := range w.files { // a folder on the way to a file has come or gone
		if strings.HasPrefix(path, folded(event.Name)+string(filepath.Separator)) && event.Op&(fsnotify.Create|fsnotify.Remove|fsnotify.Rename) != 0 {
			return true
		}
	}
	return false
}
