package identity

// Hashes a value of the plan, field by field.

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"math"
	"reflect"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

type hasher struct {
	hash     hash.Hash
	standIns StandIns
	scratch  [8]byte
}

func newHasher(standIns StandIns) *hasher { return &hasher{hash: sha256.New(), standIns: standIns} }

func (h *hasher) sum() string { return hex.EncodeToString(h.hash.Sum(nil)) }

func (h *hasher) add(value any) { h.walk(reflect.ValueOf(&value).Elem()) }

// summary returns what stands for a value that is shared, and so is no part of one pass's work.
func summary(pointer any) (text string, isShared bool) {
	switch v := pointer.(type) {
	case *plan.Resource: // its definition and its contents count through the pass's uses
		return v.LastingName(), true
	case *spirv.Module:
		return fmt.Sprint(v.Hash, v.Stage, v.Entry), true
	case *spirv.Type: // the module decides its layout
		return v.String(), true
	case *rig.Rig: // its file counts through the first contents of the mesh's buffers
		return fmt.Sprint(v.Index), true
	case *expression.Program:
		return v.Fingerprint(), true
	}
	return "", false
}

// isPlace reports whether a field only says where the scene has something, which moves with every edit above it.
func isPlace(owner reflect.Type, field reflect.StructField) bool {
	t := field.Type
	if t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
		t = t.Elem()
	}
	return t == reflect.TypeFor[diag.Pos]() || owner == reflect.TypeFor[plan.Shader]() && field.Name == "Source"
}

func (h *hasher) walk(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanInt():
		h.number(uint64(v.Int()))
	case v.CanUint():
		h.number(v.Uint())
	case v.CanFloat():
		h.number(math.Float64bits(v.Float()))
	case kind == reflect.Bool:
		h.truth(v.Bool())
	case kind == reflect.String:
		h.bytes([]byte(v.String()))
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		h.bytes(v.Bytes())
	case kind == reflect.Slice, kind == reflect.Array:
		h.number(uint64(v.Len()))
		for i := range v.Len() {
			h.walk(v.Index(i))
		}
	case kind == reflect.Struct:
		h.walkFields(v)
	case kind == reflect.Pointer, kind == reflect.Interface:
		h.follow(v)
	default: // the tests hold every kind of work to having no such field
		panic("identity: cannot hash a " + v.Type().String())
	}
}

func (h *hasher) walkFields(v reflect.Value) {
	for i := range v.NumField() {
		field := v.Field(i)
		if isPlace(v.Type(), v.Type().Field(i)) {
			continue
		}
		if standIn, ok := h.standInFor(field); ok {
			h.add(standIn)
			continue
		}
		h.walk(field)
	}
}

func (h *hasher) standInFor(field reflect.Value) (standIn any, ok bool) {
	if len(h.standIns) == 0 || !field.CanAddr() {
		return nil, false
	}
	standIn, ok = h.standIns[field.Addr().Interface()]
	return standIn, ok
}

func (h *hasher) follow(v reflect.Value) {
	h.truth(v.IsNil())
	if v.IsNil() {
		return
	}
	if v.Kind() == reflect.Interface {
		h.bytes([]byte(v.Elem().Type().String()))
	} else if text, isShared := summary(v.Interface()); isShared {
		h.bytes([]byte(text))
		return
	}
	h.walk(v.Elem())
}

func (h *hasher) number(n uint64) {
	binary.LittleEndian.PutUint64(h.scratch[:], n)
	h.hash.Write(h.scratch[:])
}

func (h *hasher) truth(is bool) {
	if is {
		h.number(1)
	} else {
		h.number(0)
	}
}

func (h *hasher) bytes(data []byte) {
	h.number(uint64(len(data)))
	h.hash.Write(data)
}
