package load

// The textures of models' materials. Only those that a shader asks for are decoded.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// TexturesPart is the name of the array of all of a model's textures, after that of its mesh.
const TexturesPart = "textures"

// wantedSlots says which of a material's textures some shader of the scene declares, or some draw binds.
func (r *reader) wantedSlots() (wanted [mesh.Slots]bool) {
	for _, name := range boundInDraws(r.scene) {
		if slot, ok := mesh.SlotNamed(name); ok {
			wanted[slot] = true
		}
	}
	for _, result := range r.into.Shaders {
		if result.Module == nil {
			continue
		}
		for _, binding := range result.Module.Bindings {
			if slot, ok := mesh.SlotNamed(binding.Name); ok {
				wanted[slot] = true
			}
		}
	}
	return wanted
}

func boundInDraws(scene *spec.Scene) (names []string) {
	add := func(bind []spec.Entry[[]spec.Binding]) {
		for _, entry := range bind {
			for _, bound := range entry.Value {
				names = append(names, cmp.Or(bound.Name, bound.Image).V)
			}
		}
	}
	for i := range scene.Passes {
		if draw := scene.Passes[i].Draw; draw != nil {
			add(draw.Bind)
			for k := range draw.Objects {
				add(draw.Objects[k].Bind)
			}
		}
	}
	return names
}

// modelImages is the pictures of one model's materials.
type modelImages struct {
	model   *model
	sources []mesh.Source // the wanted ones
	order   []*mesh.Image
	jobs    map[*mesh.Image]*job
	wanted  map[*mesh.Image]bool
}

func (r *reader) readMaps() {
	slots := r.wantedSlots()
	shadedByRays := r.shadedByRays()
	first := len(r.jobs)
	var all []*modelImages
	for _, m := range r.models {
		if m.job.data != nil && !m.job.found.HasErrors() {
			all = append(all, r.addImages(m, slots, shadedByRays[m.name]))
		}
	}
	r.run(r.jobs[first:])
	if r.isOver {
		return
	}
	for _, images := range all {
		images.report()
		images.makeMaps()
	}
}

// shadedByRays returns the names of the meshes whose textures vkrun/hit.glsl may ask for.
func (r *reader) shadedByRays() map[string]bool {
	isHitTextures := func(b spirv.Binding) bool { return b.Used && b.Name == shader.HitTextures }
	for _, result := range r.into.Shaders {
		if result.Module != nil && slices.ContainsFunc(result.Module.Bindings, isHitTextures) {
			return r.scene.TracedMeshes()
		}
	}
	return nil
}

func (r *reader) addImages(m *model, slots [mesh.Slots]bool, wantsAll bool) *modelImages {
	for slot := range slots {
		slots[slot] = slots[slot] || wantsAll || r.scene.MeshParts[m.name+"."+TexturesPart]
	}
	images := &modelImages{model: m, jobs: map[*mesh.Image]*job{}, wanted: map[*mesh.Image]bool{}}
	listed := map[mesh.Source]bool{}
	for _, material := range m.job.data.Mesh.Materials() {
		for slot, used := range material.Maps {
			// The header of a glTF's picture is checked even if it is not wanted. An OBJ opens whatever its materials are.
			if used == nil || !slots[slot] && m.gltf == nil {
				continue
			}
			if slots[slot] && !listed[used.Source] {
				images.sources = append(images.sources, used.Source)
				listed[used.Source] = true
			}
			for _, image := range used.Source.Images() {
				images.wanted[image] = images.wanted[image] || slots[slot]
				if images.jobs[image] == nil {
					images.order = append(images.order, image)
					images.jobs[image] = r.newJob(diag.Pos{})
				}
			}
		}
	}
	for _, image := range images.order {
		images.prepare(image)
	}
	return images
}

func (m *model) pictureOf(image *mesh.Image) picture {
	if image.Path != "" {
		return picture{file: m.beside(image.Path)}
	}
	return picture{file: m.file, isEmbedded: true, embedded: image.Data, place: m.job.data.Digest + image.Name}
}

