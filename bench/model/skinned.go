package main

import (
	"fmt"
	"math"
	"os"

	"github.com/vkrun/vkrun/internal/content/glb"
)

// skinned is a tube 2 long, which a chain of joints bends. Each vertex follows four of them.
type skinned struct {
	rings, sides, joints, keys int
	isBroken                   bool // its very last vertex names a joint that the skin lacks
}

func writeSkinned() error {
	for name, model := range map[string]skinned{
		"character": {rings: 400, sides: 250, joints: 100, keys: 30},
		"broken":    {rings: 400, sides: 250, joints: 100, keys: 30, isBroken: true},
		"chain":     {rings: 40, sides: 10, joints: 1_000, keys: 30},
		"joints":    {rings: 40, sides: 10, joints: 10_000, keys: 30},
		"keys":      {rings: 40, sides: 10, joints: 1_000, keys: 300},
	} {
		if err := os.WriteFile(fmt.Sprint(name, ".glb"), model.bytes(), 0o644); err != nil {
			return err
		}
	}
	return nil
}

func (s skinned) influences(u, v float64) []glb.Influence {
	place := u * float64(s.joints-4)
	first := int(place)
	share := 0.1 + 0.8*(place-float64(first))
	if s.isBroken && u == 1 && v == 1 {
		first = s.joints
	}
	return []glb.Influence{
		{Joint: first, Weight: (1 - share) / 4},
		{Joint: first + 1, Weight: (2 - share) / 4},
		{Joint: first + 2, Weight: (1 + share) / 4},
		{Joint: first + 3, Weight: share / 4},
	}
}

func (s skinned) bend(node, joint int) glb.Channel {
	channel := glb.Channel{Node: node, Path: "rotation"}
	for key := range s.keys {
		seconds := float64(key) / float64(s.keys-1)
		angle := 0.6 * math.Cos(2*math.Pi*(seconds+float64(joint)/float64(s.joints))) / float64(s.joints)
		sin, cos := math.Sincos(angle / 2)
		channel.Times = append(channel.Times, float32(seconds))
		channel.Values = append(channel.Values, 0, 0, float32(sin), float32(cos))
	}
	return channel
}

func (s skinned) bytes() []byte {
	var model glb.Writer
	bone := 2 / float64(s.joints)
	joints := make([]int, s.joints)
	inverseBinds := make([][16]float32, s.joints)
	var channels []glb.Channel
	for joint := s.joints - 1; joint >= 0; joint-- {
		node := glb.Object{"translation": []float64{bone, 0, 0}}
		if joint < s.joints-1 {
			node["children"] = []int{joints[joint+1]}
		}
		joints[joint] = model.AddJoint(node)
		inverseBinds[joint] = [16]float32{0: 1, 5: 1, 10: 1, 12: float32(-bone * float64(joint+1)), 15: 1}
		bend := s.bend(joints[joint], joint)
		node["rotation"] = bend.Values[:4] // lavapipe takes another path for triangles whose sides lie along the axes
		channels = append(channels, bend)
	}
	tube := glb.Grid{Across: s.rings - 1, Down: s.sides - 1, Skin: s.influences, At: func(u, v float64) (position, normal [3]float64) {
		sin, cos := math.Sincos(2 * math.Pi * v)
		return [3]float64{2 * u, 0.25 * cos, 0.25 * sin}, [3]float64{0, cos, sin}
	}}
	model.AddNode(tube, glb.Object{}, glb.Object{"skin": model.AddSkin(joints, inverseBinds)})
	model.AddAnimation("bend", channels...)
	return model.Bytes()
}
