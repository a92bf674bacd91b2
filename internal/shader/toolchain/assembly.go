package toolchain

// Gives assembly its version of SPIR-V. Text that names none is assembled for the newest, which knows every instruction.
// spirv-val then finds the version whose rules it keeps, since many of those show in no single instruction.

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/glsl"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// assemblyVersion returns the version of SPIR-V in the header that spirv-dis writes, as spirv-as spells it, or "".
func assemblyVersion(text string) string {
	_, rest, _ := strings.Cut(text, "; Version: 1.")
	if minor := glsl.FirstWord(rest); len(minor) == 1 && minor >= "0" && minor <= "6" {
		return "spv1." + minor
	}
	return ""
}

// assemblyTarget returns the version that spirv-as is asked for, or "" for another language.
func (r Request) assemblyTarget() string {
	if r.Language != Assembly {
		return ""
	}
	if stated := assemblyVersion(r.Text); stated != "" {
		return stated
	}
	return "spv1.6"
}

// versionsToTry returns minor versions of SPIR-V: that of the request's Vulkan first, then the others from the oldest.
func (r Request) versionsToTry() []uint32 {
	switch r.Minor {
	case 1:
		return []uint32{3, 4, 5, 6}
	case 2:
		return []uint32{5, 3, 4, 6}
	}
	return []uint32{6, 3, 4, 5}
}

// settleVersion gives unversioned assembly the first version at which it is valid.
// If there is none, it gives the first whose fault is about something other than the version.
func (r *Run) settleVersion(j *Job) {
	isUnversioned := j.Request.Language == Assembly && assemblyVersion(j.Request.Text) == ""
	if !isUnversioned || len(j.Code) < 8 {
		return
	}
	versions := j.Request.versionsToTry()
	var verdicts []Validity
	for _, minor := range versions {
		setVersion(j.Code, minor)
		module, err := spirv.Parse(j.Code, j.Request.Stage)
		if err != nil {
			return // the caller reports it
		}
		verdict := r.Validate(module, j.Request.Minor)
		if verdict.Fault == "" && verdict.Unchecked != olderThanModule {
			return
		}
		verdicts = append(verdicts, verdict)
	}
	telling := slices.IndexFunc(verdicts, func(v Validity) bool { return v.Fault != "" && !isAboutVersion(v.Fault) })
	setVersion(j.Code, versions[max(telling, 0)])
}

// isAboutVersion also takes an unknown number for that, since some validators do not know what is newer than the module's version.
func isAboutVersion(fault string) bool {
	_, isUnknown := unknownNumber(fault)
	return isUnknown || strings.Contains(fault, "SPIR-V version") || strings.Contains(fault, "SPIR-V 1.")
}

// setVersion changes the header of what spirv-as wrote on this machine.
func setVersion(code []byte, minor uint32) { binary.NativeEndian.PutUint32(code[4:], 1<<16|minor<<8) }
