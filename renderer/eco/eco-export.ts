import { htmlReport } from '../../core/eco/report';
import { extensionOf, stemOf } from '../../core/source/files';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import { useShell } from '../shell/shell-store';
import { useEco } from './eco-store';

export const EXPORTS = {
  netlist: { title: 'Patched netlist', extension: '', needsProof: true },
  verilog: { title: 'Patched netlist as Verilog', extension: '.v', needsProof: true },
  vhdl: { title: 'Patched netlist as VHDL', extension: '.vhd', needsProof: true },
  edits: { title: 'List of edits', extension: '.eco', needsProof: false },
  report: { title: 'HTML report', extension: '.html', needsProof: false },
  matrix: { title: 'Traceability matrix', extension: '.csv', needsProof: false },
};

/** Writes a part of the last result into the project's `build` folder. */
export function useEcoExport(): (kind: keyof typeof EXPORTS) => Promise<void> {
  const [documents, eco, jobs, shell] = [useDocuments(), useEco(), useJobs(), useShell()];
  return async (kind) => {
    const result = eco.last?.result;
    if (!result) return;
    const { netlist } = result.files;
    const extension = EXPORTS[kind].extension || extensionOf(netlist);
    const path = `build/${stemOf(netlist)}-${kind === 'matrix' ? 'matrix' : 'patched'}${extension}`;
    const converted = async (format: 'verilog' | 'vhdl'): Promise<string | undefined> => {
      const design = { ...eco.beside(netlist), texts: [{ path: netlist, text: result.text ?? '' }] };
      const reply = await jobs.run(`Export ${path}`, 'exportDesign', { design, format }, path);
      return reply && (await shell.orReport(Promise.resolve(reply)))?.text;
    };
    const texts = {
      netlist: () => result.text,
      verilog: () => (extension === extensionOf(netlist) ? result.text : converted('verilog')),
      vhdl: () => converted('vhdl'),
      edits: () => result.equations,
      report: () => htmlReport(result),
      matrix: () => result.matrix,
    };
    const text = await texts[kind]();
    if (text !== undefined && (await documents.write(path, { text }, null))) shell.notify(`Wrote ${path}`);
  };
}
