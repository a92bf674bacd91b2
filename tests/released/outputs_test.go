package released

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestOutputs(t *testing.T) {
	eachRelease(t, func(t *testing.T, folder string) {
		found := shapes{}
		scenes, _ := filepath.Glob(filepath.Join(folder, "scenes", "*", "*.yaml"))
		jsonScenes, _ := filepath.Glob(filepath.Join(folder, "scenes", "*", "*.json"))
		for _, scene := range slices.Concat(scenes, jsonScenes) {
			found.add("plan", decode(t, vkrun(t, 0, "plan", scene, "--format", "json")))
		}
		failing := filepath.Join(folder, "failing")
		for _, format := range []string{"json", "sarif"} {
			found.add("validate-"+format, decode(t, vkrun(t, 1, "validate", failing, "--format", format)))
			found.add("validate-"+format, decode(t, vkrun(t, 0, "validate", filepath.Join(folder, "golden"), "--format", format)))
		}

		report := filepath.Join(t.TempDir(), "report.xml")
		vkrun(t, 1, "test", failing, "--junit", report)
		data, err := os.ReadFile(report)
		must(t, err)
		var root element
		must(t, xml.Unmarshal(data, &root))

		keeps(t, folder, "outputs.txt", slices.Concat(found.lines(), root.lines("junit"), sceneKeys(decode(t, vkrun(t, 0, "schema")))))
	})
}

func decode(t *testing.T, data []byte) (value any) {
	must(t, json.Unmarshal(data, &value))
	return value
}

// shapes holds every type seen at each path of some JSON documents. A path has one line
// for all its types, so a value that is now sometimes null counts as a change.
type shapes map[string][]string

func (s shapes) add(path string, value any) {
	kind := "null"
	switch value := value.(type) {
	case bool:
		kind = "boolean"
	case float64:
		kind = "number"
	case string:
		kind = "string"
	case []any:
		kind = "array"
		for _, item := range value {
			s.add(path+"[]", item)
		}
	case map[string]any:
		kind = "object"
		for key, item := range value {
			s.add(path+"."+key, item)
		}
	}
	if !slices.Contains(s[path], kind) {
		s[path] = append(s[path], kind)
	}
}

func (s shapes) lines() (lines []string) {
	for path, kinds := range s {
		slices.Sort(kinds)
		lines = append(lines, path+": "+strings.Join(kinds, " or "))
	}
	return lines
}

type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []element  `xml:",any"`
}

func (e element) lines(parent string) []string {
	path := parent + "/" + e.XMLName.Local
	lines := []string{path + ": element"}
	for _, attribute := range e.Attributes {
		lines = append(lines, path+"/@"+attribute.Name.Local+": attribute")
	}
	for _, child := range e.Children {
		lines = append(lines, child.lines(path)...)
	}
	return lines
}

// sceneKeys lists the keys that a JSON Schema declares, but not where, since its definitions may be rearranged.
func sceneKeys(schema any) (lines []string) {
	switch schema := schema.(type) {
	case []any:
		for _, item := range schema {
			lines = append(lines, sceneKeys(item)...)
		}
	case map[string]any:
		properties, _ := schema["properties"].(map[string]any)
		for key := range properties {
			lines = append(lines, "schema "+key+": a key")
		}
		for _, item := range schema {
			lines = append(lines, sceneKeys(item)...)
		}
	}
	return lines
}
