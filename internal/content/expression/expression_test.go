package expression

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"
)

var testInputs = Inputs{
	Time: 2, Delta: 0.5, Frame: 4, Resolution: [2]float64{200, 100}, TargetSize: [2]float64{64, 32},
	Mouse: [2]float64{3, 4}, MouseDown: 1, MouseDrag: [4]float64{5, 6, 7, 8},
}

func testScope() *Scope {
	return NewScope(map[string]string{
		"count": "3", "len": "count + 1", "in": "7", "nil": "8", "scale": "2", "tau": "6", "zero": "0", "größe": "5",
		"spin": "time * 2", "ping": "pong", "pong": "1 + ping", "broken": "1 + tmie", "outer": "broken",
	})
}

const camera = "perspective(radians(60), aspect, 0.1, 100) * look_at(vec3(sin(time), 1, 3), vec3(0), vec3(0, 1, 0)) * inverse(rotate(time, vec3(1)))"

// Each result is the type, then the elements to five decimals.
var results = [][2]string{
	{"1. + .5 + 1e3 + 1.0f + 2e-1 + 0x1f + 2u", "float 1035.7"},
	{"1/2", "float 0.5"},
	{"[-1 % 3, 2**3**2, -2^2, 99999999999999999999 > 1]", "vec4 2 512 -4 1"},
	{"[!0 * 5, !1 + 1, 1 != 2, not true]", "vec4 5 1 1 0"},
	{"[1 < 2 && 2 <= 2, 1 > 2 || 1 >= 2, 1 < 2 < 3, true and false]", "vec4 1 0 1 0"},
	{"[mouse == [3, 4], mouse != [3, 4]]", "vec2 1 0"},
	{"time>1?.5:1.", "float 0.5"},
	{"time > 3 ? vec2(1) : mouse", "vec2 3 4"},
	{"zero > 0 ? 1/zero : 9", "float 9"},
	{"zero && 1/zero", "float 0"},
	{"[count, len, in, nil] + größe", "vec4 8 9 12 13"},
	{"[tau, PI - pi, scale(scale)[0].x, spin]", "vec4 6 0 2 4"},
	{"[delta, frame, aspect, mouse_down]", "vec4 0.5 4 2 1"},
	{"vec4(resolution, target_size)", "vec4 200 100 64 32"},
	{"mouse_drag.wzyx + mouse_drag.rrrr + mouse_drag.q + mouse_drag[1]", "vec4 27 26 25 24"},
	{"[sin(pi/6), cos(pi/3), tan(pi/4), atan(1, -1)]", "vec4 0.5 0.5 1 2.35619"},
	{"degrees([asin(0.5), acos(0.5), atan(1), radians(7)])", "vec4 30 60 45 7"},
	{"[sinh(1), cosh(1), tanh(1), asinh(1) + acosh(2) + atanh(0.5)]", "vec4 1.1752 1.54308 0.76159 2.74764"},
	{"[pow(2, 3), log(exp(2)), exp2(4), log2(32)]", "vec4 8 2 16 5"},
	{"[sqrt(9), inversesqrt(4), abs(-2), sign(-3)]", "vec4 3 0.5 2 -1"},
	{"[floor(-1.5), ceil(-1.5), round(1.6), trunc(-1.6)]", "vec4 -2 -1 2 -1"},
	{"[fract(-0.25), mod(-1, 4), int(-2.7), float(mouse)]", "vec4 0.75 3 -2 3"},
	{"vec4(min(mouse, 3.5), max(3.5, mouse))", "vec4 3 3.5 3.5 4"},
	{"vec4(clamp([-1, 2], 0, 1), mix(mouse, vec2(5, 8), 0.5))", "vec4 0 1 4 6"},
	{"vec3(step(4, mouse), smoothstep(0, 4, 1))", "vec3 0 1 0.15625"},
	{"[length(mouse), distance(mouse, [3, 1]), dot(mouse, mouse)]", "vec3 5 3 25"},
	{"cross([1, 0, 0], [0, 1, 0])", "vec3 0 0 1"},
	{"vec4(normalize(mouse), reflect([1, -1], [0, 1]))", "vec4 0.6 0.8 1 1"},
	{"vec4(refract([0.6, -0.8], [0, 1], 0.5), refract([0.8, -0.6], [0, 1], 2))", "vec4 0.3 -0.95394 0 0"},
	{"faceforward([0, 1], [0, 1], [0, 1])", "vec2 0 -1"},
	{"vec2(mouse_drag)", "vec2 5 6"},
	{"mat2(time)", "mat2 2 0 0 2"},
	{"mat3(mat2(1, 2, 3, 4))", "mat3 1 2 0 3 4 0 0 0 1"},
	{"mat2(scale(2, 3, 4))", "mat2 2 0 0 3"},
	{"mat2(1, 2, 3, 4) * mat2([5, 6], [7, 8])", "mat2 23 34 31 46"},
	{"mat2(1, 2, 3, 4) * 2 + 1", "mat2 3 5 7 9"},
	{"[[1, 2, 3], [4, 5, 6]] * [1, 10]", "vec3 41 52 63"},
	{"[1, 10, 100] * [[1, 2, 3], [4, 5, 6]]", "vec2 321 654"},
	{"transpose([[1, 2, 3], [4, 5, 6]])", "mat3x2 1 4 2 5 3 6"},
	{"inverse(mat2(1, 2, 3, 4))", "mat2 -2 1 1.5 -0.5"},
	{"determinant(scale([2, 3, 4]) * rotate(1, vec3(1)))", "float 24"},
	{"inverse(" + camera + ") * " + camera, "mat4 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"},
	{"translate([1, 2, 3]) * vec4(1)", "vec4 2 3 4 1"},
	{"rotate(pi/2, [0, 0, 5]) * vec4(1, 0, 0, 1)", "vec4 0 1 0 1"},
	{"rotate(2*pi/3, vec3(1)) * vec4(1, 2, 3, 1)", "vec4 3 1 2 1"},
	{"look_at([5, 0, 0], vec3(0), [0, 1, 0]) * vec4(0, 2, -1, 1)", "vec4 1 2 -5 1"},
	{"perspective(pi/2, 2, 1, 10) * vec4(2, 1, -1, 1)", "vec4 1 -1 0 1"},
	{"perspective(pi/2, 2, 1, 10) * vec4(0, 0, -10, 1)", "vec4 0 0 10 10"},
	{"ortho(1, 3, 2, 6, 1, 5) * vec4(3, 6, -5, 1)", "vec4 1 -1 1 1"},
	{"ortho(1, 3, 2, 6, 1, 5) * vec4(1, 2, -1, 1)", "vec4 -1 1 0 1"},
}

