package dialect

import (
	"cmp"
	_ "embed"
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

//go:embed shadertoy.glsl
var shadertoyDeclarations string

// shadertoyBindings is how many bindings of set 0 the channels and those declarations take.
const shadertoyBindings = 5

var shadertoyInputs = []string{
	"iResolution", "iTime", "iTimeDelta", "iFrameRate", "iSampleRate", "iFrame", "iMouse", "iDate",
	"iChannelTime", "iChannelResolution", "iChannel0", "iChannel1", "iChannel2", "iChannel3",
}

// Channels has the image type of iChannel0 to iChannel3, as SPIR-V spells it: "2D", "Cube" or "3D". An empty one is 2D.
type Channels [4]string

// ShadertoyColor is the variable that mainImage writes to.
const ShadertoyColor = Prefix + "toy_color"

// The footer follows the user's macros, so it uses no name that one might have taken.
const shadertoyMain = "void main() { mainImage(" + ShadertoyColor + ", vkrun_pixel); vkrun_output = " + ShadertoyColor + "; }\n"

// shadertoyFooter calls mainImage. Shaders add anti-aliasing by defining that function and then a macro
// that renames the original, and it is the function that the site calls.
func shadertoyFooter(text string) string {
	for l := range glsl.Lines(text) {
		if l.Directive != "define" || glsl.FirstWord(l.Argument) != "mainImage" {
			continue
		}
		if defines(tokenize(text[:strings.Index(text, l.Text)+len(l.Text)]), "mainImage") {
			return "#undef mainImage\n" + shadertoyMain
		}
		break
	}
	return shadertoyMain
}

// shadertoyPreamble declares the inputs and the colour. That starts as zero, which shaders that count in
// its alpha rely on. One that never names the alpha gets 1 there, so that it is opaque, as on the site.
func shadertoyPreamble(tokens []lexeme, channels Channels) string {
	color := ""
	alpha := "1"
	for i, token := range tokens {
		if token.text == "mainImage" && isVoidFunction(tokens, i) {
			color = textAt(tokens, skipTo(tokens, i+2, ",")-1)
		}
		if token.text == color && textAt(tokens, i+1) == "." && strings.ContainsAny(textAt(tokens, i+2), "awq") {
			alpha = "0"
		}
	}
	var samplers strings.Builder
	for i, dim := range channels {
		fmt.Fprintf(&samplers, "layout(set = 0, binding = %d) uniform sampler%s iChannel%[1]d;\n", i, cmp.Or(dim, "2D"))
	}
	return samplers.String() + shadertoyDeclarations + "vec4 " + ShadertoyColor + " = vec4(0, 0, 0, " + alpha + ");\n"
}
