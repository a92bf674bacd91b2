//go:build linux

package main

// Which driver and compiler the benchmarks run on.

import (
	"os"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/testkit/debian13"
	"github.com/vkrun/vkrun/internal/testkit/stack"
)

// table is the benchmarks that run on one driver and compiler.
type table struct {
	benchmarks []benchmark
	onDebian13 bool
}

// tablesFor takes the value of -stack. With both, Debian 13 repeats only what depends most on the driver and the compiler,
// and has the rays to itself. If the system's lavapipe is as new, one table has it all.
func tablesFor(chosen []benchmark, stacks string) []table {
	if stacks == "debian13" || stack.Newest().Layer != stack.Debian13 {
		return []table{{chosen, stacks == "debian13"}}
	}
	var onSystem, onDebian13 []benchmark
	for _, b := range chosen {
		kind, _, _ := strings.Cut(b.name, "-")
		if kind != "rays" {
			onSystem = append(onSystem, b)
		}
		if stacks == "both" && slices.Contains([]string{"frame", "rays", "start", "test"}, kind) {
			onDebian13 = append(onDebian13, b)
		}
	}
	return slices.DeleteFunc([]table{{onSystem, false}, {onDebian13, true}}, func(t table) bool { return t.benchmarks == nil })
}

// moveToDebian13 gives all later runs Debian 13's driver and compiler, both vkrun's and the baselines'.
// It changes the benchmark's own environment, since that is where glslc is looked up.
func (r *rig) moveToDebian13() {
	r.linker = must(debian13.Linker())
	for _, variable := range must(debian13.Environment()) {
		name, value, _ := strings.Cut(variable, "=")
		check(os.Setenv(name, value))
	}
	r.emptyCache()
}
