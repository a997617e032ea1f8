// Preloaded into the agent and the portal by the fault test. It moves their calendar clock, and notes how much of each
// file they have flushed, which is all that a power cut must leave.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static const volatile int64_t *seconds_ahead;
static int flushes = -1;
static int (*true_clock)(clockid_t, struct timespec *);

__attribute__((constructor)) static void attach(void) {
    true_clock = dlsym(RTLD_NEXT, "clock_gettime");
    flushes = open(getenv("MACHINE_FLUSHES"), O_WRONLY | O_APPEND | O_CLOEXEC);
    seconds_ahead = mmap(NULL, sizeof(int64_t), PROT_READ, MAP_SHARED, open(getenv("MACHINE_CLOCK"), O_RDONLY | O_CLOEXEC), 0);
    if (flushes < 0 || seconds_ahead == MAP_FAILED) abort();
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    int result = true_clock ? true_clock(clock, now) : syscall(SYS_clock_gettime, clock, now);
    if (result == 0 && seconds_ahead && (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE)) now->tv_sec += *seconds_ahead;
    return result;
}

static int flush(long call, int file) {
    struct stat before;
    int known = fstat(file, &before) == 0 && S_ISREG(before.st_mode);
    int result = syscall(call, file);
    if (result == 0 && known) dprintf(flushes, "%llu %lld\n", (unsigned long long)before.st_ino, (long long)before.st_size);
    return result;
}

int fsync(int file) { return flush(SYS_fsync, file); }

int fdatasync(int file) { return flush(SYS_fdatasync, file); }
