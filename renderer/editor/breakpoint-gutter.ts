import { RangeSet, StateEffect, StateField, type Extension } from '@codemirror/state';
import { gutter, GutterMarker } from '@codemirror/view';

class Dot extends GutterMarker {
  constructor(private readonly isBound: boolean) {
    super();
  }

  override toDOM(): Node {
    const dot = document.createElement('span');
    dot.className = this.isBound ? 'breakpoint' : 'breakpoint unbound';
    dot.title = this.isBound ? 'Run stops when a statement here starts' : 'No statement of this design starts here';
    return dot;
  }
}

export const setBreakpoints = StateEffect.define<{ line: number; isBound: boolean }[]>();

const dots = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(current, { effects, changes, newDoc }) {
    const given = effects.find((effect) => effect.is(setBreakpoints))?.value as
      { line: number; isBound: boolean }[] | undefined;
    const ranges = given
      ?.filter(({ line }) => line <= newDoc.lines)
      .map(({ line, isBound }) => new Dot(isBound).range(newDoc.line(line).from));
    return ranges ? RangeSet.of(ranges, true) : current.map(changes);
  },
});

export function breakpointGutter(toggle: (line: number) => void): Extension {
  return [
    dots,
    gutter({
      class: 'breakpoint-gutter',
      markers: (view) => view.state.field(dots),
      renderEmptyElements: true,
      domEventHandlers: { mousedown: (view, { from }) => (toggle(view.state.doc.lineAt(from).number), true) },
    }),
  ];
}
