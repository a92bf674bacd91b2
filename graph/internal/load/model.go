package load

// The file of a mesh, and the files that it names in turn, but for its textures.

import (
	"bytes"
	"fmt"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/gltf"
	"github.com/vkrun/vkrun/internal/content/asset/obj"
	"github.com/vkrun/vkrun/spec"
)

const asModel = "a model"

type model struct {
	name  string // of its mesh
	cache *Cache
	job   *job
	file  file
	fit   bool

	selection        gltf.Selection
	isNamedAsBuffers bool

	gltf    *gltf.Model                  // nil for an OBJ
	buffers []file                       // one for each of its Buffers
	folders map[string]map[string]string // the names in each that has been searched, by their lower case
}

func (r *reader) addModel(entry spec.Entry[spec.Mesh]) {
	m := &model{name: entry.Name, cache: r.cache, job: r.newJob(entry.Pos), fit: entry.Value.Fit.V, folders: map[string]map[string]string{}}
	m.selection = selectionOf(entry.Value)
	m.isNamedAsBuffers = r.scene.MeshParts[entry.Name+".position"]
	m.selection.PointsAndLines = showsPointsOrLines(r.scene, entry.Name)
	m.file = m.job.add(r.fileNamed(entry.Value.File), limit.ModelBinaryBytes)
	m.job.measure, m.job.decode = m.measure, m.decode
	r.models = append(r.models, m)
}

func (m *model) fail(err error) { m.file.explain(&m.job.found, asModel, err) }

// format tells the model's format from the start of its file. Any that shows no sign of another is an OBJ.
func (m *model) format() (string, error) {
	return remember(m.cache, m.file.stamp, func() (string, error) {
		start := m.file.source.Start(m.file.path)
		switch format := asset.ModelFormat(m.file.path, start); {
		case bytes.HasPrefix(bytes.TrimLeft(start, "\ufeff \t\r\n"), []byte("{")):
			return asset.GLTF, nil
		case format == "" || len(start) == 0 && format != asset.GLTF:
			return asset.OBJ, nil
		case format != asset.GLTF && format != asset.OBJ:
			return "", asset.UnreadModel(format)
		default:
			return format, nil
		}
	})
}

// measure reads the JSON of a glTF, which says how large its mesh is. An OBJ's is about as large as its file.
func (m *model) measure() {
	format, err := m.format()
	if format == asset.OBJ {
		m.job.cost *= 2
		if err := m.checkSelectionOfOBJ(); err != nil {
			m.fail(err)
		}
		return
	}
	if err == nil {
		m.gltf, err = m.selectFromGLTF()
	}
	if err != nil {
		m.fail(err)
		return
	}
	m.job.cost += m.gltf.Bytes
	for _, name := range m.gltf.Buffers {
		m.buffers = append(m.buffers, m.job.add(m.beside(name), limit.ModelBinaryBytes))
	}
}

func (m *model) decode() {
	if m.gltf != nil {
		m.decodeGLTF()
	} else {
		m.decodeOBJ()
	}
}

// beside returns a file that the model names. An OBJ often names one as it lay on its author's machine,
// so for that the bare name beside the model, in any letter case, is the next guess.
func (m *model) beside(name string) file {
	folder := filepath.Dir(m.file.path)
	if m.gltf == nil && strings.HasPrefix(name, "//") { // a share on another machine is never opened
		name = path.Base(name)
	}
	source := m.file.source
	exact := m.cache.file(source, source.Resolve(folder, name), m.file.at)
	if m.gltf != nil || exact.size > 0 {
		return exact
	}
	for _, near := range []string{filepath.Dir(exact.path), folder} {
		if m.folders[near] == nil {
			m.folders[near] = map[string]string{}
			for _, entry := range source.Names(near) {
				m.folders[near][strings.ToLower(entry)] = entry
			}
		}
		if found, ok := m.folders[near][strings.ToLower(path.Base(name))]; ok {
			return m.cache.file(source, filepath.Join(near, found), m.file.at)
		}
	}
	return exact
}

