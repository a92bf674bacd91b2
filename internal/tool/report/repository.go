package report

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// InRepository returns a path as code hosts want it: from the top of its repository, with forward slashes.
// Outside a repository, it is from the working folder.
func InRepository(path string) string {
	if strings.HasPrefix(path, diag.Override) {
		return path
	}
	folder := realFolder(filepath.Dir(path))
	top := topAbove(folder)
	if top == "" && filepath.IsAbs(path) {
		top = realFolder(".")
	}
	if relative, err := filepath.Rel(top, folder); top != "" && err == nil && filepath.IsLocal(relative) {
		path = filepath.Join(relative, filepath.Base(path))
	}
	return filepath.ToSlash(filepath.Clean(path))
}

func realFolder(folder string) string {
	if working, err := os.Getwd(); err == nil && !filepath.IsAbs(folder) {
		folder = working + string(filepath.Separator) + folder // not joined, since a .. after a link leads elsewhere
	}
	if real, err := filepath.EvalSymlinks(folder); err == nil {
		return real
	}
	return filepath.Clean(folder)
}

// topAbove returns the top of the checkout that a folder is in, or "".
// A submodule has a file named .git, and counts as a part of the checkout around it. GitHub's may have no .git at all.
func topAbove(folder string) (top string) {
	workspace := os.Getenv("GITHUB_WORKSPACE")
	if workspace != "" {
		workspace = realFolder(workspace)
	}
	for {
		info, err := os.Stat(filepath.Join(folder, ".git"))
		if err == nil || folder == workspace {
			top = folder
		}
		isWholeRepository := err == nil && info.IsDir()
		if isWholeRepository || folder == workspace || folder == filepath.Dir(folder) {
			return top
		}
		folder = filepath.Dir(folder)
	}
}
