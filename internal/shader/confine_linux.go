package shader

import (
	"time"

	"golang.org/x/sys/unix"

	"github.com/vkrun/vkrun/internal/limit"
)

// confine caps a process's memory, keeps it from leaving a core file, and caps its processor time
// so that it ends even if vkrun is killed. Where a cap is refused, the timeout still holds.
func confine(pid int, processor time.Duration) {
	for resource, most := range map[int]uint64{
		unix.RLIMIT_DATA: limit.CompilerBytes,
		unix.RLIMIT_CORE: 0,
		unix.RLIMIT_CPU:  uint64(processor/time.Second) + 1,
	} {
		_ = unix.Prlimit(pid, resource, &unix.Rlimit{Cur: most, Max: most}, nil)
	}
}
