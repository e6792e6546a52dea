import { FALSE } from '../netlist/literal';
import type { KernelOf } from './kernel';
import { codeWord, type Codes, type Rules } from './rules';
import { throughPorts } from './signal-rules';
import type { Control } from './wiring';

/** An instance is its body, behind ports if it is to keep them. */
export function instanceRule(rules: Rules, { body, module, formals }: KernelOf<'instance'>, control: Control): Codes {
  if (!rules.options.keepsPorts) return rules.build(body, control);
  const { wiring } = rules;
  const inner = { ...control, selected: FALSE };
  const holds = rules.selection(body) !== FALSE;
  const wires = [
    control.go !== FALSE && 'go',
    ...(holds && !control.isSurface ? (['resume', 'suspend'] as const) : []),
    holds && 'kill',
  ] as const;
  for (const name of wires) if (name) inner[name] = wiring.port('inport', module, name, control[name]);
  // Under the sequential semantics what a test sees depends on where the module runs, so signals cross as they are.
  const given = [...(rules.visibility ? [] : formals)].map(([signal, formal]) => {
    const outer = wiring.wiresOf(signal);
    return { signal, outer, own: throughPorts(wiring, signal, outer, module, formal) };
  });
  for (const { signal, own } of given) wiring.signals.set(signal, own);
  const codes = rules.build(body, inner);
  for (const { signal, outer, own } of given) {
    own.close();
    wiring.signals.set(signal, outer);
  }
  return new Map(
    [...codes].map(([code, wire]) => [
      code,
      wire === FALSE ? FALSE : wiring.port('outport', module, codeWord(code), wire),
    ]),
  );
}
