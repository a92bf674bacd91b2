package main

// Flags that several commands share, and the kinds of value that flags take.

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/live/play"
	"github.com/vkrun/vkrun/internal/tool/crash"
	"github.com/vkrun/vkrun/internal/tool/suite"
	"github.com/vkrun/vkrun/internal/tool/worker"
	"github.com/vkrun/vkrun/spec"
)

// parsed is a flag whose text a function reads.
type parsed struct {
	kind, text string
	parse      func(string) error
}

func (p *parsed) String() string { return p.text }
func (p *parsed) Type() string   { return p.kind }

func (p *parsed) Set(text string) error {
	p.text = text
	return p.parse(text)
}

// twoNumbers reads two whole numbers with a separator between them.
func twoNumbers(text, separator string) (a, b int, ok bool) {
	before, after, _ := strings.Cut(text, separator)
	a, errA := strconv.Atoi(strings.TrimSpace(before))
	b, errB := strconv.Atoi(strings.TrimSpace(after))
	return a, b, errA == nil && errB == nil
}

// frameRange reads A..B, or N for the first N frames.
func frameRange(text string) (first, last int, ok bool) {
	if count, err := parseCount(text, 1); err == nil {
		return 0, count - 1, true
	}
	first, last, ok = twoNumbers(text, "..")
	return first, last, ok && 0 <= first && first <= last
}

func parseCount(text string, least int) (int, error) {
	count, err := strconv.Atoi(text)
	if err != nil || count < least {
		return 0, fmt.Errorf("write a whole number, %d or more", least)
	}
	return count, nil
}

func addCount(command *cobra.Command, into *int, name string, least int, help string) {
	command.Flags().Var(&parsed{kind: "N", parse: func(text string) (err error) {
		*into, err = parseCount(text, least)
		return err
	}}, name, help)
}

func addFPS(command *cobra.Command, into *float64, help string) {
	command.Flags().Var(&parsed{kind: "N", parse: func(text string) (err error) {
		*into, err = strconv.ParseFloat(text, 64)
		if err != nil || !(*into >= 0.001 && *into <= 1e6) {
			return errors.New("write frames a second, such as 30")
		}
		return nil
	}}, "fps", help)
}

const (
	headlessFPS = "frames in a second of time (default 60)"
	unfoldStats = "--stats, with the time of every round of a loop"
)

func addDuration(command *cobra.Command, into *time.Duration, name, help string) {
	command.Flags().Var(&parsed{kind: "TIME", text: into.String(), parse: func(text string) (err error) {
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			text += "s"
		}
		*into, err = time.ParseDuration(text)
		if err != nil || *into <= 0 {
			return errors.New("write a time such as 30s or 2m")
		}
		return nil
	}}, name, help)
}

