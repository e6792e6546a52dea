/** What went wrong in a run, in words. */
import { isReal, parseValue } from '../netlist/data';
import type { Netlist } from '../netlist/netlist';
import { splitEntry } from '../netlist/ticks';
import type { Stop } from '../simulate/run';
import { error, warning, type Diagnostic } from '../source/diagnostic';
import type { Span } from '../source/source-file';
import { listOf } from '../source/wording';
import type { StimulusTick } from './stimulus';

/** Traces print reals with six digits. */
const TOLERANCE = { relative: 1e-5, absolute: 1e-6 };

/** `span` is the tick's place in a trace file. */
export function describeStop(netlist: Netlist, stop: Stop, span?: Span): Diagnostic {
  if (stop.kind === 'stuck') return stop.error.diagnostic;
  const declared = netlist.origins[(stop.kind === 'check' ? stop.check : stop.relation).origin ?? -1]?.span;
  if (stop.kind === 'check') {
    const { kind, message } = stop.check;
    const inTrace = span ? [{ message: 'the tick', span }] : [];
    if (kind === 'break') return warning(`a breakpoint: in tick ${stop.tick + 1}, ${message}`, declared, inTrace);
    if (kind === 'host')
      return error(`tick ${stop.tick + 1} cannot be simulated: ${message}`, declared, [
        ...inTrace,
        { message: 'export to .c, and link it with the host code' },
      ]);
    const lax = kind === 'unset' ? 'takes 0' : kind === 'emitted twice' ? 'takes the last' : undefined;
    return error(`in tick ${stop.tick + 1}, ${message}`, declared, [
      ...inTrace,
      ...(lax && span ? [{ message: `--lax ${lax} and goes on` }] : []),
    ]);
  }
  const rule = netlist.isImported ? 'constraint' : 'relation';
  const message = `the inputs of tick ${stop.tick + 1} violate the ${rule} ${stop.relation.name}`;
  return span
    ? error(message, span, [{ message: `the ${rule}; --lax goes on all the same`, span: declared }])
    : error(message, declared);
}

/** Compares a tick's outputs with those that the trace expects. */
export function mismatchFinder({
  outputs: ports,
}: Netlist): (given: StimulusTick, outputs: string[], tick: number) => Diagnostic | undefined {
  const types = new Map(ports.flatMap(({ signal, type }) => (signal && type ? [[signal, type]] : [])));
  const byName = (entries: string[]) =>
    new Map(
      entries.map(
        (entry) => (types.size ? splitEntry(entry) : [entry]) as [string, string?] as [string, string | undefined],
      ),
    );
  const agree = (name: string, wanted = '?', actual = ''): boolean => {
    const type = types.get(name);
    if (wanted === '?' || wanted === actual || !type || !isReal(type)) return wanted === '?' || wanted === actual;
    const [a, b] = [wanted, actual].map((text) => Number(parseValue(type, text)));
    return Math.abs(a - b) <= Math.max(TOLERANCE.absolute, TOLERANCE.relative * Math.min(Math.abs(a), Math.abs(b)));
  };
  return ({ expected, known, span, time }, outputs, tick) => {
    if (!expected) return undefined;
    const [wanted, actual, isKnown] = [byName(expected), byName(outputs), known && new Set(known)];
    const missing = [...wanted.keys()].filter((name) => !actual.has(name));
    const extra = [...actual.keys()].filter((name) => !wanted.has(name) && (isKnown?.has(name) ?? true));
    const faults = [
      missing.length ? `does not emit ${listOf(missing)}` : '',
      extra.length ? `also emits ${listOf(extra)}` : '',
      ...[...actual].map(([name, value]) =>
        agree(name, wanted.get(name), value) ? '' : `emits ${name}(${value}), not ${name}(${wanted.get(name)})`,
      ),
    ].filter(Boolean);
    if (!faults.length) return undefined;
    return error(
      `in tick ${tick + 1}${time === undefined ? '' : `, at time ${time},`} the design ${faults.join(', and ')}`,
      span?.(),
    );
  };
}
