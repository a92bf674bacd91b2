package gltf

// The parts of glTF's JSON that a model at rest needs, under the specification's names.
// Skins and animations are decoded only when they are used, so that a fault in one does not refuse the file.

import (
	"encoding/json"
	"math"
	"reflect"
	"strconv"
)

type document struct {
	Asset              struct{ Version, MinVersion string }
	ExtensionsRequired []string
	ExtensionsUsed     json.RawMessage
	Scene              *integer
	Scenes             []struct{ Nodes []integer }
	Nodes              []node
	Meshes             []meshObject
	Skins, Animations  json.RawMessage
	Accessors          []accessorObject
	BufferViews        []bufferView
	Buffers            []buffer
	Materials          []material
	Textures           []textureObject
	Samplers           []sampler
	Images             []image
}

type node struct {
	Name                                 label
	Children                             []integer
	Mesh, Skin                           *integer
	Matrix, Translation, Rotation, Scale []float64
	Weights                              []float64
	Extensions                           struct {
		Instancing *struct{ Attributes map[string]integer } `json:"EXT_mesh_gpu_instancing"`
		Visibility struct{ Visible *bool }                  `json:"KHR_node_visibility"`
	}
}

type meshObject struct {
	Primitives []primitive
	Weights    []float64
}

type primitive struct {
	Attributes              map[string]integer
	Indices, Material, Mode *integer
	Targets                 []map[string]integer
	Extensions              struct {
		Draco *struct{} `json:"KHR_draco_mesh_compression"`
	}
}

type skinObject struct {
	InverseBindMatrices *integer
	Joints              []integer
}

type accessorObject struct {
	BufferView                       *integer
	ByteOffset, ComponentType, Count integer
	Normalized                       bool
	Type                             string
	Sparse                           *struct {
		Count           integer
		Indices, Values struct{ BufferView, ByteOffset, ComponentType integer }
	}
}

type bufferView struct{ Buffer, ByteOffset, ByteLength, ByteStride integer }

type buffer struct {
	URI        string
	ByteLength integer
}

type material struct {
	Name                 string
	PBRMetallicRoughness struct {
		BaseColorFactor                            []float64
		MetallicFactor, RoughnessFactor            *float64
		BaseColorTexture, MetallicRoughnessTexture *textureInfo
	}
	NormalTexture, OcclusionTexture, EmissiveTexture *textureInfo
	EmissiveFactor                                   []float64
	AlphaMode                                        string
	AlphaCutoff                                      *float64
	DoubleSided                                      bool
	Extensions                                       extensions
}

type glossyMaterial struct {
	DiffuseFactor, SpecularFactor             []float64
	GlossinessFactor                          *float64
	DiffuseTexture, SpecularGlossinessTexture *textureInfo
}

type textureInfo struct {
	Index, TexCoord integer
	Scale, Strength *float64
	Extensions      struct {
		Transform *struct {
			Offset, Scale []float64
			Rotation      float64
			TexCoord      *integer
		} `json:"KHR_texture_transform"`
	}
}

type textureObject struct {
	Sampler, Source *integer
	Extensions      struct {
		WebP  struct{ Source *integer } `json:"EXT_texture_webp"`
		DDS   struct{ Source *integer } `json:"MSFT_texture_dds"`
		Basis struct{ Source *integer } `json:"KHR_texture_basisu"`
	}
}

type sampler struct{ MagFilter, MinFilter, WrapS, WrapT integer }

type image struct {
	URI        string
	BufferView *integer
}

// integer is a count, an offset or an index. glTF lets 100 be written as 100.0 or 1e2.
// It is never negative, and small enough that a sum of a few cannot overflow.
type integer int64

func (n *integer) UnmarshalJSON(text []byte) error {
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil || x < 0 || x > 1<<53 || x != math.Trunc(x) {
		return &json.UnmarshalTypeError{Value: string(text[:min(len(text), 40)]), Type: reflect.TypeFor[integer]()}
	}
	*n = integer(x)
	return nil
}

// label is a name. Anything but a string counts as none.
type label string

func (l *label) UnmarshalJSON(text []byte) error {
	_ = json.Unmarshal(text, (*string)(l))
	return nil
}

// valueOr returns an optional property, or its default.
func valueOr[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}
