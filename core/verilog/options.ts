import type { Assembled } from '../import/assembler';
import type { CellLibrary } from '../import/cells';
import { extensionOf, folderOf, type Files } from '../source/files';
import type { SourceFile } from '../source/source-file';

/** Runs Yosys on a script, in a file system of its own. `output` is the file `out.json`, if the run succeeded. */
export type Yosys = (script: string, files: Record<string, string>) => Promise<{ output?: string; log: string }>;

export interface VerilogOptions {
  files: Files;
  yosys: Yosys;
  cells: CellLibrary;
  include: string[];
  main?: string;
  /** See `JsonOptions`. */
  watched?: string[];
}

export type VerilogDesign = Assembled & { sources: SourceFile[]; modules: string[] };

/** The Verilog files that a design can reach: those in its own folder, then those in the included ones. */
export function neighbours(path: string, { files, include }: VerilogOptions): string[] {
  return [folderOf(path), ...include]
    .flatMap((folder) => files.list(folder))
    .filter((file) => ['.v', '.sv', '.vh', '.svh'].includes(extensionOf(file)));
}
