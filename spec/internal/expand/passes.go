package expand

import (
	"cmp"
	"math"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// step is a pass of the flat scene, or a swap between two passes.
type step struct {
	pass  *tree.Node
	names []*tree.Node // of the resources in the pass, or of the two that change places
	once  bool
	at    diag.Pos        // of a swap's repeat
	round *diag.Expansion // that a swap ends
}

// expectation is a copied item of expect, and the names of the resources in it.
type expectation struct {
	node  *tree.Node
	names []*tree.Node
}

func (e *expander) expandExpectations(written *tree.Node, s *scope, all *[]expectation) *tree.Node {
	list := &tree.Node{Kind: tree.List, Pos: written.Pos, Key: written.Key}
	for index, item := range written.AsList() {
		e.expecting = index
		e.names = nil
		list.Items = append(list.Items, e.copy(item, s, isResource, "expect"))
		*all = append(*all, expectation{list.Items[len(list.Items)-1], e.names})
	}
	return list
}

func (e *expander) expandPasses(list *tree.Node, s *scope) {
	for _, pass := range list.AsList() {
		if e.stopped {
			return
		}
		kind, body := kindOf(pass)
		holds, known := e.holds(body.Get("if"), s)
		switch {
		case known && !holds:
			e.switchOff(pass, s)
		case kind == "repeat":
			if !known || !e.repeat(pass, body, s) {
				e.addBroken(pass, s)
			}
		case kind == "use":
			if !known || !e.use(body, s) {
				e.addBroken(pass, s)
			}
		default:
			e.addPass(pass, s)
		}
	}
}

// kindOf returns a pass's one key and its value. It is "" if the pass has no valid one.
func kindOf(pass *tree.Node) (string, *tree.Node) {
	for key, body := range pass.Entries() {
		if !body.Bad {
			return key.Text, body
		}
	}
	return "", nil
}

// holds works out a condition, which is true when absent.
func (e *expander) holds(written *tree.Node, s *scope) (holds, known bool) {
	if written == nil {
		return true, true
	}
	value := e.copy(written, s, isText, written.Key.Text)
	return value.Number != 0, !value.Bad
}

func (e *expander) addPass(written *tree.Node, s *scope) {
	e.names = nil
	pass := e.copy(written, s, isResource, "a pass")
	_, body := kindOf(pass)
	if s.once != nil && body != nil {
		if alone := body; alone.Kind == tree.String { // as in mipmaps: NAME
			body = &tree.Node{Kind: tree.Map, Pos: alone.Pos}
			pass.Set(alone.Key, body)
			body.Add(text(alone.Rule.Branch("object").Required[0], alone.Pos), alone)
		}
		once := *s.once
		body.Set(text("once", once.Pos), &once)
	}
	once := body.Get("once")
	e.addStep(step{pass: pass, names: e.names, once: once != nil && once.Number != 0})
}

func (e *expander) addStep(s step) {
	e.steps = append(e.steps, s)
	e.passes++
	if e.passes > limit.Passes {
		e.stop(s.pass.Pos, smaller, "with this, the scene is over the limit of %d passes", limit.Passes)
	}
}

// addBroken stands a bad pass in for a repeat or a use that has an error, so that what it may write is not judged further.
func (e *expander) addBroken(written *tree.Node, s *scope) {
	broken := &tree.Node{Kind: tree.List, Pos: s.place(written.Pos), Bad: true}
	for _, name := range e.mentions(written, s) {
		broken.Items = append(broken.Items, text(name, broken.Pos))
	}
	e.addStep(step{pass: broken})
}

func (e *expander) switchOff(written *tree.Node, s *scope) {
	e.leftOut = true
	e.spend(written, s.place(written.Pos))
	if !s.file.noted[written] {
		e.noteStencilTests(written, s)
	}
	e.result.SwitchedOff = append(e.result.SwitchedOff, e.mentions(written, s)...)
}

func (e *expander) noteStencilTests(written *tree.Node, s *scope) {
	written.Walk(func(n *tree.Node) {
		draw := n.Get("draw")
		if draw.Get("stencil") == nil || draw.Get("depth") == nil {
			return
		}
		name := cmp.Or(draw.Get("depth").Get("image"), draw.Get("depth"))
		if full, known := e.fullName(name.Text, s.file); known {
			e.result.StencilIfOn = append(e.result.StencilIfOn, full)
		}
	})
}

// mentions lists the resources that a written pass names, the first time that it is asked for a use.
func (e *expander) mentions(written *tree.Node, s *scope) (names []string) {
	if s.file.noted[written] {
		return nil
	}
	s.file.noted[written] = true
	written.Walk(func(n *tree.Node) {
		e.spend(n, s.place(written.Pos))
		if full, known := e.fullName(n.Text, s.file); known {
			names = append(names, full)
		}
	})
	return names
}

// onceIn returns the once that holds inside a repeat or a use, or nil.
func (e *expander) onceIn(body *tree.Node, s *scope) *tree.Node {
	if written := body.Get("once"); written != nil && s.once == nil {
		if once := e.copy(written, s, isText, "once"); !once.Bad && once.Number != 0 {
			return once
		}
	}
	return s.once
}

// repeat reports whether the loop is free of errors of its own.
func (e *expander) repeat(pass, body *tree.Node, s *scope) bool {
	passes := body.Get("passes")
	loop, ok := e.readLoop(body, s)
	if !ok || passes == nil || passes.Bad {
		return false
	}
	if loop.first.Rounds == 0 {
		e.switchOff(pass, s)
	}
	once := e.onceIn(body, s)
	for round := 0; round < loop.first.Rounds && !e.stopped; round++ {
		inner := loop.round(round, s)
		inner.once = once
		start := len(e.steps)
		e.expandPasses(passes, inner)
		if swap := body.Get("swap"); swap != nil && !swap.Damaged() {
			e.addSwaps(swap, inner, once != nil || allOnce(e.steps[start:]))
		}
	}
	return true
}

func allOnce(steps []step) bool {
	for _, s := range steps {
		if !s.once {
			return false
		}
	}
	return len(steps) > 0
}

type loop struct {
	first diag.Expansion
	step  float64

	followsWindow bool
}

// round returns the scope of one round of a loop that is written in outer.
func (l loop) round(round int, outer *scope) *scope {
	via := l.first
	via.Round = round
	via.Value = withoutNoise(l.first.Value + float64(round)*l.step)
	return &scope{
		file:          outer.file,
		via:           &via,
		outer:         outer,
		expressions:   outer.expressions.Round(via.Index, via.Value),
		followsWindow: outer.followsWindow || l.followsWindow,
	}
}

// runsBackwards tells a step of the wrong sign from a loop that its params have left empty, as in from: 1, to: levels - 1.
func runsBackwards(body *tree.Node, rounds float64) bool {
	isComputed := func(key string) bool { return body.Get(key) != nil && body.Get(key).Computed }
	if isComputed("to") || isComputed("step") {
		return false
	}
	return rounds < 0 || rounds == 0 && !isComputed("from")
}

func (e *expander) readLoop(body *tree.Node, s *scope) (l loop, ok bool) {
	ok = true
	value := func(key string) *tree.Node {
		written := body.Get(key)
		if written == nil {
			return &tree.Node{}
		}
		n := e.copy(written, s, isText, key)
		ok = ok && !n.Bad
		return n
	}
	count := value("count")
	from := value("from")
	to := value("to")
	stride := value("step")
	index := value("as")
	name := value("name")
	l = loop{first: diag.Expansion{At: s.place(body.Key.Pos), Name: name.Text, Index: "i", Value: from.Number}, step: 1}
	if stride.Kind != tree.Null {
		l.step = stride.Number
	}
	if index.Kind != tree.Null {
		l.first.Index = index.Text
	}
	rounds := count.Number
	switch hasCount, hasEnd := count.Kind != tree.Null, to.Kind != tree.Null; {
	case !ok:
		return l, false
	case hasCount && hasEnd:
		e.errorf(body, to.Pos, diag.Conflict, "count and to cannot both be given").Hintf("remove one of them")
		return l, false
	case !hasCount && !hasEnd:
		if !body.Damaged() { // or the key is there, misspelt
			e.errorf(body, l.first.At, diag.MissingKey, "this repeat does not say how many rounds it has").
				Hintf("add count, or from and to")
		}
		return l, false
	case l.step == 0:
		e.errorf(body, stride.Pos, diag.BadValue, "step cannot be 0").Hintf("write 1 to count up, or -1 to count down")
		return l, false
	case expression.IsReserved(l.first.Index):
		e.errorf(body, index.Pos, diag.DuplicateName, "%s has a meaning of its own in expressions", index.Text).
			Hintf("give the index another name")
		return l, false
	case hasEnd:
		const slack = 1e-9 // so that steps of 0.1 reach their end
		rounds = math.Floor((to.Number-from.Number)/l.step+slack) + 1
		if runsBackwards(body, rounds) && e.firstFailure(body.Get("to"), l.first.At) {
			e.found.Warnf(l.first.At, diag.BadValue, "this repeat has no rounds: steps of %v lead from %v away from %v",
				l.step, from.Number, to.Number).
				Hintf("write step: %v", -l.step)
		}
		rounds = max(rounds, 0)
	}
	l.followsWindow = e.noteLoop(body, l.first.At, s)
	if e.spendRounds(rounds, l.first.At) {
		l.first.Rounds = int(rounds)
	}
	return l, true
}
