package shader

import (
	"strings"

	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// hints pairs a part of a compiler's message with the usual fix. The first match counts.
var hints = []struct{ sign, hint string }{
	{"'gl_FragColor'", "Vulkan has no gl_FragColor: declare layout(location = 0) out vec4 color; and write to that"},
	{"no longer supported in core profile", "only fragment shaders are translated from OpenGL: " +
		"write layout(location = N) in for attribute, and out for varying"},
	{"deprecated in version", "write layout(location = N) in or out"},
	{"already has a name at global scope", "a uniform here has the name of something declared before it: rename one of the two"},
	{"'gl_VertexID'", "Vulkan calls it gl_VertexIndex"},
	{"'gl_InstanceID'", "Vulkan calls it gl_InstanceIndex"},
	{"'texture2D'", "call texture() in place of texture2D()"},
	{"TEXTURE2D", "call texture() in place of texture2D()"},
	{"'#error'", "the shader stops itself here: see the condition around this line"},
	{"non-opaque uniforms", "put it in a block, as in: layout(binding = 0) uniform Params { float time; };"},
	{"requires location", "put layout(location = N) before it"},
	{"layout(binding=X)", "put layout(binding = N) before it, with a number that nothing else in the pass uses"},
	{"undeclared identifier", "check the spelling, and declare it before this line"},
	{"unknown variable", "check the spelling, and declare it before this line"},
	{"no matching overloaded function", "check the function's name, and the number and types of its arguments"},
	{"Missing entry point", "define void main(), or mainImage for a Shadertoy fragment shader"},
	{"No function definition", "the function is declared and called, but has no body: write or include one"},
	{"redefinition", "rename one of the two; a file that is included twice needs #pragma once"},
	{"already has a body", "rename one of the two; a file that is included twice needs #pragma once"},
	{"cannot convert", "make the types agree, with a constructor such as vec4(v, 1) or a swizzle such as .xyz"},
	{"wrong operand types", "make the types agree, with a constructor such as vec4(v, 1) or a swizzle such as .xyz"},
	{"l-value required", "inputs, uniforms and constants are read-only: copy it to a variable first"},
	{"required extension not requested", "ask for it after #version, with #extension NAME : require"},
	{"extension not supported", "check the extension's name, or install a newer compiler"},
	{"missing #endif", "close every #if with #endif"},
	{"unexpected end of file", "check that every { and ( is closed"},
	{"syntax error", "look for a missing ; or bracket here, or at the end of the line before"},
	{"version", "start the shader with #version 450, or leave that line out"},
}

func hintFor(token, text string, in input) string {
	message := "'" + token + "' " + text
	switch {
	case in.request.Language == Assembly:
		return "correct the assembly here"
	case in.request.Language == HLSL && strings.Contains(message, "Expected"):
		return "look for a missing ; or bracket before this. " + toolchain.HLSLHint
	case in.dialect != Vulkan && strings.Contains(message, "member of block cannot be or contain a sampler"):
		return "Vulkan has no samplers in structs: declare it as a uniform of its own"
	}
	for _, h := range hints {
		if strings.Contains(message, h.sign) {
			return h.hint
		}
	}
	if in.request.Language == HLSL {
		return "change the shader here. " + toolchain.HLSLHint
	}
	return "change the shader here; it is compiled as GLSL for Vulkan"
}
