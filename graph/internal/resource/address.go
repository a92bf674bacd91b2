package resource

import (
	"fmt"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// The addresses that a buffer's elements hold.

// Reference is a buffer's name, where a shader finds a block of that many bytes at its address.
type Reference struct {
	Buffer spec.Value[string]
	Bytes  int
}

// AddressCell is a buffer's name among the elements of another.
type AddressCell struct {
	Offset int
	Buffer spec.Value[string]
}

// resolveAddresses looks up the names in all elements, which may be of buffers that are declared later.
func (t *Table) resolveAddresses(references []Reference) {
	for _, holder := range t.All {
		details := t.details[holder]
		for _, cell := range details.addresses {
			target := t.LookUp(cell.Buffer, Buffer)
			if target == nil {
				details.Invalid = true
				continue
			}
			target.BufferUsage |= vk.BufferUsageShaderDeviceAddress
			t.details[target].Addressed = true
			holder.Addresses = append(holder.Addresses, plan.Address{Offset: cell.Offset, Buffer: target})
		}
	}
	for _, reference := range references {
		if r := t.Named(reference.Buffer.V); r != nil && r.IsBuffer() && !t.details[r].Invalid {
			t.CheckReference(r, reference)
		}
	}
}

// CheckReference reports a buffer that is too small for the block at its address.
func (t *Table) CheckReference(buffer *plan.Resource, reference Reference) {
	if buffer.Bytes < uint64(reference.Bytes) {
		t.log.Errorf(reference.Buffer.Pos, diag.OutOfBounds,
			"%s has %d bytes, and the block that the shader finds at its address needs %d", buffer.Name, buffer.Bytes, reference.Bytes).
			Hintf("declare it with size: %d", reference.Bytes)
	}
}

func digestOfAddresses(cells []AddressCell) string {
	if cells == nil {
		return ""
	}
	var text []byte
	for _, cell := range cells {
		text = fmt.Appendf(text, "%d %q", cell.Offset, cell.Buffer.V)
	}
	return load.Digest(text)
}
