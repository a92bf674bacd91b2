package suite_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/internal/tool/suite"
)

func TestMain(m *testing.M) { stack.Main(m) }

// Each scene's expectations were worked out from its passes, not taken from a run.
func TestScenesOnTheDriver(t *testing.T) { stack.Each(t, scenesPass) }

func scenesPass(t *testing.T, on stack.Stack) {
	entries, _ := suite.Load([]string{"testdata/scenes"})
	ran, skipped := 0, []string{}
	options := suite.Options{Backend: backend.Options{Validate: true, Log: os.Stderr}, Timeout: time.Minute}
	err := suite.Test(t.Context(), entries, options, func(result suite.Result) {
		if ran++; result.Outcome == suite.Skipped {
			skipped = append(skipped, result.Reason)
		} else if result.Outcome != suite.Passed || len(result.Found) > 0 {
			var text strings.Builder
			report.Printer{Writer: &text}.Findings(result.Found)
			t.Errorf("%s: %s\n%s", result.Path, result.Reason, &text)
		}
	})
	if err != nil || ran != len(entries) {
		t.Errorf("ran %d of %d: %v", ran, len(entries), err)
	}
	on.CheckSkipped(t, skipped, ran)
}
