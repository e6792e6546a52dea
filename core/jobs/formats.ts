import { extensionOf } from '../source/files';

export interface FormatInfo {
  title: string;
  /** The first is the usual one. */
  extensions: string[];
}

export const NETLIST_FORMATS = {
  verilog: { title: 'Verilog', extensions: ['.v'] },
  vhdl: { title: 'VHDL', extensions: ['.vhd', '.vhdl'] },
  blif: { title: 'BLIF', extensions: ['.blif'] },
} satisfies Record<string, FormatInfo>;

export const TRACE_FORMATS = {
  vcd: { title: 'VCD', extensions: ['.vcd'] },
  eso: { title: 'Esterel trace', extensions: ['.eso'] },
} satisfies Record<string, FormatInfo>;

export type NetlistFormat = keyof typeof NETLIST_FORMATS;
export type TraceFormat = keyof typeof TRACE_FORMATS;

export function formatOf<Format extends string>(formats: Record<Format, FormatInfo>, path: string): Format | undefined {
  return (Object.keys(formats) as Format[]).find((format) => formats[format].extensions.includes(extensionOf(path)));
}

export function isDesignFile(path: string): boolean {
  return extensionOf(path) === '.strl';
}
