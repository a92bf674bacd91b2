package pixel

import "image"

// Picture returns the stored values in 8 bits, in memory of its own. Integers are clamped
// to 0 to 255 and the rest to 0 to 1, NaN is 0, and a single channel is grey.
func (m *Image) Picture() *image.NRGBA {
	l := layoutOf(m.Format)
	count := m.Width * m.Height
	picture := &image.NRGBA{Stride: 4 * m.Width, Rect: image.Rect(0, 0, m.Width, m.Height)}
	if ok, swapped := l.byteOrder(); ok {
		var fill uint32
		if m.Opaque {
			fill = 0xff << 24
		}
		picture.Pix = copyTexels(m.Data[:4*count], swapped, fill)
		return picture
	}
	picture.Pix = make([]byte, 4*count)
	for i := range count {
		picture.Pix[4*i+alpha] = 0xff
	}
	for _, f := range l.fields {
		if f.channel != alpha || !m.Opaque {
			m.paintChannel(picture.Pix, l, &f)
		}
	}
	if l.isGrey() {
		for rest := picture.Pix; len(rest) >= 4; rest = rest[4:] {
			rest[1], rest[2] = rest[0], rest[0]
		}
	}
	return picture
}

// Colors is Picture for a reader that ignores alpha. It shares the image's memory where that has the right form.
func (m *Image) Colors() *image.NRGBA {
	if ok, swapped := layoutOf(m.Format).byteOrder(); ok && !swapped {
		return &image.NRGBA{Pix: m.Data[:4*m.Width*m.Height], Stride: 4 * m.Width, Rect: image.Rect(0, 0, m.Width, m.Height)}
	}
	return m.Picture()
}

func (m *Image) paintChannel(pix []byte, l *layout, f *field) {
	count := m.Width * m.Height
	scale := 255.0
	if f.isInteger() {
		scale = 1
	}
	switch {
	case l.sharedExponent:
		for i := range count {
			pix[4*i+f.channel] = toByte(l.read(m.texel(l, i))[f.channel] * scale)
		}
	case f.bits <= 16 && count > 1<<f.bits: // fewer values than pixels
		table := make([]byte, 1<<f.bits)
		for raw := range table {
			table[raw] = toByte(f.decode(uint64(raw)) * scale)
		}
		for i := range count {
			pix[4*i+f.channel] = table[f.load(m.texel(l, i))]
		}
	default:
		for i := range count {
			pix[4*i+f.channel] = toByte(f.decode(f.load(m.texel(l, i))) * scale)
		}
	}
}

func toByte(v float64) byte {
	if v > 0 {
		return byte(min(v, 255) + 0.5)
	}
	return 0
}

// Shrink scales a picture down with a box filter until neither side is over maxSide.
// A picture that fits is returned as it is.
func Shrink(picture *image.NRGBA, maxSide int) *image.NRGBA {
	from := picture.Rect.Size()
	maxSide = max(maxSide, 1)
	longest := max(from.X, from.Y)
	if longest <= maxSide || picture.Rect.Empty() {
		return picture
	}
	width := max((from.X*maxSide+longest/2)/longest, 1)
	height := max((from.Y*maxSide+longest/2)/longest, 1)
	result := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			box := image.Rect(x*from.X/width, y*from.Y/height, (x+1)*from.X/width, (y+1)*from.Y/height)
			*(*[4]byte)(result.Pix[result.PixOffset(x, y):]) = average(picture, box.Add(picture.Rect.Min))
		}
	}
	return result
}

// average weights colours by alpha, so that those of transparent pixels do not show.
func average(picture *image.NRGBA, box image.Rectangle) [4]byte {
	var r, g, b, a int
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for row := picture.Pix[picture.PixOffset(box.Min.X, y):][:4*box.Dx()]; len(row) >= 4; row = row[4:] {
			weight := int(row[alpha])
			r += weight * int(row[0])
			g += weight * int(row[1])
			b += weight * int(row[2])
			a += weight
		}
	}
	mean := func(sum, count int) byte { return byte((sum + count/2) / max(count, 1)) }
	return [4]byte{mean(r, a), mean(g, a), mean(b, a), mean(a, box.Dx()*box.Dy())}
}
