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
	switch c.polls++; c.polls {
	case c.first:
		runtime.ReadMemStats(&c.before)
	case c.last:
		runtime.ReadMemStats(&c.after)
	}
	return c.window.Poll(wait)
}

func (c *counter) Show(settings spec.Window) { c.window.Show(settings) }

func (c *counter) Surface(instance uintptr) (uint64, error) { return c.window.Surface(instance) }

func main() {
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
	const warmUp = 500 // in which the Go runtime fills its pools of goroutines and of waiters
	c := &counter{window: w, first: warmUp, last: warmUp + frames}
	if err := instance.Run(context.Background(), graph.New(scene), c, backend.RunOptions{Frames: c.last}); err != nil {
		return err
	}
	if c.polls < c.last {
		return errors.New("the window closed before the count was over")
	}
	_, err = fmt.Println(float64(c.after.Mallocs-c.before.Mallocs) / float64(frames))
	return err
}
