package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/backend/window"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/tool/watch"
	"github.com/vkrun/vkrun/spec"
)

type runCommand struct {
	scene                            sceneFlags
	device                           deviceFlags
	options                          backend.RunOptions
	watch, stats, unfold, needWindow bool
	record                           string
}

func newRunCommand() *cobra.Command {
	c := &runCommand{}
	command := &cobra.Command{
		Use:   "run SCENE",
		Short: "Show a scene in a window",
		Args:  oneScene,
		RunE:  running(c.run),
		Long: "Shows a scene in a window until it is closed, or Esc or Ctrl-C is pressed.\n" +
			"Space pauses, the right arrow steps a frame, F5 starts again, and F12 saves a screenshot in the working folder.\n" +
			"Tab shows the panel, with the scene's controls, times and images. F2 prints the values that you have changed.\n" +
			"With no display, it renders one frame to a PNG in the temporary folder and prints its path.",
		Example: "  vkrun run scene.yaml --watch\n  vkrun run toy.frag --size 1280x720\n  vkrun run scene.yaml --frames 600 --stats\n" +
			"  vkrun run scene.yaml --record take.yaml",
	}
	c.scene.addTo(command)
	c.device.addTo(command)
	command.Flags().Var(&parsed{kind: "N", parse: c.setFrames}, "frames", "stop after presenting N frames")
	addFPS(command, &c.options.FPS, "show at most N frames a second")
	command.Flags().BoolVar(&c.watch, "watch", false, "update the window when the scene or one of its files is saved")
	command.Flags().BoolVar(&c.stats, "stats", false, "at the end, print frame times, GPU time per pass and swapchain recreations")
	command.Flags().BoolVar(&c.unfold, "unfold", false, unfoldStats)
	command.Flags().StringVar(&c.record, "record", "", "write the keys, the mouse, the controls and each frame's time to `FILE`, for --input")
	command.Flags().BoolVar(&c.needWindow, "window", false, "fail if there is no display")
	return command
}

// setFrames reads --frames. It knows render's A..B too, to say what to write in its place.
func (c *runCommand) setFrames(text string) (err error) {
	if first, last, ok := frameRange(text); ok && strings.Contains(text, "..") {
		return fmt.Errorf("a window always starts at frame 0: write --frames %d to stop after frame %d, "+
			"or save the range with: vkrun render SCENE --frames %d..%d -o OUT", uint(last)+1, last, first, last)
	}
	c.options.Frames, err = parseCount(text, 1)
	return err
}

func (c *runCommand) check(l *loaded) {
	l.check(graph.Target{})
	l.requirePresent(`end the passes with "- present", or run it with vkrun test`)
}

func (c *runCommand) run(ctx context.Context, args []string) (err error) {
	// vkrun takes no typed text, and Xlib would spend a fifth of the start on its table of compose keys.
	// This comes before the drivers load, since C's environment must not change while their thread reads it.
	_ = os.Setenv("XCOMPOSEFILE", os.DevNull)
	defer backend.Preload()()
	ctx = interruptible(ctx)
	readAt := time.Now()
	if c.watch {
		shaderTools.KeepWarm()
	}
	c.scene.oneSize = true
	l, err := c.scene.read(args[0])
	if err != nil {
		return err
	}
	var w *window.Window
	var noWindow error
	defer func() { // after the instance, whose surface needs it
		if w != nil {
			w.Close()
		}
	}()
	// The window opens, hidden, while the driver loads and the shaders compile.
	prepare := func() {
		checked := make(chan struct{})
		go func() { c.check(l); close(checked) }()
		if l.scene != nil && !l.scene.Broken {
			w, noWindow = window.Open(l.scene.Window)
		}
		<-checked
	}
	c.device.Options.Window = true
	return l.withInstance(c.device.Options, prepare, func(instance *backend.Instance) error {
		switch {
		case noWindow == nil:
			return c.show(ctx, instance, l, w, readAt)
		case c.needWindow || c.record != "":
			return noWindow
		}
		fmt.Fprintf(os.Stderr, "vkrun: %v\nvkrun: rendering one frame instead\n", noWindow)
		if c.watch || c.stats || c.unfold || c.options.Frames > 1 {
			fmt.Fprintln(os.Stderr, "vkrun: --watch, --frames and --stats do nothing here; vkrun render takes the last two")
		}
		return c.renderInstead(ctx, instance, l)
	})
}

