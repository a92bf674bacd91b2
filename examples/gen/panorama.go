package main

// A sky at dusk over a plain, as a Radiance HDR panorama.

import (
	"fmt"
	"math"
)

func mix(a, b vector, share float64) vector { return a.plus(b.plus(a, -1), min(max(share, 0), 1)) }

func (v vector) dot(w vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// skyLight returns the light that comes from a direction.
func skyLight(d vector) vector {
	towardsSun := d.dot(vector{0.8, 0.3, 0.35}.unit())
	around := math.Atan2(d[0], -d[2])
	nearSun := (towardsSun + 1) / 2
	horizon := mix(vector{0.55, 0.42, 0.5}, vector{2.6, 1.3, 0.55}, nearSun*nearSun*nearSun)
	ground := mix(vector{0.01, 0.012, 0.03}.plus(horizon, 0.04), vector{0.1, 0.07, 0.05}, -1.5*d[1])
	light := mix(horizon, vector{0.12, 0.24, 0.6}, math.Pow(max(d[1], 0), 0.55)*1.25)
	clouds := math.Sin(19*d[1]+1.5*math.Sin(2*around)) * math.Sin(3*around+5*d[1]) * math.Sin(math.Pi*d[1])
	light = mix(light, vector{1.9, 1.5, 1.35}, 2.5*(clouds-0.35))
	light = light.plus(vector{1, 0.72, 0.42}, 260*math.Exp(900*(towardsSun-1))+2*math.Exp(25*(towardsSun-1)))
	// The hills fade over several texels, or their edge would show steps behind a model.
	hills := 0.05 + 0.03*math.Sin(3*around+1) + 0.015*math.Sin(7*around) + 0.006*math.Sin(17*around+2)
	return mix(ground, light, 1/(1+math.Exp((hills-d[1])/0.014)))
}

func dusk() []byte {
	const width, height = 512, 256
	file := fmt.Appendf(nil, "#?RADIANCE\n# Written by go generate.\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n", height, width)
	for y := range height {
		var channels [4][width]byte
		for x := range width {
			radius, up := math.Sincos(math.Pi * (float64(y) + 0.5) / height)
			right, ahead := math.Sincos(2 * math.Pi * ((float64(x)+0.5)/width - 0.5))
			light := skyLight(vector{radius * right, up, -radius * ahead})
			_, exponent := math.Frexp(max(light[0], light[1], light[2]))
			for c, value := range light {
				channels[c][x] = byte(math.Ldexp(value, 8-exponent))
			}
			channels[3][x] = byte(exponent + 128)
		}
		file = append(file, 2, 2, width>>8, width&0xff)
		for _, channel := range channels {
			file = appendRuns(file, channel[:])
		}
	}
	return file
}

// appendRuns packs one channel of a row: a count over 128 repeats a byte, and any other is followed by that many.
func appendRuns(file, values []byte) []byte {
	repeats := func(at int) (count int) {
		for count < 127 && at+count < len(values) && values[at+count] == values[at] {
			count++
		}
		return count
	}
	for at := 0; at < len(values); {
		count := repeats(at)
		if count > 2 {
			file = append(file, byte(128+count), values[at])
		} else {
			for count < 127 && at+count < len(values) && repeats(at+count) <= 2 {
				count++
			}
			file = append(append(file, byte(count)), values[at:at+count]...)
		}
		at += count
	}
	return file
}
