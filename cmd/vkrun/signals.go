package main

// How a signal ends a command.

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/vkrun/vkrun/internal/base/files"
)

// interruptible returns a context that Ctrl-C, SIGTERM or a hangup ends. Some drivers block without a timeout,
// so a second signal, or some seconds more, end the process itself.
func interruptible(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		<-signals
		outliveReaders()
		cancel()
		code := awaitImpatience(signals)
		files.SettleDrafts()
		if code == exitFailed {
			complain("the driver does not answer, so vkrun ends without it")
		}
		os.Exit(int(code))
	}()
	return ctx
}

// awaitImpatience returns the exit code of a command that has been told to end, and has not.
func awaitImpatience(signals <-chan os.Signal) exitCode {
	patience := time.After(5 * time.Second)
	for {
		select {
		case again := <-signals:
			if again != syscall.SIGHUP { // a closing terminal sends one, and its shell another
				return exitInterrupted
			}
		case <-patience:
			return exitFailed
		}
	}
}

// outliveReaders makes printing to a closed pipe fail, where it would end the process. Ctrl-C ends the tee of "vkrun | tee" too.
func outliveReaders() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }
