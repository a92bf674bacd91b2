package pixel

// OpenEXR: one part of scan lines, with ZIP compression.

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
)

const (
	exrMagic   = 20000630
	exrVersion = 2
	exrZIP     = 3
	exrLines   = 16 // in a block, under that compression

	exrUint  = 0
	exrFloat = 2
)

type exrChannel struct {
	name  string
	index int // in a pixel's values
}

// exrChannels lists the channels in alphabetical order, as the format wants. One channel alone is Y, which viewers show as grey.
func (m *Image) exrChannels() []exrChannel {
	all := []exrChannel{{"A", alpha}, {"B", 2}, {"G", 1}, {"R", 0}}
	switch count := Channels(m.Format); {
	case layoutOf(m.Format).isGrey():
		return []exrChannel{{"Y", 0}}
	case count == 2 || count == 3 || m.Opaque:
		return all[1:]
	}
	return all
}

// exrType is float, which every viewer reads, unless that would round integers that an unsigned one holds.
// EXR has no other type of 32 bits. The note names the first value that is rounded all the same.
func (m *Image) exrType() (sampleType uint32, note string) {
	l := layoutOf(m.Format)
	bits := l.fields[0].bits
	if bits < 32 || bits == 32 && !l.isInteger() {
		return exrFloat, ""
	}
	channels := m.exrChannels()
	fitsUint := l.isInteger()
	for i := range m.Width * m.Height {
		values := l.read(m.texel(l, i))
		for _, channel := range channels {
			v := values[channel.index]
			fitsUint = fitsUint && v >= 0 && v <= math.MaxUint32
			if rounded := float64(float32(v)); note == "" && rounded != v && !math.IsNaN(v) {
				note = fmt.Sprintf("an EXR cannot hold every value of %s, so %.17g at (%d, %d) is written as %.17g",
					m.Format, v, i%m.Width, i/m.Width, rounded)
			}
		}
	}
	if note != "" && fitsUint {
		return exrUint, ""
	}
	return exrFloat, note
}

// EncodeEXR returns an OpenEXR file of the values that a shader would read, in 32 bits each.
// If those cannot hold them all, rounded is a sentence for the user that says so.
func EncodeEXR(m *Image) (file []byte, rounded string) {
	sampleType, rounded := m.exrType()
	if rounded != "" {
		rounded += "; for exact values, copy the image to a buffer and write that as .csv"
	}
	return encodeEXR(m, sampleType), rounded
}

func encodeEXR(m *Image, sampleType uint32) []byte {
	channels := m.exrChannels()
	file := exrHeader(m, channels, sampleType)
	offsets := len(file)
	file = append(file, make([]byte, 8*((m.Height+exrLines-1)/exrLines))...)
	for top := 0; top < m.Height; top += exrLines {
		lines := min(exrLines, m.Height-top)
		raw := make([]byte, 4*lines*len(channels)*m.Width)
		for i := range lines * m.Width {
			x := i % m.Width
			line := i / m.Width
			values := m.At(x, top+line)
			for c, channel := range channels {
				sample := math.Float32bits(float32(values[channel.index]))
				if sampleType == exrUint {
					sample = uint32(values[channel.index])
				}
				binary.LittleEndian.PutUint32(raw[4*((line*len(channels)+c)*m.Width+x):], sample)
			}
		}
		block := packBytePlanes(raw, 2, 128)
		if len(block) >= len(raw) { // readers tell an uncompressed block by its size
			block = raw
		}
		binary.LittleEndian.PutUint64(file[offsets+8*(top/exrLines):], uint64(len(file)))
		file = append(append(file, words(uint32(top), uint32(len(block)))...), block...)
	}
	return file
}

func words(values ...uint32) (data []byte) {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint32(data, value)
	}
	return data
}

func exrHeader(m *Image, channels []exrChannel, sampleType uint32) []byte {
	var list []byte
	for _, channel := range channels {
		list = append(append(list, channel.name+"\x00"...), words(sampleType, 0, 1, 1)...)
	}
	header := words(exrMagic, exrVersion)
	window := words(0, 0, uint32(m.Width-1), uint32(m.Height-1))
	one := words(math.Float32bits(1))
	attribute := func(name, kind string, value []byte) {
		header = append(append(append(header, name+"\x00"+kind+"\x00"...), words(uint32(len(value)))...), value...)
	}
	attribute("channels", "chlist", append(list, 0))
	attribute("compression", "compression", []byte{exrZIP})
	attribute("dataWindow", "box2i", window)
	attribute("displayWindow", "box2i", window)
	attribute("lineOrder", "lineOrder", []byte{0})
	attribute("pixelAspectRatio", "float", one)
	attribute("screenWindowCenter", "v2f", words(0, 0))
	attribute("screenWindowWidth", "float", one)
	return append(header, 0)
}

// packBytePlanes takes the first byte of every record, then the second, and so on. It replaces each but the first
// by its difference from the one before plus a bias, and compresses those with zlib.
func packBytePlanes(data []byte, recordBytes int, bias byte) []byte {
	planes := make([]byte, 0, len(data))
	previous := bias
	for plane := range recordBytes {
		for i := plane; i < len(data); i += recordBytes {
			planes = append(planes, data[i]-previous+bias)
			previous = data[i]
		}
	}
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	_, _ = packer.Write(planes) // a bytes.Buffer takes everything
	_ = packer.Close()
	return packed.Bytes()
}
