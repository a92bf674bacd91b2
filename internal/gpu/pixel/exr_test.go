package pixel

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Two samples do not compress, so they end the file as they are.
func TestEXRIsExactOrSaysSo(t *testing.T) {
	const odd = 1<<24 + 1
	for _, test := range []struct {
		image      *Image
		sampleType uint32
		last       uint32
		rounded    string
	}{
		{row(vk.FormatR32Sint, []int32{0, odd}), exrUint, odd, ""},
		{row(vk.FormatR32Uint, []uint32{0, math.MaxUint32}), exrUint, math.MaxUint32, ""},
		{row(vk.FormatR64Uint, []uint64{0, odd}), exrUint, odd, ""},
		{row(vk.FormatR32Sint, []int32{1 << 30, -5}), exrFloat, math.Float32bits(-5), ""},
		{row(vk.FormatR32Sint, []int32{-1, odd}), exrFloat, math.Float32bits(1 << 24), "16777217 at (1, 0) is written as 16777216"},
		{row(vk.FormatR64Sfloat, []float64{math.NaN(), 1e300}), exrFloat, 0x7f800000, "at (1, 0) is written as +Inf"},
	} {
		file, rounded := EncodeEXR(test.image)
		_, channel, _ := bytes.Cut(file, []byte("Y\x00"))
		sampleType := binary.LittleEndian.Uint32(channel)
		last := binary.LittleEndian.Uint32(file[len(file)-4:])
		if sampleType != test.sampleType || last != test.last {
			t.Errorf("%s: the type is %d and the last sample %#x, want %d and %#x", test.image.Format, sampleType, last, test.sampleType, test.last)
		}
		if !strings.Contains(rounded, test.rounded) || (rounded == "") != (test.rounded == "") {
			t.Errorf("%s: got the note %q, want %q", test.image.Format, rounded, test.rounded)
		}
	}
}
