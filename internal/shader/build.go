package shader

import (
	"regexp"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/dialect"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// input is everything that decides a module, but for the compiler. It names no file.
type input struct {
	request toolchain.Request
	dialect Dialect
	options spirv.Options
	// initializers is those of loose uniforms, which are not in the text. Passes that share a module share them too.
	initializers string
}

// build takes one input to a module.
type build struct {
	input input
	job   *toolchain.Job

	module    *spirv.Module
	parseErr  error
	usedLoose []string
	validity  toolchain.Validity
}

func newBuild(in input) *build {
	b := &build{input: in, job: &toolchain.Job{Request: in.request}}
	if in.request.Language == binaryIR {
		b.job.Code = []byte(in.request.Text)
	}
	return b
}

// finish reflects and validates the job's module, and has the cache keep it.
func (b *build) finish(run *toolchain.Run) {
	if b.job.Failure != nil {
		return
	}
	if !b.job.Rejected() {
		b.reflect()
	}
	// glslang writes invalid SPIR-V at times, for HLSL and for GLSL's extensions.
	mayBeInvalid := b.input.request.Language != GLSL || strings.Contains(b.input.request.Text, "#extension")
	if b.module != nil && mayBeInvalid {
		b.validity = run.Validate(b.module, b.input.request.Minor)
	}
	if b.validity.Fault != "" {
		b.module = nil
	}
	if b.parseErr == nil {
		run.Keep(b.job)
	}
}

func (b *build) reflect() {
	code := b.job.Code
	if b.input.dialect != Vulkan {
		code = spirv.ZeroVariables(code, dialect.ShadertoyColor)
		code = spirv.TrimNames(code, dialect.Prefix)
		code, b.usedLoose = spirv.MergeBlocks(code, strings.TrimPrefix(dialect.LoosePrefix, dialect.Prefix), LooseBlock)
	}
	b.module, b.parseErr = spirv.Import(code, b.input.request.Stage, b.input.options)
	if b.parseErr == nil && b.input.request.Language == GLSL {
		b.module.NoteWrittenLengths(b.declaresLength)
	}
}

// declaresLength reports whether the GLSL is sure to give an array of descriptors a length, which its SPIR-V cannot tell.
func (b *build) declaresLength(name string) bool {
	name = regexp.QuoteMeta(name)
	sized := regexp.MustCompile(`(\b[iu]?(sampler|texture|image)\w*\s|\})\s*` + name + `\s*\[\s*\w[^\]]*\]\s*;`)
	unsized := regexp.MustCompile(`\b` + name + `\s*\[\s*\]`) // which an #if may choose
	return sized.MatchString(b.input.request.Text) && !unsized.MatchString(b.input.request.Text)
}
