package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"image/color"
	"image/png"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/vkrun/vkrun/internal/testkit/xvfb"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"vkrun": main}) }

func TestScripts(t *testing.T) {
	cache := t.TempDir()
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("VKRUN_CACHE", cache)
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("XDG_RUNTIME_DIR", env.WorkDir)
			env.Values["screen"] = new(*xvfb.Server)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "pixel": pngPixel, "wellformed": wellFormed, "display": display, "shows": shows, "replace": replace, "appears": appears, "browse": browse, "faulty": faulty, "gone": gone, "point": point,
		},
	})
}

// exits CODE ARGS... runs vkrun and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := "0"
	if err := ts.Exec("vkrun", args[1:]...); err != nil {
		got = strings.TrimPrefix(err.Error(), "exit status ")
	}
	if got != args[0] {
		ts.Fatalf("the exit code is %s, want %s", got, args[0])
	}
}

func place(args []string) (x, y int) {
	x, _ = strconv.Atoi(args[0])
	y, _ = strconv.Atoi(args[1])
	return x, y
}

// pixel FILE X Y RRGGBB checks a PNG.
func pngPixel(ts *testscript.TestScript, _ bool, args []string) {
	picture, err := png.Decode(strings.NewReader(ts.ReadFile(args[0])))
	ts.Check(err)
	c := color.NRGBAModel.Convert(picture.At(place(args[1:]))).(color.NRGBA)
	if got := fmt.Sprintf("%02x%02x%02x", c.R, c.G, c.B); got != args[3] {
		ts.Fatalf("the pixel is %s, want %s", got, args[3])
	}
}

// wellformed json|xml FILE parses a file.
func wellFormed(ts *testscript.TestScript, _ bool, args []string) {
	unmarshal := map[string]func([]byte, any) error{"json": json.Unmarshal, "xml": xml.Unmarshal}[args[0]]
	ts.Check(unmarshal([]byte(ts.ReadFile(args[1])), new(any)))
}

// display gives the script an X server of its own.
func display(ts *testscript.TestScript, _ bool, _ []string) {
	screen, err := xvfb.Open()
	ts.Check(err)
	ts.Defer(func() { screen.Close() })
	ts.Setenv("DISPLAY", screen.Display)
	*ts.Value("screen").(**xvfb.Server) = screen
}

func eventually(ts *testscript.TestScript, what string, holds func() bool) {
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			ts.Fatalf("never came true: %s", what)
		}
	}
}

// shows X Y RRGGBB waits for a colour on the screen.
func shows(ts *testscript.TestScript, _ bool, args []string) {
	screen := *ts.Value("screen").(**xvfb.Server)
	eventually(ts, fmt.Sprint(args), func() bool { return fmt.Sprintf("%x", screen.Pixel(place(args))) == args[2] })
}

// appears FILE [TEXT] waits for a file, and for text in it.
func appears(ts *testscript.TestScript, _ bool, args []string) {
	eventually(ts, fmt.Sprint(args), func() bool {
		data, err := os.ReadFile(ts.MkAbs(args[0]))
		return err == nil && strings.Contains(string(data), append(args, "")[1])
	})
}

// replace FILE OLD NEW edits a file in place.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("there is no %q", args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], args[2])), 0o666))
}

// browse FILE ARGS... opens a page in headless Chromium.
func browse(ts *testscript.TestScript, _ bool, args []string) {
	flags := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + ts.MkAbs("chromium")}
	if os.Geteuid() == 0 { // Chromium does not start as root otherwise
		flags = append(flags, "--no-sandbox")
	}
	ts.Check(ts.Exec("chromium", append(append(flags, args[1:]...), "file://"+ts.MkAbs(args[0]))...))
}
