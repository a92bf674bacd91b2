package main

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/examples"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/schemas"
)

const (
	defaultTemplate = "starter"
	schemaFile      = "scene.schema.json"
)

func newInitCommand() *cobra.Command {
	names := examples.Names()
	return &cobra.Command{
		Use:       "init [TEMPLATE]",
		Short:     "Start a scene in this folder",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: names,
		RunE:      running(initScene),
		Long: "Writes a working scene and its shaders, with the schema that gives editors completion and hover help.\n" +
			"It overwrites nothing. The templates are:\n  " + strings.Join(names, "\n  "),
		Example: "  vkrun init\n  vkrun init deferred",
	}
}

func initScene(_ context.Context, args []string) error {
	name := strings.TrimSuffix(append(args, defaultTemplate)[0], ".yaml")
	if !slices.Contains(examples.Names(), name) {
		return usagef("there is no template %q: %s", name, diag.Suggest(name, "templates", examples.Names()))
	}
	scene := name + ".yaml"
	wanted := examples.Template(name)
	wanted[scene] = append([]byte("# yaml-language-server: $schema="+schemaFile+"\n"), wanted[scene]...)
	wanted[schemaFile] = []byte(schemas.ForEditors())
	for _, path := range slices.Sorted(maps.Keys(wanted)) {
		if _, err := os.Lstat(path); err != nil {
			continue
		}
		// Templates share the schema and some shaders, which another template may have written already.
		present, _ := files.Read(path, int64(len(wanted[path])))
		isShared := path != scene && (path == schemaFile || bytes.Equal(present, wanted[path]))
		if !isShared {
			complain(fmt.Sprintf("%s already exists, so nothing was written; move it, or start in another folder", path))
			return exitInvalid
		}
		if !bytes.Equal(present, wanted[path]) {
			fmt.Fprintf(os.Stderr, "note: %s is not this vkrun's, and stays; to replace it: vkrun schema > %[1]s\n", path)
		}
		delete(wanted, path)
	}
	for _, path := range slices.Sorted(maps.Keys(wanted)) {
		if err := files.WriteNew(path, wanted[path]); err != nil {
			return err
		}
		fmt.Println("wrote", path)
	}
	fmt.Printf("\nSee it, and each change that you save:  vkrun %s --watch\n", scene)
	fmt.Printf("Make a video of it:                     vkrun render %s --frames 300 -o %s.mp4\n", scene, name)
	return nil
}
