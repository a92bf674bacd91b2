package texture

// DirectDraw Surface, with the header of Direct3D 9 or that of Direct3D 10.
// Where writers disagree, it follows DirectXTex at its most permissive.

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Offsets in the file.
const (
	ddsFlags, ddsHeight, ddsWidth, ddsDepth        = 8, 12, 16, 24
	ddsLevels, ddsWriter                           = 28, 68
	ddsPixelFlags, ddsFourCC, ddsBits, ddsMasks    = 80, 84, 88, 92
	ddsCaps2, ddsHeaderBytes                       = 112, 128
	dxgiFormat, dxgiDimension, dxgiFlags, dxgiSize = 128, 132, 136, 140
	dxgiHeaderBytes                                = 148
)

const ddsPaletteBytes = 4 * 256

// ddsFields is the start of a file, up to the end of its headers at least.
type ddsFields []byte

func (f ddsFields) word(at int) int    { return int(binary.LittleEndian.Uint32(f[at:])) }
func (f ddsFields) code(at int) string { return string(f[at:][:4]) }

// isMasked reports whether masks give the format. Some writers leave a stale code beside them, and some forget the flag of their code.
func (f ddsFields) isMasked() bool {
	flags := f.word(ddsPixelFlags)
	describesMasks := flags != 0 && f.word(ddsBits) != 0
	return flags&ddsHasFourCC == 0 && (f.word(ddsFourCC) == 0 || describesMasks)
}

func (f ddsFields) isDXGI() bool { return f.code(ddsFourCC) == "DX10" && !f.isMasked() }

func (f ddsFields) hasPalette() bool { return f.isMasked() && f.word(ddsPixelFlags)&ddsHasPalette != 0 }

type ddsHeader struct {
	bytes         int // with the palette
	storage       storage
	surplusLevels int // that the header claims past 1x1
}

func parseDDS(start []byte) (t *Texture, header ddsHeader, err error) {
	f := ddsFields(start)
	header.bytes = ddsHeaderBytes
	switch {
	case len(f) < ddsHeaderBytes:
	case f.isDXGI():
		header.bytes = dxgiHeaderBytes
	case f.hasPalette():
		header.bytes += ddsPaletteBytes
	}
	if len(f) < header.bytes {
		return nil, header, cutShort("DDS", "within its header")
	}
	t, err = f.shape()
	if err != nil {
		return nil, header, err
	}
	header.storage, err = f.storage()
	if err != nil {
		return nil, header, err
	}
	t.Format = header.storage.format
	if code := f.code(ddsFourCC); !f.isMasked() && isSwizzledBC3(code) {
		t.Unapplied = fmt.Sprintf("its channels are in the order of the format %q", code)
	}
	levels := min(f.word(ddsLevels), bits.Len(uint(max(t.Width, t.Height, t.Depth))))
	header.surplusLevels = f.word(ddsLevels) - levels
	return t, header, t.check("DDS", levels)
}

// shape returns the texture without its format and levels.
func (f ddsFields) shape() (*Texture, error) {
	const hasDepth, isCube, allFaces, isVolume, dxgiCube = 0x800000, 0x200, 0xfc00, 0x200000, 0x4
	t := &Texture{Dimensions: 2, Width: f.word(ddsWidth), Height: f.word(ddsHeight), Depth: 1, Layers: 1}
	caps := f.word(ddsCaps2)
	hasSlices := f.word(ddsFlags)&hasDepth != 0 && f.word(ddsDepth) > 1
	switch {
	case f.isDXGI():
		if dimension := f.word(dxgiDimension); dimension != 0 { // which is "unknown"
			t.Dimensions = dimension - 1
		}
		t.Layers = max(f.word(dxgiSize), 1)
		t.Cube = f.word(dxgiFlags)&dxgiCube != 0
		if t.Dimensions < 1 || t.Dimensions > 3 || t.Dimensions == 1 && t.Height > 1 {
			return nil, damaged("DDS", "its resource dimension, %d, is not that of this texture", f.word(dxgiDimension))
		}
		t.Height = max(t.Height, 1)
	case caps&isCube != 0 && caps&allFaces != allFaces:
		return nil, asset.Errorf("export it with all six", "the DDS is a cube that lacks some faces")
	case caps&isCube != 0:
		t.Cube = true
	case caps&isVolume != 0 || hasSlices:
		t.Dimensions = 3
	}
	if t.Cube {
		t.Layers *= 6
	}
	if t.Dimensions == 3 {
		t.Depth = max(f.word(ddsDepth), 1)
	}
	return t, nil
}

