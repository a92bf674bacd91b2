package load

// The file of an image, or its list of files.

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/spec"
)

const asTexture = "a texture file"

// picture is the encoded bytes of a texture: a file, or a part of a model's file.
type picture struct {
	file       file
	isEmbedded bool
	embedded   []byte
	place      string // of the embedded bytes, with the stamps of the files that they lie in
}

// describe reads only the header.
func (p picture) describe(cache *Cache) (*texture.Texture, error) {
	if p.isEmbedded {
		return texture.Describe(io.NewSectionReader(bytes.NewReader(p.embedded), 0, int64(len(p.embedded))))
	}
	return remember(cache, p.file.stamp, func() (*texture.Texture, error) {
		if p.file.cost(limit.TextureBytes) > 0 {
			if opened, err := p.file.source.Open(p.file.path); err == nil {
				defer opened.Close()
				return texture.Describe(io.NewSectionReader(opened, 0, p.file.size))
			}
		}
		data, err := p.file.read(limit.TextureBytes) // which says what is wrong
		if err != nil {
			return nil, err
		}
		return texture.Decode(data)
	})
}

// key changes when the picture does.
func (p picture) key(cache *Cache) string {
	if !p.isEmbedded {
		return p.file.stamp
	}
	digest, _ := remember(cache, "digest "+p.place, func() (string, error) { return Digest(p.embedded), nil })
	return digest
}

// decode keeps a model's picture apart from the same file as an image, since only the first is releasable.
func (p picture) decode(cache *Cache, ofModel bool) (*Data, error) {
	key := p.key(cache)
	return remember(cache, fmt.Sprint("texture ", ofModel, key), func() (_ *Data, err error) {
		data := p.embedded
		result := &Data{Digest: key}
		if !p.isEmbedded {
			data, err = p.file.read(limit.TextureBytes)
			if err != nil {
				return nil, err
			}
			result.Digest = Digest(data)
		}
		result.Texture, err = texture.Decode(data)
		if err == nil && ofModel {
			result.Texture = texture.Releasable(result.Texture, data)
		}
		return result, err
	})
}

// addTexture adds a job for each of an image's files, so that they are decoded side by side.
func (r *reader) addTexture(image spec.Entry[spec.Image]) {
	names := image.Value.Files.V
	if image.Value.File.Written() {
		names = []spec.Value[string]{image.Value.File}
	}
	var jobs []*job
	for _, name := range names {
		j := r.newJob(diag.Pos{})
		p := picture{file: j.add(r.fileNamed(name), limit.TextureBytes)}
		j.measure = func() {
			header, err := p.describe(r.cache)
			if err != nil {
				p.file.explain(&j.found, asTexture, err)
				return
			}
			j.cost += header.Bytes()
			if image.Value.Files.Written() {
				j.cost += header.Bytes()
			} else if isPanorama(image.Value, header) {
				cube, err := texture.CubeFor(header, image.Value.Size.V[0])
				if err != nil {
					p.file.explain(&j.found, "a cube", err)
					return
				}
				j.cost += cube.Bytes()
			}
		}
		j.decode = func() {
			var err error
			j.data, err = p.decode(r.cache, false)
			if err != nil {
				p.file.explain(&j.found, asTexture, err)
			}
		}
		jobs = append(jobs, j)
	}
	r.images = append(r.images, imageFiles{image, jobs})
}

// imageFiles is an image, and the jobs that decode its files.
type imageFiles struct {
	entry spec.Entry[spec.Image]
	jobs  []*job
}

func isPanorama(image spec.Image, t *texture.Texture) bool {
	return image.Type.V == "cube" && image.File.Written() && t.Layers == 1
}

// assemble makes the texture that the scene asks for from the decoded files. It returns nil after an error.
func (r *reader) assemble(source imageFiles) *Data {
	if r.isOver || len(source.jobs) == 0 || slices.ContainsFunc(source.jobs, func(j *job) bool { return len(j.found) > 0 }) {
		return nil
	}
	image := source.entry.Value
	pictures := make([]*texture.Texture, len(source.jobs))
	key := ""
	for i, j := range source.jobs {
		pictures[i] = j.data.Texture
		key = Digest([]byte(key + j.data.Digest))
	}
	panorama := isPanorama(image, pictures[0])
	key = fmt.Sprint(key, image.Type.V, image.Size.V[0], image.Files.Written())
	type assembled struct {
		texture *texture.Texture
		culprit int
	}
	result, err := remember(r.cache, key, func() (_ assembled, err error) {
		t := pictures[0]
		culprit := 0
		switch {
		case panorama:
			t, err = texture.Cube(t, image.Size.V[0])
		case image.Files.Written():
			t, culprit, err = texture.Stack(pictures, image.Type.V == "3d")
		}
		if err == nil && image.Type.Written() {
			t, err = t.As(image.Type.V)
		}
		return assembled{t, culprit}, err
	})
	if err != nil {
		source.jobs[result.culprit].files[0].explain(&r.into.Found, "the image "+source.entry.Name, err)
		return nil
	}
	return &Data{Texture: result.texture, Digest: key, FromPanorama: panorama}
}
