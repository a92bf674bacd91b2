//go:build linux

package project

// scripts/debian13 against a stand-in for apt, so that nothing is downloaded. What it really makes is the fourth stack of the other tests.

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/testkit/stack"
)

const (
	debian12 = "ID=debian\nVERSION_ID=12\nVERSION_CODENAME=bookworm\n"
	debian13 = "ID=debian\nVERSION_ID=13\nVERSION_CODENAME=trixie\n"
	ubuntu   = "ID=ubuntu\nVERSION_ID=24.04\nVERSION_CODENAME=noble\n"
)

// fakeApt notes its commands and its source. Its one package has a dynamic linker and a manifest.
const fakeApt = `#!/bin/sh
if [ "$1" = indextargets ]; then
	if grep -q ID=debian "$HOME/os-release"; then echo file:/own/source; fi
	exit
fi
work=${3%/*}
echo "$4 from $(cat "$work/sources.list")" >>"$HOME/apt.log"
[ "$4" != update ] || exit 0
if [ -e "$HOME/stall" ]; then
	touch "$HOME/stalled"
	sleep 100
fi
mkdir -p "$work/p/DEBIAN" "$work/p/usr/lib/any-linux-gnu" "$work/p/usr/share/vulkan/icd.d"
chmod 755 "$work/p/DEBIAN"
touch "$work/p/usr/lib/any-linux-gnu/ld-linux.so.2"
echo '{"library_path": "/usr/lib/driver.so"}' >"$work/p/usr/share/vulkan/icd.d/lvp_icd.json"
printf 'Package: pp\nVersion: 1\nArchitecture: all\n' >"$work/p/DEBIAN/control"
dpkg-deb --build "$work/p" "$work/archives/p.deb"
`

// fakeSystem is a home folder on a system of that release, whose lavapipe has that version of Vulkan.
func fakeSystem(t *testing.T, osRelease, lavapipe string) place {
	home := t.TempDir()
	for name, text := range map[string]string{
		"os-release":                osRelease,
		"bin/apt-get":               fakeApt,
		"vulkan/icd.d/lvp_icd.json": fmt.Sprintf(`{"ICD": {"api_version": %q}}`, lavapipe),
		"tmp/kept":                  "",
	} {
		path := filepath.Join(home, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	return place{t, home, []string{
		"HOME=" + home, "XDG_DATA_DIRS=" + home, "TMPDIR=" + home + "/tmp", "PATH=" + home + "/bin:" + os.Getenv("PATH"),
		"VKRUN_TEST_OS_RELEASE=" + home + "/os-release", "VKRUN_DEBIAN13=" + home + "/my cache", "VKRUN_DEBIAN_MIRROR=",
	}}
}

func (p place) debian13(args ...string) *exec.Cmd {
	script, err := filepath.Abs(checkout + "/scripts/debian13")
	if err != nil {
		p.t.Fatal(err)
	}
	return p.command(script, args...)
}

// wantDebian13 runs the script, which must end with that code and say that.
func (p place) wantDebian13(code int, says string, args ...string) {
	p.t.Helper()
	command := p.debian13(args...)
	said, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() != code || !strings.Contains(string(said), says) {
		p.t.Errorf("%v ended with %v, want the code %d and %q in:\n%s", args, err, code, says, said)
	}
}

// wantFiles compares the names that match a pattern.
func (p place) wantFiles(pattern string, want ...string) {
	p.t.Helper()
	got, _ := filepath.Glob(filepath.Join(p.folder, pattern))
	for i, path := range got {
		got[i] = filepath.Base(path)
	}
	if !slices.Equal(got, want) {
		p.t.Errorf("%s matches %q, want %q", pattern, got, want)
	}
}

func TestDebian13IsMadeOnceFromAptsOwnSource(t *testing.T) {
	home := fakeSystem(t, debian12, "1.3.230")
	home.wantDebian13(1, "run scripts/debian13 prepare", "--offline", "root")
	home.wantDebian13(0, "downloading", "prepare")
	home.wantDebian13(0, home.folder+"/my cache/stack-", "root")
	home.wantDebian13(0, "/usr/lib/any-linux-gnu/ld-linux.so.2\n--library-path\n", "--offline", "linker")
	if log := string(home.read("apt.log")); strings.Count(log, "\n") != 2 || strings.Count(log, "] file:/own/source trixie main") != 2 {
		t.Errorf("want one update and one download, but apt did:\n%s", log)
	}
	home.wantFiles("tmp/*", "kept")
}

func TestCtrlCLeavesNothingOfDebian13(t *testing.T) {
	home := fakeSystem(t, debian12, "1.3.230")
	home.run("touch", "stall")
	command := home.debian13("prepare")
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // a terminal signals the whole group
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(home.folder, "stalled")); err == nil {
			break
		}
	}
	home.wantFiles("my cache/*", "lock", "partial")
	if err := syscall.Kill(-command.Process.Pid, syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	if err := command.Wait(); command.ProcessState.ExitCode() != 130 {
		t.Errorf("it ended with %v", err)
	}
	home.wantFiles("my cache/*", "lock")
	home.wantFiles("tmp/*", "kept")

	home.run("rm", "stall")
	home.wantDebian13(0, "done", "prepare")
}

func TestOnDebian13NothingIsDownloaded(t *testing.T) {
	home := fakeSystem(t, debian13, "1.4.305")
	home.wantDebian13(0, "", "prepare")
	home.wantDebian13(0, "/usr/bin", "tools")
	home.wantFiles("apt.log")
	home.wantFiles("my cache")
}

func TestBesideANewLavapipeOnlyTheRegistryIsDownloaded(t *testing.T) {
	home := fakeSystem(t, ubuntu, "1.4.305")
	home.wantDebian13(1, "set VKRUN_DEBIAN_MIRROR", "prepare")
	home.wantFiles("my cache/*", "lock")

	home.env = append(home.env, "VKRUN_DEBIAN_MIRROR=file:/mirror")
	home.wantDebian13(0, "/my cache/registry-", "registry")
	if log := string(home.read("apt.log")); strings.Contains(log, "install from") || !strings.Contains(log, "file:/mirror trixie") {
		t.Errorf("apt did:\n%s", log)
	}
}

// Under Debian 13's dynamic linker, vkrun is not the executable that the system has started.
func TestWorkersStartOnTheNewestStack(t *testing.T) {
	user := elsewhere(t)
	source := place{t: t, folder: checkout}
	source.run("go", "build", "-o", user.folder, "./cmd/vkrun")
	scene := checkout + "/internal/tool/suite/testdata/scenes/unsized.yaml" // which an old lavapipe skips
	command := stack.Newest().Command(t, filepath.Join(user.folder, "vkrun"), "test", scene, "--validate")
	command.Env = append(command.Env, user.env...)
	if said, err := command.CombinedOutput(); err != nil || !strings.Contains(string(said), "1 passed") {
		t.Errorf("%v:\n%s", err, said)
	}
}
