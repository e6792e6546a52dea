import ELK, { type ELK as Elk } from 'elkjs/lib/elk-api';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import { onBeforeUnmount, ref, shallowRef, watch, type Ref } from 'vue';
import { placeSketch, type Scene, type Sketch } from '../../core/diagram/scene';

const MOST_REMEMBERED = 24;
/** By ELK's input, so that going back, or an edit in a comment, needs no new layout. The last used is last. */
const remembered = new Map<string, Sketch['graph']>();

/** A worker takes half a second to load ELK, so one always stands ready. */
let spare = new ELK({ workerUrl });

function takeWorker(): Elk {
  const taken = spare;
  spare = new ELK({ workerUrl });
  return taken;
}

/** Lays a sketch out in a worker whenever it changes and is wanted. A layout that is overtaken or cancelled is ended. */
export function useLayout(sketch: Readonly<Ref<Sketch | undefined>>, isWanted: Readonly<Ref<boolean>>) {
  const scene = shallowRef<Scene>();
  const isBusy = ref(false);
  const failure = ref<string>();
  let elk: Elk | undefined;
  let started: Sketch | undefined;

  function stop(): void {
    elk?.terminateWorker();
    elk = undefined;
    isBusy.value = false;
  }

  async function layOut(current = sketch.value): Promise<void> {
    if (isBusy.value) stop();
    started = current;
    failure.value = undefined;
    if (!current) return void (scene.value = undefined);
    const input = JSON.stringify(current.graph);
    try {
      isBusy.value = true;
      const output = remembered.get(input) ?? (await (elk ??= takeWorker()).layout(current.graph));
      remembered.delete(remembered.has(input) || remembered.size < MOST_REMEMBERED ? input : [...remembered.keys()][0]);
      remembered.set(input, output);
      if (started === current) scene.value = placeSketch(current, output);
    } catch (thrown) {
      scene.value = undefined;
      failure.value = `The layout failed: ${thrown instanceof Error ? thrown.message : 'ELK gave no reason'}.`;
    }
    if (started === current) isBusy.value = false;
  }

  function cancel(): void {
    stop();
    [scene.value, failure.value] = [undefined, 'The layout was cancelled.'];
  }

  watch(
    [isWanted, () => isWanted.value && sketch.value],
    () => isWanted.value && sketch.value !== started && void layOut(),
    { immediate: true },
  );
  onBeforeUnmount(stop);
  return { scene, isBusy, failure, cancel, retry: () => layOut() };
}
