package expect

// A golden buffer is a file of the buffer's bytes, and nothing else.

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/plan"
)

// checkBuffer is Check for a buffer. It replaces none of the inputs.
func (g *Goldens) checkBuffer(e *plan.Expectation, actual []byte, inputs []string) (found diag.List, updated bool, err error) {
	golden, err := files.Read(e.Golden, limit.BufferBytes)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		found.Errorf(e.Pos, diag.Expectation, "the golden buffer %s does not exist yet", e.Golden)
	case err != nil:
		found.Errorf(e.Pos, diag.Expectation, "cannot use the golden buffer %s: %v", e.Golden, err)
	case len(golden) != len(actual):
		found.Errorf(e.Pos, diag.Expectation, "%s has %d bytes, but the golden buffer %s has %d", e.View, len(actual), e.Golden, len(golden))
	default:
		found = Buffer(e, actual, golden)
	}
	if found.HasErrors() && slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, e.Golden) }) {
		found[0].Hintf("the scene reads this file too, so --update leaves it alone; give the golden buffer a file of its own")
		return found, false, nil
	}
	actualPath := strings.TrimSuffix(e.Golden, filepath.Ext(e.Golden)) + ".actual.bin"
	return g.conclude(e, found, "buffer", []byproduct{{actualPath, func() []byte { return actual }}})
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	second, otherErr := os.Stat(b)
	return err == nil && otherErr == nil && os.SameFile(first, second)
}
