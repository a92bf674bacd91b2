package expression

import (
	"fmt"
	"testing"
)

func TestCrewSharesOutManyItemsButNotThePast(t *testing.T) {
	const count = 3 * leastShare
	sources := make([]string, count)
	for i := range sources {
		sources[i] = fmt.Sprint("frame + ", i)
		if i%100 == 0 {
			sources[i] = fmt.Sprint("previous(frame) + 1 + ", i)
		}
	}
	items := itemsOf(t, testScope(), sources...)
	got := make([]float64, count)
	take := func(item int, value *Value) { got[item] = value[0] }
	if few := NewCrew(testInputs.Resolution, items[:2*leastShare-1], 8, take); len(few.shares) != 1 {
		t.Errorf("%d shares of few items", len(few.shares))
	}
	crew := NewCrew(testInputs.Resolution, items, 8, take)
	in := Inputs{Past: &Past{}}
	if len(crew.shares) != 3 {
		t.Fatalf("%d shares", len(crew.shares))
	}
	for _, s := range crew.shares[1:] {
		for _, step := range s.batch.steps {
			if step.node.memory != "" {
				t.Fatal("another goroutine uses the past")
			}
		}
	}
	if n := testing.AllocsPerRun(20, func() { in.Frame++; crew.Eval(&in) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
	for i, value := range got {
		if want := in.Frame + float64(i); value != want {
			t.Fatalf("%s = %v, want %v", sources[i], value, want)
		}
	}
}
