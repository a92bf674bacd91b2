package gltf

// Where the bytes are: URIs, buffers and buffer views.

import (
	"encoding/base64"
	"fmt"
	"net/url"
	"strings"

	"github.com/vkrun/vkrun/internal/content/asset"
)

func isData(uri string) bool { return len(uri) >= 5 && strings.EqualFold(uri[:5], "data:") }

// schemeOf returns the scheme of a URI in lower case, or "" for a path. One letter is a drive.
func schemeOf(uri string) string {
	scheme, _, hasColon := strings.Cut(uri, ":")
	scheme = strings.ToLower(scheme)
	if !hasColon || len(scheme) < 2 || strings.Trim(scheme, "abcdefghijklmnopqrstuvwxyz0123456789+-.") != "" {
		return ""
	}
	return scheme
}

// pathOf returns the local file that a URI names. It refuses any other, a share on another machine too.
// The scheme is found before the escapes are undone, since an escaped colon is a part of a name.
func pathOf(uri string, user place) (string, error) {
	path := strings.ReplaceAll(uri, `\`, "/")
	scheme := schemeOf(path)
	if scheme == "file" {
		path = path[len("file:"):]
		for _, here := range []string{"///", "//localhost/"} {
			if rest, ok := strings.CutPrefix(path, here); ok {
				path = "/" + rest
				break
			}
		}
	}
	if unescaped, err := url.PathUnescape(path); err == nil { // exporters also write a bare % for itself
		path = strings.ReplaceAll(unescaped, `\`, "/")
	}
	isRemote := scheme != "" && scheme != "file"
	if isRemote || strings.HasPrefix(path, "//") {
		return "", asset.Errorf("put the file beside the model, and write its name as the uri",
			"%s has the uri %.80q, and vkrun reads only local files and data URIs", user, uri)
	}
	if scheme == "file" && strings.HasPrefix(path, "/") && strings.Index(path, ":") == 2 { // a drive
		return path[1:], nil
	}
	return path, nil
}

func decodeData(uri string, user place) ([]byte, error) {
	kind, text, ok := strings.Cut(uri, ",")
	if ok && strings.Contains(text, "%") {
		var err error
		text, err = url.PathUnescape(text)
		ok = err == nil
	}
	if !ok {
		return nil, invalid("the data URI of %s is damaged", user)
	}
	if !strings.HasSuffix(strings.ToLower(kind), ";base64") {
		return []byte(text), nil
	}
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
	if err != nil {
		return nil, invalid("the data URI of %s is damaged: %v", user, err)
	}
	return data, nil
}

func (f *File) listFiles() error {
	listed := map[string]bool{}
	for i, b := range f.doc.Buffers {
		if b.URI == "" || isData(b.URI) {
			continue
		}
		path, err := pathOf(b.URI, place{"buffer", integer(i)})
		if err != nil {
			return err
		}
		if !listed[path] {
			f.Buffers = append(f.Buffers, path)
			listed[path] = true
		}
	}
	return nil
}

func (b *builder) buffer(index integer, user place) (data []byte, err error) {
	if data, ok := b.buffers[index]; ok {
		return data, nil
	}
	at := place{"buffer", index}
	source, err := item(b.doc.Buffers, at, user)
	if err != nil {
		return nil, err
	}
	name := at.String()
	switch {
	case source.URI == "" && (index != 0 || b.model.file.binary == nil):
		return nil, invalid("%s has no uri, and no chunk of a .glb holds it", at)
	case source.URI == "":
		data = b.model.file.binary
	case isData(source.URI):
		data, err = decodeData(source.URI, at)
		if err != nil {
			return nil, err
		}
	default:
		path, _ := pathOf(source.URI, at) // listFiles has checked it
		data = b.files[path]
		name = fmt.Sprintf("%s (%q)", at, path)
		if fault := asset.FailedDownload(data); fault != nil {
			return nil, asset.Errorf(fault.Hint, "%s: %s", name, fault.Message)
		}
	}
	if integer(len(data)) < source.ByteLength {
		return nil, cutShort("%s is cut short: it should have %d bytes, and has %d", name, source.ByteLength, len(data))
	}
	b.buffers[index] = data[:source.ByteLength]
	return b.buffers[index], nil
}

// view returns the bytes of a buffer view, and its stride or 0.
func (b *builder) view(index integer, user place) (data []byte, stride integer, err error) {
	at := place{"bufferView", index}
	view, err := item(b.doc.BufferViews, at, user)
	if err != nil {
		return nil, 0, err
	}
	data, err = b.buffer(view.Buffer, at)
	if err != nil {
		return nil, 0, err
	}
	end := view.ByteOffset + view.ByteLength
	if end > integer(len(data)) {
		return nil, 0, invalid("%s ends at byte %d of buffer %d, which has %d", at, end, view.Buffer, len(data))
	}
	return data[view.ByteOffset:end], view.ByteStride, nil
}
