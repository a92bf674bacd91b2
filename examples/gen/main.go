// Command gen writes the examples' assets that are too large to write by hand.
package main

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"log"
	"math"
	"os"
)

func main() {
	for path, data := range map[string][]byte{
		"assets/tiles.png":   encodePNG(tiles()),
		"assets/knot.obj":    knot(),
		"assets/trophy.glb":  trophy(),
		"assets/dusk.hdr":    dusk(),
		"assets/octopus.glb": octopus(),
		"assets/lattice.glb": lattice(),
	} {
		if err := os.WriteFile(path, data, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

func encodePNG(picture image.Image) []byte {
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		log.Fatal(err)
	}
	return file.Bytes()
}

// tiles returns a floor pattern that repeats without a seam.
func tiles() image.Image {
	const size, samples = 256, 4
	picture := image.NewRGBA(image.Rect(0, 0, size, size))
	for pixel := range size * size {
		x := pixel % size
		y := pixel / size
		var sum vector
		for i := range samples * samples {
			u := float64(x*samples+i%samples) + 0.5
			v := float64(y*samples+i/samples) + 0.5
			sum = sum.plus(glaze(u/(size*samples)-0.5, v/(size*samples)-0.5), 1.0/(samples*samples))
		}
		picture.SetRGBA(x, y, color.RGBA{uint8(sum[0]), uint8(sum[1]), uint8(sum[2]), 255})
	}
	return picture
}

// glaze returns the colour at a place on a tile that is 1 across and centred on the origin.
func glaze(x, y float64) vector {
	ink, cream := vector{29, 43, 68}, vector{244, 234, 213}
	teal := vector{42, 157, 143}
	coral := vector{231, 111, 81}
	amber := vector{244, 185, 90}
	centre := math.Hypot(x, y)
	corner := math.Hypot(0.5-math.Abs(x), 0.5-math.Abs(y))
	switch {
	case centre < 0.08:
		return amber
	case corner > 0.5:
		return ink
	case corner > 0.44:
		return cream
	case corner > 0.26:
		return teal
	case corner > 0.2:
		return cream
	}
	return coral
}

// knot returns a tube along a trefoil, about 1 across, as a Wavefront OBJ file.
func knot() []byte {
	const rings, sides, radius = 120, 16, 0.095
	obj := []byte("# A trefoil knot. Written by go generate.\n")
	for ring := range rings {
		t := 2 * math.Pi * float64(ring) / rings
		centre := trefoil(t)
		ahead := trefoil(t+0.001).plus(trefoil(t-0.001), -1)
		side := ahead.cross(vector{0, 0, 1}).unit()
		up := ahead.cross(side).unit()
		for i := range sides {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
			n := vector{}.plus(side, cos).plus(up, sin)
			p := centre.plus(n, radius)
			obj = fmt.Appendf(obj, "v %.4f %.4f %.4f\nvn %.3f %.3f %.3f\n", p[0], p[1], p[2], n[0], n[1], n[2])
		}
	}
	index := func(ring, side int) int { return 1 + ring%rings*sides + side%sides }
	for face := range rings * sides {
		r := face / sides
		s := face % sides
		obj = fmt.Appendf(obj, "f %[1]d//%[1]d %[2]d//%[2]d %[3]d//%[3]d %[4]d//%[4]d\n",
			index(r, s), index(r, s+1), index(r+1, s+1), index(r+1, s))
	}
	return obj
}

func trefoil(t float64) vector {
	return vector{}.plus(vector{math.Sin(t) + 2*math.Sin(2*t), 2*math.Cos(2*t) - math.Cos(t), -math.Sin(3 * t)}, -0.14)
}

type vector [3]float64

// plus returns v + w*scale.
func (v vector) plus(w vector, scale float64) vector {
	return vector{v[0] + w[0]*scale, v[1] + w[1]*scale, v[2] + w[2]*scale}
}

func (v vector) cross(w vector) vector {
	return vector{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

func (v vector) unit() vector {
	return vector{}.plus(v, 1/math.Sqrt(v[0]*v[0]+v[1]*v[1]+v[2]*v[2]))
}
