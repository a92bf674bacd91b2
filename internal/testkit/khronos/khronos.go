// Package khronos finds the registry, the headers and the SPIR-V grammar of the one release that vkrun is generated from.
// The generators and their tests read only those, so that nothing depends on what the host has installed.
package khronos

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/vkrun/vkrun/internal/testkit/debian13"
)

// The files, below the root of a system.
const (
	Registry   = "usr/share/vulkan/registry/vk.xml"
	ValidUsage = "usr/share/vulkan/registry/validusage.json"
	Roadmap    = "usr/share/vulkan/registry/profiles/VP_KHR_roadmap.json"
	Headers    = "usr/include"
	Grammar    = "usr/include/spirv/unified1/spirv.core.grammar.json"
)

// headerVersion is VK_HEADER_VERSION of the release, which is the one in Debian 13.
const headerVersion = "309"

var findRoot = sync.OnceValues(func() (string, error) {
	root, err := debian13.Registry()
	if err != nil {
		return "", err
	}
	registry, _ := os.ReadFile(filepath.Join(root, Registry))
	if !bytes.Contains(registry, []byte("<name>VK_HEADER_VERSION</name> "+headerVersion+"<")) {
		return "", fmt.Errorf("%s lacks the registry of Vulkan 1.4.%s, which Debian 13 has in libvulkan-dev", root, headerVersion)
	}
	return root, nil
})

// Find returns the path of one of the files.
func Find(file string) (string, error) {
	root, err := findRoot()
	return filepath.Join(root, file), err
}

// Path is Find for a test, which fails without the file.
func Path(t testing.TB, file string) string {
	t.Helper()
	path, err := Find(file)
	if err != nil {
		t.Fatal(err)
	}
	return path
}
