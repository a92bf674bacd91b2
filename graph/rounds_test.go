package graph_test

import (
	"slices"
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
	var ratios, perRound []float64
	for b.Loop() {
		var few time.Duration // ten times over, so that both sides last as long and meet the same noise
		for range 10 {
			few += compile(1000)
		}
		many := compile(10_000)
		ratios, perRound = append(ratios, 10*float64(many)/float64(few)), append(perRound, float64(many.Microseconds())/10_000)
	}
	slices.Sort(ratios)
	b.ReportMetric(ratios[len(ratios)/2], "x-for-10x-rounds")
	b.ReportMetric(slices.Min(perRound), "µs/round")
}
