// Package gltf reads a glTF 2.0 model as one mesh, at rest and with the nodes' transforms applied, and one of its animations as a rig.
//
// It works in three steps. Parse reads the JSON and walks the nodes. File.Select counts what a selection of them shows,
// so a model past the limits is refused before any of its buffers is read. Model.Build then takes the buffers.
package gltf

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// File is the JSON of a glTF. It does not change, so goroutines may share it.
type File struct {
	// Buffers has the paths of those that are files of their own, relative to the model's folder.
	Buffers []string

	doc            document
	binary         []byte           // the chunk of a .glb
	parents        []integer        // of each node
	world          []mesh.Transform // of each node
	roots          []integer        // of the default scene
	ignored        []string         // extensions
	requiresGlossy bool
}

const exportAgain = "export the model again; the Khronos glTF Validator lists all its faults"

func invalid(format string, args ...any) error { return asset.Errorf(exportAgain, format, args...) }

func cutShort(format string, args ...any) error {
	return asset.Errorf("the file is incomplete: copy or download it again", format, args...)
}

func overLimit(what string, most int, things string) error {
	return asset.Limitf("simplify the model, or split it into several files", "%s is over the limit of %d %s", what, most, things)
}

// place names a part of the file in a message, such as "node 3".
type place struct {
	kind  string
	index integer
}

func (p place) String() string { return fmt.Sprintf("%s %d", p.kind, p.index) }

// item returns the object that a part of the file refers to.
func item[T any](list []T, wanted place, user fmt.Stringer) (*T, error) {
	if wanted.index >= integer(len(list)) {
		return nil, invalid("%s refers to %s, but the file has %d of those", user, wanted, len(list))
	}
	return &list[wanted.index], nil
}

// Parse reads a .gltf or a .glb file, which it tells apart by content. Its errors are *asset.Error.
func Parse(data []byte) (*File, error) {
	if fault := asset.FailedDownload(data); fault != nil {
		return nil, fault
	}
	f := &File{}
	text := data
	isBinary := bytes.HasPrefix(data, []byte("glTF"))
	if isBinary {
		var err error
		text, f.binary, err = chunks(data)
		if err != nil {
			return nil, err
		}
	}
	if fault := decodeJSON(bytes.TrimPrefix(text, []byte("\ufeff")), &f.doc); fault != nil {
		if isBinary {
			fault.Line = 0
		}
		return nil, fault
	}
	for _, step := range []func() error{f.checkVersion, f.checkExtensions, f.listFiles, f.placeNodes} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func chunks(data []byte) (text, buffer []byte, err error) {
	const headerBytes, chunkHeaderBytes = 12, 8
	if len(data) < headerBytes {
		return nil, nil, cutShort("it is cut short within its header")
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version != 2 {
		return nil, nil, otherVersion(fmt.Sprint(version))
	}
	length := int64(binary.LittleEndian.Uint32(data[8:]))
	if length > int64(len(data)) {
		return nil, nil, cutShort("it is cut short: its header gives %d bytes, and it has %d", length, len(data))
	}
	rest := data[headerBytes:max(length, headerBytes)]
	for number := 0; number < 2 && len(rest) >= chunkHeaderBytes; number++ {
		size := int64(binary.LittleEndian.Uint32(rest))
		kind := string(rest[4:8])
		body := rest[chunkHeaderBytes:]
		switch {
		case size > int64(len(body)):
			return nil, nil, cutShort("chunk %d is cut short: it should have %d bytes, and %d are left", number, size, len(body))
		case number == 0 && kind == "JSON":
			text = body[:size]
		case number == 1 && kind == "BIN\x00":
			buffer = body[:size]
		}
		rest = body[size:]
	}
	if text == nil {
		return nil, nil, invalid("its first chunk is not JSON")
	}
	return bytes.TrimRight(text, "\x00"), buffer, nil
}

func decodeJSON(text []byte, into *document) *asset.Error {
	const simplify = "simplify the model, or export it as .glb without its animations"
	objects, values, nodes := countValues(text)
	switch {
	case len(text) > limit.MeshBytes:
		return asset.Limitf(simplify, "its JSON is over the limit of %d MiB", limit.MeshBytes>>20)
	case objects > limit.ModelObjects:
		return asset.Limitf(simplify, "its JSON is over the limit of %d objects", limit.ModelObjects)
	case values > limit.ModelValues:
		return asset.Limitf(simplify, "its JSON is over the limit of %d values", limit.ModelValues)
	}
	into.Nodes = make([]node, 0, nodes) // growing it would take four times the memory
	err := json.Unmarshal(text, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(text[:max(syntax.Offset-1, 0)], []byte("\n"))
		if strings.Contains(syntax.Error(), "unexpected end") {
			return asset.Errorf("copy or download it again", "the JSON of the glTF is cut short").At(line)
		}
		return asset.Errorf(exportAgain, "the JSON of the glTF is damaged: %v", syntax).At(line)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		var about struct {
			Asset struct{ Version json.RawMessage }
		}
		_ = json.Unmarshal(text, &about)
		if bytes.HasPrefix(bytes.Trim(about.Asset.Version, `"`), []byte("1")) { // whose lists are objects
			return otherVersion("1")
		}
		return asset.Errorf(exportAgain, "%s", describeMistype(wrong))
	}
	if err != nil {
		return asset.Errorf(exportAgain, "its JSON cannot be read: %v", err)
	}
	return nil
}

// itemsOf splits a list that has been left as JSON. One that the file lacks is empty.
func itemsOf(list json.RawMessage, name string) ([]json.RawMessage, error) {
	items := []json.RawMessage{}
	if list != nil && json.Unmarshal(list, &items) != nil {
		return nil, invalid("%s should be a list", name)
	}
	return items, nil
}

// mistyped explains the error from decoding one part of the JSON, whose syntax is known to be good.
func mistyped(err error, part string) error {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return invalid("in %s, %s", part, describeMistype(wrong))
	}
	return invalid("%s cannot be read: %v", part, err)
}

func describeMistype(err *json.UnmarshalTypeError) string {
	return fmt.Sprintf("%s should be %s, not %s", propertyPath(err.Field), describeType(err.Type), err.Value)
}

// propertyPath spells a path of Go fields as the file does.
func propertyPath(fields string) string {
	if fields == "" {
		return "the JSON"
	}
	names := strings.Split(strings.NewReplacer("PBR", "pbr", "URI", "uri").Replace(fields), ".")
	for i, name := range names {
		if name != "" && !strings.Contains(name, "_") {
			names[i] = strings.ToLower(name[:1]) + name[1:]
		}
	}
	return strings.Join(names, ".")
}

func describeType(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Int64:
		return "a whole number from 0 to 2^53"
	case reflect.Float64:
		return "a number"
	case reflect.Slice:
		return "a list"
	case reflect.Struct, reflect.Map:
		return "an object"
	}
	return "a " + t.Kind().String()
}

