package toolchain

// Decides when a warm compiler waits.

import (
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"
)

const (
	// rewarmDelay leaves the cores to the driver, which now compiles the same shaders.
	rewarmDelay = 50 * time.Millisecond
	// mostWarmVersions bounds the memory of a waiting compiler, at about 25 MiB a version.
	mostWarmVersions = 3
)

// standby has a toolchain's one warm compiler. It is off until Anticipate or KeepWarm, since it must be stopped.
type standby struct {
	mutex   sync.Mutex
	waiting *warmCompiler
	keeps   bool   // another follows each one that is used
	wanted  warmth // for that other
	closing sync.WaitGroup
}

// usualWarmth is for a shader with no #version, in a scene with no api_version.
func usualWarmth() warmth { return warmth{minor: 1, versions: []string{"450"}} }

// Anticipate launches the compiler for the next run, if the cache has no shader and mayNeed says that there may be one.
// With a cache in use, most runs need no compiler, and would only be slowed. Call StopWarming before the process ends.
func (t *Toolchain) Anticipate(mayNeed func() bool) {
	if _, err := os.Stat(filepath.Join(cacheFolder(), cacheKind)); err == nil || !mayNeed() {
		return
	}
	s := &t.standby
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.wanted = usualWarmth()
	s.warmWanted(t.newToolbox())
}

// KeepWarm has a compiler wait after each run, ready for shaders like its own, until StopWarming.
func (t *Toolchain) KeepWarm() {
	s := &t.standby
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.keeps = true
	s.wanted = usualWarmth()
}

// StopWarming ends the compiler that waits, if one does, and removes its files.
func (t *Toolchain) StopWarming() {
	s := &t.standby
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.keeps = false
	s.dismissWaiting()
	s.closing.Wait()
}

// warmWanted and dismissWaiting are called with the mutex held.
func (s *standby) warmWanted(tools toolbox) {
	if s.waiting == nil && tools.compiler().name == glslc {
		s.waiting = warmUp(tools.compiler(), s.wanted)
	}
}

func (s *standby) dismissWaiting() {
	if s.waiting != nil {
		s.closing.Go(s.waiting.close)
		s.waiting = nil
	}
}

// take returns the waiting compiler if that suits a batch, or else nil. The caller gives it to retire.
func (s *standby) take(compiler *tool, batch []*Job) *warmCompiler {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if warm := s.waiting; warm != nil && warm.suits(compiler, batch) {
		s.waiting = nil
		return warm
	}
	if !s.keeps { // it would take a core from the cold launch
		s.dismissWaiting()
	}
	return nil
}

func (s *standby) retire(warm *warmCompiler) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.closing.Go(warm.close)
}

// rewarm follows a run of those jobs with those tools.
func (t *Toolchain) rewarm(jobs []*Job, tools toolbox) {
	s := &t.standby
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.keeps {
		s.dismissWaiting()
		return
	}
	if w := s.warmthOf(jobs); w.versions != nil && !w.equals(s.wanted) {
		s.wanted = w
		s.dismissWaiting()
	} else if s.waiting != nil && s.waiting.identity != tools.compiler().identity() {
		s.dismissWaiting()
	}
	time.AfterFunc(rewarmDelay, func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if s.keeps {
			s.warmWanted(t.newToolbox())
		}
	})
}

// warmthOf leaves out the versions that may be mistyped: those of shaders with errors, unless they are already wanted.
func (s *standby) warmthOf(jobs []*Job) (w warmth) {
	for _, j := range jobs {
		canBeWarm := j.Request.Language == GLSL && slices.Contains(warmStages, j.Request.Stage)
		if !canBeWarm || len(w.versions) == mostWarmVersions {
			continue
		}
		version := glslVersion(j.Request)
		isSpeltRight := len(j.Code) > 0 || slices.Contains(s.wanted.versions, version)
		if isSpeltRight && !slices.Contains(w.versions, version) {
			w.minor = j.Request.Minor
			w.versions = append(w.versions, version)
		}
	}
	return w
}
