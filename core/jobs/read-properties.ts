import * as z from 'zod/mini';
import { probesByName } from '../netlist/probes';
import { parseProperties } from '../properties/parser';
import type { Property } from '../properties/syntax';
import { pictureOf } from '../properties/timing/picture';
import { unwindingText } from '../properties/timing/translation';
import { Failure, type Diagnostic } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { designReference, job } from './job';
import { withTexts } from './load-design';
import { loadProperties } from './load-properties';

/** What a file holds, for the editor and for pictures. With a design, its names are looked up too. */
export const readProperties = job(
  z.strictObject({ file: z.string(), design: z.optional(designReference), texts: designReference.shape.texts }),
  async ({ file: path, design, texts }, context) => {
    const file = parseProperties(withTexts(context.files, texts).read(path, LIMITS.sourceBytes));
    const isAlone = file.signals.length > 0;
    const [diagnostics, names]: [Diagnostic[], string[]] = [[], []];
    try {
      const reference = isAlone ? { file: path, texts } : design && { ...design, texts };
      const loaded = reference && (await loadProperties({ design: reference, properties: path }, context, false));
      for (const { netlist } of loaded ? [loaded.design, ...loaded.observers] : [])
        names.push(...probesByName(netlist).map(({ name }) => name.replace(/\[\d+\]$/, '')));
      loaded?.observed();
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      diagnostics.push(...thrown.diagnostics);
    }
    const told = ({ name, span }: Pick<Property, 'name' | 'span'>) => ({ name, span });
    return {
      isAlone,
      properties: file.properties.map((own) => ({ ...told(own), role: own.role })),
      programs: file.programs.map(told),
      diagrams: file.diagrams.map((diagram) => ({
        picture: pictureOf(file, diagram),
        ...unwindingText(diagram, file.source),
      })),
      names: [...new Set(names)],
      diagnostics,
    };
  },
);
