package lower

import (
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
)

// useList is a pass's uses, in the order in which they were last added. A draw of many objects has thousands.
type useList struct {
	all        []plan.Use // a removed one has no resource, until compact
	removed    int
	byResource map[*plan.Resource][]int // nil while the list is short enough to search
}

const maxSearchedUses = 16

func (l *useList) find(view plan.View) *plan.Use {
	if l.byResource == nil {
		return plan.FindUse(l.all, view)
	}
	for _, i := range l.byResource[view.Resource] {
		if l.all[i].View.Overlaps(view) {
			return &l.all[i]
		}
	}
	return nil
}

func (l *useList) add(use plan.Use) {
	if l.all == nil {
		l.all = make([]plan.Use, 0, 2)
	}
	l.all = append(l.all, use)
	if l.byResource != nil {
		l.byResource[use.View.Resource] = append(l.byResource[use.View.Resource], len(l.all)-1)
	}
	if l.removed > len(l.all)/2 || l.byResource == nil && len(l.all) > maxSearchedUses {
		l.compact()
	}
}

func (l *useList) remove(use *plan.Use) {
	if r := use.View.Resource; l.byResource != nil {
		l.byResource[r] = slices.DeleteFunc(l.byResource[r], func(i int) bool { return &l.all[i] == use })
	}
	*use = plan.Use{}
	l.removed = l.removed + 1
}

// compact closes the gaps, and returns the uses. What find returns from then on points into that slice.
func (l *useList) compact() []plan.Use {
	l.all = slices.DeleteFunc(l.all, func(use plan.Use) bool { return use.View.Resource == nil })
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
