/** A sequentially constructive program as classic Esterel: its own text, with signals split into versions. */
import { NamePool } from '../../netlist/names';
import type { Span } from '../../source/source-file';
import { kernelsIn, type Kernel, type Program, type Signal } from '../kernel';
import type { Library } from '../library';
import type { Module, Statement } from '../syntax';
import type { Reading } from '../visibility';
import { INPUT, type Formula } from './seen';
import { applyEdits, type Edit } from '../../source/text-edits';
import { replacementsFor, type Replacement, type Version } from './versions';

export interface Rewrite {
  /** One file, with every module that the program runs. */
  text: string;
  /** The signals that were split, and the tests that changed. */
  versions: { signal: string; names: string[] }[];
  changedTests: number;
}

/** Where a sequence takes it as one part. */
const bracketed = ({ kind, outer }: Statement): Edit[] =>
  kind === 'parallel' ? [{ ...outer, before: '[ ', after: ' ]' }] : [];

class Rewriter {
  /** By instance: its edits, with the outermost first among those of one range, and the versions that it is given. */
  private readonly parts: { wraps: Edit[]; inner: Edit[]; ports: Set<string> }[];
  private readonly names = new Map<Version, string>();
  private readonly pool: NamePool;
  private readonly emitted = new Map<Kernel, string[]>();
  private readonly scoped = new Map<Kernel | Signal, Version[]>();

  constructor(
    private readonly program: Program,
    private readonly library: Library,
  ) {
    this.parts = program.instances.map(() => ({ wraps: [], inner: [], ports: new Set() }));
    this.pool = new NamePool(library.sources.flatMap(({ text }) => text.match(/\w+/g) ?? []));
  }

  rewrite(readings: Reading[]): Rewrite {
    const replacements = replacementsFor(this.program, readings);
    const order = new Map(kernelsIn(this.program.body).map((statement, k) => [statement, k]));
    const atoms = (formula: Formula<Version>): Version[] =>
      typeof formula === 'boolean' ? [] : 'atom' in formula ? [formula.atom] : formula.operands.flatMap(atoms);
    const used = replacements.flatMap(({ terms }) =>
      [...terms].flatMap(([version, hidden]) => [...(version === INPUT ? [] : [version]), ...atoms(hidden)]),
    );
    const placeOf = ({ after, carries }: Version): number => order.get((carries?.after ?? after)[0]) ?? 0;
    for (const version of [...new Set(used.flatMap((own) => [own.carries ?? own, own]))].sort(
      (a, b) => placeOf(a) - placeOf(b),
    ))
      this.declare(version);
    for (const replacement of replacements) this.replace(replacement);
    this.declareAll();
    for (const statement of order.keys()) this.emitAfter(statement);
    const bySignal = new Map<Signal, string[]>();
    for (const [{ signal }, name] of this.names) bySignal.set(signal, [...(bySignal.get(signal) ?? []), name]);
    return {
      text: this.modules(),
      versions: [...bySignal].map(([{ site }, names]) => ({ signal: site.name, names })),
      changedTests: replacements.length,
    };
  }

  private source({ file, start, end }: Span): string {
    return this.library.sources.find(({ path }) => path === file)?.text.slice(start, end) ?? '';
  }

  private declare(version: Version): void {
    const { signal, scope, after, carries } = version;
    let ordinal = 1;
    while (!carries && this.pool.has(`${signal.text}_${ordinal}`)) ordinal++;
    this.names.set(
      version,
      this.pool.claim(carries ? `${this.names.get(carries)}_before` : `${signal.text}_${ordinal}`),
    );
    this.scoped.set(scope ?? signal, [...(this.scoped.get(scope ?? signal) ?? []), version]);
    for (const statement of after)
      this.emitted.set(statement, [...(this.emitted.get(statement) ?? []), this.use(version, statement.site.instance)]);
  }

  /** A version's name in an instance, which gets it through the ports of the modules in between. */
  private use(version: Version, instance: number): string {
    const name = this.names.get(version) ?? '';
    const home = (version.scope ?? version.signal).site.instance;
    for (let at = instance; at !== home && at > 0; at = this.program.instances[at].parent)
      this.parts[at].ports.add(name);
    return name;
  }

  private replace({ site, span, terms }: Replacement): void {
    const text = (formula: Formula<Version>): string =>
      typeof formula === 'boolean'
        ? 'tick'
        : 'atom' in formula
          ? this.use(formula.atom, site.instance)
          : `(${formula.operands.map(text).join(` ${formula.kind} `)})`;
    const parts = [...terms]
      .map(
        ([version, hidden]) =>
          (version === INPUT ? this.source(span) : this.use(version, site.instance)) +
          (hidden ? ` and not ${text(hidden)}` : ''),
      )
      .sort();
    const { inner } = this.parts[site.instance];
    const { source } = site;
    const guard = source?.kind === 'present' && source.cases.length === 1 ? source.cases[0].guard : undefined;
    if (
      !parts.length &&
      source?.kind === 'present' &&
      (guard?.kind === 'not' ? guard.operand : guard)?.kind === 'name'
    ) {
      const kept = guard?.kind === 'not' ? source.cases[0].body : source.otherwise;
      inner.push({ ...(kept && bracketed(kept)[0]), ...source.extent, becomes: kept?.outer ?? 'nothing' });
    } else
      inner.push({
        ...span,
        becomes: /^\w+$/.test(parts.join(' ')) ? parts[0] : `[${parts.join(' or ') || 'not tick'}]`,
      });
  }

