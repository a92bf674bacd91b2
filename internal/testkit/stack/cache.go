package stack

import (
	"fmt"
	"os"
	"testing"
)

// Main is a TestMain that gives the tests an empty shader cache, which the processes of all stacks share.
func Main(m *testing.M) {
	if !IsChild() {
		cache, err := os.MkdirTemp("", "vkrun-cache-")
		if err == nil {
			defer os.RemoveAll(cache)
			err = os.Setenv("VKRUN_CACHE", cache)
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
	m.Run()
}
