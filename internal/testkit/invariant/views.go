package invariant

import "github.com/vkrun/vkrun/internal/plan"

// viewsOf returns all that some work's commands name. A view may have no resource.
func viewsOf(work plan.Work) []plan.View {
	found := &viewFinder{}
	work.Record(found)
	_, calls := work.Calls()
	for _, call := range calls {
		for _, descriptor := range call.Descriptors {
			found.add(descriptor.View)
			if r := descriptor.View.Resource; r != nil && r.IsStructure() {
				found.addStructure(r)
			}
		}
	}
	return found.views
}

// viewFinder is a plan.Recorder, so that it cannot miss a new kind of work.
type viewFinder struct{ views []plan.View }

func (f *viewFinder) add(views ...plan.View) { f.views = append(f.views, views...) }

func (f *viewFinder) addBuffer(buffer *plan.Resource) {
	if buffer != nil {
		f.add(buffer.Whole())
	}
}

func (f *viewFinder) addIndirect(indirect *plan.Indirect) {
	if indirect != nil {
		f.addBuffer(indirect.Buffer)
		f.addBuffer(indirect.CountBuffer)
	}
}

func (f *viewFinder) Clear(work *plan.Clear)     { f.add(work.View) }
func (f *viewFinder) Fill(work *plan.Fill)       { f.addBuffer(work.Buffer) }
func (f *viewFinder) Pose(work *plan.Pose)       { f.addBuffer(work.Buffer) }
func (f *viewFinder) Copy(work *plan.Copy)       { f.add(work.From.View, work.To.View) }
func (f *viewFinder) Blit(work *plan.Blit)       { f.add(work.From.View, work.To.View) }
func (f *viewFinder) Resolve(work *plan.Resolve) { f.add(work.From, work.To) }

func (f *viewFinder) Trace(work *plan.Trace) { f.addIndirect(work.Indirect) }

func (f *viewFinder) Dispatch(work *plan.Dispatch) {
	f.addIndirect(work.Indirect)
	f.addCounts(work.Counters, work.Predicate)
}

func (f *viewFinder) addCounts(counters *plan.Counters, predicate *plan.Predicate) {
	if predicate != nil {
		f.addBuffer(predicate.Buffer)
	}
	if counters == nil {
		return
	}
	f.addBuffer(counters.Scratch)
	for _, target := range counters.Targets {
		f.add(target.View)
	}
}

func (f *viewFinder) Build(work *plan.Build) {
	f.addStructure(work.Structure)
	for _, g := range work.Structure.Structure.Geometries {
		f.addBuffer(g.Data)
		f.addBuffer(g.Indices)
	}
}

// addStructure adds an acceleration structure, and its bottom levels.
func (f *viewFinder) addStructure(r *plan.Resource) {
	f.add(r.Whole())
	for _, instance := range r.Structure.Instances {
		f.add(instance.Bottom.Whole())
	}
}

func (f *viewFinder) Draw(work *plan.Draw) {
	for _, color := range work.Colors {
		f.add(color.View, color.Resolve)
	}
	if work.Depth != nil {
		f.add(work.Depth.View, work.Depth.Resolve)
	}
	f.add(work.Inputs...)
	f.addCounts(work.Counters, work.Predicate)
	for _, object := range work.Objects {
		f.addBuffer(object.Indices)
		f.addIndirect(object.Indirect)
		for _, input := range object.Inputs {
			f.addBuffer(input.Buffer)
		}
	}
}
