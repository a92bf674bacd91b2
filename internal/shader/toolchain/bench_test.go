package toolchain

import (
	"context"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/testkit/compilers"
)

type bench struct {
	compilers compilers.Bench
	toolchain *Toolchain
}

func newBench(t *testing.T, programs ...string) bench {
	t.Helper()
	b := bench{compilers.NewBench(t, programs...), &Toolchain{}}
	t.Cleanup(b.toolchain.StopWarming)
	return b
}

func goodRequest() Request {
	return Request{Stage: spirv.Fragment, Minor: 1, Language: GLSL, Text: "#version 450\nvoid main() {}\n"}
}

func (b bench) compile(ctx context.Context, request Request) *Job {
	run := b.toolchain.Begin(ctx)
	defer run.End()
	job := &Job{Request: request}
	run.Compile([]*Job{job})
	run.Keep(job)
	return job
}

func (b bench) expectCode(request Request) []byte {
	b.compilers.T.Helper()
	job := b.compile(b.compilers.T.Context(), request)
	if !spirv.HasMagic(job.Code) {
		b.compilers.T.Fatalf("there is no SPIR-V, but %v and %v", job.Messages, job.Failure)
	}
	return job.Code
}

func (b bench) expectFailure(part string) {
	b.compilers.T.Helper()
	if job := b.compile(b.compilers.T.Context(), goodRequest()); job.Failure == nil || !strings.Contains(job.Failure.Message, part) {
		b.compilers.T.Errorf("the failure is %v, want one with %q", job.Failure, part)
	}
}
