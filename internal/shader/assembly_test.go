package shader

import (
	"strings"
	"testing"
)

func TestAssemblyWithoutAVersionGetsTheOneThatItNeeds(t *testing.T) {
	b := newBench(t, spirvAs, spirvVal)
	changed := func(name string, pairs ...string) Source {
		source := b.write(name+".spvasm", strings.NewReplacer(pairs...).Replace(assembly))
		source.Entry = "first"
		return source
	}
	const one = "%one = OpConstant %uint 1\n"
	const structs = one + "%A = OpTypeStruct %uint\n%B = OpTypeStruct %uint\n%value = OpConstantComposite %A %one\n"
	const copies = "%copy = OpCopyLogical %B %value\n"
	const private = one + "%pointer = OpTypePointer Private %uint\n%v = OpVariable %pointer Private\n"
	const bufferBlock = "OpDecorate %A BufferBlock\nOpMemberDecorate %A 0 Offset 0\n%void ="
	results := b.expect(
		outcome{changed("instruction", one, structs, "OpKill", copies+"OpKill"), ""},
		outcome{changed("interface", one, private, `"first"`, `"first" %v`), ""},
		outcome{changed("newest", "OpKill", "OpTerminateInvocation"), ""},
		outcome{with(changed("older", one, structs, "%void =", bufferBlock), func(s *Source) { s.Minor = 3 }), ""},
		outcome{changed("faulty", one, structs, "OpKill", copies+"%sum = OpFAdd %uint %one %one\nOpKill"), "scene.yaml:3:5: error[spirv]...FAdd"},
	)
	for i, want := range []int{4, 4, 6, 3} {
		if module := results[i].Module; module == nil || module.Minor != want {
			t.Errorf("shader %d is not of SPIR-V 1.%d", i, want)
		}
	}
}

func TestAValidatorOlderThanAnExtensionOnlyWarns(t *testing.T) {
	b := newBench(t, spirvAs, spirvVal)
	future := strings.Replace(assembly, "%void =", "!0x00030010 %a !9999\n%void =", 1) // an execution mode
	extended := strings.Replace(future, "OpMemoryModel", "OpExtension \"SPV_KHR_from_the_future\"\nOpMemoryModel", 1)
	b.expect(
		outcome{b.write("extended.spvasm", extended), "scene.yaml:3:5: warning[spirv]...older than the module"},
		outcome{b.write("damaged.spvasm", future), "scene.yaml:3:5: error[spirv]...9999"},
	)
}
