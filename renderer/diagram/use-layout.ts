import ELK, { type ELK as Elk } from 'elkjs/lib/elk-api';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import { onBeforeUnmount, ref, shallowRef, watch, type Ref } from 'vue';
import { placeSketch, type Scene, type Sketch } from '../../core/diagram/scene';

/** Lays a sketch out in a worker of its own whenever it changes and is wanted. A layout that is overtaken is ended. */
export function useLayout(sketch: Readonly<Ref<Sketch | undefined>>, isWanted: Readonly<Ref<boolean>>) {
  const scene = shallowRef<Scene>();
  const isBusy = ref(false);
  const failure = ref<string>();
  let elk: Elk | undefined;
  let started: Sketch | undefined;
  /** An edit that leaves the graph as it was, such as one in a comment, needs no new layout. */
  let last: { input: string; output: Sketch['graph'] } | undefined;

  function stop(): void {
    elk?.terminateWorker();
    elk = undefined;
    isBusy.value = false;
  }

  async function layOut(current?: Sketch): Promise<void> {
    if (isBusy.value) stop();
    started = current;
    failure.value = undefined;
    if (!current) return void (scene.value = undefined);
    const input = JSON.stringify(current.graph);
    try {
      isBusy.value = true;
      if (last?.input !== input) last = { input, output: await (elk ??= new ELK({ workerUrl })).layout(current.graph) };
      if (started === current) scene.value = placeSketch(current, last.output);
    } catch (thrown) {
      scene.value = undefined;
      failure.value = thrown instanceof Error ? thrown.message : 'ELK gave no reason';
    }
    if (started === current) isBusy.value = false;
  }

  watch(
    [isWanted, () => isWanted.value && sketch.value],
    () => isWanted.value && sketch.value !== started && void layOut(sketch.value),
    { immediate: true },
  );
  onBeforeUnmount(stop);
  return { scene, isBusy, failure };
}
