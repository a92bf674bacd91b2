package rig

import (
	"math"
	"sort"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// Pose is a rig at one time.
type Pose struct {
	Nodes   []mesh.Transform
	Joints  [][16]float32 // each column by column, as a shader's mat4
	Weights []float32

	parts  []Parts   // of each node
	values []float64 // the weights, before they are rounded
}

// NewPose returns room for Evaluate's results.
func (r *Rig) NewPose() *Pose {
	return &Pose{
		Nodes:   make([]mesh.Transform, len(r.Nodes)),
		Joints:  make([][16]float32, len(r.Joints)),
		Weights: make([]float32, r.Weights),
		parts:   make([]Parts, len(r.Nodes)),
		values:  make([]float64, r.Weights),
	}
}

// Looped returns the time within the animation, if that repeats for ever in both directions. It is 0 for a time that is not finite.
func (r *Rig) Looped(time float64) float64 {
	within := math.Mod(time, r.Duration)
	switch {
	case math.IsNaN(within):
		return 0
	case within < 0:
		return within + r.Duration
	}
	return within
}

// Evaluate writes the pose at a time. Each channel holds its first value before its keys, and its last after them.
// It allocates nothing, and the result does not depend on what the pose held before.
func (r *Rig) Evaluate(time float64, pose *Pose) {
	for i := range r.Nodes {
		pose.parts[i] = r.Nodes[i].Rest
	}
	for i := range r.Channels {
		r.sample(&r.Channels[i], time, pose.targetOf(&r.Channels[i]))
	}
	for i, weight := range pose.values {
		pose.Weights[i] = float32(weight)
	}
	for i := range r.Nodes {
		node, parts := &r.Nodes[i], &pose.parts[i]
		pose.Nodes[i] = pose.under(node.Parent, node.Fixed.After(mesh.FromParts(parts.Translation, parts.Rotation, parts.Scale)))
	}
	for i := range r.Joints {
		matrix := &pose.Joints[i]
		*matrix = [16]float32{15: 1}
		for column, v := range pose.under(r.Joints[i].Node, r.Joints[i].InverseBind) {
			for row, x := range v {
				matrix[4*column+row] = float32(x)
			}
		}
	}
}

// under returns a transform that is relative to a node, or to None, in the mesh's space.
func (p *Pose) under(node int32, t mesh.Transform) mesh.Transform {
	if node == None {
		return t
	}
	return p.Nodes[node].After(t)
}

func (p *Pose) targetOf(c *Channel) []float64 {
	switch c.Path {
	case Translation:
		return p.parts[c.Target].Translation[:]
	case Rotation:
		return p.parts[c.Target].Rotation[:]
	case Scale:
		return p.parts[c.Target].Scale[:]
	case Weights:
	}
	return p.values[c.Target:][:c.Width]
}

// sample follows appendix C of the glTF specification. It leaves normalizing a rotation to mesh.FromParts.
func (r *Rig) sample(c *Channel, time float64, into []float64) {
	times := r.Keys[c.Times:][:c.Count]
	// A key's time has been rounded to 32 bits. Rounding this one too makes frame 1 of 10 a second meet the key at 0.1.
	now := float32(time)
	next := sort.Search(len(times), func(i int) bool { return times[i] > now })
	key := max(next-1, 0)
	width := len(into)
	stride := width
	values := r.Keys[c.Values:]
	if c.Interpolation == CubicSpline {
		stride = 3 * width
		values = values[width:]
	}
	from := values[key*stride:]
	if next == 0 || next == len(times) || c.Interpolation == Step {
		for i := range into {
			into[i] = float64(from[i])
		}
		return
	}
	to := values[next*stride:]
	span := float64(times[next]) - float64(times[key])
	t := (float64(now) - float64(times[key])) / span
	if c.Interpolation == CubicSpline {
		out, in := from[width:], from[2*width:]
		eased := t * t * (3 - 2*t)
		for i := range into {
			tangents := (1-t)*float64(out[i]) - t*float64(in[i])
			into[i] = (1-eased)*float64(from[i]) + eased*float64(to[i]) + span*t*(1-t)*tangents
		}
		return
	}
	fromShare, toShare := 1-t, t
	if c.Path == Rotation {
		fromShare, toShare = sphericalShares(from[:4], to[:4], t)
	}
	for i := range into {
		into[i] = fromShare*float64(from[i]) + toShare*float64(to[i])
	}
}

// sphericalShares returns how much of each quaternion lies that far along the shorter arc between them.
// Their lengths need not be 1, as those of quantized keys are not.
func sphericalShares(from, to []float32, t float64) (fromShare, toShare float64) {
	dot := func(a, b []float32) (sum float64) {
		for i := range a {
			sum += float64(a[i]) * float64(b[i])
		}
		return sum
	}
	fromLength := math.Sqrt(dot(from, from))
	toLength := math.Sqrt(dot(to, to))
	cosine := dot(from, to) / (fromLength * toLength)
	fromShare, toShare = 1-t, t
	if math.Abs(cosine) < 1-1e-9 {
		angle := math.Acos(math.Abs(cosine))
		fromShare = math.Sin(angle*(1-t)) / math.Sin(angle)
		toShare = math.Sin(angle*t) / math.Sin(angle)
	}
	return fromShare / fromLength, math.Copysign(toShare, cosine) / toLength
}
