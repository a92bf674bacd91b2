package toolchain

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/glsl"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// cacheKind changes whenever the compiler's options or the form of an entry do.
const cacheKind = "shaders-2"

// Language is what a shader's text is written in, as a scene spells it.
type Language string

// The languages.
const (
	GLSL     Language = "glsl"
	HLSL     Language = "hlsl"
	Assembly Language = "spvasm"
)

// Request is everything that decides a shader's SPIR-V, but for the compiler.
type Request struct {
	Stage    spirv.Stage
	Minor    int // the target is Vulkan 1.Minor, from 1 to NewestMinor
	Language Language
	Entry    string // of HLSL: an identifier of at most LongestEntry characters
	Text     string // with nothing left to include; GLSL starts with its #version
}

func (r Request) key() string {
	return fmt.Sprintf("%s %d %s%s %q %s", r.Stage, r.Minor, r.Language, r.assemblyTarget(), r.Entry, r.Text)
}

// Job is a request, and what has become of it. Once it is settled it has SPIR-V, an error among its messages, or a failure.
type Job struct {
	Request  Request
	Code     []byte
	Messages []Message
	Failure  *Failure

	madeBy string // the identity of the compiler; empty unless the cache has yet to get the job
}

// Failure is the reason that no compiler gave a verdict. It is never cached.
type Failure struct {
	Code          diag.Code
	Message, Hint string
	Line          int // of the request's text, if one is to blame
}

// Cancelled returns the failure of work whose context has ended.
func Cancelled() *Failure {
	return &Failure{Code: diag.Limit, Message: "compiling was cancelled", Hint: "check the scene again"}
}

// Rejected reports whether the compiler found an error.
func (j *Job) Rejected() bool {
	return slices.ContainsFunc(j.Messages, func(m Message) bool { return !m.Warning })
}

func (j *Job) settled() bool { return j.Code != nil || j.Rejected() || j.Failure != nil }

// verdict is the first line of a cache entry, in JSON. The SPIR-V follows it.
type verdict struct {
	Compiler string
	Messages []Message
}

// recall settles a job without a launch if it can. With no compiler, any compiler's entry will do.
func (r *Run) recall(j *Job) {
	compiler := r.tools.compilerOf(j.Request.Language)
	key := j.Request.key()
	if entry, ok := r.toolchain.cache.get(cacheKind, key); ok {
		head, code, _ := bytes.Cut(entry, []byte("\n"))
		var v verdict
		if json.Unmarshal(head, &v) == nil && (compiler.path == "" || v.Compiler == compiler.identity()) {
			j.Messages = v.Messages
			j.Code = code
			return
		}
	}
	switch line := glsl.OvergrownLine(j.Request.Text); {
	case line > 0:
		j.Failure = &Failure{
			Code:    diag.Limit,
			Message: fmt.Sprintf("macros expand to more than the limit of %d words", limit.ShaderTokens),
			Hint:    "use a loop or a function in place of macros that repeat each other",
			Line:    line,
		}
	case compiler.path == "":
		j.Failure = missingCompiler(j.Request.Language)
	default:
		j.Failure = r.toolchain.cache.adoptedFailure(key)
	}
}

// Keep caches a job that has been compiled. Leave out one whose SPIR-V does not parse, which may come of a full disk.
func (r *Run) Keep(j *Job) {
	if j.madeBy == "" {
		return
	}
	if head, err := json.Marshal(verdict{j.madeBy, j.Messages}); err == nil {
		r.toolchain.cache.put(cacheKind, j.Request.key(), slices.Concat(head, []byte("\n"), j.Code))
	}
}
