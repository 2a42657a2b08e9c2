/* System calls that would outlive a command, hide its use of resources, or widen its reach. */
#include "runner.h"
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#if defined(__x86_64__)
#define NATIVE_ARCH AUDIT_ARCH_X86_64
#elif defined(__aarch64__)
#define NATIVE_ARCH AUDIT_ARCH_AARCH64
#else
#error "The runner supports x86-64 and AArch64."
#endif

enum { MEMFD_SECRET = 447, X32_CALLS = 0x40000000 };
enum {
  NEW_NAMESPACES = CLONE_NEWUSER | CLONE_NEWNS | CLONE_NEWPID | CLONE_NEWNET | CLONE_NEWIPC |
                   CLONE_NEWUTS | CLONE_NEWCGROUP
};

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define LOAD_HIGH_HALF(field) \
  BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field) + 4)
#define ANSWER(action) BPF_STMT(BPF_RET | BPF_K, action)
#define FAIL(error) ANSWER(SECCOMP_RET_ERRNO | (error))
#define ALLOW ANSWER(SECCOMP_RET_ALLOW)
#define IF(test, value, length) BPF_JUMP(BPF_JMP | (test) | BPF_K, value, 0, length)
#define UNLESS(test, value, length) BPF_JUMP(BPF_JMP | (test) | BPF_K, value, length, 0)
#define DENY(call, error) IF(BPF_JEQ, call, 1), FAIL(error)

static struct sock_filter rules[] = {
    /* Other calling conventions number their calls differently. */
    LOAD(arch), UNLESS(BPF_JEQ, NATIVE_ARCH, 1), ANSWER(SECCOMP_RET_KILL_PROCESS),
    LOAD(nr), IF(BPF_JGE, X32_CALLS, 1), FAIL(ENOSYS),

    /* Every address family, vsock included. socketpair remains. */
    DENY(SYS_socket, EACCES),

    /* Objects that outlive their process. */
    DENY(SYS_add_key, EPERM), DENY(SYS_request_key, EPERM), DENY(SYS_keyctl, EPERM),
    DENY(SYS_shmget, EPERM), DENY(SYS_semget, EPERM), DENY(SYS_msgget, EPERM),
    DENY(SYS_mq_open, EPERM),

    /* Whoever may write to /dev/null may stamp it, for a later test to read. These do nothing. */
    DENY(SYS_utimensat, 0),
#ifdef SYS_utime
    DENY(SYS_utime, 0), DENY(SYS_utimes, 0), DENY(SYS_futimesat, 0),
#endif

    /* Memory that is in no resident set, other cores, and calls that pass this filter by. */
    DENY(SYS_memfd_create, ENOSYS), DENY(MEMFD_SECRET, ENOSYS), DENY(SYS_sched_setaffinity, EPERM),
    DENY(SYS_io_uring_setup, ENOSYS),

    /* A program that gave way to all others would pass for starved. Trying it does nothing. */
    DENY(SYS_sched_setscheduler, 0), DENY(SYS_sched_setattr, 0), IF(BPF_JEQ, SYS_setpriority, 4),
    LOAD(args[1]), DENY(0, 0), FAIL(EPERM),

    /* Much kernel to attack, and no use to a solution. */
    DENY(SYS_bpf, EPERM), DENY(SYS_perf_event_open, EPERM), DENY(SYS_userfaultfd, EPERM),
    DENY(SYS_syslog, EPERM), DENY(SYS_unshare, EPERM), DENY(SYS_setns, EPERM),

    /* clone3 keeps its flags out of a filter's sight; on ENOSYS the C library uses clone. */
    DENY(SYS_clone3, ENOSYS), IF(BPF_JEQ, SYS_clone, 4), LOAD(args[0]),
    IF(BPF_JSET, NEW_NAMESPACES, 1), FAIL(EPERM), ALLOW,

    /* Huge pages stay off, and those that a host has reserved are in no resident set. */
    IF(BPF_JEQ, SYS_prctl, 4), LOAD(args[0]), DENY(PR_SET_THP_DISABLE, 0), ALLOW,
    IF(BPF_JEQ, SYS_mmap, 4), LOAD(args[3]), IF(BPF_JSET, MAP_HUGETLB, 1), FAIL(ENOMEM), ALLOW,

    /*
     * A keeper may share the program's user ID, which is all that prlimit asks for. Setting the
     * limit on cores does nothing: sanitizers set 0, which would let the crash handler in.
     */
    IF(BPF_JEQ, SYS_setrlimit, 4), LOAD(args[0]), DENY(RLIMIT_CORE, 0), ALLOW,
    IF(BPF_JEQ, SYS_prlimit64, 12), LOAD(args[0]), UNLESS(BPF_JEQ, 0, 1), FAIL(EPERM),
    LOAD(args[1]), IF(BPF_JEQ, RLIMIT_CORE, 6), LOAD(args[2]), UNLESS(BPF_JEQ, 0, 1), FAIL(0),
    LOAD_HIGH_HALF(args[2]), UNLESS(BPF_JEQ, 0, 1), FAIL(0), ALLOW,

    /* Any line discipline but the usual one is more kernel to attack. */
    IF(BPF_JEQ, SYS_ioctl, 4), LOAD(args[1]), IF(BPF_JEQ, TIOCSETD, 1), FAIL(EPERM), ALLOW,

    /* Nothing attaches to another process. The last answer but one is for any other tracing. */
    IF(BPF_JEQ, SYS_ptrace, 6), LOAD(args[0]), DENY(PTRACE_ATTACH, EPERM),
    DENY(PTRACE_SEIZE, EPERM), FAIL(EPERM),

    ALLOW};

/* One filter, since the kernel compiles each anew. Only a debugger traces the children that it starts. */
bool deny_system_calls(bool may_trace) {
  if (may_trace) rules[COUNT(rules) - 2] = (struct sock_filter)ALLOW;
  return !prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) &&
         !prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT(rules), rules});
}
