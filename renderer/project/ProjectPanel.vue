<script setup lang="ts">
import { computed, reactive } from 'vue';
import { isDesignFile } from '../../core/jobs/formats';
import { baseName, extensionOf } from '../../core/source/files';
import { useDesign } from '../design/design-store';
import { useDump } from '../dump/dump-store';
import { useDocuments } from '../editor/documents-store';
import { useCommands } from '../shell/commands';
import { useProject } from './project-store';
import CodIcon from '../shell/CodIcon.vue';

const project = useProject();
const documents = useDocuments();
const design = useDesign();
const dump = useDump();
const commands = useCommands();
const folded = reactive(new Set<string>());

const rows = computed(() => {
  const listed = new Map<string, { path: string; depth: number; isFolder: boolean }>();
  for (const file of project.files) {
    const parts = file.split('/');
    for (let depth = 0; depth < parts.length; depth++) {
      const path = parts.slice(0, depth + 1).join('/');
      if (!listed.has(path)) listed.set(path, { path, depth, isFolder: depth < parts.length - 1 });
      if (folded.has(path)) break;
    }
  }
  return [...listed.values()];
});

function choose({ path, isFolder }: (typeof rows.value)[number]): void {
  if (!isFolder) void (extensionOf(path) === '.vcd' ? dump.open(path) : design.openFile(path));
  else if (!folded.delete(path)) folded.add(path);
}

function iconOf({ path, isFolder }: (typeof rows.value)[number]): string {
  if (isFolder) return folded.has(path) ? 'chevron-right' : 'chevron-down';
  return isDesignFile(path) ? 'circuit-board' : extensionOf(path) === '.vcd' ? 'pulse' : 'file';
}
</script>

<template>
  <div class="column">
    <div class="bar">
      <strong class="grow clip" :title="project.info?.root">{{ project.info?.name }}</strong>
      <button title="New file" aria-label="New file" @click="commands.newFile"><CodIcon name="new-file" /></button>
    </div>
    <div class="pane files">
      <p v-if="!rows.length" class="empty">This folder is empty. Start with New file.</p>
      <button
        v-for="row in rows"
        :key="row.path"
        class="row"
        :class="{ selected: row.path === documents.activeKey }"
        :style="{ paddingLeft: `${8 + 12 * row.depth}px` }"
        :title="row.path"
        @click="choose(row)"
      >
        <CodIcon :name="iconOf(row)" class="muted" />
        <span class="clip">{{ baseName(row.path) }}</span>
      </button>
    </div>
  </div>
</template>
