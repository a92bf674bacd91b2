package texture

import (
	"testing"

	"github.com/vkrun/vkrun/internal/testkit/bytesof"
)

// losslessWebP is one pixel. Each of its five prefix codes has one symbol, so the pixel itself takes no bits.
var losslessWebP = func() string {
	var stream []byte
	count := 0
	write := func(value, bits int) {
		for i := range bits {
			if count%8 == 0 {
				stream = append(stream, 0)
			}
			stream[count/8] |= byte(value >> i & 1 << (count % 8))
			count++
		}
	}
	write(0x2f, 8)
	write(1<<28, 32) // the size less one, and that alpha is used
	write(0, 3)      // no transform, colour cache or choice of codes
	for _, symbol := range []int{'g', 'r', 'b', 'a', 0} {
		write(0b101, 3)
		write(symbol, 8)
	}
	stream = append(stream, make([]byte, len(stream)%2)...)
	return string(bytesof.Parts("RIFF", 12+len(stream), "WEBPVP8L", len(stream), stream))
}()

func TestLosslessWebP(t *testing.T) {
	if got, err := Decode([]byte(losslessWebP)); err != nil || string(got.Levels[0]) != "rgba" {
		t.Errorf("got %v, %v", got, err)
	}
}