func (images *modelImages) prepare(image *mesh.Image) {
	m := images.model
	j := images.jobs[image]
	wanted := images.wanted[image]
	p := m.pictureOf(image)
	j.files = []file{p.file}
	var spare *picture
	if image.Fallback != nil {
		spare = new(m.pictureOf(image.Fallback))
	}
	takeFallback := func() {
		image = image.Fallback
		p = *spare
		spare = nil
		j.files = append(j.files, p.file)
	}
	fail := func(err error) {
		if image.Path == "" {
			p.file.path = fmt.Sprint(image.Name, " of ", m.file.path)
			p.file.explain(&j.found, "a texture", err)
			return
		}
		p.file.explain(&j.found, "a texture", err)
		j.found[0].Message += fmt.Sprintf(" (it is a texture of %s)", m.file.path)
	}
	j.measure = func() {
		header, err := p.describe(m.cache)
		if err != nil && spare != nil {
			takeFallback()
			header, err = p.describe(m.cache)
		}
		if err == nil && (header.Layers > 1 || header.Dimensions == 3) {
			err = asset.Errorf("give the material a 2D picture", "it is a cube, an array or a volume")
		}
		if err != nil {
			fail(err)
		} else if wanted && image.Path != "" {
			j.cost = header.Bytes() + p.file.cost(limit.TextureBytes)
		} else if wanted {
			j.cost = header.Bytes() + int64(len(p.embedded))
		}
	}
	j.decode = func() {
		if !wanted {
			return
		}
		if decoded, err := p.decode(m.cache, true); err != nil {
			fail(err)
		} else {
			j.data = decoded
		}
	}
}

// report makes a fault an error only in a glTF's texture that a shader asks for.
func (images *modelImages) report() {
	m := images.model
	for _, image := range images.order {
		switch found := images.jobs[image].found; {
		case m.gltf == nil:
			m.job.data.MaterialFaults = append(m.job.data.MaterialFaults, asWarnings(found)...)
		case images.wanted[image]:
			m.job.found = append(m.job.found, found...)
		default:
			m.job.found = append(m.job.found, asWarnings(found)...)
		}
	}
}

func (images *modelImages) makeMaps() {
	m := images.model
	made := make([]*Data, len(images.sources))
	faults := make([]error, len(images.sources))
	indexes := make([]int, len(made))
	for i := range indexes {
		indexes[i] = i
	}
	inParallel(m.cache, indexes, func(i int) { made[i], faults[i] = images.makeMap(images.sources[i]) })
	m.job.data.Maps = map[mesh.Source]*Data{}
	for i, source := range images.sources {
		m.job.data.Maps[source] = made[i]
		if faults[i] != nil {
			var found diag.List
			m.file.explain(&found, "a model with textures", faults[i])
			m.job.data.MaterialFaults = append(m.job.data.MaterialFaults, asWarnings(found)...)
		}
	}
}

func whole(t *texture.Texture) *texture.Texture {
	if t == nil {
		return nil
	}
	return t.Whole()
}

// makeMap returns nil if none of the source's pictures could be read.
func (images *modelImages) makeMap(source mesh.Source) (*Data, error) {
	var key []byte
	decoded := func(image *mesh.Image) *texture.Texture {
		key = append(key, ' ')
		if image == nil || images.jobs[image].data == nil {
			return nil
		}
		key = append(key, images.jobs[image].data.Digest...)
		return images.jobs[image].data.Texture
	}
	base := decoded(source.Image)
	channels := [4]*texture.Texture{}
	for c, image := range source.Channels {
		channels[c] = decoded(image)
	}
	if glossy := source.Glossy; glossy != nil {
		specular := decoded(glossy.Specular)
		if base == nil && specular == nil {
			return nil, nil
		}
		key = fmt.Append(key, glossy.Factors, glossy.Slot)
		return remember(images.model.cache, "map"+string(key), func() (*Data, error) {
			converted, err := texture.FromGlossy(whole(base), whole(specular), glossy.Factors, glossy.Slot)
			if err != nil {
				return nil, err
			}
			return &Data{Digest: Digest(key), Texture: converted}, nil
		})
	}
	isCombined := slices.ContainsFunc(channels[:], func(t *texture.Texture) bool { return t != nil })
	if !isCombined && (base == nil || !source.MayBeHeights) {
		return cmp.Or(images.jobs[source.Image], &job{}).data, nil
	}
	return remember(images.model.cache, "map"+string(key), func() (_ *Data, err error) {
		made := &Data{Digest: Digest(key)}
		for c := range channels {
			channels[c] = whole(channels[c])
		}
		base = whole(base)
		if !isCombined {
			made.Texture = texture.AsNormals(base)
			return made, nil
		}
		made.Texture, err = texture.Combine(base, channels)
		if err != nil {
			return nil, err
		}
		return made, nil
	})
}
