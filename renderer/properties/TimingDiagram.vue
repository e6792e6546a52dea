<script setup lang="ts">
import { ref, useTemplateRef, watchEffect } from 'vue';
import { removed, withLine, withPhase, withPhaseText, withStrengthSwapped } from '../../core/properties/timing/edits';
import { paintPicture, type Box, type Picture } from '../../core/properties/timing/picture';
import { canvasPen } from '../diagram/canvas-pen';
import { useDocuments } from '../editor/documents-store';
import CodIcon from '../shell/CodIcon.vue';
import { useShell } from '../shell/shell-store';
import { useTheme } from '../shell/theme-store';
import { useProperties } from './properties-store';

const MOST_LINES = 300;

/** `broken` is the offset of an arc or a phase. */
const { picture, automaton, ltl, broken } = defineProps<{
  picture: Picture;
  automaton: string[];
  ltl: string[];
  broken?: number;
}>();
const documents = useDocuments();
const properties = useProperties();
const shell = useShell();
const theme = useTheme();
const canvas = useTemplateRef('canvas');
/** The event that an arc is being drawn from. */
const source = ref<string>();

watchEffect(
  () =>
    canvas.value && paintPicture(canvasPen(canvas.value, picture, theme.palette, { repeats: false }), picture, broken),
  { flush: 'post' },
);

const styleOf = ({ x, y, width, height }: Box) => ({
  left: `${x}px`,
  top: `${y}px`,
  width: `${width}px`,
  height: `${height}px`,
});
const around = (x: number, y: number) => styleOf({ x: x - 7, y: y - 7, width: 14, height: 14 });

async function typed(title: string, message: string, input = ''): Promise<string | undefined> {
  return (await shell.ask({ title, message, input, choices: ['Set'] }))?.input.trim();
}

async function editPhase(wave: number, index: number): Promise<void> {
  const { span } = picture.waves[wave].phases[index];
  const old = (await documents.textOf(span.file))?.slice(span.start, span.end).replace(/%.*/g, '').replace(/\s+/g, ' ');
  const phase = await typed(
    'The phase',
    index
      ? "A condition, perhaps with 'must', 'while' or 'exit'. Leave it empty to remove it."
      : 'Its part of the activation:',
    old,
  );
  if (phase || (phase === '' && index))
    await properties.edit((text) => withPhaseText(text, picture, wave, index, phase));
}

async function addPhase(wave: Picture['waves'][number]): Promise<void> {
  const phase = await typed(`The next phase of ${wave.name}`, 'Its condition:');
  if (phase) await properties.edit((text) => withPhase(text, wave, phase));
}

async function addWave(): Promise<void> {
  const wave = await typed('A new wave', 'Its name and its phases, as in ack: not Ack, Ack');
  if (wave) await properties.edit((text) => withLine(text, picture, `wave ${wave}`));
}

async function join(event: string): Promise<void> {
  const from = source.value;
  source.value = from === undefined ? event : undefined;
  if (from === undefined || from === event || event === 'start') return;
  const kinds = from === 'start' ? ['leadsto'] : ['conflicts', 'leadsto', 'precedes'];
  const answer = await shell.ask({ title: `An arc from ${from} to ${event}`, choices: kinds });
  if (answer) await properties.edit((text) => withLine(text, picture, `${from} ${answer.choice} ${event}`));
}

async function editArc(arc: Picture['arcs'][number]): Promise<void> {
  const answer = await shell.ask({
    title: arc.text,
    choices: ['Remove', ...(arc.kind === 'leadsto' ? [] : [arc.isWeak ? 'Make Strong' : 'Make Weak'])],
  });
  if (answer)
    await properties.edit((text) =>
      answer.choice === 'Remove' ? removed(text, arc.span) : withStrengthSwapped(text, arc),
    );
}
</script>

<template>
  <section
    class="timing"
    :data-diagram="picture.name"
    :class="{ broken: broken !== undefined }"
    @keydown.escape="source = undefined"
  >
    <div class="scroller">
      <div class="sheet" :style="{ width: `${picture.width + 28}px`, height: `${picture.height}px` }">
        <canvas ref="canvas" :style="{ width: `${picture.width}px`, height: `${picture.height}px` }" />
        <template v-for="(wave, w) in picture.waves" :key="wave.name">
          <template v-for="(phase, k) in wave.phases" :key="k">
            <button
              class="phase"
              :style="styleOf(phase)"
              :aria-label="`Edit phase ${k} of ${wave.name}`"
              @click="editPhase(w, k)"
            />
            <button
              class="event"
              :style="around(phase.x, phase.y + phase.height / 2)"
              :aria-label="`Event ${phase.event}`"
              :aria-pressed="source === phase.event"
              title="Click two events to join them with an arc"
              @click="join(phase.event)"
            />
          </template>
          <button
            :style="styleOf({ ...wave.phases[0], x: picture.width + 2, width: 22 })"
            :aria-label="`Add a phase to ${wave.name}`"
            title="Add a phase"
            @click="addPhase(wave)"
          >
            <CodIcon name="add" />
          </button>
        </template>
        <button
          v-for="(arc, k) in picture.arcs"
          :key="k"
          class="arc"
          :class="{ broken: arc.span.start === broken }"
          :style="styleOf(arc.handle)"
          :aria-label="arc.text"
          :title="arc.text"
          @click="editArc(arc)"
        />
      </div>
    </div>
    <div class="below">
      <button class="link" @click="addWave">Add a wave</button>
      <details>
        <summary>Automaton and LTL</summary>
        <pre class="mono">{{ [...automaton.slice(0, MOST_LINES), '', ...ltl.slice(-MOST_LINES)].join('\n') }}</pre>
      </details>
    </div>
  </section>
</template>

<style scoped>
.timing {
  margin: 8px 10px 0;
  padding-top: 6px;
  border-top: 1px solid var(--border);
}
.scroller,
pre {
  overflow-x: auto;
}
.sheet {
  position: relative;
}
.sheet canvas {
  display: block;
}
.sheet button {
  position: absolute;
  justify-content: center;
  min-height: 0;
  padding: 0;
}
.sheet :is(.phase, .arc):hover {
  background: var(--selected);
}
.event,
.arc {
  border-radius: 50%;
}
.sheet:hover .event,
.event:focus-visible {
  border: 1px solid var(--accent);
}
.sheet .event[aria-pressed='true'] {
  background: var(--accent);
}
.below {
  display: flex;
  gap: 14px;
  align-items: start;
  padding-bottom: 4px;
}
.below > button {
  flex: none;
}
details {
  min-width: 0;
}
summary {
  color: var(--muted);
  cursor: pointer;
}
pre {
  margin: 4px 0;
}
</style>
