/** A correspondence, as tables for a reader. */
import { registersOf, type Netlist } from '../netlist/netlist';
import { baseName } from '../source/files';
import type { SourceFile, Span } from '../source/source-file';
import { registersIn, shownText, type Correspondence } from './correspondence';

export interface RegisterRow {
  /** In the source. */
  name: string;
  span?: Span;
  statement?: string;
  /** `rebuilt` needs logic, and `spare` a register that the netlist does not have. */
  fate: 'kept' | 'merged' | 'constant' | 'rebuilt' | 'spare' | 'unknown';
  value?: string;
  /** The netlist's registers that it is read from. */
  registers: string[];
}

export function registerTable(correspondence: Correspondence, source: Netlist): RegisterRow[] {
  const { values, meanings, spares } = correspondence;
  return registersOf(source).map((id) => {
    const { name, origins } = source.gates[id];
    const formula = values.get(name);
    const read = formula ? registersIn(correspondence, formula) : [];
    const isWire = typeof formula?.value === 'number';
    const fateOf = (): RegisterRow['fate'] => {
      if (!formula) return 'unknown';
      if (read.some((register) => spares.has(register))) return 'spare';
      if (!read.length || !isWire) return read.length ? 'rebuilt' : 'constant';
      return String(meanings.get(read[0])?.names) === name ? 'kept' : 'merged';
    };
    const { span, statement } = source.origins[origins[0]] ?? {};
    return {
      name,
      span,
      statement,
      fate: fateOf(),
      value: shownText(correspondence, formula),
      registers: read.filter((register) => !spares.has(register)),
    };
  });
}

/** A spreadsheet would run a field that starts like a formula. */
const field = (text: string | number): string => {
  const safe = String(text).replace(/^[=+\-@\t\r]/, "'$&");
  return /[",\n\r]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
};

/** CSV with a row for each line of the source and each gate that comes from it. A line whose gates all went has one row. */
export function traceabilityMatrix(
  { gates }: Correspondence,
  source: Netlist,
  netlist: Netlist,
  texts: SourceFile[],
): string {
  const kinds = new Map(netlist.gates.map(({ name, kind }) => [name, kind === 'register' ? 'register' : 'gate']));
  const lines = new Map<string, { file: string; line: number; nets: string[] }>();
  const entry = (file: string, line: number) =>
    lines.get(`${file}:${line}`) ?? lines.set(`${file}:${line}`, { file, line, nets: [] }).get(`${file}:${line}`);
  for (const gate of source.gates)
    for (const { span } of gate.origins.map((origin) => source.origins[origin])) entry(baseName(span.file), span.line);
  for (const [name, { origins }] of gates)
    for (const { file, line } of kinds.has(name) ? origins : []) entry(file, line)?.nets.push(name);
  const rows = [...lines.values()]
    .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1))
    .flatMap(({ file, line, nets }) => {
      const text =
        texts
          .find(({ path, lineCount }) => baseName(path) === file && line <= lineCount)
          ?.lineText(line)
          .trim() ?? '';
      return (nets.length ? nets : ['']).map((net) => [file, line, text, net, kinds.get(net) ?? 'none']);
    });
  return [['file', 'line', 'source', 'net', 'kind'], ...rows].map((row) => `${row.map(field).join(',')}\r\n`).join('');
}
