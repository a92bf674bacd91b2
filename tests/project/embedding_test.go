package project

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// An embedded field lends its fields and methods to the outer type, so a selector no longer shows what it touches.
func TestNoStructEmbedsAnotherType(t *testing.T) {
	const released = "its promoted fields are released API"
	const decorator = "it overrides a few methods of what it wraps"
	// Each has its reason. A decorator, which wraps an interface to override a few methods, may be added here.
	allowed := map[string]string{
		"backend: published embeds error":                         decorator,
		"backend: loopWindow embeds Window":                       decorator,
		"backend: loopExtraWindow embeds ExtraWindow":             decorator,
		"internal/base/files: openedOverlay embeds *bytes.Reader": decorator,
		"spec: Draw embeds Object":                                released,
		"graph: Target embeds plan.Setting":                       released,
		"internal/base/diag: Diagnostic embeds Pos":               released,
	}
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return err
		}
		ignoredByGo := entry.Name() == "testdata" || strings.HasPrefix(entry.Name(), ".")
		if entry.IsDir() && ignoredByGo {
			return fs.SkipDir
		}
		if filepath.Ext(path) != ".go" {
			return nil
		}
		folder, err := filepath.Rel(root, filepath.Dir(path))
		for _, embedding := range embeddings(t, read(t, path)) {
			name := filepath.ToSlash(folder) + ": " + embedding
			if allowed[name] == "" {
				t.Errorf("%s: %s; give the field a name", path, embedding)
			}
			delete(allowed, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for name := range allowed {
		t.Errorf("%q is no longer true; remove it from the allowed list", name)
	}
}

func embeddings(t *testing.T, source string) (found []string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	names := map[ast.Expr]string{}
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.TypeSpec:
			names[node.Type] = node.Name.Name
		case *ast.StructType:
			for _, field := range node.Fields.List {
				if len(field.Names) == 0 {
					found = append(found, cmp.Or(names[node], "an unnamed struct")+" embeds "+types.ExprString(field.Type))
				}
			}
		}
	}
	return found
}

func TestEmbeddingsAreFound(t *testing.T) {
	got := embeddings(t, `package p
		type named struct{ a, b int }
		type outer struct{ *io.PipeReader; inner struct{ list[int] } }
		type both interface{ io.Reader; io.Writer }`)
	if want := []string{"outer embeds *io.PipeReader", "an unnamed struct embeds list[int]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
