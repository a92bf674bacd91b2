package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/dialect"
)

// Shader is one that a pass names.
type Shader struct {
	Stage   string `json:"stage"`
	Source  string `json:"source"`
	Dialect string `json:"dialect"`
}

func shadersOf(pass *plan.Pass) (shaders []Shader) {
	program, _ := pass.Work.Calls()
	if program == nil {
		return nil
	}
	for _, s := range program.Shaders {
		if isBuiltIn := s.Dialect == ""; !isBuiltIn {
			shaders = append(shaders, Shader{Stage: s.Module.Stage.String(), Source: s.Source, Dialect: s.Dialect})
		}
	}
	return shaders
}

func writeShaders(w io.Writer, shaders []Shader, indent string) {
	if len(shaders) == 0 {
		return
	}
	described := make([]string, len(shaders))
	for i, s := range shaders {
		origin := ""
		if s.Dialect == dialect.OpenGL.String() || s.Dialect == dialect.Shadertoy.String() {
			origin = ", origin at the bottom left"
		}
		described[i] = fmt.Sprintf("%s (%s%s)", s.Stage, s.Dialect, origin)
	}
	fmt.Fprintf(w, "%s   shaders: %s\n", indent, strings.Join(described, ", "))
}
