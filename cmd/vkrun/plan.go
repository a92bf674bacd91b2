package main

import (
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/tool/report"
)

type planCommand struct {
	scene  sceneFlags
	format string
	unfold bool
}

func newPlanCommand() *cobra.Command {
	c := &planCommand{}
	command := &cobra.Command{
		Use:   "plan SCENE",
		Short: "Print the compiled frame",
		Args:  oneScene,
		RunE:  running(c.run),
		Long: "Prints the compiled frame without loading Vulkan: each pass with its uses, each barrier with its reason,\n" +
			"what is culled, and the memory with and without aliasing.",
		Example: "  vkrun plan scene.yaml\n  vkrun plan scene.yaml --format dot | dot -Tsvg -o frame.svg",
	}
	c.scene.addTo(command)
	addFormat(command, &c.format, "text", "json", "dot", "mermaid")
	command.Flags().BoolVar(&c.unfold, "unfold", false, "show every round of a loop")
	return command
}

func (c *planCommand) run(_ context.Context, args []string) error {
	l, err := c.scene.read(args[0])
	if err != nil {
		return err
	}
	l.check(graph.Target{})
	if err := l.report(); err != nil {
		return err
	}
	o := report.NewOutline(l.plan)
	o.Unfold = c.unfold
	return map[string]func(io.Writer) error{"text": o.Text, "json": o.JSON, "dot": o.Dot, "mermaid": o.Mermaid}[c.format](os.Stdout)
}
