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
	"github.com/vkrun/vkrun/internal/testkit/khronos"
)

// runtimeRules returns the text of each RuntimeSpirv rule of the registry, by its number.
func runtimeRules(t *testing.T) map[string]string {
	data, err := os.ReadFile(khronos.Path(t, khronos.ValidUsage))
	if err != nil {
		t.Fatal(err)
	}
	var registry struct {
		Validation struct {
			RuntimeSpirv map[string][]struct{ VUID, Text string }
		}
	}
	if err := json.Unmarshal(data, &registry); err != nil {
		t.Fatal(err)
	}
	rules := map[string]string{}
	markup := regexp.MustCompile(`<[^>]*>`)
	for _, list := range registry.Validation.RuntimeSpirv {
		for _, rule := range list {
			number := rule.VUID[strings.LastIndexByte(rule.VUID, '-')+1:]
			rules[number] = strings.Join(strings.Fields(markup.ReplaceAllString(rule.Text, "")), " ")
		}
	}
	return rules
}

func (c *testCase) verdict() string {
	switch {
	case c.lines["beyond"] != nil && c.shaders == nil:
		return "beyond"
	case c.lines["unchecked"] != nil && c.shaders == nil:
		return "up to the shader"
	case c.lines["refused"] != nil && c.shaders != nil, c.lines["elsewhere"] != nil:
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
	isNeeded := func(name string) bool { return strings.Contains(all, strings.TrimPrefix(name, "shader")+" ") }
	return len(named) == 0 || slices.ContainsFunc(named, isNeeded)
}

func TestRulesAboutWhatIsBoundAreRefusedElsewhere(t *testing.T) {
	for _, c := range readCases(t, "rules.txt") {
		for _, line := range c.lines["elsewhere"] {
			file, words, _ := strings.Cut(line, " ")
			if findings, err := os.ReadFile("../../../" + file); err != nil || !strings.Contains(string(findings), words) {
				t.Errorf("%s: %s does not say %q (%v)", c.name, file, words, err)
			}
		}
	}
}

// TestCases shows that each case has the outcome that it claims.
func TestEveryRuntimeRuleHasAnOutcome(t *testing.T) {
	rules := runtimeRules(t)
	verdicts := map[string]string{}
	counts := map[string]int{}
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
