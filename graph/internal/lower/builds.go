package lower

// Derives the builds of acceleration structures.
//
// A structure is stale until it is built, and again once anything that it is built from has changed: a buffer, a bottom level,
// or in each frame an animated transform. A walk through the passes builds what is stale just before a pass that needs it.
// The frame is a loop, so what one frame leaves stale starts the next so. A build that only the first frame needs runs once.
//
// A bottom level is updated, not built again, if only a model's animation moves it. Vulkan forbids an update that changes
// indices or makes a primitive inactive, and a scene's own pass may do either.

import (
	"maps"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// staleness says why each stale structure is.
type staleness map[*plan.Resource]string

// dueBuild is a structure that is stale when a pass needs it.
type dueBuild struct {
	structure *plan.Resource
	why       string
}

type buildDeriver struct {
	env        *environment
	passes     []*pass
	structures []*plan.Resource
	builtFrom  map[*plan.Resource][]*plan.Resource // by buffer or bottom level, the structures that are built from it

	first, steady map[*pass][]dueBuild
}

// withBuilds returns the passes, with the builds that they need among them.
func withBuilds(passes []*pass, manual bool, env *environment) []*pass {
	splitByOpacity(passes, env)
	d := &buildDeriver{env: env, passes: passes, builtFrom: map[*plan.Resource][]*plan.Resource{}}
	for _, r := range env.resources.All {
		if !r.IsStructure() {
			continue
		}
		d.structures = append(d.structures, r)
		for _, input := range slices.Concat(inputsOf(r.Structure), r.Structure.Bottoms) {
			d.builtFrom[input] = append(d.builtFrom[input], r)
		}
	}
	if d.structures == nil {
		return passes
	}
	d.settle()
	d.chooseFlags()
	keepPositions(passes)
	var all []*pass
	built := map[*plan.Resource]bool{}
	for _, p := range passes {
		if manual && !isBuild(p) {
			d.reportMissing(p)
		} else {
			all = append(all, d.buildsBefore(p, built)...)
		}
		all = append(all, p)
	}
	return all
}

func isBuild(p *pass) bool {
	_, is := p.out.Work.(*plan.Build)
	return is
}

// settle walks both frames until nothing more is stale at the start of the one that repeats.
func (d *buildDeriver) settle() {
	everyFrame := slices.DeleteFunc(slices.Clone(d.passes), func(p *pass) bool { return p.out.Once })
	atStart := staleness{}
	for top, instances := range d.env.instances {
		if len(instances.Animated) > 0 {
			atStart[top] = "its instances move"
		}
	}
	for count := -1; count < len(atStart); {
		count = len(atStart)
		afterSteady := maps.Clone(atStart)
		d.steady = d.walk(everyFrame, afterSteady, nil)
		afterFirst := staleness{}
		for _, r := range d.structures {
			afterFirst[r] = "it has not been built"
		}
		d.first = d.walk(d.passes, afterFirst, d.steady)
		maps.Copy(afterFirst, afterSteady)
		maps.Copy(afterFirst, atStart)
		atStart = afterFirst
	}
}

// walk returns the builds before each pass, among which are the fixed ones. It leaves stale as the frame does.
func (d *buildDeriver) walk(passes []*pass, stale staleness, fixed map[*pass][]dueBuild) map[*pass][]dueBuild {
	due := map[*pass][]dueBuild{}
	for _, p := range passes {
		for _, build := range fixed[p] {
			stale[build.structure] = build.why
		}
		for _, r := range structuresReadBy(p) {
			if why, isStale := stale[r]; isStale {
				due[p] = append(due[p], dueBuild{r, why})
				d.noteWrite(r, "a bottom level has changed", stale)
			}
		}
		for _, use := range p.out.Uses {
			if r := use.View.Resource; use.Writes && (r.IsStructure() || d.builtFrom[r] != nil) {
				d.noteWrite(r, `"`+p.out.StableLabel()+`" writes `+r.Name, stale)
			}
		}
	}
	return due
}

func (d *buildDeriver) noteWrite(r *plan.Resource, why string, stale staleness) {
	delete(stale, r)
	for _, dependent := range d.builtFrom[r] {
		if stale[dependent] == "" {
			stale[dependent] = why
		}
	}
}

// structuresReadBy returns the bottom levels first.
func structuresReadBy(p *pass) (structures []*plan.Resource) {
	for _, use := range p.out.Uses {
		if r := use.View.Resource; r.IsStructure() && use.Reads && !r.Structure.IsTop() {
			structures = append(structures, r)
		}
	}
	return append(structures, p.tracedStructures()...)
}

func (p *pass) tracedStructures() []*plan.Resource {
	if p.failed {
		return nil
	}
	return p.draft.Structures()
}

// chooseFlags sets those of the bottom levels that change in every frame.
func (d *buildDeriver) chooseFlags() {
	writtenByScene := map[*plan.Resource]bool{}
	for _, p := range d.passes {
		_, isDispatch := p.out.Work.(*plan.Dispatch)
		animates := isDispatch && p.out.Added != ""
		for _, use := range p.out.Uses {
			if use.Writes && !animates {
				writtenByScene[use.View.Resource] = true
			}
		}
	}
	for _, builds := range d.steady {
		for _, build := range builds {
			switch s := build.structure.Structure; {
			case s.IsTop():
			case slices.ContainsFunc(inputsOf(s), func(r *plan.Resource) bool { return writtenByScene[r] }):
				s.Flags = vk.BuildAccelerationStructurePreferFastBuildKHR
			default:
				s.Flags |= vk.BuildAccelerationStructureAllowUpdateKHR
			}
		}
	}
}

// buildsBefore makes the passes of the builds that are due before one. An update needs a build before it, which built keeps track of.
func (d *buildDeriver) buildsBefore(reader *pass, built map[*plan.Resource]bool) (builds []*pass) {
	const build, update = vk.BuildAccelerationStructureModeBuildKHR, vk.BuildAccelerationStructureModeUpdateKHR
	repeats := map[*plan.Resource]bool{}
	for _, due := range d.steady[reader] {
		repeats[due.structure] = true
	}
	for _, due := range d.first[reader] {
		r := due.structure
		if !repeats[r] || r.Structure.Flags&vk.BuildAccelerationStructureAllowUpdateKHR == 0 {
			builds = append(builds, d.newBuild(reader, due, build, !repeats[r]))
		} else if built[r] {
			builds = append(builds, d.newBuild(reader, due, update, false))
		} else {
			builds = append(builds, d.newBuild(reader, dueBuild{r, "it has not been built"}, build, true), d.newBuild(reader, due, update, false))
		}
		built[r] = true
	}
	return builds
}

func (d *buildDeriver) newBuild(reader *pass, due dueBuild, mode vk.BuildAccelerationStructureModeKHR, once bool) *pass {
	verb := "build "
	if mode == vk.BuildAccelerationStructureModeUpdateKHR {
		verb = "update "
	}
	p := newPass(d.env, &plan.Pass{
		Pos:    reader.out.Pos,
		Number: reader.out.Number,
		Kind:   "build",
		Name:   verb + due.structure.Name,
		Once:   once,
		Added:  due.why,
	})
	if d.env.params.Spend(reader.out.Pos, len(due.structure.Structure.Bottoms)) {
		useBuild(p, due.structure, mode)
	}
	p.draft.Finish()
	return p
}

// reportMissing is for a pass under manual sync that reads a stale top level.
func (d *buildDeriver) reportMissing(reader *pass) {
	why := ""
	for _, due := range d.first[reader] {
		top := due.structure
		if why == "" || top.Structure.IsTop() && due.why != "a bottom level has changed" {
			why = due.why
		}
		if !top.Structure.IsTop() || d.env.resources.OrderUnknown[top] {
			continue
		}
		d.env.resources.OrderUnknown[top] = true
		found := d.env.log.Errorf(placeOf(reader, top), diag.MissingBarrier,
			"this %s needs a build of %s, since %s, and sync: manual adds none", reader.out.Kind, top.Name, why)
		found.Hintf("add before this pass: - build: %[1]s, and then - barrier: {acceleration_structure: %[1]s}", top.Name)
	}
}
