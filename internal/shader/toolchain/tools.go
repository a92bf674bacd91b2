package toolchain

// Finds the programs that shaders go through.

import (
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/vkrun/vkrun/internal/base/diag"
)

const (
	glslc    = "glslc"
	glslang  = "glslangValidator"
	spirvAs  = "spirv-as"
	spirvVal = "spirv-val"
)

// tool is a program on the PATH. Its path is empty if there is none.
type tool struct {
	name, path string
	identity   func() string // changes when the program does
	patience   time.Duration // for one shader
}

// toolbox looks for each tool when it is first needed.
type toolbox struct{ compiler, assembler, validator func() *tool }

func (t *Toolchain) newToolbox() toolbox {
	first := func(names ...string) func() *tool {
		return sync.OnceValue(func() *tool { return t.findTool(names) })
	}
	return toolbox{first(glslc, glslang), first(spirvAs), first(spirvVal)}
}

func (t toolbox) compilerOf(language Language) *tool {
	if language == Assembly {
		return t.assembler()
	}
	return t.compiler()
}

func (t *Toolchain) findTool(names []string) *tool {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			identity := sync.OnceValue(func() string { return t.cache.identityOf(path) })
			return &tool{name: name, path: path, identity: identity, patience: t.patience()}
		}
	}
	return &tool{identity: func() string { return "" }}
}

func missingCompiler(language Language) *Failure {
	message := strings.ToUpper(string(language)) + " needs a compiler, and neither glslc nor glslangValidator is on the PATH"
	if language == Assembly {
		message = "SPIR-V assembly needs spirv-as, which is not on the PATH"
	}
	return &Failure{Code: diag.NoCompiler, Message: message, Hint: installHint(language)}
}

func installHint(language Language) string {
	program := glslc
	debian := "glslc"
	others := "shaderc"
	if language == Assembly {
		program = spirvAs
		debian = "spirv-tools"
		others = "spirv-tools"
	}
	how := fmt.Sprintf("install %s (Debian and Ubuntu: apt install %s; Fedora: dnf install %[2]s; Arch: pacman -S %s)", program, debian, others)
	switch runtime.GOOS {
	case "darwin":
		how = fmt.Sprintf("install %s (brew install %s, or the Vulkan SDK)", program, others)
	case "windows":
		how = "install the Vulkan SDK, which has " + program
	}
	return how + ", or name a compiled .spv file"
}
