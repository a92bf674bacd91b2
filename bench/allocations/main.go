// Command allocations shows a scene in a window, and prints how many Go allocations a frame makes in a steady state.
// It is apart from the benchmark, whose own memory must stay small.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/backend/window"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

// counter reads the heap's counts from inside the loop, which polls once a frame.
type counter struct {
	window        *window.Window
	polls         int
	first, last   int // the polls between which it counts
	before, after runtime.MemStats
}

func (c *counter) Poll(wait time.Duration) backend.Input {
	c.polls++
	switch c.polls {
	case c.first:
		runtime.ReadMemStats(&c.before)
		runtime.MemProfileRate = 1
	case c.last:
		runtime.MemProfileRate = 0
		runtime.ReadMemStats(&c.after)
	}
	return c.window.Poll(wait)
}

func (c *counter) Show(settings spec.Window) { c.window.Show(settings) }

func (c *counter) Surface(instance uintptr) (uint64, error) { return c.window.Surface(instance) }

// pooled counts what the scheduler added to its pools of threads, goroutines and waiters. It takes them from there again,
// and a pool stops growing at a fixed size, but goroutines that move between cores fill it only slowly.
func pooled() (count uint64) {
	runtime.GC() // which completes the profile
	records := make([]runtime.MemProfileRecord, 10_000)
	n, _ := runtime.MemProfile(records, true)
	for _, record := range records[:min(n, len(records))] {
		frames := runtime.CallersFrames(record.Stack())
		for frame, more := frames.Next(); ; frame, more = frames.Next() {
			if slices.Contains([]string{"runtime.malg", "runtime.allgadd", "runtime.acquireSudog", "runtime.newm"}, frame.Function) {
				count += uint64(record.AllocObjects)
				break
			}
			if !more {
				break
			}
		}
	}
	return count
}

func main() {
	runtime.MemProfileRate = 0
	if len(os.Args) != 3 {
		log.Fatal("usage: allocations SCENE FRAMES")
	}
	frames, err := strconv.Atoi(os.Args[2])
	if err == nil {
		err = count(os.Args[1], frames)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func count(path string, frames int) error {
	scene, found := spec.Load(path)
	if found.HasErrors() {
		return fmt.Errorf("%v", found)
	}
	w, err := window.Open(scene.Window)
	if err != nil {
		return err
	}
	defer w.Close()
	instance, err := backend.NewInstance(backend.Options{Window: true}, scene)
	if err != nil {
		return err
	}
	defer instance.Close()
	warmUp := frames / 5
	c := &counter{window: w, first: warmUp, last: warmUp + frames}
	if err := instance.Run(context.Background(), graph.New(scene), c, backend.RunOptions{Frames: c.last}); err != nil {
		return err
	}
	if c.polls < c.last {
		return errors.New("the window closed before the count was over")
	}
	_, err = fmt.Println(max(float64(c.after.Mallocs-c.before.Mallocs)-float64(pooled()), 0) / float64(frames))
	return err
}
