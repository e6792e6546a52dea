<script setup lang="ts">
import { computed, reactive, ref, useId, useTemplateRef } from 'vue';
import { isDesignFile } from '../../core/jobs/formats';
import { baseName, extensionOf, folderOf } from '../../core/source/files';
import { useDesign } from '../design/design-store';
import { useDocuments } from '../editor/documents-store';
import CodIcon from '../shell/CodIcon.vue';
import MenuButton, { type MenuItem } from '../shell/MenuButton.vue';
import { useFileActions } from './file-actions';
import { useProject } from './project-store';

interface Row {
  path: string;
  depth: number;
  isFolder: boolean;
}

const project = useProject();
const design = useDesign();
const documents = useDocuments();
const files = useFileActions();
const folded = reactive(new Set<string>());
const tree = useTemplateRef('tree');
const prefix = useId();
/** The row that the keys and the menu act on. */
const current = ref<string>();

const rows = computed(() => {
  const listed = new Map<string, Row>();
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
const place = computed(() => rows.value.findIndex(({ path }) => path === current.value));

function choose({ path, isFolder }: Row): void {
  current.value = path;
  if (!isFolder) void files.open(path);
  else if (!folded.delete(path)) folded.add(path);
}

function iconOf({ path, isFolder }: Row): string {
  if (isFolder) return folded.has(path) ? 'chevron-right' : 'chevron-down';
  return isDesignFile(path) ? 'circuit-board' : extensionOf(path) === '.vcd' ? 'pulse' : 'file';
}

const menuOf = ({ path, isFolder }: Row): MenuItem[] => [
  { title: 'New File Here…', run: () => files.create(isFolder ? path : folderOf(path).replace(/^\.$/, '')) },
  { title: 'Rename… (F2)', run: () => files.rename(path) },
  { title: 'Delete… (Delete)', run: () => files.remove(path) },
];

function onKey(event: KeyboardEvent): void {
  const row = rows.value[place.value] as Row | undefined;
  const move = (step: number): void => {
    current.value = rows.value[Math.max(0, place.value + step)]?.path ?? current.value;
    tree.value?.children[place.value]?.scrollIntoView({ block: 'nearest' });
  };
  const actions: Record<string, () => unknown> = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    ArrowLeft: () => row?.isFolder && folded.add(row.path),
    ArrowRight: () => row && folded.delete(row.path),
    Enter: () => row && choose(row),
    F2: () => row && files.rename(row.path),
    Delete: () => row && files.remove(row.path),
  };
  if (event.target !== tree.value || !Object.hasOwn(actions, event.key)) return;
  event.preventDefault();
  actions[event.key]();
}
</script>

<template>
  <div class="column">
    <div class="bar">
      <strong class="grow clip" :title="project.info?.root">{{ project.info?.name }}</strong>
      <button title="New file (Ctrl+N)" aria-label="New file" @click="files.create()">
        <CodIcon name="new-file" />
      </button>
    </div>
    <p v-if="!rows.length" class="empty">This folder is empty. Start with New file.</p>
    <div
      v-else
      ref="tree"
      class="pane files"
      role="tree"
      tabindex="0"
      aria-label="Files"
      :aria-activedescendant="place < 0 ? undefined : `${prefix}-${place}`"
      @keydown="onKey"
    >
      <div
        v-for="(row, k) in rows"
        :id="`${prefix}-${k}`"
        :key="row.path"
        class="row"
        :class="{ current: k === place }"
        role="treeitem"
        :aria-label="baseName(row.path)"
        :aria-level="row.depth + 1"
        :aria-selected="row.path === (documents.activeKey ?? design.file)"
        :aria-expanded="row.isFolder ? !folded.has(row.path) : undefined"
        :style="{ paddingLeft: `${8 + 12 * row.depth}px` }"
        :title="row.path"
        @click="choose(row)"
        @contextmenu.prevent="($event.currentTarget as Element).querySelector('button')?.click()"
      >
        <CodIcon :name="iconOf(row)" class="muted" />
        <span class="grow clip">{{ baseName(row.path) }}</span>
        <span class="more"
          ><MenuButton :label="`More for ${baseName(row.path)}`" icon="ellipsis" :items="menuOf(row)"
        /></span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.row {
  display: flex;
  gap: 5px;
  align-items: center;
  height: 22px;
  cursor: pointer;
}
.row:hover {
  background: var(--hover);
}
.row[aria-selected='true'] {
  background: var(--selected);
}
.files:focus-visible {
  outline: none;
}
.files:focus-visible .current,
.files:focus-visible:not([aria-activedescendant]) {
  outline: 1px solid var(--accent);
  outline-offset: -1px;
}
.more {
  display: flex;
}
.row:not(:hover, :focus-within) .more:not(:has([aria-expanded='true'])) {
  display: none;
}
.more :deep(button) {
  padding: 2px 4px;
}
</style>
