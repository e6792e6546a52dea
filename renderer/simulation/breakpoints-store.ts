import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Breakpoint } from '../../core/simulate/breakpoints';
import { useDesign } from '../design/design-store';
import { useProject } from '../project/project-store';

/** Where Run stops: on lines, which the editor moves with the text, and on a condition. */
export const useBreakpoints = defineStore('breakpoints', () => {
  const design = useDesign();
  const project = useProject();
  const lines = shallowRef(new Map<string, number[]>());
  const condition = ref('');

  /** Whether a statement of the design on show starts on the line. */
  const isBound = (file: string, line: number): boolean =>
    design.netlist?.origins.some(
      ({ role, span }) => role === 'go' && span.file === file && span.line <= line && line <= span.endLine,
    ) ?? false;

  const active = computed((): Breakpoint[] => [
    ...[...lines.value].flatMap(([file, own]) =>
      own.filter((line) => isBound(file, line)).map((line) => ({ file, line })),
    ),
    ...(condition.value.trim() ? [{ condition: condition.value.trim() }] : []),
  ]);

  function set(file: string, own: number[]): void {
    lines.value = new Map(lines.value).set(
      file,
      [...new Set(own)].sort((a, b) => a - b),
    );
  }

  function toggle(file: string, line: number): void {
    const own = lines.value.get(file) ?? [];
    set(file, own.includes(line) ? own.filter((other) => other !== line) : [...own, line]);
  }

  watch(
    () => project.info?.root,
    () => (lines.value = new Map()),
  );
  watch(
    () => design.file,
    () => (condition.value = ''),
  );

  return { lines, condition, active, isBound, set, toggle };
});
