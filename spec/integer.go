package spec

import (
	"math/big"
	"strings"
)

// Integer returns the value with all its digits, if it is a whole number in decimal or hexadecimal.
func (d Data) Integer() (*big.Int, bool) {
	text := strings.ReplaceAll(strings.TrimSpace(d.Text), "_", "")
	base := 10 // a leading zero does not mean octal
	if strings.HasPrefix(strings.ToLower(strings.TrimLeft(text, "+-")), "0x") {
		base = 0
	}
	if len(text) > 64 {
		return nil, false
	}
	return new(big.Int).SetString(text, base)
}
