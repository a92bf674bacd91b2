// Package crash turns a crash of the driver into one line and an exit code, in place of Go's report of every goroutine.
//
// That takes a signal handler in C, so it works only in a Linux build that has cgo, as the one with a window does.
// The other way is to run every command in a child process, as test does, which would slow down the start.
package crash
