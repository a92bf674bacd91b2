package proof

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/vkrun/vkrun/internal/base/diag"
)

func TestAutoPlansAreClean(t *testing.T)        { prove(t, scenes, autoIsClean) }
func TestWrittenBackPlansAreExact(t *testing.T) { prove(t, scenes, manualIsExact) }
func TestAcceptedMutantsAreClean(t *testing.T)  { prove(t, mutants, acceptedIsClean) }
func TestInterruptionsAreClean(t *testing.T)    { prove(t, eitherSync, interruptionsAreClean) }

// prove checks a property of as many scenes as rapid asks for. Those that are refused or excused do not count.
func prove(t *testing.T, from *rapid.Generator[node], holds property) {
	onEachStack(t, func(t *testing.T) { proveHere(t, from, holds) })
}

func proveHere(t *testing.T, from *rapid.Generator[node], holds property) {
	counts := tally{}
	var failed node
	var failure error
	t.Cleanup(func() {
		if failed != nil && holds.of(failed, tally{}) == nil {
			t.Logf("%v\nthis scene fails only at times:\n%s", failure, text(failed))
			return
		}
		if failed != nil {
			smallest, err := smallestFailure(failed, holds)
			t.Logf("%.500v\nthe smallest scene that fails so:\n%s\n%v", holds.of(failed, tally{}), text(smallest), err)
			return
		}
		counts.log(t)
	})
	rapid.Check(t, func(t *rapid.T) {
		for {
			scene := from.Draw(t, "scene")
			err := holds.of(scene, counts)
			if err == nil {
				counts["graphs"]++
				counts.addParts(scene)
				return
			}
			why := setAside(err, from == mutants)
			if why == "" {
				failed, failure = scene, err
				t.Fatal(symptom(err)) // the clean-up shows the scene
			}
			if counts["set aside: "+why]++; counts["set aside: "+why] > 200+20*counts["graphs"] {
				t.Fatalf("hardly any scene counts: %v", err)
			}
		}
	})
}

func (counts tally) log(t *testing.T) {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		fmt.Fprintf(&text, "\n%7d %s", counts[name], name)
	}
	t.Log(&text)
}

func (holds property) of(scene node, counts tally) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return holds(scene, counts)
}

// setAside says why an error is no failure, or "". The generator guesses at its barriers, and at nothing else.
func setAside(err error, mutated bool) string {
	if why, ok := errors.AsType[excuse](err); ok {
		return string(why)
	}
	refused, ok := errors.AsType[refusal](err)
	switch {
	case ok && mutated:
		return "refused"
	case ok && !slices.ContainsFunc(refused.List.Errors(), func(d diag.Diagnostic) bool { return d.Code != diag.WeakBarrier && d.Code != diag.WrongLayout }):
		return "a written barrier is refused"
	}
	return ""
}

// symptom is the start of an error, without the names and counts that shrinking changes.
func symptom(err error) string {
	line, _, _ := strings.Cut(fmt.Sprint(err), "\n")
	if _, code, ok := strings.Cut(line, "error["); ok {
		code, _, _ = strings.Cut(code, "]")
		return line[:7] + code
	}
	if errors.Unwrap(err) != nil {
		line, _, _ = strings.Cut(line, "(")
		return line
	}
	line, _, _ = strings.Cut(line, ":")
	return line
}

func smallestFailure(scene node, holds property) (node, error) {
	want := symptom(holds.of(scene, tally{}))
	scene = minimize(scene, func(smaller node) bool { return symptom(holds.of(smaller, tally{})) == want })
	return scene, holds.of(scene, tally{})
}

// Each of these scenes once broke a property. One with x-refused must now be refused with that code.
func TestRegressions(t *testing.T) { onEachStack(t, regressions) }

func regressions(t *testing.T) {
	paths, _ := filepath.Glob("testdata/regressions/*.yaml")
	if len(paths) == 0 {
		t.Fatal("there are no scenes")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			scene, err := parse(data)
			if err != nil {
				t.Fatal(err)
			}
			if code, ok := scene["x-refused"]; ok {
				if err := acceptedIsClean(scene, tally{}); symptom(err) != fmt.Sprint("refused", code) {
					t.Errorf("got %v, want a refusal with the code %s", err, code)
				}
				return
			}
			for i, holds := range []property{autoIsClean, manualIsExact, acceptedIsClean, interruptionsAreClean} {
				err := holds.of(scene, tally{})
				needsRays := scene["acceleration_structures"] != nil && !on.HasNewLavapipe() && errors.Is(err, errUnsupported)
				needsPredicates := strings.Contains(text(scene), "predicate") && !driverHas("conditionalRendering")
				if err != nil && !needsRays && !needsPredicates && !errors.Is(err, errUnlikeFrames) {
					t.Errorf("property %d: %v", i+1, err)
				}
			}
		})
	}
}
