package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/backend/window"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/tool/movie"
	"github.com/vkrun/vkrun/internal/tool/report"
)

// exitCode as an error ends the command with nothing more to say.
type exitCode int

const (
	exitInvalid     exitCode = 1
	exitUsage       exitCode = 2
	exitUnsupported exitCode = 3
	exitFailed      exitCode = 4
	exitInterrupted exitCode = 130
)

func (c exitCode) Error() string { return fmt.Sprint("exit code ", int(c)) }

// usageError is a wrong use of the command that only shows once it runs.
type usageError struct{ cause error }

func (e usageError) Error() string { return e.cause.Error() }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// runError tells a command's own errors from cobra's, which are all about usage.
type runError struct{ cause error }

func (e runError) Error() string { return e.cause.Error() }
func (e runError) Unwrap() error { return e.cause }

func running(run func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		if err := run(command.Context(), args); err != nil {
			return runError{err}
		}
		return nil
	}
}

func execute(args []string) int {
	log.SetFlags(0) // GLFW's binding logs its errors
	log.SetPrefix("vkrun: ")
	defer shaderTools.StopWarming()
	root := newRoot(args)
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	return int(explain(command, err))
}

// newRoot leaves out the other commands if args start with one, since making them all takes as long as reading a scene.
func newRoot(args []string) *cobra.Command {
	root := newRunCommand()
	root.Use = "vkrun SCENE"
	root.Version = version()
	root.Short = "Check and run a Vulkan frame that is written in YAML"
	root.Long = "vkrun checks a Vulkan frame that is written in YAML without a GPU, and runs it in a window or headless.\n" +
		"Without a command it is vkrun run. SCENE is a scene file, or a fragment shader such as one from Shadertoy."
	root.Example = `  vkrun init                                       start a scene in this folder
  vkrun starter.yaml --watch                       see each save at once
  vkrun render starter.yaml --frames 300 -o starter.mp4
  vkrun validate scenes/                           check without a GPU`
	root.Args = sceneOrCommand
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetVersionTemplate("vkrun {{.Version}}\n")
	commands := map[string]func() *cobra.Command{
		"run":      newRunCommand,
		"validate": newValidateCommand,
		"plan":     newPlanCommand,
		"render":   newRenderCommand,
		"test":     newTestCommand,
		"inspect":  newInspectCommand,
		"devices":  newDevicesCommand,
		"init":     newInitCommand,
		"schema":   newSchemaCommand,
		"version":  newVersionCommand,
	}
	if len(args) > 0 && commands[args[0]] != nil {
		root.AddCommand(commands[args[0]]())
		root.CompletionOptions.DisableDefaultCmd = true
		return root
	}
	for _, newCommand := range commands { // cobra sorts them
		root.AddCommand(newCommand())
	}
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil { // by itself, it would accept any word and do nothing
		completion.RunE = func(*cobra.Command, []string) error { return errors.New("name a shell: bash, zsh, fish or powershell") }
	}
	return root
}

// sceneOrCommand tells a misspelt command from a scene.
func sceneOrCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		root.SetOut(os.Stderr)
		_ = root.Help()
		return exitUsage
	}
	if _, err := os.Stat(args[0]); err != nil && filepath.Ext(args[0]) == "" && !strings.ContainsAny(args[0], `/\`) {
		var names []string
		for _, command := range root.Commands() {
			names = append(names, command.Name())
		}
		return fmt.Errorf("%q is no command and no file: %s", args[0], diag.Suggest(args[0], "commands", names))
	}
	return oneScene(root, args)
}

func oneScene(command *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one scene, not %d", command.CommandPath(), len(args))
	}
	return nil
}

func somePaths(command *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s takes scene files or folders; for this folder, write a dot", command.CommandPath())
	}
	return nil
}

// explain prints an error, and returns its exit code.
func explain(command *cobra.Command, err error) exitCode {
	if code, ok := errors.AsType[exitCode](err); ok {
		return code
	}
	stderr := printerTo(os.Stderr)
	if lack, ok := errors.AsType[*backend.UnsupportedError](err); ok {
		stderr.Findings(lack.Diagnostics)
		complain(lack.Message)
		return exitUnsupported
	}
	_, ran := errors.AsType[runError](err)
	_, misused := errors.AsType[usageError](err)
	if errors.Is(err, context.Canceled) {
		complain("interrupted")
		return exitInterrupted
	}
	complain(err.Error())
	switch {
	case !ran || misused || errors.Is(err, movie.ErrName):
		fmt.Fprintf(stderr.Writer, "See %s --help.\n", command.CommandPath())
		return exitUsage
	case errors.Is(err, window.ErrNoDisplay), errors.Is(err, movie.ErrNoFFmpeg):
		return exitUnsupported
	case errors.Is(err, backend.ErrValidation):
		return exitInvalid
	}
	return exitFailed
}

func complain(message string) {
	fmt.Fprintln(os.Stderr, printerTo(os.Stderr).Paint(report.Red, "vkrun:"), report.Plain(message))
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func printerTo(file *os.File) report.Printer {
	return report.Printer{Writer: file, Color: os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && isTerminal(file)}
}
