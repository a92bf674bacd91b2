package rig

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

func still() Node {
	return Node{Parent: None, Fixed: mesh.Identity(), Rest: Parts{Rotation: [4]float64{3: 1}, Scale: mesh.Vector{1, 1, 1}}}
}

// oneChannel is a rig of one node with its joint, and two weights.
func oneChannel(path Path, interpolation Interpolation, times, values []float32) *Rig {
	c := Channel{Path: path, Interpolation: interpolation, Width: 2, Count: uint32(len(times)), Values: uint32(len(times))}
	return &Rig{
		Channels: []Channel{c},
		Keys:     slices.Concat(times, values),
		Nodes:    []Node{still()},
		Joints:   []Joint{{InverseBind: mesh.Identity()}},
		Weights:  2,
	}
}

func near(got, want []float32) bool {
	return slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-4 })
}

func TestInterpolations(t *testing.T) {
	times := []float32{0.1, 2.1, 3.1}
	values := []float32{0, 8, 4, 0, 6, 6}
	// The first is t^3 from 0 to 2, whose slope is 0 and then 12. The second rises at a slope of 1.
	spline := []float32{99, 99, 0, 5, 0, 1, 12, 1, 8, 7, 99, 99}
	for name, test := range map[string]struct {
		rig  *Rig
		want map[float64][]float32
	}{
		"step":    {oneChannel(Weights, Step, times, values), map[float64][]float32{-1: {0, 8}, 2.09: {0, 8}, 2.1: {4, 0}, 9: {6, 6}}},
		"linear":  {oneChannel(Weights, Linear, times, values), map[float64][]float32{0: {0, 8}, 0.6: {1, 6}, 2.6: {5, 3}, 3.1: {6, 6}}},
		"a jump":  {oneChannel(Weights, Linear, []float32{0, 1, 1}, values), map[float64][]float32{0.5: {2, 4}, 1: {6, 6}}},
		"one key": {oneChannel(Weights, Linear, times[:1], values), map[float64][]float32{0: {0, 8}, 1: {0, 8}}},
		"spline": {oneChannel(Weights, CubicSpline, []float32{0, 2}, spline),
			map[float64][]float32{-1: {0, 5}, 0.5: {0.125, 5.5}, 1.5: {3.375, 6.5}, 3: {8, 7}}},
	} {
		pose := test.rig.NewPose()
		for time, want := range test.want {
			test.rig.Evaluate(time, pose)
			if !near(pose.Weights, want) {
				t.Errorf("%s at %v: got %v, want %v", name, time, pose.Weights, want)
			}
		}
	}
}

func TestRotationsTakeTheShorterArcAtAnEvenPace(t *testing.T) {
	sin60 := float32(math.Sqrt(3) / 2)
	for name, test := range map[string]struct {
		interpolation Interpolation
		values        []float32
		degrees       float64 // about z, a quarter of the way through
	}{
		"120 degrees":       {Linear, []float32{0, 0, 0, 1, 0, 0, sin60, 0.5}, 30},
		"the same, negated": {Linear, []float32{0, 0, 0, 1, 0, 0, -sin60, -0.5}, 30},
		"not of length 1":   {Linear, []float32{0, 0, 0, 0.5, 0, 0, 2 * sin60, 1}, 30},
		"half a turn":       {Linear, []float32{0, 0, 0, 1, 0, 0, 1, 0}, 45},
		"no turn":           {Linear, []float32{0, 0, 1, 1, 0, 0, -1, -1}, 90},
		"a spline":          {CubicSpline, []float32{7: 1, 18: 1, 23: 0}, 2 * math.Atan(5.0/27) * 180 / math.Pi},
	} {
		r := oneChannel(Rotation, test.interpolation, []float32{0, 1}, test.values)
		pose := r.NewPose()
		r.Evaluate(0.25, pose)
		sin, cos := math.Sincos(test.degrees * math.Pi / 180)
		if want := []float32{float32(cos), float32(sin), 4: float32(-sin), float32(cos), 10: 1, 15: 1}; !near(pose.Joints[0][:], want) {
			t.Errorf("%s: got %v, want %v", name, pose.Joints[0], want)
		}
	}
}

func TestLooped(t *testing.T) {
	for time, want := range map[float64]float64{0.5: 0.5, 2: 0, 4.5: 0.5, -0.5: 1.5, math.Inf(1): 0} {
		if got := (&Rig{Duration: 2}).Looped(time); got != want {
			t.Errorf("%v: got %v, want %v", time, got, want)
		}
	}
	if got := (&Rig{}).Looped(3); got != 0 {
		t.Errorf("an animation of one moment is at %v", got)
	}
}

// chain is joints that each turn on the one before.
func chain(joints, keys int) *Rig {
	r := &Rig{Duration: float64(keys)}
	for key := range keys {
		r.Keys = append(r.Keys, float32(key))
	}
	for key := range keys {
		r.Keys = append(r.Keys, 0, 0, float32(key%2), 1)
	}
	for i := range joints {
		node := still()
		node.Parent = int32(i) - 1
		r.Nodes = append(r.Nodes, node)
		r.Joints = append(r.Joints, Joint{Node: int32(i), InverseBind: mesh.Identity()})
		r.Channels = append(r.Channels, Channel{Rotation, Linear, uint32(i), 4, uint32(keys), 0, uint32(keys)})
	}
	return r
}

func TestEvaluateAllocatesNothing(t *testing.T) {
	r := chain(10, 10)
	pose := r.NewPose()
	if n := testing.AllocsPerRun(10, func() { r.Evaluate(r.Looped(12.5), pose) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkEvaluate(b *testing.B) {
	for _, size := range [][2]int{{100, 100}, {1000, 100}, {100, 1000}} {
		r := chain(size[0], size[1])
		pose := r.NewPose()
		b.Run(fmt.Sprintf("%d joints %d keys", size[0], size[1]), func(b *testing.B) {
			for time := 0.0; b.Loop(); time += 0.37 {
				r.Evaluate(r.Looped(time), pose)
			}
		})
	}
}
