package vk

import (
	"fmt"
	"strconv"
	"strings"
)

// Version is a packed API version. Later versions compare greater.
type Version uint32

// The versions of Vulkan.
const (
	Version10 Version = 1<<22 | iota<<12
	Version11
	Version12
	Version13
	Version14
)

// MakeVersion packs a version.
func MakeVersion(major, minor, patch uint32) Version { return Version(major<<22 | minor<<12 | patch) }

// ParseVersion reads "1.2" or "1.2.3". It refuses a part too large for its bits.
func ParseVersion(text string) (Version, bool) {
	parts := strings.SplitN(text, ".", 3)
	if len(parts) < 2 {
		return 0, false
	}
	widths := [3]int{7, 10, 12}
	var numbers [3]uint32
	for i, part := range parts {
		n, err := strconv.ParseUint(part, 10, widths[i])
		if err != nil {
			return 0, false
		}
		numbers[i] = uint32(n)
	}
	return MakeVersion(numbers[0], numbers[1], numbers[2]), true
}

// WithoutPatch returns the version with a patch of 0.
func (v Version) WithoutPatch() Version { return v &^ 0xfff }

// String returns "1.2.3", or "1.2" when the patch is 0.
func (v Version) String() string {
	text := fmt.Sprintf("%d.%d", uint32(v>>22), uint32(v>>12&0x3ff))
	if v != v.WithoutPatch() {
		text += fmt.Sprintf(".%d", uint32(v&0xfff))
	}
	return text
}

// MarshalText returns what String does.
func (v Version) MarshalText() ([]byte, error) { return []byte(v.String()), nil }
