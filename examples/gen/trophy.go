package main

// A gold knot on a tiled plinth, as a glTF model that uses each texture of a material.

import (
	"image"
	"image/color"
	"math"

	"github.com/vkrun/vkrun/internal/content/glb"
)

// surface returns a grid over a function whose u runs to the right and v downwards, as seen from outside.
func surface(across, down int, at func(u, v float64) vector) glb.Grid {
	return glb.Grid{Across: across, Down: down, At: func(u, v float64) (position, normal [3]float64) {
		const step = 1e-4
		inside := min(max(v, 2*step), 1-2*step) // a pole has no width
		right := at(u+step, inside).plus(at(u-step, inside), -1)
		below := at(u, inside+step).plus(at(u, inside-step), -1)
		return at(u, v), below.cross(right).unit()
	}}
}

// turned returns the surface that a profile sweeps around the y axis.
func turned(down int, profile func(v float64) (radius, height float64)) glb.Grid {
	return surface(48, down, func(u, v float64) vector {
		radius, height := profile(v)
		return vector{radius * math.Sin(2*math.Pi*u), height, radius * math.Cos(2*math.Pi*u)}
	})
}

func tube(u, v float64) vector {
	t := 2 * math.Pi * u
	ahead := trefoil(t+0.001).plus(trefoil(t-0.001), -1)
	side := ahead.cross(vector{0, 0, 1}).unit()
	sin, cos := math.Sincos(2 * math.Pi * v)
	return trefoil(t).plus(side, 0.095*cos).plus(ahead.cross(side).unit(), 0.095*sin)
}

// painted returns a picture of a function of the place on a tile that is 1 across and centred on the origin.
func painted(paint func(x, y float64) vector) image.Image {
	const size = 128
	picture := image.NewRGBA(image.Rect(0, 0, size, size))
	for pixel := range size * size {
		x := pixel % size
		y := pixel / size
		c := paint((float64(x)+0.5)/size-0.5, (float64(y)+0.5)/size-0.5)
		picture.SetRGBA(x, y, color.RGBA{uint8(255*c[0] + 0.5), uint8(255*c[1] + 0.5), uint8(255*c[2] + 0.5), 255})
	}
	return picture
}

// relief is the height of a tile, which falls away to the grout at its edges.
func relief(x, y float64) float64 {
	share := min(max(0.5-max(math.Abs(x), math.Abs(y)), 0)/0.07, 1)
	return share * share * (3 - 2*share)
}

func tileNormal(x, y float64) vector {
	const step, depth = 0.004, 0.03
	slope := vector{relief(x-step, y) - relief(x+step, y), relief(x, y+step) - relief(x, y-step), 2 * step / depth}
	return vector{0.5, 0.5, 0.5}.plus(slope.unit(), 0.5)
}

func trophy() []byte {
	type object = glb.Object
	var model glb.Writer
	tiled := func(picture image.Image) object {
		return object{"index": model.AddTexture(encodePNG(picture)), "extensions": object{"KHR_texture_transform": object{"scale": []int{12, 1}}}}
	}
	// Its channels are occlusion, roughness and metal.
	finish := tiled(painted(func(x, y float64) vector { return mix(vector{0.3, 0.9, 0}, vector{1, 0.15, 0}, relief(x, y)) }))
	plain := func(name string, color []float64, metallic, roughness float64) object {
		factors := object{"baseColorFactor": color, "metallicFactor": metallic, "roughnessFactor": roughness}
		return object{"name": name, "pbrMetallicRoughness": factors}
	}
	lamp := plain("lamp", []float64{0, 0, 0, 1}, 0, 0.5)
	lamp["emissiveFactor"] = []float64{0.1, 0.9, 1}

	model.AddNode(surface(144, 16, tube), plain("gold", []float64{1, 0.72, 0.3, 1}, 1, 0.22), object{"translation": []float64{0, 0.71, 0}})
	glazed := object{
		"name":                 "tiles",
		"normalTexture":        tiled(painted(tileNormal)),
		"occlusionTexture":     finish,
		"pbrMetallicRoughness": object{"baseColorTexture": tiled(tiles()), "metallicRoughnessTexture": finish},
	}
	model.AddNode(turned(1, func(v float64) (float64, float64) { return 0.42, 0.22 * (1 - v) }), glazed, object{})
	slate := plain("slate", []float64{0.03, 0.035, 0.045, 1}, 0, 0.35)
	model.AddNode(turned(1, func(v float64) (float64, float64) { return 0.42 * v, 0.22 }), slate, object{})
	model.AddNode(turned(8, func(v float64) (float64, float64) {
		return 0.42 + 0.012*math.Sin(2*math.Pi*v), 0.22 + 0.012*math.Cos(2*math.Pi*v)
	}), lamp, object{})
	return model.Bytes("KHR_texture_transform")
}