func TestResults(t *testing.T) {
	for _, test := range results {
		program, err := testScope().Compile(test[0])
		if err != nil {
			t.Errorf("%s: %v", test[0], err)
			continue
		}
		var value Value
		program.Eval(&testInputs, &value)
		got := program.Type().String()
		for _, x := range value[:program.Type().size()] {
			got += fmt.Sprint(" ", math.Round(x*1e5)/1e5+0)
		}
		if got != test[1] {
			t.Errorf("%s = %s, want %s", test[0], got, test[1])
		}
	}
}

var faults = []struct {
	source string
	offset int
	want   string
}{
	{" ", 0, "empty"},
	{"größe + tmie", 8, `did you mean "time"`},
	{"lookAt(1)", 0, `did you mean "look_at"`},
	{"filter(mouse)", 0, "unknown function"},
	{"sin", 0, "is a function"},
	{"rotate(time", 6, "commas cut an expression"},
	{"0)", 1, "closes nothing"},
	{"(1]", 2, "cannot close"},
	{"1 +", 2, "ends too early"},
	{"mouse.", 5, "ends too early"},
	{"0,5", 1, "with a point"},
	{"1 2", 2, "is missing"},
	{"2pi", 0, "2 * pi"},
	{"2(3)", 0, "is missing"},
	{"1 ! 2", 2, "unexpected"},
	{"'a'", 0, "strings"},
	{"1..3", 0, "ranges"},
	{"1 ?? 3", 2, "no operator"},
	{"1 ?: 3", 0, "is missing"},
	{"1 | abs()", 2, "pipes"},
	{"{a: 1}", 0, "maps"},
	{"let a = 1; a", 0, `"let"`},
	{"7 // 2", 2, "floor"},
	{"mouse[0:1]", 5, "slices"},
	{"mouse.length()", 6, "methods"},
	{"mouse.z", 6, "vec2 has no .z"},
	{"mouse.xg", 6, "one of xy, rg, st"},
	{"mouse[2]", 5, "0 to 1"},
	{"mouse[frame]", 5, "constant"},
	{"mouse + vec3(1)", 6, "vec2 + vec3"},
	{"mat4(1) * vec3(1)", 8, "vec4(p, 1)"},
	{"mouse < 1", 6, "takes floats"},
	{"mouse ? 1 : 2", 0, "not a vec2"},
	{"time ? mouse : 2", 15, "vec2 and float"},
	{"vec3(1, 2)", 0, "3 components, but got (float, float)"},
	{"vec2(1, 2, 3)", 0, "2 components"},
	{"[1, mouse]", 0, "(float, vec2)"},
	{"[1, 2, 3, 4, 5]", 0, "2 to 4"},
	{"rotate([0, 1, 0], 1)", 0, "(float radians, vec3 axis)"},
	{"perspective(60, 1, 1, 9)", 0, "radians(60)"},
	{"time / 0", 5, "division by zero"},
	{"time + sqrt(-1)", 7, "not a number"},
	{"1e999", 0, "too large"},
	{"inverse(mat3(1, 2, 3, 4, 5, 6, 7, 8, 9))", 0, "no inverse"},
	{"look_at([0, 1, 0], vec3(0), [0, 1, 0])", 0, "up must not"},
	{"2 * ping", 4, "ping -> pong -> ping"},
	{"2 * outer", 4, `in param "broken": unknown name "tmie"`},
}

