package inspect

// Each buffer after each pass that writes it.

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

const (
	elementsMost = 64
	columnsMost  = 32
	tablesMost   = 500
	scalarsInRow = 8
)

type table struct {
	Buffer, Summary string
	Head            []namedValue // the members before the array, or those of a block that has none
	Columns         []string
	Rows            []tableRow
}

type tableRow struct {
	Index int
	Cells []tableCell
}

type tableCell struct {
	Text    string
	Changed bool // since the buffer's last table
}

func (p *page) addTable(s *step, pass *plan.Pass, buffer *plan.Resource, reader *backend.Reader) error {
	p.tables++
	if p.tables > tablesMost {
		p.TablesLeftOut++
		return nil
	}
	layout := layoutIn(pass, buffer)
	data, err := reader.BufferRange(buffer, 0, min(buffer.Bytes, uint64(layout.Offset(elementsMost))))
	if err == nil {
		s.Tables = append(s.Tables, newTable(buffer, layout, data, p.lastBytes[buffer]))
		p.lastBytes[buffer] = data
	}
	return err
}

// layoutIn returns how the pass's own shader sees the buffer, and else how the scene does.
func layoutIn(pass *plan.Pass, buffer *plan.Resource) element.Layout {
	program, calls := pass.Work.Calls()
	for _, call := range calls {
		for _, descriptor := range call.Descriptors {
			if descriptor.View.Resource != buffer || descriptor.Size < buffer.Bytes {
				continue
			}
			for _, declared := range declarations(program, descriptor.Binding) {
				if layout, ok := element.OfBlock(declared.Type); ok && layout.Describes(int(buffer.Bytes)) {
					return layout
				}
			}
		}
	}
	return buffer.Elements.Layout
}

// declarations returns what the program's shaders declare, and use, at a binding.
func declarations(program *plan.Program, at plan.Binding) (all []*spirv.Binding) {
	for _, module := range program.Modules() {
		for i := range module.Bindings {
			if b := &module.Bindings[i]; b.Used && b.Set == at.Set && b.Binding == at.Number {
				all = append(all, b)
			}
		}
	}
	return all
}

func newTable(buffer *plan.Resource, layout element.Layout, data, before []byte) table {
	t := table{Buffer: buffer.Name}
	count := layout.Count(int(buffer.Bytes))
	if layout.Length == 1 && layout.Element.Members != nil && layout.Name == "" {
		t.Summary = "as the block " + layout.Element.String()
		t.Head = valuesOf("", layout.Element, data)
		return t
	}
	t.Summary = fmt.Sprintf("%d of type %s", count, layout.Element)
	t.Head = valuesOf("", &spirv.Type{Members: layout.Head}, data)
	if count > elementsMost {
		t.Summary += fmt.Sprintf(", of which the first %d are shown", elementsMost)
	}
	fields := layout.Fields()
	inRow := 1
	if len(fields) > columnsMost {
		t.Summary += fmt.Sprintf(", each with the first %d of its %d numbers", columnsMost, len(fields))
		fields = fields[:columnsMost]
	}
	for _, field := range fields {
		t.Columns = append(t.Columns, layout.Column(field))
	}
	if len(fields) == 1 && fields[0].Name == "" && count > 1 {
		t.Columns = nil
		inRow = scalarsInRow
		for i := range min(inRow, count) {
			t.Columns = append(t.Columns, "+"+strconv.Itoa(i))
		}
	}
	for index := range min(count, elementsMost) {
		if index%inRow == 0 {
			t.Rows = append(t.Rows, tableRow{Index: index})
		}
		row := &t.Rows[len(t.Rows)-1]
		for _, field := range fields {
			start := layout.Offset(index) + field.Offset
			end := start + field.Type.Bytes()
			changed := end <= len(before) && !bytes.Equal(data[start:end], before[start:end])
			row.Cells = append(row.Cells, tableCell{field.Type.Load(data[start:]).String(), changed})
		}
	}
	return t
}