  private declareAll(): void {
    const wrap = (instance: number, range: Span, names: (string | undefined)[]): void =>
      void this.parts[instance].wraps.push({
        ...range,
        before: `signal ${names.join(', ')} in\n  `,
        after: '\nend signal',
      });
    const ofPorts = this.program.ports.flatMap((port) => this.scoped.get(port) ?? []);
    if (ofPorts.length)
      wrap(
        0,
        this.library.main.body.outer,
        ofPorts.map((version) => this.names.get(version)),
      );
    for (const [scope, versions] of this.scoped) {
      const names = versions.map((version) => this.names.get(version));
      const { instance, head, source } = scope.site;
      if (scope.kind === 'local') this.parts[instance].inner.push({ ...head, before: `${names.join(', ')}, ` });
      if (!source) continue;
      if (source.kind !== 'loop' && source.kind !== 'repeat') {
        wrap(instance, source.outer, names);
        continue;
      }
      const carried = versions.flatMap((version) => {
        const from = version.carries && this.names.get(version.carries);
        return from ? [{ from, over: this.pool.claim(`${from}_again`), to: this.names.get(version) }] : [];
      });
      const copy = (from?: string, to?: string): string => `present ${from} then emit ${to} end`;
      if (carried.length)
        wrap(
          instance,
          source.extent,
          carried.map(({ over }) => over),
        );
      wrap(instance, source.body.outer, names);
      if (!carried.length) continue;
      const [before, after] = [
        carried.map(({ over, to }) => `${copy(over, to)};\n`),
        carried.map(({ from, over }) => `;\n${copy(from, over)}`),
      ];
      this.parts[instance].wraps.push(
        { ...source.body.outer, before: before.join(''), after: after.join('') },
        ...bracketed(source.body),
      );
    }
  }

  private emitAfter(statement: Kernel): void {
    const { source, instance, head } = statement.site;
    const names = this.emitted.get(statement) ?? [];
    const emissions = names.map((name) => `emit ${name}`).join('; ');
    const { inner, wraps } = this.parts[instance];
    if (statement.kind === 'unemit' && source) inner.push({ ...source.extent, becomes: emissions || 'nothing' });
    else if (!names.length) return;
    else if (source?.kind === 'trap')
      wraps.unshift({ ...source.body.outer, after: `;\n${emissions}` }, ...bracketed(source.body));
    else if (source?.kind === 'sustain') {
      const emitted = this.source({ ...source.extent, start: source.signal.span.start });
      inner.push({ ...source.extent, becomes: `loop emit ${emitted}; ${emissions}; pause end loop` });
    } else inner.push({ ...head, after: source ? `; ${emissions}` : `, ${names.join(', ')}` });
  }

  /** Instances whose texts come out the same stay one module. */
  private modules(): string {
    const { program, library } = this;
    const runs = new Map(
      kernelsIn(program.body).flatMap((statement) =>
        statement.kind === 'instance' ? [[statement.instance, statement.site.source]] : [],
      ),
    );
    const written = new Map<string, { name: string; text: string }>();
    const seen = new Set<Module>();
    for (let instance = program.instances.length - 1; instance >= 0; instance--) {
      const { module: own, parent, path } = program.instances[instance];
      const module = library.modules.get(own) ?? library.main;
      const { wraps, inner, ports } = this.parts[instance];
      const declaration = ports.size
        ? [{ ...module.body.outer, before: `inputoutput ${[...ports].sort().join(', ')};\n` }]
        : [];
      const file = library.sources.find((source) => source.path === module.extent.file)?.text ?? '';
      const render = (edits: Edit[]): string =>
        applyEdits(file, module.extent, [...edits, ...declaration, ...wraps, ...inner]);
      const text = render([]);
      if (!written.has(text)) {
        const name = seen.has(module) ? this.pool.claim(own) : own;
        written.set(text, { name, text: render([{ ...module.name.span, becomes: name }]) });
        seen.add(module);
      }
      const [run, { name = own } = {}] = [runs.get(instance), written.get(text)];
      if (run?.kind === 'run' && name !== own)
        this.parts[parent].inner.push({
          ...run.module.span,
          becomes: run.instance ? name : `${path.slice(path.lastIndexOf('.') + 1)} / ${name}`,
        });
    }
    const [{ text }] = library.sources;
    const first = Math.min(
      ...[...library.modules.values()]
        .filter(({ extent }) => extent.file === library.sources[0].path)
        .map(({ extent }) => extent.start),
    );
    return `${text.slice(0, first)}${[...written.values()]
      .map((module) => module.text)
      .reverse()
      .join('\n\n')}\n`;
  }
}

/** `readings` are those of the program's circuit under the sequential semantics. */
export function rewriteAsClassic(program: Program, library: Library, readings: Reading[]): Rewrite {
  return new Rewriter(program, library).rewrite(readings);
}
