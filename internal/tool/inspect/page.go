package inspect

// What the page's template is given.

import (
	"cmp"
	"html/template"
	"slices"
	"sort"
	"time"

	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/tool/report"
)

type page struct {
	Options         Options
	Device          string
	Outline         *report.Outline
	Steps           []step
	Columns         []column
	Rows            []row
	Heaps           []heap
	Barriers        int
	RenderPasses    int
	Timed           bool
	Time            string
	Saved           uint64
	PicturesLeftOut int
	TablesLeftOut   int
	Exact           []exactValues
	Script          template.JS
	ScriptHash      string // by which the page allows that script and no other

	pictures, tables, exactBytes int                       // so far
	lastBytes                    map[*plan.Resource][]byte // of each buffer's last table
}

type step struct {
	Pass     report.Pass
	Time     string
	Shaders  []shaderFile
	Uniforms []uniformBlock
	Pictures []picture
	Tables   []table
	Notes    []string // of what is left out

	Opens          []loopHead // the loops that start with it, the outermost first
	Closes         int
	Rounds         []string
	InMiddleOfLoop bool // of a long one, so its results are left out
}

// row is a resource across the columns. Those that do nothing to it share a cell, so the grid grows with the uses.
type row struct {
	Resource report.Resource
	Cells    []cell
}

type cell struct {
	Column, Span int
	Step         int // whose picture it shows: the last that writes the resource
	isLoop       bool
	Alive        bool
	Uses         []report.Use
	Barriers     []report.Barrier
}

type heap struct {
	Bytes  uint64
	Blocks []block
}

// block is an image in a picture of its heap, in percent: time runs across and addresses down.
type block struct {
	Name                     string
	Bytes                    uint64
	Left, Width, Top, Height float64
	SharesWith               []string
}

func (p *page) describe(compiled *plan.Plan, frame *plan.Frame, run *stats.Run) {
	p.Outline = report.NewOutline(compiled)
	p.Saved = p.Outline.Memory.WithoutAliasing - min(p.Outline.Memory.Transient, p.Outline.Memory.WithoutAliasing)
	passes := report.PassesOf(frame, compiled.Device)
	times := make([]time.Duration, len(passes))
	var total time.Duration
	for i, pass := range passes {
		if i == 0 || passes[i-1].Name != pass.Name || passes[i-1].Number != pass.Number { // mipmaps is timed as one
			times[i] = run.Pass(pass.Number-1, pass.Called()).Mean()
		}
		total += times[i]
		p.Barriers += len(pass.Barriers)
		p.RenderPasses = max(p.RenderPasses, pass.RenderPass)
	}
	for i, pass := range passes {
		p.Steps = append(p.Steps, step{Pass: pass, Time: timeText(times[i])})
	}
	p.Time = stats.Milliseconds(total)
	p.foldLoops(passes, times)
	p.layOutGrid(passes)
	for _, h := range compiled.Heaps {
		p.Heaps = append(p.Heaps, drawHeap(h, compiled))
	}
}

func (p *page) layOutGrid(passes []report.Pass) {
	touched := map[string][]cell{}
	at := func(name string, index int) *cell {
		if cells, of := touched[name], p.Columns[index]; len(cells) == 0 || cells[len(cells)-1].Column != index {
			touched[name] = append(cells, cell{Column: index, Step: of.first, Span: 1, Alive: true, isLoop: of.end > of.first+1})
		}
		return &touched[name][len(touched[name])-1]
	}
	for index, column := range p.Columns {
		for i := column.first; i < column.end; i++ {
			barriers := slices.Clone(passes[i].Barriers)
			for _, dependency := range passes[i].Dependencies {
				barriers = append(barriers, dependency.Barrier)
			}
			for _, barrier := range barriers {
				if c := at(barrier.Resource, index); !c.isLoop || c.Barriers == nil {
					c.Barriers = append(c.Barriers, barrier)
				}
			}
			for _, use := range passes[i].Uses {
				at(use.Resource, index).add(use, i)
			}
		}
	}
	for _, resource := range slices.Concat(p.Outline.Images, p.Outline.Buffers, p.Outline.Structures) {
		r := row{Resource: resource}
		next := 0
		gap := func(end int, alive bool) {
			const spanMost = 1000 // HTML's limit
			for ; next < end; next += r.Cells[len(r.Cells)-1].Span {
				r.Cells = append(r.Cells, cell{Column: next, Span: min(end-next, spanMost), Alive: alive})
			}
		}
		for _, c := range touched[resource.Name] {
			gap(c.Column, resource.Persistent || next > 0)
			r.Cells = append(r.Cells, c)
			next = c.Column + 1
		}
		if placement := resource.Placement; placement != nil && next > 0 {
			gap(p.columnAfter(placement.LastPass, passes), true)
		}
		gap(len(p.Columns), resource.Persistent)
		p.Rows = append(p.Rows, r)
	}
}

// columnAfter returns the first column that begins after the pass with that number.
func (p *page) columnAfter(number int, passes []report.Pass) int {
	return sort.Search(len(p.Columns), func(i int) bool { return passes[p.Columns[i].first].Number > number })
}

func drawHeap(h *plan.Heap, compiled *plan.Plan) heap {
	const namedMost = 64 // beyond this, naming who shares with whom is quadratic and unreadable
	steps := compiled.Frames[0].Steps
	drawn := heap{Bytes: h.Bytes}
	passes := 1
	for _, image := range h.Images {
		passes = max(passes, image.Last+1, steps[len(steps)-1].Pass.Number+1)
	}
	for _, image := range h.Images {
		b := block{
			Name:   image.Name,
			Bytes:  image.Bytes,
			Left:   100 * float64(image.First) / float64(passes),
			Width:  100 * float64(image.Last-image.First+1) / float64(passes),
			Top:    100 * float64(image.Offset) / float64(h.Bytes),
			Height: 100 * float64(image.Bytes) / float64(h.Bytes),
		}
		for i := 0; i < len(h.Images) && len(h.Images) <= namedMost; i++ {
			if other := h.Images[i]; other != image && other.Offset < image.Offset+image.Bytes && image.Offset < other.Offset+other.Bytes {
				b.SharesWith = append(b.SharesWith, other.Name)
			}
		}
		drawn.Blocks = append(drawn.Blocks, b)
	}
	slices.SortStableFunc(drawn.Blocks, func(a, b block) int { return cmp.Compare(a.Left, b.Left) })
	return drawn
}
