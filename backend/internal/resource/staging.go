package resource

// Sends data to the device through one staging buffer of bounded size, which is submitted and used again whenever it is full.

import (
	"runtime/debug"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// stagingBytes is far more than the longest row of texels, which is the smallest piece.
const stagingBytes = 16 << 20

// widestAlignment is the most padding that a piece can need.
const widestAlignment = 4 * 32

// newStagingBuffer returns a buffer for the data of the uploads, or nil if they have none.
func newStagingBuffer(d *device.Device, made *device.Cleanup, uploads []upload) (*Object, error) {
	var bytes uint64
	var staged []*plan.Resource
	for _, u := range uploads {
		switch r := u.resource; {
		case u.from != nil:
		case r.Texture != nil:
			stored := r.Image
			stored.Levels = r.StoredLevels()
			bytes += stored.Estimate().Bytes + widestAlignment*uint64(stored.Levels)
			staged = append(staged, r)
		case r.CountFirstBytes() > 0:
			bytes += r.CountFirstBytes() + widestAlignment
			staged = append(staged, r)
		}
	}
	if bytes == 0 {
		return nil, nil
	}
	return NewBuffer(d, made, "that stages "+namesOf(staged), min(bytes, stagingBytes), vk.BufferUsageTransferSrc, device.ToDevice)
}

// submit runs the commands so far, after which the staging buffer is free.
func (w *uploader) submit() {
	if w.err == nil {
		w.err = w.pool.Run(w.commands)
	}
	w.commands = nil
	w.staged = 0
}

// stage puts a piece in the staging buffer, and returns its offset.
func (w *uploader) stage(piece []byte, alignment int) uint64 {
	offset := plan.AlignUp(w.staged, uint64(alignment))
	if offset+uint64(len(piece)) > w.staging.Bytes {
		w.submit()
		offset = 0
	}
	w.staged = offset + uint64(len(piece))
	if w.err == nil { // after a failure, the device may still be reading
		copy(w.staging.Mapped[offset:], piece)
	}
	return offset
}

func (w *uploader) copyBytes(to *Object, data []byte) {
	var done uint64
	for piece := range slices.Chunk(data, stagingBytes) {
		region := vk.BufferCopy{SrcOffset: w.stage(piece, 4), DstOffset: done, Size: uint64(len(piece))}
		w.add(CopyBuffer(w.staging, to, region))
		done += region.Size
	}
}

// release frees a texture's texels after its last upload, and gives them back to the system while the device's memory is still filling.
func (w *uploader) release(t *plan.Texture) {
	w.pending[t]--
	if w.pending[t] > 0 {
		return
	}
	w.released += t.Release()
	if w.released >= 2*stagingBytes {
		debug.FreeOSMemory()
		w.released = 0
	}
}

// copyLevel copies a level of a texture: as many whole layers or slices at a time as fit, or else some rows of one.
func (w *uploader) copyLevel(r *plan.Resource, to *Object, level int) {
	from := r.Texture.Format
	format := r.Image.Format
	view := r.Level(level)
	width, height, _ := r.Texture.LevelSize(level)
	flats := stagingBytes / format.SizeOf(width, height)
	rows := height
	if flats == 0 {
		flats = 1
		rows = stagingBytes / format.SizeOf(width, 1) * max(format.Info().Block[1], 1)
	}
	rest := r.Texture.Whole().Levels[level]
	for first := 0; first < view.FlatCount(); first += flats {
		count := min(flats, view.FlatCount()-first)
		for y := 0; y < height && w.err == nil; y += rows {
			area := to.WholeArea(view.Flat(first, count), transferDst)
			area.Region.Rect.Offset.Y = int32(y)
			area.Region.Rect.Extent.Height = uint32(min(rows, height-y))
			size := from.SizeOf(width, min(rows, height-y)) * count
			offset := w.stage(pixel.Convert(rest[:size], from, format), 4*format.Info().Bytes) // a multiple of 4 and of a texel's size
			w.add(CopyBufferToImage(w.staging, offset, area))
			rest = rest[size:]
		}
	}
}
