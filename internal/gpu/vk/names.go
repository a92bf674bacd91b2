package vk

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Named is an enum, or a set of flags, whose values have short names such as transfer_dst.
type Named interface {
	~int32 | ~uint32
	table() *nameTable
}

// Parse returns the value of one short name. It also takes C's full name, and any letter case.
func Parse[T Named](short string) (T, bool) {
	value, ok := T(0).table().parse(short)
	return T(value), ok
}

// NamesOf returns every short name of T, those of the core first.
func NamesOf[T Named]() []string {
	names := T(0).table().names
	texts := make([]string, len(names))
	for i, n := range names {
		texts[i] = n.text
	}
	return texts
}

// String returns C's name, such as VK_ERROR_DEVICE_LOST.
func (r Result) String() string {
	if text, ok := namesOfResult.find(int64(r)); ok {
		return text
	}
	return fmt.Sprintf("VkResult(%d)", int32(r))
}

type name struct {
	value int64
	text  string
}

type nameTable struct {
	prefix string
	names  []name
}

func (t *nameTable) parse(text string) (int64, bool) {
	text = strings.ToLower(text)
	rest, isFull := strings.CutPrefix(text, t.prefix)
	if value, ok := t.valueOf(rest); ok || !isFull {
		return value, ok
	}
	if i := strings.LastIndexByte(rest, '_'); i >= 0 && slices.Contains(vendors, rest[i+1:]) {
		// A short name keeps its vendor when another value would have the same name.
		if value, ok := t.valueOf(strings.TrimSuffix(rest[:i], "_bit") + rest[i:]); ok {
			return value, true
		}
		rest = rest[:i]
	}
	return t.valueOf(strings.TrimSuffix(rest, "_bit"))
}

func (t *nameTable) valueOf(text string) (int64, bool) {
	for _, n := range t.names {
		if n.text == text {
			return n.value, true
		}
	}
	return 0, false
}

func (t *nameTable) find(value int64) (string, bool) {
	for _, n := range t.names {
		if n.value == value {
			return n.text, true
		}
	}
	return "", false
}

func (t *nameTable) text(value int64) string {
	if text, ok := t.find(value); ok {
		return text
	}
	return strconv.FormatInt(value, 10)
}

func (t *nameTable) bits(value int64) []string {
	texts := []string{}
	for ; value != 0; value &= value - 1 {
		texts = append(texts, t.text(value&-value))
	}
	return texts
}

func (t *nameTable) flagText(value int64) string {
	if value == 0 {
		return "none"
	}
	if text, ok := t.find(value); ok {
		return text
	}
	return strings.Join(t.bits(value), "|")
}

// ValueOf is Parse for a name that is known to be good, such as one that the schema has checked.
func ValueOf[T Named](short string) T {
	value, _ := Parse[T](short)
	return value
}

// MaskOf returns the flags of those names together.
func MaskOf[T Named](names []string) (mask T) {
	for _, name := range names {
		mask |= ValueOf[T](name)
	}
	return mask
}
