/* A fixed piece of work, by whose CPU time hosts are compared. */
#include "runner.h"
#include <inttypes.h>
#include <time.h>

enum { ROUNDS = 5, STEPS = 2000000, CELLS = 1 << 15 };

/* Each step needs the last one's result, so no compiler can shorten the chain. */
static void work(void) {
  static volatile uint32_t cells[CELLS];
  uint32_t state = 1;
  for (int i = 0; i < CELLS; i++) cells[i] = i;
  for (int i = 0; i < STEPS; i++) {
    state = state * 1664525 + 1013904223;
    state ^= cells[(state >> 16) % CELLS]++;
  }
}

/* Noise only ever adds time, so the best round counts. */
void calibrate(void) {
  int64_t best_us = INT64_MAX;
  for (int round = 0; round < ROUNDS; round++) {
    int64_t start_us = clock_us(CLOCK_PROCESS_CPUTIME_ID);
    work();
    best_us = smaller(best_us, clock_us(CLOCK_PROCESS_CPUTIME_ID) - start_us);
  }
  char text[32];
  write_frame('D', text, snprintf(text, sizeof text, "%" PRId64, best_us));
  write_frame('K', "", 0);
}
