package texture

// Makes the textures of a metallic-roughness material from the maps that an OBJ has.

import (
	"cmp"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// asBytes returns a picture's first level with a byte for each of four channels.
func (t *Texture) asBytes() []byte {
	return pixel.Convert(t.Levels[0], t.Format, vk.FormatR8G8B8A8Unorm)
}

// Combine returns base, or white if that is nil, with channels replaced by the grey of other pictures.
// Alpha comes from a picture's own alpha, if it has any. The result has the size of the first picture.
func Combine(base *Texture, channels [4]*Texture) (*Texture, error) {
	if base != nil && channels == [4]*Texture{3: base} && (base.Format.Info().Compressed || !isOpaque(base.asBytes())) {
		return base, nil
	}
	all := append([]*Texture{base}, channels[:]...)
	if slices.ContainsFunc(all, func(t *Texture) bool { return t != nil && t.Format.Info().Compressed }) {
		return nil, asset.Errorf("convert the material's maps to PNG", "a map in a block format cannot be joined with another")
	}
	first := cmp.Or(all...)
	texels := slices.Repeat([]byte{0xff}, 4*first.Width*first.Height)
	if base != nil {
		copy(texels, base.asBytes())
	}
	for c, t := range channels {
		if t == nil {
			continue
		}
		source := t.asBytes()
		from := 0
		if c == 3 && !isOpaque(source) {
			from = 3
		}
		for y := range first.Height {
			row := source[4*t.Width*(y*t.Height/first.Height):]
			for x := range first.Width {
				texels[4*(y*first.Width+x)+c] = row[4*(x*t.Width/first.Width)+from]
			}
		}
	}
	return Flat(vk.FormatR8G8B8A8Unorm, first.Width, first.Height, texels), nil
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
