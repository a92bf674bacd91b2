//go:build cgo && !nowindow && (amd64 || arm64)

package crash

/*
#cgo LDFLAGS: -ldl
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>
#include <unistd.h>

extern char __executable_start, etext;

static const struct { int number; const char *name; } faults[] = {
	{SIGSEGV, "SIGSEGV"}, {SIGBUS, "SIGBUS"}, {SIGILL, "SIGILL"}, {SIGFPE, "SIGFPE"}, {SIGABRT, "SIGABRT"},
};
enum { faultCount = sizeof faults / sizeof *faults };
static struct sigaction goHandlers[faultCount];
static int exitCode, announced;

static char *draft, *destination;

static void keepDraft(void) {
	char *from = __atomic_load_n(&draft, __ATOMIC_SEQ_CST);
	if (from) rename(from, destination);
}

static void renameAtEnd(char *from, char *to) {
	destination = to;
	__atomic_store_n(&draft, from, __ATOMIC_SEQ_CST);
	atexit(keepDraft);
}

static void say(const char *text) { (void)!write(2, text, strlen(text)); }

static void onFault(int number, siginfo_t *info, void *context) {
#ifdef __x86_64__
	char *pc = (char *)((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
#else
	char *pc = (char *)((ucontext_t *)context)->uc_mcontext.pc;
#endif
	int i = 0;
	while (faults[i].number != number) i++;
	// Go turns a fault in its own code into a panic, and answers a signal from another process with its report.
	if ((pc >= &__executable_start && pc < &etext) || (info->si_code <= 0 && info->si_pid != getpid())) {
		goHandlers[i].sa_sigaction(number, info, context);
		return;
	}
	while (__atomic_exchange_n(&announced, 1, __ATOMIC_SEQ_CST)) pause(); // all of a CPU driver's threads may fault together
	keepDraft();
	say("vkrun: the driver crashed (");
	say(faults[i].name);
	Dl_info library;
	if (number != SIGABRT && dladdr(pc, &library) && library.dli_fname) { // an abort is always in libc
		const char *slash = strrchr(library.dli_fname, '/');
		say(" in ");
		say(slash ? slash + 1 : library.dli_fname);
	}
	say("); look for a shader that reads or writes out of bounds, or try --validate or another --device\n");
	_exit(exitCode);
}

static void announce(int code) {
	exitCode = code;
	for (int i = 0; i < faultCount; i++) {
		sigaction(faults[i].number, NULL, &goHandlers[i]);
		struct sigaction ours = goHandlers[i]; // with Go's mask and its SA_ONSTACK
		ours.sa_sigaction = onFault;
		if (ours.sa_flags & SA_SIGINFO) sigaction(faults[i].number, &ours, NULL);
	}
}
*/
import "C"

// Announce makes a fault in a shared library, or in code that one has generated, end the process with that exit code. Call it once.
func Announce(exitCode int) { C.announce(C.int(exitCode)) }

// RenameAtEnd renames a file, if it is still there, when C ends the process: by such a fault, or as Xlib does when it loses its server.
// Call it once.
func RenameAtEnd(from, to string) { C.renameAtEnd(C.CString(from), C.CString(to)) }
