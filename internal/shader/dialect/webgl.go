package dialect

// Mends the places where glslang differs from a browser's compiler.

import (
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

// mendDirectives drops the extensions that later GLSL has built in, and puts a space after
// the name in "#define a-1", of which glslang would lose the sign.
func mendDirectives(text string) string {
	var out strings.Builder
	for l := range glsl.Lines(text) {
		name := glsl.FirstWord(l.Argument)
		switch rest := l.Argument[len(name):]; {
		case l.Directive == "extension" && (slices.Contains(webGLExtensions, name) || name == "GL_ARB_shader_texture_lod"):
			out.WriteString("\n")
		case l.Directive == "define" && rest != "" && rest[0] != ' ' && rest[0] != '(':
			out.WriteString("#define " + name + " " + rest + "\n")
		default:
			out.WriteString(l.Text)
		}
	}
	return out.String()
}

func isTypeName(word string) bool {
	shape := strings.TrimRight(word, "234x")
	return listed(" float int uint bool double ", word) || shape != word && listed(" vec ivec uvec bvec dvec mat dmat ", shape)
}

// zeroLocals makes a local without an initializer zero each time that its declaration runs, as WebGL does.
// spirv.ZeroVariables does that once for each call of the function, which is enough outside loops.
func zeroLocals(text string, tokens []lexeme, macros map[string]macro) []edit {
	z := localZeroer{macros: macros, structs: map[string]bool{}}
	for i, token := range tokens {
		if token.text == "struct" {
			z.structs[textAt(tokens, i+1)] = true
		}
	}
	z.scan(tokens, 0, nil)
	offset := 0
	for l := range glsl.Lines(text) {
		if name, m := parseDefine(l.Argument); l.Directive == "define" && name != "" {
			body := tokenize(m.body)
			for i := range body {
				body[i].at += offset + strings.LastIndex(l.Text, m.body)
			}
			z.scan(body, 1, m.parameters)
		}
		offset += len(l.Text)
	}
	return z.edits
}

type localZeroer struct {
	macros  map[string]macro
	structs map[string]bool
	edits   []edit
}

// scan goes through code that begins inside that many braces. A loop may hide in a macro, so every inner block counts as one.
func (z *localZeroer) scan(tokens []lexeme, depth int, parameters []string) {
	inStruct := false
	for i, token := range tokens {
		switch token.text {
		case "struct":
			inStruct = true
		case "{":
			depth++
		case "}":
			depth--
			inStruct = false
		}
		start := i - 1
		if listed(" highp mediump lowp ", textAt(tokens, start)) {
			start--
		}
		before := textAt(tokens, start)
		beginsLoop := before == "(" && textAt(tokens, start-1) == "for"
		beginsStatement := listed(" ; { } : ", before)
		mayRunAgain := beginsLoop || beginsStatement && depth > 1
		if mayRunAgain && !inStruct && z.isType(token.text) {
			z.initialize(tokens, i, parameters)
		}
	}
}

func (z *localZeroer) isType(word string) bool {
	if m, isMacro := z.macros[word]; isMacro && m.parameters == nil {
		word = m.body
	}
	return isTypeName(word) || z.structs[word]
}

// initialize gives a value to each name of the declaration at i that lacks one.
func (z *localZeroer) initialize(tokens []lexeme, i int, parameters []string) {
	first := skipLengths(tokens, i+1)
	declarators, _ := declaratorsAt(tokens, first)
	typeName := tokens[i].text
	for _, d := range declarators {
		if _, isMacro := z.macros[d.name.text]; isMacro || d.value != nil {
			continue
		}
		end := d.name.end()
		if len(d.lengths) > 0 {
			end = d.lengths[len(d.lengths)-1].end()
		}
		isArray := first > i+1 || len(d.lengths) > 0
		isBuiltInType := isTypeName(typeName) || isTypeName(z.macros[typeName].body)
		if isBuiltInType && !isArray {
			z.edits = append(z.edits, edit{end, end, " = " + typeName + "(0)"})
		} else if !slices.Contains(parameters, d.name.text) {
			// An array or a struct has no short way to say zero, so it is copied from a twin that is never written.
			twin := Prefix + "zero_" + strings.Trim(d.name.text, "_")
			z.edits = append(z.edits, edit{d.name.at, d.name.at, twin + spelled(d.lengths) + ", "}, edit{end, end, " = " + twin})
		}
	}
}

// unfoldable lists the built-in functions that WebGL works out in a constant's initializer, and glslang does not.
const unfoldable = " inverse transpose determinant matrixCompMult sinh cosh tanh asinh acosh atanh " +
	"floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat " +
	"packSnorm2x16 packUnorm2x16 packHalf2x16 unpackSnorm2x16 unpackUnorm2x16 unpackHalf2x16 dFdy "

// dropUnfoldableConst makes plain variables of the constants that depend on such a function.
func dropUnfoldableConst(tokens []lexeme, macros map[string]macro) (edits []edit) {
	variables := map[string]bool{}
	for i, token := range tokens {
		if token.text != "const" {
			continue
		}
		first := i + 2
		if listed(" highp mediump lowp ", textAt(tokens, i+1)) {
			first++
		}
		declarators, _ := declaratorsAt(tokens, skipLengths(tokens, first))
		visited := map[string]bool{}
		if !slices.ContainsFunc(declarators, func(d declarator) bool { return isUnfoldable(d.value, macros, variables, visited) }) {
			continue
		}
		for _, d := range declarators {
			variables[d.name.text] = true
		}
		edits = append(edits, edit{token.at, token.end(), ""})
	}
	return edits
}

func isUnfoldable(value []lexeme, macros map[string]macro, variables, visited map[string]bool) bool {
	for i, token := range value {
		word := token.text
		if !token.isName() || textAt(value, i-1) == "." || visited[word] {
			continue
		}
		visited[word] = true
		if variables[word] || listed(unfoldable, word) || isUnfoldable(tokenize(macros[word].body), macros, variables, visited) {
			return true
		}
	}
	return false
}
