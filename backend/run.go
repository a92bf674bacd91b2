package backend

import (
	"context"
	"image"
	"io"
	"time"

	"github.com/vkrun/vkrun/backend/internal/loop"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/spec"
)

// Window is what Run draws to. Package window has one.
type Window interface {
	Show(spec.Window)
	Poll(wait time.Duration) Input
	Surface(instance uintptr) (uint64, error)
}

// Opener is a Window that can open more, as a scene with windows needs. Package window's can. With another, Run warns and shows only the main one.
type Opener = loop.Opener

// ExtraWindow is a window beside the main one.
type ExtraWindow = loop.ExtraWindow

// WindowState is an ExtraWindow's size, and whether it was closed or must be drawn again.
type WindowState = loop.WindowState

// Blocking is a Window whose Poll may not return while the user drags it. Run gives it a function that draws a frame meanwhile.
type Blocking = loop.Blocking

// Input is a window's state after a poll: its size, the mouse, and the keys that were pressed.
type Input = loop.Input

// RunOptions is how a graph is run in a window.
type RunOptions struct {
	Frames     int                 // stop after presenting this many; 0 for no limit
	FPS        float64             // the most frames a second; 0 for no limit
	Reload     <-chan *graph.Graph // graphs to switch to; the window, time and unchanged state carry on
	Screenshot func(*image.NRGBA)  // takes the picture when F12 is pressed
	Stats      *stats.Run          // for vkrun's own commands

	Problems  <-chan spec.Diagnostics // what each save has wrong, or nil if nothing; the window shows the last one's errors
	Print     func(yaml string)       // takes the changed params and the camera when F2 is pressed
	Record    io.Writer               // takes the run's input, as spec.LoadInput reads it. It is complete when Run returns
	PlayInput bool                    // play the scene's input first, and take the user's only after it
}

// Run shows a graph in a window until that is closed, ctx ends or enough frames are presented.
// The instance must have been made with Options.Window.
func (i *Instance) Run(ctx context.Context, g *graph.Graph, window Window, options RunOptions) error {
	chooser, err := i.chooserFor(g)
	if err != nil {
		return err
	}
	return loop.Run(ctx, chooser, g, window, loop.Options(options))
}