func (m *model) decodeGLTF() {
	contents := map[string][]byte{}
	stamps := fmt.Appendf(nil, "%t %#v %s", m.fit, m.selection, m.file.stamp)
	for i, f := range m.buffers {
		data, err := remember(m.cache, f.stamp, func() ([]byte, error) { return f.read(limit.ModelBinaryBytes) })
		if err != nil {
			f.explain(&m.job.found, "a buffer", err)
			m.job.found[0].Message += fmt.Sprintf(" (it is a buffer of %s)", m.file.path)
			return
		}
		contents[m.gltf.Buffers[i]] = data
		stamps = append(stamps, f.stamp...)
	}
	key := Digest(stamps)
	shared, err := remember(m.cache, key, func() (*Data, error) {
		built, moving, err := m.gltf.Build(contents, m.fit)
		return &Data{Mesh: built, Animations: m.gltf.Animations(), Rig: moving, Digest: key, derived: &sync.Map{}}, err
	})
	if err != nil {
		m.fail(err)
		return
	}
	m.job.data = new(*shared)
}

func (m *model) decodeOBJ() {
	type parsed struct {
		model  *obj.Model
		digest string
	}
	faces, err := remember(m.cache, fmt.Sprint(m.fit, m.file.stamp), func() (parsed, error) {
		data, err := m.file.read(limit.MeshBytes)
		if err != nil {
			return parsed{}, err
		}
		read, err := obj.Parse(files.Decode(data), m.fit)
		return parsed{read, Digest(data)}, err
	})
	if err != nil {
		m.fail(err)
		return
	}
	libraries, digests, faults := m.readLibraries(faces.model.Libraries)
	type joined struct {
		data      *Data
		undefined string
	}
	key := Digest(fmt.Append(nil, m.fit, faces.digest, digests))
	shared, _ := remember(m.cache, key, func() (joined, error) {
		built, undefined := faces.model.Mesh(libraries)
		return joined{&Data{Mesh: built, Digest: key, derived: &sync.Map{}}, undefined}, nil
	})
	if shared.undefined != "" && len(faults) == 0 {
		faults.Errorf(m.file.at, diag.Asset, "%s uses the material %.60q, which none of its MTL files defines", m.file.path, shared.undefined).
			Hintf("add it to the file that the mtllib line names")
	}
	m.job.data = new(*shared.data)
	m.job.data.MaterialFaults = asWarnings(faults)
}

func (m *model) readLibraries(statements []string) (libraries []*obj.Library, digests []string, faults diag.List) {
	type parsed struct {
		library *obj.Library
		digest  string
	}
	left := int64(limit.MaterialFileBytes)
	for _, statement := range statements {
		names := strings.Fields(statement)
		isList := len(names) >= 2 && len(names) <= limit.MaterialFiles && strings.EqualFold(path.Ext(names[0]), ".mtl")
		if m.beside(statement).size > 0 || !isList { // one name, perhaps with spaces
			names = []string{statement}
		}
		for _, name := range names {
			f := m.job.add(m.beside(name), left)
			folder, _ := filepath.Rel(filepath.Dir(m.file.path), filepath.Dir(f.path))
			read, err := remember(m.cache, folder+" "+f.stamp, func() (parsed, error) {
				data, err := f.read(left)
				return parsed{obj.ParseLibrary(files.Decode(data), filepath.ToSlash(folder)), Digest(append(data, folder...))}, err
			})
			left -= f.cost(left)
			if err == nil && read.library.Fault != nil {
				err = read.library.Fault
			}
			libraries = append(libraries, read.library)
			digests = append(digests, read.digest)
			if err != nil {
				f.explain(&faults, "the materials of "+m.file.path, err)
			}
		}
	}
	return libraries, digests, faults
}

// asWarnings is for faults in materials that the model is drawn without.
func asWarnings(found diag.List) diag.List {
	for i := range found {
		found[i].Severity = diag.Warning
	}
	return found
}
