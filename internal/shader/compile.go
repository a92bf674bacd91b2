package shader

import (
	"context"
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/parallel"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// CompileAll returns a Result for each Source, with one launch of the compiler for all that the cache lacks.
// When ctx ends, the compiler is killed, and the sources that it had not finished fail.
// It is safe to call from several goroutines.
func CompileAll(ctx context.Context, tools *toolchain.Toolchain, sources []Source) []Result {
	c := &compilation{run: tools.Begin(ctx), library: &library{open: readFile}}
	defer c.run.End()
	distinct, positions := distinctSources(sources)
	units := c.compile(distinct)
	guessChannels(distinct, units, c.compile)
	results := make([]Result, len(sources))
	for i, source := range sources {
		results[i] = units[positions[i]].result(source)
	}
	return results
}

// compilation is one call of CompileAll.
type compilation struct {
	run     *toolchain.Run
	library *library
}

func (c *compilation) compile(sources []Source) []*unit {
	units := make([]*unit, len(sources))
	for i, source := range sources {
		units[i] = newUnit(source)
	}
	parallel.Each(units, func(u *unit) { u.prepare(c.library) })

	builds := assignBuilds(units)
	var jobs []*toolchain.Job
	for _, b := range builds {
		if b.job.Code == nil {
			jobs = append(jobs, b.job)
		}
	}
	c.run.Compile(jobs)
	parallel.Each(builds, func(b *build) { b.finish(c.run) })

	for _, u := range units {
		if u.build != nil {
			u.explain()
		}
	}
	return units
}

// distinctSources drops the sources that differ from another only in where a scene names them.
func distinctSources(sources []Source) (distinct []Source, positions []int) {
	type key struct{ text, rest string }
	seen := map[key]int{}
	for _, source := range sources {
		source.At = diag.Pos{}
		source.Origin = diag.Pos{}
		rest := source
		rest.Text = ""
		k := key{source.Text, fmt.Sprintf("%#v", rest)}
		if _, ok := seen[k]; !ok {
			seen[k] = len(distinct)
			distinct = append(distinct, source)
		}
		positions = append(positions, seen[k])
	}
	return distinct, positions
}

// assignBuilds gives units with the same input the same build.
func assignBuilds(units []*unit) []*build {
	var builds []*build
	byInput := map[input]*build{}
	for _, u := range units {
		if u.failed() {
			continue
		}
		u.build = byInput[u.input]
		if u.build == nil {
			u.build = newBuild(u.input)
			byInput[u.input] = u.build
			builds = append(builds, u.build)
		}
	}
	return builds
}
