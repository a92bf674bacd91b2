package spirvenv

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// runtimeRules returns the text of each RuntimeSpirv rule of the installed registry, by its number.
func runtimeRules(t *testing.T) map[string]string {
	data, err := os.ReadFile("/usr/share/vulkan/registry/validusage.json")
	if err != nil {
		t.Fatalf("%v: install libvulkan-dev", err)
	}
	var registry struct {
		Validation struct {
			RuntimeSpirv map[string][]struct{ VUID, Text string }
		}
	}
	if err := json.Unmarshal(data, &registry); err != nil {
		t.Fatal(err)
	}
	rules, markup := map[string]string{}, regexp.MustCompile(`<[^>]*>`)
	for _, list := range registry.Validation.RuntimeSpirv {
		for _, rule := range list {
			rules[rule.VUID[strings.LastIndexByte(rule.VUID, '-')+1:]] = strings.Join(strings.Fields(markup.ReplaceAllString(rule.Text, "")), " ")
		}
	}
	return rules
}

func (c *testCase) verdict() string {
	switch {
	case c.lines["beyond"] != nil && c.shaders == nil:
		return "beyond"
	case c.lines["refused"] != nil && c.shaders != nil:
		return "refused"
	case c.lines["needs"] != nil && c.shaders != nil:
		return "derived"
	}
	return ""
}

// namesItsFeature reports whether the needs have one of the features or limits that a rule speaks of, if it speaks of any.
func namesItsFeature(rule string, needs []string) bool {
	named := slices.DeleteFunc(regexp.MustCompile(`\w+`).FindAllString(rule, -1), func(word string) bool {
		_, isFeature := vk.LookupFeature(word)
		_, isLimit := vk.LookupLimit(word)
		return !isFeature && !isLimit
	})
	all := strings.Join(needs, " ") + " "
	return len(named) == 0 || slices.ContainsFunc(named, func(name string) bool { return strings.Contains(all, strings.TrimPrefix(name, "shader")+" ") })
}

// TestCases shows that each case has the outcome that it claims.
func TestEveryRuntimeRuleIsDerivedRefusedOrBeyondAScene(t *testing.T) {
	rules, verdicts, counts := runtimeRules(t), map[string]string{}, map[string]int{}
	for _, c := range readCases(t, "rules.txt") {
		for _, number := range strings.Fields(strings.Join(c.lines["rules"], " ")) {
			if rules[number] == "" {
				t.Errorf("%s: the registry has no rule %s", c.name, number)
			} else if c.verdict() == "derived" && !namesItsFeature(rules[number], c.lines["needs"]) {
				t.Errorf("%s: its needs have nothing to do with rule %s: %s", c.name, number, rules[number])
			}
			if verdicts[number] == "" {
				verdicts[number] = c.verdict()
				counts[c.verdict()]++
			}
		}
	}
	for number, text := range rules {
		if verdicts[number] == "" {
			t.Errorf("rule %s has no case in testdata/rules.txt: %s", number, text)
		}
	}
	page, err := os.ReadFile("../../../docs/shader-needs.md")
	if err != nil {
		t.Fatal(err)
	}
	for verdict, count := range counts {
		if row := fmt.Sprintf("| %d | %s", count, verdict); !strings.Contains(string(page), row) {
			t.Errorf("docs/shader-needs.md has no row that starts %q", row)
		}
	}
}
