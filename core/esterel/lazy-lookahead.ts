import { LLkLookaheadStrategy, type ILookaheadStrategy } from 'chevrotain';

function onFirstUse<Arguments extends unknown[], Result>(build: () => (...given: Arguments) => Result) {
  let built: ReturnType<typeof build> | undefined;
  return function (this: unknown, ...given: Arguments): Result {
    return (built ??= build()).apply(this, given);
  };
}

const eager = new LLkLookaheadStrategy({ maxLookahead: 1 });

/** A small program uses few of the grammar's decisions, and working them all out takes longer than compiling it. */
export const lazyLookahead: ILookaheadStrategy = {
  validate: () => [],
  buildLookaheadForAlternation: (options) => onFirstUse(() => eager.buildLookaheadForAlternation(options)),
  buildLookaheadForOptional: (options) => onFirstUse(() => eager.buildLookaheadForOptional(options)),
};
