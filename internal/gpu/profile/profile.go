// Package profile reads Vulkan Profiles JSON, so that a scene can be checked against a device that is not there.
package profile

import (
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const howToMake = "a profile is Vulkan Profiles JSON, such as `vulkaninfo --json` writes and vulkan.gpuinfo.org exports"

// Load reads FILE, or FILE#PROFILE_NAME, and returns a device for each profile, in the file's order.
// If anything is wrong it returns errors and no device.
func Load(arg string) ([]*caps.Device, diag.List) {
	path, name := splitName(arg)
	text, err := files.ReadText(path, limit.ProfileBytes)
	if err != nil {
		var found diag.List
		files.Explain(&found, diag.Start(path), path, err)
		return nil, found
	}
	return load(path, text, name)
}

// splitName takes a # for a separator unless it is part of an existing file's path.
func splitName(arg string) (path, name string) {
	i := strings.LastIndexByte(arg, '#')
	if _, err := os.Stat(arg); err == nil || i < 0 {
		return arg, ""
	}
	return arg[:i], arg[i+1:]
}

func load(path, text, name string) ([]*caps.Device, diag.List) {
	l := &loader{values: limit.ProfileValues, merges: limit.ProfileMerges, offers: map[*node]*offer{}}
	doc := l.open(&source{path: path, text: text, found: &l.found})
	if doc == nil {
		return nil, l.found
	}
	names := doc.names
	if name != "" {
		names = []string{name}
		if doc.profiles[name] == nil {
			doc.source.errorf(doc.offset, diag.UnknownName, "the file has no profile %q", name).
				Hintf("%s", diag.Suggest(name, "profiles", doc.names))
			return nil, l.found
		}
	}
	var devices []*caps.Device
	for _, name := range names {
		if o := l.resolve(doc, doc.profiles[name]); len(l.found) == 0 {
			devices = append(devices, o.device(name))
		}
	}
	if len(l.found) > 0 {
		return nil, l.found.Sorted()
	}
	return devices, nil
}

// document is a parsed file.
type document struct {
	source   *source
	offset   int // of "profiles"
	names    []string
	profiles map[string]*node
	blocks   map[string]*node
}

// loader holds the state of one Load.
type loader struct {
	found    diag.List
	values   int              // what is left of limit.ProfileValues
	merges   int              // what is left of limit.ProfileMerges
	offers   map[*node]*offer // of blocks and profiles; nil while a profile is being resolved
	siblings *siblings
}

func (l *loader) open(s *source) *document {
	root := s.parse(&l.values)
	if root == nil {
		return nil
	}
	profiles := root.get("profiles")
	if profiles == nil || profiles.kind != object || len(profiles.children) == 0 {
		s.errorf(root.offset, diag.MissingKey, `the file has no "profiles" object with a profile in it`).Hintf(howToMake)
		return nil
	}
	if len(profiles.children) > limit.Profiles {
		s.errorf(profiles.offset, diag.Limit, "the file has more profiles than the limit of %d", limit.Profiles).
			Hintf("split the file")
		return nil
	}
	doc := &document{source: s, offset: profiles.offset, profiles: map[string]*node{}, blocks: map[string]*node{}}
	for _, profile := range profiles.children {
		if doc.profiles[profile.key] == nil {
			doc.names = append(doc.names, profile.key)
		}
		doc.profiles[profile.key] = profile
	}
	for _, block := range s.members(root.get("capabilities")) {
		doc.blocks[block.key] = block
	}
	return doc
}

// resolve returns all that a profile states, through its blocks and the profiles that it inherits from.
func (l *loader) resolve(doc *document, profile *node) *offer {
	if o := l.offers[profile]; o != nil {
		return o
	}
	l.offers[profile] = nil
	o := newOffer()
	o.version = doc.source.apiVersion(profile)
	for _, parent := range items(profile.get("profiles")) {
		l.merge(doc, parent, o.add, l.inherited(doc, parent))
	}
	for _, entry := range items(profile.get("capabilities")) {
		l.merge(doc, entry, o.add, l.alternatives(doc, entry))
	}
	l.offers[profile] = o
	return o
}

func (s *source) apiVersion(profile *node) vk.Version {
	n := profile.get("api-version")
	if n == nil {
		s.errorf(profile.offset, diag.MissingKey, "profile %.80q has no api-version", profile.key).
			Hintf(`add "api-version": "1.1.0", or a later one`)
		return 0
	}
	version, ok := vk.ParseVersion(n.text)
	if !ok || version < vk.Version10 {
		s.errorf(n.offset, diag.BadValue, "api-version is not a version of Vulkan").Hintf(`write it like "1.3.204"`)
	}
	return version
}

// merge combines an offer, if there is one, into another, within the limit on such work.
func (l *loader) merge(doc *document, at *node, into func(*offer), other *offer) {
	if other == nil || l.merges < 0 {
		return
	}
	l.merges -= other.size()
	if l.merges < 0 {
		doc.source.errorf(at.offset, diag.Limit, "the profiles combine more facts than the limit of %d", limit.ProfileMerges).
			Hintf("name one profile, as FILE#NAME, or list fewer capabilities")
		return
	}
	into(other)
}

// alternatives returns what an entry of a profile's capabilities guarantees: a block, or what a list of them shares.
func (l *loader) alternatives(doc *document, entry *node) *offer {
	if entry.kind != array {
		return l.block(doc, entry)
	}
	shared := newOffer()
	combine := shared.add
	for _, name := range entry.children {
		l.merges -= min(shared.size(), max(l.merges, 0)) // narrowing walks what is shared so far
		l.merge(doc, name, combine, l.block(doc, name))
		combine = shared.narrow
	}
	return shared
}

func (l *loader) block(doc *document, reference *node) *offer {
	name, ok := doc.source.name(reference)
	if !ok || len(l.found) >= mostErrors {
		return nil
	}
	block := doc.blocks[name]
	if block == nil {
		doc.source.errorf(reference.offset, diag.UnknownName, "the file has no capabilities named %.80q", name).
			Hintf("%s", diag.Suggest(name, "capabilities", slices.Sorted(maps.Keys(doc.blocks))))
		return nil
	}
	if l.offers[block] == nil {
		l.offers[block] = doc.source.readBlock(block)
	}
	return l.offers[block]
}
