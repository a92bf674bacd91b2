package element

import (
	"math"
	"strconv"
	"testing"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func written(text string) Number {
	number, _ := strconv.ParseFloat(text, 64)
	if math.Abs(number) < exactBelow || math.Abs(number) > 1e20 {
		text = ""
	}
	return Number{number, text}
}

func TestEachTypeHoldsItsRangeAndNoMore(t *testing.T) {
	for name, c := range map[string]struct{ fit, misfit []string }{
		"int8":   {[]string{"-128", "127"}, []string{"-129", "128", "0.5", "nan"}},
		"uint16": {[]string{"0", "65535"}, []string{"-1", "65536", "inf"}},
		"uint32": {[]string{"4294967295"}, []string{"4294967296"}},
		"int64": {[]string{"-9223372036854775808", "9223372036854775807", "-9007199254740993"},
			[]string{"-9223372036854775809", "9223372036854775808"}},
		"uint64": {[]string{"18446744073709551615", "9007199254740993"}, []string{"18446744073709551616", "-1", "1e300"}},
		"half":   {[]string{"65504", "0.1", "6e-08", "-inf", "nan", "-0"}, []string{"65520"}},
		"float":  {[]string{"0.1", "3.4028235e+38", "inf"}, []string{"1e39"}},
		"double": {[]string{"1e+300", "0.30000000000000004"}, nil},
	} {
		for _, text := range c.fit {
			value, fits := Named(name).Encode(written(text))
			data := make([]byte, value.Type.Bytes())
			value.Store(data)
			if !fits || value.Type.Load(data).String() != text {
				t.Errorf("%s %s came back as %s, %v", name, text, value.Type.Load(data), fits)
			}
		}
		for _, text := range c.misfit {
			if _, fits := Named(name).Encode(written(text)); fits {
				t.Errorf("%s holds %s", name, text)
			}
		}
	}
}

func TestEveryHalfReadsBackFromItsText(t *testing.T) {
	for bits := range uint64(1 << 16) {
		value := Value{Named("half"), bits}
		if again, _ := value.Type.Encode(written(value.String())); again != value && !math.IsNaN(value.Float()) {
			t.Fatalf("%#x is written %s, which reads as %#x", bits, value, again.Bits)
		}
	}
}

func TestLongIntegersCompareExactly(t *testing.T) {
	long := Named("int64")
	least, _ := long.Encode(written("-9223372036854775808"))
	most, _ := long.Encode(written("9223372036854775807"))
	next := Value{long, most.Bits - 1}
	if most.Distance(next) != 1 || least.Distance(most) != math.MaxUint64 || most.Minus(written("9223372036854775806")) != 1 {
		t.Error(most.Distance(next), least.Distance(most), most.Minus(written("9223372036854775806")))
	}
}

func TestCSVFollowsTheBlock(t *testing.T) {
	octet := func(rows, columns int) *spirv.Type {
		return &spirv.Type{Scalar: spirv.Uint, Bits: 8, Rows: rows, Columns: columns}
	}
	matrix := octet(2, 2)
	matrix.RowMajor, matrix.MatrixStride = true, 2
	item := &spirv.Type{Members: []spirv.Member{{Name: "=a,b", Type: octet(1, 1)}, {Name: "m", Offset: 2, Type: matrix}}}
	items := spirv.Member{Name: "items", Offset: 1, Type: &spirv.Type{Elem: item, Stride: 7}}
	layout, ok := OfBlock(&spirv.Type{Members: []spirv.Member{{Name: "count", Type: octet(1, 1)}, items}})
	got := string(CSV(layout, []byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}))
	if want := "\"'=a,b\",m[0].x,m[0].y,m[1].x,m[1].y\n1,3,5,4,6\n8,10,12,11,13\n"; !ok || got != want {
		t.Errorf("got %q", got)
	}
}
