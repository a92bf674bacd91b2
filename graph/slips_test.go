package graph_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gopkg.in/yaml.v3"
)

// Each value has nine slips, so one in seven still damages every value, and in turn in each way.
var slipStride = flag.Int("slip-stride", 7, "try one slip in so many; make fuzz tries all")

// The graph goes on checking a scene that has errors of shape, so it must cope with any one part being absent or wrong.
func TestEverySingleSlip(t *testing.T) {
	var slips []*yaml.Node
	for _, text := range []string{"~", "swapchain", "0", "-1.5", "[]", "[[x]]", "{}", "{x: 1}"} {
		var document yaml.Node
		if err := yaml.Unmarshal([]byte(text), &document); err != nil {
			t.Fatal(err)
		}
		slips = append(slips, document.Content[0])
	}
	for _, path := range seeds() {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			var root yaml.Node
			if data, _ := os.ReadFile(path); yaml.Unmarshal(data, &root) != nil {
				t.Fatal("it is not YAML")
			}
			count := 0
			eachSlip(root.Content[0], slips, func() {
				if count++; count%*slipStride != 0 {
					return
				}
				data, _ := yaml.Marshal(&root)
				checkSoundly(t, path, data)
			})
		})
	}
}

// eachSlip calls try with each value in turn replaced by each slip, and with it removed.
func eachSlip(n *yaml.Node, slips []*yaml.Node, try func()) {
	step, content := 1, n.Content
	if n.Kind == yaml.MappingNode {
		step = 2
	}
	for i := step - 1; i < len(content); i += step {
		for _, slip := range slips {
			n.Content = slices.Concat(content[:i], []*yaml.Node{slip}, content[i+1:])
			try()
		}
		n.Content = slices.Concat(content[:i+1-step], content[i+1:])
		try()
		n.Content = content
		eachSlip(content[i], slips, try)
	}
}
