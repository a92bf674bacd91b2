package glsl

import "iter"

// Words gives each identifier or run of digits and letters in text, with its offset.
func Words(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := 0; at < len(text); at++ {
			if word := FirstWord(text[at:]); word != "" {
				if !yield(at, word) {
					return
				}
				at += len(word)
			}
		}
	}
}

// FirstWord returns the word that text begins with, or "".
func FirstWord(text string) string {
	for i := range len(text) {
		if !isLetter(text[i]) && !isDigit(text[i]) {
			return text[:i]
		}
	}
	return text
}

// IndexWord returns the offset of a whole word in text, or -1.
func IndexWord(text, want string) int {
	for at, word := range Words(text) {
		if word == want {
			return at
		}
	}
	return -1
}

// IsIdentifier reports whether the whole text is one name.
func IsIdentifier(text string) bool {
	return text != "" && !isDigit(text[0]) && FirstWord(text) == text
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// isLetter counts the underscore, as GLSL does.
func isLetter(c byte) bool {
	isSmall := c >= 'a' && c <= 'z'
	isCapital := c >= 'A' && c <= 'Z'
	return isSmall || isCapital || c == '_'
}
