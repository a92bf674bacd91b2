package spec

// Buffers and expectations, whose numbers may have 64 bits.

import (
	"math"
	"math/big"
	"reflect"
	"strings"

	"github.com/vkrun/vkrun/spec/internal/tree"
)

// Number is a number that may be a 64-bit integer. Digits has it in decimal if Float might have rounded it, and is else empty.
type Number struct {
	Float  float64
	Digits string
}

// Series is a first value, and what each element adds to the one before.
type Series struct {
	From Value[Number] `key:"from"`
	Step Value[Number] `key:"step"`
}

// Elements is how many elements of a shader's array a buffer has, and their values if the scene lists them.
type Elements struct {
	Count int
	List  []Data
}

// NonFinite reads YAML's .inf, -.inf and .nan.
func NonFinite(text string) (float64, bool) { return tree.NonFinite(text) }

func (v *Number) decode(n *node) {
	v.Float = numberOf(n)
	v.Digits = digitsOf(n)
}

func digitsOf(n *node) string {
	if math.Abs(n.Number) < 1<<53 {
		return ""
	}
	text := strings.ReplaceAll(strings.TrimSpace(n.Text), "_", "")
	for _, base := range []int{10, 0} { // a leading zero does not mean octal
		if whole, ok := new(big.Int).SetString(text, base); ok {
			return whole.String()
		}
	}
	return ""
}

// digitsByIndex returns the Digits of those numbers of a nested list that have any.
func digitsByIndex(list *node) (digits map[int]string) {
	if list == nil {
		return nil
	}
	index := 0
	list.Walk(func(n *node) {
		if n.Kind == tree.List {
			return
		}
		if text := digitsOf(n); text != "" {
			if digits == nil {
				digits = map[int]string{}
			}
			digits[index] = text
		}
		index++
	})
	return digits
}

func (e *Elements) decode(n *node) {
	e.Count = int(n.Number)
	if n.Kind == tree.List {
		e.Count = len(n.Items)
		e.List = decodeData(n).List
	}
}

func (b *Buffer) decode(n *node) {
	decodeStruct(n, reflect.ValueOf(b).Elem())
	b.DataDigits = digitsByIndex(n.Get("data"))
	b.DataWidth = rowWidth(n.Get("data"))
}

func rowWidth(rows *node) int {
	if rows == nil || len(rows.Items) < 2 {
		return 0
	}
	width := len(rows.Items[0].Items)
	for _, row := range rows.Items {
		if len(row.Items) != width {
			return 0
		}
	}
	return width
}

func (e *Expectation) decode(n *node) {
	decodeStruct(n, reflect.ValueOf(e).Elem())
	e.ValueDigits = digitsByIndex(n.Get("values"))
	if each := n.Get("tolerance"); each != nil && each.Kind == tree.List && !each.Damaged() {
		e.Tolerance = Value[float64]{}
		decodeValue(each, reflect.ValueOf(&e.Tolerances).Elem())
	}
}

func (c *Clear) decode(n *node) {
	decodeStruct(n, reflect.ValueOf(c).Elem())
	c.ValueDigits = digitsByIndex(n.Get("value"))[0]
}
