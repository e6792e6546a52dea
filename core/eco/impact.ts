/** What a patch does to a netlist, and which lines of the new source ask for it. */
import { nodeOf } from '../netlist/literal';
import { fanoutsOf, isLogic, registersOf, type Netlist } from '../netlist/netlist';
import type { Span } from '../source/source-file';
import { plainName, type NetEdit } from './apply-edits';
import type { GateChange } from './changes';
import { registersIn, type SourceLine } from './correspondence';
import type { Change } from './specification';

export interface PlacedEdit extends NetEdit {
  /** The edited lines that reach the same outputs and registers. `before` is for text that was only deleted. */
  lines: { side: 'before' | 'after'; span: Span }[];
  /** Where the gate came from in the old source. */
  origins: SourceLine[];
}

const MOST_LINES = 4;

/** `changes` are those from the old source to the new one. */
export function placeEdits(
  edits: NetEdit[],
  patched: Netlist,
  { wanted, correspondence, successors }: Change,
  changes: GateChange[],
): PlacedEdit[] {
  const fanouts = fanoutsOf(patched);
  const gates = new Map(patched.gates.map(({ name }, id) => [name, id]));
  const outputs = new Map(wanted.outputs.map(({ name, net }) => [name, nodeOf(net)]));
  const newRegisters = new Map(registersOf(wanted).map((id) => [plainName(wanted.gates[id].name), id]));
  const sourceRegisters = (name: string): number[] => {
    const meaning = correspondence.meanings.get(name);
    return meaning
      ? registersIn(correspondence, meaning).flatMap((read) => successors.get(read) ?? [])
      : [newRegisters.get(name) ?? newRegisters.get(name.replace(/_\d+$/, '')) ?? []].flat();
  };
  const edited = changes.filter(({ place }) => place?.isEdited);
  const distinct = (chosen: GateChange[]): PlacedEdit['lines'] =>
    [
      ...new Map(
        chosen.flatMap(({ place }) =>
          place
            ? [[`${place.side} ${place.span.file}:${place.span.line}`, { side: place.side, span: place.span }] as const]
            : [],
        ),
      ).values(),
    ].slice(0, MOST_LINES);
  const everywhere = distinct(
    edited.some(({ place }) => place?.side === 'after')
      ? edited.filter(({ place }) => place?.side === 'after')
      : edited.length
        ? edited
        : changes,
  );
  const linesFor = (name: string): PlacedEdit['lines'] => {
    const start = gates.get(name);
    const ahead = new Set(start === undefined ? [] : [start]);
    for (const id of ahead) if (isLogic(patched.gates[id])) for (const reader of fanouts[id]) ahead.add(reader);
    const registers = new Set(
      [...ahead].flatMap((id) =>
        patched.gates[id].kind === 'register' ? sourceRegisters(patched.gates[id].name) : [],
      ),
    );
    const ports = patched.outputs.filter(({ net }) => ahead.has(nodeOf(net))).map((port) => port.name);
    const behind = new Set([...registers, ...ports.flatMap((port) => outputs.get(port) ?? [])]);
    for (const id of behind)
      if (isLogic(wanted.gates[id]) || registers.has(id))
        for (const operand of wanted.gates[id].fanin) behind.add(nodeOf(operand));
    const reaching = edited.filter(({ kind, name: own, after }) =>
      kind === 'output' ? ports.includes(own) : after && behind.has(after.gate),
    );
    const own = reaching.filter(({ place }) => place?.side === 'after');
    return reaching.length ? distinct(own.length ? own : reaching) : everywhere;
  };
  return edits.map((edit) => ({
    ...edit,
    lines: everywhere.length > 1 ? linesFor(edit.name) : everywhere,
    origins: correspondence.gates.get(edit.name)?.origins ?? [],
  }));
}
