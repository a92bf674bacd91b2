package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/live/play"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/tool/movie"
	"github.com/vkrun/vkrun/internal/tool/report"
)

type renderCommand struct {
	scene         sceneFlags
	device        deviceFlags
	options       backend.RenderOptions
	source        renderSource
	output        string
	first, last   int
	isRange       bool
	stats, unfold bool
}

func newRenderCommand() *cobra.Command {
	c := &renderCommand{}
	command := &cobra.Command{
		Use:   "render SCENE -o OUT",
		Short: "Write an image, a buffer, numbered files or a video",
		Args:  oneScene,
		RunE:  running(c.run),
		Long: "Renders without a window. Time is the frame's number over --fps, so every run gives the same pictures,\n" +
			"however a range is split. An image goes to .png or .exr, and a buffer to .csv or .bin.\n" +
			"Videos (.mp4, .webm, .gif) need ffmpeg.",
		Example: "  vkrun render scene.yaml -o picture.png --frame 60\n  vkrun render scene.yaml --frames 300 -o film.mp4\n" +
			"  vkrun render scene.yaml --frames 100..199 -o out/f%04d.png\n  vkrun render scene.yaml --image shadow -o shadow.png\n" +
			"  vkrun render scene.yaml --image bloom --mip 2 -o bloom.exr\n  vkrun render scene.yaml --buffer stars -o stars.csv",
	}
	c.scene.addTo(command)
	c.device.addTo(command)
	command.Flags().StringVarP(&c.output, "output", "o", "", "the `FILE` to write")
	c.source.addTo(command)
	command.Flags().BoolVar(&c.stats, "stats", false, "at the end, print frame times and GPU time per pass")
	command.Flags().BoolVar(&c.unfold, "unfold", false, unfoldStats)
	addCount(command, &c.last, "frame", 0, "run frames 0 to N, and write the last")
	command.Flags().Var(&parsed{kind: "N|A..B", parse: func(text string) error {
		c.first, c.last, c.isRange = frameRange(text)
		if !c.isRange {
			return errors.New("write how many frames, such as 300, or the first and the last, such as 100..199")
		}
		return nil
	}}, "frames", "write the first N frames, or frames A to B, both included")
	addFPS(command, &c.options.FPS, headlessFPS)
	command.MarkFlagsMutuallyExclusive("frame", "frames")
	return command
}

func (c *renderCommand) checkOutput() error {
	info, err := os.Stat(c.output)
	switch {
	case c.output == "":
		return usagef("name the file to write with -o")
	case err == nil && info.IsDir():
		return usagef("%s is a folder: name a file, such as %s", c.output, filepath.Join(c.output, "frame.png"))
	}
	err = c.source.checkEnding(c.output, c.isRange)
	if err == nil && c.isRange && !movie.IsVideo(c.output) {
		_, err = movie.FrameName(c.output, 0)
	}
	return err
}

func (c *renderCommand) run(ctx context.Context, args []string) error {
	if err := c.checkOutput(); err != nil {
		return err
	}
	defer backend.Preload()()
	l, err := c.scene.read(args[0])
	if err != nil {
		return err
	}
	c.options.Target, err = c.source.target(l)
	if err != nil {
		return err
	}
	if !c.isRange {
		c.first = c.last
	}
	if l.scene != nil && movie.IsVideo(c.output) { // whose frames are all of one size
		play.KeepSizes(l.scene, c.first, play.SizeAt(l.scene, c.first))
	}
	if name, err := movie.FrameName(c.output, c.last); err == nil && !c.isRange && strings.Contains(filepath.Base(c.output), "%") {
		c.output = name
	}
	c.stats = c.stats || c.unfold
	if c.stats {
		c.options.Stats = &stats.Run{Unfold: c.unfold}
	}
	ctx = interruptible(ctx)
	check := func() {
		l.check(c.options.Target)
		if c.options.Target.Keep == nil {
			l.requirePresent("write one of its images with --image NAME or a buffer with --buffer NAME, or run it with vkrun test")
		}
	}
	err = l.withInstance(c.device.Options, check, func(instance *backend.Instance) error { return c.render(ctx, instance, l) })
	if err == nil && c.stats {
		c.options.Stats.Write(os.Stdout)
	}
	return cmp.Or(ctx.Err(), err)
}

func (c *renderCommand) render(ctx context.Context, instance *backend.Instance, l *loaded) (err error) {
	if err := c.protectInputs(l); err != nil {
		return err
	}
	r, err := instance.Headless(ctx, l.graph, c.options)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, r.Close()) }()
	if !c.isRange || endsIn(c.output, ".csv", ".bin") {
		return c.eachFrame(r, func(frame int, view plan.View) error { return c.writeFile(r, view, frame) })
	}
	writer, err := movie.Open(c.output, cmp.Or(c.options.FPS, backend.DefaultFPS), complain)
	if err != nil {
		return err
	}
	defer writer.Abort() // before the renderer closes, since the frames are in its memory
	err = c.eachFrame(r, func(frame int, view plan.View) error {
		image, err := r.BorrowPixels(view)
		if err != nil {
			return err
		}
		return writer.Add(frame, image)
	})
	if err != nil {
		return err
	}
	return writer.Close()
}

func (c *renderCommand) writeFile(r *backend.Renderer, view plan.View, frame int) error {
	name := c.output
	if c.isRange {
		name, _ = movie.FrameName(name, frame) // checkOutput has tried it
	}
	data, err := encode(r, view, name)
	if err != nil {
		return err
	}
	return files.Write(name, data)
}

func (c *renderCommand) protectInputs(l *loaded) error {
	if !c.isRange || movie.IsVideo(c.output) {
		return l.protectInputs(c.output)
	}
	for _, input := range l.graph.Files() { // a frame's name has its number, so only a file with digits can be one
		for _, digits := range strings.FieldsFunc(filepath.Base(input), func(c rune) bool { return c < '0' || c > '9' }) {
			for ; digits != ""; digits = digits[1:] {
				frame, _ := strconv.Atoi(digits)
				name, _ := movie.FrameName(c.output, frame)
				if err := l.protectInputs(name); err != nil && frame >= c.first && frame <= c.last {
					return err
				}
			}
		}
	}
	return nil
}

// eachFrame calls take after each frame asked for. Those before them run too, if they can leave anything behind.
func (c *renderCommand) eachFrame(r *backend.Renderer, take func(frame int, view plan.View) error) error {
	start := 0
	if c.isRange {
		start = r.Skip(c.first)
	}
	progress := &report.Progress{Writer: io.Discard, Total: c.last - start + 1}
	if progress.Total > 1 && isTerminal(os.Stderr) {
		progress.Writer = os.Stderr
	}
	defer progress.Clear()
	for frame := start; frame <= c.last; frame++ {
		began := time.Now()
		if err := r.Step(); err != nil {
			return err
		}
		if c.stats {
			c.options.Stats.Frame(time.Since(began))
		}
		if frame >= c.first {
			view, err := c.source.view(r.Plan()) // the input may have changed the plan
			if err == nil {
				err = take(frame, view)
			}
			if err != nil {
				return err
			}
		}
		progress.Advance()
	}
	return nil
}
