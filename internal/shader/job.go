package shader

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/internal/spirv"
)

// cacheKind changes whenever the compiler's options or the form of an entry do.
const cacheKind = "glsl-1"

// input is everything that decides a module, but for the compiler. It names no file.
type input struct {
	stage  spirv.Stage
	minor  int
	text   string
	binary bool // text is SPIR-V already
	zeroed bool // variables start as zero
}

func (in input) key() string { return fmt.Sprint(in.stage, " ", in.minor, " ", in.text) }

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

	module   *spirv.Module
	parseErr error
}

func (j *job) settled() bool { return j.code != nil || j.verdict.rejected() || j.failure != nil }

// recall settles the job without a launch if it can. With no compiler, any compiler's entry will do.
func (j *job) recall(c *compiler) {
	if j.input.binary {
		j.code = []byte(j.input.text)
		return
	}
	if entry, ok := cacheGet(cacheKind, j.input.key()); ok {
		head, code, _ := bytes.Cut(entry, []byte("\n"))
		var v verdict
		if json.Unmarshal(head, &v) == nil && (c.path == "" || v.Compiler == c.identity) {
			j.verdict, j.code = v, code
			return
		}
	}
	if line := overgrownLine(j.input.text); line > 0 {
		j.failure = &failure{diag.Limit, fmt.Sprintf("macros expand to more than the limit of %d words", limit.ShaderTokens),
			"use a loop or a function in place of macros that repeat each other", line}
	} else if c.path == "" {
		j.failure = &failure{code: diag.NoCompiler, hint: installHint(),
			message: "GLSL needs a compiler, and neither glslc nor glslangValidator is on the PATH"}
	}
}

// finish reflects the job's module, and caches a new verdict.
func (j *job) finish() {
	if j.failure != nil {
		return
	}
	if code := j.code; !j.verdict.rejected() {
		if j.input.zeroed {
			code = spirv.ZeroVariables(code)
		}
		j.module, j.parseErr = spirv.Parse(code, j.input.stage)
	}
	// Output that does not parse may come of a full disk, so it is not kept.
	if !j.fresh || j.parseErr != nil {
		return
	}
	if head, err := json.Marshal(j.verdict); err == nil {
		cachePut(cacheKind, j.input.key(), slices.Concat(head, []byte("\n"), j.code))
	}
}
