package movie

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"
)

// container says how ffmpeg writes one kind of file.
type container struct {
	name     string // the extension, and ffmpeg's name for the format
	options  string
	evenSize bool
	mostFPS  float64
}

// Left alone, ffmpeg converts with the matrix of BT.601 and tags nothing, and players then assume BT.709.
const bt709 = "-vf scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd,format=yuv420p," +
	"setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv " +
	"-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv "

var containers = []container{
	{"mp4", bt709 + "-c:v libx264 -preset veryfast -crf 17 -movflags +faststart", true, math.MaxFloat64},
	// WebM counts time in milliseconds.
	{"webm", bt709 + "-c:v libvpx-vp9 -crf 24 -b:v 0 -deadline realtime -cpu-used 6 -row-mt 1", false, 1000},
	// One palette for the whole GIF would keep every frame in memory, so each frame gets its own.
	// Browsers stretch a delay below 0.02 s to 0.1 s.
	// ffmpeg's flags would leave out the pixels whose index has not changed, though their palette has.
	{"gif", "-vf split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=bayer:bayer_scale=4 -gifflags 0", false, 50},
}

func findContainer(out string) *container {
	for i := range containers {
		if strings.EqualFold(filepath.Ext(out), "."+containers[i].name) {
			return &containers[i]
		}
	}
	return nil
}

func (c *container) arguments(width, height int, fps float64, path string) []string {
	arguments := []string{
		"-hide_banner", "-loglevel", "error", "-nostdin", "-y",
		"-f", "rawvideo", "-pixel_format", "rgb0", "-video_size", strconv.Itoa(width) + "x" + strconv.Itoa(height),
		"-framerate", strconv.FormatFloat(min(fps, c.mostFPS), 'f', -1, 64), "-i", "pipe:0",
	}
	// "file:" keeps a name from being read as an option or a protocol.
	return append(append(arguments, strings.Fields(c.options)...), "-f", c.name, "file:"+path)
}
