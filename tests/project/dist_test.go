//go:build linux

package project

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"image/color"
	"image/png"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/testkit/xvfb"
)

const (
	checkout = "../.."
	release  = "v0.0.1-test"
)

var orange = [3]uint8{255, 204, 102}

// place is a folder and an environment to run programs in.
type place struct {
	t      *testing.T
	folder string
	env    []string
}

func (p place) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	// Under a git hook, git's variables would point every command at the checkout.
	inherited := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "GIT_") })
	cmd.Dir = p.folder
	cmd.Env = append(inherited, p.env...)
	return cmd
}

func (p place) run(name string, args ...string) string {
	p.t.Helper()
	out, err := p.command(name, args...).CombinedOutput()
	if err != nil {
		p.t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, out)
	}
	return string(out)
}

func (p place) read(name string) []byte {
	p.t.Helper()
	data, err := os.ReadFile(filepath.Join(p.folder, name))
	if err != nil {
		p.t.Fatal(err)
	}
	return data
}

// elsewhere is an empty folder, with an empty cache and no display.
func elsewhere(t *testing.T) place {
	return place{t, t.TempDir(), []string{"VKRUN_CACHE=" + t.TempDir(), "DISPLAY="}}
}

// clone gives what a clone would hold if the working tree were committed now.
func clone(t *testing.T) place {
	origin := place{t, t.TempDir(), []string{"GIT_CONFIG_GLOBAL=" + os.DevNull}}
	tree, err := filepath.Abs(checkout)
	if err != nil {
		t.Fatal(err)
	}
	origin.run("git", "init", "--quiet")
	origin.run("git", "--work-tree", tree, "add", "--all")
	origin.run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--quiet", "--message", "The working tree")
	cloned := place{t: t, folder: t.TempDir()}
	origin.run("git", "clone", "--quiet", ".", cloned.folder)
	return cloned
}

func TestArchives(t *testing.T) {
	source := clone(t)
	out := elsewhere(t)
	windowed := "linux-" + runtime.GOARCH
	source.env = []string{"VERSION=" + release}
	source.run("scripts/dist", out.folder, windowed, windowed+"-headless")
	source.remove()

	for _, target := range []string{windowed, windowed + "-headless"} {
		t.Run(target, func(t *testing.T) {
			out.t = t
			unpacked := unpack(out, "vkrun-"+release+"-"+target)
			vkrun := filepath.Join(unpacked.folder, "vkrun")
			checkContents(unpacked)
			if bytes.Contains(unpacked.read("vkrun"), []byte(source.folder)) {
				t.Error("the binary holds the path that it was built in")
			}
			unpacked.run(vkrun, "validate", "--strict", "examples")
			user := firstSteps(t, vkrun, "vkrun "+release+" ")
			if target == windowed {
				checkWindow(user, vkrun)
			} else if said := user.run(vkrun, "clear.yaml"); !strings.Contains(said, "built without a window") {
				t.Errorf("asked for a window, it said:\n%s", said)
			}
		})
	}
}

func TestGoInstallFromAClone(t *testing.T) {
	source := clone(t)
	bin := t.TempDir()
	source.env = []string{"GOBIN=" + bin, "CGO_ENABLED=1"}
	source.run("go", "install", "./cmd/vkrun")
	source.remove()
	vkrun := filepath.Join(bin, "vkrun")
	checkWindow(firstSteps(t, vkrun, "scene format 1"), vkrun)
}

// remove makes sure that a binary cannot lean on the source it came from.
func (p place) remove() {
	if err := os.RemoveAll(p.folder); err != nil {
		p.t.Fatal(err)
	}
}

func unpack(out place, name string) place {
	archive := name + ".tar.gz"
	line := fmt.Sprintf("%x  %s\n", sha256.Sum256(out.read(archive)), archive)
	if sums := string(out.read("SHA256SUMS")); !strings.Contains(sums, line) {
		out.t.Errorf("SHA256SUMS lacks %q:\n%s", line, sums)
	}
	out.run("tar", "-xzf", archive)
	out.folder = filepath.Join(out.folder, name)
	return out
}

func checkContents(unpacked place) {
	var names []string
	err := fs.WalkDir(os.DirFS(unpacked.folder), ".", func(name string, _ fs.DirEntry, err error) error {
		names = append(names, name)
		if strings.HasSuffix(name, ".go") {
			unpacked.t.Errorf("the archive holds %s", name)
		}
		return err
	})
	if err != nil {
		unpacked.t.Fatal(err)
	}
	for _, name := range []string{"README.md", "docs/install.md", "examples/clear.yaml", "schemas/scene.schema.json"} {
		if !slices.Contains(names, name) {
			unpacked.t.Errorf("the archive lacks %s", name)
		}
	}
}

// firstSteps does what a new user would in an empty folder, and leaves clear.yaml there.
func firstSteps(t *testing.T, vkrun, version string) place {
	user := elsewhere(t)
	user.env = append(user.env, "TMPDIR="+user.folder)
	if said := user.run(vkrun, "version"); !strings.Contains(said, version) {
		t.Errorf("the version is %q, without %q", said, version)
	}
	user.run(vkrun, "init", "clear")
	user.run(vkrun, "validate", "--strict", "clear.yaml")
	user.run(vkrun, "render", "clear.yaml", "--validate", "-o", "clear.png")
	picture, err := png.Decode(bytes.NewReader(user.read("clear.png")))
	if err != nil {
		t.Fatal(err)
	}
	if c := color.NRGBAModel.Convert(picture.At(320, 240)).(color.NRGBA); [3]uint8{c.R, c.G, c.B} != orange {
		t.Errorf("the picture is %v, not %v", c, orange)
	}
	return user
}

func checkWindow(user place, vkrun string) {
	t := user.t
	screen, err := xvfb.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer screen.Close()
	user.env = append(user.env, "DISPLAY="+screen.Display)
	cmd := user.command(vkrun, "clear.yaml", "--window", "--validate", "--fps", "60")
	var said bytes.Buffer
	cmd.Stdout = &said
	cmd.Stderr = &said
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); screen.Pixel(320, 240) != orange && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	shown := screen.Pixel(320, 240)
	_ = cmd.Process.Signal(os.Interrupt) // If it has ended already, Wait says how.
	if err := cmd.Wait(); err != nil || shown != orange {
		t.Errorf("the window showed %v, want %v; it ended with %v:\n%s", shown, orange, err, &said)
	}
}
