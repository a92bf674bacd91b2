package shader

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// cacheKind changes whenever the compiler's options or the form of an entry do.
const cacheKind = "shaders-2"

// input is everything that decides a module, but for the compiler. It names no file.
type input struct {
	stage    spirv.Stage
	minor    int
	language Language
	text     string
	dialect  Dialect
	options  spirv.Options
}

func (in input) key() string {
	return fmt.Sprintf("%s %d %s %q %s", in.stage, in.minor, in.language, in.options.Entry, in.text)
}

// verdict is what a compiler said of an input. A cache entry is a line of it in JSON, then the SPIR-V.
type verdict struct {
	Compiler string
	Messages []message
}

func (v verdict) rejected() bool {
	return slices.ContainsFunc(v.Messages, func(m message) bool { return !m.Warning })
}

// failure is the reason that no compiler gave a verdict. It is never cached.
type failure struct {
	code          diag.Code
	message, hint string
	line          int // of the input, if one is to blame
}

// job takes one input to a module.
type job struct {
	input   input
	verdict verdict
	code    []byte
	failure *failure
	fresh   bool // not yet in the cache

	module    *spirv.Module
	parseErr  error
	usedLoose []string
	validity  validity
}

func (j *job) settled() bool { return j.code != nil || j.verdict.rejected() || j.failure != nil }

// recall settles the job without a launch if it can. With no compiler, any compiler's entry will do.
func (j *job) recall(tools toolbox) {
	if j.input.language == binaryIR {
		j.code = []byte(j.input.text)
		return
	}
	c := tools.compilerOf(j.input.language)
	if entry, ok := cacheGet(cacheKind, j.input.key()); ok {
		head, code, _ := bytes.Cut(entry, []byte("\n"))
		var v verdict
		if json.Unmarshal(head, &v) == nil && (c.path == "" || v.Compiler == c.identity) {
			j.verdict = v
			j.code = code
			return
		}
	}
	if line := overgrownLine(j.input.text); line > 0 {
		j.failure = &failure{diag.Limit, fmt.Sprintf("macros expand to more than the limit of %d words", limit.ShaderTokens),
			"use a loop or a function in place of macros that repeat each other", line}
	} else if c.path == "" {
		j.failure = missingCompiler(j.input.language)
	} else {
		j.failure = adoptedFailure(j.input.key())
	}
}

// finish reflects and validates the job's module, and caches a new verdict.
func (j *job) finish(tools toolbox) {
	if j.failure != nil {
		return
	}
	if !j.verdict.rejected() {
		j.reflect()
	}
	// glslang writes invalid SPIR-V at times, for HLSL and for GLSL's extensions.
	if j.module != nil && (j.input.language != GLSL || strings.Contains(j.input.text, "#extension")) {
		j.validity = validate(tools.validator(), j.module, j.input.minor)
		if j.validity.Fault != "" {
			j.module = nil
		}
	}
	// Output that does not parse may come of a full disk, so it is not kept.
	if !j.fresh || j.parseErr != nil {
		return
	}
	if head, err := json.Marshal(j.verdict); err == nil {
		cachePut(cacheKind, j.input.key(), slices.Concat(head, []byte("\n"), j.code))
	}
}

func (j *job) reflect() {
	code := j.code
	if j.input.dialect != Vulkan {
		code = spirv.TrimNames(spirv.ZeroVariables(code, shadertoyColor), renamePrefix)
		code, j.usedLoose = spirv.MergeBlocks(code, strings.TrimPrefix(loosePrefix, renamePrefix), LooseBlock)
	}
	j.module, j.parseErr = spirv.Import(code, j.input.stage, j.input.options)
}
