import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { PlacedEdit } from '../../core/eco/impact';
import type { RegisterRow } from '../../core/eco/tables';
import type { Span } from '../../core/source/source-file';
import { useDesign } from '../design/design-store';
import { useSelection } from '../design/selection-store';
import { useDocuments } from '../editor/documents-store';
import { useEco } from './eco-store';

type Side = PlacedEdit['lines'][number]['side'];

export const lineKey = (side: Side, file: string | undefined, line: number | undefined): string =>
  `${side} ${file}:${line}`;

/** What is picked in the ECO view: nets of the netlist, and lines of either version. It follows the one selection, and leads it. */
export const usePicked = defineStore('picked', () => {
  const design = useDesign();
  const documents = useDocuments();
  const eco = useEco();
  const selection = useSelection();
  const picked = shallowRef({ nets: new Set<string>(), lines: new Set<string>() });
  const edits = computed(() => eco.last?.result.edits ?? []);
  const keysOf = ({ lines }: PlacedEdit): string[] =>
    lines.map(({ side, span }) => lineKey(side, span.file, span.line));

  function reveal(side: Side, span: Span): void {
    const earlier = eco.record?.texts.find(({ path }) => path === span.file);
    if (side === 'before' && earlier) return documents.revealEarlier(span, earlier.text);
    const origins = design.netlist?.origins.flatMap((origin, id) =>
      origin.span.file === span.file && origin.span.line === span.line ? [id] : [],
    );
    if (origins?.length) selection.selectOrigins(origins, 'eco');
    else void documents.reveal(span);
  }

  function pickLines(lines: string[]): void {
    const nets = edits.value.filter((edit) => keysOf(edit).some((key) => lines.includes(key))).map(({ name }) => name);
    picked.value = { nets: new Set(nets), lines: new Set(lines) };
  }

  function pickLine(side: Side, file: string, line: number): void {
    const text =
      (side === 'before' ? eco.record?.texts : eco.last?.after.texts)?.find(({ path }) => path === file)?.text ?? '';
    const start = text.split('\n', line - 1).reduce((sum, row) => sum + row.length + 1, 0);
    pickLines([lineKey(side, file, line)]);
    reveal(side, { file, line, endLine: line, column: 1, start, end: start });
  }

  function pickNet(name?: string): void {
    const edit = edits.value.find((other) => other.name === name);
    picked.value = { nets: new Set(name === undefined ? [] : [name]), lines: new Set(edit ? keysOf(edit) : []) };
    if (edit?.lines.length) reveal(edit.lines[0].side, edit.lines[0].span);
  }

  function pickRegister({ registers, span }: RegisterRow): void {
    picked.value = { nets: new Set(registers), lines: new Set(span ? [lineKey('before', span.file, span.line)] : []) };
    if (span) reveal(eco.last?.result.diff.some(({ before }) => before === span.file) ? 'before' : 'after', span);
  }

  watch(
    () => selection.current,
    ({ by, origins }) => {
      const spans = origins.flatMap((origin) => design.netlist?.origins[origin].span ?? []);
      if (by !== 'eco') pickLines(spans.map(({ file, line }) => lineKey('after', file, line)));
    },
  );

  return { picked, pickLine, pickNet, pickRegister };
});
