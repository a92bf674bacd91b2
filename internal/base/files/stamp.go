package files

import (
	"fmt"
	"os"
	"time"
)

func stampOnDisk(path string) (size int64, stamp string) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return 0, path
	}
	changed := changeTime(path, info)
	tick := 10 * time.Millisecond
	if changed.Nanosecond() == 0 {
		tick = 2 * time.Second
	}
	stamp = fmt.Sprint(path, " ", info.Size(), info.ModTime().UnixNano(), changed.UnixNano())
	// Another write within one tick of the file system's clock would leave the times as they are.
	if now := time.Now(); now.Sub(changed).Abs() < tick {
		stamp += fmt.Sprint(" at ", now.UnixNano())
	}
	return info.Size(), stamp
}
