package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/tool/inspect"
)

type inspectCommand struct {
	scene   sceneFlags
	device  deviceFlags
	options inspect.Options
	output  string
}

func newInspectCommand() *cobra.Command {
	c := &inspectCommand{}
	command := &cobra.Command{
		Use:   "inspect SCENE -o OUT.html",
		Short: "Write one frame up as a web page",
		Args:  oneScene,
		RunE:  running(c.run),
		Long: "Runs a frame and writes one HTML page that needs no network: passes against resources, every barrier\n" +
			"with its reason, shared memory, GPU time per pass, each pass's shaders and uniforms,\n" +
			"and each image and buffer after each pass that writes it.",
		Example: "  vkrun inspect scene.yaml -o frame.html --frame 60",
	}
	c.scene.addTo(command)
	c.device.addTo(command)
	command.Flags().StringVarP(&c.output, "output", "o", "", "the `FILE` to write")
	addCount(command, &c.options.Frame, "frame", 0, "the frame to inspect (default 0)")
	addFPS(command, &c.options.FPS, headlessFPS)
	return command
}

func (c *inspectCommand) run(ctx context.Context, args []string) error {
	if !strings.HasPrefix(strings.ToLower(filepath.Ext(c.output)), ".htm") {
		return usagef("name the page to write, ending in .html, with -o")
	}
	l, err := c.scene.read(args[0])
	if err != nil {
		return err
	}
	ctx = interruptible(ctx)
	err = l.withInstance(c.device.Options, func() { l.check(graph.Target{}) }, func(instance *backend.Instance) error {
		c.options.Version = version()
		c.options.Warnings = l.found
		page, err := inspect.Page(ctx, instance, l.graph, c.options)
		err = cmp.Or(err, l.protectInputs(c.output))
		if err == nil {
			err = files.Write(c.output, page)
		}
		return err
	})
	if err == nil {
		fmt.Println(c.output)
	}
	return cmp.Or(ctx.Err(), err)
}
