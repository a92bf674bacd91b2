// Package suite finds, checks and tests many scenes at once.
package suite

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/base/parallel"
	"github.com/vkrun/vkrun/spec"
)

// Entry is one scene file.
type Entry struct {
	Path  string
	Scene *spec.Scene // nil if it could not be read
	Found diag.List

	named bool // on the command line, not found in a folder
}

// Load reads the files named and the scenes in the folders named, in an order that is the same on every machine.
// It also returns the files in those folders that are YAML, but plainly of some other kind.
func Load(paths []string) (entries []*Entry, others []string) {
	for _, path := range paths {
		entries = append(entries, find(path)...)
	}
	slices.SortStableFunc(entries, func(a, b *Entry) int { return strings.Compare(a.key(), b.key()) })
	entries = slices.CompactFunc(entries, func(a, b *Entry) bool {
		same := a.key() == b.key()
		if same && (a.named || b.named) {
			a.named, b.named = true, true
		}
		return same
	})
	parallel.Each(entries, func(e *Entry) {
		if e.Found == nil {
			e.Scene, e.Found = spec.Load(e.Path)
		}
	})
	entries = slices.DeleteFunc(withoutUsedModules(entries), func(e *Entry) bool {
		other := e.isOtherKind()
		if other {
			others = append(others, e.Path)
		}
		return other
	})
	if len(entries) == 0 {
		entries = []*Entry{noScenes(paths[0])}
	}
	return entries, others
}

func (e *Entry) key() string { return filepath.ToSlash(filepath.Clean(e.Path)) }

func find(path string) (entries []*Entry) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []*Entry{{Path: path, named: true}}
	}
	root := filepath.Clean(path) + string(filepath.Separator) // so that a link to a folder is followed
	_ = filepath.WalkDir(root, func(found string, item fs.DirEntry, err error) error {
		hidden := found != root && (strings.HasPrefix(filepath.Base(found), ".") || filepath.Base(found) == "node_modules")
		switch {
		case err != nil:
			entries = append(entries, &Entry{Path: found})
			files.Explain(&entries[len(entries)-1].Found, diag.Start(found), found, files.Cause(err))
		case hidden && item.IsDir():
			return filepath.SkipDir
		case !hidden && !item.IsDir() && mayBeScene(found):
			entries = append(entries, &Entry{Path: found})
		}
		return nil
	})
	if len(entries) == 0 {
		return []*Entry{noScenes(path)}
	}
	return entries
}

func noScenes(path string) *Entry {
	e := &Entry{Path: path, named: true}
	e.Found.Errorf(diag.Start(path), diag.Unreadable, "there is no scene in %s", path).
		Hintf("a scene is a .yaml, .yml or .json file that has passes")
	return e
}

func mayBeScene(path string) bool {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".yaml", ".yml":
		return true
	case ".json":
		text, _ := files.ReadText(path, limit.SceneBytes)
		return strings.Contains(text, `"passes"`)
	}
	return false
}

// isOtherKind tells a file for --input from a broken scene. And a compose file or a schema: that has keys of its own, and none of a frame's.
func (e *Entry) isOtherKind() bool {
	s := e.Scene
	if !e.named && s == nil {
		return spec.IsInputFile(e.Path)
	}
	if e.named || len(s.Passes)+len(s.Images)+len(s.Buffers)+len(s.Meshes)+len(s.Expect) > 0 {
		return false
	}
	has := func(code diag.Code) bool {
		return slices.ContainsFunc(e.Found, func(d diag.Diagnostic) bool { return d.Code == code })
	}
	return has(diag.MissingKey) && has(diag.UnknownKey) && !s.Window.Size.Written() && !s.Swapchain.Formats.Written()
}

// Shard returns share number index, from 1, of count.
func Shard(entries []*Entry, index, count int) (share []*Entry) {
	for i := index - 1; i < len(entries); i += count {
		share = append(share, entries[i])
	}
	return share
}

// Scenes returns the scenes that could be read.
func Scenes(entries []*Entry) (scenes []*spec.Scene) {
	for _, e := range entries {
		if e.Scene != nil {
			scenes = append(scenes, e.Scene)
		}
	}
	return scenes
}
