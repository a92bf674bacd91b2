package shader

// Finds the attribute of a mesh that a vertex input means.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// InputCalled returns the index of the input that a scene means by a name or a location, or -1.
// A name may also be a semantic, or lack the struct that holds the input.
func InputCalled(name string, inputs []spirv.Variable) int {
	exact := slices.IndexFunc(inputs, func(v spirv.Variable) bool { return name == v.Name || name == strconv.Itoa(v.Location) })
	if exact >= 0 || name == "" {
		return exact
	}
	return slices.IndexFunc(inputs, func(v spirv.Variable) bool {
		return name == v.ShortName() || strings.EqualFold(name, v.Semantic) || strings.EqualFold(name+"0", v.Semantic)
	})
}

// AttributeOf returns the index of the offered attribute that an input means, or -1.
func AttributeOf(input spirv.Variable, offered []string) int {
	name := input.ShortName()
	candidates := append([]string{input.Name, name}, withoutPrefixes(name)...)
	if input.Semantic != "" {
		// TEXCOORDn is also HLSL's semantic for anything at all, so there a name such as tangent says more.
		named := slices.IndexFunc(candidates, func(c string) bool { return findAttribute(c, offered) >= 0 })
		if !strings.HasPrefix(input.Semantic, "TEXCOORD") || named < 0 || canonical(candidates[named]) == "uv" {
			candidates = slices.Insert(candidates, 0, input.Semantic)
		}
	}
	for _, candidate := range candidates {
		if i := findAttribute(candidate, offered); i >= 0 {
			return i
		}
	}
	return -1
}

func findAttribute(name string, offered []string) int {
	if i := slices.Index(offered, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(offered, func(attribute string) bool { return canonical(attribute) == canonical(name) })
}

// withoutPrefixes returns what is left of a name such as inVertexColor after each of its prefixes.
func withoutPrefixes(name string) (rests []string) {
	for _, prefix := range []string{"input", "in", "attribute", "attrib", "attr", "vertex", "vert", "vtx", "vs", "a", "i", "v"} {
		if len(name) > len(prefix) && strings.EqualFold(name[:len(prefix)], prefix) && len(rests) < 8 {
			rest := strings.TrimLeft(name[len(prefix):], "_")
			rests = append(rests, rest)
			if len(name) < 64 {
				rests = append(rests, withoutPrefixes(rest)...)
			}
		}
	}
	return rests
}

// canonical returns a name in lower case, without underscores or an index of 0, and with the usual short forms spelled as meshes do.
func canonical(name string) string {
	name = strings.ToLower(strings.ReplaceAll(name, "_", ""))
	stem := strings.TrimRight(name, "0123456789")
	index := strings.TrimLeft(name[len(stem):], "0")
	switch stem {
	case "pos":
		stem = "position"
	case "nor", "norm", "nrm":
		stem = "normal"
	case "texcoord", "texcoords", "texturecoord", "texturecoords", "tex", "st":
		stem = "uv"
	case "col", "colour":
		stem = "color"
	}
	return stem + index
}
