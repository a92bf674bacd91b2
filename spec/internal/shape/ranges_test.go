package shape

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/testkit/edits"
)

func TestAValueHasItsRange(t *testing.T) {
	for _, c := range []struct {
		text string // the value of the key v is between « and »
		form diag.Form
	}{
		{"v: «glow»  # note", diag.Verbatim},
		{"{é🌞: 1, v: «größe», w: 2}", diag.Verbatim},
		{"a: 1 # \u2028b: 2\nv: «x\u2028y»", diag.Verbatim},
		{`v: «"a # b"» # c`, diag.Quoted},
		{`v: «'it''s'»`, diag.Opaque},
		{`{v: «"a\"\\"», w: "b"}`, diag.Opaque},
		{`{"a": "\/\ud83c\udf1e", "v": «"b"»}`, diag.Quoted},
		{"v: «two\n  lines»\nw: 1", diag.Opaque},
		{"v: «&a !!str text»\nw: *a", diag.Opaque},
		{"v: «| # note\n  a # b\n\n    c»\n\nw: 1", diag.Opaque},
		{"v: «>-\n  a\n  b»\nw: 1", diag.Opaque},
		{"v: «|»\nw: 1", diag.Opaque},
		{"v: «[]» # ]", diag.Opaque},
		{"v: «[1, [2, ']'], # ]\n  ]»\nw: []", diag.Opaque},
		{"v: «[a: 1]»", diag.Opaque},
		{"v: «{a, b: }»", diag.Opaque},
		{"x-a: &name 1\nv: «[*name ]»", diag.Opaque},
		{"v:\n  «a: 1\n  b:» # note\nw: 1", diag.Opaque},
		{"v:\n«- a\n- {b: 1}»\nw: 1", diag.Opaque},
		{"v:«»\nw: 1", diag.Opaque},
	} {
		text := strings.NewReplacer("«", "", "»", "").Replace(c.text)
		r := &reader{}
		at := r.read([]byte(text)).Get("v").Pos
		got := edits.Apply(text, diag.Edit{Pos: at, Text: "«" + edits.Text(text, at) + "»"})
		if got != c.text || at.Span.Form != c.form {
			t.Errorf("got %q in the form %d, want %q in the form %d", got, at.Span.Form, c.text, c.form)
		}
	}
}
