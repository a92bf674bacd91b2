// Package toolchain has glslc, glslangValidator, spirv-as and spirv-val do their work: a request goes in, and SPIR-V
// or the compiler's messages come out. It caches both. A request names no file, and it knows nothing of scenes or dialects.
package toolchain

import (
	"cmp"
	"context"
	"time"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/base/parallel"
)

// Toolchain has what outlives one compile: the compiler that waits, and the entries that the cache could not take.
// The zero value is ready to use, by several goroutines at once.
type Toolchain struct {
	Patience time.Duration // for one shader; 0 means the usual limit

	cache   cache
	standby standby
}

func (t *Toolchain) patience() time.Duration {
	return cmp.Or(t.Patience, limit.CompilerSeconds*time.Second)
}

// Run is one use of the tools, for which each is looked for once.
type Run struct {
	ctx       context.Context
	toolchain *Toolchain
	tools     toolbox
	jobs      []*Job
}

// Begin starts a run, which the caller must End. When ctx ends, so do the run's processes, and its unsettled jobs fail.
func (t *Toolchain) Begin(ctx context.Context) *Run {
	return &Run{ctx: ctx, toolchain: t, tools: t.newToolbox()}
}

// Compile settles each job. Whatever the cache lacks is compiled together, since starting a compiler costs
// as much as a hundred shaders.
func (r *Run) Compile(jobs []*Job) {
	r.jobs = append(r.jobs, jobs...)
	parallel.Each(jobs, r.recall)
	parallel.Each(batchesOf(jobs, r.tools), r.compileBatch)
	parallel.Each(jobs, r.settleVersion)
}

// End prepares for the next run.
func (r *Run) End() {
	r.toolchain.rewarm(r.jobs, r.tools)
	r.toolchain.cache.tend(cacheBytes)
}
