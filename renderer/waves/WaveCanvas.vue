<script setup lang="ts">
import { shallowRef, useTemplateRef, watchEffect } from 'vue';
import type { Band } from '../../core/properties/explain';
import { paintWave, ROW_HEIGHT, rulerTimes } from '../../core/waves/paint-wave';
import { valueIn } from '../../core/waves/wave';
import { canvasPen } from '../diagram/canvas-pen';
import { useTheme } from '../shell/theme-store';
import type { TimeAxis } from './use-time-axis';
import type { WaveRow } from './use-wave-list';

/** Under the ruler stand `rows`, of which the first starts `offset` pixels above it. */
const {
  rows,
  offset,
  height,
  axis,
  cursor,
  markers,
  rebootTicks = 0,
  bands = [],
  chosen,
  isTicks,
} = defineProps<{
  rows: WaveRow[];
  offset: number;
  height: number;
  axis: TimeAxis;
  cursor?: number;
  markers: number[];
  rebootTicks?: number;
  bands?: Band[];
  chosen: string[];
  isTicks: boolean;
}>();
const emit = defineEmits<{
  point: [time: number, row?: WaveRow];
  open: [time: number, row: WaveRow];
  draw: [row: WaveRow, first: number, last: number, isHigh: boolean];
}>();

const RULER = 24;
const theme = useTheme();
const canvas = useTemplateRef('canvas');
/** The ticks that a drag on an input is about to set. */
const stroke = shallowRef<{ row: WaveRow; first: number; last: number; isHigh: boolean }>();

watchEffect(
  () => {
    const strip = axis.strip.value;
    const { from, scale, width, end } = strip;
    if (!canvas.value || width <= 0) return;
    const pen = canvasPen(canvas.value, { width, height }, theme.palette, { repeats: false });
    const xOf = (time: number): number => Math.round((time - from) * scale) + 0.5;
    const band = (first: number, last: number, top = 0, bottom = height): string =>
      `M${xOf(first)} ${top}H${xOf(last)}V${bottom}H${xOf(first)}z`;
    const shift = Number(isTicks);
    const times = rulerTimes(
      strip,
      isTicks ? 14 + 7 * String(end).length : 50 + 7 * String(Math.round(end)).length,
      shift,
    ).filter((time) => time >= shift);
    pen.path(times.map((time) => `M${xOf(time - shift)} 0V${height}`).join(''), { stroke: 'chrome' });
    rows.forEach((row, k) => {
      pen.moveTo(0, RULER + k * ROW_HEIGHT - offset);
      if (chosen.includes(row.key)) pen.path(`M0 0H${width}V${ROW_HEIGHT}H0z`, { fill: 'accent', opacity: 0.07 });
      if (row.wave) paintWave(pen, row.wave, strip, row.radix);
      const own = stroke.value?.row.key === row.key ? stroke.value : undefined;
      if (own)
        pen.path(
          band(
            Math.min(own.first, own.last),
            Math.max(own.first, own.last) + 1,
            own.isHigh ? 4 : ROW_HEIGHT - 7,
            ROW_HEIGHT - 4,
          ),
          { fill: 'accent', opacity: 0.5 },
        );
    });
    pen.moveTo(0, 0);
    pen.path(`M-1 -1H${width + 1}V${RULER - 0.5}H-1z`, { fill: 'panel', stroke: 'border' });
    for (const time of times)
      pen.text(String(time), xOf(time - shift / 2) + 3 * (1 - shift), 16, {
        colour: time - shift === cursor ? 'accent' : time > end ? 'low' : 'muted',
        anchor: isTicks ? 'middle' : 'start',
        isBold: time - shift === cursor,
      });
    if (rebootTicks) {
      pen.path(band(0, rebootTicks, -1, height + 1), { fill: 'muted', opacity: 0.1 });
      pen.text('reboot', xOf(0) + 2, height - 5, { colour: 'muted', size: 10 });
    }
    // Each band takes the lowest lane that has room for its label.
    const lanes: number[] = [];
    for (const { first, last, label } of bands) {
      const [left, right] = [xOf(first) + 2, xOf(last + 1) - 2];
      const free = lanes.findIndex((taken) => taken <= left);
      const lane = free < 0 ? lanes.length : free;
      const bottom = height - 3 - 17 * lane;
      if (bottom < height / 2) continue;
      lanes[lane] = Math.max(right, left + 6 + 6.1 * label.length);
      pen.path(`M${left} ${bottom}H${lanes[lane]}v-15H${left}z`, { fill: 'surface', opacity: 0.85 });
      pen.path(`M${left} ${bottom}H${right}v-15H${left}z`, { fill: 'warning-fill' });
      pen.path(`M${left} ${bottom - 5}v5H${right}v-5`, { stroke: 'warning' });
      pen.text(label, left + 3, bottom - 4, { colour: 'text', size: 10, anchor: 'start' });
    }
    if (cursor !== undefined)
      pen.path(band(cursor, cursor + shift, -1, height + 1), { fill: 'accent', opacity: 0.08, stroke: 'accent' });
    markers.forEach((time, k) => {
      pen.path(`M${xOf(time)} ${RULER}V${height}`, { stroke: 'literal', dash: [4, 3] });
      pen.path(`M${xOf(time)} ${RULER - 1}v-12h13v12z`, { fill: 'literal' });
      pen.text(String.fromCharCode(65 + (k % 26)), xOf(time) + 6.5, RULER - 3.5, {
        colour: 'surface',
        size: 10,
        isBold: true,
      });
    });
  },
  { flush: 'post' },
);

