package shader

// Finds the type of a Shadertoy channel to which nothing is bound. The site takes it from the channel's input,
// so all that a pasted shader shows of it is which type compiles.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/shader/dialect"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// Channels has the image type of iChannel0 to iChannel3, as spirv.Image.Dim spells it: "2D", "Cube" or "3D".
// An empty one is 2D, unless the shader compiles only with another.
type Channels = dialect.Channels

// guessChannels compiles the units that stumble over a channel again with other types, for as long as that gets them further.
func guessChannels(sources []Source, units []*unit, compile func([]Source) []*unit) {
	pending := make([]int, len(units))
	for i := range pending {
		pending[i] = i
	}
	for len(pending) > 0 {
		var guesses []Source
		var owners []int
		for _, i := range pending {
			for _, channels := range units[i].otherChannels() {
				guess := sources[i]
				guess.Channels = channels
				guesses = append(guesses, guess)
				owners = append(owners, i)
			}
		}
		pending = nil
		for k, u := range compile(guesses) {
			if i := owners[k]; u.progress() > units[i].progress() {
				units[i] = u
				pending = append(pending, i)
			}
		}
		pending = slices.Compact(pending)
	}
}

// firstError returns the compiler's, or nil.
func (u *unit) firstError() *toolchain.Message {
	for i := 0; u.build != nil && i < len(u.build.job.Messages); i++ {
		if m := &u.build.job.Messages[i]; !m.Warning {
			return m
		}
	}
	return nil
}

// progress returns how many of the user's lines compile.
func (u *unit) progress() int {
	if m := u.firstError(); m != nil {
		return m.Line - u.preamble
	}
	if u.build == nil || u.build.module == nil {
		return 0
	}
	return math.MaxInt
}

// otherChannels returns the types worth trying for the open channels near the first error.
func (u *unit) otherChannels() (guesses []Channels) {
	m := u.firstError()
	if u.input.dialect != Shadertoy || m == nil {
		return nil
	}
	if !strings.Contains(m.Text, "no matching overloaded") && !strings.Contains(m.Text, "cannot convert") {
		return nil
	}
	const longestCall = 4 // lines
	near := dialect.WordsOfLines(u.input.request.Text, max(m.Line-longestCall, u.preamble)+1, m.Line)
	guesses = []Channels{u.source.Channels}
	for i, known := range u.source.Channels {
		if known != "" || !near[fmt.Sprint("iChannel", i)] {
			continue
		}
		for _, guess := range slices.Clone(guesses) {
			for _, dim := range []string{"Cube", "3D"} {
				guess[i] = dim
				guesses = append(guesses, guess)
			}
		}
	}
	// Of the guesses that get as far, the first counts, so the one that changes least comes first.
	changes := func(c Channels) int { return len(slices.DeleteFunc(c[:], func(dim string) bool { return dim == "" })) }
	slices.SortStableFunc(guesses, func(a, b Channels) int { return changes(a) - changes(b) })
	return guesses[1:]
}
