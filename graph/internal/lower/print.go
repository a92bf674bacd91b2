package lower

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// markedModule is a module whose messages start with a mark.
type markedModule struct {
	module *spirv.Module
	mark   string
}

// markPrints makes the shaders that call debugPrintfEXT say which pass they belong to.
func (p *pass) markPrints(modules []*spirv.Module) []*spirv.Module {
	for i, module := range modules {
		if !module.Prints() {
			continue
		}
		p.out.Prints = true
		key := markedModule{module, p.out.PrintMark()}
		if p.env.marked[key] == nil {
			p.env.marked[key] = module.WithPrintPrefix(key.mark)
		}
		modules = slices.Clone(modules) // other passes share the list
		modules[i] = p.env.marked[key]
	}
	return modules
}

// sourcesOf says where each shader's text is, for people.
func sourcesOf(shaders []load.Shader) (sources []string) {
	for _, s := range shaders {
		if at := s.Source.Pos; s.Source.Path == "" {
			sources = append(sources, fmt.Sprintf("%s, line %d", filepath.Base(at.File), at.Line))
		} else {
			sources = append(sources, s.Source.Path)
		}
	}
	return sources
}
