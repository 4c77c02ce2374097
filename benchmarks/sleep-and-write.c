/*
 * The pacer's peer: at the same real-time priority, it sleeps to each deadline and makes the same write.
 * Usage: sleep-and-write FILE PRIORITY FIRST_NS INTERVAL_NS COUNT, with times on the monotonic clock.
 * At the end it prints, for each deadline, how many nanoseconds late the write returned.
 */
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static const long long second = 1000000000;

static long long now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * second + time.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 6) return 2;
  int line = open(argv[1], O_WRONLY | O_APPEND | O_NONBLOCK), count = atoi(argv[5]);
  struct sched_param priority = {.sched_priority = atoi(argv[2])};
  long long due = atoll(argv[3]), *late = calloc(count, sizeof *late);
  if (line < 0 || sched_setscheduler(0, SCHED_FIFO, &priority) != 0) return perror(argv[0]), 1;

  for (int edge = 0; edge < count; edge++, due += atoll(argv[4])) {
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){due / second, due % second}, NULL);
    if (write(line, edge % 2 ? "0" : "1", 1) != 1) return perror(argv[0]), 1;
    late[edge] = now() - due;
  }

  for (int edge = 0; edge < count; edge++) printf("%lld\n", late[edge]);
  return 0;
}
