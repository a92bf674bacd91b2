package gltf

// An accessor is checked once, and then read in place.

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// The component types.
const (
	signedByte    = 5120
	unsignedByte  = 5121
	signedShort   = 5122
	unsignedShort = 5123
	unsignedInt   = 5125
	float         = 5126
)

// mostElements is what the largest mesh can use: three corners for each triangle.
const mostElements = 3 * limit.MeshTriangles

type accessor struct {
	at         place
	count      int
	kind       integer // of component
	components int
	normalized bool
	data       []byte // nil for zeros
	stride     int

	replaced     []uint32 // the elements that a sparse accessor replaces, in ascending order
	replacements []byte
}

func componentBytes(kind integer) int {
	switch kind {
	case signedByte, unsignedByte:
		return 1
	case signedShort, unsignedShort:
		return 2
	case unsignedInt, float:
		return 4
	}
	return 0
}

func isIndexType(kind integer) bool {
	return kind == unsignedByte || kind == unsignedShort || kind == unsignedInt
}

// countOf returns how many elements an accessor says that it has.
func (d *document) countOf(index integer, user fmt.Stringer) (int, error) {
	at := place{"accessor", index}
	source, err := item(d.Accessors, at, user)
	if err != nil {
		return 0, err
	}
	if source.Count > mostElements {
		return 0, overLimit(fmt.Sprintf("%s, with a count of %d,", at, source.Count), mostElements, "elements")
	}
	return int(source.Count), nil
}

// accessor opens an accessor, which must be of one of those types for its role.
func (b *builder) accessor(index integer, user fmt.Stringer, role string, types ...string) (*accessor, error) {
	count, err := b.doc.countOf(index, user)
	if err != nil {
		return nil, err
	}
	source := &b.doc.Accessors[index]
	at := place{"accessor", index}
	if !slices.Contains(types, source.Type) {
		return nil, invalid("%s is a %.20q, but as the %s of %s it must be a %s", at, source.Type, role, user, types[0])
	}
	if a := b.accessors[index]; a != nil {
		return a, nil
	}
	a := &accessor{at: at, count: count, kind: source.ComponentType, normalized: source.Normalized,
		components: map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}[source.Type]}
	size := a.components * componentBytes(a.kind)
	if size == 0 {
		return nil, invalid("%s has the componentType %d, which glTF does not define", at, a.kind)
	}
	if source.BufferView != nil {
		a.data, a.stride, err = b.elements(at, *source.BufferView, source.ByteOffset, count, size)
		if err != nil {
			return nil, err
		}
	}
	if source.Sparse != nil {
		if err := b.openSparse(a, source, size); err != nil {
			return nil, err
		}
	}
	b.accessors[index] = a
	return a, nil
}

// elements returns the bytes from an offset in a buffer view, once it knows that they hold count elements of that size.
func (b *builder) elements(user place, view, offset integer, count, size int) (data []byte, stride int, err error) {
	data, given, err := b.view(view, user)
	if err != nil {
		return nil, 0, err
	}
	const widestStride = 252
	stride = size
	if given != 0 {
		stride = int(given)
	}
	if stride < size || given > widestStride {
		return nil, 0, invalid("bufferView %d has a byteStride of %d, but for %s it must be from %d to %d",
			view, given, user, size, widestStride)
	}
	if end := offset + integer(max(count-1, 0)*stride+size); end > integer(len(data)) {
		return nil, 0, invalid("%s, with a count of %d, ends at byte %d of bufferView %d, which has %d", user, count, end, view, len(data))
	}
	return data[offset:], stride, nil
}

func (b *builder) openSparse(a *accessor, source *accessorObject, size int) (err error) {
	sparse := source.Sparse
	if sparse.Count > source.Count {
		return invalid("%s replaces %d sparse elements, but has only %d", a.at, sparse.Count, source.Count)
	}
	indices := accessor{count: int(sparse.Count), kind: sparse.Indices.ComponentType, components: 1}
	if !isIndexType(indices.kind) {
		return invalid("the sparse indices of %s are not unsigned integers", a.at)
	}
	if err := b.spend(a.at, indices.count); err != nil {
		return err
	}
	indexBytes := componentBytes(indices.kind)
	indices.data, indices.stride, err = b.elements(a.at, sparse.Indices.BufferView, sparse.Indices.ByteOffset, indices.count, indexBytes)
	if err != nil {
		return err
	}
	a.replacements, _, err = b.elements(a.at, sparse.Values.BufferView, sparse.Values.ByteOffset, indices.count, size)
	if err != nil {
		return err
	}
	a.replaced = make([]uint32, indices.count)
	for i := range a.replaced {
		a.replaced[i] = indices.index(uint32(i))
		if int(a.replaced[i]) >= a.count {
			return invalid("%s replaces the sparse element %d, but has only %d", a.at, a.replaced[i], a.count)
		}
		if i > 0 && a.replaced[i] <= a.replaced[i-1] {
			return invalid("the sparse indices of %s do not increase", a.at)
		}
	}
	return nil
}

// element returns the bytes from the start of an element, or nil for zeros.
func (a *accessor) element(i uint32) []byte {
	if a.replaced != nil {
		if k, ok := slices.BinarySearch(a.replaced, i); ok {
			return a.replacements[k*a.components*componentBytes(a.kind):]
		}
	}
	if a.data == nil {
		return nil
	}
	return a.data[int(i)*a.stride:]
}

func floatAt(data []byte) float64 {
	return float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
}

// read stores the components of an element.
func (a *accessor) read(i uint32, into []float64) {
	data := a.element(i)
	for c := 0; c < a.components && data != nil; c++ {
		var x, full float64
		switch a.kind {
		case float:
			into[c] = floatAt(data[4*c:])
			continue
		case unsignedInt:
			x = float64(binary.LittleEndian.Uint32(data[4*c:]))
			full = math.MaxUint32
		case unsignedShort:
			x = float64(binary.LittleEndian.Uint16(data[2*c:]))
			full = math.MaxUint16
		case signedShort:
			x = float64(int16(binary.LittleEndian.Uint16(data[2*c:])))
			full = math.MaxInt16
		case unsignedByte:
			x = float64(data[c])
			full = math.MaxUint8
		default:
			x = float64(int8(data[c]))
			full = math.MaxInt8
		}
		into[c] = x
		if a.normalized {
			into[c] = max(x/full, -1)
		}
	}
}

// value returns an element of up to four components. An attribute that is not there is all zeros.
func (a *accessor) value(i uint32) (v [4]float64) {
	if a != nil {
		a.read(i, v[:])
	}
	return v
}

// index returns an element of an accessor of unsigned integers.
func (a *accessor) index(i uint32) uint32 {
	switch data := a.element(i); {
	case data == nil:
		return 0
	case a.kind == unsignedInt:
		return binary.LittleEndian.Uint32(data)
	case a.kind == unsignedShort:
		return uint32(binary.LittleEndian.Uint16(data))
	default:
		return uint32(data[0])
	}
}

func (a *accessor) vector(i uint32) mesh.Vector {
	if a != nil && a.kind == float && a.data != nil && a.replaced == nil { // as nearly all are
		data := a.data[int(i)*a.stride:][:12]
		return mesh.Vector{floatAt(data), floatAt(data[4:]), floatAt(data[8:])}
	}
	v := a.value(i)
	return mesh.Vector(v[:3])
}
