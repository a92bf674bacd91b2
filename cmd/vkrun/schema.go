package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/schemas"
)

func newSchemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "schema",
		Short:   "Print the JSON Schema of a scene",
		Args:    cobra.NoArgs,
		Example: "  vkrun schema > scene.schema.json",
		RunE: running(func(context.Context, []string) error {
			_, err := fmt.Print(schemas.ForEditors())
			return err
		}),
	}
}
