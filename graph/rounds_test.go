package graph_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

// BenchmarkRounds reports how many times longer ten times the rounds take, from the scene's params to its plan.
func BenchmarkRounds(b *testing.B) {
	scene, found := spec.Parse("scene.yaml", []byte(`
params: {rounds: 1}
buffers: {p: {count: 1}, q: {count: 1}}
passes:
  - repeat:
      count: rounds
      swap: [p, q]
      passes:
        - compute:
            groups: [1 + i % 2, 1, 1]
            bind: {From: p, To: q}
            uniforms: {amount: i / rounds}
            shader: |
              layout(binding = 0) readonly buffer From { float a; };
              layout(binding = 1) writeonly buffer To { float b; };
              layout(push_constant) uniform Round { float amount; };
              void main() { b = a + amount; }
`))
	if len(found) > 0 {
		b.Fatal(found)
	}
	b.Setenv("VKRUN_CACHE", b.TempDir())
	compile := func(rounds int) time.Duration {
		start := time.Now()
		expanded, _, _ := scene.WithParams(map[string]string{"rounds": strconv.Itoa(rounds)})
		if plan, found := graph.New(expanded).Compile(graph.Target{}); plan == nil {
			b.Fatal(found)
		}
		return time.Since(start)
	}
	compile(1) // fills the shader cache
	var few, many time.Duration
	for b.Loop() {
		for range 10 {
			few += compile(1000)
		}
		many += compile(10_000)
	}
	b.ReportMetric(10*float64(many)/float64(few), "x-for-10x-rounds")
	b.ReportMetric(float64(many.Microseconds())/float64(b.N)/10_000, "µs/round")
}
