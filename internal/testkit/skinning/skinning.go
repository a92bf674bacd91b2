// Package skinning moves a rig's vertices on the CPU, in the steps that package rig describes.
package skinning

import (
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
)

// At returns the positions, the normals and the tangents at a time.
func At(r *rig.Rig, time float64) (positions, normals, tangents mesh.Attribute) {
	pose := r.NewPose()
	r.Evaluate(time, pose)
	bound := func(name string) mesh.Attribute {
		attribute := r.Bind.Attribute(name)
		attribute.Data = slices.Clone(attribute.Data)
		return attribute
	}
	positions = bound("position")
	normals = bound("normal")
	tangents = bound("tangent")
	for vertex := range uint32(r.Bind.Vertices) {
		start, end := r.Starts[vertex], r.Starts[vertex+1]
		if start.Influence == end.Influence {
			continue
		}
		position := positions.At(vertex)
		normal := normals.At(vertex)
		tangent := tangents.At(vertex)
		for _, delta := range r.Deltas[start.Delta:end.Delta] {
			weight := float64(pose.Weights[delta.Weight])
			position = position.Plus(widen(delta.Position[:]).Times(weight))
			normal = normal.Plus(widen(delta.Normal[:]).Times(weight))
			tangent = tangent.Plus(widen(delta.Tangent[:]).Times(weight))
		}
		var sum mesh.Transform
		for _, influence := range r.Influences[start.Influence:end.Influence] {
			for column := range sum {
				sum[column] = sum[column].Plus(widen(pose.Joints[influence.Joint][4*column:]).Times(float64(influence.Weight)))
			}
		}
		forNormals := sum.ForNormals()
		positions.Set(vertex, sum.Point(position))
		normals.Set(vertex, forNormals.Direction(normal).UnitOr(mesh.Vector{0, 1, 0}))
		tangents.Set(vertex, sum.Direction(tangent).UnitOr(mesh.Vector{1, 0, 0}))
		tangents.Data[4*vertex+3] *= float32(sum.Handedness())
	}
	for triangle := range slices.Chunk(r.FlatTriangles, 3) {
		corner := positions.At(triangle[0])
		normal := positions.At(triangle[1]).Minus(corner).Cross(positions.At(triangle[2]).Minus(corner))
		for _, vertex := range triangle {
			normals.Set(vertex, normal.UnitOr(mesh.Vector{0, 1, 0}))
		}
	}
	return positions, normals, tangents
}

func widen(v []float32) mesh.Vector { return mesh.Vector{float64(v[0]), float64(v[1]), float64(v[2])} }
