package texture

// Radiance HDR: lines of text, and then rows of texels that each have three mantissas and one exponent.

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/half"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const radianceName = "Radiance HDR"

type radianceHeader struct {
	bytes       int
	orientation int // as EXIF counts them
}

// parseRadiance reads the header as Radiance does. Only a FORMAT at the start of a line counts, since programs
// indent the headers of their inputs, and of several the last. An empty line ends the header, and the size follows.
func parseRadiance(start []byte) (*Texture, radianceHeader, error) {
	const rgbe = "32-bit_rle_rgbe"
	var header radianceHeader
	format := rgbe
	hasEnded := false
	followsBlanks := false // some writers end the header with a line of spaces
	for raw := range bytes.Lines(start) {
		header.bytes += len(raw)
		if raw[len(raw)-1] != '\n' {
			break
		}
		line := strings.TrimRight(string(raw), "\r\n")
		if value, ok := strings.CutPrefix(line, "FORMAT="); ok && strings.TrimSpace(value) != "" {
			format = strings.Fields(value)[0]
		}
		hasEnded = hasEnded || line == ""
		if hasEnded && format != rgbe {
			return nil, header, asset.Errorf(`convert it to RGB, as with Radiance's "ra_xyze -r IN OUT.hdr"`,
				"the %s has the format %.30q, and vkrun reads only %s", radianceName, format, rgbe)
		}
		isBlank := strings.TrimSpace(line) == ""
		t, orientation := radianceSize(line)
		switch {
		case t != nil && format == rgbe && (hasEnded || followsBlanks):
			header.orientation = orientation
			return t, header, t.check(radianceName, 1)
		case hasEnded && !isBlank:
			return nil, header, damaged(radianceName, "%.40q is not a size", line)
		}
		followsBlanks = isBlank
	}
	return nil, header, cutShort(radianceName, "within its header")
}

// radianceSize reads a line such as "-Y 480 +X 640", or returns nil. Spaces are optional, and so is a plus.
func radianceSize(line string) (t *Texture, orientation int) {
	var axes string
	var sides []int
	for i, letter := range line {
		if letter != 'X' && letter != 'Y' {
			continue
		}
		sign := "+"
		if strings.HasSuffix(line[:i], "-") {
			sign = "-"
		}
		var side int
		if _, err := fmt.Sscanf(line[i+1:], "%d", &side); err != nil || len(sides) == 2 {
			return nil, 0
		}
		axes += sign + string(letter)
		sides = append(sides, side)
	}
	orientation = 1 + slices.Index([]string{"-Y+X", "-Y-X", "+Y-X", "+Y+X", "+X-Y", "-X-Y", "-X+Y", "+X+Y"}, axes)
	if orientation == 0 {
		return nil, 0
	}
	return Flat(vk.FormatR16G16B16A16Sfloat, sides[1], sides[0], nil), orientation
}

// readRadiance goes through the rows twice. The first time finds any fault before memory is taken, and the brightest
// value: half floats hold every bit of an ordinary picture, and one that is brighter or far darker takes whole floats.
func readRadiance(t *Texture, header radianceHeader, data []byte) (*Texture, error) {
	var largest byte // exponent
	err := radianceRows(t, data[header.bytes:], func(row []byte) {
		for i := 3; i < len(row); i += 4 {
			largest = max(largest, row[i])
		}
	})
	if err != nil {
		return nil, err
	}
	const bias = 128 + 8
	var units [256]float64
	for exponent := 1; exponent < len(units); exponent++ {
		units[exponent] = math.Ldexp(1, exponent-bias)
	}
	store := func(to []byte, v float64) []byte { return binary.LittleEndian.AppendUint16(to, half.ClampedBits(v)) }
	if brightest := 255 * units[largest]; brightest > half.Largest || largest != 0 && brightest < 1.0/256 {
		t.Format = vk.FormatR32G32B32A32Sfloat
		store = func(to []byte, v float64) []byte {
			return binary.LittleEndian.AppendUint32(to, math.Float32bits(float32(v)))
		}
	}
	texels := make([]byte, 0, t.Bytes())
	one := store(nil, 1)
	err = radianceRows(t, data[header.bytes:], func(row []byte) {
		for ; len(row) >= 4; row = row[4:] {
			for _, mantissa := range row[:3] {
				texels = store(texels, float64(mantissa)*units[row[3]])
			}
			texels = append(texels, one...)
		}
	})
	t.Levels[0] = texels
	return t.upright(header.orientation), err
}

func radianceRows(t *Texture, data []byte, each func(row []byte)) error {
	row := make([]byte, 4*t.Width)
	for y := range t.Height {
		unpack := unpackTexels
		isMarked := len(data) >= 4 && string(data[:2]) == "\x02\x02" && data[2] < 0x80
		if isMarked && (t.Width >= 8 || int(binary.BigEndian.Uint16(data[2:])) == t.Width) { // few writers pack narrower rows
			unpack = unpackChannels
		}
		used, ok := unpack(row, data)
		switch {
		case used > len(data):
			return cutShort(radianceName, "in row %d of %d", y, t.Height)
		case !ok:
			return damaged(radianceName, "the runs of row %d do not add up to its width", y)
		}
		data = data[used:]
		each(row)
	}
	return nil
}

// unpackChannels reads a row in which each channel is packed by itself. It returns the bytes that it used, or needed.
func unpackChannels(row, data []byte) (used int, ok bool) {
	width := len(row) / 4
	if int(binary.BigEndian.Uint16(data[2:])) != width {
		return 0, false
	}
	used = 4
	for channel := range 4 {
		for x := 0; x < width; {
			if used+2 > len(data) {
				return used + 2, false
			}
			count := int(data[used])
			step := 1
			next := used + 1 + int(data[used])
			if count > 128 {
				count -= 128
				step = 0
				next = used + 2
			}
			if x+count > width || next > len(data) {
				return next, false
			}
			for i := range count {
				row[4*(x+i)+channel] = data[used+1+i*step]
			}
			x += count
			used = next
		}
	}
	return used, true
}

// unpackTexels reads a row of whole texels, in which (1, 1, 1, n) repeats the one before.
func unpackTexels(row, data []byte) (used int, ok bool) {
	for at, shift := 0, 0; at < len(row); used += 4 {
		if used+4 > len(data) {
			return used + 4, false
		}
		texel := data[used:][:4]
		if at == 0 || texel[0] != 1 || texel[1] != 1 || texel[2] != 1 {
			at += copy(row[at:], texel)
			shift = 0
			continue
		}
		count := int(texel[3]) << shift
		shift += 8
		if shift > 16 {
			return used, false
		}
		for range min(count, (len(row)-at)/4) { // Radiance ignores the rest of a run that is too long
			at += copy(row[at:], row[at-4:at])
		}
	}
	return used, true
}
