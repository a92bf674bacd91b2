package schemas_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v5"
	"gopkg.in/yaml.v3"

	"github.com/vkrun/vkrun/schemas"
)

func TestEditorsAcceptWhatVkrunDoes(t *testing.T) {
	schema := jsonschema.MustCompileString("scene.schema.json", schemas.ForEditors())
	check := func(text []byte) error {
		var value any
		if err := yaml.Unmarshal(text, &value); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(value)
	}
	scenes, _ := filepath.Glob("../examples/*.yaml")
	modules, _ := filepath.Glob("../examples/modules/*.yaml")
	if len(scenes) == 0 || len(modules) == 0 {
		t.Fatal("there are no examples")
	}
	for _, path := range append(scenes, modules...) {
		text, _ := os.ReadFile(path)
		if err := check(text); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
	for _, text := range []string{"passes: [{repeat: {count: -1, passes: present}}]", "passes: [{repeat: {count: n, passes: [{wipe: {}}]}}]",
		"passes: [{use: {name: a}}]", `passes: [{clear: {color: "#12"}}]`, "{passes: present, version: n}"} {
		if check([]byte(text)) == nil {
			t.Errorf("%s is accepted", text)
		}
	}
}
