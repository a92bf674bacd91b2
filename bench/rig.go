//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/testkit/xvfb"
)

// rig is the scratch folder, in which every program runs, and the X server.
type rig struct {
	ctx          context.Context
	root, folder string
	screen       *xvfb.Server
	pairs        int
	caches       int      // how many have been begun
	linker       []string // what comes before each program of the scratch folder

	moreEnvironment []string // of the benchmark that is running
}

func (r *rig) open() {
	r.root = must(os.Getwd())
	if _, err := os.Stat("bench/baseline"); err != nil {
		fail("run this from the top of the repository: %w", err)
	}
	r.folder = must(os.MkdirTemp("", "vkrun-bench-"))
	r.screen = must(xvfb.Open())
	check(os.CopyFS(r.folder, os.DirFS("bench/scenes")))
	r.write("fullscreen.spv", string(must(os.ReadFile("internal/shader/fullscreen.spv"))))
	for _, name := range []string{"pattern.frag", "blur.frag", "mix.frag", "object.vert", "shade.frag", "stir.comp", "cells.frag"} {
		r.run("glslc", name, "-o", strings.TrimSuffix(name, filepath.Ext(name))+".spv")
	}
	r.writeObjects()
	r.run("go", "build", "-C", r.root, "-o", r.folder, "./cmd/vkrun", "./bench/allocations", "./bench/empty")
	sources := must(filepath.Glob(filepath.Join(r.root, "bench/baseline/*.c")))
	r.run("gcc", append(sources, "-O2", "-Wall", "-Werror", "-o", "baseline", "-lglfw", "-lvulkan", "-lm")...)
}

func (r *rig) close() {
	if r.screen != nil {
		r.screen.Close()
	}
	os.RemoveAll(r.folder)
}

// write puts a file in the scratch folder.
func (r *rig) write(name, text string) {
	path := filepath.Join(r.folder, name)
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, []byte(text), 0o644))
}

// emptyCache gives the runs that follow a new cache, both vkrun's and Mesa's.
func (r *rig) emptyCache() { r.caches++ }

func (r *rig) environment() []string {
	cache := filepath.Join(r.folder, fmt.Sprint("cache", r.caches))
	return append(slices.Concat(os.Environ(), r.moreEnvironment),
		"DISPLAY="+r.screen.Display, "XDG_RUNTIME_DIR="+r.folder, "VKRUN_CACHE="+cache, "MESA_SHADER_CACHE_DIR="+cache+"-mesa")
}

// interleave runs the two sides in pairs, which take turns to go first.
func (r *rig) interleave(our, baseline func() usage) (ours, baselines usages) {
	runs := r.inTurns(our, baseline)
	return runs[0], runs[1]
}

// inTurns runs the sides forwards and backwards by turns, and returns each one's runs.
func (r *rig) inTurns(sides ...func() usage) []usages {
	runs := make([]usages, len(sides))
	for round := range r.pairs {
		for side := range sides {
			if round%2 == 1 {
				side = len(sides) - 1 - side
			}
			runs[side] = append(runs[side], sides[side]())
		}
	}
	return runs
}

// compare is interleave after one run of each side that does not count, and that fills the caches.
func (r *rig) compare(our, baseline func() usage) (ours, baselines usages) {
	our()
	baseline()
	return r.interleave(our, baseline)
}

func (r *rig) hardware() string {
	load, _, _ := strings.Cut(string(must(os.ReadFile("/proc/loadavg"))), " ")
	return fmt.Sprintf("- CPU: %s, %d cores, load %s at the start\n- Memory: %.1f GiB\n- Vulkan: %s, under Xvfb\n- Tools: %s, %s, glslc %s",
		procValue("/proc/cpuinfo", "model name"), runtime.NumCPU(), load, procBytes("/proc/meminfo", "MemTotal")/(1<<30),
		r.devices(), runtime.Version(), firstLine(r.output("gcc", "--version")), firstLine(r.output("glslc", "--version")))
}

// devices gives the numbered lines of vkrun devices.
func (r *rig) devices() string {
	var names []string
	for line := range strings.Lines(r.output("./vkrun", "devices")) {
		if name, found := strings.CutPrefix(line, fmt.Sprint(len(names), ": ")); found {
			names = append(names, strings.TrimSpace(name))
		}
	}
	return strings.Join(names, "; ")
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func procValue(path, key string) string {
	for line := range strings.Lines(string(must(os.ReadFile(path)))) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == key {
			return strings.TrimSpace(value)
		}
	}
	return "unknown"
}

func procBytes(path, key string) (bytes float64) {
	must(fmt.Sscanf(procValue(path, key), "%f kB", &bytes))
	return bytes * 1024
}
