package spirv

import "testing"

func TestWithPointSize(t *testing.T) {
	for _, source := range []string{
		"void main() { vec4 at = vec4(1); gl_Position = at; }",
		"out gl_PerVertex { vec4 gl_Position; };\nvoid main() { gl_Position = vec4(1); }",
		"void main() {}",
	} {
		for _, options := range [][]string{{"-g"}, {"-O", "--target-env=vulkan1.2"}} {
			sized, err := parse(t, compile(t, Vertex, source, options...), Vertex).WithPointSize()
			if err != nil || !sized.WritesPointSize {
				t.Fatalf("%s: no point size: %v", source, err)
			}
			pipe(t, encode(sized.Words), "spirv-val", "--target-env", "vulkan1.2", "-")
		}
	}
}
