import type { Design } from '../netlist/design';
import { warning, type Diagnostic } from '../source/diagnostic';

/** A warning at each call of a procedure and start of a task. Gates have no place for them, so they are `fate`. */
export function hostEffects({ netlist: { gates, origins } }: Design, fate: string): Diagnostic[] {
  const effects = gates.flatMap(({ operator, origins: [origin] }) =>
    operator === 'procedure' || operator === 'task' ? [origins[origin]] : [],
  );
  return [...new Map(effects.map((origin) => [origin.span, origin])).values()].map(({ statement, span }) =>
    warning(`'${statement}' runs host code, which is ${fate}`, span),
  );
}
