package spirv

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A fuzzer that changes bytes seldom keeps a module's structure. Changing operands to other ids reaches further.
func TestSwappedOperandsCauseNoPanic(t *testing.T) {
	dice, accepted := rand.New(rand.NewPCG(3, 4)), 0
	for _, seed := range seedModules(t) {
		original, _ := decode(seed)
		for range 500 {
			words := slices.Clone(original)
			for range 1 + dice.IntN(3) {
				if at := headerWords + dice.IntN(len(words)-headerWords); words[at]>>16 == 0 {
					words[at] = dice.Uint32N(words[boundWord])
				} else {
					words[at] = words[at]&^0xffff | original[dice.IntN(len(original))]&0xffff
				}
			}
			accepted += reflectAnyStage(t, encode(words))
		}
	}
	if accepted == 0 {
		t.Error("every changed module was rejected, so reflection was not tried")
	}
}
