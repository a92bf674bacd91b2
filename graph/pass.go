package graph

// Lowers each of the scene's passes to its work and its list of uses.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// pass is a pass with what the compiler knows of it.
type pass struct {
	*plan.Pass
	barrier *writtenBarrier
	needs   []plan.Need
	// later holds what can be settled only once the formats are chosen.
	later []func()
	// recipe is what decides the pass's result, to tell after a reload whether a once pass has changed.
	recipe []any
	usesOf map[*plan.Resource][]int // indexes in Uses

	quiet  bool // reading it found an error, of which anything found now may be an echo
	failed bool
	culled bool
	// finished marks a once pass that an earlier plan ran. Its resources keep their usage, so that they can live on.
	finished bool
}

func (c *compiler) lowerPasses() {
	for number := range c.scene.Passes {
		if c.tooManyErrors() {
			return
		}
		source := &c.scene.Passes[number]
		first, found, errors := len(c.passes), len(c.found), c.errors
		ok := c.lower(c.newPass(source, number), source) && c.errors == errors
		if source.Broken {
			c.found, c.errors = c.found[:found], errors
		}
		if !ok || len(source.Doubts) > 0 {
			c.abandon(c.passes[first:], source)
		}
	}
	c.carryHistory()
}

func (c *compiler) newPass(source *spec.Pass, number int) *pass {
	p := &pass{quiet: source.Broken, Pass: &plan.Pass{Pos: source.Pos, Number: number, Kind: source.Kind, Name: source.Name, Once: source.Once.V}}
	c.passes = append(c.passes, p)
	return p
}

// lower reports whether the pass's uses are known.
func (c *compiler) lower(p *pass, source *spec.Pass) bool {
	switch source.Kind {
	case "barrier":
		return c.lowerBarrier(p, source.Barrier)
	case "clear":
		return c.lowerClear(p, source.Clear)
	case "draw":
		return c.lowerDraw(p, source.Draw)
	case "compute":
		return c.lowerCompute(p, source.Compute)
	case "copy":
		return c.lowerCopy(p, source.Copy)
	case "blit":
		return c.lowerBlit(p, source.Blit)
	case "mipmaps":
		return c.lowerMipmaps(p, source)
	case "present":
		return c.lowerPresent(p, source)
	}
	return false
}

// abandon stops judging the order of uses of whatever a pass with an error may touch.
func (c *compiler) abandon(parts []*pass, source *spec.Pass) {
	for _, p := range parts {
		p.failed, p.barrier, p.Uses = true, nil, nil
	}
	for _, name := range slices.Concat(source.Doubts, mentions(source)) {
		if r := c.named[strings.TrimSuffix(name, previousSuffix)]; r != nil {
			r.doubt = true
			if r.Twin != nil {
				c.of[r.Twin].doubt = true
			}
			continue
		}
		// The name may be a slip for the one that a later pass reads.
		if r := c.named[diag.Nearest(name, c.namesOf("image or buffer"))]; r != nil {
			r.doubt = true
		}
	}
}

// mentions lists the resources that a pass names or takes by default.
func mentions(source *spec.Pass) []string {
	var names []string
	add := func(values ...spec.Value[string]) {
		for _, value := range values {
			if value.Written() {
				names = append(names, value.V)
			}
		}
	}
	addOrSwapchain := func(values ...spec.Value[string]) {
		before := len(names)
		if add(values...); len(names) == before {
			names = append(names, swapchainName)
		}
	}
	addBindings := func(entries []spec.Entry[[]spec.Binding]) {
		for _, entry := range entries {
			for _, binding := range entry.Value {
				add(binding.Name, binding.Image, binding.Buffer)
			}
		}
	}
	switch {
	case source.Barrier != nil:
		addOrSwapchain(source.Barrier.Image, source.Barrier.Buffer)
	case source.Clear != nil:
		addOrSwapchain(source.Clear.Image, source.Clear.Buffer)
	case source.Copy != nil:
		add(source.Copy.From.Name, source.Copy.From.Image, source.Copy.From.Buffer, source.Copy.To.Name, source.Copy.To.Image, source.Copy.To.Buffer)
	case source.Blit != nil:
		addOrSwapchain(source.Blit.From.Name, source.Blit.From.Image)
		addOrSwapchain(source.Blit.To.Name, source.Blit.To.Image)
	case source.Mipmaps != nil:
		add(source.Mipmaps.Image)
	case source.Compute != nil:
		addBindings(source.Compute.Bind)
	case source.Draw != nil:
		for _, color := range colorTargets(source.Draw) {
			addOrSwapchain(color.Image)
			add(color.Resolve)
		}
		if source.Draw.Depth != nil {
			add(source.Draw.Depth.Image)
		}
		addBindings(source.Draw.Bind)
		for _, object := range source.Draw.Objects {
			addBindings(object.Bind)
		}
	default:
		names = append(names, swapchainName)
	}
	return names
}

func (c *compiler) finishPass(p *pass) {
	if p.failed || p.quiet || slices.ContainsFunc(p.Uses, func(use plan.Use) bool { return c.of[use.View.Resource].broken }) {
		return
	}
	for _, settle := range p.later {
		settle()
	}
}

func (p *pass) need(at diag.Pos, why string, need caps.Need) {
	p.needs = append(p.needs, plan.Need{Need: need, Pos: at, Why: why})
}

