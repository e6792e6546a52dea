<script setup lang="ts">
import { useLanguage } from '../editor/language-store';
import CodIcon from '../shell/CodIcon.vue';
import { useSearch } from './search-store';

const MOST_SHOWN = 500;
const OPTIONS = [
  ['heedsCase', 'case-sensitive', 'Match case'],
  ['isWord', 'whole-word', 'Whole words'],
  ['isPattern', 'regex', 'Regular expression'],
] as const;

const language = useLanguage();
const search = useSearch();
</script>

<template>
  <div class="column search">
    <div class="bar">
      <input
        v-model="search.request.query"
        type="text"
        placeholder="Search the project"
        aria-label="Search the project"
        spellcheck="false"
        @focus="($event.target as HTMLInputElement).select()"
        @keydown.enter="search.run"
      />
      <button
        v-for="[option, icon, title] in OPTIONS"
        :key="option"
        :title="title"
        :aria-label="title"
        :aria-pressed="search.request[option]"
        @click="search.request[option] = !search.request[option]"
      >
        <CodIcon :name="icon" />
      </button>
      <span class="clip muted summary" role="status">{{ search.found?.summary }}</span>
    </div>
    <div class="pane">
      <button
        v-for="({ span, before, text, after }, k) in search.found?.matches.slice(0, MOST_SHOWN)"
        :key="k"
        class="row"
        @click="language.goTo(span)"
      >
        <span class="muted clip place">{{ span.file }}:{{ span.line }}</span>
        <span class="mono grow clip"
          >{{ before }}<mark>{{ text }}</mark
          >{{ after }}</span
        >
      </button>
      <p v-if="(search.found?.matches.length ?? 0) > MOST_SHOWN" class="empty">
        Only the first {{ MOST_SHOWN }} are listed.
      </p>
    </div>
  </div>
</template>

<style scoped>
input[type='text'] {
  width: 280px;
  padding-block: 1px;
}
[aria-pressed='true'] {
  color: var(--accent);
  background: var(--selected);
}
.summary {
  padding-left: 8px;
}
.place {
  flex: none;
  width: 180px;
}
mark {
  border-radius: 2px;
  color: inherit;
  background: var(--warning-fill);
  font-weight: bold;
}
</style>
