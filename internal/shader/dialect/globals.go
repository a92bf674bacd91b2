package dialect

import (
	"slices"
	"strings"
)

// global is a declaration of uniforms, inputs or outputs.
type global struct {
	from, to    int      // its offsets: with the semicolon, or up to a block's brace
	layout      []lexeme // inside the parentheses
	qualifiers  []lexeme // such as flat and highp
	storage     string   // uniform, in, out or varying
	typeName    []lexeme // with any lengths
	declarators []declarator
}

func (g global) has(layoutName string) bool {
	return slices.ContainsFunc(g.layout, func(t lexeme) bool { return t.text == layoutName })
}

// name returns that of its first variable, or of its block.
func (g global) name() *lexeme {
	if g.isBlock() {
		return &g.typeName[0]
	}
	return &g.declarators[0].name
}

func (g global) isBlock() bool { return g.declarators == nil }
func (g global) isBuiltIn() bool {
	return !g.isBlock() && strings.HasPrefix(g.declarators[0].name.text, "gl_")
}

// isLoose reports whether it declares uniforms that are data, outside a block.
func (g global) isLoose() bool {
	return g.storage == "uniform" && !g.isBlock() && !g.isOpaque() && !g.has("binding")
}

func (g global) isOpaque() bool {
	name := g.typeName[0].text
	kinds := []string{"sampler", "image", "texture", "subpassInput", "atomic_uint", "accelerationStructure"}
	return slices.ContainsFunc(kinds, func(kind string) bool {
		return strings.HasPrefix(name, kind) || strings.HasPrefix(name, "i"+kind) || strings.HasPrefix(name, "u"+kind)
	})
}

// globalsOf finds the declarations that begin a statement with their qualifiers.
func globalsOf(tokens []lexeme) (globals []global) {
	for i := range tokens {
		if before := textAt(tokens, i-1); before == "" || before == ";" || before == "}" {
			if g, ok := globalAt(tokens, i); ok {
				globals = append(globals, g)
			}
		}
	}
	return globals
}

func globalAt(tokens []lexeme, i int) (global, bool) {
	g := global{from: tokens[i].at}
qualifiers:
	for ; ; i++ {
		switch word := textAt(tokens, i); word {
		case "layout":
			if textAt(tokens, i+1) != "(" {
				return g, false
			}
			end := skipTo(tokens, i+2, "")
			g.layout = append(g.layout, tokens[i+2:end]...)
			i = end
		case "uniform", "in", "out", "varying":
			g.storage = word
		case "flat", "smooth", "noperspective", "centroid", "sample", "invariant", "highp", "mediump", "lowp",
			"readonly", "writeonly", "coherent", "volatile", "restrict":
			g.qualifiers = append(g.qualifiers, tokens[i])
		default:
			break qualifiers
		}
	}
	if g.storage == "" || i >= len(tokens) || !tokens[i].isName() {
		return g, false
	}
	end := skipLengths(tokens, i+1)
	g.typeName = tokens[i:end]
	if textAt(tokens, end) == "{" {
		g.to = tokens[end].at
		return g, true
	}
	g.declarators, end = declaratorsAt(tokens, end)
	g.to = tokens[end].end()
	return g, g.declarators != nil
}
