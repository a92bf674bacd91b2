package project

import (
	"go/types"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/testkit/exports"
)

// go doc prints an alias or an embedded field without the members that it brings, so the type's comment must list those.
func TestGoDocShowsEveryMember(t *testing.T) {
	for _, p := range exports.Load(t, ".", "spec", "graph", "backend", "backend/window") {
		for _, name := range p.Scope().Names() {
			object, isType := p.Scope().Lookup(name).(*types.TypeName)
			if !isType || !object.Exported() {
				continue
			}
			members := foreignMembers(object.Type(), p)
			if len(members) == 0 || name == "Plan" { // its inside is not stable; plan --format json is
				continue
			}
			shown, err := exec.Command("go", "doc", p.Path(), name).Output()
			if err != nil {
				t.Fatal(err)
			}
			_, forCommands, _ := strings.Cut(string(shown), "for vkrun's own commands")
			for _, member := range members {
				asCode := regexp.MustCompile(`(?m)^( {8}|\t)(\w+, )*` + member + `\b`)
				asWord := regexp.MustCompile(`\b` + member + `\b`)
				if !asCode.Match(shown) && !asWord.MatchString(forCommands) {
					t.Errorf("go doc %s.%s does not show %s: list it in the type's comment", p.Name(), name, member)
				}
			}
		}
	}
}

// foreignMembers returns a type's exported fields and methods that are declared in another package.
func foreignMembers(t types.Type, home *types.Package) (names []string) {
	add := func(member types.Object) {
		if member.Exported() && member.Pkg() != home {
			names = append(names, member.Name())
		}
	}
	var addFields func(types.Type)
	addFields = func(t types.Type) {
		fields, isStruct := t.Underlying().(*types.Struct)
		for i := 0; isStruct && i < fields.NumFields(); i++ {
			add(fields.Field(i))
			if field := fields.Field(i); field.Embedded() && home.Scope().Lookup(field.Name()) == nil { // or it has a page of its own
				addFields(field.Type())
			}
		}
	}
	addFields(t)
	if !types.IsInterface(t) {
		t = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(t).Methods() {
		if isPromoted := len(method.Index()) > 1; !isPromoted {
			add(method.Obj())
		}
	}
	return names
}
