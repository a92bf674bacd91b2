package gltf

import (
	"cmp"
	"fmt"
	"math"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const defaultMaterial = -1

func (b *builder) material(index integer, user primitivePlace) (*mesh.Material, error) {
	if m := b.materials[index]; m != nil {
		return m, nil
	}
	if len(b.materials) == limit.ModelMaterials {
		return nil, overLimit("the model", limit.ModelMaterials, "materials")
	}
	source := &material{}
	at := place{"material", index}
	if index != defaultMaterial {
		var err error
		source, err = item(b.doc.Materials, at, user)
		if err != nil {
			return nil, err
		}
	}
	m := mesh.Plain()
	pbr := &source.PBRMetallicRoughness
	m.Name = source.Name
	if m.Name == "" && index != defaultMaterial {
		m.Name = at.String()
	}
	m.Metallic = valueOr(pbr.MetallicFactor, 1)
	m.Roughness = valueOr(pbr.RoughnessFactor, 1)
	m.Blends = source.AlphaMode == "BLEND"
	m.DoubleSided = source.DoubleSided
	m.Unlit = source.Extensions.Unlit != nil
	if source.AlphaMode == "MASK" {
		m.AlphaCutoff = valueOr(source.AlphaCutoff, 0.5)
	}
	m.NormalScale = valueOr(valueOr(source.NormalTexture, textureInfo{}).Scale, 1)
	m.OcclusionStrength = valueOr(valueOr(source.OcclusionTexture, textureInfo{}).Strength, 1)
	err := cmp.Or(fill(m.BaseColor[:], pbr.BaseColorFactor, "baseColorFactor", at), fill(m.Emissive[:], source.EmissiveFactor, "emissiveFactor", at))
	m.Emissive = mesh.Vector(m.Emissive).Times(valueOr(source.Extensions.Emissive.EmissiveStrength, 1))
	for slot, info := range [mesh.Slots]*textureInfo{
		mesh.BaseColor: pbr.BaseColorTexture, mesh.MetallicRoughness: pbr.MetallicRoughnessTexture,
		mesh.Normal: source.NormalTexture, mesh.Occlusion: source.OcclusionTexture, mesh.Emissive: source.EmissiveTexture,
	} {
		if info != nil && err == nil {
			m.Maps[slot], err = b.texture(info, at)
		}
	}
	b.materials[index] = m
	return m, err
}

// texture returns nil for a texture without a picture.
func (b *builder) texture(info *textureInfo, user place) (*mesh.Map, error) {
	at := place{"texture", info.Index}
	source, err := item(b.doc.Textures, at, user)
	if err != nil {
		return nil, err
	}
	// A Basis image comes last, so that one without a fallback is refused by name when it is decoded.
	index := cmp.Or(source.Source, source.Extensions.WebP.Source, source.Extensions.DDS.Source, source.Extensions.Basis.Source)
	if index == nil {
		return nil, nil
	}
	texture := &mesh.Map{}
	texture.Source.Image, err = b.image(*index, at)
	if err != nil {
		return nil, err
	}
	if source.Sampler != nil {
		texture.Sampler, err = b.doc.sampler(*source.Sampler, at)
		if err != nil {
			return nil, err
		}
	}
	texture.UV, err = info.mapping(user)
	return texture, err
}

func (info *textureInfo) mapping(user place) (mesh.Mapping, error) {
	t := info.Extensions.Transform
	if t == nil {
		return mesh.Untransformed(int(info.TexCoord)), nil
	}
	offset := [2]float64{}
	scale := [2]float64{1, 1}
	err := cmp.Or(fill(offset[:], t.Offset, "texture offset", user), fill(scale[:], t.Scale, "texture scale", user))
	sin, cos := math.Sincos(t.Rotation) // counter-clockwise, where v points down
	return mesh.Mapping{Set: int(valueOr(t.TexCoord, info.TexCoord)), Offset: offset,
		U: [2]float64{cos * scale[0], -sin * scale[0]}, V: [2]float64{sin * scale[1], cos * scale[1]}}, err
}

func (b *builder) image(index integer, user place) (*mesh.Image, error) {
	if known := b.images[index]; known != nil {
		return known, nil
	}
	at := place{"image", index}
	source, err := item(b.doc.Images, at, user)
	if err != nil {
		return nil, err
	}
	result := &mesh.Image{Name: fmt.Sprint(at)}
	switch {
	case source.BufferView != nil:
		result.Data, _, err = b.view(*source.BufferView, at)
	case isData(source.URI):
		result.Data, err = decodeData(source.URI, at)
	case source.URI != "":
		result.Path, err = pathOf(source.URI, at)
	default:
		err = invalid("%s has neither a uri nor a bufferView", at)
	}
	b.images[index] = result
	return result, err
}

// OpenGL's names for what a sampler holds.
const (
	nearest              = 9728
	linear               = 9729
	nearestMipmapNearest = 9984
	linearMipmapNearest  = 9985
	nearestMipmapLinear  = 9986
	repeat               = 10497
	clampToEdge          = 33071
	mirroredRepeat       = 33648
)

func (d *document) sampler(index integer, user place) (mesh.Sampler, error) {
	at := place{"sampler", index}
	source, err := item(d.Samplers, at, user)
	if err != nil {
		return mesh.Sampler{}, err
	}
	minify := source.MinFilter
	result := mesh.Sampler{
		MagNearest: source.MagFilter == nearest,
		MinNearest: minify == nearest || minify == nearestMipmapNearest || minify == nearestMipmapLinear,
		MipNearest: minify == nearestMipmapNearest || minify == linearMipmapNearest,
		NoMips:     minify == nearest || minify == linear,
	}
	for axis, wrap := range [2]integer{source.WrapS, source.WrapT} {
		switch wrap {
		case 0, repeat:
		case clampToEdge:
			result.Wrap[axis] = vk.SamplerAddressModeClampToEdge
		case mirroredRepeat:
			result.Wrap[axis] = vk.SamplerAddressModeMirroredRepeat
		default:
			return result, invalid("%s has the wrap mode %d, which glTF does not define", at, wrap)
		}
	}
	return result, nil
}
