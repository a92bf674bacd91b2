package stack

// Finds the drivers and the layers on this machine.

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/vkrun/vkrun/internal/testkit/debian13"
)

// Where the system's manifests are, below a folder that the loader searches.
const (
	lavapipeManifests = "icd.d/lvp_icd*.json" // one for each architecture, of which the loader takes its own
	layerManifests    = "explicit_layer.d/VkLayer_khronos_validation.json"
)

// chromiumVariable names the folder with SwiftShader and the current layer, where the package manager does not know it.
const chromiumVariable = "VKRUN_TEST_CHROMIUM"

// Command is a run on this stack of the program at a path, such as a vkrun or a C program that the test has built.
func (s Stack) Command(t testing.TB, path string, args ...string) *exec.Cmd {
	t.Helper()
	env, err := s.Environment(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	linker, err := s.Linker()
	if err != nil {
		t.Fatal(err)
	}
	words := slices.Concat(linker, []string{path}, args)
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	command.Env = append(os.Environ(), env...)
	return command
}

// Linker returns the words that must come before a program's path for it to load this stack's libraries. Most stacks need none.
func (s Stack) Linker() ([]string, error) {
	if s.Layer != Debian13 {
		return nil, nil
	}
	return debian13.Linker()
}

// Environment returns the variables that make the Vulkan loader use this stack alone. It may write a manifest into the folder.
func (s Stack) Environment(folder string) ([]string, error) {
	if s.Layer == Debian13 {
		return debian13.Environment()
	}
	driver, err := s.Driver.manifests()
	if err != nil {
		return nil, err
	}
	layers, err := s.Layer.manifestFolder(folder)
	return []string{"VK_ICD_FILENAMES=" + driver, "VK_DRIVER_FILES=" + driver, "VK_LAYER_PATH=" + layers}, err
}

func (d Driver) manifests() (string, error) {
	if d == SwiftShader {
		return chromiumFile("vk_swiftshader_icd.json")
	}
	found := systemManifests(lavapipeManifests)
	if len(found) == 0 {
		return "", errors.New("lavapipe is not installed: install mesa-vulkan-drivers, or run make test")
	}
	return strings.Join(found, string(os.PathListSeparator)), nil
}

func (l Layer) manifestFolder(scratch string) (string, error) {
	if l == SystemLayer {
		found := systemManifests(layerManifests)
		if len(found) == 0 {
			return "", errors.New("the validation layer is not installed: install vulkan-validationlayers, or run make test")
		}
		return filepath.Dir(found[0]), nil
	}
	library, err := chromiumFile("libVkLayer_khronos_validation.so") // which comes without a manifest
	if err != nil {
		return "", err
	}
	var extensions []map[string]string
	for _, name := range []string{"VK_EXT_debug_utils", "VK_EXT_layer_settings", "VK_EXT_validation_features"} {
		extensions = append(extensions, map[string]string{"name": name, "spec_version": "1"})
	}
	manifest, err := json.Marshal(map[string]any{"file_format_version": "1.1.0", "layer": map[string]any{
		"name": "VK_LAYER_KHRONOS_validation", "type": "GLOBAL", "library_path": library, "api_version": "1.4.0",
		"implementation_version": "1", "description": "Chromium's build of the validation layer", "instance_extensions": extensions}})
	return scratch, cmp.Or(err, os.WriteFile(filepath.Join(scratch, "validation.json"), manifest, 0o600))
}

// systemManifests looks where the loader does.
func systemManifests(pattern string) []string {
	for _, folder := range append(filepath.SplitList(os.Getenv("XDG_DATA_DIRS")), "/etc", "/usr/local/share", "/usr/share") {
		if found, _ := filepath.Glob(filepath.Join(folder, "vulkan", pattern)); len(found) > 0 {
			return found
		}
	}
	return nil
}

// These report whether the system's own driver and layer are for Vulkan 1.4 or later. scripts/debian13 asks in the same way.
var (
	systemLavapipeIsNew = sync.OnceValue(func() bool { return namesVulkan14(lavapipeManifests) })
	systemLayerIsNew    = sync.OnceValue(func() bool { return namesVulkan14(layerManifests) })
)

func namesVulkan14(pattern string) bool {
	found := systemManifests(pattern)
	if len(found) == 0 {
		return false
	}
	manifest, _ := os.ReadFile(found[0]) // what cannot be read names no version
	return regexp.MustCompile(`"api_version" *: *"1\.[4-9]`).Match(manifest)
}

func chromiumFile(name string) (string, error) {
	if folder := os.Getenv(chromiumVariable); folder != "" {
		path, err := filepath.Abs(filepath.Join(folder, name))
		if err == nil {
			_, err = os.Stat(path)
		}
		if err != nil {
			return "", fmt.Errorf("%s: %w", chromiumVariable, err)
		}
		return path, nil
	}
	listed, _ := exec.Command("dpkg-query", "--listfiles", "chromium-common").Output() // a failure lists nothing
	for path := range strings.SplitSeq(string(listed), "\n") {
		if filepath.Base(path) == name {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s was not found: install chromium-common, or set %s to a folder that has it", name, chromiumVariable)
}
