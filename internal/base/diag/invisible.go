package diag

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// IsInvisible reports whether a character shows as a space or as nothing, without being an ordinary space.
func IsInvisible(c rune) bool {
	return c > unicode.MaxASCII && (unicode.Is(unicode.Zs, c) || unicode.Is(unicode.Cf, c))
}

// Invisible names the first invisible character of text, as in "a no-break space (U+00A0)". It is "" if there is none.
func Invisible(text string) string {
	for _, c := range text {
		switch {
		case !IsInvisible(c):
		case c == '\u00a0' || c == '\u202f':
			return fmt.Sprintf("a no-break space (%U)", c)
		case unicode.Is(unicode.Zs, c):
			return fmt.Sprintf("a typographic space (%U)", c)
		default:
			return fmt.Sprintf("a zero-width space or mark (%U)", c)
		}
	}
	return ""
}

// SuggestVisible returns a hint if an invisible or a full-width character is why got is none of the valid names, and else "".
func SuggestVisible(got string, valid []string) string {
	visible := func(text string) string {
		return strings.Map(func(c rune) rune {
			if c == ' ' || IsInvisible(c) {
				return -1
			}
			return c
		}, text)
	}
	for _, name := range valid[:min(len(valid), mostCompared)] {
		if character := Invisible(name); character != "" && name != got && visible(name) == visible(got) {
			return fmt.Sprintf("%q is declared with %s in its name: type it again there", name, character)
		}
	}
	if character := Invisible(got); character != "" {
		return fmt.Sprintf("it has %s in it: remove that, or type an ordinary space", character)
	}
	if narrow := width.Fold.String(got); narrow != got && slices.Contains(valid, narrow) {
		return fmt.Sprintf("it is typed in full-width characters: write %s", narrow)
	}
	return ""
}
