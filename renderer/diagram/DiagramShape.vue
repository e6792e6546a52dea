<script setup lang="ts">
import { computed } from 'vue';
import { SYMBOL_WIDTH } from '../../core/diagram/netlist-sketch';
import { BUBBLE_RADIUS, isGateShape, outlineOf, pinX } from '../../core/diagram/outlines';
import { LINE_HEIGHT, shorten, type Pin, type Shape } from '../../core/diagram/scene';
import { isWide } from '../../core/netlist/data';
import { wordOf } from '../../core/simulate/frames';

const { shape, frame = '' } = defineProps<{ shape: Shape; frame?: string }>();

const caption = computed(() => {
  const { kind, width, height, inset = 0, text, signal } = shape;
  if (isGateShape(shape)) return { x: inset + SYMBOL_WIDTH / 2, y: height - 3, text: signal ?? text };
  if (kind === 'instance' || kind === 'preemption' || kind === 'machine') return { x: 8, y: 15, text };
  if (kind === 'state') return { x: width / 2, y: 17, text };
  if (kind === 'block') return { x: width / 2 - 7, y: 17, text };
  const shift = kind === 'input' || kind === 'output' ? inset / 2 - 3 : 0;
  return {
    x: width / 2 + shift,
    y: height / 2 + 3.8,
    text: text || (kind === 'surface' || kind === 'depth' ? kind : ''),
  };
});

/** A wire's value stands in its gate. An operator has its symbol there, and a word needs more room, so theirs stand above. */
const value = computed(() => {
  const { kind, type, gate = 0, height } = shape;
  if (!frame || !isGateShape(shape)) return undefined;
  const text = type ? shorten(wordOf(frame, gate << 1, type), 12) : frame[gate];
  const isAbove = kind === 'operator' || isWide(type);
  return {
    text: text === 'x' ? '⊥' : text,
    x: caption.value.x + (kind === 'buffer' ? -7 : 0),
    y: isAbove ? -3 : (height - 15) / 2 + 4,
  };
});

/** From the edge of the shape, or from the pin's label, to the symbol. */
function stub(pin: Pin): string {
  const start = pin.side === 'out' ? shape.width : pin.isWired ? 0 : (shape.inset ?? 0) - 9;
  return `M${start} ${pin.y}H${pinX(shape, pin)}`;
}

function labelX(pin: Pin): number {
  if (shape.kind !== 'block') return (shape.inset ?? 0) - 11;
  return pin.side === 'in' ? 5 : shape.width - 5;
}
</script>

<template>
  <g
    class="shape"
    :class="[shape.kind, { initial: shape.isInitial }]"
    :transform="`translate(${shape.x} ${shape.y})`"
    :data-shape="shape.id"
    :data-text="shape.text"
  >
    <path
      v-for="(pin, k) in shape.pins"
      :key="k"
      class="wire net"
      :class="{ wide: pin.isWide }"
      :data-level="frame[pin.gate]"
      :d="stub(pin)"
    />
    <path class="outline" :d="outlineOf(shape)" />
    <rect v-if="shape.isFinal" class="inner" x="3" y="3" rx="7" :width="shape.width - 6" :height="shape.height - 6" />
    <text
      v-for="(line, k) in shape.lines"
      :key="k"
      class="detail"
      :x="shape.width / 2"
      :y="17 + LINE_HEIGHT * (k + 1)"
      >{{ line }}</text
    >
    <text
      v-if="shape.symbol"
      class="symbol"
      :class="{ word: shape.symbol.length > 1 }"
      :x="caption.x"
      :y="(shape.height - 15) / 2 + 4"
      >{{ shape.symbol }}</text
    >
    <path v-if="shape.kind === 'block'" class="plus" :d="`M${shape.width - 18} 13h8m-4-4v8`" />
    <template v-for="(pin, k) in shape.pins" :key="k">
      <circle
        v-if="pin.isNegated"
        class="bubble"
        :cx="pinX(shape, pin) + (pin.side === 'in' ? -BUBBLE_RADIUS : BUBBLE_RADIUS)"
        :cy="pin.y"
        :r="BUBBLE_RADIUS"
      />
      <text
        v-if="pin.text"
        class="pin"
        :class="pin.side"
        :data-level="frame[pin.gate]"
        :x="labelX(pin)"
        :y="pin.y + 3.5"
        >{{ pin.text }}</text
      >
    </template>
    <text v-if="value" class="value" :class="{ word: shape.type }" :x="value.x" :y="value.y">{{ value.text }}</text>
    <text class="caption" :class="{ signal: shape.signal }" :x="caption.x" :y="caption.y">{{ caption.text }}</text>
    <title v-if="shape.kind === 'block'">Double-click to open {{ shape.text }}</title>
  </g>
</template>
