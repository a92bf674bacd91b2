package toolchain

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

const validityKind = "validity-2"

const olderThanModule = "it is older than the module"

// Validity is what spirv-val said. Both are empty for a valid module, and where spirv-val is not installed.
type Validity struct {
	Fault     string // the rule that the module breaks
	Unchecked string // why there is no answer
}

// Validate has spirv-val judge a module for Vulkan 1.minor. It may be called from several goroutines.
func (r *Run) Validate(module *spirv.Module, minor int) (v Validity) {
	validator := r.tools.validator()
	if validator.path == "" {
		return v
	}
	// The options are the features that vkrun enables for a module that needs them.
	arguments := []string{"--target-env", environmentOf(module, minor),
		"--scalar-block-layout", "--workgroup-scalar-block-layout", "--allow-localsizeid", "module.spv"}
	if module.Operations.VariableOffset { // an older validator refuses this option, so no other module gets it
		arguments = append(arguments, "--allow-offset-texture-operand")
	}
	key := fmt.Sprint(validator.identity(), arguments, module.Hash)
	if entry, ok := r.toolchain.cache.get(validityKind, key); ok && json.Unmarshal(entry, &v) == nil {
		return v
	}
	code, _ := binary.Append(nil, binary.LittleEndian, module.Words)
	folder, err := writeScratch(map[string]string{"module.spv": string(code)})
	if err != nil {
		return Validity{Unchecked: "its input cannot be written: " + files.Cause(err).Error()}
	}
	defer os.RemoveAll(folder)
	ending, err := validator.run(r.ctx, arguments, folder)
	log, _ := readAtMost(filepath.Join(folder, logName), longestMessage)
	said := strings.Join(strings.Fields(strings.ToValidUTF8(string(log), "")), " ")
	switch fault, isFault := strings.CutPrefix(said, "error: line "); {
	case ending == cancelled:
		return Validity{Unchecked: "it was cancelled"}
	case ending == stalled:
		return Validity{Unchecked: fmt.Sprint("it took more than ", validator.patience)}
	case err == nil:
	case isOlderThan(module, said):
		v.Unchecked = olderThanModule
	case ending != refused || !strings.HasPrefix(said, "error: ") || strings.Contains(said, "module.spv"):
		return Validity{Unchecked: "it failed: " + cmp.Or(said, err.Error())}

	case isFault:
		_, v.Fault, _ = strings.Cut(fault, ": ") // the line is an instruction's number, which says little
	default:
		v.Fault = strings.TrimPrefix(said, "error: ")
	}
	if entry, err := json.Marshal(v); err == nil {
		r.toolchain.cache.put(validityKind, key, entry)
	}
	return v
}

// isOlderThan reports whether the validator stopped at something that it does not know, and a later one may.
func isOlderThan(module *spirv.Module, said string) bool {
	showsUsage := module.Operations.VariableOffset && strings.Contains(said, "USAGE:")
	if showsUsage || strings.Contains(said, "Invalid capability operand") || strings.Contains(said, "Invalid extended instruction import") {
		return true
	}
	// What an extension adds without a capability has a number from 4096 on.
	const firstOfExtensions = 4096
	number, _ := unknownNumber(said)
	return number >= firstOfExtensions && len(module.Extensions) > 0
}

// unknownNumber returns the opcode or the operand that the validator says it does not know.
func unknownNumber(said string) (int, bool) {
	match := regexp.MustCompile(`Invalid (?:opcode|[\w -]+ operand): (\d+)`).FindStringSubmatch(said)
	if match == nil {
		return 0, false
	}
	number, err := strconv.Atoi(match[1])
	return number, err == nil
}

// environmentOf returns the scene's version of Vulkan, or the first that takes the module's version of SPIR-V.
func environmentOf(module *spirv.Module, minor int) string {
	switch {
	case module.Minor >= 6 || minor >= 3:
		return "vulkan1.3"
	case module.Minor >= 4 || minor == 2:
		return "vulkan1.2"
	}
	return "vulkan1.1"
}
