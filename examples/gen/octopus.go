package main

// An octopus that moves in each of glTF's ways: its arms are skinned, its head breathes by a morph target, and its eyes are nodes that blink.

import (
	"math"

	"github.com/vkrun/vkrun/internal/content/glb"
)

const (
	arms         = 8
	jointsPerArm = 14
	armLength    = 2.1
	boneLength   = armLength / jointsPerArm
	danceSeconds = 3
	danceKeys    = 18
	hipHeight    = 0.6
)

// dance is the model, and the channels of its animation so far.
type dance struct {
	model    glb.Writer
	channels []glb.Channel
}

// animate adds a channel whose value is a function of the phase, which goes once round a circle.
func (d *dance) animate(node int, path string, at func(phase float64) []float64) {
	channel := glb.Channel{Node: node, Path: path}
	for key := range danceKeys + 1 {
		channel.Times = append(channel.Times, danceSeconds*float32(key)/danceKeys)
		for _, x := range rounded(at(2 * math.Pi * float64(key%danceKeys) / danceKeys)) {
			channel.Values = append(channel.Values, float32(x))
		}
	}
	d.channels = append(d.channels, channel)
}

// rounded keeps the file the same on machines whose last bits differ.
func rounded(numbers []float64) (result []float64) {
	for _, x := range numbers {
		result = append(result, math.Round(x*1e5)/1e5+0)
	}
	return result
}

// turn returns the quaternion that turns about z by pitch, and then about y by yaw.
func turn(yaw, pitch float64) []float64 {
	sinYaw, cosYaw := math.Sincos(yaw / 2)
	sinPitch, cosPitch := math.Sincos(pitch / 2)
	return rounded([]float64{sinYaw * sinPitch, sinYaw * cosPitch, cosYaw * sinPitch, cosYaw * cosPitch})
}

func plainMaterial(name string, color vector, roughness float64) glb.Object {
	factors := glb.Object{"baseColorFactor": append(color[:], 1), "metallicFactor": 0, "roughnessFactor": roughness}
	return glb.Object{"name": name, "pbrMetallicRoughness": factors}
}

func (d *dance) paintedMaterial(name string, paint func(x, y float64) vector) glb.Object {
	texture := glb.Object{"index": d.model.AddTexture(encodePNG(painted(paint)))}
	return glb.Object{"name": name, "pbrMetallicRoughness": glb.Object{"baseColorTexture": texture, "metallicFactor": 0, "roughnessFactor": 0.35}}
}

func smoothStep(from, to, x float64) float64 {
	share := min(max((x-from)/(to-from), 0), 1)
	return share * share * (3 - 2*share)
}

func coralSkin() vector { return vector{0.93, 0.36, 0.27} }

// armSkin has a pale underside, with two rows of suckers. x runs along the arm, and y round it.
func armSkin(x, y float64) vector {
	color := mix(coralSkin(), vector{0.98, 0.55, 0.3}, smoothStep(-0.2, 0.5, x))
	color = mix(vector{1, 0.84, 0.7}, color, smoothStep(0.17, 0.24, math.Abs(y)))
	sucker := math.Hypot(math.Remainder(16*x, 1), 6*(math.Abs(y)-0.085))
	return mix(vector{0.8, 0.36, 0.38}, color, smoothStep(0.16, 0.34, sucker))
}

// headSkin is freckled towards its top.
func headSkin(x, y float64) vector {
	row := math.Round(14 * y)
	freckle := math.Hypot(math.Remainder(11*x+row/2, 1)*(1.3+1.6*y), 14*y-row)
	size := 0.42 * smoothStep(0.02, -0.3, y) * smoothStep(-0.47, -0.4, y)
	return mix(coralSkin(), vector{1, 0.62, 0.42}, smoothStep(0, 0.14, size-freckle))
}

// arm lies along x. Each point follows the two joints nearest to it.
func arm() glb.Grid {
	grid := surface(56, 14, func(u, v float64) vector {
		radius := (0.03 + 0.17*math.Pow(math.Abs(1-u), 1.3)) * math.Sqrt(min(max(56*(1-u), 0.001), 1))
		sin, cos := math.Sincos(2 * math.Pi * v)
		return vector{armLength * u, radius * cos, radius * sin}
	})
	grid.Skin = func(u, _ float64) []glb.Influence {
		place := min(max(u*jointsPerArm-0.5, 0), jointsPerArm-1)
		joint := min(int(place), jointsPerArm-2)
		share := math.Round(64*(place-float64(joint))) / 64
		return []glb.Influence{{Joint: joint, Weight: 1 - share}, {Joint: joint + 1, Weight: share}}
	}
	return grid
}

