package dialect

import (
	"fmt"
	"slices"
	"strings"
)

// flip is one overload of a built-in function, rewritten for an origin at the bottom left.
// In its text, $ stands for the prefix of the sampler's type and # for vec3 or vec4.
// vkrun_sampled turns over the coordinates at which a level is sampled.
// An offset has to be a constant, which a parameter is not, so it is added to the coordinates.
type flip struct{ name, parameters, result string }

var flips = []flip{
	{"texture", "vec2 p", "texture(s, vkrun_sampled(s, p, 0.0))"},
	{"texture", "vec2 p, float b", "texture(s, vkrun_sampled(s, p, 0.0), b)"},
	{"textureLod", "vec2 p, float l", "textureLod(s, vkrun_sampled(s, p, l), l)"},
	{"textureGrad", "vec2 p, vec2 x, vec2 y", "textureGrad(s, vkrun_sampled(s, p, 0.0), vkrun_down(x), vkrun_down(y))"},
	{"texelFetch", "ivec2 p, int l", "texelFetch(s, ivec2(p.x, textureSize(s, l).y - 1 - p.y), l)"},
	{"textureGather", "vec2 p", "textureGather(s, vkrun_gathered(s, p)).wzyx"},
	{"textureGather", "vec2 p, int c", "(c == 0 ? textureGather(s, vkrun_gathered(s, p), 0) : " +
		"c == 1 ? textureGather(s, vkrun_gathered(s, p), 1) : " +
		"c == 2 ? textureGather(s, vkrun_gathered(s, p), 2) : textureGather(s, vkrun_gathered(s, p), 3)).wzyx"},

	{"textureOffset", "vec2 p, ivec2 o", "vkrun_texture(s, vkrun_shift(s, p, o, textureQueryLod(s, p).x))"},
	{"textureOffset", "vec2 p, ivec2 o, float b", "vkrun_texture(s, vkrun_shift(s, p, o, textureQueryLod(s, p).y + b), b)"},
	{"textureLodOffset", "vec2 p, float l, ivec2 o", "vkrun_textureLod(s, vkrun_shift(s, p, o, l), l)"},
	{"textureGradOffset", "vec2 p, vec2 x, vec2 y, ivec2 o", "vkrun_textureGrad(s, vkrun_shift(s, p, o, vkrun_level(s, x, y)), x, y)"},
	{"texelFetchOffset", "ivec2 p, int l, ivec2 o", "vkrun_texelFetch(s, p + o, l)"},

	{"textureProj", "# p", "vkrun_texture(s, vkrun_project(p))"},
	{"textureProj", "# p, float b", "vkrun_texture(s, vkrun_project(p), b)"},
	{"textureProjLod", "# p, float l", "vkrun_textureLod(s, vkrun_project(p), l)"},
	{"textureProjGrad", "# p, vec2 x, vec2 y", "vkrun_textureGrad(s, vkrun_project(p), x, y)"},
	{"textureProjOffset", "# p, ivec2 o", "vkrun_textureOffset(s, vkrun_project(p), o)"},
	{"textureProjOffset", "# p, ivec2 o, float b", "vkrun_textureOffset(s, vkrun_project(p), o, b)"},
	{"textureProjLodOffset", "# p, float l, ivec2 o", "vkrun_textureLodOffset(s, vkrun_project(p), l, o)"},
	{"textureProjGradOffset", "# p, vec2 x, vec2 y, ivec2 o", "vkrun_textureGradOffset(s, vkrun_project(p), x, y, o)"},
}

// A texel has its lower edge and not its upper one, and 1 - y swaps the two. So a coordinate that picks texels is first moved
// off the edge, by the 256th of a texel that a GPU's sampler can still tell. Linear filtering has no edges, and is left exact.
const (
	offTheEdge = `vec2 vkrun_inside(vec2 p, int rows, float edge) {
    float y = p.y * float(rows) - edge;
    float within = clamp(fract(y), 1.0 / 256.0, 255.0 / 256.0);
    return vkrun_flip(vec2(p.x, within == fract(y) ? p.y : (floor(y) + within + edge) / float(rows)));
}
#define vkrun_rows(s, l) textureSize(s, clamp(int(l + 0.5), 0, textureQueryLevels(s) - 1)).y
#define vkrun_gathered(s, p) vkrun_inside(p, textureSize(s, 0).y, 0.5)
`
	sampledAsNearest = "#undef vkrun_sampled\n#define vkrun_sampled(s, p, l) vkrun_inside(p, vkrun_rows(s, l), 0.0)\n"
	sampledAsLinear  = "#undef vkrun_sampled\n#define vkrun_sampled(s, p, l) vkrun_flip(p)\n"
)

const offsetHelpers = `vec2 vkrun_shift($sampler2D s, vec2 p, ivec2 o, float l) {
    return p + vec2(o) / vec2(textureSize(s, clamp(int(l + 0.5), 0, textureQueryLevels(s) - 1)));
}
float vkrun_level($sampler2D s, vec2 x, vec2 y) {
    vec2 size = vec2(textureSize(s, 0));
    return log2(max(1.0, max(length(x * size), length(y * size))));
}
`

