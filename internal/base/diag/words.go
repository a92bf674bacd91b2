package diag

import "strings"

// Article puts "a" or "an" before a noun. Those in u, such as uint and uniform, take "a".
func Article(noun string) string {
	if strings.ContainsAny(noun[:1], "aeio") {
		return "an " + noun
	}
	return "a " + noun
}
