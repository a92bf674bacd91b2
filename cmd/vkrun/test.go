package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/internal/tool/suite"
	"github.com/vkrun/vkrun/internal/tool/worker"
	"github.com/vkrun/vkrun/spec"
)

type testCommand struct {
	scene         sceneFlags
	device        deviceFlags
	options       suite.Options
	junit         string
	shard, shards int
}

func newTestCommand() *cobra.Command {
	c := &testCommand{shard: 1, shards: 1, options: suite.Options{Timeout: time.Minute}}
	command := &cobra.Command{
		Use:   "test PATH...",
		Short: "Run scenes and check what they expect",
		Args:  somePaths,
		RunE:  running(c.run),
		Long: "Runs scene files, and the scenes in folders, without a window, and checks their expect lists.\n" +
			"A scene without one passes if it runs. A scene that this machine cannot run is skipped.",
		Example: "  vkrun test scenes/ --validate --junit report.xml\n  vkrun test scene.yaml --update\n  vkrun test scenes/ --shard 2/4",
	}
	c.scene.addTo(command)
	c.device.addTo(command)
	addFPS(command, &c.options.FPS, headlessFPS)
	addDuration(command, &c.options.Timeout, "timeout", "give a scene up after this long")
	addCount(command, &c.options.Jobs, "jobs", 1, "run N scenes at once; by default one for each core, up to 8")
	command.Flags().StringVar(&c.junit, "junit", "", "write a JUnit XML report to `FILE`")
	command.Flags().BoolVar(&c.options.Update, "update", false, "write the golden images and buffers that are missing or differ")
	command.Flags().Var(&parsed{kind: "I/N", parse: func(text string) error {
		var ok bool
		c.shard, c.shards, ok = twoNumbers(text, "/")
		if !ok || c.shard < 1 || c.shard > c.shards {
			return errors.New("write a share from 1 to N, such as 2/4")
		}
		return nil
	}}, "shard", "run only share I of N")
	return command
}

func (c *testCommand) run(ctx context.Context, args []string) error {
	c.options.Backend = c.device.Options
	c.options.Loader = loader()
	if worker.IsChild() {
		return suite.Serve(c.options, c.loadAgain)
	}
	entries, err := loadSuite(args, &c.scene)
	if err != nil {
		return err
	}
	if len(suite.Scenes(entries)) > 0 { // a module is no test, but one with an error is not passed over
		entries = slices.DeleteFunc(entries, func(e *suite.Entry) bool { return e.IsModule() && !e.ModuleFindings().HasErrors() })
	}
	if info, err := os.Stat(c.junit); err == nil && info.Mode().IsRegular() && info.Size() > 0 && !isReport(c.junit) {
		return usagef("--junit %s would replace a file that is no report: name one that ends in .xml", c.junit)
	}
	var results []suite.Result
	counts := map[suite.Outcome]int{}
	err = suite.TestInWorkers(interruptible(ctx), suite.Shard(entries, c.shard, c.shards), c.options, func(result suite.Result) {
		results = append(results, result)
		counts[result.Outcome]++
		printResult(result)
	})
	printSummary(results, counts)
	if c.junit != "" && !errors.Is(err, context.Canceled) {
		err = cmp.Or(err, files.Write(c.junit, suite.JUnit(results)))
	}
	switch {
	case err != nil:
		return err
	case counts[suite.Failed] > 0 && counts[suite.Crashed] == 0:
		return exitInvalid
	case counts[suite.Broke]+counts[suite.Crashed] > 0:
		return exitFailed
	case counts[suite.Skipped] > 0 && counts[suite.Passed] == 0:
		return exitUnsupported
	}
	return nil
}

// loadAgain reads a scene in a worker, as its parent has.
func (c *testCommand) loadAgain(path string) *suite.Entry {
	e := &suite.Entry{Path: path}
	e.Scene, e.Found = spec.Load(path)
	if err := c.scene.applyWhereTaken(e); err != nil { // the file has changed since
		e.Found.Errorf(diag.Start(path), diag.BadValue, "%v", err)
	}
	return e
}

// isReport guards against "--junit scenes/*.yaml", which takes the first scene for the report's name.
func isReport(path string) bool {
	text, _ := files.ReadText(path, limit.DataFileBytes)
	return strings.EqualFold(filepath.Ext(path), ".xml") || strings.HasPrefix(text, "<?xml")
}

// printSummary names every device, and the scenes that did not run on the usual one.
func printSummary(results []suite.Result, counts map[suite.Outcome]int) {
	devices := suite.Devices(results)
	for _, result := range results {
		if result.Device != "" && result.Device != devices[0] {
			fmt.Printf("note: %s ran on %s\n", report.Plain(result.Path), report.Plain(result.Device))
		}
	}
	failed := counts[suite.Failed] + counts[suite.Broke] + counts[suite.Crashed]
	summary := fmt.Sprintf("%d passed, %d failed, %d skipped", counts[suite.Passed], failed, counts[suite.Skipped])
	if len(devices) > 0 {
		summary += ", on " + report.Plain(strings.Join(devices, " and "))
	}
	fmt.Println(summary)
}

func printResult(result suite.Result) {
	out := printerTo(os.Stdout)
	path := report.Plain(result.Path)
	switch {
	case result.Outcome == suite.Passed:
		fmt.Fprintf(out.Writer, "%s   %s (%d ms)\n", out.Paint(report.Green, "ok"), path, result.Took.Milliseconds())
	case result.Outcome == suite.Skipped:
		fmt.Fprintf(out.Writer, "%s %s: %s\n", out.Paint(report.Yellow, "skip"), path, report.Plain(result.Reason))
	case result.Outcome == suite.Failed && result.Found.HasErrors() && result.Reason == result.Found.Errors()[0].Message:
		fmt.Fprintf(out.Writer, "%s %s\n", out.Paint(report.Red, "FAIL"), path)
	default:
		fmt.Fprintf(out.Writer, "%s %s: %s\n", out.Paint(report.Red, "FAIL"), path, report.Plain(result.Reason))
	}
	out.Findings(result.Found)
	for _, golden := range result.Updated {
		fmt.Fprintln(out.Writer, "     wrote", report.Plain(golden))
	}
}
