package diag

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	mostListed   = 24
	mostCompared = 2000 // keeps a file with thousands of wrong names from taking quadratic time
	longestName  = 100
)

// Suggest returns a hint for a misspelt name: the nearest valid one, else what is valid.
// The noun is plural, as in "keys".
func Suggest(got, noun string, valid []string) string {
	if hint := SuggestVisible(got, valid); hint != "" {
		return hint
	}
	if len(valid) == 0 {
		return "there are no " + noun
	}
	near := Nearest(got, valid)
	list := fmt.Sprintf("the %s are %s", noun, strings.Join(valid[:min(len(valid), mostListed)], ", "))
	switch {
	case len(valid) > mostListed && near != "":
		return fmt.Sprintf("did you mean %q?", near)
	case len(valid) > mostListed:
		return fmt.Sprintf("%s and %d more", list, len(valid)-mostListed)
	case near != "" && len(valid) == 1:
		return fmt.Sprintf("did you mean %q?", near)
	case near != "":
		return fmt.Sprintf("did you mean %q? T%s", near, list[1:])
	}
	return list
}

// Nearest returns the valid name that got is most likely a slip for, or "".
func Nearest(got string, valid []string) string {
	if len(got) > longestName {
		return ""
	}
	got = strings.ToLower(got)
	best := ""
	bestDistance := max(2, len(got)/3) + 1
	for _, name := range valid[:min(len(valid), mostCompared)] {
		if len(name) > longestName {
			continue
		}
		distance := levenshtein.ComputeDistance(got, strings.ToLower(name))
		if distance < bestDistance && distance < len(got) {
			best = name
			bestDistance = distance
		}
	}
	if best != "" || len(got) < 3 {
		return best
	}
	for _, name := range valid {
		if strings.HasPrefix(strings.ToLower(name), got) {
			return name
		}
	}
	return ""
}
