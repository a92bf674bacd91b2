package suite

// Tests scenes in worker processes.
//
// The parent never loads Vulkan. It starts the workers, and while they load the driver it compiles all the shaders
// into the cache, with as few launches of the compiler as one process would need. Each worker then takes the next
// scene whenever it is free, and reads, checks and runs that itself. A worker that ends is replaced for the next scene.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
	"github.com/vkrun/vkrun/internal/tool/worker"
)

const (
	// mostJobsByDefault bounds the memory of a suite, and the devices that one GPU must hold.
	mostJobsByDefault = 8
	// driverPatience is the least time that a driver gets to start and to shut down, however short a scene's timeout is.
	driverPatience = 30 * time.Second
)

// TestInWorkers is Test in worker processes, each of which must call Serve. The results and the log are in the order of the entries.
func TestInWorkers(ctx context.Context, entries []*Entry, options Options, report func(Result)) error {
	jobs := make([]*job, len(entries))
	for i, e := range entries {
		jobs[i] = &job{entry: e, done: make(chan Result, 1)}
	}
	batches := batchesOf(jobs)
	next := make(chan []*job, len(batches))
	for _, batch := range batches {
		next <- batch
	}
	close(next)

	compiled := sync.OnceValue(func() toolchain.Handover {
		return options.Loader.Tools.HandOver(func() { options.Loader.Precompile(ctx, Scenes(entries)) })
	})
	failures := make([]error, min(cmp.Or(options.Jobs, min(runtime.GOMAXPROCS(0), mostJobsByDefault)), len(batches)))
	var supervisors sync.WaitGroup
	for i := range failures {
		supervisors.Go(func() { failures[i] = (&supervisor{options: options, compiled: compiled}).work(ctx, next) })
	}
	for _, j := range jobs {
		j.log.release(options.Backend.Log)
		result := <-j.done
		if ctx.Err() != nil {
			break
		}
		report(result)
	}
	supervisors.Wait()
	return cmp.Or(ctx.Err(), cmp.Or(failures...))
}

// supervisor gives scenes to one worker at a time.
type supervisor struct {
	options  Options
	compiled func() toolchain.Handover       // waits until the shaders are compiled
	process  *worker.Process[request, reply] // nil until it is needed, and after it has ended
}

func (s *supervisor) work(ctx context.Context, batches <-chan []*job) error {
	for batch := range batches {
		for _, j := range batch {
			result := unrun(j.entry)
			if j.entry.Scene != nil && ctx.Err() == nil {
				s.test(ctx, j, &result)
			}
			j.done <- result
		}
	}
	return s.end(ctx)
}

func (s *supervisor) test(ctx context.Context, j *job, result *Result) {
	isNew := s.process == nil
	if isNew {
		var err error
		s.process, err = worker.Start[request, reply](s.options.Backend.Verbose)
		if err != nil {
			result.judge(err, 0)
			return
		}
	}
	s.process.Send(request{Load: []byte(j.entry.Path)})
	run := request{Run: true}
	if isNew {
		run.Shaders = s.compiled()
	}
	s.process.Send(run)

	now := checking
	began := time.Now()
	deadline := time.Time{} // checking has the limits of validate
	for {
		r, err := s.receive(ctx, deadline)
		switch {
		case err != nil:
			s.process = nil
			result.Took = time.Since(began)
			s.blame(result, now, err)
			return
		case r.Result != nil:
			*result = *r.Result
			result.Path = j.entry.Path
			result.Found = r.Found.unpack()
			return
		case r.Phase == starting:
			result.Found = r.Found.unpack()
			deadline = time.Now().Add(s.patience())
		case r.Phase == preparing:
			began = time.Now()
			deadline = time.Now().Add(s.options.Timeout)
		case r.Phase == building:
			result.Device = r.Device
		}
		now = max(now, r.Phase)
		j.log.add(r.Log)
	}
}

func (s *supervisor) patience() time.Duration { return max(s.options.Timeout, driverPatience) }

// receive waits for a reply until the deadline, if that is not zero.
func (s *supervisor) receive(ctx context.Context, deadline time.Time) (reply, error) {
	if !deadline.IsZero() {
		var cancel func()
		ctx, cancel = context.WithDeadline(ctx, deadline)
		defer cancel()
	}
	return s.process.Receive(ctx)
}

// blame sets the outcome of a scene whose worker ended, or was killed, in that phase.
func (s *supervisor) blame(result *Result, at phase, err error) {
	switch {
	case errors.Is(err, context.DeadlineExceeded) && at == starting:
		result.Outcome = Broke
		result.Reason = fmt.Sprintf("timed out: the driver did not start within %s; check it with vulkaninfo", s.patience())
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		result.judge(err, s.options.Timeout)
	case at <= starting:
		result.Outcome = Crashed
		result.Reason = describeEnd(err, "before the scene began", "check it with vulkaninfo")
	case at <= building:
		result.Outcome = Crashed
		result.Reason = describeEnd(err, "while it made the scene's resources and pipelines", "try --validate, or another --device")
	default:
		result.Outcome = Crashed
		result.Reason = describeEnd(err, "while it ran the scene",
			"look for a shader that reads or writes out of bounds, or try --validate or another --device")
	}
}

// describeEnd says how and when a worker ended. The advice is for a crash of the driver.
func describeEnd(err error, when, advice string) string {
	crash, crashed := errors.AsType[*worker.Crash](err)
	switch {
	case !crashed:
		return fmt.Sprintf("the driver ended its process %s; %s", when, advice)
	case crash.InDriver:
		return fmt.Sprintf("the driver crashed %s (%s); %s", when, crash.Cause, advice)
	}
	return fmt.Sprintf("the worker process ended %s (%s); if it printed no reason, it may have run out of memory: try --jobs 1",
		when, crash.Cause)
}

// end has the worker destroy its instances and exit. The validation layer reports leaks only then.
func (s *supervisor) end(ctx context.Context) (failure error) {
	if s.process == nil {
		return nil
	}
	s.process.Send(request{End: true})
	var log heldLog
	log.release(s.options.Backend.Log)
	for deadline := time.Now().Add(s.patience()); ; {
		r, err := s.receive(ctx, deadline)
		switch {
		case errors.Is(err, io.EOF), errors.Is(err, context.Canceled):
			return failure
		case errors.Is(err, context.DeadlineExceeded):
			return fmt.Errorf("the driver did not shut down within %s", s.patience())
		case err != nil:
			return errors.New(describeEnd(err, "after the last scene", "try --validate, or another --device"))
		case r.IsValidation:
			failure = fmt.Errorf("%w%s", backend.ErrValidation, strings.TrimPrefix(r.Error, backend.ErrValidation.Error()))
		case r.Error != "":
			failure = errors.New(r.Error)
		}
		log.add(r.Log)
	}
}
