package texture

// Turns what Go's decoders give into four channels with straight alpha.

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// fromImage reuses the decoder's memory where it can.
func fromImage(picture image.Image) *Texture {
	size := picture.Bounds().Size()
	bytes := func(texels []byte) *Texture {
		return Flat(vk.FormatR8G8B8A8Unorm, size.X, size.Y, texels[:4*size.X*size.Y])
	}
	words := func(texels []byte) *Texture { return Flat(vk.FormatR16G16B16A16Unorm, size.X, size.Y, texels) }
	switch p := picture.(type) {
	case *image.NRGBA:
		return bytes(p.Pix)
	case *image.NRGBA64:
		return words(swapBytes(p.Pix, 2))
	case *image.RGBA64:
		return words(divideWords(swapBytes(p.Pix, 2)))
	case *image.RGBA:
		if p.Stride == 4*size.X {
			return bytes(divideBytes(p.Pix))
		}
	case *image.Gray16:
		texels := make([]byte, 0, 4*len(p.Pix))
		for i := 0; i < len(p.Pix); i += 2 {
			high := p.Pix[i]
			low := p.Pix[i+1]
			texels = append(texels, low, high, low, high, low, high, 0xff, 0xff)
		}
		return words(texels)
	case *image.Paletted:
		var palette [256]color.NRGBA
		for i, entry := range p.Palette {
			palette[i] = color.NRGBAModel.Convert(entry).(color.NRGBA)
		}
		texels := make([]byte, 0, 4*len(p.Pix))
		for _, index := range p.Pix {
			c := palette[index]
			texels = append(texels, c.R, c.G, c.B, c.A)
		}
		return bytes(texels)
	}
	opaque := image.NewRGBA(picture.Bounds())
	draw.Draw(opaque, opaque.Rect, picture, image.Point{}, draw.Src)
	return bytes(opaque.Pix)
}

// divideBytes undoes the multiplication by alpha that a TIFF may have.
func divideBytes(texels []byte) []byte {
	for rest := texels; len(rest) >= 4; rest = rest[4:] {
		if alpha := int(rest[3]); alpha != 0xff && alpha != 0 {
			for c := range 3 {
				rest[c] = byte(min((int(rest[c])*0xff+alpha/2)/alpha, 0xff))
			}
		}
	}
	return texels
}

func divideWords(texels []byte) []byte {
	for rest := texels; len(rest) >= 8; rest = rest[8:] {
		if alpha := uint64(binary.LittleEndian.Uint16(rest[6:])); alpha != 0xffff && alpha != 0 {
			for c := range 3 {
				value := uint64(binary.LittleEndian.Uint16(rest[2*c:]))
				binary.LittleEndian.PutUint16(rest[2*c:], uint16(min((value*0xffff+alpha/2)/alpha, 0xffff)))
			}
		}
	}
	return texels
}

// swapBytes reverses the bytes of each word of 2 or 4 bytes, in place.
func swapBytes(words []byte, size int) []byte {
	for rest := words; len(rest) >= size; rest = rest[size:] {
		rest[0], rest[size-1] = rest[size-1], rest[0]
		if size == 4 {
			rest[1], rest[2] = rest[2], rest[1]
		}
	}
	return words
}