func TestFaults(t *testing.T) {
	for _, test := range faults {
		_, err := testScope().Compile(test.source)
		if err == nil || err.Limit || err.Offset != test.offset || !strings.Contains(err.Message+"; "+err.Hint, test.want) {
			t.Errorf("%s: got %#v, want %q at %d", test.source, err, test.want, test.offset)
		}
	}
}

func TestLimits(t *testing.T) {
	params := map[string]string{"double0": "time", "chain0": "time"}
	for i := 1; i <= 50_000; i++ {
		params[fmt.Sprint("double", i)] = fmt.Sprintf("double%d + double%[1]d", i-1)
		params[fmt.Sprint("chain", i)] = fmt.Sprint("chain", i-1)
	}
	for _, source := range []string{
		"double60", "chain50000", strings.Repeat(" ", 5000) + "1", strings.Repeat("1+", 1500) + "1",
		strings.Repeat("(0<", 100) + "time" + strings.Repeat("<1)", 100),
	} {
		if _, err := NewScope(params).Compile(source); err == nil || !err.Limit || !strings.Contains(err.Message, "limit") {
			t.Errorf("%.20s: got %v, want a limit", source, err)
		}
	}
}

func TestAnimated(t *testing.T) {
	for source, want := range map[string]bool{
		"spin": true, "delta": true, "frame": true, "mouse.x": true, "mouse_down": true, "mouse_drag": true,
		"resolution * aspect + target_size": false, "count": false, "zero ? time : 1": false,
	} {
		if program, err := testScope().Compile(source); err != nil || program.Animated() != want {
			t.Errorf("%s: error %v, want animated %v", source, err, want)
		}
	}
	if !IsVariable("aspect") || IsVariable("pi") {
		t.Error("aspect is a variable and pi is not")
	}
}

func TestConstantsFoldOnce(t *testing.T) {
	scope := testScope()
	first, _ := scope.Compile("scale(len) * translate(1, 2, 3)")
	second, _ := scope.Compile("scale(len) * translate(1, 2, 3)")
	if first != second || len(first.root.args) != 0 {
		t.Error("want one shared program, with nothing left to compute")
	}
}

func TestEvalSharesAndAllocatesNothing(t *testing.T) {
	program, _ := testScope().Compile(camera)
	eval := func(time float64) (out Value) {
		program.Eval(&Inputs{Time: time}, &out)
		return out
	}
	if n := testing.AllocsPerRun(10, func() { eval(1) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
	var group sync.WaitGroup
	for _, time := range []float64{1, 2} {
		want := eval(time)
		group.Go(func() {
			for range 1000 {
				if eval(time) != want {
					t.Error("the result changed")
					return
				}
			}
		})
	}
	group.Wait()
}

func FuzzCompile(f *testing.F) {
	for _, test := range results {
		f.Add(test[0])
	}
	for _, test := range faults {
		f.Add(test.source)
	}
	f.Add(`size(a/b.previous, 1).x * count( "c d") - levels(e-2)`)
	f.Fuzz(func(t *testing.T, source string) {
		program, err := testScope().Compile(source)
		if err != nil {
			if err.Message == "" || err.Hint == "" || err.Offset < 0 || err.Offset > len([]rune(source)) {
				t.Fatalf("bad error %#v", err)
			}
			return
		}
		var value Value
		program.Eval(&testInputs, &value)
		if program.root.varies == "" && !value.finite() {
			t.Fatalf("constant %v", value)
		}
		for _, x := range value[program.Type().size():] {
			if x != 0 {
				t.Fatalf("%s with stray elements: %v", program.Type(), value)
			}
		}
	})
}

func BenchmarkEval(b *testing.B) {
	program, _ := testScope().Compile(camera)
	var out Value
	for b.Loop() {
		program.Eval(&testInputs, &out)
	}
}
