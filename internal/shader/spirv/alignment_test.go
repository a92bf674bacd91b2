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
	dice := rand.New(rand.NewPCG(1, 2))
	source := "#extension GL_EXT_scalar_block_layout : require\n"
	types := []string{"float", "float", "vec2", "vec3", "vec4", "double", "dvec3", "mat2", "mat4", "mat2x3"}
	for i := range blocks {
		name := fmt.Sprint("S", i)
		layout := []string{"scalar", "scalar", "std430", "std140", "std430, row_major"}[i%5]
		source += fmt.Sprintf("struct %s { %s};\n", name, randomMembers(dice, types))
		members := randomMembers(dice, append(types[:5:5], "mat2", name, name))
		source += fmt.Sprintf("layout(binding = %[1]d, %[2]s) uniform B%[1]d { %[3]s} b%[1]d;\n", i, layout, members)
	}
	m := parse(t, compile(t, Compute, source+"void main() {}"), Compute)
	seen := map[Alignment]int{}
	x, _ := newIndex(m.Words)
	for _, b := range m.Bindings {
		alone := m.Words[:headerWords:headerWords]
		for _, in := range instructions(m.Words, headerWords, len(m.Words)) {
			id := in.word(1)
			if in.op() == opVariable {
				id = in[2]
			}
			describes := in.op() == opVariable || in.op() == opName || in.op() == opDecorate
			isAnother := x.def(id).op() == opVariable && x.notesOn(whole(id)).name != b.Name
			if !describes || !isAnother {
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
