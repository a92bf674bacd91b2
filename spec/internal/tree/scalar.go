package tree

// The ways in which text is a number, a boolean or a colour.

import (
	"encoding/hex"
	"math"
	"strconv"
	"strings"
)

// ParseNumber reads numbers as YAML 1.2 does, so a leading zero does not mean octal.
func ParseNumber(text string) (float64, bool) {
	text = strings.ReplaceAll(strings.TrimSpace(text), "_", "")
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return number, !math.IsInf(number, 0) && !math.IsNaN(number)
	}
	if number, err := strconv.ParseUint(text, 0, 64); err == nil {
		return float64(number), true
	}
	number, err := strconv.ParseInt(text, 0, 64)
	return float64(number), err == nil
}

// NonFinite reads YAML's .inf, -.inf and .nan.
func NonFinite(text string) (float64, bool) {
	switch strings.ToLower(text) {
	case ".inf", "+.inf":
		return math.Inf(1), true
	case "-.inf":
		return math.Inf(-1), true
	case ".nan":
		return math.NaN(), true
	}
	return 0, false
}

// ParseBool reads YAML 1.1's words for true and false too.
func ParseBool(text string) (float64, bool) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on":
		return 1, true
	case "false", "no", "off":
		return 0, true
	}
	return 0, false
}

// HexColor returns the channels of "#rrggbb" or "#rrggbbaa", or nil for any other text.
func HexColor(text string) (channels []float64) {
	digits, isHex := strings.CutPrefix(text, "#")
	if !isHex {
		return nil
	}
	bytes, err := hex.DecodeString(digits)
	if err != nil || len(bytes) < 3 || len(bytes) > 4 {
		return nil
	}
	for _, b := range bytes {
		channels = append(channels, float64(b)/255)
	}
	return channels
}
