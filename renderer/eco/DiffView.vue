<script setup lang="ts">
import type { DiffLine, FileDiff } from '../../core/eco/source-diff';
import { useEco } from './eco-store';
import { lineKey, usePicked } from './picked-store';

const eco = useEco();
const picking = usePicked();

const placeOf = (
  file: FileDiff,
  { before, after }: DiffLine,
): [side: 'before' | 'after', file: string, line: number] =>
  after === undefined ? ['before', file.before ?? '', before ?? 1] : ['after', file.after ?? '', after];
const changeOf = ({ before, after }: DiffLine) =>
  before === undefined ? 'added' : after === undefined ? 'removed' : 'same';
</script>

<template>
  <div class="pane diff mono">
    <p v-if="eco.last && !eco.last.result.diff.length" class="empty">
      The source is as it was signed off. Edit it, and the change shows here.
    </p>
    <template v-for="file in eco.last?.result.diff" :key="file.after ?? file.before">
      <div v-for="(hunk, k) in file.hunks" :key="k" class="hunk">
        <div v-if="!k && (eco.last?.result.diff.length ?? 0) > 1" class="muted file">
          {{ file.after ?? file.before }}
        </div>
        <button
          v-for="(line, n) in hunk"
          :key="n"
          class="row"
          :class="[changeOf(line), { selected: picking.picked.lines.has(lineKey(...placeOf(file, line))) }]"
          @click="picking.pickLine(...placeOf(file, line))"
        >
          <span class="number muted">{{ line.after ?? line.before }}</span>
          <span>{{ { added: '+', removed: '−', same: ' ' }[changeOf(line)] }} {{ line.text }}</span>
        </button>
      </div>
    </template>
  </div>
</template>
