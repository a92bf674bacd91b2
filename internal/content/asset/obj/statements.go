package obj

import (
	"iter"
	"strings"
)

// words is the unread part of an OBJ statement.
type words string

// A backslash is blank because it can only be the mark of a continued line.
func isBlank(c byte) bool { return c <= ' ' || c == '\\' }

// next returns the next word, or "" at the end.
func (w *words) next() string {
	text := string(*w)
	start := 0
	for start < len(text) && isBlank(text[start]) {
		start++
	}
	end := start
	for end < len(text) && !isBlank(text[end]) {
		end++
	}
	*w = words(text[end:])
	return text[start:end]
}

// statements yields the first line and the text of each statement, without comments unless it takes a name.
func statements(text string) iter.Seq2[int, words] {
	return func(yield func(int, words) bool) {
		line := 1
		for i := 0; i < len(text); i++ {
			switch c := text[i]; {
			case c == '\n':
				line++
			case c == '#':
				for i+1 < len(text) && text[i+1] != '\n' {
					i++
				}
			case !isBlank(c):
				length, breaks := statementLength(text[i:])
				if !yield(line, words(text[i:i+length])) {
					return
				}
				i += length - 1
				line += breaks
			}
		}
	}
}

// takesName knows the statements whose name may hold a #, as "Material #25" does.
func takesName(statement string) bool {
	return strings.HasPrefix(statement, "usemtl") || strings.HasPrefix(statement, "mtllib")
}

// withoutComment returns a name up to a # that stands as a word of its own.
func withoutComment(text string) string {
	for i := range len(text) {
		startsWord := i == 0 || text[i-1] <= ' '
		endsWord := i+1 == len(text) || text[i+1] <= ' '
		if text[i] == '#' && startsWord && endsWord {
			return strings.TrimSpace(text[:i])
		}
	}
	return strings.TrimSpace(text)
}

// statementLength measures up to a comment, or a line break that no backslash continues.
func statementLength(text string) (length, breaks int) {
	for {
		line := text[length:]
		if end := strings.IndexByte(line, '\n'); end >= 0 {
			line = line[:end]
		}
		if comment := strings.IndexByte(line, '#'); comment >= 0 {
			if takesName(text) {
				comment = len(line)
			}
			return length + comment, breaks
		}
		length += len(line)
		last := len(line) - 1
		for last >= 0 && line[last] <= ' ' {
			last--
		}
		if length == len(text) || last < 0 || line[last] != '\\' {
			return length, breaks
		}
		length++
		breaks++
	}
}
