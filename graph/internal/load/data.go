package load

// Reads what images, buffers and meshes start with. The files are measured before any is decoded,
// so a scene that is past the limit on all of them together takes neither the time nor the memory.

import (
	"context"
	"crypto/sha256"
	"fmt"
	"sync"
	"unsafe"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/spec"
)

// Data is what a resource starts with. One of Texture, Mesh and Bytes is set.
type Data struct {
	Texture *texture.Texture
	Mesh    *mesh.Mesh
	Bytes   []byte
	Digest  string // the same for the same data

	Animations []string // the name of each in a model's file
	Rig        *rig.Rig // the one that moves it, or nil

	HasRestarts  bool // the mesh has the index that restarts a strip
	FromPanorama bool // the texture is a cube that was made from one

	// Maps has those textures of a model's materials that a shader of the scene asks for, and that could be read.
	Maps map[mesh.Source]*Data
	// MaterialFaults are warnings about an OBJ's materials, for a draw that takes something from them.
	MaterialFaults diag.List

	derived *sync.Map // a mesh's attributes and buffers, since each compile needs them
}

// job is the reading of one resource's files. Each step may run on another core, and the next starts when all jobs have done theirs.
type job struct {
	files []file // that it has looked for
	cost  int64  // towards the scene's limit, so far
	found diag.List
	data  *Data

	at      diag.Pos // of the resource's name, if data is all that the resource needs
	subject string   // what it makes, if it has no files
	measure func()   // adds what the files decode to to the cost; may be nil
	decode  func()
}

func (j *job) add(f file, maxBytes int64) file {
	j.files = append(j.files, f)
	j.cost += f.cost(maxBytes)
	return f
}

// reader reads the data of one scene.
type reader struct {
	ctx    context.Context
	scene  *spec.Scene
	cache  *Cache
	into   *Inputs
	jobs   []*job
	images []imageFiles
	models []*model
	isOver bool // it is past the limit, or its context has ended
}

func (r *reader) readData() {
	for _, image := range r.scene.Images {
		if image.Value.HasFile() {
			r.addTexture(image)
		}
	}
	for _, buffer := range r.scene.Buffers {
		if buffer.Value.File.Written() {
			r.addBytes(buffer)
		} else {
			r.into.Data[buffer.Pos] = r.packElements(buffer.Value)
		}
	}
	for _, entry := range r.scene.Meshes {
		var data *Data
		switch m := entry.Value; {
		case m.Broken:
		case m.File.Written():
			r.addModel(entry)
		case m.Shape.V == "plane" && m.Divisions.Written():
			r.addGrid(entry)
		case m.Shape.Written():
			data = &Data{Mesh: mesh.Shape(m.Shape.V), Digest: m.Shape.V}
		case m.Attributes.Written():
			data = r.inlineMesh(m)
		}
		if data != nil {
			data.derived = &sync.Map{}
			r.into.Data[entry.Pos] = data
		}
	}
	r.run(r.jobs)
}

func (r *reader) newJob(at diag.Pos) *job {
	r.jobs = append(r.jobs, &job{at: at})
	return r.jobs[len(r.jobs)-1]
}

func (r *reader) run(jobs []*job) {
	r.step(jobs, func(j *job) {
		if j.measure != nil {
			j.measure()
		}
	})
	r.step(jobs, func(j *job) {
		if len(j.found) == 0 {
			j.decode()
		}
	})
}

// step does one step of each job, unless the reading is over. A job that has begun is not cut short, since its result is cached.
func (r *reader) step(jobs []*job, work func(*job)) {
	if !r.withinLimit() {
		return
	}
	inParallel(r.cache, jobs, func(j *job) {
		if r.ctx.Err() == nil {
			work(j)
		}
	})
	if r.ctx.Err() != nil {
		r.into.Found = append(r.into.Found, Cancelled(r.scene))
		r.isOver = true
	}
}

func (r *reader) withinLimit() bool {
	var sum int64
	for _, j := range r.jobs {
		sum += j.cost
		if sum > limit.SceneFileBytes && !r.isOver {
			at, subject := j.at, j.subject
			if subject == "" {
				at, subject = j.files[0].at, j.files[0].path
			}
			r.into.Found.Errorf(at, diag.Limit,
				"with %s, the scene's files and what they decode to are over the limit of %d GiB together",
				subject, limit.SceneFileBytes>>30).
				Hintf("use fewer or smaller textures and models")
			r.isOver = true
		}
	}
	return !r.isOver
}

// finish reads the textures that the compiled shaders ask of the models, and hands everything over.
func (r *reader) finish() {
	resources := r.jobs
	for _, image := range r.images {
		r.into.Data[image.entry.Pos] = r.assemble(image)
	}
	r.readMaps()
	for _, j := range r.jobs {
		for _, f := range j.files {
			r.into.Files = append(r.into.Files, f.path)
		}
	}
	for _, j := range resources {
		r.into.Found = append(r.into.Found, j.found...)
		if j.at != (diag.Pos{}) && !j.found.HasErrors() && !r.isOver {
			r.into.Data[j.at] = j.data
		}
	}
}

func (r *reader) addBytes(buffer spec.Entry[spec.Buffer]) {
	j := r.newJob(buffer.Pos)
	f := j.add(r.fileNamed(buffer.Value.File), limit.DataFileBytes)
	j.decode = func() {
		var err error
		j.data, err = remember(r.cache, "bytes "+f.stamp, func() (*Data, error) {
			data, err := f.read(limit.DataFileBytes)
			if err == nil && len(data) == 0 {
				err = asset.Errorf("export the file again, or name another", "it is empty")
			}
			return &Data{Bytes: data, Digest: Digest(data)}, err
		})
		if err != nil {
			f.explain(&j.found, "a data file", err)
		}
	}
}

// derive returns something that is made from a mesh, making it on first use.
func derive[T any](d *Data, key string, create func() T) T {
	value, ok := d.derived.Load(key)
	if !ok {
		value, _ = d.derived.LoadOrStore(key, create())
	}
	return value.(T)
}

// Attribute returns one of the attributes that a mesh offers.
func (d *Data) Attribute(name string) mesh.Attribute {
	return derive(d, "attribute "+name, func() mesh.Attribute { return d.Mesh.Attribute(name) })
}

// InMaterialOrder returns the model with one list of indices, in which the triangles of each material are together.
func (d *Data) InMaterialOrder() *Data {
	if d.Mesh.ByMaterial == nil {
		return d
	}
	ordered := *d
	ordered.Digest += " by material"
	ordered.Mesh = new(*d.Mesh)
	ordered.Mesh.Indices = d.Mesh.ByMaterial
	ordered.Mesh.ByMaterial = nil
	ordered.derived = derive(d, "by material", func() *sync.Map { return &sync.Map{} })
	return &ordered
}

// Pack returns an attribute's values as that type of element: float, int or uint.
func (d *Data) Pack(attribute mesh.Attribute, element string) []byte {
	if element == "float" {
		return BytesOf(attribute.Data)
	}
	return derive(d, element+" "+attribute.Name, func() []byte {
		words := make([]uint32, len(attribute.Data))
		for i, x := range attribute.Data {
			words[i], _ = ElementBits(element, float64(x))
		}
		return BytesOf(words)
	})
}

// BytesOf returns the memory of the words themselves, which is in the byte order that Vulkan takes.
func BytesOf[Word uint32 | float32](words []Word) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 4*len(words))
}

// Digest returns a hash of the bytes, as text.
func Digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