// slope is how steeply a bone of an arm rises: the arm comes down to the floor, and curls up at its tip.
func slope(joint int, phase float64) float64 {
	if joint < 0 {
		return 0
	}
	along := (float64(joint) + 0.5) / jointsPerArm
	lift := 0.5 + 0.5*math.Sin(phase-3*along)
	tip := max(along-0.45, 0) / 0.55
	return -1.05*smoothStep(0.42, 0.08, along) + 0.75*lift*lift*smoothStep(0, 0.4, along) + (1.6+3.6*lift)*tip*tip
}

// addArm returns the first of its joints, and its skin.
func (d *dance) addArm(index int) (root, skin int) {
	heading := 2 * math.Pi * (float64(index) + 0.5) / arms
	joints := make([]int, jointsPerArm)
	inverseBinds := make([][16]float32, jointsPerArm)
	for joint := jointsPerArm - 1; joint >= 0; joint-- {
		rotation := func(phase float64) []float64 {
			phase += 3 * heading
			yaw := 0.07 * math.Cos(phase-0.4*float64(joint))
			if joint == 0 {
				yaw += heading
			}
			return turn(yaw, slope(joint, phase)-slope(joint-1, phase))
		}
		node := glb.Object{"translation": []float64{boneLength, 0, 0}, "rotation": rotation(0)}
		if joint == 0 {
			node["translation"] = rounded([]float64{0.17 * math.Cos(heading), 0, -0.17 * math.Sin(heading)})
		}
		if joint < jointsPerArm-1 {
			node["children"] = []int{joints[joint+1]}
		}
		joints[joint] = d.model.AddJoint(node)
		inverseBinds[joint] = [16]float32{0: 1, 5: 1, 10: 1, 12: -boneLength * float32(joint), 15: 1}
		d.animate(joints[joint], "rotation", rotation)
	}
	return joints[0], d.model.AddSkin(joints, inverseBinds)
}

func ball(radius float64) glb.Grid {
	return surface(20, 12, func(u, v float64) vector {
		ring := radius * math.Sin(math.Pi*v)
		return vector{ring * math.Sin(2*math.Pi*u), radius * math.Cos(math.Pi*v), ring * math.Cos(2*math.Pi*u)}
	})
}

func (d *dance) addEye(side float64) int {
	pupil := d.model.AddNode(ball(0.1), plainMaterial("pupil", vector{0.01, 0.012, 0.025}, 0.15),
		glb.Object{"translation": []float64{0.02 * side, 0, 0.095}})
	eye := d.model.AddNode(ball(0.17), plainMaterial("eye", vector{0.9, 0.87, 0.8}, 0.2),
		glb.Object{"translation": []float64{0.25 * side, 0.42, 0.42}, "children": []int{pupil}})
	d.channels = append(d.channels, glb.Channel{
		Node:   eye,
		Path:   "scale",
		Times:  []float32{2, 2.1, 2.25},
		Values: []float32{1, 1, 1, 1, 0.1, 0.9, 1, 1, 1},
	})
	return eye
}

func (d *dance) addHead() int {
	shape := func(swell float64) glb.Grid {
		return turned(28, func(v float64) (radius, height float64) {
			bulge := 0.5 + (0.2+swell)*smoothStep(0.65, 0.2, v)
			return bulge * math.Pow(math.Abs(math.Sin(math.Pi*v)), 0.8), 0.62 + 0.84*math.Cos(math.Pi*v)
		})
	}
	grid := shape(0)
	grid.Targets = []glb.Shape{shape(0.09).At}
	node := glb.Object{"name": "head", "children": []int{d.addEye(-1), d.addEye(1)}}
	head := d.model.AddNode(grid, d.paintedMaterial("head", headSkin), node)
	d.animate(head, "weights", func(phase float64) []float64 { return []float64{0.5 - 0.5*math.Cos(2*phase)} })
	d.animate(head, "rotation", func(phase float64) []float64 { return turn(0.3*math.Sin(phase), 0.1*math.Sin(phase+1)) })
	return head
}

func octopus() []byte {
	d := &dance{}
	parts := []int{d.addHead()}
	firstArm := glb.Object{}
	for index := range arms {
		root, skin := d.addArm(index)
		parts = append(parts, root)
		if index == 0 {
			firstArm["skin"] = skin
			d.model.AddNode(arm(), d.paintedMaterial("arms", armSkin), firstArm)
		} else {
			d.model.AddJoint(glb.Object{"mesh": firstArm["mesh"], "skin": skin})
		}
	}
	hips := d.model.AddJoint(glb.Object{"name": "hips", "translation": []float64{0, hipHeight, 0}, "children": parts})
	d.animate(hips, "translation", func(phase float64) []float64 { return []float64{0, hipHeight + 0.04 - 0.04*math.Cos(2*phase), 0} })
	d.model.AddAnimation("dance", d.channels...)
	return d.model.Bytes()
}
