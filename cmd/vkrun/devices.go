package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/backend/window"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/tool/suite"
	"github.com/vkrun/vkrun/spec"
)

type devicesCommand struct {
	scene  sceneFlags
	device deviceFlags
}

func newDevicesCommand() *cobra.Command {
	c := &devicesCommand{}
	command := &cobra.Command{
		Use:     "devices [SCENE]",
		Short:   "List the Vulkan devices",
		Args:    cobra.MaximumNArgs(1),
		RunE:    running(c.run),
		Long:    "Lists the devices, what each offers for a window, and why each suits the scene or not.",
		Example: "  vkrun devices\n  vkrun devices scene.yaml",
	}
	c.scene.addTo(command)
	c.device.addTo(command)
	return command
}

func (c *devicesCommand) run(_ context.Context, args []string) (err error) {
	var surface backend.Window
	if w, err := window.Open(spec.Window{Title: "vkrun", Size: spec.Value[[2]int]{V: [2]int{64, 64}}}); err == nil {
		defer w.Close()
		surface = w
		c.device.Options.Window = true
	}
	if len(args) == 0 {
		changesScene := len(c.scene.params) > 0 || c.scene.size[0] > 0 || c.scene.input != ""
		if changesScene || c.device.Options.Device != "" {
			return usagef("--set, --size, --input and --device need a scene")
		}
		pending := suite.StartInstance(c.device.Options)
		defer pending.Close(&err)
		instance, err := pending()
		if err != nil {
			return err
		}
		return instance.Describe(os.Stdout, nil, surface)
	}
	l, err := c.scene.read(args[0])
	if err != nil {
		return err
	}
	return l.withInstance(c.device.Options, func() { l.check(graph.Target{}) }, func(instance *backend.Instance) error {
		return instance.Describe(os.Stdout, l.graph, surface)
	})
}
