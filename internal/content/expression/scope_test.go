package expression

import (
	"strings"
	"testing"
)

func firstOf(t *testing.T, s *Scope, source string, in *Inputs) float64 {
	t.Helper()
	program, err := s.Compile(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	var value Value
	program.Eval(in, &value)
	return value[0]
}

func TestRoundsAndModules(t *testing.T) {
	scene := NewScope(map[string]string{"i": "100", "next": "i + 1", "sizes": "[1, 2, 3, 4, next]", "idle": "0"})
	round := scene.Round("i", 4)
	module := scene.Module("m/", map[string]Param{"next": {"next + i", round}, "table": {"sizes", round}, "twice": {Source: "2 * next"}})
	for _, c := range []struct {
		scope  *Scope
		source string
		want   float64
	}{
		{round, "i + next", 105}, {round.Round("j", 2), "i * j", 8}, {round.Round("i", 1), "i", 1}, {round, "sizes[i]", 101},
		{module, "twice", 210}, {module, "table[4]", 101},
	} {
		if got := firstOf(t, c.scope, c.source, nil); got != c.want {
			t.Errorf("%s is %v, want %v", c.source, got, c.want)
		}
	}
	for source, want := range map[string]string{
		"sizes": "unknown name", "table[5]": "no index 5", "table[time]": "constant", "previous()": "one value",
	} {
		if _, err := module.Compile(source); err == nil || !strings.Contains(err.Message, want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
	if !scene.Used("i") || scene.Used("idle") {
		t.Error("the params that were used are not the ones noted")
	}
}

func TestPast(t *testing.T) {
	in := &Inputs{Past: &Past{}}
	check := func(frame float64, glow string, before, still float64) {
		t.Helper()
		in.Frame = frame
		s := NewScope(map[string]string{"glow": glow}) // as when a param is changed, and the scene compiled again
		a := firstOf(t, s, "previous(glow)", in)
		b := firstOf(t, s, "frames_since_change(1, glow)", in)
		if a != before || b != still {
			t.Errorf("frame %v: got %v and %v, want %v and %v", frame, a, b, before, still)
		}
	}
	check(0, "5", 5, 0)
	check(1, "5", 5, 1)
	check(1, "5", 5, 1) // drawn again while paused
	check(2, "7", 5, 0)
	check(3, "7", 7, 1)
	in.Past.Forget()
	check(4, "9", 9, 0)

	program, _ := NewScope(nil).Compile("previous(time) + frames_since_change(mouse)")
	var value Value
	if allocations := testing.AllocsPerRun(10, func() { in.Frame++; program.Eval(in, &value) }); allocations > 0 {
		t.Errorf("a frame allocates %v times", allocations)
	}
}
