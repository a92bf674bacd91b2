// Package stats measures a run in constant memory: frame times, GPU time by pass, and swapchain recreations.
package stats

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// Frame times go in buckets that are each 1% wider than the last, from a microsecond to many minutes.
const (
	bucketGrowth = 1.01
	bucketCount  = 2048
)

// Run holds the measurements of one run. The zero Run is ready for use.
type Run struct {
	frames  int
	untimed int
	total   time.Duration
	longest time.Duration
	buckets [bucketCount]int

	devices []string // more than one if a reload has needed another

	Passes      []*Pass
	byKey       map[passKey]*Pass
	recreations map[string]int
	// NoTimestamps is set when the device's queue cannot time passes.
	NoTimestamps bool
	// Unfold makes the report give each round of a loop, and not each of its passes over all rounds.
	Unfold bool
}

type passKey struct {
	number int
	label  string
}

// Pass is the GPU time of one pass, over all the frames that ran it.
type Pass struct {
	Number int
	Label  string
	Pos    diag.Pos // says which loops it is in
	Total  time.Duration
	Frames int
}

// Mean returns the pass's time in one frame.
func (p *Pass) Mean() time.Duration { return p.Total / time.Duration(max(p.Frames, 1)) }

// Pass returns the record of a pass, which is the same across recreations.
func (r *Run) Pass(number int, label string) *Pass {
	key := passKey{number, label}
	if r.byKey[key] == nil {
		if r.byKey == nil {
			r.byKey = map[passKey]*Pass{}
		}
		r.byKey[key] = &Pass{Number: number, Label: label}
		r.Passes = append(r.Passes, r.byKey[key])
	}
	return r.byKey[key]
}

// RunsOn notes the device that the frames from now on run on. A nil Run does nothing.
func (r *Run) RunsOn(device string) {
	if r != nil && !slices.Contains(r.devices, device) {
		r.devices = append(r.devices, device)
	}
}

// Frame adds the time from one frame to the next.
func (r *Run) Frame(took time.Duration) {
	bucket := math.Log(max(float64(took)/float64(time.Microsecond), 1)) / math.Log(bucketGrowth)
	r.buckets[min(int(bucket+0.5), bucketCount-1)]++
	r.frames++
	r.total += took
	r.longest = max(r.longest, took)
}

// UntimedFrame counts a frame that has none before it to be timed from: the first, and one after a pause.
func (r *Run) UntimedFrame() { r.untimed++ }

// Recreated counts a new swapchain.
func (r *Run) Recreated(cause string) {
	if r.recreations == nil {
		r.recreations = map[string]int{}
	}
	r.recreations[cause]++
}

// Percentile returns the frame time that this share of the frames, from 0 to 1, stayed within.
func (r *Run) Percentile(share float64) time.Duration {
	seen := 0
	for bucket, count := range r.buckets {
		seen += count
		if count > 0 && float64(seen) >= share*float64(r.frames) {
			return min(time.Duration(math.Pow(bucketGrowth, float64(bucket))*float64(time.Microsecond)), r.longest)
		}
	}
	return 0
}

// Milliseconds writes a time as the reports do.
func Milliseconds(d time.Duration) string { return fmt.Sprintf("%.3f ms", d.Seconds()*1000) }

// Write prints the report.
func (r *Run) Write(w io.Writer) {
	fmt.Fprintf(w, "frames: %d in %.2f s, %.1f a second\n", r.frames+r.untimed, r.total.Seconds(), float64(r.frames)/max(r.total.Seconds(), 1e-9))
	fmt.Fprintf(w, "frame time: p50 %s, p95 %s, p99 %s, max %s\n",
		Milliseconds(r.Percentile(0.5)), Milliseconds(r.Percentile(0.95)), Milliseconds(r.Percentile(0.99)), Milliseconds(r.longest))
	if len(r.devices) > 0 {
		fmt.Fprintf(w, "device: %s\n", strings.Join(r.devices, ", and then "))
	}
	r.writePasses(w)
	count := 0
	causes := []string{}
	for _, cause := range slices.Sorted(maps.Keys(r.recreations)) {
		count += r.recreations[cause]
		causes = append(causes, fmt.Sprintf("%d %s", r.recreations[cause], cause))
	}
	fmt.Fprintf(w, "swapchain recreations: %d", count)
	if count > 0 {
		fmt.Fprintf(w, " (%s)", strings.Join(causes, ", "))
	}
	fmt.Fprintln(w)
}
