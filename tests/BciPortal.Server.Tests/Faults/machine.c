// Preloaded into the agent and the portal by the fault test. It moves their calendar clock, and notes how much of each
// file they have flushed, which is all that a power cut must leave. It can also freeze them on the brink of a flush.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

// Shared with the test.
static volatile struct { int64_t seconds_ahead, flushes_left, frozen_at; } *panel;
static int flushes = -1;
static int (*true_clock)(clockid_t, struct timespec *);

__attribute__((constructor)) static void attach(void) {
    true_clock = dlsym(RTLD_NEXT, "clock_gettime");
    flushes = open(getenv("MACHINE_FLUSHES"), O_WRONLY | O_APPEND | O_CLOEXEC);
    panel = mmap(NULL, sizeof *panel, PROT_READ | PROT_WRITE, MAP_SHARED, open(getenv("MACHINE_PANEL"), O_RDWR | O_CLOEXEC), 0);
    if (flushes < 0 || panel == MAP_FAILED) abort();
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    int result = true_clock ? true_clock(clock, now) : syscall(SYS_clock_gettime, clock, now);
    if (result == 0 && panel && (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE)) now->tv_sec += panel->seconds_ahead;
    return result;
}

static int flush(long call, int file) {
    struct stat before;
    int known = fstat(file, &before) == 0 && S_ISREG(before.st_mode);
    if (known && before.st_size > 0 && panel->flushes_left > 0 && --panel->flushes_left == 0) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        panel->frozen_at = now.tv_sec * 1000000000LL + now.tv_nsec;
        raise(SIGSTOP);
    }

    int result = syscall(call, file);
    if (result == 0 && known) dprintf(flushes, "%llu %lld\n", (unsigned long long)before.st_ino, (long long)before.st_size);
    return result;
}

int fsync(int file) { return flush(SYS_fsync, file); }

int fdatasync(int file) { return flush(SYS_fdatasync, file); }
