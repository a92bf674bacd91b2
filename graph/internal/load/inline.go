package load

// The data that a scene lists itself.

import (
	"fmt"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/spec"
)

func (r *reader) packElements(buffer spec.Buffer) *Data {
	t := element.Named(buffer.Type.V)
	data := make([]byte, len(buffer.Data.V)*t.Bytes())
	for i, written := range buffer.Data.V {
		number := element.Number{Float: written, Digits: buffer.DataDigits[i]}
		value, fits := t.Encode(number)
		if !fits {
			r.into.Found.Errorf(buffer.Data.Pos, diag.BadValue, "%s does not fit a buffer of type %s", number, t).
				Hintf("change the value or the type, which holds %s", t.Range())
			return nil
		}
		value.Store(data[i*t.Bytes():])
	}
	return &Data{Bytes: data, Digest: Digest(data)}
}

// ElementBits encodes a value as a float, int or uint, and says whether it is one.
func ElementBits(element string, value float64) (uint32, bool) {
	whole := value == math.Trunc(value)
	switch element {
	case "int":
		return uint32(int64(value)), whole && value >= math.MinInt32 && value <= math.MaxInt32
	case "uint":
		return uint32(int64(value)), whole && value >= 0 && value <= math.MaxUint32
	}
	return math.Float32bits(float32(value)), math.Abs(value) <= math.MaxFloat32
}

func (r *reader) inlineMesh(source spec.Mesh) *Data {
	listed := &mesh.Mesh{}
	before := len(r.into.Found)
	for i, entry := range source.Attributes.V {
		if i == 0 {
			listed.Vertices = len(entry.Value)
		}
		if len(entry.Value) != listed.Vertices {
			r.into.Found.Errorf(entry.Pos, diag.Conflict, "%s has %d values, but %s has %d",
				entry.Name, len(entry.Value), source.Attributes.V[0].Name, listed.Vertices).
				Hintf("give each attribute one value for each vertex")
		}
		listed.Attributes = append(listed.Attributes, r.inlineAttribute(entry))
	}
	if listed.Vertices == 0 {
		r.into.Found.Errorf(source.Attributes.Pos, diag.MissingKey, "the mesh has no attributes").
			Hintf("add one, such as position: [[-1, -1], [1, -1], [-1, 1]]")
	}
	for _, index := range source.Indices.V {
		listed.Indices = append(listed.Indices, uint32(index))
		if int(index) >= listed.Vertices && index != math.MaxUint32 && len(r.into.Found) == before {
			r.into.Found.Errorf(source.Indices.Pos, diag.OutOfBounds, "index %.0f is past the mesh's %d vertices", index, listed.Vertices).
				Hintf("indices count from 0")
		}
	}
	if len(r.into.Found) > before {
		return nil
	}
	return &Data{Mesh: listed, HasRestarts: slices.Contains(listed.Indices, math.MaxUint32), Digest: Digest(fmt.Append(nil, *listed))}
}

func (r *reader) inlineAttribute(entry spec.Entry[[]spec.Value[[]float64]]) mesh.Attribute {
	attribute := mesh.Attribute{Name: entry.Name, Components: len(entry.Value[0].V)}
	for _, vertex := range entry.Value {
		if len(vertex.V) != attribute.Components {
			r.into.Found.Errorf(vertex.Pos, diag.Conflict, "this %s has %d numbers, but the first has %d",
				entry.Name, len(vertex.V), attribute.Components).
				Hintf("give every vertex as many numbers, each with a decimal point, not a comma")
			break
		}
		for _, number := range vertex.V {
			attribute.Data = append(attribute.Data, float32(number))
		}
	}
	return attribute
}
