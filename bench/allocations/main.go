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
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/backend/window"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

const warmUp, counted = 1000, 5000

// counter reads the heap's counts from inside the loop, which polls once a frame.
type counter struct {
	window        *window.Window
	polls         int
	before, after runtime.MemStats
}

func (c *counter) Poll(wait time.Duration) backend.Input {
	switch c.polls++; c.polls {
	case warmUp:
		runtime.ReadMemStats(&c.before)
	case warmUp + counted:
		runtime.ReadMemStats(&c.after)
	}
	return c.window.Poll(wait)
}

func (c *counter) Show(settings spec.Window) { c.window.Show(settings) }

func (c *counter) Surface(instance uintptr) (uint64, error) { return c.window.Surface(instance) }

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: allocations SCENE")
	}
	if err := count(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func count(path string) error {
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
	c := &counter{window: w}
	if err := instance.Run(context.Background(), graph.New(scene), c, backend.RunOptions{Frames: warmUp + counted}); err != nil {
		return err
	}
	if c.polls < warmUp+counted {
		return errors.New("the window closed before the count was over")
	}
	_, err = fmt.Println(float64(c.after.Mallocs-c.before.Mallocs) / counted)
	return err
}