func (c *runCommand) show(ctx context.Context, instance *backend.Instance, l *loaded, w *window.Window, readAt time.Time) (err error) {
	if c.record != "" {
		take, startErr := startRecording(l, c.record)
		if startErr != nil {
			return startErr
		}
		c.options.Record = take
		defer func() { err = cmp.Or(err, take.finish()) }()
	}
	if c.scene.size[0] > 0 && l.scene.Window.Fullscreen {
		complain("warning: the window fills its monitor, whatever --size says; remove fullscreen from the scene")
	}
	c.options.PlayInput = l.input != ""
	c.options.Print = func(yaml string) { fmt.Print(yaml) }
	if c.watch {
		c.options.Reload, err = watch.Start(ctx, l.graph.Files(), readAt, c.rebuilder(l.scene.File, l.graph))
		if err != nil {
			return err
		}
	}
	if c.stats || c.unfold {
		c.options.Stats = &stats.Run{Unfold: c.unfold}
		defer c.options.Stats.Write(os.Stdout)
	}
	var saving sync.WaitGroup
	defer saving.Wait()
	c.options.Screenshot = func(picture *image.NRGBA) { saving.Go(func() { saveScreenshot(stem(l.scene.File), picture) }) }
	return instance.Run(ctx, l.graph, w, c.options)
}

func (c *runCommand) rebuilder(path string, lastGood *graph.Graph) watch.Build {
	problems := make(chan spec.Diagnostics, 1)
	c.options.Problems = problems
	return func(ctx context.Context) (*graph.Graph, []string, func()) {
		l, err := c.scene.readAgain(path)
		l.earlier = lastGood.WithContext(ctx)
		c.check(l)
		paths := []string{path}
		if l.graph != nil {
			paths = l.graph.Files()
		}
		var good *graph.Graph
		if l.graph != nil && !l.found.HasErrors() {
			good = l.graph.WithContext(context.WithoutCancel(ctx)) // it outlives the build
		}
		lastGood = cmp.Or(good, lastGood)
		return good, paths, func() {
			if err != nil { // an edit has removed the param, which is no reason to stop following edits
				complain(err.Error())
			}
			select {
			case <-problems: // those of an older save, which were never shown
			default:
			}
			problems <- l.found
			if l.report() != nil {
				complain("the last good scene keeps running")
			}
		}
	}
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func saveScreenshot(stem string, picture *image.NRGBA) {
	data := pixel.EncodePNG(picture)
	for n := 1; ; n++ {
		path := fmt.Sprintf("%s-%03d.png", stem, n)
		switch err := files.WriteNew(path, data); {
		case err == nil:
			fmt.Println("saved", path)
			return
		case !errors.Is(err, fs.ErrExist):
			complain(err.Error())
			return
		}
	}
}

func (c *runCommand) renderInstead(ctx context.Context, instance *backend.Instance, l *loaded) (err error) {
	r, err := instance.Headless(ctx, l.graph, backend.RenderOptions{FPS: c.options.FPS})
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, r.Close()) }()
	if err := r.Step(); err != nil {
		return err
	}
	picture, err := r.Image("swapchain")
	if err != nil {
		return err
	}
	// The temporary folder is shared, so the name must be one that nobody could have planted.
	path := filepath.Join(os.TempDir(), fmt.Sprintf("vkrun-%s-%s.png", stem(l.scene.File), strings.ToLower(rand.Text()[:8])))
	if err := files.WriteNew(path, pixel.EncodePNG(picture)); err != nil {
		return err
	}
	fmt.Println(path)
	return nil
}
