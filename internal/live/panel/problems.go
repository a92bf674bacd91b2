package panel

// Errors, in the window's lower half.

import (
	"fmt"
	"image"
	"image/color"
	"slices"
)

// Problem is an error: its place, cause and fix. Only the cause is needed.
type Problem struct{ Place, Cause, Fix string }

type problems struct {
	list   []Problem
	lines  []line
	box    image.Rectangle
	scroll int
}

type line struct {
	text  string
	color color.RGBA
}

// SetProblems sets the errors to show, whether the side panel is shown or not.
func (p *Panel) SetProblems(list []Problem) {
	if !slices.Equal(list, p.problems.list) {
		p.problems = problems{list: list}
		p.invalidate()
	}
}

func (p *Panel) problemsHeight() int { return len(p.problems.lines)*p.px(lineHeight) + 2*p.px(margin) }

func (p *Panel) layOutProblems() {
	const mostShown, longest = 50, 2000
	s := &p.problems
	s.lines = nil
	s.box = (image.Rectangle{})
	if len(s.list) == 0 {
		return
	}
	add := func(text string, with color.RGBA) {
		for _, part := range p.fonts.mono.wrap(text[:min(len(text), longest)], p.size.X-2*p.px(margin)) {
			s.lines = append(s.lines, line{part, with})
		}
	}
	for i, problem := range s.list[:min(len(s.list), mostShown)] {
		if i > 0 {
			s.lines = append(s.lines, line{})
		}
		add(problem.Place, red)
		add(problem.Cause, bright)
		add(problem.Fix, green)
	}
	if more := len(s.list) - mostShown; more > 0 {
		add(fmt.Sprintf("and %d more", more), muted)
	}
	add("The last good scene keeps running.", muted)
	s.box = image.Rect(0, p.size.Y-min(p.problemsHeight(), p.size.Y/2), p.size.X, p.size.Y)
	s.scroll = min(max(s.scroll, 0), p.problemsHeight()-s.box.Dy())
}

func (p *Panel) paintProblems() {
	s := &p.problems
	c := p.begin(problemLayer, s.box)
	if c == nil {
		return
	}
	below := s.box
	below.Min.Y += p.px(2)
	c.fill(s.box, red)
	c = c.within(below)
	c.fill(below, background)
	edge := p.px(margin)
	rows := &column{panel: p, rest: image.Rectangle{Min: image.Pt(edge, s.box.Min.Y+edge-s.scroll), Max: image.Pt(p.size.X-edge, 0)}}
	for _, line := range s.lines {
		c.left(rows.row(lineHeight), p.fonts.mono, line.color, line.text)
	}
	p.paintScrollBar(c, s.box, s.scroll, p.problemsHeight())
}
