package shader

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
)

// CompileAll returns a Result for each Source. Whatever the cache lacks is compiled together,
// since starting a compiler costs as much as a hundred shaders. It is safe to call from several goroutines.
func CompileAll(sources []Source) []Result {
	if len(sources) == 0 {
		rewarm(nil)
		return nil
	}
	return compileAll(sources, newToolbox(limit.CompilerSeconds*time.Second))
}

func compileAll(sources []Source, tools toolbox) []Result {
	distinct, positions := distinctSources(sources)
	lib := &library{open: readFile}
	compile := func(sources []Source) []*unit { return compileUnits(sources, lib, tools) }
	units := compile(distinct)
	guessChannels(distinct, units, compile)
	rewarm(units)
	tendCache(cacheBytes)
	results := make([]Result, len(sources))
	for i, source := range sources {
		results[i] = units[positions[i]].result(source)
	}
	return results
}

func compileUnits(sources []Source, lib *library, tools toolbox) []*unit {
	units := make([]*unit, len(sources))
	inParallel(len(units), func(i int) { units[i] = prepare(sources[i], lib) })

	jobs := assignJobs(units)
	inParallel(len(jobs), func(i int) { jobs[i].recall(tools) })
	batches := batchesOf(jobs, tools)
	inParallel(len(batches), func(i int) { tools.compilerOf(batches[i][0].input.language).compile(batches[i]) })
	inParallel(len(jobs), func(i int) { jobs[i].finish(tools) })

	for _, u := range units {
		if u.job != nil {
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
		source.At, source.Origin = diag.Pos{}, diag.Pos{}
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

// assignJobs gives units with the same input the same job.
func assignJobs(units []*unit) []*job {
	var jobs []*job
	byInput := map[input]*job{}
	for _, u := range units {
		if u.failed() {
			continue
		}
		u.job = byInput[u.input]
		if u.job == nil {
			u.job = &job{input: u.input}
			byInput[u.input] = u.job
			jobs = append(jobs, u.job)
		}
	}
	return jobs
}

func inParallel(count int, work func(i int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				work(i)
			}
		})
	}
	group.Wait()
}
