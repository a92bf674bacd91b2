package expression

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func itemsOf(t testing.TB, scope *Scope, sources ...string) (items []Item) {
	for _, source := range sources {
		program, err := scope.Compile(source)
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		items = append(items, Item{program, testInputs.TargetSize})
	}
	return items
}

// requireSameAsAlone runs some frames, of which one is drawn twice, as in a pause.
func requireSameAsAlone(t *testing.T, items []Item, source func(item int) string) {
	batch := NewBatch(testInputs.Resolution, items)
	together, alone := testInputs, testInputs
	together.Past, alone.Past = &Past{}, &Past{}
	for _, frame := range []float64{0, 1, 2, 2, 3} {
		together.Frame, alone.Frame = frame, frame
		together.Time, alone.Time = frame/3, frame/3
		taken := 0
		batch.Eval(&together, func(i int, got *Value) {
			var want Value
			alone.TargetSize = items[i].TargetSize
			items[i].Program.Eval(&alone, &want)
			for e := range want {
				if math.Float64bits(got[e]) != math.Float64bits(want[e]) && !(math.IsNaN(got[e]) && math.IsNaN(want[e])) {
					t.Fatalf("frame %v: %s = %v, and alone %v", frame, source(i), *got, want)
				}
			}
			taken++
		})
		if taken != len(items) {
			t.Fatalf("%d values for %d items", taken, len(items))
		}
	}
}

func TestBatchGivesWhatEachProgramGives(t *testing.T) {
	sources := []string{
		"time - 1", "1 - time", "-time", "!time", "time * 0", "time * -0", "atan(time)", "atan(time, time)", "scale(time)", "scale(vec3(time, 0, 0))",
		"mat2(time)", "vec4(time)", "mat2(vec4(time))", "vec2(time, frame).xy", "vec2(time, frame).yx",
		"mat3(mat2(time))", "int(time)", "float(-time)",
		"mat2(time, 1, 2, 3) * mouse", "mouse * mat2(time, 1, 2, 3)", "target_size * time", "aspect + frame",
		"previous(time * target_size)", "previous(previous(spin))", "frames_since_change(floor(time * 2), target_size)", "frames_since_change(mouse)",
	}
	for _, test := range results {
		sources = append(sources, test[0])
	}
	items := itemsOf(t, testScope(), sources...)
	for _, item := range items {
		items = append(items, Item{item.Program, [2]float64{5, 7}})
	}
	requireSameAsAlone(t, items, func(i int) string { return sources[i%len(sources)] })
}

// Few kinds of part make many parts that are alike, or nearly.
func TestBatchOfRandomExpressions(t *testing.T) {
	forms := map[byte][]string{
		'F': {"time", "2", "frame", "aspect", "(F + F)", "(F - F)", "(F * F)", "sin(F)", "cos(F)",
			"dot(V, V)", "V.y", "V.z", "previous(F)", "(F > F ? F : F)", "mix(F, F, F)"},
		'V': {"vec3(1, 2, 3)", "vec3(target_size, time)", "vec3(F)", "vec3(F, F, F)", "(V * F)",
			"cross(V, V)", "V.zxy", "(M * vec4(V, 1)).xyz", "M[1].xyz"},
		'M': {"mat4(2)", "mat4(time)", "(M * M)", "(M + M)", "(M * F)", "translate(V)", "scale(V)", "rotate(F, V)", "transpose(M)", "previous(M)"},
	}
	random := rand.New(rand.NewPCG(1, 2))
	var write func(kind byte, depth int) string
	write = func(kind byte, depth int) (source string) {
		choices := forms[kind]
		if depth == 0 {
			choices = choices[:2]
		}
		for _, c := range []byte(choices[random.IntN(len(choices))]) {
			if forms[c] != nil {
				source += write(c, depth-1)
			} else {
				source += string(c)
			}
		}
		return source
	}
	var sources []string
	var items []Item
	for scope := testScope(); len(items) < 2000; {
		source := write("FVM"[random.IntN(3)], 3)
		if program, err := scope.Compile(source); err == nil {
			sources = append(sources, source)
			items = append(items, Item{program, [2]float64{float64(random.IntN(2)), 1}})
		}
	}
	requireSameAsAlone(t, items, func(i int) string { return sources[i] })
}

func objects(t testing.TB, count int, shared string) *Batch {
	sources := make([]string, count)
	for i := range sources {
		sources[i] = fmt.Sprintf("%s * translate(%d, 0, 0) * rotate(time + %[2]d, vec3(0, 0, 1))", shared, i)
	}
	return NewBatch(testInputs.Resolution, itemsOf(t, NewScope(map[string]string{"camera": camera}), sources...))
}

func TestBatchWorksOutSharedPartsOnce(t *testing.T) {
	for _, shared := range []string{"camera", camera} {
		one, many := objects(t, 1, shared), objects(t, 101, shared)
		if each := float64(many.Steps()-one.Steps()) / 100; each != 4 {
			t.Errorf("%.20s: an object takes %v steps, want a sum, a rotation and two products", shared, each)
		}
		places := map[*Value]bool{}
		for _, s := range many.steps {
			places[s.out] = true
		}
		if len(places) > 12 {
			t.Errorf("the steps write to %d places", len(places))
		}
		in := testInputs
		if n := testing.AllocsPerRun(10, func() { many.Eval(&in, func(int, *Value) {}) }); n != 0 {
			t.Errorf("%v allocations", n)
		}
	}
}

func TestBatchFoldsWhatDependsOnlyOnSizes(t *testing.T) {
	items := itemsOf(t, testScope(), "perspective(1, aspect, 1, 9) * scale(target_size.x) * time")
	if steps := NewBatch(testInputs.Resolution, items).Steps(); steps != 3 {
		t.Errorf("%d steps, want reading time, spreading it and the product", steps)
	}
}

func BenchmarkObjects(b *testing.B) {
	batch := objects(b, 10_000, "camera")
	in := testInputs
	for b.Loop() {
		batch.Eval(&in, func(int, *Value) {})
	}
}

func TestSourcesOfOneShapeAreParsedOnce(t *testing.T) {
	scope := testScope()
	items := itemsOf(t, scope, "max(12, 3) - 1", "min(45, 6) - 2", "min(45, 6) + 2")
	for i, want := range []float64{11, 4, 8} {
		if got := items[i].Program.root.value[0]; got != want {
			t.Errorf("source %d gives %v, want %v", i, got, want)
		}
	}
	if _, err := scope.Compile("mnx(45, 6) - 2"); err == nil || len(scope.shared.shapes) != 2 {
		t.Errorf("%d shapes, and the error %v", len(scope.shared.shapes), err)
	}
}
