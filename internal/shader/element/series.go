package element

import (
	"math"
	"math/big"
)

// Series is Count numbers, each a Step more than the one before.
type Series struct {
	Type       Type
	From, Step Number
	Count      int
	Words      *Words // if it is set, it gives each number's type in place of Type
}

// ofEachType returns the series in each type that some of its numbers have.
func (s Series) ofEachType() (all []Series) {
	for _, t := range s.Words.Types(s.Count) {
		all = append(all, Series{Type: t, From: s.From, Step: s.Step, Count: s.Count})
	}
	return all
}

// Misfit returns a number of the series that its type cannot hold, if there is one.
func (s Series) Misfit() (Number, bool) {
	if s.Words != nil {
		for _, typed := range s.ofEachType() {
			if misfit, found := typed.Misfit(); found {
				return misfit, true
			}
		}
		return Number{}, false
	}
	last := Number{Float: s.float(s.Count - 1)}
	if _, fits := s.Type.Encode(s.From); !fits {
		return s.From, true
	}
	if step := s.Step.whole(); !s.Type.IsFloat() && step == nil {
		return Number{Float: s.From.Float + s.Step.Float}, true
	} else if !s.Type.IsFloat() {
		step.Mul(step, big.NewInt(int64(s.Count-1)))
		last.Digits = step.Add(step, s.From.whole()).String()
		last.Float, _ = step.Float64()
	}
	_, fits := s.Type.Encode(last)
	return last, !fits || math.IsInf(last.Float, 0) && !math.IsInf(s.From.Float, 0)
}

func (s Series) float(index int) float64 {
	if s.Step.Float == 0 { // adding 0 would lose the sign of -0
		return s.From.Float
	}
	return s.From.Float + float64(float64(index)*s.Step.Float) // the conversion forbids a fused multiply-add, which only some processors have
}

// Store writes a series that has no misfit at the start of data.
func (s Series) Store(data []byte) {
	if s.Words != nil {
		for i := range s.Count {
			value, _ := s.Words.At(i).Encode(Number{Float: s.float(i)}) // a double holds every 32-bit integer
			value.Store(data[4*i:])
		}
		return
	}
	size := s.Type.Bytes()
	if s.Type.IsFloat() {
		for i := range s.Count {
			s.Type.round(s.float(i)).Store(data[i*size:])
		}
		return
	}
	from, step := lowBits(s.From.whole()), lowBits(s.Step.whole())
	for i := range s.Count {
		Value{s.Type, from + uint64(i)*step}.Store(data[i*size:])
	}
}

// Cell is a value at a byte offset in a buffer.
type Cell struct {
	Offset int
	Value  Value
}
