package spec

// Edits of a scene's text, for the fixes that later stages offer.

import (
	"strings"

	"github.com/vkrun/vkrun/spec/internal/tree"
)

// InsertPass returns the edit that writes a pass, such as "barrier: {buffer: b}", before the one at that place, in the style of
// its list. It reports false in a loop or a module, where one edit would serve many passes, and for a pass that is an alias.
func (s *Scene) InsertPass(before Pos, pass string) (Edit, bool) {
	if s.source == nil || before.Via != nil {
		return Edit{}, false
	}
	list := s.source.scene.Root.Get("passes")
	if list == nil || list.Kind != tree.List {
		return Edit{}, false
	}
	var matches []*node
	for _, item := range list.Items {
		if item.Pos == before || len(item.Keys) > 0 && item.Keys[0].Pos == before {
			matches = append(matches, item)
		}
	}
	if len(matches) != 1 || !holds(list.Pos, matches[0].Pos) {
		return Edit{}, false
	}
	at := matches[0].Pos.Point()
	if list.Indent == 0 {
		return Edit{Pos: at, Text: "{" + pass + "}, "}, true
	}
	// The new pass takes the old one's dash, and that gets another, which leaves it in its column.
	dash := int(list.Indent)
	gap := at.Column - dash - 1
	if gap < 1 {
		return Edit{}, false
	}
	return Edit{Pos: at, Text: pass + "\n" + strings.Repeat(" ", dash-1) + "-" + strings.Repeat(" ", gap)}, true
}

// holds reports whether a value starts within another. What an alias stands for is written earlier.
func holds(outer, inner Pos) bool {
	return inner.Line > outer.Line || inner.Line == outer.Line && inner.Column > outer.Column
}
