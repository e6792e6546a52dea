/** A bar beside each line that made gates. It is thicker where they are many. */
import { RangeSet, StateEffect, StateField, type Extension } from '@codemirror/state';
import { gutter, GutterMarker } from '@codemirror/view';
import type { Netlist } from '../../core/netlist/netlist';
import { count } from '../../core/source/wording';

export interface Made {
  gates: number;
  registers: number;
}

class Bar extends GutterMarker {
  constructor(private readonly made: Made) {
    super();
  }

  override toDOM(): Node {
    const { gates, registers } = this.made;
    const title = [gates && count(gates, 'gate'), registers && count(registers, 'register')]
      .filter(Boolean)
      .join(' and ');
    const bar = Object.assign(document.createElement('div'), {
      className: registers ? 'made registers' : 'made',
      title,
    });
    bar.style.width = `${Math.min(6, 2 + Math.floor(Math.log2(gates + registers) / 1.5))}px`;
    return bar;
  }
}

/** By line. A gate counts for the statement that made it. */
export function madeIn({ gates, origins }: Netlist, path: string): Map<number, Made> {
  const lines = new Map<number, Made>();
  for (const { kind, fanin, origins: own } of gates) {
    const span = fanin.length ? origins[own[0]]?.span : undefined;
    const made =
      span?.file === path
        ? (lines.get(span.line) ?? lines.set(span.line, { gates: 0, registers: 0 }).get(span.line))
        : undefined;
    if (made) made[kind === 'register' ? 'registers' : 'gates']++;
  }
  return lines;
}

export const setMade = StateEffect.define<Map<number, Made>>();

const bars = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(current, { effects, changes, newDoc }) {
    const given = effects.find((effect) => effect.is(setMade))?.value as Map<number, Made> | undefined;
    const ranges =
      given &&
      [...given]
        .filter(([line]) => line <= newDoc.lines)
        .map(([line, made]) => new Bar(made).range(newDoc.line(line).from));
    return ranges ? RangeSet.of(ranges, true) : current.map(changes);
  },
});

export function gateGutter(select: (line: number) => void): Extension {
  return [
    bars,
    gutter({
      class: 'gate-gutter',
      markers: (view) => view.state.field(bars),
      domEventHandlers: { mousedown: (view, { from }) => (select(view.state.doc.lineAt(from).number), true) },
    }),
  ];
}
