package texture

// Makes a cube from a panorama, and a cube or an array from several files.

import (
	"cmp"
	"encoding/binary"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/vkrun/vkrun/internal/base/half"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// IsPicture reports whether the texture is a single 2D layer.
func (t *Texture) IsPicture() bool { return t.Dimensions == 2 && t.Layers == 1 }

// Stack returns the pictures as the layers of one texture, or as its slices, or else the index of the first that does not fit.
func Stack(pictures []*Texture, asSlices bool) (stack *Texture, misfit int, err error) {
	first := pictures[0]
	stack = &Texture{
		Format:     first.Format,
		Dimensions: 2,
		Width:      first.Width,
		Height:     first.Height,
		Depth:      1,
		Layers:     len(pictures),
		WantsMips:  first.WantsMips,
	}
	levels := len(first.Levels)
	for i, t := range pictures {
		levels = min(levels, len(t.Levels))
		switch {
		case !t.IsPicture():
			return nil, i, asset.Errorf("name it alone, without a list", "it is not a single 2D picture")
		case t.Width != first.Width || t.Height != first.Height:
			return nil, i, asset.Errorf("give every file one size", "it is %dx%d, and the first file is %dx%d",
				t.Width, t.Height, first.Width, first.Height)
		case t.Format == first.Format:
		case t.Format.Info().Compressed || first.Format.Info().Compressed:
			return nil, i, asset.Errorf("give every file one format", "it has the format %s, and the first file has %s", t.Format, first.Format)
		case t.Format.Info().Bytes > stack.Format.Info().Bytes: // as when only one face of a sky has the sun
			stack.Format = t.Format
		}
		stack.Unapplied = cmp.Or(stack.Unapplied, t.Unapplied)
	}
	if misfit := slices.IndexFunc(pictures, func(t *Texture) bool { return !Keeps(stack.Format, t.Format) }); misfit >= 0 {
		if isInteger(stack.Format) || isInteger(pictures[misfit].Format) {
			return nil, misfit, asset.Errorf("give every file one format", "it has the format %s, whose values do not fit the %s of another file",
				pictures[misfit].Format, stack.Format)
		}
		stack.Format = vk.FormatR32G32B32A32Sfloat
	}
	if slices.ContainsFunc(pictures, func(t *Texture) bool { return t.Format.IsSRGB() != stack.Format.IsSRGB() }) {
		stack.Unapplied = "only some of its pictures are sRGB"
	}
	if asSlices {
		stack.Dimensions = 3
		stack.Depth = len(pictures)
		stack.Layers = 1
		levels = 1
	}
	if err := stack.check("list", levels); err != nil {
		return nil, 0, err
	}
	for level := range levels {
		for _, t := range pictures {
			storage{}.add(stack, level, pixel.Convert(t.Levels[level], t.Format, stack.Format))
		}
	}
	return stack, 0, nil
}

func isInteger(format vk.Format) bool {
	return format.Numeric() == vk.Uint || format.Numeric() == vk.Sint
}

// As returns the same texels as an image of that type: 1d, 2d, 3d or cube.
func (t *Texture) As(kind string) (*Texture, error) {
	const hint = "remove type, and the image has the file's own"
	as := *t
	as.Cube = kind == "cube"
	as.Dimensions = map[string]int{"1d": 1, "2d": 2, "cube": 2, "3d": 3}[kind]
	switch {
	case t.Depth > 1 && kind != "3d":
		return nil, asset.Errorf(hint, "it is a volume of %d slices", t.Depth)
	case kind == "1d" && (t.Height > 1 || t.Format.Info().Compressed):
		return nil, asset.Errorf(hint, "it is not a single row of texels")
	case as.Cube && t.Layers%6 != 0:
		return nil, asset.Errorf("give six, in the order +x, -x, +y, -y, +z, -z", "there are %d faces, and a cube has 6", t.Layers)
	case as.Cube && t.Width != t.Height:
		return nil, asset.Errorf("make them square", "the faces are %dx%d, and those of a cube are square", t.Width, t.Height)
	case kind == "3d" && t.Layers > 1: // the smaller levels of a volume have fewer slices
		as.Depth = t.Layers
		as.Layers = 1
		as.Levels = t.Levels[:1]
	}
	return &as, nil
}

// CubeFor returns the cube, with empty levels, that a panorama becomes. A side of 0 keeps the detail of its horizon.
func CubeFor(panorama *Texture, side int) (*Texture, error) {
	const hint = "name a panorama that is twice as wide as it is high, a cube in KTX or DDS, or a list of six files"
	switch t := panorama; {
	case !t.IsPicture():
		return nil, asset.Errorf(hint, "it is neither a cube nor a panorama")
	case t.Width < t.Height*3/2 || t.Width > t.Height*4 || t.Width <= t.Height:
		return nil, asset.Errorf(hint, "it is %dx%d, which is not the shape of a panorama", t.Width, t.Height)
	case t.Format.Info().Compressed || isInteger(t.Format):
		return nil, asset.Errorf("convert it to Radiance .hdr or PNG, or to a cube in its own format",
			"a panorama in the format %s cannot be resampled to a cube", t.Format)
	case side == 0:
		side = (t.Width + 3) / 4
	}
	cube := &Texture{Format: filterable(panorama), Dimensions: 2, Width: side, Height: side, Depth: 1, Layers: 6, Cube: true}
	return cube, cube.check("cube", 1)
}

// filterable returns the format, of those that channelCodec knows, in which a texture is resampled.
func filterable(t *Texture) vk.Format {
	for _, format := range t.Formats() {
		if load, _ := channelCodec(format); load != nil {
			return format
		}
	}
	return vk.FormatR32G32B32A32Sfloat
}

// channelCodec returns fast functions for the channels of a format, which are counted from the first texel's.
func channelCodec(format vk.Format) (load func([]byte, int) float64, store func([]byte, int, float64)) {
	little := binary.LittleEndian
	switch format {
	case vk.FormatR8G8B8A8Unorm, vk.FormatR8G8B8A8Srgb:
		return func(b []byte, i int) float64 { return float64(b[i]) }, func(b []byte, i int, v float64) { b[i] = byte(v + 0.5) }
	case vk.FormatR16G16B16A16Unorm:
		return func(b []byte, i int) float64 { return float64(little.Uint16(b[2*i:])) },
			func(b []byte, i int, v float64) { little.PutUint16(b[2*i:], uint16(v+0.5)) }
	case vk.FormatR16G16B16A16Sfloat:
		values := halfValues()
		return func(b []byte, i int) float64 { return float64(values[little.Uint16(b[2*i:])]) },
			func(b []byte, i int, v float64) { little.PutUint16(b[2*i:], half.ClampedBits(v)) }
	case vk.FormatR32G32B32A32Sfloat:
		return func(b []byte, i int) float64 { return float64(math.Float32frombits(little.Uint32(b[4*i:]))) },
			func(b []byte, i int, v float64) { little.PutUint32(b[4*i:], math.Float32bits(float32(v))) }
	}
	return nil, nil
}

func halfValues() *[1 << 16]float32 {
	var values [1 << 16]float32
	for bits := range values {
		values[bits] = float32(half.Value(uint16(bits)))
	}
	return &values
}

// Cube resamples an equirectangular panorama, on every core. Its top is +y, its centre -z, and to the right of that lies +x.
func Cube(panorama *Texture, side int) (*Texture, error) {
	cube, err := CubeFor(panorama, side)
	if err != nil {
		return nil, err
	}
	cube.Levels[0] = make([]byte, cube.Bytes())
	r := &resampler{
		cube:   cube,
		width:  panorama.Width,
		height: panorama.Height,
		texels: pixel.Convert(panorama.Levels[0], panorama.Format, cube.Format),
		taps:   (panorama.Width + 4*cube.Width - 1) / (4 * cube.Width),
	}
	r.load, r.store = channelCodec(cube.Format)
	var working sync.WaitGroup
	for first, step := 0, runtime.GOMAXPROCS(0); first < step; first++ {
		working.Go(func() {
			for y := first; y < cube.Height; y += step {
				for x := range cube.Width {
					r.fill(x, y)
				}
			}
		})
	}
	working.Wait()
	return cube, nil
}

type resampler struct {
	cube          *Texture
	texels        []byte
	width, height int
	taps          int // along each side of a texel, so that a small cube misses no light
	load          func([]byte, int) float64
	store         func([]byte, int, float64)
}

// fill writes a texel of all six faces. The four sides differ only by quarter turns, and the bottom mirrors the top.
func (r *resampler) fill(x, y int) {
	var sums [6][4]float64
	side := r.cube.Width
	for tap := range r.taps * r.taps {
		s := 2*(float64(x)+(float64(tap%r.taps)+0.5)/float64(r.taps))/float64(side) - 1
		t := 2*(float64(y)+(float64(tap/r.taps)+0.5)/float64(r.taps))/float64(side) - 1
		// On -z, a texel looks along (-s, -t, -1).
		u := 0.5 - math.Atan(s)/(2*math.Pi)
		v := 0.5 + math.Atan(t/math.Sqrt(1+s*s))/math.Pi
		r.add(&sums[0], u+0.25, v)
		r.add(&sums[1], u-0.25, v)
		r.add(&sums[4], u+0.5, v)
		r.add(&sums[5], u, v)
		// On +y it looks along (s, 1, t), and on -y along (s, -1, -t).
		turn := math.Atan2(s, t) / (2 * math.Pi)
		v = math.Atan(math.Sqrt(s*s+t*t)) / math.Pi
		r.add(&sums[2], 1-turn, v)
		r.add(&sums[3], 0.5+turn, 1-v)
	}
	for face, sum := range sums {
		for c, value := range sum {
			r.store(r.cube.Levels[0], 4*((face*side+y)*side+x)+c, value/float64(r.taps*r.taps))
		}
	}
}

// add adds a bilinear sample, which wraps around the horizon and stops at the poles.
func (r *resampler) add(sum *[4]float64, u, v float64) {
	x := (u+1)*float64(r.width) - 0.5
	y := max(v*float64(r.height)-0.5, 0)
	right, down := x-float64(int(x)), y-float64(int(y))
	x0 := int(x) % r.width
	y0 := min(int(y), r.height-1)
	x1 := (x0 + 1) % r.width
	y1 := min(y0+1, r.height-1)
	weights := [4]float64{(1 - right) * (1 - down), right * (1 - down), (1 - right) * down, right * down}
	for i, texel := range [4]int{y0*r.width + x0, y0*r.width + x1, y1*r.width + x0, y1*r.width + x1} {
		for c := range sum {
			sum[c] += weights[i] * r.load(r.texels, 4*texel+c)
		}
	}
}
