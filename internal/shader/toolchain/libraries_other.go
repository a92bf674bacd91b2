//go:build !linux

package toolchain

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/files"
)

// librariesOf returns the compiler's libraries that lie where the Vulkan SDK and Homebrew put them: beside it, or in ../lib.
func (*cache) librariesOf(program string) (libraries []string) {
	beside := filepath.Dir(files.RealPath(program))
	for _, folder := range []string{beside, filepath.Join(beside, "..", "lib")} {
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			isLibrary := slices.Contains([]string{".dll", ".dylib", ".so"}, strings.ToLower(filepath.Ext(entry.Name())))
			if isLibrary && namesCompiler(entry.Name()) {
				libraries = append(libraries, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return libraries
}
