import type { Diagnostic as LintDiagnostic } from '@codemirror/lint';
import type { Netlist, Role } from '../../core/netlist/netlist';
import type { Diagnostic } from '../../core/source/diagnostic';
import type { Mark } from './editor-state';

const RAN: Role[] = ['go', 'resume', 'then'];
const ON_CYCLE: Role[] = ['test', 'emit', 'exit', 'cell'];

/** The selection, the statements that ran in the tick, those where control now waits, and a causality cycle. */
export function marksIn(
  path: string,
  { origins }: Netlist,
  selected: number[],
  active: Set<number>,
  cycle: Set<number>,
): Mark[] {
  const marks = new Map<string, Mark>();
  const add = (kind: Mark['kind'], ids: Iterable<number>, roles?: Role[]): void => {
    for (const id of ids) {
      const { span, role } = origins[id];
      // Of two states on one span, the one added later shows.
      const key = kind === 'selected' ? `selected ${span.start}` : String(span.start);
      if (span.file === path && (roles?.includes(role) ?? true))
        marks.set(key, { start: span.start, end: span.end, kind });
    }
  };
  add('ran', active, RAN);
  add('paused', active, ['next', 'state']);
  add('cycle', cycle, ON_CYCLE);
  add('selected', selected);
  return [...marks.values()];
}

/** The diagnostics in a file, with their notes as hints at their own places. */
export function lintsIn(path: string, length: number, diagnostics: Diagnostic[]): LintDiagnostic[] {
  return diagnostics.flatMap((diagnostic) =>
    [diagnostic, ...(diagnostic.notes ?? [])].flatMap(({ span, message }, k): LintDiagnostic[] => {
      if (span?.file !== path) return [];
      return [
        {
          from: Math.min(span.start, length),
          to: Math.min(span.end, length),
          severity: k ? 'hint' : diagnostic.severity,
          message,
        },
      ];
    }),
  );
}
