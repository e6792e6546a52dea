/** A `.props` file, with the design and the observers whose signals it names. */
import * as z from 'zod/mini';
import type { Design } from '../netlist/design';
import { namesakesOf, netsNamed, probesByName } from '../netlist/probes';
import { declaredNetlist, firstWidths } from '../properties/as-netlist';
import { parseProperties } from '../properties/parser';
import { asInputs, nameOfPort, observe, withObserver, type Observed } from '../properties/signals';
import { all, make, not, partsOf, type Property, type PropertyFile } from '../properties/syntax';
import type { Parameters } from '../properties/values';
import { Failure, unreadable, warning } from '../source/diagnostic';
import { folderOf, pathFrom } from '../source/files';
import { LIMITS } from '../source/limits';
import { SourceFile, type Span } from '../source/source-file';
import { listOf } from '../source/wording';
import { formatOf, PROPERTY_FORMATS } from './formats';
import { designReference, type DesignReference, type JobContext } from './job';
import { loadDesign, withTexts } from './load-design';
import { requireConstructive, requireModelled } from './preconditions';

export const subject = { design: designReference, properties: z.optional(z.string()) };

export interface Loaded {
  file: PropertyFile;
  design: Design;
  observers: Design[];
  /** Whether the file is its own design. */
  isAlone: boolean;
  observed(widths?: Parameters, isChecker?: boolean): Observed;
}

const emptyFile = (path: string): PropertyFile => parseProperties(new SourceFile(path, ''));
const named = (name: string, span: Span) => make('name', span, [], { name });

/** An observer by itself asserts that none of its outputs is ever present. */
function observerFile({ netlist, path }: Design): PropertyFile {
  const file = emptyFile(path);
  const properties = netlist.outputs.flatMap(({ name, type, origin = -1 }): Property[] => {
    const span = netlist.origins[origin]?.span ?? file.source.span(0, 0);
    return type
      ? []
      : [
          {
            role: 'assert',
            name,
            span,
            formula: make('always', span, [not(named(name, span))]),
            isInterval: false,
            given: [],
          },
        ];
  });
  return { ...file, properties };
}

/** AIGER's justice properties, each as the assertion that its literals and the fairness constraints cannot all recur. */
function justiceFile({ netlist, path }: Design): PropertyFile {
  const file = emptyFile(path);
  const span = file.source.span(0, 0);
  const groups = new Map<string, string[]>();
  for (const { name, property } of netlist.outputs)
    if (typeof property === 'object') groups.set(property.justice, [...(groups.get(property.justice) ?? []), name]);
  if (!groups.size) throw unreadable(`${path} has no justice property, and no properties are given`);
  if (new Set(netlist.outputs.map(({ name }) => name)).size < netlist.outputs.length)
    throw unreadable(`${path} gives two of its outputs and properties one name`);
  const fairness = netlist.outputs.flatMap(({ name, property }) => (property === 'fairness' ? name : []));
  const recurs = (name: string) => make('always', span, [make('eventually', span, [named(name, span)])]);
  const properties = Array.from(groups, ([name, own]): Property => ({
    role: 'assert',
    name,
    span,
    formula: not(all(span, [...own, ...fairness].map(recurs))),
    isInterval: false,
    given: [],
  }));
  return { ...file, properties };
}

/** A formula in interval logic becomes the only property. It comes after the file's text, whose definitions it may use. */
function withQuery(source: SourceFile, query: string): PropertyFile {
  const lead = `${source.text}\nassert "the formula": interval `;
  try {
    const file = parseProperties(new SourceFile(source.path, lead + query));
    return { ...file, properties: file.properties.slice(-1), diagrams: [] };
  } catch (thrown) {
    const [first] = thrown instanceof Failure ? thrown.diagnostics : [];
    throw first?.span && first.span.start >= lead.length ? unreadable(`in the formula: ${first.message}`) : thrown;
  }
}

