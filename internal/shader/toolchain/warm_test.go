package toolchain

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/testkit/compilers"
)

func (b bench) anticipate() *warmCompiler {
	b.toolchain.Anticipate(func() bool { return true })
	return b.awaitWarm()
}

func (b bench) awaitWarm() (warm *warmCompiler) {
	b.compilers.T.Helper()
	compilers.Eventually(b.compilers.T, "a compiler is warm", func() bool {
		b.toolchain.standby.mutex.Lock()
		defer b.toolchain.standby.mutex.Unlock()
		warm = b.toolchain.standby.waiting
		if warm == nil {
			return false
		}
		_, err := os.Stat(filepath.Join(warm.folder, "warm0.vert.spv"))
		return err == nil
	})
	return warm
}

func TestAKeptCompilerFollowsTheShaders(t *testing.T) {
	b := newBench(t, glslc)
	b.toolchain.KeepWarm()
	for save := range 3 {
		request := goodRequest()
		request.Text = fmt.Sprintf("#version 460 core\nvoid main() { int i = %d; }", save)
		request.Minor = 2
		if minor := b.expectCode(request)[5]; minor != 5 {
			t.Errorf("save %d gave SPIR-V 1.%d", save, minor)
		}
		b.awaitWarm()
		b.compilers.ExpectLaunches(save + 2) // only the first is cold
	}
	last := b.awaitWarm()
	b.toolchain.StopWarming()
	b.compilers.ExpectNoScratch()
	if last.process.command.ProcessState == nil {
		t.Error("the compiler still runs")
	}
}

func TestTroubleWithAWarmCompilerCostsOnlyTime(t *testing.T) {
	for name, trouble := range map[string]func(b bench, warm *warmCompiler, request *Request){
		"it is killed":         func(_ bench, warm *warmCompiler, _ *Request) { warm.process.kill() },
		"the cache is deleted": func(b bench, _ *warmCompiler, _ *Request) { _ = os.RemoveAll(b.compilers.Cache) },
		"another target":       func(_ bench, _ *warmCompiler, request *Request) { request.Minor = 3 },
		"glslc is upgraded": func(b bench, _ *warmCompiler, _ *Request) {
			_ = os.Chtimes(filepath.Join(b.compilers.Tools, glslc), time.Time{}, time.Unix(1, 0))
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, glslc)
			request := goodRequest()
			trouble(b, b.anticipate(), &request)
			b.expectCode(request)
			b.compilers.ExpectLaunches(2)
			b.toolchain.StopWarming()
			b.compilers.ExpectNoScratch()
		})
	}
}

func TestAStalledWarmCompilerIsWaitedForOnce(t *testing.T) {
	b := newBench(t, glslc)
	b.compilers.Install(glslc, ": > warm0.vert.spv; read line; while :; do :; done")
	b.anticipate()
	b.toolchain.Patience = 100 * time.Millisecond
	b.expectFailure("limit of 100ms")
	b.compilers.ExpectLaunches(1)
}

// Only Linux kills a child with its parent. Elsewhere, all that it sees of a killed vkrun is that its input ends.
func TestAWarmCompilerEndsWithItsInput(t *testing.T) {
	warm := newBench(t, glslc).anticipate()
	_ = warm.gate.Close()
	_ = warm.output.Close()
	select {
	case <-warm.process.ended:
	case <-time.After(time.Minute):
		t.Error("the compiler still runs")
	}
}

func TestOnlyGlslcIsWarmed(t *testing.T) {
	b := newBench(t, glslang)
	b.toolchain.Anticipate(func() bool { return true })
	b.expectCode(goodRequest())
	b.compilers.ExpectLaunches(1)
}
