import type { StateGraph } from '../simulate/state-graph';

export const stateText = ({ high }: StateGraph['states'][number]): string => high.join(', ') || '(none)';

/** As on a Mealy machine: `A and not B / O`. */
export function edgeText({ when, outputs }: StateGraph['edges'][number]): string {
  const condition = when.map((cube) => cube.join(' and ') || 'tick').join(' or ');
  return outputs.length ? `${condition} / ${outputs.join(', ')}` : condition;
}
