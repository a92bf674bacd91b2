package backend

import (
	"context"
	"image"
	"io"

	"github.com/vkrun/vkrun/backend/internal/loop"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/spec"
)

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
func (i *Instance) Run(ctx context.Context, g *graph.Graph, window Window, options RunOptions) (err error) {
	defer publish(&err)
	chooser, err := i.chooserFor(g)
	if err != nil {
		return err
	}
	return loop.Run(ctx, chooser, g, loopWindow{window}, loop.Options(options))
}
