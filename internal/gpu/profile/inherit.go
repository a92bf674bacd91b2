package profile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
)

// inherited resolves the profile that an entry of "profiles" names.
func (l *loader) inherited(doc *document, reference *node) *offer {
	name, ok := doc.source.name(reference)
	if !ok || len(l.found) > 0 {
		return nil
	}
	home := doc
	if doc.profiles[name] == nil {
		home = l.findSibling(doc, reference)
		if home == nil {
			return nil
		}
	}
	parent := home.profiles[name]
	if o, begun := l.offers[parent]; begun && o == nil {
		doc.source.errorf(reference.offset, diag.Conflict, "profile %.80q inherits from itself", name).
			Hintf(`take it out of this "profiles" list`)
		return nil
	}
	return l.resolve(home, parent)
}

// siblings is the search through the .json files beside a profile.
type siblings struct {
	unread []string
	bytes  int // read so far
	texts  []*source
	homes  map[string]*document // by the name of a profile
}

func newSiblings(doc *document) *siblings {
	s := &siblings{homes: map[string]*document{}}
	s.add(doc)
	folder := filepath.Dir(doc.source.path)
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed has no profiles to offer
	for _, entry := range entries {
		if strings.EqualFold(filepath.Ext(entry.Name()), ".json") && entry.Name() != filepath.Base(doc.source.path) {
			s.unread = append(s.unread, filepath.Join(folder, entry.Name()))
		}
	}
	return s
}

func (s *siblings) add(doc *document) {
	for _, name := range doc.names {
		if s.homes[name] == nil {
			s.homes[name] = doc
		}
	}
}

// next returns a file not yet parsed that mentions the profile, or nil. The file named after it comes first.
func (s *siblings) next(name string) *source {
	if i := slices.IndexFunc(s.unread, func(path string) bool { return filepath.Base(path) == name+".json" }); i >= 0 {
		s.unread[0], s.unread[i] = s.unread[i], s.unread[0]
		s.read()
		slices.Reverse(s.texts)
	}
	for i := 0; ; i++ {
		for i == len(s.texts) {
			if len(s.unread) == 0 || s.bytes > limit.ProfileSiblingBytes {
				return nil
			}
			s.read()
		}
		if text := s.texts[i]; strings.Contains(text.text, `"`+name+`"`) {
			s.texts = slices.Delete(s.texts, i, i+1)
			return text
		}
	}
}

func (s *siblings) read() {
	if text, err := files.ReadText(s.unread[0], limit.ProfileBytes); err == nil {
		s.texts = append(s.texts, &source{path: s.unread[0], text: text})
		s.bytes += len(text)
	}
	s.unread = s.unread[1:]
}

// findSibling returns the file beside doc that defines a profile. Errors in other files count only if none does.
func (l *loader) findSibling(doc *document, reference *node) *document {
	if l.siblings == nil {
		l.siblings = newSiblings(doc)
	}
	name := reference.text
	var aside diag.List
	for l.siblings.homes[name] == nil {
		candidate := l.siblings.next(name)
		if candidate == nil {
			l.found = append(l.found, aside...)
			l.notFound(doc, reference)
			return nil
		}
		candidate.found = &aside
		if opened := l.open(candidate); opened != nil {
			opened.source.found = &l.found
			l.siblings.add(opened)
		}
	}
	return l.siblings.homes[name]
}

func (l *loader) notFound(doc *document, reference *node) {
	if l.siblings.bytes > limit.ProfileSiblingBytes {
		doc.source.errorf(reference.offset, diag.Limit, "the search for profile %.80q reached the limit of %d MiB of .json files",
			reference.text, limit.ProfileSiblingBytes>>20).Hintf("name the file that defines it %.80s.json", reference.text)
		return
	}
	doc.source.errorf(reference.offset, diag.UnknownName, "profile %.80q is in neither this file nor a .json file beside it", reference.text).
		Hintf("put the file that defines it in the same folder")
}
