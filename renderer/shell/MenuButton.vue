<script setup lang="ts">
import { nextTick, ref, useTemplateRef } from 'vue';
import CodIcon from './CodIcon.vue';

export interface MenuItem {
  title: string;
  isChecked?: boolean;
  isDisabled?: boolean;
  run(): unknown;
}

defineProps<{ label: string; icon: string; items: MenuItem[] }>();
const [opener, menu] = [useTemplateRef('opener'), useTemplateRef('menu')];
const place = ref<{ top: string; left: string }>();
const WIDTH = 260;

async function open(): Promise<void> {
  const { bottom = 0, right = 0 } = opener.value?.getBoundingClientRect() ?? {};
  place.value = { top: `${bottom + 2}px`, left: `${Math.max(4, right - WIDTH)}px` };
  await nextTick();
  const { height = 0 } = menu.value?.getBoundingClientRect() ?? {};
  place.value = { ...place.value, top: `${Math.min(bottom + 2, window.innerHeight - height - 4)}px` };
  move(1);
}

function move(step: number): void {
  const buttons = [...(menu.value?.querySelectorAll<HTMLElement>('button:enabled') ?? [])];
  (buttons.at((buttons.indexOf(document.activeElement as HTMLElement) + step) % buttons.length) ?? menu.value)?.focus();
}

function close(item?: MenuItem): void {
  place.value = undefined;
  opener.value?.focus();
  item?.run();
}
</script>

<template>
  <button
    ref="opener"
    :title="label"
    :aria-label="label"
    aria-haspopup="menu"
    :aria-expanded="place !== undefined"
    @click.stop="open"
  >
    <CodIcon :name="icon" />
  </button>
  <Teleport v-if="place" to="body">
    <div class="backdrop" @pointerdown.self="close()">
      <div
        ref="menu"
        class="menu"
        role="menu"
        tabindex="-1"
        :aria-label="label"
        :style="{ ...place, width: `${WIDTH}px` }"
        @keydown.down.prevent="move(1)"
        @keydown.up.prevent="move(-1)"
        @keydown.esc="close()"
        @keydown.tab.prevent="close()"
      >
        <button
          v-for="item in items"
          :key="item.title"
          class="row"
          :role="item.isChecked === undefined ? 'menuitem' : 'menuitemcheckbox'"
          :aria-checked="item.isChecked"
          :disabled="item.isDisabled"
          @click="close(item)"
        >
          <CodIcon :name="item.isChecked ? 'check' : 'blank'" />{{ item.title }}
        </button>
      </div>
    </div>
  </Teleport>
</template>

<style scoped>
.backdrop {
  position: fixed;
  z-index: 900;
  inset: 0;
}
.menu {
  position: fixed;
  padding: 4px 0;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--panel);
  box-shadow: 0 3px 14px #0003;
}
.menu .row {
  padding: 4px 8px;
}
.menu .row:focus {
  outline: none;
  background: var(--selected);
}
</style>
