package spirv

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"testing"
)

func randomMembers(dice *rand.Rand, types []string) (text string) {
	for i := range 1 + dice.IntN(3) {
		name, length := types[dice.IntN(len(types))], ""
		if dice.IntN(4) == 0 && name[0] != 'm' { // older validators overlook the stride of a matrix in an array
			length = "[3]"
		}
		text += fmt.Sprintf("%s m%d%s; ", name, i, length)
	}
	return text
}

// One compilation gives all blocks. Each is then judged in a module of its own, in which the others have no variable.
func TestAlignmentAgreesWithTheValidator(t *testing.T) {
	const blocks = 60
	dice, source := rand.New(rand.NewPCG(1, 2)), "#extension GL_EXT_scalar_block_layout : require\n"
	types := []string{"float", "float", "vec2", "vec3", "vec4", "double", "dvec3", "mat2", "mat4", "mat2x3"}
	for i := range blocks {
		source += fmt.Sprintf("struct S%d { %s};\nlayout(binding = %[1]d, %[3]s) uniform B%[1]d { %[4]s} b%[1]d;\n", i, randomMembers(dice, types),
			[]string{"scalar", "scalar", "std430", "std140", "std430, row_major"}[i%5], randomMembers(dice, append(types[:5:5], "mat2", fmt.Sprint("S", i), fmt.Sprint("S", i))))
	}
	m, seen := parse(t, compile(t, Compute, source+"void main() {}"), Compute), map[Alignment]int{}
	x, _ := newIndex(m.Words)
	for _, b := range m.Bindings {
		alone := m.Words[:headerWords:headerWords]
		for _, in := range instructions(m.Words, headerWords, len(m.Words)) {
			id := in.word(1)
			if in.op() == opVariable {
				id = in[2]
			}
			if x.def(id).op() != opVariable || in.op() != opVariable && in.op() != opName && in.op() != opDecorate || x.notesOn(whole(id)).name == b.Name {
				alone = append(alone, in...)
			}
		}
		for alignment, option := range []string{"--relax-block-layout", "--uniform-buffer-standard-layout", "--scalar-block-layout"} {
			command := exec.Command("spirv-val", option, "--target-env", "vulkan1.1", "-")
			command.Stdin = bytes.NewReader(encode(alone))
			out, err := command.CombinedOutput()
			if misfit := Alignment(alignment).Misfit(b.Type); (misfit == "") != (err == nil) {
				t.Errorf("%s with %s: vkrun says %q, and spirv-val %q\n%q", b.Block, option, misfit, out, describeLayout(b.Type, ""))
			}
			if err == nil {
				seen[Alignment(alignment)]++
				break
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("the blocks do not cover all three alignments: %v", seen)
	}
}