func (p *pass) needLimit(at diag.Pos, why, name string, values ...float64) {
	p.need(at, why, caps.Need{Limit: name, Value: values})
}

// useOf returns the pass's use of the view.
func (p *pass) useOf(view plan.View) *plan.Use {
	step := plan.Step{Uses: p.Uses}
	return step.Use(view.Resource, view.Level)
}

// useImage adds a use, with what it asks of the image's format.
func (c *compiler) useImage(p *pass, use plan.Use, d demand) {
	d.at, d.role, d.pass = c.place(use.Pos, p.Pos), article(use.Role), p
	c.of[use.View.Resource].demand(d)
	c.use(p, use)
}

func (c *compiler) useBuffer(p *pass, use plan.Use, usage vk.BufferUsageFlags) {
	use.View.Resource.BufferUsage |= usage
	c.use(p, use)
}

// use adds a use to the pass, joining it with any that it overlaps.
func (c *compiler) use(p *pass, use plan.Use) {
	use.Pos = c.place(use.Pos, p.Pos)
	if p.usesOf == nil {
		p.usesOf = map[*plan.Resource][]int{}
	}
	for _, i := range p.usesOf[use.View.Resource] {
		other := &p.Uses[i]
		if other.View.Level >= use.View.Level+use.View.Levels || use.View.Level >= other.View.Level+other.View.Levels {
			continue
		}
		if !c.canShare(p, *other, use) {
			return
		}
		use = joined(*other, use)
		p.Uses = slices.Delete(p.Uses, i, i+1)
		clear(p.usesOf)
		for k, kept := range p.Uses {
			p.usesOf[kept.View.Resource] = append(p.usesOf[kept.View.Resource], k)
		}
		c.use(p, use)
		return
	}
	p.usesOf[use.View.Resource] = append(p.usesOf[use.View.Resource], len(p.Uses))
	p.Uses = append(p.Uses, use)
}

// canShare allows reads beside reads, and one shader's reads and writes of storage, which it orders itself.
func (c *compiler) canShare(p *pass, first, second plan.Use) bool {
	if !first.Writes && !second.Writes || first.Role == second.Role && !first.Target || first.View.Resource.IsBuffer && p.Kind == "copy" {
		return true
	}
	found := c.errorf(second.Pos, diag.Feedback, "this pass uses %s as %s and as %s, and a pass cannot read what it is writing", second.View, article(first.Role), article(second.Role))
	switch {
	case first.Writes && second.Writes:
		found.Message = fmt.Sprintf("this pass writes %s twice, as %s and as %s", second.View, article(first.Role), article(second.Role))
		found.Hintf("give each its own image")
	case first.Layout == vk.ImageLayoutDepthStencilAttachmentOptimal:
		found.Hintf("a depth target is stored even with write: false; copy it to another image first and sample that, or give it history: true")
	case first.View.Resource.IsBuffer || first.View.Resource == c.swapchain.Resource:
		found.Hintf("write to another %s, or split the pass in two", kindOf(c.of[first.View.Resource]))
	default:
		found.Hintf("write to another image, or give %[1]s history: true and read %[1]s.previous", strings.TrimSuffix(first.View.Resource.Name, previousSuffix))
	}
	return false
}

func joined(first, second plan.Use) plan.Use {
	end := max(first.View.Level+first.View.Levels, second.View.Level+second.View.Levels)
	first.View.Level = min(first.View.Level, second.View.Level)
	first.View.Levels = end - first.View.Level
	first.Scope = first.Scope.Union(second.Scope)
	first.Reads, first.Writes = first.Reads || second.Reads, first.Writes || second.Writes
	first.Skips = first.Skips && second.Skips
	first.Whole, first.Fills = false, first.Fills || second.Fills
	if first.Layout != second.Layout {
		first.Layout = vk.ImageLayoutGeneral
	}
	if !strings.Contains(first.Role, second.Role) {
		first.Role += " and " + second.Role
	}
	return first
}

func (c *compiler) lowerPresent(p *pass, source *spec.Pass) bool {
	if source.Once.V {
		c.errorf(source.Once.Pos, diag.Present, "present cannot run once: every frame ends with it").Hintf("remove once; --frames 1 stops after one frame")
	}
	c.use(p, plan.Use{View: c.swapchain.whole(), Role: "presented image", Layout: vk.ImageLayoutPresentSrcKHR, Reads: true})
	return true
}

// checkPresent holds present to the end of the frame, and a frame that touches the swapchain to ending with it.
func (c *compiler) checkPresent() {
	var presents, last *pass
	for _, p := range c.passes {
		if presents != nil {
			c.errorf(p.Pos, diag.Present, "this pass comes after present, which ends the frame").Hintf("keep one present, and make it the last pass")
			c.swapchain.doubt = true
			return
		}
		if p.Kind == "present" {
			presents = p
		} else if p.usesOf[c.swapchain.Resource] != nil || p.barrier != nil && p.Uses[0].View.Resource == c.swapchain.Resource {
			last = p
		}
	}
	if last != nil && presents == nil && !c.tooManyErrors() && !slices.ContainsFunc(c.passes, func(p *pass) bool { return p.Kind == "" }) {
		c.errorf(last.Pos, diag.Present, "this pass uses the swapchain, but the frame never presents it").Hintf("add \"- present\" as the last pass")
	}
}
