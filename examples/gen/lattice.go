package main

// A screen with a pattern cut out of it, as a glTF model whose material masks.

import (
	"image"
	"image/color"
	"math"

	"github.com/vkrun/vkrun/internal/content/glb"
)

// fretwork is one tile: a ring around its centre, and a quarter of one around each corner.
func fretwork() image.Image {
	const size, radius, width = 128, 0.5, 0.045
	picture := image.NewNRGBA(image.Rect(0, 0, size, size))
	for pixel := range size * size {
		column := pixel % size
		row := pixel / size
		x := math.Abs((float64(column)+0.5)/size - 0.5)
		y := math.Abs((float64(row)+0.5)/size - 0.5)
		away := min(math.Abs(math.Hypot(x, y)-radius), math.Abs(math.Hypot(x-0.5, y-0.5)-radius))
		alpha := min(max(0.5+(width-away)*size/4, 0), 1)
		picture.SetNRGBA(column, row, color.NRGBA{255, 255, 255, uint8(255*alpha + 0.5)})
	}
	return picture
}

// lattice stands on the origin and faces +z. It is 2 wide and 1 high.
func lattice() []byte {
	var model glb.Writer
	tiled := glb.Object{
		"index":      model.AddTexture(encodePNG(fretwork())),
		"extensions": glb.Object{"KHR_texture_transform": glb.Object{"scale": []int{8, 4}}},
	}
	material := glb.Object{
		"name":                 "fretwork",
		"alphaMode":            "MASK",
		"doubleSided":          true,
		"pbrMetallicRoughness": glb.Object{"baseColorTexture": tiled, "metallicFactor": 0},
	}
	model.AddNode(surface(1, 1, func(u, v float64) vector { return vector{2*u - 1, 1 - v, 0} }), material, glb.Object{})
	return model.Bytes("KHR_texture_transform")
}
