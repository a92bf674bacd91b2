package toolchain

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// adapt makes a command end when vkrun does, even if that is killed. It also asks glibc for huge pages,
// which spare glslc some 6,000 page faults.
func adapt(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if os.Getenv("GLIBC_TUNABLES") == "" {
		command.Env = append(command.Environ(), "GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304")
	}
}

// killTree kills a process and those under it, since a wrapper script need not exec its compiler.
// A process group would do too, but would keep the terminal's Ctrl-C from them.
func killTree(process *os.Process) {
	if process.Signal(syscall.SIGSTOP) != nil { // so that it starts no other; it may have ended by itself
		return
	}
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", process.Pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for number := range strings.FieldsSeq(string(children)) {
			if pid, err := strconv.Atoi(number); err == nil {
				child, _ := os.FindProcess(pid) // which cannot fail on Linux
				killTree(child)
				_ = child.Release()
			}
		}
	}
	_ = process.Kill()
}

// confine caps a process's memory, keeps it from leaving a core file, and caps its processor time.
// Where a cap is refused, the timeout still holds.
func confine(pid int, processor time.Duration) {
	for resource, most := range map[int]uint64{
		unix.RLIMIT_DATA: limit.CompilerBytes,
		unix.RLIMIT_CORE: 0,
		unix.RLIMIT_CPU:  uint64(processor/time.Second) + 1,
	} {
		_ = unix.Prlimit(pid, resource, &unix.Rlimit{Cur: most, Max: most}, nil)
	}
}
