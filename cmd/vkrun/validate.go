package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/profile"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/internal/tool/suite"
)

type validateCommand struct {
	scene           sceneFlags
	format          string
	strict, verbose bool
	profiles        []string
}

func newValidateCommand() *cobra.Command {
	c := &validateCommand{}
	command := &cobra.Command{
		Use:     "validate PATH...",
		Short:   "Check scenes without a GPU",
		Args:    somePaths,
		RunE:    running(c.run),
		Long:    "Checks scene files, and the scenes in folders, without loading Vulkan.",
		Example: "  vkrun validate scene.yaml\n  vkrun validate scenes/ --strict --format github\n  vkrun validate scenes/ --profile apple-m1.json",
	}
	c.scene.addTo(command)
	addFormat(command, &c.format, "text", "json", "github", "sarif")
	command.Flags().BoolVar(&c.strict, "strict", false, "fail on warnings too")
	command.Flags().StringArrayVar(&c.profiles, "profile", nil,
		"also check against the devices in a Vulkan Profiles `FILE`, or FILE#NAME; repeatable")
	command.Flags().BoolVarP(&c.verbose, "verbose", "v", false, "name each file that is checked")
	return command
}

func (c *validateCommand) run(_ context.Context, args []string) error {
	var devices []*caps.Device
	var found diag.List
	for _, path := range c.profiles {
		more, faults := profile.Load(path)
		devices = append(devices, more...)
		found = append(found, faults...)
	}
	entries, err := loadSuite(args, &c.scene)
	if err != nil {
		return err
	}
	entries = slices.DeleteFunc(entries, func(e *suite.Entry) bool {
		if e.IsModule() {
			fmt.Fprintf(os.Stderr, "note: %s is a module that none of these scenes uses, so only its keys and values are checked\n",
				report.Plain(e.Path))
			found = append(found, e.ModuleFindings()...)
		}
		return e.IsModule()
	})
	suite.Validate(context.Background(), loader(), entries, devices)
	for _, entry := range entries {
		found = append(found, entry.Found...)
		if c.verbose {
			fmt.Fprintln(os.Stderr, "checked", report.Plain(entry.Path))
		}
	}
	found = found.Sorted() // scenes that share a shader share its errors
	if len(devices) > 0 {
		fmt.Fprintln(os.Stderr,
			"note: a profile says nothing of surfaces, so swapchain formats, present modes and usage in a window are not checked")
	}
	if err := c.print(found, len(entries)); err != nil {
		return err
	}
	if err := verdictOn(found); err != nil || !c.strict || len(found) == 0 {
		return err
	}
	return exitInvalid
}

func (c *validateCommand) print(found diag.List, scenes int) error {
	switch c.format {
	case "json":
		return report.JSON(os.Stdout, found)
	case "github":
		return report.GitHub(os.Stdout, found)
	case "sarif":
		return report.SARIF(os.Stdout, found, version())
	}
	printerTo(os.Stderr).Findings(found)
	if len(found) == 0 {
		_, err := fmt.Printf("%s: ok\n", plural(scenes, "scene"))
		return err
	}
	errors := plural(found.Count(diag.Error), "error")
	warnings := plural(found.Count(diag.Warning), "warning")
	_, err := fmt.Fprintf(os.Stderr, "%s: %s, %s\n", plural(scenes, "scene"), errors, warnings)
	return err
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

func loadSuite(paths []string, flags *sceneFlags) ([]*suite.Entry, error) {
	anticipateShaders(paths)
	entries, others := suite.Load(paths)
	for _, path := range others {
		fmt.Fprintf(os.Stderr, "note: %s is not a scene, and is left out\n", report.Plain(path))
	}
	return entries, flags.apply(entries...)
}
