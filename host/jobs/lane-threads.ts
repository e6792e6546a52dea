/** Both ends of the threads on which a job races its engines. They end with the thread that opened them. */
import os from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker, type MessagePort } from 'node:worker_threads';
import { LocalLane, type LaneEvent, type LaneOrder, type Threads } from '../../core/verify/portfolio/lane';
import { HEAP_MEGABYTES } from './runner';

const MOST_LANES = 5;

export function laneThreads(entry: string, most = MOST_LANES): Threads {
  return {
    spare: Math.min(MOST_LANES, most, Number(process.env.LATCHWORK_THREADS) || os.availableParallelism()) - 1,
    breathe: () => nextTurn(),
    async idle(until, milliseconds) {
      let timer: NodeJS.Timeout | undefined;
      await Promise.race([
        until,
        new Promise((resolve) => (timer = setTimeout(resolve, Math.min(milliseconds, 2 ** 30)))),
      ]);
      clearTimeout(timer);
    },
    open(onEvent) {
      const thread = new Worker(entry, { resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES } });
      const started = new Set<number>();
      // A lane that runs out of memory loses its engines, and the others go on.
      thread
        .on('message', onEvent)
        .on('error', () => started.forEach((id) => onEvent({ id, result: { kind: 'gave up' } })));
      return {
        send: (order) => (started.add(order.id), thread.postMessage(order)),
        close: () => void thread.terminate(),
      };
    },
  };
}

export function serveLane(port: MessagePort): void {
  // V8 compiles and collects on threads of its own. With every core busy they should take their time from a lane, and
  // not from the job's thread. Only on Linux is a priority the thread's own.
  if (process.platform === 'linux')
    os.setPriority(Math.max(os.getPriority(), os.constants.priority.PRIORITY_BELOW_NORMAL));
  const lane = new LocalLane((event: LaneEvent) => port.postMessage(event));
  let isWorking = false;
  const work = async (): Promise<void> => {
    for (isWorking = true; !lane.isIdle; lane.turn()) await nextTurn();
    isWorking = false;
  };
  port.on('message', (order: LaneOrder) => {
    lane.send(order);
    if (!isWorking) void work();
  });
}
