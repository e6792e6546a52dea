import { compileEsterel } from '../esterel/compile';
import type { Design } from '../netlist/design';
import { error, Failure, unreadable, type Diagnostic } from '../source/diagnostic';
import { extensionOf, type Files } from '../source/files';
import { SourceFile } from '../source/source-file';
import { count } from '../source/wording';
import { checkConstructive, type Constructiveness } from '../verify/constructiveness';
import type { DesignReference, JobContext } from './job';

function withTexts(files: Files, texts: DesignReference['texts'] = []): Files {
  const given = new Map(texts.map(({ path, text }) => [path, text]));
  return {
    list: (folder) => files.list(folder),
    read(path, maxBytes) {
      const text = given.get(path);
      if (text === undefined) return files.read(path, maxBytes);
      if (text.length > maxBytes) throw unreadable(`${path} is larger than the limit of ${maxBytes / 2 ** 20} MB`);
      return new SourceFile(path, text);
    },
  };
}

/** Reads a design with the front end that its extension names. */
export function loadDesign({ file, main, include, texts }: DesignReference, { files }: JobContext): Design {
  if (extensionOf(file) !== '.strl') throw unreadable(`${file} is not a design; Esterel files end in .strl`);
  return compileEsterel(withTexts(files, texts), file, { main, include });
}

export function proveConstructive(design: Design, seconds: number, { progress }: JobContext): Constructiveness {
  return checkConstructive(design, {
    seconds,
    onDepth: (depth) => progress(`constructive for ${count(depth, 'tick')} so far`),
  });
}

export function undecidedConstructiveness(design: Design, safeTicks: number): Diagnostic {
  const known = `it is for the first ${count(safeTicks, 'tick')}`;
  return error(`ran out of time deciding whether ${design.sources[0].path} is constructive; ${known}`);
}

/** For jobs that treat the design as Boolean logic, which is only right if it is constructive. */
export function requireConstructive(design: Design, seconds: number, context: JobContext): void {
  const result = proveConstructive(design, seconds, context);
  if (result.verdict === 'not-constructive') throw new Failure('rejected', [result.diagnostic]);
  if (result.verdict === 'undecided')
    throw new Failure('undecided', [undecidedConstructiveness(design, result.safeTicks)]);
}
