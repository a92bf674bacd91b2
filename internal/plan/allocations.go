package plan

// OwnAllocationBytes is the size from which a resource has a VkDeviceMemory to itself. Smaller ones share.
const OwnAllocationBytes = 4 << 20

// Allocations estimates how many VkDeviceMemory objects the resources take, at most.
func Allocations(resources []*Resource) int {
	// This covers the heaps, the uniforms, staging, reading back, and the first shared blocks, which are small.
	// Every later block holds at least OwnAllocationBytes.
	const others = 64
	var bytes uint64
	for _, r := range resources {
		switch r.Kind {
		case BufferKind:
			bytes += min(r.Bytes, OwnAllocationBytes)
		case StructureKind:
			bytes += min(r.Structure.Estimate().BufferBytes(), OwnAllocationBytes)
		case ImageKind:
			if r.Persistent {
				bytes += min(r.Image.Estimate().Bytes, OwnAllocationBytes)
			}
		}
	}
	return others + int(bytes/OwnAllocationBytes)
}
