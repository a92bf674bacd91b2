package identity

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// kindsOfWork returns an empty value of each kind of work that has commands.
func kindsOfWork() (kinds []reflect.Value) {
	recorder := reflect.TypeFor[plan.Recorder]()
	for i := range recorder.NumMethod() {
		method := recorder.Method(i).Type
		if method.NumIn() > 0 && method.In(0).Implements(reflect.TypeFor[plan.Work]()) {
			kinds = append(kinds, reflect.New(method.In(0).Elem()))
		}
	}
	return kinds
}

// sharedValues returns two unlike values of each type that is hashed by a summary.
func sharedValues() map[reflect.Type][2]any {
	time, _ := expression.NewScope(nil).Compile("time")
	twice, _ := expression.NewScope(nil).Compile("2 * time")
	values := map[reflect.Type][2]any{}
	for _, pair := range [][2]any{
		{&plan.Resource{Name: "a"}, &plan.Resource{Name: "b"}},
		{&spirv.Module{}, &spirv.Module{Hash: [32]byte{1}}},
		{&spirv.Type{Rows: 2}, &spirv.Type{Rows: 3}},
		{&rig.Rig{}, &rig.Rig{Index: 1}},
		{time, twice},
	} {
		values[reflect.TypeOf(pair[0])] = pair
	}
	return values
}

// changer fills in a value from empty, one field at a time.
type changer struct {
	t       *testing.T
	shared  map[reflect.Type][2]any
	changed func(path string)
}

func (c changer) change(path string, v reflect.Value) {
	pair, isShared := c.shared[v.Type()]
	switch kind := v.Kind(); {
	case !v.CanSet() || strings.Count(path, ".") > 12:
		c.t.Fatalf("%s is unexported or leads back to itself, so it cannot be hashed", path)
	case isShared:
		v.Set(reflect.ValueOf(pair[0]))
		c.changed(path)
		v.Set(reflect.ValueOf(pair[1]))
	case v.Type() == reflect.TypeFor[diag.Pos]():
		v.Set(reflect.ValueOf(diag.Pos{Line: 1}))
	case v.CanInt():
		v.SetInt(1)
	case v.CanUint():
		v.SetUint(1)
	case v.CanFloat():
		v.SetFloat(0.5)
	case kind == reflect.Bool:
		v.SetBool(true)
	case kind == reflect.String:
		v.SetString("x")
	case kind == reflect.Struct:
		for i := range v.NumField() {
			c.change(path+"."+v.Type().Field(i).Name, v.Field(i))
		}
		return
	case kind == reflect.Array:
		for i := range v.Len() {
			c.change(path, v.Index(i))
		}
		return
	case kind == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		c.changed(path)
		c.change(path, v.Index(0))
		return
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		c.changed(path)
		c.change(path, v.Elem())
		return
	default:
		c.t.Fatalf("%s is a %s, which cannot be hashed", path, kind)
	}
	c.changed(path)
}

func TestEveryFieldOfWorkCounts(t *testing.T) {
	places := []string{"Groups.Pos", "Shaders.Pos", "Shaders.Source", ".SettingPlaces"}
	kinds := kindsOfWork()
	if len(kinds) < 6 {
		t.Fatalf("found only %d kinds of work", len(kinds))
	}
	for _, work := range kinds {
		hashOfWork := func() string { return resultOf(OncePass{Pass: &plan.Pass{Work: work.Interface().(plan.Work)}}, nil) }
		last := hashOfWork()
		c := changer{t: t, shared: sharedValues(), changed: func(path string) {
			next := hashOfWork()
			isPlace := slices.ContainsFunc(places, func(place string) bool { return strings.HasSuffix(path, place) })
			if counts := next != last; counts == isPlace {
				t.Errorf("a change of %s changes the hash: %v", path, counts)
			}
			last = next
		}}
		c.change(work.Type().Elem().Name(), work.Elem())
	}
}

func TestStandInTakesTheFieldsPlace(t *testing.T) {
	hashWith := func(groups uint32, over string) string {
		work := &plan.Dispatch{Groups: [3]uint32{groups, 1, 1}}
		return resultOf(OncePass{&plan.Pass{Work: work}, StandIns{&work.Groups: over}}, nil)
	}
	if hashWith(1, "a") != hashWith(2, "a") {
		t.Error("the field counts")
	}
	if hashWith(1, "a") == hashWith(1, "b") {
		t.Error("its stand-in does not count")
	}
}
