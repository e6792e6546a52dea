/** What the command line and the window both say of a property. */
import type { Monitored } from '../jobs/monitor';
import type { PropertyResult } from '../properties/prove';
import { count } from '../source/wording';

export const OBLIGATION_TEXTS = {
  start: 'the invariant holds at the start',
  step: 'each tick without the event keeps it',
  end: 'with the event, it gives the result',
};

export function resultText({ verdict, method, vacuous, widths, example, safeTicks }: PropertyResult): string {
  const scope = widths ? ` for ${widths}${widths === 'every width' || verdict !== 'proved' ? '' : ' only'}` : '';
  if (verdict === 'undecided')
    return `undecided${scope}${safeTicks ? `; nothing in the first ${count(safeTicks, 'tick')}` : ''}`;
  if (!example) return `${verdict}${scope}${vacuous ? `, vacuously: ${vacuous}` : `, by ${method}`}`;
  const { ticks, loop, isShortest, text, mayBeDeadEnd } = example;
  const repeated =
    loop === undefined ? '' : loop + 1 < ticks.length ? `ticks ${loop + 1} to ${ticks.length}` : `tick ${ticks.length}`;
  const when = repeated
    ? `on a run that repeats ${repeated} for ever`
    : `in tick ${ticks.length}${isShortest ? ', and no sooner' : ''}`;
  return `${verdict}${scope} ${when}${text ? `: ${text}` : ''}${mayBeDeadEnd ? '; it is not shown that the run can go on within the assumptions' : ''}`;
}

export function monitoredText({ verdict, finding, run }: Monitored): string {
  const where = finding?.tick === undefined ? '' : ` in tick ${finding.tick + 1}${run ? ` of run ${run + 1}` : ''}`;
  return `${verdict.replace('-', ' ')}${where}${finding?.text ? `: ${finding.text}` : ''}`;
}

export const valuesText = (values: Record<string, string>): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
