package texture

// Makes the textures of a metallic-roughness material from the maps that an OBJ has, or from those of a specular-glossiness one.

import (
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// asBytes returns a picture's first level with a byte for each of four channels.
func (t *Texture) asBytes() []byte {
	return pixel.Convert(t.Levels[0], t.Format, vk.FormatR8G8B8A8Unorm)
}

// stretched is a picture in bytes that is read at another's size. Without a picture it is white.
type stretched struct {
	picture, size *Texture
	texels        []byte
}

func (s *stretched) at(x, y int) [4]byte {
	if s.picture == nil {
		return [4]byte{0xff, 0xff, 0xff, 0xff}
	}
	x = x * s.picture.Width / s.size.Width
	y = y * s.picture.Height / s.size.Height
	return [4]byte(s.texels[4*(y*s.picture.Width+x):])
}

// stretch brings pictures to the size of the largest. All but one may be nil.
func stretch(pictures ...*Texture) (all []stretched, err error) {
	size := &Texture{}
	for _, t := range pictures {
		switch {
		case t == nil:
		case t.Format.Info().Compressed:
			return nil, asset.Errorf("convert the material's maps to PNG", "a map in a block format cannot be joined with another")
		case t.Width*t.Height > size.Width*size.Height:
			size = t
		}
	}
	for _, t := range pictures {
		next := stretched{picture: t, size: size}
		if t != nil {
			next.texels = t.asBytes()
		}
		all = append(all, next)
	}
	return all, nil
}

// paint returns a picture of another's size.
func paint(size *Texture, color func(x, y int) [4]byte) *Texture {
	texels := make([]byte, 0, 4*size.Width*size.Height)
	for y := range size.Height {
		for x := range size.Width {
			texel := color(x, y)
			texels = append(texels, texel[:]...)
		}
	}
	return Flat(vk.FormatR8G8B8A8Unorm, size.Width, size.Height, texels)
}

// Combine returns base, or white if that is nil, with channels replaced by the grey of other pictures.
// Alpha comes from a picture's own alpha, if it has any. The result has the size of the largest picture.
func Combine(base *Texture, channels [4]*Texture) (*Texture, error) {
	if base != nil && channels == [4]*Texture{3: base} && (base.Format.Info().Compressed || !isOpaque(base.asBytes())) {
		return base, nil
	}
	all, err := stretch(append(channels[:], base)...)
	if err != nil {
		return nil, err
	}
	var taken [4]int // the channel that each picture gives
	if !isOpaque(all[3].texels) {
		taken[3] = 3
	}
	return paint(all[4].size, func(x, y int) [4]byte {
		texel := all[4].at(x, y)
		for c, t := range channels {
			if t != nil {
				texel[c] = all[c].at(x, y)[taken[c]]
			}
		}
		return texel
	}), nil
}

// FromGlossy converts the pictures of a specular-glossiness material, of which one may be nil, with its factors.
// It returns the texture of one slot: the base colour, or metal and roughness.
func FromGlossy(diffuse, specular *Texture, factors mesh.Glossy, slot mesh.Slot) (*Texture, error) {
	all, err := stretch(diffuse, specular)
	if err != nil {
		return nil, err
	}
	toByte := func(v float64) byte { return byte(255*v + 0.5) }
	var linear [256]float64
	for i := range linear {
		linear[i] = pixel.ToLinear(float64(i) / 255)
	}
	const steps = 1 << 14 // a fifth of a byte's step where sRGB is steepest
	var encoded [steps + 1]byte
	for i := range encoded {
		encoded[i] = toByte(pixel.ToSRGB(float64(i) / steps))
	}
	return paint(all[0].size, func(x, y int) [4]byte {
		d, s := all[0].at(x, y), all[1].at(x, y)
		here := factors
		for c := range 3 {
			here.Diffuse[c] *= linear[d[c]]
			here.Specular[c] *= linear[s[c]]
		}
		here.Glossiness *= float64(s[3]) / 255
		color, metallic, roughness := here.Convert()
		if slot == mesh.MetallicRoughness {
			return [4]byte{0xff, toByte(roughness), toByte(metallic), 0xff}
		}
		texel := d // its alpha stays
		for c, v := range color {
			texel[c] = encoded[int(v*steps+0.5)]
		}
		return texel
	}), nil
}

func isOpaque(texels []byte) bool {
	for i := 3; i < len(texels); i += 4 {
		if texels[i] != 0xff {
			return false
		}
	}
	return true
}

// AsNormals returns a bump map as a map of normals. A grey one holds heights, and any other holds normals already.
func AsNormals(t *Texture) *Texture {
	if t.Format.Info().Compressed {
		return t
	}
	heights := t.asBytes()
	for texel := range slices.Chunk(heights, 4) {
		const noise = 16 // of a JPEG
		if max(texel[0], texel[1], texel[2])-min(texel[0], texel[1], texel[2]) > noise {
			return t
		}
	}
	const rise = 4.0 / 255 // from black to white is as high as 4 texels are wide
	height := func(x, y int) float64 {
		return rise * float64(heights[4*((y+t.Height)%t.Height*t.Width+(x+t.Width)%t.Width)])
	}
	normals := make([]byte, 0, len(heights))
	for y := range t.Height {
		for x := range t.Width {
			right := (height(x-1, y) - height(x+1, y)) / 2
			up := (height(x, y+1) - height(x, y-1)) / 2
			scale := 127.5 / math.Sqrt(right*right+up*up+1)
			normals = append(normals, byte(128+right*scale), byte(128+up*scale), byte(127.5+scale), 0xff)
		}
	}
	return Flat(vk.FormatR8G8B8A8Unorm, t.Width, t.Height, normals)
}
