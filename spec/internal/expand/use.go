package expand

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// use expands a module, and reports whether it could.
func (e *expander) use(body *tree.Node, s *scope) bool {
	writtenPath := body
	at := s.place(body.Key.Pos)
	if body.Kind == tree.Map {
		writtenPath = body.Get("file")
	}
	if writtenPath == nil || body.Damaged() || !e.spendRounds(1, at) {
		return false
	}
	modulePath := e.copy(writtenPath, s, isPath, "file")
	if modulePath.Bad || e.failed[writtenPath] {
		return false
	}
	root := e.reader.Module(modulePath.Text, modulePath.Pos)
	e.failed[writtenPath] = root == nil
	if root == nil || !e.mayEnter(root, writtenPath, modulePath, s.file) {
		return false
	}
	slashed := strings.ReplaceAll(modulePath.Text, `\`, "/")
	stem := strings.TrimSuffix(path.Base(slashed), path.Ext(slashed))
	name, ok := e.nameUse(body, stem, s)
	if !ok {
		return false
	}
	f := newFile(root)
	f.user = s.file
	f.prefix = name + "/"
	f.folder = path.Dir(slashed)
	f.top.via = &diag.Expansion{At: at, Name: name, IsUse: true, LastingName: e.lastingName(body, stem, s)}
	f.top.once = e.onceIn(body, s)
	f.top.followsWindow = s.followsWindow
	if !e.connect(f, body, s) {
		return false
	}
	e.addIncludes(root)
	e.declareParams(f, s)
	e.declareResources(f.top)
	passes := root.Get("passes")
	if passes == nil || passes.Bad {
		return false
	}
	e.expandPasses(passes, f.top)
	return true
}

// mayEnter refuses a module that is among its own users, or too deep.
func (e *expander) mayEnter(root, written, modulePath *tree.Node, user *file) bool {
	chain := []string{path.Base(modulePath.Text)}
	for ; user != nil; user = user.user {
		chain = append(chain, path.Base(user.root.Pos.File))
		if user.root == root {
			slices.Reverse(chain)
			e.errorf(written, modulePath.Pos, diag.Conflict, "%s uses itself: %s", chain[0], strings.Join(chain, " -> ")).
				Hintf("to run passes several times, write repeat")
			return false
		}
	}
	if len(chain)-1 > limit.ModuleDepth {
		e.stop(modulePath.Pos, "use this module from one that is nearer the scene",
			"modules are nested deeper than the limit of %d", limit.ModuleDepth)
	}
	return !e.stopped
}

// nameUse returns a full name that no other use has. One that comes again by default or in another round gets a number.
func (e *expander) nameUse(body *tree.Node, name string, s *scope) (string, bool) {
	written := body.Get("name")
	if written != nil {
		given := e.copy(written, s, isText, "name")
		name = given.Text
		if given.Bad {
			return "", false
		}
		if other := e.uses[s.file.prefix+name]; other != nil && other != body {
			e.errorf(written, given.Pos, diag.DuplicateName, "the use on line %d is named %q too", other.Key.Pos.Line, name).
				Relate(other.Key.Pos, "the other use").
				Hintf("give each use a name of its own")
			return "", false
		}
	}
	name = s.file.prefix + name
	unique := name
	for e.uses[unique] != nil {
		e.nextCopy[name]++
		unique = fmt.Sprintf("%s-%d", name, e.nextCopy[name]+1)
	}
	e.uses[unique] = body
	e.spend(&tree.Node{Text: unique}, s.place(body.Pos))
	return unique, true
}

// connect gives the module's inputs their resources and its params their values, from with.
func (e *expander) connect(f *file, body *tree.Node, user *scope) bool {
	var inputs []string
	isInput := map[string]bool{}
	meant := map[string]bool{}
	ok := true
	if written := f.root.Get("inputs"); written != nil && !written.Damaged() {
		for _, input := range written.AsList() {
			e.spend(input, f.top.via.At)
			if _, isParam := f.params[input.Text]; isParam {
				e.errorf(input, f.top.place(input.Pos), diag.DuplicateName, "%s is both an input and a param", input.Text).
					Hintf("an input is a resource and a param is a value: keep one")
				return false
			}
			inputs = append(inputs, input.Text)
			isInput[input.Text] = true
		}
	}
	for key, written := range body.Get("with").Entries() {
		if _, isParam := f.params[key.Text]; isParam {
			f.params[key.Text] = param{written, user}
		} else if isInput[key.Text] {
			ok = e.connectInput(f, key.Text, written, user) && ok
		} else if e.failed[key] {
			return false
		} else {
			ok = false
			valid := append(slices.Clone(inputs), slices.Sorted(maps.Keys(f.params))...)
			meant[diag.Nearest(key.Text, valid)] = true
			e.errorf(key, user.place(key.Pos), diag.UnknownKey, "the module has no input or param %q", key.Text).
				Suggest(key.Text, "inputs and params", valid)
		}
	}
	missing := slices.DeleteFunc(inputs, func(name string) bool { return meant[name] || f.resources[name] != "" })
	if len(missing) > 0 {
		e.errorf(body, f.top.via.At, diag.MissingKey, "the module needs a resource for %s", strings.Join(missing, ", ")).
			Hintf("add it under with, as in with: {%s: NAME}", missing[0])
	}
	return ok && len(missing) == 0
}

func (e *expander) connectInput(f *file, input string, written *tree.Node, user *scope) bool {
	given := e.clone(written, user)
	f.resources[input] = input
	if written.Kind != tree.String {
		e.errorf(written, given.Pos, diag.WrongType, "the input %s cannot be %s", input, written.Describe()).
			Hintf("write the name of an image, a buffer or a mesh")
		return false
	}
	e.interpolate(given, written, user)
	if given.Bad {
		return false
	}
	if _, known := e.fullName(given.Text, user.file); !known && !tree.IsBuiltInImage(given.Text) && !strings.Contains(given.Text, "/") {
		if e.firstFailure(written, given.Pos) {
			e.found.Errorf(given.Pos, diag.UnknownName, "there is no image, buffer or mesh named %q", given.Text).
				Suggest(given.Text, "declared names", append(slices.Sorted(maps.Keys(user.file.resources)), "swapchain"))
		}
		return false
	}
	e.resolveName(given, written, user)
	f.resources[input] = given.Text
	return !given.Bad
}

// declareParams makes the module's scope, and lists its params for the uniforms that use them.
func (e *expander) declareParams(f *file, user *scope) {
	sources := map[string]expression.Param{}
	values := &tree.Node{Kind: tree.Map}
	for key := range f.root.Get("params").Entries() {
		p := f.params[key.Text]
		values.Add(e.clone(key, f.top), e.cloneAll(p.value, p.scope))
		if e.stopped || p.value.Kind == tree.Map {
			continue
		}
		source := expression.Param{Source: sourceOf(p.value)}
		if p.scope != f.top {
			source.Scope = p.scope.expressions
		}
		sources[key.Text] = source
	}
	inputs := maps.Clone(f.resources) // it has none of its own yet
	f.top.expressions = user.expressions.Module(f.prefix, sources).WithInputs(inputs)
	e.result.ModuleInputs[f.top.via] = inputs
	e.result.ModuleParams[f.top.via] = values
}

// cloneAll copies a param, and counts it even at the top of the scene, since each use makes a copy.
func (e *expander) cloneAll(n *tree.Node, s *scope) *tree.Node {
	c := *n
	c.Pos = s.place(n.Pos)
	c.Items = nil
	c.Keys = nil
	e.spend(n, c.Pos)
	for i := 0; i < len(n.Items) && !e.stopped; i++ {
		if n.Kind == tree.Map {
			c.Add(e.clone(n.Keys[i], s), e.cloneAll(n.Items[i], s))
		} else {
			c.Items = append(c.Items, e.cloneAll(n.Items[i], s))
		}
	}
	return &c
}