// addFormat adds --format. The first choice is the default.
func addFormat(command *cobra.Command, into *string, choices ...string) {
	*into = choices[0]
	command.Flags().Var(&parsed{kind: "FORMAT", text: *into, parse: func(text string) error {
		*into = strings.ToLower(text)
		if !slices.Contains(choices, *into) {
			return fmt.Errorf("the formats are %s", strings.Join(choices, ", "))
		}
		return nil
	}}, "format", strings.Join(choices, ", "))
	_ = command.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// sceneFlags change a scene from the command line.
type sceneFlags struct {
	size   [2]int
	params [][2]string
	input  string
	// oneSize makes the size that --input starts with the scene's, as a window needs.
	oneSize bool
}

func (f *sceneFlags) addTo(command *cobra.Command) {
	command.Flags().Var(&parsed{kind: "WxH", parse: func(text string) error {
		width, height, ok := twoNumbers(strings.ToLower(text), "x")
		f.size = [2]int{width, height}
		if !ok || min(width, height) < 1 || max(width, height) > limit.ImageSide {
			return fmt.Errorf("write a size such as 1280x720, within the limit of %d a side", limit.ImageSide)
		}
		return nil
	}}, "size", "the size, in place of window.size")
	command.Flags().Var(&parsed{kind: "NAME=VALUE", parse: func(text string) error {
		name, value, _ := strings.Cut(text, "=")
		f.params = append(f.params, [2]string{strings.TrimSpace(name), value})
		if name == "" || value == "" {
			return errors.New("write NAME=VALUE, such as exposure=2")
		}
		return nil
	}}, "set", "override a param; repeatable")
	command.Flags().StringVar(&f.input, "input", "", "play the keys, the mouse and the params in `FILE`, in place of the scene's input")
	command.ValidArgsFunction = cobra.FixedCompletions([]string{"yaml", "yml", "json", "frag", "glsl"}, cobra.ShellCompDirectiveFilterFileExt)
}

// apply changes the scenes, and what was found in them. A param must be in at least one of them.
func (f *sceneFlags) apply(entries ...*suite.Entry) error {
	scenes := suite.Scenes(entries)
	for _, param := range f.params {
		if len(scenes) > 0 && !slices.ContainsFunc(scenes, func(s *spec.Scene) bool { return s.Broken || hasParam(s, param[0]) }) {
			return usagef("--set: %w", scenes[0].SetParam(param[0], param[1]))
		}
	}
	return f.applyWhereTaken(entries...)
}

// applyWhereTaken gives each scene the size, and those of the params that it has.
func (f *sceneFlags) applyWhereTaken(entries ...*suite.Entry) error {
	for _, e := range entries {
		values := map[string]string{}
		for _, param := range f.params {
			if e.Scene != nil && hasParam(e.Scene, param[0]) {
				values[param[0]] = param[1]
			}
		}
		if len(values) > 0 { // all at once, since the scene may be valid only with them all
			scene, found, err := e.Scene.WithParams(values)
			if err != nil {
				return usagef("--set: %w", err)
			}
			e.Scene = scene
			e.Found = found
		}
	}
	f.replaceInput(entries)
	f.warnOfHiddenParams(entries)
	for _, scene := range suite.Scenes(entries) {
		if f.size[0] > 0 {
			scene.Adjust(func(s *spec.Scene) { s.Window.Size.V = f.size })
			play.KeepSizes(scene, 0, f.size)
		} else if f.oneSize && f.input != "" {
			play.KeepSizes(scene, 0, play.SizeAt(scene, 0))
		}
	}
	return nil
}

// replaceInput gives the scenes the entries of --input. A recording starts by setting what --set did then, and --set now wins.
func (f *sceneFlags) replaceInput(entries []*suite.Entry) {
	if f.input == "" {
		return
	}
	script, found := spec.LoadInput(f.input)
	for i := 0; i < len(script) && script[i].Frame == 0; i++ {
		script[i].Set = slices.DeleteFunc(script[i].Set, func(set spec.Entry[spec.Data]) bool { return f.overrides(set.Name) })
	}
	for _, e := range entries {
		if e.Scene != nil {
			e.Found = slices.Concat(e.Found, found, e.Scene.SetInput(script))
			e.Scene.Broken = e.Scene.Broken || found.HasErrors()
		}
	}
}

// warnOfHiddenParams is for a --set that no frame sees, because the scene's own input sets the param first. A window ignores that input.
func (f *sceneFlags) warnOfHiddenParams(entries []*suite.Entry) {
	for _, e := range entries {
		if e.Scene == nil || f.oneSize {
			continue
		}
		for _, entry := range e.Scene.Input {
			for _, set := range entry.Set {
				if entry.Frame == 0 && !entry.Redraw && f.overrides(set.Name) {
					e.Found.Warnf(set.Pos, diag.Conflict, "the input sets %s before the first frame, which hides --set %[1]s", set.Name).
						Hintf("give the param this value under params, where --set replaces it")
				}
			}
		}
	}
}

func (f *sceneFlags) overrides(name string) bool {
	return slices.ContainsFunc(f.params, func(param [2]string) bool { return param[0] == name })
}

func hasParam(scene *spec.Scene, name string) bool {
	return slices.ContainsFunc(scene.Params, func(p spec.Entry[spec.Data]) bool { return p.Name == name })
}

// deviceFlags are for the commands that load Vulkan.
type deviceFlags struct{ Options backend.Options }

func (f *deviceFlags) addTo(command *cobra.Command) {
	f.Options.Log = os.Stderr
	// Cobra runs this beside a command's own PreRunE, which would hide a PreRun.
	command.PersistentPreRun = func(*cobra.Command, []string) {
		quietenMesa()
		if !f.Options.Verbose && !worker.IsChild() { // -v shows Go's whole report, and a worker's parent explains its crash
			crash.Announce(int(exitFailed))
		}
	}
	command.Flags().StringVar(&f.Options.Device, "device", "", "a part of a device's `NAME`, its type, or its index in vkrun devices")
	command.Flags().BoolVar(&f.Options.Validate, "validate", false, "run under the Khronos validation layer, with synchronization checks")
	command.Flags().BoolVarP(&f.Options.Verbose, "verbose", "v", false, "say what was asked for and what was got")
}

// quietenMesa turns off the layer that orders devices to suit the desktop, where there is no desktop session and
// nobody steers it. There it does nothing but print "error: XDG_RUNTIME_DIR is invalid", as if vkrun had failed.
func quietenMesa() {
	if runtime.GOOS == "linux" && os.Getenv("XDG_RUNTIME_DIR")+os.Getenv("MESA_VK_DEVICE_SELECT")+os.Getenv("DRI_PRIME") == "" {
		_ = os.Setenv("NODEVICE_SELECT", "1")
	}
}
