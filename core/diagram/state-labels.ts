import type { StateGraph } from '../simulate/state-graph';

export const stateText = ({ high }: StateGraph['states'][number]): string => high.join(', ') || '(none)';

/** As on a Mealy machine: `A and not B / O`, or in short `A·¬B / O`. */
export function edgeText({ when, outputs }: StateGraph['edges'][number], isShort = false): string {
  const product = (cube: string[]): string =>
    isShort ? cube.map((input) => input.replace(/^not /, '¬')).join('·') : cube.join(' and ');
  const condition = when.map((cube) => product(cube) || 'tick').join(isShort ? ' + ' : ' or ');
  return outputs.length ? `${condition} / ${outputs.join(', ')}` : condition;
}
