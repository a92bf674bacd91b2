// Package exports reads the types of the project's packages, as their users see them.
package exports

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Load reads packages such as "spec" from the compiler's export data. The folder is one in the module.
func Load(t *testing.T, folder string, names ...string) (packages []*types.Package) {
	exports := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.Command("go", "list", "-C", folder, "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
	for _, name := range names {
		loaded, err := exports.Import("github.com/vkrun/vkrun/" + name)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, loaded)
	}
	return packages
}
