package gltf

// Reads the channels and the keys of one animation. The others stay JSON, so no fault in them matters.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
)

type animation struct {
	at       place
	Channels []channel
	Samplers []animationSampler
}

type channel struct {
	Sampler *integer
	Target  struct {
		Node *integer
		Path string
	}
}

type animationSampler struct {
	Input, Output *integer
	Interpolation string
}

// Animations returns the name of each animation, or "" for one without.
func (f *File) Animations() []string {
	var list []struct{ Name label }
	_ = json.Unmarshal(f.doc.Animations, &list) // one that is damaged says so when it is selected
	names := make([]string, len(list))
	for i := range list {
		names[i] = string(list[i].Name)
	}
	return names
}

// Animations returns those of its file.
func (m *Model) Animations() []string { return m.file.Animations() }

func (f *File) animation(choice Choice) (*animation, error) {
	list, err := itemsOf(f.doc.Animations, "animations")
	if err != nil {
		return nil, err
	}
	index, err := choice.among(f.Animations(), "animation")
	if err != nil {
		return nil, err
	}
	a := &animation{at: place{"animation", index}}
	const commasPerChannel = 10 // with its sampler it needs 6, and decoding takes memory for each
	if bytes.Count(list[index], []byte(",")) > commasPerChannel*limit.AnimationChannels {
		return nil, overLimit(a.at.String(), limit.AnimationChannels, "channels")
	}
	if err := json.Unmarshal(list[index], a); err != nil {
		return nil, mistyped(err, a.at.String())
	}
	if len(a.Channels) > limit.AnimationChannels {
		return nil, overLimit(a.at.String(), limit.AnimationChannels, "channels")
	}
	return a, nil
}

// animationPart names a channel or a sampler.
type animationPart struct{ part, animation place }

func (p animationPart) String() string { return fmt.Sprintf("%s of %s", p.part, p.animation) }

func (p animationPart) overLimit() error {
	return overLimit(fmt.Sprintf("with %s, %s", p.part, p.animation), limit.AnimationNumbers, "numbers in its keys")
}

// target is a property of a node.
type target struct {
	node integer
	path rig.Path
}

// keyRole is what an accessor holds for a channel, where that needs a check of its own.
type keyRole int

const (
	plainValues keyRole = iota
	keyTimes
	rotations
	splineRotations
)

// keyReader turns an animation's channels into a rig's. Their targets are still the file's nodes, but for weights.
type keyReader struct {
	builder *builder
	rig     *rig.Rig

	starts  map[[2]integer]uint32 // in the rig's keys, by accessor and role
	targets map[target]uint32     // the first channel that animates each
	ignored int                   // channels
}

func (b *builder) readKeys(into *rig.Rig) (*keyReader, error) {
	r := &keyReader{builder: b, rig: into, starts: map[[2]integer]uint32{}, targets: map[target]uint32{}}
	a := b.model.animation
	for i := range a.Channels {
		if err := r.readChannel(&a.Channels[i], animationPart{place{"channel", integer(i)}, a.at}); err != nil {
			return nil, err
		}
	}
	if r.ignored > 0 {
		b.doubts = append(b.doubts, asset.Errorf("vkrun animates only the translation, rotation, scale and morph weights of nodes",
			"%s is played without %d of its %d channels, which animate something else", a.at, r.ignored, len(a.Channels)))
	}
	return r, nil
}

func (r *keyReader) readChannel(source *channel, at animationPart) error {
	path := slices.Index([]string{"translation", "rotation", "scale", "weights"}, source.Target.Path)
	switch {
	case source.Target.Node == nil: // an extension says what it animates
		r.ignored++
		return nil
	case path < 0:
		return invalid("%s has the path %.40q, which glTF does not define", at, source.Target.Path)
	case source.Sampler == nil:
		return invalid("%s has no sampler", at)
	case *source.Sampler >= integer(len(r.builder.model.animation.Samplers)):
		return invalid("%s refers to sampler %d, but the animation has %d of those", at, *source.Sampler, len(r.builder.model.animation.Samplers))
	}
	c := rig.Channel{Path: rig.Path(path)}
	if err := r.aim(&c, *source.Target.Node, at); err != nil {
		return err
	}
	if err := r.readSampler(&c, *source.Sampler); err != nil {
		return err
	}
	r.rig.Channels = append(r.rig.Channels, c)
	r.rig.Duration = max(r.rig.Duration, float64(r.rig.Keys[c.Times+c.Count-1]))
	return nil
}

