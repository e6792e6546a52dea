import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { CALLS } from '../../core/properties/operators';
import { KEYWORDS, SOFT_KEYWORDS, STATEMENTS, TOKEN } from '../../core/properties/tokens';
import { useProperties } from '../properties/properties-store';
import { tokenColours } from './verilog-language';

const WORD = new RegExp(`^(?:${TOKEN.source})`);

const language = StreamLanguage.define({
  languageData: { commentTokens: { line: '%' } },
  token(stream) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^%.*/)) return 'comment';
    stream.match(WORD);
    const word = stream.current();
    if (STATEMENTS.includes(word)) return 'definitionKeyword';
    if (KEYWORDS.includes(word) || SOFT_KEYWORDS.includes(word) || (CALLS.has(word) && stream.peek() === '('))
      return 'keyword';
    return /^[\d"]/.test(word) ? 'number' : null;
  },
});

/** The design's signals, the file's definitions and the operators. */
function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[\w?.]*/);
  if (!word || (word.text.length < 2 && !context.explicit) || context.matchBefore(/%.*/)) return null;
  const defined = Array.from(
    context.state.doc.toString().matchAll(/\b(?:define|diagram)\s+(\w+)/g),
    ([, name]) => name,
  );
  const kinds = {
    property: useProperties().contents?.names ?? [],
    function: [...defined, ...CALLS.keys()],
    keyword: [...KEYWORDS, ...SOFT_KEYWORDS],
  };
  return {
    from: word.from,
    options: Object.entries(kinds).flatMap(([type, labels]) => labels.map((label) => ({ label, type }))),
    validFor: /^[\w?.]*$/,
  };
}

export const propertiesSupport = [language, syntaxHighlighting(tokenColours), autocompletion({ override: [complete] })];