/** `properties` is a `.props` file or an observer. Without it, they are the design's own. */
export async function loadProperties(
  {
    design: reference,
    properties: path,
    query,
    timeout = LIMITS.proofSeconds,
  }: { design: DesignReference; properties?: string; query?: string; timeout?: number },
  context: JobContext,
  provesConstructive = true,
): Promise<Loaded> {
  const isAlone = formatOf(PROPERTY_FORMATS, reference.file) !== undefined;
  const own = path ?? (isAlone ? reference.file : undefined);
  const load = async (file: string, main?: string): Promise<Design> => {
    const design = await loadDesign({ ...reference, file, main }, context, { showsInputValues: true });
    requireModelled(design, 'given properties');
    if (provesConstructive) await requireConstructive(design, timeout, context);
    return design;
  };
  const design = await load(reference.file, reference.main);
  const observers = own === undefined || formatOf(PROPERTY_FORMATS, own) ? [] : [await load(own)];
  const source =
    own === undefined || observers.length
      ? new SourceFile('the formula', '')
      : withTexts(context.files, reference.texts).read(own, LIMITS.sourceBytes);
  const file =
    query !== undefined
      ? withQuery(source, query)
      : observers.length
        ? observerFile(observers[0])
        : own === undefined
          ? justiceFile(design)
          : parseProperties(source);
  const [declared] = file.signals;
  if (declared && own !== reference.file)
    throw unreadable('a file that declares signals is a design by itself, and takes no other', declared.span);
  if (own === reference.file && !declared) throw unreadable(`${own} declares no signals, so it needs a design`);
  for (const observer of file.observers) observers.push(await load(pathFrom(folderOf(source.path), observer.path)));

  const wanted = new Map<string, Span>(isAlone ? file.signals.map(({ name, span }) => [name, span]) : []);
  const supplied = new Set<string>();
  for (const { netlist, path: observer } of observers) {
    // An observer without registers still has the port of its clock.
    for (const port of netlist.inputs)
      if (!supplied.has(nameOfPort(port)) && port.name !== design.netlist.clock?.name)
        wanted.set(
          nameOfPort(port),
          netlist.origins[port.origin ?? -1]?.span ?? new SourceFile(observer, '').span(0, 0),
        );
    for (const port of netlist.outputs) {
      if (
        probesByName(design.netlist).some(({ name }) => name === nameOfPort(port)) ||
        wanted.has(nameOfPort(port)) ||
        supplied.has(nameOfPort(port))
      )
        throw unreadable(
          `the output '${port.name}' has the name of a signal of the design, or of another observer`,
          netlist.origins[port.origin ?? -1]?.span,
        );
      supplied.add(nameOfPort(port));
    }
  }
  const formulas = [...file.properties.flatMap((property) => [property, ...property.given]), ...file.programs].map(
    ({ formula }) => formula,
  );
  for (const { op, name = '', span } of partsOf(formulas))
    if (op === 'name' && !supplied.has(name) && !wanted.has(name)) wanted.set(name, span);
  for (const { name, span } of file.lengthWords)
    if (supplied.has(name) || netsNamed(design.netlist, name))
      throw unreadable(
        `'${name}' is also a signal: write "${name}" in quotes for that, and use len() for the length`,
        span,
      );
  // A checker needs an input's presence to keep its value.
  for (const { signal, name } of design.netlist.inputs) {
    const span = wanted.get(`?${signal}`);
    if (signal && signal !== name && span) wanted.set(signal, span);
  }
  // A word inside RTL is no longer one in the gates, so it is asked for as an output.
  const watched = [...wanted.keys()].filter((name) => !netsNamed(design.netlist, name));
  const { netlist: probed } =
    watched.length && design.netlist.isImported && !isAlone
      ? await loadDesign(reference, context, { watched })
      : design;
  const observed = (widths = firstWidths(file), isChecker = false): Observed => {
    const signals = observe(declared ? declaredNetlist(file, widths) : probed, wanted);
    return observers.reduce(
      (sofar, { netlist }) => withObserver(sofar, netlist),
      isChecker ? asInputs(signals) : signals,
    );
  };
  const remarks = [...wanted].flatMap(([name, span]) => {
    const others = namesakesOf(design.netlist, name);
    return others.length
      ? warning(`'${name}' is only the first of that name, and does not include ${listOf(others)}`, span)
      : [];
  });
  return { file, design: { ...design, warnings: [...design.warnings, ...remarks] }, observers, isAlone, observed };
}

/** Those that are asked for, or else all. There must be some. */
export function chosen<Named extends { name: string }>(
  all: Named[],
  only: string[] | undefined,
  what: string,
  path: string,
): Named[] {
  const missing = only?.find((name) => !all.some((own) => own.name === name));
  if (missing !== undefined)
    throw unreadable(`${path} has no ${what} '${missing}'; it has ${listOf(all.map(({ name }) => name)) || 'none'}`);
  if (only?.length === 0) throw unreadable(`no ${what} of ${path} is asked for`);
  if (!all.length) throw unreadable(`${path} has no ${what}`);
  return all.filter(({ name }) => only?.includes(name) ?? true);
}
