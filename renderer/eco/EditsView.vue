<script setup lang="ts">
import { onBeforeUnmount, ref, watch } from 'vue';
import { baseName } from '../../core/source/files';
import { useEco } from './eco-store';
import { usePicked } from './picked-store';

const TYPING_PAUSE_MILLISECONDS = 700;
const MOST_SHOWN = 200;
const HINT =
  'One equation a line, over the nets of the netlist and the registers of the source:\n\nNET = old and not OTHER\nnext(REGISTER) = A or B\nregister NEW initially 0';

const eco = useEco();
const picking = usePicked();
const typed = ref(eco.equations);
let timer: number | undefined;

function commit(): void {
  clearTimeout(timer);
  eco.edit(typed.value);
}

function wait(): void {
  clearTimeout(timer);
  timer = window.setTimeout(commit, TYPING_PAUSE_MILLISECONDS);
}

watch(
  () => eco.equations,
  (text) => (typed.value = text),
);
onBeforeUnmount(() => clearTimeout(timer));
</script>

<template>
  <textarea
    v-model="typed"
    class="mono"
    aria-label="Equations"
    spellcheck="false"
    :placeholder="HINT"
    @input="wait"
    @blur="commit"
  />
  <div v-if="eco.last?.result.edits.length" class="pane edits">
    <button
      v-for="{ change, kind, name, before, lines } in eco.last.result.edits.slice(0, MOST_SHOWN)"
      :key="`${kind} ${name}`"
      class="row"
      :class="{ selected: picking.picked.nets.has(name) }"
      @click="picking.pickNet(name)"
    >
      <span class="fate legend"
        ><span :class="change">{{ change }}</span></span
      >
      <span class="mono grow clip" :title="before"
        ><b>{{ name }}</b> <span v-if="before" class="muted">was {{ before }}</span></span
      >
      <span v-if="lines.length" class="muted">{{ baseName(lines[0].span.file) }}:{{ lines[0].span.line }}</span>
    </button>
  </div>
</template>
