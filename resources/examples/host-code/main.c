/* The host of logger.strl. The export is included, so that this file sees its declarations. */
#include <stdio.h>
#include "logger.c"

Batch Empty = {0, 0};
double mean(Batch batch) { return batch.sum / batch.count; }
integer size(Batch batch) { return batch.count; }
void append(Batch *batch, double reading) { batch->sum += reading, batch->count++; }

void Logger_O_Mean(double value) { printf("mean %g\n", value); }
void Logger_O_Status(string text) { printf("%s\n", text); }
void Logger_O_Total(integer total) { printf("total %d\n", total); }

static void store(integer *stored, Batch batch) { *stored += batch.count; }

static void react(void) {
  Logger();
  if (Logger_exec_status_Stored.kill) printf("task killed\n");
  if (Logger_exec_status_Stored.start) Logger_exec_status_Stored.pStart(store);
}

int main(void) {
  int round;
  Logger_reset();
  react();
  for (round = 0; round < 3; round++) {
    Logger_I_Reading(round), react();
    Logger_I_Reading(round + 1.0), react();
    if (round == 1) Logger_I_Cancel();
    else Logger_I_Stored();
    react();
  }
  return 0;
}
