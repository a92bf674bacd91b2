package watch

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// mostLinks ends a loop of links. Linux gives up at the same count.
const mostLinks = 40

// route returns every directory entry that decides what a path leads to: each link on the way, at any depth, and last
// the file itself, which may be absent. They are absolute, and their folders have no links in them.
func route(path string) (entries []string) {
	if runtime.GOOS == "windows" { // which resolves ".." by the text alone, and has paths such as \scenes and C:scenes
		path, _ = filepath.Abs(path)
	}
	if !filepath.IsAbs(path) {
		here, _ := os.Getwd()
		here, _ = filepath.EvalSymlinks(here) // the process stays in its folder, wherever $PWD leads later
		path = here + string(filepath.Separator) + path
	}
	at, rest := split(path)
	for len(rest) > 0 {
		next := filepath.Join(at, rest[0]) // at has no links, so ".." is its real parent
		rest = rest[1:]
		target, err := os.Readlink(next)
		if err != nil || len(entries) == mostLinks {
			at = next
			continue
		}
		root, names := split(target)
		entries = append(entries, next)
		rest = append(names, rest...)
		if root != "" {
			at = root
		}
	}
	return append(entries, at)
}

// folded returns one spelling for all the names of a file, on the systems that usually ignore letter case.
func folded(path string) string {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return strings.ToLower(path)
	}
	return path
}

// split returns a path's root, which is empty if it is relative, and the names after it.
func split(path string) (root string, names []string) {
	if filepath.IsAbs(path) {
		root = filepath.VolumeName(path) + string(filepath.Separator)
	}
	return root, strings.Split(filepath.ToSlash(path[len(filepath.VolumeName(path)):]), "/")
}
