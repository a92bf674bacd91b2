// Package golden compares what a test prints with a file beside its input.
package golden

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Each compares, for every file that matches the pattern, what print gives with the file of the same
// name that ends in extension. With UPDATE=1 in the environment it writes that file instead.
func Each(t *testing.T, pattern, extension string, print func(t *testing.T, path string) string) {
	t.Helper()
	inputs, _ := filepath.Glob(pattern)
	if len(inputs) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	for _, input := range inputs {
		t.Run(filepath.Base(input), func(t *testing.T) {
			got := print(t, input)
			path := strings.TrimSuffix(input, filepath.Ext(input)) + extension
			if os.Getenv("UPDATE") != "" {
				if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			want, _ := os.ReadFile(path)
			if diff := cmp.Diff(string(want), got); diff != "" {
				t.Errorf("%s differs (-want +got); if the change is right, run with UPDATE=1:\n%s", path, diff)
			}
		})
	}
}