// aim gives a channel its target and its width.
func (r *keyReader) aim(c *rig.Channel, index integer, at animationPart) error {
	nodeAt := place{"node", index}
	n, err := item(r.builder.doc.Nodes, nodeAt, at)
	if err != nil {
		return err
	}
	if _, isTaken := r.targets[target{index, c.Path}]; isTaken {
		return invalid("%s animates a property of %s that an earlier channel animates too", at, nodeAt)
	}
	r.targets[target{index, c.Path}] = uint32(len(r.rig.Channels))
	if c.Path != rig.Weights {
		if n.Matrix != nil {
			return invalid("%s moves %s, which has a matrix in place of a translation, a rotation and a scale", at, nodeAt)
		}
		c.Target = uint32(index)
		c.Width = [...]uint32{rig.Translation: 3, rig.Rotation: 4, rig.Scale: 3}[c.Path]
		return nil
	}
	if n.Mesh != nil {
		source, err := item(r.builder.doc.Meshes, place{"mesh", *n.Mesh}, nodeAt)
		if err != nil {
			return err
		}
		if err := r.builder.spend(nodeAt, len(source.Primitives)); err != nil {
			return err
		}
		for i := range source.Primitives {
			c.Width = max(c.Width, uint32(len(source.Primitives[i].Targets)))
		}
	}
	if c.Width == 0 {
		return invalid("%s animates the weights of %s, which has no morph targets", at, nodeAt)
	}
	c.Target = uint32(r.rig.Weights)
	r.rig.Weights += int(c.Width)
	if r.rig.Weights > limit.AnimatedWeights {
		return overLimit("with "+at.String()+", the model", limit.AnimatedWeights, "animated morph targets")
	}
	return nil
}

func (r *keyReader) readSampler(c *rig.Channel, index integer) error {
	source := &r.builder.model.animation.Samplers[index]
	at := animationPart{place{"sampler", index}, r.builder.model.animation.at}
	valuesPerKey := 1
	role := plainValues
	if c.Path == rig.Rotation {
		role = rotations
	}
	switch source.Interpolation {
	case "", "LINEAR":
		c.Interpolation = rig.Linear
	case "STEP":
		c.Interpolation = rig.Step
	case "CUBICSPLINE":
		c.Interpolation = rig.CubicSpline
		valuesPerKey = 3
		if role == rotations {
			role = splineRotations
		}
	default:
		return invalid("%s has the interpolation %.40q, which glTF does not define", at, source.Interpolation)
	}
	if source.Input == nil || source.Output == nil {
		return invalid("%s lacks its input or its output", at)
	}
	times, err := r.builder.accessor(*source.Input, at, "input", "SCALAR")
	if err != nil {
		return err
	}
	kind := [...]string{rig.Translation: "VEC3", rig.Rotation: "VEC4", rig.Scale: "VEC3", rig.Weights: "SCALAR"}[c.Path]
	values, err := r.builder.accessor(*source.Output, at, "output", kind)
	if err != nil {
		return err
	}
	needed := times.count * valuesPerKey * int(c.Width) / values.components
	isFraction := c.Path == rig.Rotation || c.Path == rig.Weights
	switch {
	case times.count == 0 || times.kind != float:
		return invalid("%s, the input of %s, must hold one float or more", times.at, at)
	case values.count != needed:
		return invalid("%s, the output of %s, has %d elements, and its %d keys need %d", values.at, at, values.count, times.count, needed)
	case isFraction && values.kind != float && !values.normalized:
		return invalid("%s, the output of %s, holds integers that are not normalized", values.at, at)
	}
	if times.count+values.count*values.components > limit.AnimationNumbers { // without the wait for either to be copied
		return at.overLimit()
	}
	c.Count = uint32(times.count)
	c.Times, err = r.keep(times, keyTimes, at)
	if err != nil {
		return err
	}
	c.Values, err = r.keep(values, role, at)
	return err
}

// keep copies an accessor to the rig's keys, once however many samplers share it, and returns where it starts.
func (r *keyReader) keep(a *accessor, role keyRole, user animationPart) (uint32, error) {
	key := [2]integer{a.at.index, integer(role)}
	if start, ok := r.starts[key]; ok {
		return start, nil
	}
	start := len(r.rig.Keys)
	end := start + a.count*a.components
	if end > limit.AnimationNumbers {
		return 0, user.overLimit()
	}
	if end > cap(r.rig.Keys) { // append would grow by a quarter each time, and leave several times the memory behind
		r.rig.Keys = slices.Grow(r.rig.Keys, min(max(end, 2*start), limit.AnimationNumbers)-start)
	}
	for i := range uint32(a.count) {
		value := a.value(i)
		isTangent := role == splineRotations && i%3 != 1
		switch {
		case !isFinite(value[:]):
			return 0, invalid("element %d of %s, in %s, is not a finite number", i, a.at, user)
		case role == keyTimes && i > 0 && value[0] < float64(r.rig.Keys[len(r.rig.Keys)-1]):
			return 0, invalid("the times of %s go backwards at element %d of %s", user, i, a.at)
		case role >= rotations && !isTangent && value == [4]float64{}:
			return 0, invalid("element %d of %s, in %s, is all zeros, which is no rotation", i, a.at, user)
		}
		for _, x := range value[:a.components] {
			r.rig.Keys = append(r.rig.Keys, float32(x))
		}
	}
	r.starts[key] = uint32(start)
	return uint32(start), nil
}

// isFinite is for numbers from an accessor, whose sum cannot overflow.
func isFinite(numbers []float64) bool {
	var sum float64
	for _, x := range numbers {
		sum += x
	}
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}
