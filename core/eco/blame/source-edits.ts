/** Small edits of a program, of the kinds that a late change makes: another state, priority, term or signal. */
import {
  childrenOf,
  statementsIn,
  type Delay,
  type Expression,
  type Module,
  type Statement,
} from '../../esterel/syntax';
import type { SourceFile, Span } from '../../source/source-file';

export interface SourceEdit {
  span: Span;
  becomes: string;
  /** From 0 to 1. */
  likelihood: number;
}

function delaysOf(statement: Statement): Delay[] {
  if ('delay' in statement) return [statement.delay];
  if (statement.kind === 'await' || statement.kind === 'abort') return statement.cases.map(({ guard }) => guard);
  return 'states' in statement
    ? statement.states.flatMap(({ transitions }) => transitions.flatMap(({ trigger }) => trigger ?? []))
    : [];
}

/** `signalRank` orders the names of signals, the most suspicious first. */
export function sourceEditsOf(module: Module, source: SourceFile, signalRank: (name: string) => number): SourceEdit[] {
  const edits: SourceEdit[] = [];
  const textOf = ({ start, end }: Span): string => source.text.slice(start, end);
  const add = (span: Span, becomes: string, likelihood = 1): void => void edits.push({ span, becomes, likelihood });
  const eachOf = (names: string[], edit: (name: string, likelihood: number) => void): void =>
    [...new Set(names)]
      .sort((a, b) => signalRank(a) - signalRank(b))
      .forEach((name, k) => edit(name, 0.9 / (1 + k / 3)));
  const emitted = module.ports.filter(({ direction }) => direction.endsWith('output')).map(({ name }) => name.text);
  const tested = module.ports.filter(({ direction }) => direction !== 'sensor').map(({ name }) => name.text);
  const scopes = statementsIn(module.body).flatMap((statement) => (statement.kind === 'signal' ? [statement] : []));
  const localsAt = ({ start }: Span): string[] =>
    scopes
      .filter(({ extent }) => extent.start <= start && start < extent.end)
      .flatMap(({ signals }) => signals.map(({ name }) => name.text));

  const editTest = (test: Expression): void => {
    const { span } = test;
    const own = test.kind === 'name' ? textOf(span) : `(${textOf(span).replace(/^\[(.*)\]$/s, '$1')})`;
    const isBare =
      test.kind === 'name'
        ? !/[[(]\s*$/.test(source.text.slice(Math.max(0, span.start - 20), span.start))
        : textOf(span).startsWith('[');
    const becomes = (text: string, likelihood: number): void => add(span, isBare ? `[${text}]` : text, likelihood);
    becomes(`not ${own}`, 0.6);
    eachOf([...tested, ...localsAt(span)], (name, likelihood) => {
      for (const term of ['and not', 'or', 'and'])
        becomes(`${own} ${term} ${name}`, likelihood * (term === 'and' ? 0.6 : 0.8));
      if (name !== own) add(span, name, likelihood / 2);
    });
    if ('operands' in test)
      for (const operand of test.operands)
        becomes(
          test.operands
            .filter((other) => other !== operand)
            .map((other) => textOf(other.span))
            .join(` ${test.kind} `),
          0.7,
        );
  };
  const editEmission = (signal: { text: string; span: Span }): void =>
    eachOf(
      [...emitted, ...localsAt(signal.span)].filter((name) => name !== signal.text),
      (name, likelihood) => add(signal.span, name, likelihood),
    );

  for (const statement of statementsIn(module.body)) {
    const { kind, head, extent } = statement;
    if (!childrenOf(statement).length && kind !== 'nothing' && kind !== 'automaton') {
      add(extent, `pause; ${textOf(extent)}`, kind === 'emit' ? 1 : 0.5);
      add(extent, 'nothing', 0.7);
    }
    if (statement.kind === 'emit' || statement.kind === 'sustain') editEmission(statement.signal);
    if (statement.kind === 'present') for (const { guard } of statement.cases) editTest(guard);
    if (statement.kind === 'abort' && /^(weak|abort)/.test(textOf(extent))) {
      const keywords = source.span(
        extent.start,
        Math.max(head.end, extent.start + textOf(extent).indexOf('abort') + 'abort'.length),
      );
      add(keywords, statement.weak ? 'abort' : 'weak abort');
    }
    for (const { span, immediate, test, count } of delaysOf(statement)) {
      if (!count) add(span, immediate ? textOf(span).replace(/^immediate\s*/, '') : `immediate ${textOf(span)}`);
      editTest(test);
    }
    for (const { outputs, transitions } of 'states' in statement ? statement.states : []) {
      for (const { signal } of outputs) editEmission(signal);
      for (const { target } of transitions)
        for (const { name } of 'states' in statement ? statement.states : [])
          if (name.text !== target.text) add(target.span, name.text, 0.7);
    }
  }
  return edits;
}
