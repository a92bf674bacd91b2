package shader

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/limit"
)

// CompileAll returns a Result for each Source. Whatever the cache lacks is compiled together,
// since starting a compiler costs as much as a hundred shaders. It is safe to call from several goroutines.
func CompileAll(sources []Source) []Result {
	if len(sources) == 0 {
		return nil
	}
	return compileAll(sources, findCompiler(limit.CompilerSeconds*time.Second))
}

func compileAll(sources []Source, c *compiler) []Result {
	distinct, positions := distinctSources(sources)
	units, lib := make([]*unit, len(distinct)), &library{open: readFile}
	inParallel(len(units), func(i int) { units[i] = prepare(distinct[i], lib) })

	jobs := assignJobs(units)
	inParallel(len(jobs), func(i int) { jobs[i].recall(c) })
	batches := c.batches(jobs)
	inParallel(len(batches), func(i int) { c.compile(batches[i]) })
	inParallel(len(jobs), func(i int) { jobs[i].finish() })

	for _, u := range units {
		if u.job != nil {
			u.explain()
		}
	}
	results := make([]Result, len(sources))
	for i, source := range sources {
		results[i] = units[positions[i]].result(source)
	}
	return results
}

// distinctSources drops the sources that differ from another only in where a scene names them.
func distinctSources(sources []Source) (distinct []Source, positions []int) {
	seen := map[Source]int{}
	for _, source := range sources {
		source.At, source.Origin = diag.Pos{}, diag.Pos{}
		if _, ok := seen[source]; !ok {
			seen[source] = len(distinct)
			distinct = append(distinct, source)
		}
		positions = append(positions, seen[source])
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
		if u.job = byInput[u.input]; u.job == nil {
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
