/*
 * The runner is PID 1 of a sandbox. It takes requests on standard input, answers on standard
 * output (the protocol is in docs/sandbox.md), and exits when standard input closes.
 *
 * Files live in sealed memory files that only the runner holds, so no path leads to them. For each
 * command the runner fills a fresh directory and forks a keeper. The keeper starts the program,
 * meters it and all its descendants, and kills them all at the end. Only then does the runner look
 * at what they left, so nothing can change under its hands.
 *
 * Whatever the runner does not expect ends it: the worker then replaces the whole sandbox.
 */
#pragma once
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* BY_NAMESPACES: where a command sees its directory. To the runner it is empty. */
#define PRIVATE_WORK "/work"

enum { MAX_FRAME = 1 << 20, MAX_WORDS = 256, MAX_INPUTS = 1024, MAX_DESCRIPTORS = 8 };
enum { LOG_HEAD = 48 << 10, LOG_TAIL = 16 << 10 };
enum { TICK_US = 10000 };

static inline int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }

/* How commands are kept from the runner and from each other. */
enum isolation { BY_USERS, BY_NAMESPACES, NOT_ISOLATED };

/* Each role has its own user and its own file system. A group holds at most one of each. */
enum role { JUDGE, SOLUTION, ROLES };

struct sandbox {
  enum isolation isolation;
  const char *box; /* holds one directory for each role */
  uid_t first_uid; /* BY_USERS: one user for each role, then one each that only signals */
};
extern struct sandbox sandbox;
extern const char *const role_names[ROLES];

struct limits {
  int64_t cpu_us, wall_us, memory_bytes, output_bytes, tasks;
  int64_t delay_us; /* how far past its wall limit others may hold a command up */
};

struct descriptor {
  enum { READ_FILE, WRITE_FILE, READ_PIPE, WRITE_PIPE, WRITE_LOG, TERMINAL } kind;
  int number;
  const char *target; /* a stored file's name, or a pipe's number */
  int fd;
};

struct input {
  const char *name, *path;
  bool executable;
};

struct command {
  enum role role;
  char *argv[MAX_WORDS + 1], *env[MAX_WORDS + 3];
  struct input inputs[MAX_INPUTS];
  struct descriptor descriptors[MAX_DESCRIPTORS];
  size_t argc, envc, input_count, descriptor_count;
  struct limits limits;
  const char *collect_directory, *collect_prefix;
  int64_t given_bytes; /* its inputs' size: mapping them is not its own memory */
  bool alone;          /* in its group, so the container's counters describe it */
  bool has_terminal, may_trace;
  bool ends_group; /* unless it exits with sparing_code */
  int sparing_code;
};

enum cause {
  EXITED,
  SIGNALLED,
  OVER_CPU,
  OVER_WALL,
  OVER_MEMORY,
  OVER_OUTPUT,
  OVER_TASKS,
  STARVED /* no fault of the program's */
};

/* The start and the end of what a program wrote to standard error. */
struct log {
  size_t total;
  char head[LOG_HEAD], tail[LOG_TAIL];
};

/* Filled by a keeper, in memory that it shares with the runner. */
struct report {
  enum cause cause;
  int code; /* the exit code or the signal */
  int64_t cpu_us, wall_us, memory_bytes, ended_us;
  bool backstop;                  /* the kernel killed for memory before the keeper did */
  _Atomic int64_t terminal_bytes; /* counted by the runner, for the keeper to judge */
  _Atomic int64_t cpu_so_far_us;  /* for the partner's keeper, as are the next three */
  _Atomic int64_t waited_us, births;
  _Atomic bool has_ended_group;
  char start_failure[256];
  struct log log;
};

/* What a command's processes use, all together. */
struct usage {
  int64_t cpu_us, memory_bytes, mapped_input_bytes, tasks;
};

/* frames.c */
_Noreturn void die(const char *what);
void write_all(int fd, const void *bytes, size_t size);
bool read_frame(char *type, char **payload, size_t *size);
void write_frame(char type, const void *payload, size_t size);
void flush_frames(void);

/* files.c */
int file_create(const char *name);
int file_open(const char *name);
void file_seal(int fd);
void file_send(const char *name);
bool file_matches(const char *name, int64_t size, uint32_t crc);
void file_drop(const char *name);
void file_drop_all(void);
int64_t file_size(int fd);
void file_copy(int to, int from);

/* request.c */
size_t parse_group(char *payload, size_t size, struct command commands[ROLES]);

/* directory.c */
void directory_mount(enum role role, const char *options);
const char *directory_path(enum role role);
void directory_fill(struct command *command);
bool directory_collect(const struct command *command);
void directory_remove(enum role role);

/* group.c */
bool run_group(char *payload, size_t size);

/* keeper.c */
_Noreturn void keep(struct command *command, struct report *report, const struct report *partner);

/* confine.c */
uid_t role_uid(enum role role);
pid_t fork_keeper(enum role role);
pid_t start_program(struct command *command, struct report *report);
void kill_descendants(enum role role);

/* seccomp.c */
bool deny_system_calls(bool may_trace);

/* terminal.c */
int terminal_open(enum role role);
bool terminal_take(void);
void terminal_relay(const struct command *command, struct report *report);

/* delay.c */
void delay_start(int64_t now_us);
int64_t delay_so_far_us(struct report *report, const struct report *partner, int64_t now_us);

/* host.c */
void level_host(void);

/* calibrate.c */
void calibrate(void);

/* meter.c */
int64_t clock_us(clockid_t clock);
bool read_process(pid_t pid, const char *file, char *text, size_t capacity);
DIR *open_threads(pid_t pid);
pid_t next_pid(DIR *directory);
bool read_text(const char *path, char *text, size_t capacity);
int64_t number_after(const char *text, const char *label);
bool is_dumping_core(pid_t pid);
size_t list_descendants(const pid_t **pids);
struct usage measure(const struct command *command);

/* cgroup.c */
void cgroup_find(void);
int64_t cgroup_cpu_us(void);
int64_t cgroup_memory_kills(void);

/* log.c */
size_t log_drain(struct log *log, int fd);
void log_send(const struct log *log);

/* wipe.c */
void wipe(void);
