package shader

// Decides when a warm compiler waits.

import (
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/vkrun/vkrun/internal/base/limit"
)

const (
	// rewarmDelay leaves the cores to the driver, which now compiles the same shaders.
	rewarmDelay = 50 * time.Millisecond
	// mostWarmVersions bounds the memory of a waiting compiler, at about 25 MiB a version.
	mostWarmVersions = 3
)

// standby has the one warm compiler of the process. Only vkrun's commands turn it on, since it must be stopped.
var standby struct {
	mutex   sync.Mutex
	waiting *warmCompiler
	keeps   bool   // another follows each one that is used
	wanted  warmth // for that other
	closing sync.WaitGroup
}

// usualWarmth is for a shader with no #version, in a scene with no api_version.
func usualWarmth() warmth { return warmth{minor: 1, versions: []string{"450"}} }

// Anticipate launches the compiler for the next CompileAll, if the cache has no shader and mayNeed says that there may be one.
// With a cache in use, most runs need no compiler, and would only be slowed. Call StopWarming before the process ends.
func Anticipate(mayNeed func() bool) {
	if _, err := os.Stat(filepath.Join(cacheFolder(), cacheKind)); err == nil || !mayNeed() {
		return
	}
	standby.mutex.Lock()
	defer standby.mutex.Unlock()
	standby.wanted = usualWarmth()
	warmWanted()
}

// KeepWarm has a compiler wait after each CompileAll, ready for shaders like its own, until StopWarming.
func KeepWarm() {
	standby.mutex.Lock()
	defer standby.mutex.Unlock()
	standby.keeps = true
	standby.wanted = usualWarmth()
}

// StopWarming ends the compiler that waits, if one does, and removes its files.
func StopWarming() {
	standby.mutex.Lock()
	defer standby.mutex.Unlock()
	standby.keeps = false
	dismissWaiting()
	standby.closing.Wait()
}

// warmWanted and dismissWaiting are called with the mutex held.
func warmWanted() {
	if c := newToolbox(limit.CompilerSeconds * time.Second).compiler(); standby.waiting == nil && c.name == glslc {
		standby.waiting = warmUp(c, standby.wanted)
	}
}

func dismissWaiting() {
	if standby.waiting != nil {
		standby.closing.Go(standby.waiting.close)
		standby.waiting = nil
	}
}

// compileWarm gives a batch to the waiting compiler, if that suits it. See warmCompiler.compile.
func (c *tool) compileWarm(batch []*job) (stalled bool) {
	standby.mutex.Lock()
	warm := standby.waiting
	if warm == nil || !warm.suits(c, batch) {
		if !standby.keeps { // it would take a core from the cold launch
			dismissWaiting()
		}
		standby.mutex.Unlock()
		return false
	}
	standby.waiting = nil
	standby.mutex.Unlock()
	stalled = warm.compile(c, batch)
	standby.mutex.Lock()
	defer standby.mutex.Unlock()
	standby.closing.Go(warm.close)
	return stalled
}

// rewarm follows a CompileAll of those units.
func rewarm(units []*unit) {
	standby.mutex.Lock()
	defer standby.mutex.Unlock()
	if !standby.keeps {
		dismissWaiting()
		return
	}
	if w := warmthOf(units); w.versions != nil && (w.minor != standby.wanted.minor || !slices.Equal(w.versions, standby.wanted.versions)) {
		standby.wanted = w
		dismissWaiting()
	} else if standby.waiting != nil && standby.waiting.identity != newToolbox(0).compiler().identity {
		dismissWaiting()
	}
	time.AfterFunc(rewarmDelay, func() {
		standby.mutex.Lock()
		defer standby.mutex.Unlock()
		if standby.keeps {
			warmWanted()
		}
	})
}

// warmthOf leaves out the versions that may be mistyped: those of shaders with errors, unless they are already wanted.
func warmthOf(units []*unit) (w warmth) {
	for _, u := range units {
		if u.job == nil || u.input.language != GLSL || len(w.versions) == mostWarmVersions {
			continue
		}
		version := glslVersion(u.input)
		if (u.job.code != nil || slices.Contains(standby.wanted.versions, version)) && !slices.Contains(w.versions, version) {
			w.minor = u.input.minor
			w.versions = append(w.versions, version)
		}
	}
	return w
}