const timeOf = ({ offsetX }: MouseEvent): number =>
  Math.max(0, (isTicks ? Math.floor : Math.round)(axis.timeAt(offsetX)));
const rowOf = ({ offsetY }: MouseEvent): WaveRow | undefined =>
  offsetY < RULER ? undefined : rows[Math.floor((offsetY - RULER + offset) / ROW_HEIGHT)];
let pressed: { time: number; row?: WaveRow } | undefined;

function onDown(event: PointerEvent): void {
  pressed = { time: timeOf(event), row: rowOf(event) };
  canvas.value?.setPointerCapture(event.pointerId);
}

/** A drag on an input's wire draws the level that it did not start at. Any other drag takes the cursor along. */
function onMove(event: PointerEvent): void {
  const [time, wave] = [timeOf(event), pressed?.row?.wave];
  if (!pressed || (time === pressed.time && !stroke.value)) return;
  if (!pressed.row || wave?.inputs?.length !== 1) return emit('point', time);
  const level = pressed.time < axis.strip.value.end ? valueIn(wave.track(), pressed.time) : '';
  stroke.value = {
    row: pressed.row,
    first: pressed.time,
    last: time,
    isHigh: !level || (wave.kind === 'bits' && level === '0'),
  };
}

function onUp(event: PointerEvent): void {
  const drawn = stroke.value;
  if (drawn)
    emit('draw', drawn.row, Math.min(drawn.first, drawn.last), Math.max(drawn.first, drawn.last), drawn.isHigh);
  else if (pressed) emit('point', timeOf(event), pressed.row);
  stroke.value = pressed = undefined;
}

function onWheel(event: WheelEvent): void {
  const { from, scale } = axis.strip.value;
  if (event.ctrlKey || event.metaKey) axis.zoom(Math.exp(-event.deltaY / 300), axis.timeAt(event.offsetX));
  else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY))
    axis.moveTo(from + (event.deltaX || event.deltaY) / scale);
  else return;
  event.preventDefault();
}
</script>

<template>
  <canvas
    ref="canvas"
    aria-hidden="true"
    :style="{ width: `${axis.strip.value.width}px`, height: `${height}px` }"
    @pointerdown.left="onDown"
    @pointermove="onMove"
    @pointerup="onUp"
    @dblclick="rowOf($event) && emit('open', timeOf($event), rowOf($event) as WaveRow)"
    @wheel="onWheel"
  />
</template>
