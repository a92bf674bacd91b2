package released

import (
	"fmt"
	"go/types"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/testkit/exports"
)

const module = "github.com/vkrun/vkrun/"

func TestGoNames(t *testing.T) {
	eachRelease(t, func(t *testing.T, folder string) {
		packages := exports.Load(t, *source, "spec", "graph", "backend", "backend/window", "schemas", "examples")
		keeps(t, folder, "api.txt", describeAPI(packages))
	})
}

// api describes packages as their users see them. It calls a type by its public name,
// so a type may move to an internal package if an alias stays behind.
type api struct {
	publicNames map[*types.TypeName]string
	lines       []string
}

func describeAPI(packages []*types.Package) []string {
	a := &api{publicNames: map[*types.TypeName]string{}}
	var objects, interfaces []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				objects = append(objects, object)
			}
		}
	}
	for _, object := range objects {
		if _, isType := object.(*types.TypeName); !isType {
			continue
		}
		if named, ok := types.Unalias(object.Type()).(*types.Named); ok && a.publicNames[named.Obj()] == "" {
			a.publicNames[named.Obj()] = qualified(object)
		}
		if types.IsInterface(object.Type()) {
			interfaces = append(interfaces, object)
		}
	}
	for _, object := range objects {
		switch object := object.(type) {
		case *types.Const:
			a.add(qualified(object), "const %s = %s", a.spell(object.Type()), object.Val())
		case *types.Var:
			a.add(qualified(object), "var %s", a.spell(object.Type()))
		case *types.Func:
			a.add(qualified(object), "%s", a.spell(object.Type()))
		case *types.TypeName:
			a.addType(object, interfaces)
		}
	}
	return a.lines
}

func qualified(object types.Object) string { return object.Pkg().Name() + "." + object.Name() }

func (a *api) add(subject, format string, args ...any) {
	a.lines = append(a.lines, subject+": "+fmt.Sprintf(format, args...))
}

func (a *api) addType(object *types.TypeName, interfaces []types.Object) {
	name := qualified(object)
	t := object.Type()
	a.add(name, "type %s", a.spell(t.Underlying()))
	if name == "graph.Plan" { // its inside is not stable; plan --format json is
		return
	}
	a.addMembers(name, t)
	if list, ok := t.Underlying().(*types.Slice); ok { // a Diagnostic has no public name, but users read its fields
		a.addMembers(name+"[i]", list.Elem())
	}
	for _, other := range interfaces {
		if types.AssignableTo(types.NewPointer(t), other.Type()) {
			a.add(name, "a pointer to it implements %s", qualified(other))
		}
	}
}

func (a *api) addMembers(name string, t types.Type) {
	a.addFields(name, t, "field")
	for _, receiver := range []types.Type{t, types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				a.add(name+"."+method.Obj().Name(), "%s", "pointer method "+a.spell(method.Type()))
				if receiver == t {
					a.add(name+"."+method.Obj().Name(), "%s", "value method "+a.spell(method.Type()))
				}
			}
		}
	}
}

// addFields tells a struct's own fields from promoted ones, because only the first can be keys in a literal.
func (a *api) addFields(name string, t types.Type, kind string) {
	fields, ok := t.Underlying().(*types.Struct)
	if !ok {
		return
	}
	for field := range fields.Fields() {
		if field.Exported() {
			a.add(name+"."+field.Name(), "%s %s", kind, a.spell(field.Type()))
		}
		if field.Embedded() {
			a.addFields(name, field.Type(), "promoted field")
		}
	}
}

// spell writes a type without the names of parameters, which may change.
func (a *api) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return a.spellNamed(t)
	case *types.Pointer:
		return "*" + a.spell(t.Elem())
	case *types.Slice:
		return "[]" + a.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), a.spell(t.Elem()))
	case *types.Map:
		return "map[" + a.spell(t.Key()) + "]" + a.spell(t.Elem())
	case *types.Chan:
		keywords := map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}
		return keywords[t.Dir()] + a.spell(t.Elem())
	case *types.Signature:
		text := "func" + a.spellTuple(t.Params(), t.Variadic())
		if t.Results().Len() > 0 {
			text += " " + a.spellTuple(t.Results(), false)
		}
		return text
	case *types.Struct:
		return "struct"
	case *types.Interface:
		return "interface"
	default:
		return t.String()
	}
}

func (a *api) spellNamed(t *types.Named) string {
	object := t.Obj()
	name, isPublic := a.publicNames[object]
	switch {
	case isPublic:
	case object.Pkg() == nil:
		return object.Name()
	case strings.HasPrefix(object.Pkg().Path(), module):
		return anyType
	default:
		name = object.Pkg().Path() + "." + object.Name()
	}
	for argument := range t.TypeArgs().Types() {
		name += "[" + a.spell(argument) + "]"
	}
	return name
}

func (a *api) spellTuple(tuple *types.Tuple, variadic bool) string {
	var parts []string
	for variable := range tuple.Variables() {
		parts = append(parts, a.spell(variable.Type()))
	}
	if last := len(parts) - 1; variadic {
		parts[last] = "..." + strings.TrimPrefix(parts[last], "[]")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
