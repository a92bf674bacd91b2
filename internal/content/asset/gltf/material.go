package gltf

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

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
	m.Name = source.Name
	if m.Name == "" && index != defaultMaterial {
		m.Name = at.String()
	}
	b.materials[index] = m
	r := &materialReader{builder: b, source: source, at: at, out: m}
	r.readAlpha()
	r.readSurface()
	r.readDetails()
	m.Ignored = unread(slices.Sorted(maps.Keys(source.Extensions)))
	if name := source.Extensions.letsLightThrough(); name != "" && !m.Blends {
		m.Doubt("to see through it, export it with alpha blending", "lets light through by %s, which vkrun ignores, so it is drawn opaque", name)
	}
	return m, r.err
}

// materialReader keeps the first fault, so that its steps need not check.
type materialReader struct {
	builder *builder
	source  *material
	at      place
	out     *mesh.Material
	err     error
}

func (r *materialReader) factors(into, given []float64, name string) {
	r.err = cmp.Or(r.err, fill(into, given, name, r.at))
}

func (r *materialReader) extension(name string, into any) bool {
	has, err := r.source.Extensions.read(name, into, r.at)
	r.err = cmp.Or(r.err, err)
	return has
}

// mapOf returns nil where there is no texture, or one without a picture.
func (r *materialReader) mapOf(info *textureInfo) *mesh.Map {
	if info == nil || r.err != nil {
		return nil
	}
	texture, err := r.builder.texture(info, r.at)
	r.err = err
	if texture == nil && err == nil {
		r.out.Doubt("export the model with PNG or JPEG textures", "is drawn without texture %d, which has no picture that vkrun reads", info.Index)
	}
	return texture
}

func (r *materialReader) readAlpha() {
	switch mode := r.source.AlphaMode; mode {
	case "", "OPAQUE":
	case "BLEND":
		r.out.Blends = true
	case "MASK":
		r.out.AlphaCutoff = valueOr(r.source.AlphaCutoff, 0.5)
	default:
		r.out.Doubt("write OPAQUE, MASK or BLEND", "has the alphaMode %.20q, which glTF does not define, so it is drawn opaque", mode)
	}
}

// readSurface reads colour, metal and roughness. A material that gives them in both ways is taken as its author converted it.
func (r *materialReader) readSurface() {
	pbr := &r.source.PBRMetallicRoughness
	hasColor := pbr.BaseColorFactor != nil || pbr.BaseColorTexture != nil
	isFallback := hasColor && !r.builder.model.file.requiresGlossy
	var glossy glossyMaterial
	if !isFallback && r.extension(specularGlossiness, &glossy) {
		r.convert(&glossy)
		return
	}
	r.factors(r.out.BaseColor[:], pbr.BaseColorFactor, "baseColorFactor")
	r.out.Metallic = valueOr(pbr.MetallicFactor, 1)
	r.out.Roughness = valueOr(pbr.RoughnessFactor, 1)
	r.out.Maps[mesh.BaseColor] = r.mapOf(pbr.BaseColorTexture)
	r.out.Maps[mesh.MetallicRoughness] = r.mapOf(pbr.MetallicRoughnessTexture)
}

// convert reads a specular-glossiness material. Where its metal can vary, each texel is converted, with the factors in it.
func (r *materialReader) convert(source *glossyMaterial) {
	m := r.out
	factors := mesh.Glossy{Specular: mesh.Vector{1, 1, 1}, Glossiness: valueOr(source.GlossinessFactor, 1)}
	r.factors(m.BaseColor[:], source.DiffuseFactor, "diffuseFactor")
	r.factors(factors.Specular[:], source.SpecularFactor, "specularFactor")
	factors.Diffuse = mesh.Vector(m.BaseColor[:])
	diffuse := r.mapOf(source.DiffuseTexture)
	specular := r.mapOf(source.SpecularGlossinessTexture)
	first := cmp.Or(diffuse, specular)
	converted := func(like mesh.Map, slot mesh.Slot) *mesh.Map {
		like.Source = mesh.Source{Glossy: &mesh.Conversion{Factors: factors, Slot: slot}}
		if diffuse != nil && factors.MayBeMetal() {
			like.Source.Image = diffuse.Source.Image
		}
		if specular != nil {
			like.Source.Glossy.Specular = specular.Source.Image
		}
		return &like
	}
	if first != nil && factors.MayBeMetal() {
		copy(m.BaseColor[:], []float64{1, 1, 1})
		m.Metallic = 1
		m.Maps[mesh.BaseColor] = converted(*first, mesh.BaseColor)
		m.Maps[mesh.MetallicRoughness] = converted(*first, mesh.MetallicRoughness)
		if specular != nil && specular.UV != first.UV {
			m.Doubt("give both the same coordinates", "has its specular texture read at the coordinates of its diffuse one")
		}
		return
	}
	var base mesh.Vector
	base, m.Metallic, m.Roughness = factors.Convert()
	copy(m.BaseColor[:], base[:])
	m.Maps[mesh.BaseColor] = diffuse
	if specular != nil {
		m.Roughness = 1
		m.Maps[mesh.MetallicRoughness] = converted(*specular, mesh.MetallicRoughness)
	}
}

func (r *materialReader) readDetails() {
	m, source := r.out, r.source
	m.DoubleSided = source.DoubleSided
	m.Unlit = r.extension(unlit, &struct{}{})
	m.NormalScale = valueOr(valueOr(source.NormalTexture, textureInfo{}).Scale, 1)
	m.OcclusionStrength = valueOr(valueOr(source.OcclusionTexture, textureInfo{}).Strength, 1)
	glow := struct{ EmissiveStrength float64 }{1}
	r.extension(emissiveStrength, &glow)
	r.factors(m.Emissive[:], source.EmissiveFactor, "emissiveFactor")
	m.Emissive = mesh.Vector(m.Emissive).Times(glow.EmissiveStrength)
	m.Maps[mesh.Normal] = r.mapOf(source.NormalTexture)
	m.Maps[mesh.Occlusion] = r.mapOf(source.OcclusionTexture)
	m.Maps[mesh.Emissive] = r.mapOf(source.EmissiveTexture)
}

// texture returns nil for a texture without a picture.
func (b *builder) texture(info *textureInfo, user place) (*mesh.Map, error) {
	at := place{"texture", info.Index}
	source, err := item(b.doc.Textures, at, user)
	if err != nil {
		return nil, err
	}
	texture := &mesh.Map{}
	texture.Source.Image, err = b.picture(source, at)
	if err != nil || texture.Source.Image == nil {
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

// picture chooses among a texture's sources. That of an extension wins, and the plain one is its fallback.
// A Basis image comes last, so that one without a fallback is refused by name when it is decoded.
func (b *builder) picture(source *textureObject, at place) (*mesh.Image, error) {
	preferred := cmp.Or(source.Extensions.WebP.Source, source.Extensions.DDS.Source)
	plain := cmp.Or(source.Source, preferred, source.Extensions.Basis.Source)
	if plain == nil {
		return nil, nil
	}
	fallback, fallbackErr := b.image(*plain, at)
	if preferred == nil || *preferred == *plain {
		return fallback, fallbackErr
	}
	image, err := b.image(*preferred, at)
	if err != nil {
		return fallback, fallbackErr
	}
	key := [2]integer{*preferred, *plain}
	if b.choices[key] == nil {
		b.choices[key] = new(*image)
		b.choices[key].Fallback = fallback
	}
	return b.choices[key], nil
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
	if err != nil {
		return nil, err
	}
	b.images[index] = result
	return result, nil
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
