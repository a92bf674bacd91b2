package suite

import (
	"fmt"
	"testing"

	"github.com/vkrun/vkrun/spec"
)

func TestScenesThatShareAGoldenFileShareABatch(t *testing.T) {
	var jobs []*job
	for i, expect := range []string{"{golden: a.png}", "{golden: b.png}", "{color: 1}", "[{golden: ./b.png}, {golden: x/../a.png}]", "{golden: c.png}", "{golden: b.png}"} {
		scene, _ := spec.Parse("scene.yaml", []byte("passes: present\nexpect: "+expect))
		jobs = append(jobs, &job{entry: &Entry{Path: fmt.Sprint(i), Scene: scene}})
	}
	got := ""
	for _, batch := range batchesOf(jobs) {
		for _, j := range batch {
			got += j.entry.Path
		}
		got += " "
	}
	if want := "0135 2 4 "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
