package inspect

import (
	"testing"

	"github.com/vkrun/vkrun/internal/tool/report"
)

func TestALoopsCellShowsReadsAndWritesInOneRole(t *testing.T) {
	c := cell{isLoop: true}
	c.add(report.Use{Role: "storage image", Reads: true}, 0)
	c.add(report.Use{Role: "storage image", Writes: true}, 1)
	if len(c.Uses) != 1 || !c.Uses[0].Reads || !c.Uses[0].Writes {
		t.Errorf("got %+v, want one use that reads and writes", c.Uses)
	}
}
