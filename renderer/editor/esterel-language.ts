import { RangeSetBuilder, StateField, type EditorState } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { colouredRanges } from '../../core/esterel/tokens';

/** Past this many characters, lexing the whole text at each key would be felt. */
const LONGEST_COLOURED = 500_000;

function colour(state: EditorState): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  for (const { start, end, kind } of state.doc.length > LONGEST_COLOURED ? [] : colouredRanges(state.doc.toString())) {
    if (kind !== 'name' && kind !== 'punctuation') builder.add(start, end, Decoration.mark({ class: `token-${kind}` }));
  }
  return builder.finish();
}

/** Colours Esterel with the compiler's own tokens. */
export const esterelColours = StateField.define<DecorationSet>({
  create: colour,
  update: (colours, { docChanged, state }) => (docChanged ? colour(state) : colours),
  provide: (field) => EditorView.decorations.from(field),
});