// countValues bounds the memory that decoding takes. Every item of a list of objects takes an object's room,
// whatever is written there, so the items of the lists at the top and of each mesh's primitives count as objects.
func countValues(text []byte) (objects, values, nodes int) {
	inNodes := false
	var open []bool // for each bracket, whether its items count as objects
	var key []byte
	for i := 0; i < len(text) && objects <= limit.ModelObjects && values <= limit.ModelValues; i++ {
		switch text[i] {
		case '"':
			end := endOfString(text, i+1)
			key = text[i+1 : end]
			i = end
		case '{':
			if len(open) == 0 || !open[len(open)-1] {
				objects++
			}
			open = append(open, false)
		case '[':
			if len(open) == 1 {
				inNodes = string(key) == "nodes"
				if inNodes {
					nodes = 1
				}
			}
			open = append(open, len(open) == 1 || len(key) < 64 && (bytes.EqualFold(key, []byte("primitives")) || bytes.ContainsRune(key, '\\')))
			values++
		case '}', ']':
			open = open[:max(len(open)-1, 0)]
		case ',':
			values++
			if len(open) > 0 && open[len(open)-1] {
				objects++
				if inNodes && len(open) == 2 {
					nodes++
				}
			}
		}
	}
	return objects, values, nodes
}

// endOfString returns the index of the quote that ends the string whose text starts there.
func endOfString(text []byte, start int) int {
	for at := start; ; at++ {
		next := bytes.IndexByte(text[at:], '"')
		if next < 0 {
			return len(text)
		}
		at += next
		if backslashes := at - start - len(bytes.TrimRight(text[start:at], `\`)); backslashes%2 == 0 {
			return at
		}
	}
}

func otherVersion(version string) *asset.Error {
	return asset.Errorf("convert it to glTF 2.0", "it is version %.10s of glTF, and vkrun reads 2.0", version)
}

func (f *File) checkVersion() error {
	switch about := f.doc.Asset; {
	case about.Version == "":
		return invalid("it has no asset.version, so it is no glTF")
	case !strings.HasPrefix(about.Version, "2.") && about.Version != "2":
		return otherVersion(about.Version)
	case about.MinVersion != "" && about.MinVersion != "2.0":
		return otherVersion(about.MinVersion)
	}
	return nil
}
