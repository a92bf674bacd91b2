package toolchain

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/testkit/compilers"
)

// isRunning takes a process that nobody has waited for as ended.
func isRunning(pid string) bool {
	stat, err := os.ReadFile("/proc/" + pid + "/stat")
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func TestCancellingKillsTheCompilerBehindItsWrapper(t *testing.T) {
	sleep := compilers.Find(t, "sleep")
	for _, isWarm := range []bool{false, true} {
		t.Run(fmt.Sprint("warm ", isWarm), func(t *testing.T) {
			b := newBench(t)
			b.toolchain.Patience = time.Hour
			pidFile := filepath.Join(b.compilers.Tools, "pid")
			const start = ": > warm0.vert.spv; read line; echo part > 0.frag.spv"
			b.compilers.Install(glslc, fmt.Sprintf("%s; %s 600 & echo $! > '%s'; wait", start, sleep, pidFile))
			if isWarm {
				b.anticipate()
			}
			ctx, cancel := context.WithCancel(t.Context())
			done := make(chan *Job, 1)
			go func() { done <- b.compile(ctx, goodRequest()) }()
			var pid []byte
			compilers.Eventually(t, "the compiler runs", func() bool {
				pid, _ = os.ReadFile(pidFile)
				return len(pid) > 0
			})
			cancel()
			if job := <-done; job.Code != nil || !reflect.DeepEqual(job.Failure, Cancelled()) {
				t.Errorf("the job has the code %q and the failure %v", job.Code, job.Failure)
			}
			compilers.Eventually(t, "the compiler has ended", func() bool { return !isRunning(strings.TrimSpace(string(pid))) })
			b.toolchain.StopWarming()
			b.compilers.ExpectNoScratch()
			if _, isCached := b.toolchain.cache.get(cacheKind, goodRequest().key()); isCached {
				t.Error("the cache has the cancelled job")
			}
			b.compile(ctx, goodRequest())
			b.compilers.ExpectLaunches(1)
		})
	}
}
