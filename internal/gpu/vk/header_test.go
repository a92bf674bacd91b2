package vk

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/testkit/khronos"
)

// headerType pairs a C type with a pointer to Go's.
type headerType struct {
	name    string
	pointer any
}

// headerFact pairs a C expression with its value in Go.
type headerFact struct {
	expression string
	value      int64
}

func layoutFacts() []headerFact {
	var facts []headerFact
	for _, h := range headerTypes {
		goType := reflect.TypeOf(h.pointer).Elem()
		facts = append(facts, headerFact{"sizeof(" + h.name + ")", int64(goType.Size())},
			headerFact{"_Alignof(" + h.name + ")", int64(goType.Align())})
		if goType.Kind() != reflect.Struct {
			continue
		}
		for field := range goType.Fields() {
			member := strings.ToLower(field.Name[:1]) + field.Name[1:]
			facts = append(facts, headerFact{fmt.Sprintf("offsetof(%s, %s)", h.name, member), int64(field.Offset)},
				headerFact{fmt.Sprintf("sizeof(((%s*)0)->%s)", h.name, member), int64(field.Type.Size())})
		}
	}
	for _, s := range FeatureStructs()[1:] {
		for i, member := range s.Members {
			facts = append(facts, headerFact{fmt.Sprintf("offsetof(%s, %s)", s.Name, member), int64(16 + 4*i)})
		}
	}
	for _, s := range PropertyStructs() {
		facts = append(facts, headerFact{"sizeof(" + s.Name + ")", int64(s.Bytes)})
		for _, p := range s.Members {
			facts = append(facts, headerFact{fmt.Sprintf("offsetof(%s, %s)", s.Name, p.Member), int64(p.Offset)})
		}
	}
	return facts
}

func TestBindingMatchesTheCHeader(t *testing.T) {
	facts := append(layoutFacts(), headerConstants...)
	facts = append(facts, []headerFact{
		{"VK_TRUE", int64(True)}, {"VK_FALSE", int64(False)},
		{"VK_QUEUE_FAMILY_IGNORED", QueueFamilyIgnored}, {"VK_ATTACHMENT_UNUSED", AttachmentUnused},
		{"VK_REMAINING_MIP_LEVELS", RemainingMipLevels}, {"VK_REMAINING_ARRAY_LAYERS", RemainingArrayLayers},
		{"VK_SUBPASS_EXTERNAL", SubpassExternal}, {"VK_LOD_CLAMP_NONE", LodClampNone},
		{"VK_WHOLE_SIZE - INT64_MAX - 1", WholeSize - math.MaxInt64 - 1},
		{"VK_API_VERSION_1_0", int64(Version10)}, {"VK_API_VERSION_1_1", int64(Version11)},
		{"VK_API_VERSION_1_2", int64(Version12)}, {"VK_API_VERSION_1_3", int64(Version13)},
		{"VK_API_VERSION_1_4", int64(Version14)}, {"VK_SHADER_UNUSED_KHR", ShaderUnusedKHR},
		{"VK_HEADER_VERSION_COMPLETE", int64(Release)},
		{"VK_MAKE_API_VERSION(0, 3, 4, 5)", int64(MakeVersion(3, 4, 5))},
	}...)
	got := evaluateInC(t, facts)
	if len(got) != len(facts) {
		t.Fatalf("C printed %d values for %d facts", len(got), len(facts))
	}
	for i, fact := range facts {
		if got[i] != fmt.Sprint(fact.value) {
			t.Errorf("%s is %s in C and %d in Go", fact.expression, got[i], fact.value)
		}
	}
}

func evaluateInC(t *testing.T, facts []headerFact) []string {
	var source strings.Builder
	source.WriteString("#include <stddef.h>\n#include <stdio.h>\n#include <vulkan/vulkan.h>\n")
	source.WriteString("#include <vulkan/vulkan_android.h>\n#include <vulkan/vulkan_screen.h>\n") // these have features too
	source.WriteString("const long long facts[] = {\n")
	for _, fact := range facts {
		fmt.Fprintf(&source, "(long long)(%s),\n", fact.expression)
	}
	source.WriteString("};\nint main(void) { for (size_t i = 0; i < sizeof facts / sizeof *facts; i++) printf(\"%lld\\n\", facts[i]); }\n")
	program := filepath.Join(t.TempDir(), "facts")
	if err := os.WriteFile(program+".c", []byte(source.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	// Only Vulkan's own headers are linked in, since the C library's beside them may be another system's.
	include := t.TempDir()
	for _, folder := range []string{"vulkan", "vk_video"} {
		if err := os.Symlink(filepath.Join(khronos.Path(t, khronos.Headers), folder), filepath.Join(include, folder)); err != nil {
			t.Fatal(err)
		}
	}
	compiler := exec.Command("cc", "-DVK_ENABLE_BETA_EXTENSIONS", "-I", include, "-o", program, program+".c")
	if out, err := compiler.CombinedOutput(); err != nil {
		t.Fatalf("cc: %v\n%s", err, out)
	}
	out, err := exec.Command(program).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(out))
}
