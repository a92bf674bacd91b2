package movie

import (
	"context"
	"errors"
	"sync"

	"github.com/vkrun/vkrun/internal/gpu/pixel"
)

const (
	queueLength = 2
	mostWorkers = 32 // each holds a frame in memory
)

var errEnded = errors.New("the output has been closed")

type job struct {
	frame int
	img   *pixel.Image
}

// queue is a Writer that hands frames to workers, and stops at the first error.
type queue struct {
	jobs    chan job
	workers sync.WaitGroup
	stopped context.Context // its cause is the first error
	stop    context.CancelCauseFunc
	closed  bool
}

func newQueue(workers int, write func(frame int, img *pixel.Image) error) *queue {
	q := &queue{jobs: make(chan job, queueLength)}
	q.stopped, q.stop = context.WithCancelCause(context.Background())
	for range min(workers, mostWorkers) {
		q.workers.Go(func() {
			for j := range q.jobs {
				if q.stopped.Err() == nil {
					if err := write(j.frame, j.img); err != nil {
						q.stop(err)
					}
				}
				j.img.Release()
			}
		})
	}
	return q
}

func (q *queue) Add(frame int, img *pixel.Image) error {
	if q.stopped.Err() == nil {
		select {
		case q.jobs <- job{frame, img}:
			return context.Cause(q.stopped)
		case <-q.stopped.Done():
		}
	}
	img.Release()
	return context.Cause(q.stopped)
}

// drain waits for the workers to finish what was added.
func (q *queue) drain() {
	if !q.closed {
		q.closed = true
		close(q.jobs)
		q.workers.Wait()
	}
}

func (q *queue) Close() error {
	q.drain()
	err := context.Cause(q.stopped)
	q.stop(errEnded)
	return err
}

func (q *queue) Abort() {
	q.stop(errEnded)
	q.drain()
}
