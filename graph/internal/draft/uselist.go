package draft

import (
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
)

// useList is a pass's uses, in the order in which they were last added. A draw of many objects has thousands.
type useList struct {
	all        []plan.Use // a removed one has no resource, until compact
	manners    []manner   // of each
	removed    int
	byResource map[*plan.Resource][]int // nil while the list is short enough to search
}

const maxSearchedUses = 16

// find returns the index of the use that overlaps the view, or -1.
func (l *useList) find(view plan.View) int {
	if l.byResource == nil {
		for i := range l.all {
			if l.all[i].View.Overlaps(view) {
				return i
			}
		}
	}
	for _, i := range l.byResource[view.Resource] {
		if l.all[i].View.Overlaps(view) {
			return i
		}
	}
	return -1
}

func (l *useList) add(use plan.Use, how manner) {
	if l.all == nil {
		l.all = make([]plan.Use, 0, 2)
	}
	l.all = append(l.all, use)
	l.manners = append(l.manners, how)
	if l.byResource != nil {
		l.byResource[use.View.Resource] = append(l.byResource[use.View.Resource], len(l.all)-1)
	}
	if l.removed > len(l.all)/2 || l.byResource == nil && len(l.all) > maxSearchedUses {
		l.compact()
	}
}

func (l *useList) remove(index int) {
	if r := l.all[index].View.Resource; l.byResource != nil {
		l.byResource[r] = slices.DeleteFunc(l.byResource[r], func(i int) bool { return i == index })
	}
	l.all[index] = plan.Use{}
	l.removed++
}

// compact closes the gaps, and returns the uses. The list goes on to share that slice.
func (l *useList) compact() []plan.Use {
	kept := 0
	for i := range l.all {
		if l.all[i].View.Resource != nil {
			l.all[kept] = l.all[i]
			l.manners[kept] = l.manners[i]
			kept++
		}
	}
	l.all = l.all[:kept]
	l.manners = l.manners[:kept]
	l.removed = 0
	l.byResource = nil
	if len(l.all) > maxSearchedUses {
		l.byResource = make(map[*plan.Resource][]int, len(l.all))
		for i, use := range l.all {
			l.byResource[use.View.Resource] = append(l.byResource[use.View.Resource], i)
		}
	}
	return l.all
}
