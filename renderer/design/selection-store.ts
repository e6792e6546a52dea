import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import type { Role } from '../../core/netlist/netlist';
import { gatesOfOrigins, originsAtOffset } from '../../core/netlist/origins';
import type { Span } from '../../core/source/source-file';
import { useDocuments } from '../editor/documents-store';
import { useDesign } from './design-store';

export interface Selection {
  origins: number[];
  /** Set when one gate was picked; otherwise the gates follow from the origins. */
  gate?: number;
  gates: number[];
  /** The view that made it, and so need not reveal it. */
  by: string;
}

const NOTHING: Selection = { origins: [], gates: [], by: '' };

/** A port's or a signal's own line says less than the statement that drives it, and a reader's less still. */
const MINOR_ROLES: Role[] = ['signal', 'test'];

/** The one selection, which every view marks. */
export const useSelection = defineStore('selection', () => {
  const design = useDesign();
  const documents = useDocuments();
  const current = shallowRef(NOTHING);

  function land(origin?: number): void {
    const span = design.netlist?.origins[origin ?? -1]?.span;
    if (span && design.isCurrent && (documents.originals.has(span.file) || !design.compiled?.files.includes(span.file)))
      void documents.reveal(span);
  }

  function selectOrigins(origins: number[], by: string): void {
    if (!design.netlist) return;
    current.value = { origins, gates: gatesOfOrigins(design.netlist, origins).filter((gate) => gate > 0), by };
    if (by !== 'source') land(origins[0]);
  }

  /** With a span, the gate stands for what is written there, and the caller shows the source. */
  function selectGate(gate: number, by: string, span?: Span): void {
    if (!design.netlist) return;
    const { gates, origins: table } = design.netlist;
    const all = gates[gate].origins;
    const origins = all.filter((origin, k) => k === 0 || !MINOR_ROLES.includes(table[origin].role));
    const written = (span ? table : []).flatMap((origin, id) =>
      origin.span.file === span?.file && origin.span.start === span.start ? [id] : [],
    );
    current.value = { origins: written.length ? written : origins, gate, gates: [gate], by };
    if (!span) land(origins[0]);
  }

  /** Marks a gate, and moves no view. */
  const markGate = (gate: number): void =>
    void (current.value = {
      origins: design.netlist?.gates[gate].origins.slice(0, 1) ?? [],
      gate,
      gates: [gate],
      by: 'netlist',
    });

  function selectAt(file: string, offset: number): void {
    if (design.netlist && design.isCurrent) selectOrigins(originsAtOffset(design.netlist, file, offset), 'source');
  }

  const clear = (): void => void (current.value = NOTHING);
  watch(() => design.netlist, clear, { flush: 'sync' });

  return { current, selectOrigins, selectGate, markGate, selectAt, clear };
});
