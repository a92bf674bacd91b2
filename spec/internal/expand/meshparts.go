package expand

// The names of a mesh's buffers, such as ship.position. Which of them a mesh has is known only once its file is read.

import "strings"

// cutPart splits a name at the last dot that follows the name of a mesh. The part keeps that dot.
func cutPart(name string, isMesh func(string) bool) (mesh, part string, found bool) {
	for end := strings.LastIndexByte(name, '.'); end > 0; end = strings.LastIndexByte(name[:end], '.') {
		if isMesh(name[:end]) {
			return name[:end], name[end:], true
		}
	}
	return name, "", false
}

func (e *expander) isMesh(full string) bool { return e.sectionOf[full] == "meshes" }

// isMeshPart reports whether a full name is that of a mesh's buffer. A resource that is declared under the name comes first.
func (e *expander) isMeshPart(full string) bool {
	_, _, found := cutPart(full, e.isMesh)
	return found && e.resources[full] == nil
}

// sectionWith returns the section that has a resource. The parts of meshes count as buffers.
func (e *expander) sectionWith(full string) string {
	if e.isMeshPart(full) {
		return "buffers"
	}
	return e.sectionOf[full]
}

// fullPartName is fullName for a part of one of the file's meshes or inputs.
func (e *expander) fullPartName(name string, f *file) (string, bool) {
	mesh, part, found := cutPart(name, func(mesh string) bool { return e.isMesh(f.resources[mesh]) })
	if !found {
		return name, false
	}
	return f.resources[mesh] + part, true
}

// namedMeshParts returns the parts that the scene names, in passes that are switched off too.
func (e *expander) namedMeshParts() map[string]bool {
	parts := map[string]bool{}
	for name := range e.dotted {
		if e.isMeshPart(name) {
			parts[name] = true
		}
	}
	return parts
}
