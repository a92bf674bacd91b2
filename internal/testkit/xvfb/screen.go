package xvfb

import (
	"encoding/binary"
	"fmt"
	"os"
)

// screen is the file that Xvfb maps as its framebuffer, in the XWD format.
type screen struct {
	file                  *os.File
	start                 int64
	width, height, stride int
	order                 binary.ByteOrder
}

// xwdHeader is the start of XWDFileHeader in X11/XWDFile.h, which is always big-endian.
type xwdHeader struct {
	Size          uint32
	_             [3]uint32
	Width, Height uint32
	_             uint32
	ByteOrder     uint32
	_             [3]uint32
	BitsPerPixel  uint32
	BytesPerLine  uint32
	_             [6]uint32
	Colors        uint32
}

const xwdColorSize = 12

func openScreen(path string) (screen, error) {
	file, err := os.Open(path)
	if err != nil {
		return screen{}, err
	}
	var h xwdHeader
	err = binary.Read(file, binary.BigEndian, &h)
	if err == nil && h.BitsPerPixel != 32 {
		err = fmt.Errorf("its screen has %d bits to a pixel, not 32", h.BitsPerPixel)
	}
	if err != nil {
		file.Close()
		return screen{}, err
	}
	s := screen{
		file: file, start: int64(h.Size + h.Colors*xwdColorSize),
		width: int(h.Width), height: int(h.Height), stride: int(h.BytesPerLine),
		order: binary.LittleEndian,
	}
	if h.ByteOrder != 0 {
		s.order = binary.BigEndian
	}
	return s, nil
}

// Pixel returns the red, green and blue now on the screen at x, y. It costs one small read.
// Off the screen, and after Close, it is black.
func (s *Server) Pixel(x, y int) [3]uint8 {
	if x < 0 || y < 0 || x >= s.screen.width || y >= s.screen.height {
		return [3]uint8{}
	}
	var raw [4]byte
	if _, err := s.screen.file.ReadAt(raw[:], s.screen.start+int64(y*s.screen.stride+x*len(raw))); err != nil {
		return [3]uint8{}
	}
	value := s.screen.order.Uint32(raw[:])
	return [3]uint8{uint8(value >> 16), uint8(value >> 8), uint8(value)}
}
