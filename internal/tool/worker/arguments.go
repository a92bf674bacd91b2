package worker

import (
	"os"
	"strings"
)

// arguments returns those with which os.Executable starts this program again.
//
// After "ld.so --library-path FOLDER vkrun test", the executable is the dynamic linker, which has taken its own words out of os.Args.
// Linux still has them.
func arguments() []string {
	line, _ := os.ReadFile("/proc/self/cmdline") // other systems have no such file
	all := strings.Split(strings.TrimSuffix(string(line), "\x00"), "\x00")
	if len(all) > len(os.Args) {
		return all
	}
	return os.Args
}