// Renaming hides the built-ins, so every other type of sampler needs its overloads too.
// In these, # stands for the sampler's type and @ for the vector of its coordinates.
const (
	plainSampling = `vec4 vkrun_texture(# s, @ p) { return texture(s, p); }
vec4 vkrun_texture(# s, @ p, float b) { return texture(s, p, b); }
vec4 vkrun_textureLod(# s, @ p, float l) { return textureLod(s, p, l); }
`
	plainGradient = "vec4 vkrun_textureGrad(# s, @ p, vec3 x, vec3 y) { return textureGrad(s, p, x, y); }\n"
	flipLayer     = "vec3(vkrun_sampled(s, p.xy, 0.0), p.z)"
)

var otherSamplers = []struct{ name, coordinates, functions string }{
	{"sampler1D", "float", plainSampling + "vec4 vkrun_texelFetch(# s, int p, int l) { return texelFetch(s, p, l); }\n"},
	{"sampler3D", "vec3", plainSampling + plainGradient + "vec4 vkrun_texelFetch(# s, ivec3 p, int l) { return texelFetch(s, p, l); }\n"},
	{"samplerCube", "vec3", plainSampling + plainGradient},
	{"samplerCubeArray", "vec4", plainSampling + plainGradient},
	{"samplerCubeShadow", "vec4", "float vkrun_texture(# s, @ p) { return texture(s, p); }\n"},
	{"samplerBuffer", "int", "vec4 vkrun_texelFetch(# s, @ p) { return texelFetch(s, p); }\n"},
	{"sampler2DMS", "ivec2", "vec4 vkrun_texelFetch(# s, @ p, int i) { return texelFetch(s, ivec2(p.x, textureSize(s).y - 1 - p.y), i); }\n"},
	{"sampler2DArray", "vec3", "vec4 vkrun_texture(# s, @ p) { return texture(s, " + flipLayer + "); }\n" +
		"vec4 vkrun_textureLod(# s, @ p, float l) { return textureLod(s, vec3(vkrun_sampled(s, p.xy, l), p.z), l); }\n" +
		"vec4 vkrun_texelFetch(# s, ivec3 p, int l) { return texelFetch(s, ivec3(p.x, textureSize(s, l).y - 1 - p.y, p.z), l); }\n"},
	{"sampler2DShadow", "vec3", "float vkrun_texture(# s, @ p) { return texture(s, " + flipLayer + "); }\n" +
		"float vkrun_textureProj(# s, vec4 p) { return vkrun_texture(s, p.xyz / p.w); }\n"},
	{"sampler2DArrayShadow", "vec4", "float vkrun_texture(# s, @ p) { return texture(s, vec4(vkrun_sampled(s, p.xy, 0.0), p.zw)); }\n"},
}

var derivatives = []string{"dFdy", "dFdyFine", "dFdyCoarse"}

func isFlipped(word string) bool {
	return word == "gl_FragCoord" || slices.Contains(derivatives, word) ||
		(strings.HasPrefix(word, "tex") && slices.ContainsFunc(flips, func(f flip) bool { return f.name == word }))
}

// flippedFunctions declares the functions that code with those words may call. The compiler drops the uncalled.
func flippedFunctions(seen map[string]bool, mayBeNearest bool) string {
	var out strings.Builder
	for _, name := range derivatives {
		for _, t := range []string{"float", "vec2", "vec3", "vec4"} {
			if seen[name] {
				fmt.Fprintf(&out, "%[1]s vkrun_%[2]s(%[1]s v) { return -%[2]s(v); }\n", t, name)
			}
		}
	}
	if !slices.ContainsFunc(flips, func(f flip) bool { return seen[f.name] }) {
		return out.String()
	}
	out.WriteString(offTheEdge)
	if mayBeNearest {
		out.WriteString(sampledAsNearest)
	} else {
		out.WriteString(sampledAsLinear)
	}
	out.WriteString(strings.ReplaceAll(flippedSampling(), "$", ""))
	for _, sampler := range otherSamplers {
		if seen[sampler.name] {
			out.WriteString(strings.NewReplacer("#", sampler.name, "@", sampler.coordinates).Replace(sampler.functions))
		}
	}
	for _, prefix := range []string{"i", "u"} {
		if seen[prefix+"sampler2D"] { // integers are never filtered
			out.WriteString(sampledAsNearest + strings.ReplaceAll(flippedSampling(), "$", prefix))
		}
	}
	return out.String()
}

func flippedSampling() string {
	var out strings.Builder
	out.WriteString(offsetHelpers)
	for _, f := range flips {
		text := "$vec4 vkrun_" + f.name + "($sampler2D s, " + f.parameters + ") { return " + f.result + "; }\n"
		if strings.Contains(text, "#") {
			text = strings.ReplaceAll(text, "#", "vec3") + strings.ReplaceAll(text, "#", "vec4")
		}
		out.WriteString(text)
	}
	return out.String()
}
