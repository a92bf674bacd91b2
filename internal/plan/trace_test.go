package plan

import (
	"slices"
	"testing"
)

func TestBindingTableFollowsTheDevice(t *testing.T) {
	record := func(bytes int) *Block { return &Block{Data: make([]byte, bytes)} }
	trace := &Trace{Groups: []ShaderGroup{
		{Region: RaygenRegion},
		{Region: HitRegion, Record: record(16)},
		{Region: HitRegion},
		{Region: HitRegion, Record: record(48)},
		{Region: CallableRegion, Record: record(16)},
	}}
	for _, c := range []struct {
		sizes   GroupSizes
		regions [TableRegions]TableSpan
		entries []uint64
		bytes   uint64
	}{
		{GroupSizes{32, 16, 32}, [...]TableSpan{{0, 32, 32}, {}, {32, 80, 240}, {288, 48, 48}}, []uint64{0, 32, 112, 192, 288}, 352},
		{GroupSizes{32, 32, 64}, [...]TableSpan{{0, 32, 32}, {}, {64, 96, 288}, {384, 64, 64}}, []uint64{0, 64, 160, 256, 384}, 448},
		{GroupSizes{16, 4, 256}, [...]TableSpan{{0, 16, 16}, {}, {256, 64, 192}, {512, 32, 32}}, []uint64{0, 256, 320, 384, 512}, 768},
		{GroupSizes{32, 64, 16}, [...]TableSpan{{0, 64, 64}, {}, {64, 128, 384}, {448, 64, 64}}, []uint64{0, 64, 192, 320, 448}, 512},
	} {
		table := trace.Table(c.sizes)
		if table.Regions != c.regions || !slices.Equal(table.Entries, c.entries) || table.Bytes != c.bytes {
			t.Errorf("with %+v, the table is %+v", c.sizes, table)
		}
	}
}
