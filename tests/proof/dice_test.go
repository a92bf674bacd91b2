package proof

import (
	"math/rand/v2"

	"pgregory.net/rapid"
)

// dice draws choices.
type dice struct{ next func() uint64 }

// rapidDice draws from rapid, which can then shrink a failure. It prefers small numbers,
// which would starve the later choices, so each draw is scrambled.
func rapidDice(t *rapid.T) dice {
	anyNumber, drawn := rapid.Uint64(), uint64(0)
	return dice{func() uint64 {
		drawn++
		mixed := (anyNumber.Draw(t, "choice") + drawn<<32) * 0x9e3779b97f4a7c15
		return (mixed ^ mixed>>32) * 0x9e3779b97f4a7c15 >> 33
	}}
}

func seededDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0)).Uint64} }

func (d dice) below(n int) int { return int(d.next() % uint64(n)) }

func (d dice) oneIn(n int) bool { return d.below(n) == n-1 }

func pick[T any](d dice, from ...T) T { return from[d.below(len(from))] }