func (f ddsFields) storage() (s storage, err error) {
	flags := f.word(ddsPixelFlags)
	var name string
	switch {
	case f.isDXGI():
		s = dxgiStorage(f.word(dxgiFormat))
		name = fmt.Sprintf("the DXGI format %d", f.word(dxgiFormat))
	case !f.isMasked():
		s = fourCCStorage(f.code(ddsFourCC))
		name = fmt.Sprintf("the format %q", f.code(ddsFourCC))
	case f.hasPalette():
		s = paletteStorage(f.word(ddsBits), f[ddsHeaderBytes:][:ddsPaletteBytes])
		name = fmt.Sprintf("a palette and %d bits a pixel", f.word(ddsBits))
	default:
		var channels [4]uint32
		for c := range channels {
			channels[c] = uint32(f.word(ddsMasks + 4*c))
		}
		s = maskedStorage(flags, f.word(ddsBits), channels)
		name = fmt.Sprintf("a format of %d bits with the flags %#x", f.word(ddsBits), flags)
	}
	if s.format == vk.FormatUndefined {
		const hint = `convert it to a BC or RGBA format, as with DirectXTex's "texconv -f BC7_UNORM IN.dds", ` +
			`or BC6H_UF16 to keep the range of an HDR one`
		return s, asset.Errorf(hint, "the DDS has %s, which vkrun does not read", name)
	}
	if !f.isDXGI() && f.code(ddsWriter) == "NVTT" && flags&ddsIsSRGB != 0 {
		s = s.inSRGB()
	}
	return s, nil
}

// layerBytes returns the size of all the levels of a layer, if each row is padded to a multiple of that many bytes.
func (h ddsHeader) layerBytes(t *Texture, alignment int) (sum int) {
	for level := range t.Levels {
		rowBytes, rows := h.storage.rows(t, level)
		sum += padded(rowBytes, alignment) * rows
	}
	return sum
}

func padded(bytes, alignment int) int { return (bytes + alignment - 1) / alignment * alignment }

// readDDS regroups the texels, since a DDS has all the levels of one layer before the next layer.
// Only the file's size tells whether its rows are padded, as DirectDraw's were, and whether its surplus levels are stored.
func readDDS(t *Texture, header ddsHeader, data []byte) (*Texture, error) {
	const directDrawAlignment = 4
	body := data[header.bytes:]
	alignment := 1
	layerBytes := header.layerBytes(t, alignment)
	lastLevelBytes, _ := header.storage.rows(t, len(t.Levels)-1)
	withPadding := header.layerBytes(t, directDrawAlignment)
	withSurplus := layerBytes + header.surplusLevels*lastLevelBytes
	switch {
	case len(body) < layerBytes*t.Layers:
		return nil, cutShort("DDS", "at %d bytes: its levels and layers need %d", len(data), header.bytes+layerBytes*t.Layers)
	case len(body) == withSurplus*t.Layers:
		layerBytes = withSurplus
	case len(body) == withPadding*t.Layers:
		layerBytes = withPadding
		alignment = directDrawAlignment
	}
	for layer := range t.Layers {
		rest := body[layer*layerBytes:]
		for level := range t.Levels {
			rowBytes, rows := header.storage.rows(t, level)
			for range rows {
				header.storage.add(t, level, rest[:rowBytes])
				rest = rest[padded(rowBytes, alignment):]
			}
		}
	}
	return t, nil
}
