/** A source with its netlist: what `map`, `sign-off` and `eco` start from. */
import * as z from 'zod/mini';
import { asHardware, hasAddedReset, withResetSpares } from '../eco/as-hardware';
import type { Correspondence } from '../eco/correspondence';
import { readMap, writeMap } from '../eco/map-file';
import { fits, proveCorrespondence, recoverCorrespondence, type Pair } from '../eco/product';
import { readSignOff, writeSignOff } from '../eco/sign-off';
import { registerTable, traceabilityMatrix } from '../eco/tables';
import type { Design } from '../netlist/design';
import { error, Failure, warning, type Diagnostic } from '../source/diagnostic';
import { baseName, folderOf, pathFrom, relativePath } from '../source/files';
import { LIMITS } from '../source/limits';
import { listOf } from '../source/wording';
import { checkEquivalence } from '../verify/equivalence';
import { matchPorts, type PortOptions } from '../verify/ports';
import { mapPathOf, signOffPathOf } from './formats';
import { designReference, job, timeout, type DesignReference, type JobContext } from './job';
import { proofParameters } from './verdict';
import { loadInWires } from './wires';

export interface Baseline {
  /** As it was read, and as hardware with the netlist's ports. */
  design: Design;
  source: Design;
  netlist: Design;
  pair: Pair;
  correspondence: Correspondence;
  /** Where the correspondence comes from. It is proved in both cases. */
  from: 'map' | 'recovery';
  diagnostics: Diagnostic[];
}

export const baselineParameters = {
  design: designReference,
  netlist: designReference,
  timeout,
  assume: proofParameters.assume,
};

const RECOVERY_MILLISECONDS = 8000;

export function mapBeside(netlist: string, { files }: JobContext): Correspondence | undefined {
  const path = mapPathOf(netlist);
  return files.list(folderOf(path)).some((file) => baseName(file) === baseName(path))
    ? readMap(files.read(path, LIMITS.dataBytes))
    : undefined;
}

/** A source as hardware that has the ports of a netlist, and their match. */
export async function loadBeside(
  reference: DesignReference,
  netlist: Design,
  assume: PortOptions['assume'],
  deadline: number,
  context: JobContext,
) {
  const { design, wires } = await loadInWires(reference, 'set beside a netlist', deadline, context);
  const hardware = asHardware(wires.netlist, netlist.netlist);
  const source = { ...wires, netlist: hardware, unswept: hardware };
  return { design, source, ports: matchPorts(source, netlist, { assume }) };
}

/** Refuses a netlist that is not the source's. */
export async function loadBaseline(
  parameters: { design: DesignReference; netlist: DesignReference; assume?: PortOptions['assume'] },
  deadline: number,
  context: JobContext,
): Promise<Baseline> {
  const netlist = (await loadInWires(parameters.netlist, 'set beside its source', deadline, context)).wires;
  const { design, source, ports } = await loadBeside(parameters.design, netlist, parameters.assume, deadline, context);
  const pair = { source: source.netlist, netlist: netlist.netlist, inputs: ports.inputs, held: ports.held };
  const options = (part: number) => ({ seconds: (part * (deadline - Date.now())) / 1000, threads: context.threads });
  const baseline = {
    design,
    source,
    netlist,
    pair,
    diagnostics: [...design.warnings, ...netlist.warnings, ...ports.warnings],
  };
  context.progress('proving that the netlist is that of the source');
  const stored = mapBeside(netlist.path, context);
  const map = stored && hasAddedReset(design.netlist, netlist.netlist) ? withResetSpares(stored) : stored;
  const checked = map && fits(map, pair) ? await proveCorrespondence(map, pair, options(0.3)) : undefined;
  if (map && checked?.kind === 'safe') return { ...baseline, correspondence: map, from: 'map' };
  if (map)
    baseline.diagnostics.push(
      warning(
        `${mapPathOf(netlist.path)} ${checked?.kind === 'undecided' ? 'was not proved in time' : 'is stale'}, so it is not used`,
      ),
    );

  const { decision, difference } = await checkEquivalence(source, ports, options(0.5));
  if (difference) {
    const message = `${netlist.path} does not implement ${design.path}: ${listOf(difference.outputs)} can differ in tick ${difference.ticks.length}`;
    throw new Failure('rejected', [
      error(message, undefined, [{ message: 'equiv gives the trace, and blame the lines that explain it' }]),
    ]);
  }
  if (decision.kind !== 'safe')
    throw new Failure('undecided', [
      error(`ran out of time proving that ${netlist.path} implements ${design.path}; --timeout gives more`),
    ]);
  context.progress('recovering the registers');
  const recovered = recoverCorrespondence(
    pair,
    Date.now() +
      Math.min(RECOVERY_MILLISECONDS * Math.max(1, pair.netlist.gates.length / 3000), 0.4 * (deadline - Date.now())),
  );
  return { ...baseline, correspondence: recovered, from: 'recovery' };
}

/** The register table, the map and the traceability matrix of a netlist. */
export const map = job(z.strictObject(baselineParameters), async (parameters, context) => {
  const { source, netlist, correspondence, from, diagnostics } = await loadBaseline(
    parameters,
    Date.now() + 1000 * parameters.timeout,
    context,
  );
  return {
    from,
    registers: registerTable(correspondence, source.netlist),
    map: writeMap(correspondence),
    matrix: traceabilityMatrix(correspondence, source.netlist, netlist.netlist, source.sources),
    diagnostics,
  };
});

/** Proves a netlist against its source, and gives the record to be stored beside the source. */
export const signOff = job(z.strictObject(baselineParameters), async (parameters, context) => {
  const { design, netlist, correspondence, from, diagnostics } = await loadBaseline(
    parameters,
    Date.now() + 1000 * parameters.timeout,
    context,
  );
  const file = signOffPathOf(design.path);
  const local = (path: string): string => relativePath(folderOf(file), path);
  const texts = design.sources.map(({ path, text }) => ({ path: local(path), text }));
  return {
    file,
    text: writeSignOff({
      design: local(design.path),
      netlist: local(netlist.path),
      main: parameters.design.main,
      texts,
    }),
    recovered: from === 'recovery' ? writeMap(correspondence) : undefined,
    diagnostics,
  };
});

/** A record, with paths as jobs take them. */
export const openSignOff = job(z.strictObject({ file: z.string() }), ({ file }, { files }) => {
  const { design, netlist, main, texts } = readSignOff(files.read(file, LIMITS.dataBytes));
  const located = (path: string): string => pathFrom(folderOf(file), path);
  return {
    design: located(design),
    netlist: located(netlist),
    main,
    texts: texts.map(({ path, text }) => ({ path: located(path), text })),
  };
});
