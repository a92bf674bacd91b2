package plan

// The validation layer does not say which pass printed a message. So each pass's shaders start their messages
// with a mark that has its name, in hexadecimal so that no name can be taken for a format.

import (
	"encoding/hex"
	"fmt"
	"strings"
)

const markStart, markEnd = "<vkrun:", ">"

// PrintMark returns what the messages of the pass's shaders start with.
func (p *Pass) PrintMark() string { return fmt.Sprintf("%s%.200x%s", markStart, p.Label(), markEnd) }

// CutPrintMark finds a shader's message within what the layer says.
func CutPrintMark(text string) (pass, message string, found bool) {
	_, rest, started := strings.Cut(text, markStart)
	digits, message, ended := strings.Cut(rest, markEnd)
	name, err := hex.DecodeString(digits)
	return string(name), message, started && ended && err == nil
}
