package released

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	record = flag.String("record", "", "write the lists and pictures of the release with this `name`")
	source = flag.String("source", "../..", "the `folder` of the checkout to test")
)

// scratch holds the vkrun under test, and its shader cache.
var scratch string

func TestMain(m *testing.M) {
	flag.Parse()
	if err := buildAndRun(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func buildAndRun(m *testing.M) (err error) {
	scratch, err = os.MkdirTemp("", "vkrun-released-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	build := exec.Command("go", "build", "-C", *source, "-buildvcs=false", "-o", scratch, "./cmd/vkrun")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, out)
	}
	m.Run()
	return nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// vkrun returns a command's standard output, and fails unless it exits with that code.
func vkrun(t *testing.T, code int, args ...string) []byte {
	t.Helper()
	command := exec.Command(filepath.Join(scratch, "vkrun"), args...)
	command.Env = append(os.Environ(), "VKRUN_CACHE="+filepath.Join(scratch, "cache"))
	var complaints strings.Builder
	command.Stderr = &complaints
	out, err := command.Output()
	if command.ProcessState.ExitCode() != code {
		t.Fatalf("vkrun %s: %v, want the exit code %d\n%s%s", strings.Join(args, " "), err, code, out, &complaints)
	}
	return out
}

func eachRelease(t *testing.T, test func(t *testing.T, folder string)) {
	t.Parallel()
	// go test reuses a result unless something that the test read has changed, and it cannot see
	// what go build reads. Listing the source's folders makes any edit there count.
	must(t, filepath.WalkDir(*source, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return err
	}))
	releases, err := os.ReadDir("testdata")
	if len(releases) == 0 {
		t.Fatal("testdata has no release: ", err)
	}
	for _, release := range releases {
		t.Run(release.Name(), func(t *testing.T) { test(t, filepath.Join("testdata", release.Name())) })
	}
}

// keeps fails for each line of a release's list that is not among today's lines.
func keeps(t *testing.T, folder, list string, today []string) {
	path := filepath.Join(folder, list)
	if filepath.Base(folder) == *record {
		slices.Sort(today)
		must(t, os.WriteFile(path, []byte(strings.Join(slices.Compact(today), "\n")+"\n"), 0o666))
	}
	promised, err := os.ReadFile(path)
	must(t, err)
	for _, loss := range lost(strings.Split(strings.TrimSpace(string(promised)), "\n"), today) {
		t.Errorf("%s: %s", path, loss)
	}
}

// anyType stands in a list for an internal type, which may be replaced by any other.
const anyType = "<internal>"

// lost describes the promised lines that today lacks. A line is "subject: what holds of it".
func lost(promised, today []string) (losses []string) {
	now := map[string][]string{}
	for _, line := range today {
		subject, holds, _ := strings.Cut(line, ": ")
		now[subject] = append(now[subject], holds)
	}
	for _, line := range promised {
		subject, held, _ := strings.Cut(line, ": ")
		same := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(held), anyType, "[^ ,]+") + "$")
		switch {
		case now[subject] == nil:
			losses = append(losses, subject+" is gone")
		case !slices.ContainsFunc(now[subject], same.MatchString):
			losses = append(losses, fmt.Sprintf("%s was %q, and is now %q", subject, held, strings.Join(now[subject], "; ")))
		}
	}
	return losses
}

func TestOnlyRemovalsAndChangesAreLosses(t *testing.T) {
	promised := []string{"kept: int", "removed: int", "changed: int", "renamed: func(<internal>)", "widened: func(<internal>)"}
	today := []string{"kept: int", "added: int", "changed: int64", "renamed: func(spec.New)", "widened: func(<internal>, int)"}
	want := []string{
		"removed is gone",
		`changed was "int", and is now "int64"`,
		`widened was "func(<internal>)", and is now "func(<internal>, int)"`,
	}
	if got := lost(promised, today); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
